//! The machine that runs programs: it evaluates the head to a value, and never goes under a λ.
//!
//! Its states are the cuts of `modes+`, with an environment. The other calculi are compiled to cuts: `t u` is
//! ⟨t | u :: …⟩, and `let(P, v.c)` is ⟨P | μ̃v.c⟩. Continuations are chains of cells, so capturing one costs nothing.
//!
//! A by-name argument is run once and then shared, but only if it printed nothing, and neither captured a
//! continuation nor jumped to one. What this machine cannot finish or write out, such as a stuck program, it leaves
//! to the stepper.

mod code;
mod eval;
mod heap;
mod result;

use super::run::{Manner, Run};
use crate::budget::{Budget, Limit, Stop};
use crate::calculus::Calculus;
use crate::expr::Expr;
use code::Code;
use heap::{Heap, Ref};
use result::Task;

/// Ticks between looks at the budget and the heap.
const TICKS_PER_CHECK: u32 = 1 << 12;
/// What a cell, and a line of output, count for against the `size` limit.
const NODES_PER_CELL: usize = 3;
const NODES_PER_LINE: usize = 60;
/// So that a low `size` bounds results, and not the work towards a small one.
const LEAST_CELLS: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub enum Halt {
    Stopped(Stop),
    NeedsStepper,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

struct Machine<'a> {
    source: &'a Expr,
    calculus: Calculus,
    code: Code,
    budget: &'a Budget,
    manner: Manner<'a>,
    heap: Heap,
    /// What is still to be written of the result.
    tasks: Vec<Task>,
    output: Vec<String>,
    output_size: usize,
    /// Rises with each line of output, capture and jump.
    effects: u32,
    steps: u64,
    reported_steps: u64,
    fuel: u32,
}

pub fn run(source: &Expr, calculus: Calculus, manner: Manner<'_>, budget: &Budget) -> (Run, Option<Halt>) {
    let mut machine = Machine {
        source,
        calculus,
        code: Code::compile(source, calculus, manner.passing),
        budget,
        manner,
        heap: Heap::new(),
        tasks: Vec::new(),
        output: Vec::new(),
        output_size: 0,
        effects: 0,
        steps: 0,
        reported_steps: 0,
        fuel: TICKS_PER_CHECK,
    };
    let outcome = machine.result().and_then(|ended| machine.checkpoint([Ref::NIL; 2]).map(|_| ended));
    let halt = outcome.as_ref().err().copied();
    (Run { output: machine.output, steps: machine.steps, result: outcome.ok() }, halt)
}

impl Machine<'_> {
    /// Checks the limits and collects garbage. `live` are roots, and are returned moved.
    #[cold]
    fn checkpoint(&mut self, mut live: [Ref; 2]) -> Result<[Ref; 2], Halt> {
        self.fuel = TICKS_PER_CHECK;
        self.budget.spend(TICKS_PER_CHECK as usize)?;
        self.budget.watch.advance(self.steps - std::mem::replace(&mut self.reported_steps, self.steps));
        self.budget.check(Limit::Steps, usize::try_from(self.steps).unwrap_or(usize::MAX))?;
        if self.heap.is_due() {
            let cells = self.heap.collect(&mut live, self.tasks.iter_mut().filter_map(Task::value_mut));
            self.budget.spend(cells)?;
            if cells > LEAST_CELLS.max(self.budget.room(Limit::Size) / NODES_PER_CELL) {
                return Err(self.budget.past(Limit::Size).into());
            }
        }
        Ok(live)
    }

    fn print(&mut self, line: String) -> Result<(), Stop> {
        self.output_size += NODES_PER_LINE + line.len() / 8;
        self.budget.check(Limit::Size, self.output_size)?;
        self.budget.spend(line.len())?;
        (self.manner.echo)(&line);
        self.output.push(line);
        Ok(())
    }
}
