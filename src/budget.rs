//! Limits, and the running account that keeps one statement within them.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::expr::MAX_SIZE;
use crate::host::{Host, Interruption, Nowhere, Progress};

/// Something that the session bounds. Each is a setting of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Steps of one reduction or search.
    Steps,
    /// Nodes of an expression, or of all those in one answer.
    Size,
    /// Steps that a trace lists.
    Trace,
    /// Expressions that a graph explores.
    Graph,
    /// Nodes of a typing.
    Types,
    /// Levels of nesting.
    Nesting,
    /// Bytes of a file or a statement.
    Input,
    /// Nodes that the definitions, the steps taken and the last results hold together.
    Memory,
}

impl Limit {
    pub(crate) const ALL: [Self; 8] =
        [Self::Steps, Self::Size, Self::Trace, Self::Graph, Self::Types, Self::Nesting, Self::Input, Self::Memory];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Size => "size",
            Self::Trace => "trace",
            Self::Graph => "graph",
            Self::Types => "types",
            Self::Nesting => "nesting",
            Self::Input => "input",
            Self::Memory => "memory",
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Steps => "steps of one reduction or search",
            Self::Size => "nodes of an expression, or of all those in one answer",
            Self::Trace => "steps that a trace lists",
            Self::Graph => "expressions that a graph explores",
            Self::Types => "nodes of a typing",
            Self::Nesting => "levels of nesting in what is read or translated",
            Self::Input => "bytes of a file or a statement",
            Self::Memory => "nodes that the whole session holds",
        }
    }

    pub(crate) fn default_value(self) -> u64 {
        match self {
            Self::Steps => 100_000_000,
            Self::Size => 60_000_000,
            Self::Trace => 10_000,
            Self::Graph => 20_000,
            Self::Types => 1_000_000,
            Self::Nesting => 250_000,
            Self::Input => 8 << 20,
            Self::Memory => 150_000_000,
        }
    }

    /// What `off` comes to: the most that the representation or the stack can hold.
    pub(crate) fn ceiling(self) -> u64 {
        match self {
            Self::Steps | Self::Memory => u64::MAX,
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
    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// These limits, with one changed.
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

/// The session's host, as running work sees it.
#[derive(Clone, Debug)]
pub struct Watch(pub Arc<dyn Host>);

impl Default for Watch {
    fn default() -> Self {
        Self(Arc::new(Nowhere))
    }
}

impl Watch {
    pub fn host(&self) -> &dyn Host {
        &*self.0
    }

    pub fn poll(&self) -> Result<(), Stop> {
        match self.0.should_stop() {
            None => Ok(()),
            Some(Interruption::Requested) => Err(Stop::Interrupted),
            Some(Interruption::OutOfTime) => Err(Stop::Deadline),
        }
    }

    /// Starts counting again: parts of `total`, or steps if that is 0.
    pub fn expect(&self, total: u64) {
        self.0.report(Progress::Expect(total));
    }

    pub fn advance(&self, by: u64) {
        self.0.report(Progress::Advance(by));
    }

    /// The result of `work` on each item, in order, with the items shared among the host's threads.
    pub fn map_in_parallel<I: Sync, T: Send + Sync>(&self, items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
        let results: Vec<OnceLock<T>> = items.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        self.0.in_parallel(items.len(), &|| loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else { break };
            results[index].get_or_init(|| work(item));
        });
        results.into_iter().filter_map(OnceLock::into_inner).collect()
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
