//! An environment machine with read-back, for the sequent calculi and for `lambda`.
//!
//! It is the machine of λ̄μμ̃ with modes; `cbn`, `cbv`, `lmm` and `lambda` give all their
//! nodes one mode. It runs the head of an expression until nothing applies, writes that head
//! out, and goes on with the parts, so it ends whenever the outermost strategy does.
//!
//! A by-name argument is evaluated once and then shared, but only if it returns a value to
//! the continuation that asked. When a μ captures the continuation, the pending updates are
//! dropped: that computation may return twice or never, and has to run again at each use.

mod code;
#[expect(clippy::wildcard_enum_match_arm, reason = "these match cells and tokens; `code` matches the kinds")]
mod eval;
#[expect(clippy::wildcard_enum_match_arm, reason = "these match cells and tokens; `code` matches the kinds")]
mod heap;
#[expect(clippy::wildcard_enum_match_arm, reason = "these match cells and tokens; `code` matches the kinds")]
mod output;
#[expect(clippy::wildcard_enum_match_arm, reason = "these match cells and tokens; `code` matches the kinds")]
mod read_back;

use crate::budget::{Budget, Limit, Stop};
use crate::calculus::Calculus;
use crate::expr::{Expr, Mode};
use code::Code;
use heap::{Heap, Ref};
pub use output::Output;
use output::Token;

/// Ticks between looks at the budget, the clock and the heap.
const TICKS_PER_CHECK: i64 = 1 << 12;
/// A cell of the machine's memory counts as this many nodes against the `size` limit.
const NODES_PER_CELL: usize = 4;
/// So that a low `size` bounds results, and not the work towards a small one.
const LEAST_CELLS: usize = 1 << 20;

/// The critical pairs that the caller wants to hear of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    Nothing,
    /// Those whose μ is not that of an application.
    WrittenMu,
    AnyMu,
}

/// The top of the continuation. The rest lies in the heap, from `Machine::base` on.
#[derive(Clone, Copy)]
enum Frame {
    /// `u :: …`
    Argument(Ref, Mode),
    /// `μ̃v.⟨t | …⟩`, for this by-value function λv.t that waits for its argument.
    Awaiting(Ref),
    /// The thunk that is being evaluated.
    Update(Ref),
}

/// What is still to be normalised, under this many binders.
#[derive(Clone, Copy)]
enum Task {
    Term(Ref, u32),
    CoTerm(Ref, u32),
    Application,
}

struct Machine<'a> {
    code: &'a Code,
    budget: &'a Budget,
    heap: Heap,
    stack: Vec<Frame>,
    /// `Ref::NIL` while the term that is being normalised has not needed a name for its μ.
    base: Ref,
    level: u32,
    tasks: Vec<Task>,
    output: Output,
    sought: Sought,
    steps: u64,
    reported_steps: u64,
    fuel: i64,
}

/// Whether this machine has an instruction for the constructor.
pub fn knows(kind: crate::expr::Kind) -> bool {
    (kind as usize) < crate::expr::Kind::Integer as usize
}

/// Normalises `expr`, whose nodes without a mode get `plain`.
pub fn run(expr: &Expr, calculus: Calculus, plain: Mode, sought: Sought, budget: &Budget) -> Result<Output, Stop> {
    budget.spend(expr.size())?;
    let code = Code::compile(expr, calculus, plain);
    let mut machine = Machine {
        code: &code,
        budget,
        heap: Heap::new(),
        stack: Vec::new(),
        base: Ref::NIL,
        level: 0,
        tasks: Vec::new(),
        output: Output::new(expr.clone(), calculus),
        sought: if sought == Sought::WrittenMu && !code.has_written_mu { Sought::Nothing } else { sought },
        steps: 0,
        reported_steps: 0,
        fuel: TICKS_PER_CHECK,
    };
    machine.normalise(calculus.sort_of(expr))?;
    machine.checkpoint(Ref::NIL)?;
    Ok(machine.output)
}

impl Machine<'_> {
    /// Checks the limits and collects garbage. `live` is a root, and is returned moved.
    #[cold]
    fn checkpoint(&mut self, mut live: Ref) -> Result<Ref, Stop> {
        self.budget.spend((TICKS_PER_CHECK - self.fuel) as usize)?;
        self.fuel = TICKS_PER_CHECK;
        self.budget.watch.advance(self.steps - self.reported_steps);
        self.reported_steps = self.steps;
        self.budget.check(Limit::Steps, self.steps as usize)?;
        self.budget.check(Limit::Size, self.output.size)?;
        let roots = self.stack.len() + self.tasks.len();
        if self.heap.is_due(roots) {
            let frames = self
                .stack
                .iter_mut()
                .map(|(Frame::Argument(cell, _) | Frame::Awaiting(cell) | Frame::Update(cell))| cell);
            let tasks = self.tasks.iter_mut().filter_map(|task| match task {
                Task::Term(cell, _) | Task::CoTerm(cell, _) => Some(cell),
                Task::Application => None,
            });
            let cells = self.heap.collect(frames.chain(tasks).chain([&mut self.base, &mut live]), roots);
            self.budget.spend(2 * cells)?;
            if cells > LEAST_CELLS.max(self.budget.room(Limit::Size) / NODES_PER_CELL) {
                return Err(self.budget.past(Limit::Size));
            }
        }
        Ok(live)
    }

    fn emit(&mut self, token: Token) {
        self.output.push(token);
    }
}
