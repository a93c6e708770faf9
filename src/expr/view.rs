//! A sub-expression taken apart, with a name for each child.
//!
//! Code matches on this with no catch-all, so the compiler lists each place that a new constructor needs.

use super::{Kind, Mode, Term};

#[derive(Clone, Copy)]
pub enum View<'a> {
    /// Bound or free.
    Variable,
    CoVariable,
    Opaque,
    Folded,
    Lam {
        body: Term<'a>,
    },
    Mu {
        command: Term<'a>,
    },
    MuTilde {
        command: Term<'a>,
    },
    Ret {
        value: Term<'a>,
    },
    Cut {
        term: Term<'a>,
        coterm: Term<'a>,
    },
    Stack {
        argument: Term<'a>,
        rest: Term<'a>,
    },
    App {
        function: Term<'a>,
        argument: Term<'a>,
    },
    Pass {
        covariable: Term<'a>,
        term: Term<'a>,
    },
    Bind {
        bound: Term<'a>,
        body: Term<'a>,
    },
}

impl<'a> Term<'a> {
    #[inline]
    pub fn view(self) -> View<'a> {
        match self.kind() {
            Kind::Var | Kind::FreeVar => View::Variable,
            Kind::CoVar | Kind::FreeCoVar => View::CoVariable,
            Kind::Opaque => View::Opaque,
            Kind::Folded => View::Folded,
            Kind::Lam => View::Lam { body: self.first() },
            Kind::Mu => View::Mu { command: self.first() },
            Kind::MuTilde => View::MuTilde { command: self.first() },
            Kind::Ret => View::Ret { value: self.first() },
            Kind::Cut => View::Cut { term: self.first(), coterm: self.last() },
            Kind::Stack => View::Stack { argument: self.first(), rest: self.last() },
            Kind::App => View::App { function: self.first(), argument: self.last() },
            Kind::Pass => View::Pass { covariable: self.first(), term: self.last() },
            Kind::Bind => View::Bind { bound: self.first(), body: self.last() },
        }
    }

    /// V ::= x | λx.t, where x is no computation variable (Figures 3 and 10).
    pub fn is_value(self) -> bool {
        match self.view() {
            View::Variable => self.mode() != Some(Mode::Name),
            View::Lam { .. } => true,
            View::Mu { .. } | View::Ret { .. } | View::App { .. } | View::Folded => false,
            View::CoVariable | View::MuTilde { .. } | View::Stack { .. } => false,
            View::Opaque | View::Cut { .. } | View::Pass { .. } | View::Bind { .. } => false,
        }
    }

    /// E ::= a | u :: e | μ̃v.c (Figure 10)
    pub fn is_covalue(self) -> bool {
        match self.view() {
            View::CoVariable | View::Stack { .. } => true,
            View::MuTilde { .. } => self.mode() == Some(Mode::Value),
            View::Variable | View::Lam { .. } | View::Mu { .. } | View::Ret { .. } | View::App { .. } => false,
            View::Folded | View::Opaque | View::Cut { .. } | View::Pass { .. } | View::Bind { .. } => false,
        }
    }
}
