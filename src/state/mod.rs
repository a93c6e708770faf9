//! All that a statement can change.

pub mod settings;

use crate::budget::Budget;
use crate::calculus::{Calculus, Family};
use crate::expr::Expr;
use crate::reduce::{Path, Step};
use crate::source::Span;
use crate::syntax::{Definitions, Scope, Subject};
use crate::types::{Assumption, Target};
use settings::{Settings, Switch};

/// The expression that is being stepped, and the steps so far.
#[derive(Clone, Debug)]
pub struct Current {
    pub start: Subject,
    /// Also holds the steps that were undone.
    pub path: Path,
    /// The length of the path after each `:step`, which can be several steps of the calculus.
    stops: Vec<usize>,
    /// How many of those are taken.
    taken: usize,
}

impl Current {
    pub fn new(start: Subject) -> Self {
        Self { path: Path::new(start.expr.clone()), start, stops: Vec::new(), taken: 0 }
    }

    /// The number of steps from the start.
    pub fn position(&self) -> usize {
        self.taken.checked_sub(1).map_or(0, |last| self.stops[last])
    }

    pub fn expr(&self) -> &Expr {
        self.path.after(self.position())
    }

    /// By subject reduction, a type that was given to the whole start holds at every step.
    pub fn subject(&self) -> Subject {
        if self.taken == 0 {
            return self.start.clone();
        }
        let of_whole =
            self.start.annotations.iter().filter(|annotation| (annotation.at, annotation.target) == (0, Target::Whole));
        Subject { annotations: of_whole.cloned().collect(), ..self.expr().clone().into() }
    }

    /// The steps that are taken.
    pub fn history(&self) -> Path {
        Path { from: self.path.from.clone(), steps: self.path.steps[..self.position()].to_vec() }
    }

    pub fn advance(&mut self, steps: &[Step]) {
        self.path.steps.truncate(self.position());
        self.stops.truncate(self.taken);
        self.path.steps.extend_from_slice(steps);
        self.stops.push(self.path.steps.len());
        self.taken += 1;
    }

    pub fn undo(&mut self) -> Option<()> {
        self.taken.checked_sub(1).map(|taken| self.taken = taken)
    }

    pub fn redo(&mut self) -> Option<()> {
        (self.taken < self.stops.len()).then(|| self.taken += 1)
    }
}

/// An `:assume`, as `:save` needs it.
#[derive(Clone, Debug)]
pub struct Assumed {
    pub calculus: Calculus,
    /// The serial of the last definition before it.
    pub after: usize,
    pub text: Span,
}

/// The lesson that is being worked on.
#[derive(Clone, Copy, Debug)]
pub struct Tutorial {
    pub lesson: usize,
    /// The calculus to go back to.
    pub came_from: Calculus,
}

/// The names and settings by which an answer is shown.
#[derive(Clone, Debug)]
pub struct Context {
    pub settings: Settings,
    definitions: Definitions,
    assumptions: [Vec<Assumption>; Family::COUNT],
}

impl Context {
    pub fn scope<'a>(&'a self, calculus: Calculus, budget: &'a Budget) -> Scope<'a> {
        Scope {
            calculus,
            default: self.settings.mode,
            definitions: &self.definitions,
            with_prelude: self.settings.prelude == Switch::On,
            assumptions: &self.assumptions[calculus.family() as usize],
            last_result: None,
            budget,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub settings: Settings,
    pub definitions: Definitions,
    pub assumptions: [Vec<Assumption>; Family::COUNT],
    pub assumed: Vec<Assumed>,
    last_results: [Option<(Calculus, Expr)>; Family::COUNT],
    current: Option<Current>,
    /// The last image, for `:follow`.
    pub image: Option<(Calculus, Expr)>,
    /// What `:graph E` or `:derive E` drew since the current expression last changed.
    pub drawn: Option<Subject>,
}

impl State {
    pub fn scope<'a>(&'a self, calculus: Calculus, budget: &'a Budget) -> Scope<'a> {
        Scope {
            calculus,
            default: self.settings.mode,
            definitions: &self.definitions,
            with_prelude: self.settings.prelude == Switch::On,
            assumptions: &self.assumptions[calculus.family() as usize],
            last_result: self.last_results[calculus.family() as usize].as_ref(),
            budget,
        }
    }

    pub fn context(&self) -> Context {
        Context {
            settings: self.settings,
            definitions: self.definitions.clone(),
            assumptions: self.assumptions.clone(),
        }
    }

    pub fn remember(&mut self, calculus: Calculus, result: &Expr) {
        self.last_results[calculus.family() as usize] = Some((calculus, result.clone()));
    }

    pub fn current(&self) -> Option<&Current> {
        self.current.as_ref()
    }

    pub fn current_mut(&mut self) -> Option<&mut Current> {
        self.drawn = None;
        self.current.as_mut()
    }

    pub fn make_current(&mut self, subject: Subject) {
        (self.current, self.drawn) = (Some(Current::new(subject)), None);
    }

    /// Changes the calculus. Within a family the current expression comes along, without its steps.
    pub fn switch_to(&mut self, calculus: Calculus) {
        let from = std::mem::replace(&mut self.settings.calculus, calculus);
        if from != calculus {
            let crossing = self.current.take().filter(|_| from.family() == calculus.family());
            self.current =
                crossing.map(|current| Current::new(calculus.adopt(current.expr(), from, self.settings.mode).into()));
            self.drawn = None;
        }
    }

    /// The state after a load that began in `before`: only definitions and assumptions are kept.
    pub fn keep_only_definitions(&mut self, before: Self) {
        let Self { definitions, assumptions, assumed, .. } = std::mem::take(self);
        *self = Self { definitions, assumptions, assumed, ..before };
    }
}
