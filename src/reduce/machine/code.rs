//! An expression as the machine's instructions, one for each position.
//!
//! The μ of an application is compiled away: it needs no slot in the environment, and does
//! not capture the continuation.

use crate::calculus::Calculus;
use crate::expr::{Expr, Kind, Mode, Term};

/// A position in the expression.
pub type At = u32;

/// A stretch of `Code::arguments`.
#[derive(Clone, Copy)]
pub struct Arguments {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub enum Op {
    /// A variable or co-variable, by its distance in the environment.
    Bound(u32),
    Free(Mode),
    Opaque,
    Lam(Mode),
    Call {
        head: At,
        arguments: Arguments,
    },
    Mu,
    MuTilde(Mode),
    /// The co-term of a cut is its arguments, and then `tail`. Its term is at the next position.
    Cut {
        arguments: Arguments,
        tail: At,
    },
    /// A part of the instruction above it.
    Inner,
}

pub struct Code {
    pub ops: Vec<Op>,
    /// Each call's arguments, last first: the order in which they are pushed.
    arguments: Vec<(At, Mode)>,
    pub has_written_mu: bool,
    pub is_sequent: bool,
}

impl Code {
    pub fn compile(expr: &Expr, calculus: Calculus, plain: Mode) -> Self {
        let uses = expr.use_counts();
        let is_call: Vec<bool> =
            expr.subterms().map(|term| uses[term.at()] == 1 && term.application_shape().is_some()).collect();
        let mut code = Self {
            ops: Vec::with_capacity(expr.size()),
            arguments: Vec::new(),
            has_written_mu: false,
            is_sequent: calculus.is_sequent(),
        };
        expr.root().reindexed(
            |binder| !is_call[binder],
            |node, position| {
                let (term, mode) = (expr.at(position), node.mode().unwrap_or(plain));
                let op = match node.kind() {
                    Kind::Var | Kind::CoVar => Op::Bound(node.index() as u32),
                    Kind::FreeVar | Kind::FreeCoVar => Op::Free(mode),
                    Kind::Opaque => Op::Opaque,
                    Kind::Lam => Op::Lam(mode),
                    Kind::MuTilde => Op::MuTilde(mode),
                    Kind::Mu if is_call[position] => {
                        Op::Call { head: position as At + 2, arguments: code.stack(term.first().last(), plain).0 }
                    }
                    Kind::Mu => {
                        code.has_written_mu = true;
                        Op::Mu
                    }
                    Kind::Cut if position == 0 || !is_call[position - 1] => code.cut(term.last(), plain),
                    // A co-term that stands alone is compiled like that of a cut.
                    Kind::Stack if position == 0 => code.cut(term, plain),
                    Kind::App => {
                        Op::Call { head: position as At + 1, arguments: code.push([(term.last().at() as At, plain)]) }
                    }
                    Kind::Cut | Kind::Stack => Op::Inner,
                    // The machine is given no expression that has these.
                    Kind::Folded | Kind::Ret | Kind::Pass | Kind::Bind => Op::Inner,
                    Kind::Integer | Kind::Digits | Kind::Constant | Kind::Construct | Kind::Field | Kind::End => {
                        Op::Inner
                    }
                    Kind::Case
                    | Kind::Match
                    | Kind::Branch
                    | Kind::Pattern
                    | Kind::Rec
                    | Kind::Operation
                    | Kind::Out => Op::Inner,
                    Kind::TermHole | Kind::CoTermHole | Kind::CommandHole => Op::Inner,
                };
                code.ops.push(op);
            },
        );
        code
    }

    fn push(&mut self, arguments: impl IntoIterator<Item = (At, Mode)>) -> Arguments {
        let start = self.arguments.len();
        self.arguments.extend(arguments);
        self.arguments[start..].reverse();
        Arguments { start: start as u32, end: self.arguments.len() as u32 }
    }

    fn stack(&mut self, coterm: Term<'_>, plain: Mode) -> (Arguments, At) {
        let arguments =
            self.push(coterm.stack_cells().map(|cell| (cell.first().at() as At, cell.mode().unwrap_or(plain))));
        (arguments, coterm.stack_cells().last().map_or(coterm, Term::last).at() as At)
    }

    fn cut(&mut self, coterm: Term<'_>, plain: Mode) -> Op {
        let (arguments, tail) = self.stack(coterm, plain);
        Op::Cut { arguments, tail }
    }

    #[inline]
    pub fn op(&self, at: At) -> Op {
        self.ops[at as usize]
    }

    #[inline]
    pub fn arguments(&self, arguments: Arguments) -> &[(At, Mode)] {
        &self.arguments[arguments.start as usize..arguments.end as usize]
    }
}
