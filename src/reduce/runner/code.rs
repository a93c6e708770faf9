//! An expression as instructions. Each position has one as a term or a command, and one as a co-term.
//!
//! Most μs only name the place where their result is wanted anyway. Those are compiled away.

use num_traits::ToPrimitive;

use crate::calculus::{Calculus, Family};
use crate::expr::{Constructor, Expr, Kind, Mode, Operator, Term, View};

/// A position in the expression.
pub type At = u32;

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Op {
    Small(i64),
    Large(At),
    Constant(Constructor),
    /// By its distance in the environment.
    Variable(u32),
    Free(At, Mode),
    Function(At),
    Construct(At),
    Operation {
        operator: Operator,
        left: At,
        right: At,
    },
    /// A μ whose co-variable is jumped to.
    Capture {
        command: At,
    },
    /// A cut whose term may give a value at once.
    Cut {
        term: At,
        coterm: At,
    },
    /// A cut whose co-term must wait for its term.
    Wait {
        term: At,
        coterm: At,
    },
    /// A cut against a μ̃ by name.
    Delay {
        term: At,
        body: At,
    },
    Out {
        value: At,
        rest: At,
    },
    Unknown,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum CoOp {
    /// To the continuation of the nearest μ.
    Return,
    Jump(u32),
    Let {
        mode: Mode,
        body: At,
    },
    Argument {
        mode: Mode,
        argument: At,
        rest: At,
    },
    /// Where its branches are in `Code::branches`.
    Case {
        first: u32,
        count: u32,
    },
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Function {
    pub mode: Mode,
    pub is_recursive: bool,
    pub body: At,
}

#[derive(Clone, Copy)]
pub struct Branch {
    pub constructor: Constructor,
    /// False if its variables have different modes.
    pub is_well_moded: bool,
    pub mode: Option<Mode>,
    pub body: At,
}

pub struct Code {
    pub ops: Vec<Op>,
    pub co_ops: Vec<CoOp>,
    pub functions: Vec<Function>,
    pub branches: Vec<Branch>,
    /// Whether the part at each position needs no environment.
    pub is_closed: Vec<bool>,
    /// Whether the binder at each position has a place in the environment.
    pub has_slot: Vec<bool>,
    /// A position past the end, whose co-term is `Return`.
    pub returning: At,
}

fn at(term: Term<'_>) -> At {
    term.at() as At
}

/// For each position, whether it is a co-variable whose μ is not the nearest, or the μ of such a one.
fn jumps(expr: &Expr) -> Vec<bool> {
    let (binders, mut jumps) = (expr.binders(), vec![false; expr.size()]);
    let mut around: Vec<Term<'_>> = Vec::new();
    for term in expr.subterms() {
        while around.pop_if(|mu| mu.end() <= term.at()).is_some() {}
        let binder = binders[term.at()] as usize;
        if term.kind() == Kind::Mu {
            around.push(term);
        } else if term.kind() == Kind::CoVar && around.last().is_none_or(|mu| mu.at() != binder) {
            (jumps[term.at()], jumps[binder]) = (true, true);
        }
    }
    jumps
}

impl Code {
    pub fn compile(expr: &Expr, calculus: Calculus, passing: Mode) -> Self {
        let (size, jumps) = (expr.size(), jumps(expr));
        let has_slot: Vec<bool> =
            expr.subterms().map(|term| term.kind().binds() && (term.kind() != Kind::Mu || jumps[term.at()])).collect();
        let mut distances = Vec::with_capacity(size);
        expr.root().reindexed(|binder| has_slot[binder], |node, _| distances.push(node.index() as u32));
        let unmarked = match calculus.family() {
            Family::Lambda | Family::LambdaPlus => Mode::Value,
            Family::Plain => passing,
            Family::Sequent | Family::ModesPlus | Family::Monadic | Family::Vc | Family::VcPlus | Family::Ivc => {
                calculus.embedded_mode(Mode::Name)
            }
        };
        let mut code = Self {
            ops: vec![Op::Unknown; size],
            co_ops: [vec![CoOp::Unknown; size], vec![CoOp::Return]].concat(),
            functions: vec![Function { mode: unmarked, is_recursive: false, body: 0 }; size],
            branches: Vec::new(),
            is_closed: vec![false; size],
            has_slot,
            returning: size as At,
        };
        // In `monadic` what `ret` holds is not run, and no cut says so.
        if calculus.family() == Family::Monadic
            && expr.nodes().iter().any(|node| matches!(node.kind(), Kind::Ret | Kind::Mu | Kind::Pass))
        {
            return code;
        }
        let mut reach = vec![0; size];
        // Backwards, so that an instruction can be that of its child.
        for position in (0..size).rev() {
            let term = expr.at(position);
            let of_child = |child: Term<'_>| {
                reach[child.at()]
                    - usize::from(term.kind().binds() && child.end() == term.end() && reach[child.at()] > 0)
            };
            reach[position] = if term.kind().is_bound() {
                term.node().index() + 1
            } else {
                term.children().map(of_child).max().unwrap_or(0)
            };
            code.is_closed[position] = reach[position] == 0;
            code.compile_node(term, calculus, unmarked, jumps[position], distances[position]);
        }
        code
    }

    fn compile_node(&mut self, term: Term<'_>, calculus: Calculus, unmarked: Mode, jumps: bool, distance: u32) {
        let (here, mode) = (at(term), term.mode().unwrap_or(unmarked));

        let (op, co_op) = match term.view() {
            View::Variable if term.kind().is_free() => (Op::Free(here, mode), CoOp::Unknown),
            View::Variable => (Op::Variable(distance), CoOp::Unknown),
            View::CoVariable if term.kind().is_free() => return,
            View::CoVariable => (Op::Unknown, if jumps { CoOp::Jump(distance) } else { CoOp::Return }),
            View::Opaque | View::Folded | View::Hole | View::Joint => return,
            View::Integer if term.size() > 2 => (Op::Large(here), CoOp::Unknown),
            View::Integer => {
                (term.integer().and_then(|value| value.to_i64()).map_or(Op::Large(here), Op::Small), CoOp::Unknown)
            }
            View::Construct { constructor } if term.size() == 1 => (Op::Constant(constructor), CoOp::Unknown),
            View::Construct { .. } => (Op::Construct(here), CoOp::Unknown),
            View::Lam { body } => {
                self.functions[term.at()] = Function { mode, is_recursive: false, body: at(body) };
                (Op::Function(here), CoOp::Unknown)
            }
            View::Rec { function } => {
                self.functions[term.at()] = Function { is_recursive: true, ..self.functions[function.at()] };
                (Op::Function(here), CoOp::Unknown)
            }
            View::Operation { operator, left, right } => {
                (Op::Operation { operator, left: at(left), right: at(right) }, CoOp::Unknown)
            }
            View::Mu { command } if jumps => (Op::Capture { command: at(command) }, CoOp::Unknown),
            View::Mu { command: inner } | View::Ret { value: inner } => (self.ops[inner.at()], CoOp::Unknown),
            View::Cut { term, coterm } | View::Pass { covariable: coterm, term } => {
                (self.cut(term, at(coterm), self.co_ops[coterm.at()]), CoOp::Unknown)
            }
            View::Out { value, rest } => (Op::Out { value: at(value), rest: at(rest) }, CoOp::Unknown),
            View::MuTilde { command } => (Op::Unknown, CoOp::Let { mode, body: at(command) }),
            View::Stack { argument, rest } => {
                let rest = if matches!(self.co_ops[rest.at()], CoOp::Return) { self.returning } else { at(rest) };
                (Op::Unknown, CoOp::Argument { mode, argument: at(argument), rest })
            }
            View::Case => (Op::Unknown, self.case(term)),
            View::Match { scrutinee } => {
                let case = self.case(term);
                (self.cut(scrutinee, here, case), case)
            }
            View::Bind { bound, body } => {
                let binding = CoOp::Let { mode, body: at(body) };
                (self.cut(bound, here, binding), binding)
            }
            View::App { function, argument } => {
                let by_class = if argument.is_value() { Mode::Value } else { Mode::Name };
                let mode = if calculus.separates_values() { by_class } else { unmarked };
                let stack = CoOp::Argument { mode, argument: at(argument), rest: self.returning };
                (self.cut(function, here, stack), stack)
            }
        };
        (self.ops[term.at()], self.co_ops[term.at()]) = (op, co_op);
    }

    /// The instruction for `term` against `co_op`, which is at `coterm`.
    fn cut(&self, term: Term<'_>, coterm: At, co_op: CoOp) -> Op {
        let (op, term) = (self.ops[term.at()], at(term));
        match co_op {
            CoOp::Return => op,
            CoOp::Let { mode: Mode::Name, body } => Op::Delay { term, body },
            CoOp::Jump(_) | CoOp::Let { .. } | CoOp::Argument { .. } | CoOp::Case { .. } | CoOp::Unknown => {
                let runs = matches!(op, Op::Cut { .. } | Op::Wait { .. } | Op::Delay { .. });
                if runs { Op::Wait { term, coterm } } else { Op::Cut { term, coterm } }
            }
        }
    }

    fn case(&mut self, case: Term<'_>) -> CoOp {
        let first = self.branches.len();
        self.branches.extend(case.branches().map(|branch| {
            let mode = branch.patterns().next().and_then(Term::mode);
            let is_well_moded = branch.patterns().all(|pattern| pattern.mode() == mode);
            Branch { constructor: branch.constructor, is_well_moded, mode, body: at(branch.body()) }
        }));
        CoOp::Case { first: first as u32, count: (self.branches.len() - first) as u32 }
    }
}
