//! The one table of constructors: the arity, sort, binding and mode of each.

use super::Sort;

/// What a constructor binds in its last child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binds {
    Nothing,
    Variable,
    CoVariable,
}

/// Whether a constructor carries a mode, in the calculi that have modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Carries {
    Mode,
    NoMode,
}

macro_rules! constructors {
    ($($(#[$doc:meta])* $kind:ident: $arity:literal, $sort:ident, $binds:ident, $carries:ident;)*) => {
        /// The constructors of all the calculi.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
        }

        impl Kind {
            /// In the order of their codes.
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            #[inline]
            pub fn arity(self) -> usize {
                match self { $(Self::$kind => $arity,)* }
            }

            /// The sort in most calculi. `Calculus::sort_of_kind` knows the exceptions.
            pub fn usual_sort(self) -> Sort {
                match self { $(Self::$kind => Sort::$sort,)* }
            }

            #[inline]
            pub fn binding(self) -> Binds {
                match self { $(Self::$kind => Binds::$binds,)* }
            }

            pub fn takes_mode(self) -> bool {
                match self { $(Self::$kind => Carries::$carries == Carries::Mode,)* }
            }
        }
    };
}

constructors! {
    /// A bound variable. Variables and co-variables share one run of de Bruijn indices.
    Var: 0, Term, Nothing, Mode;
    CoVar: 0, CoTerm, Nothing, NoMode;
    FreeVar: 0, Term, Nothing, Mode;
    FreeCoVar: 0, CoTerm, Nothing, NoMode;
    /// An opaque closed command, such as `c'`.
    Opaque: 0, Command, Nothing, NoMode;
    /// Text in place of a sub-expression: a defined name, a numeral or `…`. Only printing makes it.
    Folded: 0, Term, Nothing, NoMode;
    /// `λx.t`
    Lam: 1, Term, Variable, Mode;
    /// `μa.c`
    Mu: 1, Term, CoVariable, NoMode;
    /// `μ̃x.c`
    MuTilde: 1, CoTerm, Variable, Mode;
    /// `ret t`
    Ret: 1, Term, Nothing, NoMode;
    /// `⟨t | e⟩`
    Cut: 2, Command, Nothing, NoMode;
    /// `u :: e`
    Stack: 2, CoTerm, Nothing, Mode;
    /// `t u`
    App: 2, Term, Nothing, NoMode;
    /// `[a] t`
    Pass: 2, Command, Nothing, NoMode;
    /// `bind(t, x.c)` without a mode, `let(P, v.c)` by value, `{P/p}c` by name.
    Bind: 2, Command, Variable, Mode;
    /// A small integer.
    Integer: 0, Term, Nothing, NoMode;
    /// The low digits of a larger integer, over the higher ones.
    Digits: 1, Term, Nothing, NoMode;
    /// A constructor that has no fields.
    Constant: 0, Term, Nothing, NoMode;
    /// `K(t, …)`, over a list of `Field`s.
    Construct: 1, Term, Nothing, Mode;
    /// A field, and the list of those after it.
    Field: 2, Term, Nothing, NoMode;
    /// The end of a list of fields or branches.
    End: 0, Term, Nothing, NoMode;
    /// `case {…}`, over a list of `Branch`es in the order of their declaration.
    Case: 1, CoTerm, Nothing, NoMode;
    /// `case V of {…}`
    Match: 2, Command, Nothing, NoMode;
    /// A body under one `Pattern` for each field, and the list of the branches after it.
    Branch: 2, Command, Nothing, NoMode;
    Pattern: 1, Command, Variable, Mode;
    /// `rec f.λx.t`
    Rec: 1, Term, Variable, Mode;
    /// `V ⊙ W`
    Operation: 2, Term, Nothing, NoMode;
    /// `out(V, c)`
    Out: 2, Command, Nothing, NoMode;
    /// `?1`: a part that is still missing, of each sort.
    TermHole: 0, Term, Nothing, NoMode;
    CoTermHole: 0, CoTerm, Nothing, NoMode;
    CommandHole: 0, Command, Nothing, NoMode;
}

impl Kind {
    pub fn is_hole(self) -> bool {
        matches!(self, Self::TermHole | Self::CoTermHole | Self::CommandHole)
    }

    /// Whether it only joins the parts of a constructor or a case, and is no expression itself.
    pub fn is_joint(self) -> bool {
        matches!(self, Self::Field | Self::End | Self::Branch | Self::Pattern)
    }

    #[inline]
    pub fn binds(self) -> bool {
        self.binding() != Binds::Nothing
    }

    #[inline]
    pub fn is_bound(self) -> bool {
        matches!(self, Self::Var | Self::CoVar)
    }

    #[inline]
    pub fn is_variable(self) -> bool {
        matches!(self, Self::Var | Self::FreeVar)
    }

    #[inline]
    pub fn is_covariable(self) -> bool {
        matches!(self, Self::CoVar | Self::FreeCoVar)
    }

    #[inline]
    pub fn is_free(self) -> bool {
        matches!(self, Self::FreeVar | Self::FreeCoVar | Self::Opaque)
    }
}
