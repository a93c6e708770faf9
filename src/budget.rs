//! Limits, and the running account that keeps one statement within them.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::expr::MAX_SIZE;

/// Something that the session bounds. Each is a setting of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Size,
    Trace,
    Graph,
    Types,
    Nesting,
    Input,
}

impl Limit {
    pub const ALL: [Self; 7] =
        [Self::Steps, Self::Size, Self::Trace, Self::Graph, Self::Types, Self::Nesting, Self::Input];

    pub fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Size => "size",
            Self::Trace => "trace",
            Self::Graph => "graph",
            Self::Types => "types",
            Self::Nesting => "nesting",
            Self::Input => "input",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Steps => "steps of one reduction or search",
            Self::Size => "nodes of an expression, or of all those in one answer",
            Self::Trace => "steps that a trace lists",
            Self::Graph => "expressions that a graph explores",
            Self::Types => "nodes of a typing",
            Self::Nesting => "levels of nesting in what is read or translated",
            Self::Input => "bytes of a file or a statement",
        }
    }

    pub fn default_value(self) -> u64 {
        match self {
            Self::Steps => 100_000_000,
            Self::Size => 60_000_000,
            Self::Trace => 10_000,
            Self::Graph => 20_000,
            Self::Types => 1_000_000,
            Self::Nesting => 250_000,
            Self::Input => 8 << 20,
        }
    }

    /// What `off` comes to: the most that the representation or the stack can hold.
    pub fn ceiling(self) -> u64 {
        match self {
            Self::Steps => u64::MAX,
            Self::Nesting => 2_000_000,
            Self::Size | Self::Trace | Self::Graph | Self::Types | Self::Input => MAX_SIZE as u64,
        }
    }
}

/// The value of each limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(Limit::ALL.map(Limit::default_value))
    }
}

impl Limits {
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value.min(limit.ceiling());
        self
    }

    /// These limits, with one brought down to `value` if it was higher.
    pub fn at_most(self, limit: Limit, value: u64) -> Self {
        self.with(limit, self.get(limit).min(value))
    }
}

/// Why work stopped short of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A limit was passed, which had this value.
    Past(Limit, u64),
    /// The steps were within the budget in number, but too large.
    Effort(u64),
    /// The reduction came back to an expression after this many steps.
    Loop(usize),
    Interrupted,
    Deadline,
}

impl Stop {
    /// Whether the whole statement must end, rather than the one question that ran out.
    pub fn is_final(self) -> bool {
        matches!(self, Self::Interrupted | Self::Deadline)
    }
}

/// The outcome of a side question: `None` if it merely ran out of budget.
pub fn if_affordable<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(stop) if stop.is_final() => Err(stop),
        Err(_) => Ok(None),
    }
}

/// What other threads can see and do while a statement runs.
#[derive(Debug, Default)]
pub struct Monitor {
    interrupted: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

/// How far a statement has come.
pub enum Progress {
    Steps(u64),
    Parts { done: u64, total: u64 },
}

impl Monitor {
    pub fn interrupt(&self) {
        self.interrupted.store(true, Relaxed);
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    pub fn resume(&self) {
        self.interrupted.store(false, Relaxed);
    }

    /// Starts counting again: parts of `total`, or steps if that is 0.
    pub fn expect(&self, total: u64) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    pub fn advance(&self, by: u64) {
        self.done.fetch_add(by, Relaxed);
    }

    pub fn progress(&self) -> Progress {
        match (self.done.load(Relaxed), self.total.load(Relaxed)) {
            (steps, 0) => Progress::Steps(steps),
            (done, total) => Progress::Parts { done, total },
        }
    }
}

/// The means to end a statement from outside: Ctrl-C, and the clock of `--safe`.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    pub monitor: Arc<Monitor>,
    pub deadline: Option<Instant>,
}

impl Watch {
    pub fn poll(&self) -> Result<(), Stop> {
        if self.monitor.is_interrupted() {
            return Err(Stop::Interrupted);
        }
        match self.deadline {
            Some(deadline) if Instant::now() > deadline => Err(Stop::Deadline),
            _ => Ok(()),
        }
    }
}

/// A step by substitution costs as much as the nodes it reads and writes, so the number of
/// steps alone bounds no time. Each step of the budget pays for this many nodes.
const EFFORT_PER_STEP: u64 = 5;
const EFFORT_BETWEEN_POLLS: u64 = 1 << 16;

/// The limits of one statement, and the effort it has spent.
#[derive(Clone, Debug)]
pub struct Budget {
    pub limits: Limits,
    pub watch: Watch,
    spent: Cell<u64>,
    allowance: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default(), Watch::default())
    }
}

impl Budget {
    pub fn new(limits: Limits, watch: Watch) -> Self {
        // A low `steps` bounds the number of steps, and not the parsing or typing around them.
        let allowance = limits.get(Limit::Steps).max(Limit::Steps.default_value()).saturating_mul(EFFORT_PER_STEP);
        Self { limits, watch, spent: Cell::new(0), allowance }
    }

    /// A separate, small budget for a question that an answer can do without.
    pub fn aside(&self, effort: u64) -> Self {
        let limits = self.limits.at_most(Limit::Steps, effort).at_most(Limit::Size, effort);
        Self { allowance: effort, ..Self::new(limits, self.watch.clone()) }
    }

    /// This budget with one limit brought down.
    pub fn at_most(self, limit: Limit, value: u64) -> Self {
        Self { limits: self.limits.at_most(limit, value), ..self }
    }

    /// Does `work` on this budget's account, with one limit brought down.
    pub fn with_at_most<T>(&self, limit: Limit, value: u64, work: impl FnOnce(&Self) -> T) -> T {
        let tighter = self.clone().at_most(limit, value);
        let result = work(&tighter);
        self.spent.set(tighter.spent.get());
        result
    }

    /// The effort so far, in nodes read or written.
    pub fn spent(&self) -> usize {
        usize::try_from(self.spent.get()).unwrap_or(usize::MAX)
    }

    pub fn room(&self, limit: Limit) -> usize {
        usize::try_from(self.limits.get(limit)).unwrap_or(usize::MAX)
    }

    pub fn past(&self, limit: Limit) -> Stop {
        Stop::Past(limit, self.limits.get(limit))
    }

    pub fn check(&self, limit: Limit, amount: usize) -> Result<(), Stop> {
        if amount > self.room(limit) { Err(self.past(limit)) } else { Ok(()) }
    }

    /// Accounts for reading or writing `nodes` nodes.
    pub fn spend(&self, nodes: usize) -> Result<(), Stop> {
        let before = self.spent.get();
        let after = before.saturating_add(nodes as u64);
        self.spent.set(after);
        if after > self.allowance {
            return Err(Stop::Effort(self.allowance / EFFORT_PER_STEP));
        }
        if before / EFFORT_BETWEEN_POLLS == after / EFFORT_BETWEEN_POLLS { Ok(()) } else { self.watch.poll() }
    }
}
