//! One node of an expression, packed into eight bytes.

use std::fmt;

use super::{Mode, Symbol};

/// The constructors of all nine calculi. A binder scopes over its last child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A bound variable. Variables and co-variables share one run of de Bruijn indices.
    Var,
    CoVar,
    FreeVar,
    FreeCoVar,
    /// An opaque closed command, such as `c'`.
    Opaque,
    /// Text in place of a sub-expression: a defined name, a numeral or `…`. Only printing makes it.
    Folded,
    /// `λx.t`
    Lam,
    /// `μa.c`
    Mu,
    /// `μ̃x.c`
    MuTilde,
    /// `ret t`
    Ret,
    /// `⟨t | e⟩`
    Cut,
    /// `u :: e`
    Stack,
    /// `t u`
    App,
    /// `[a] t`, with the co-variable as first child.
    Pass,
    /// `bind(t, x.c)` without a mode, `let(P, v.c)` by value, `{P/p}c` by name.
    Bind,
}

impl Kind {
    #[inline]
    pub fn arity(self) -> usize {
        match self {
            Self::Var | Self::CoVar | Self::FreeVar | Self::FreeCoVar | Self::Opaque | Self::Folded => 0,
            Self::Lam | Self::Mu | Self::MuTilde | Self::Ret => 1,
            Self::Cut | Self::Stack | Self::App | Self::Pass | Self::Bind => 2,
        }
    }

    #[inline]
    pub fn binds(self) -> bool {
        matches!(self, Self::Lam | Self::Mu | Self::MuTilde | Self::Bind)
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

    /// Whether the constructor carries a mode, in the calculi that have modes.
    pub fn takes_mode(self) -> bool {
        self.is_variable() || matches!(self, Self::Lam | Self::MuTilde | Self::Stack | Self::Bind)
    }
}

/// From the low end: kind (4 bits), mode (2), name or index (29), size of the subtree (29).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node(u64);

const MODE_SHIFT: u32 = 4;
const PAYLOAD_SHIFT: u32 = 6;
const SIZE_SHIFT: u32 = 35;
const FIELD: u64 = (1 << 29) - 1;

/// The most nodes that one expression can have.
pub const MAX_SIZE: usize = FIELD as usize;

impl Node {
    #[inline]
    fn pack(kind: Kind, mode: Option<Mode>, payload: u64) -> Self {
        Self(kind as u64 | (payload & FIELD) << PAYLOAD_SHIFT | 1 << SIZE_SHIFT).with_mode(mode)
    }

    /// A node with neither name nor index.
    #[inline]
    pub fn plain(kind: Kind, mode: Option<Mode>) -> Self {
        Self::pack(kind, mode, 0)
    }

    /// A free name, or a binder with the name to print it by.
    #[inline]
    pub fn named(kind: Kind, mode: Option<Mode>, name: Symbol) -> Self {
        Self::pack(kind, mode, name.0.into())
    }

    #[inline]
    pub fn var(index: usize, mode: Option<Mode>) -> Self {
        Self::pack(Kind::Var, mode, index as u64)
    }

    #[inline]
    pub fn covar(index: usize) -> Self {
        Self::pack(Kind::CoVar, None, index as u64)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self.0 & 15 {
            0 => Kind::Var,
            1 => Kind::CoVar,
            2 => Kind::FreeVar,
            3 => Kind::FreeCoVar,
            4 => Kind::Opaque,
            5 => Kind::Folded,
            6 => Kind::Lam,
            7 => Kind::Mu,
            8 => Kind::MuTilde,
            9 => Kind::Ret,
            10 => Kind::Cut,
            11 => Kind::Stack,
            12 => Kind::App,
            13 => Kind::Pass,
            _ => Kind::Bind,
        }
    }

    #[inline]
    pub fn mode(self) -> Option<Mode> {
        match self.0 >> MODE_SHIFT & 3 {
            0 => None,
            1 => Some(Mode::Value),
            _ => Some(Mode::Name),
        }
    }

    #[inline]
    pub fn name(self) -> Symbol {
        Symbol(self.index() as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> PAYLOAD_SHIFT & FIELD) as usize
    }

    #[inline]
    pub fn size(self) -> usize {
        (self.0 >> SIZE_SHIFT) as usize
    }

    #[inline]
    pub fn with_kind(self, kind: Kind) -> Self {
        Self(self.0 & !15 | kind as u64)
    }

    #[inline]
    pub fn with_mode(self, mode: Option<Mode>) -> Self {
        let bits = mode.map_or(0, |mode| mode.pick(1, 2));
        Self(self.0 & !(3 << MODE_SHIFT) | bits << MODE_SHIFT)
    }

    #[inline]
    pub fn with_index(self, index: usize) -> Self {
        Self(self.0 & !(FIELD << PAYLOAD_SHIFT) | (index as u64 & FIELD) << PAYLOAD_SHIFT)
    }

    #[inline]
    pub fn with_name(self, name: Symbol) -> Self {
        self.with_index(name.0 as usize)
    }

    #[inline]
    pub fn with_size(self, size: usize) -> Self {
        Self(self.0 & !(FIELD << SIZE_SHIFT) | (size as u64) << SIZE_SHIFT)
    }

    /// The node in a calculus whose every mode is `mode`, or that has none.
    #[inline]
    pub fn remoded(self, mode: Option<Mode>) -> Self {
        if self.kind().takes_mode() { self.with_mode(mode) } else { self }
    }

    /// All that α-equivalence sees: everything but a binder's name.
    #[inline]
    pub fn alpha_key(self) -> u64 {
        if self.kind().binds() { self.with_index(0).0 } else { self.0 }
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = self.kind();
        write!(f, "{kind:?}{}", self.mode().map_or("", Mode::subscript))?;
        if kind.is_bound() {
            write!(f, "({})", self.index())?;
        } else if kind.arity() == 0 || kind.binds() {
            write!(f, "({})", self.name())?;
        }
        Ok(())
    }
}
