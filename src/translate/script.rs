//! A path that is built by naming each step, and that holds real steps only.

use crate::budget::{Limit, Stop};
use crate::calculus::RuleFamily;
use crate::expr::{Expr, Term};
use crate::reduce::{Path, Stepper};

#[derive(Clone, Copy, Debug)]
pub enum Unsimulated {
    /// The target does not have the steps, as when `lmm` takes the side that a mode forbids.
    NoSuchSteps,
    Stopped(Stop),
}

impl From<Stop> for Unsimulated {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub struct Script<'a> {
    pub stepper: Stepper<'a>,
    pub path: Path,
    held: usize,
}

impl<'a> Script<'a> {
    pub fn new(stepper: Stepper<'a>, from: Expr) -> Self {
        Self { stepper, path: Path::new(from), held: 0 }
    }

    /// A part of the expression as it now stands.
    pub fn at(&self, position: usize) -> Term<'_> {
        self.path.end().at(position)
    }

    pub fn take(&mut self, family: RuleFamily, at: usize) -> Result<(), Unsimulated> {
        let redex = self.stepper.redex_at(self.path.end(), at, family).ok_or(Unsimulated::NoSuchSteps)?;
        let step = self.stepper.step(self.path.end(), redex)?;
        self.held += step.result.size();
        self.stepper.budget.check(Limit::Size, self.held)?;
        self.path.steps.push(step);
        Ok(())
    }
}
