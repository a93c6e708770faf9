//! Expressions for programs that use the library.

use std::fmt;

use crate::budget::{Budget, Limits, Watch};
use crate::calculus::Calculus;
use crate::expr::Expr;
use crate::print::Printer;
use crate::reduce::Stepper;
use crate::workbench::Session;

/// An expression of some calculus. It is displayed in core form, and two are equal if they
/// are of one calculus and differ only in the names of bound variables.
///
/// ```
/// use mutilde::{Calculus, Session};
///
/// let session = Session::new(Calculus::Lmm);
/// let pair = session.expression("<mu a. c | mu~ x. c'>")?;
/// let steps: Vec<_> = pair.reducts()?.iter().map(|(rule, result)| format!("{rule}: {result}")).collect();
/// assert_eq!(steps, ["sigma: c'", "pi: c"]);
/// # Ok::<(), mutilde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expression {
    calculus: Calculus,
    expr: Expr,
    limits: Limits,
}

/// Why an expression could not be read or reduced.
#[derive(Clone, Debug)]
pub struct Error(crate::error::Error);

impl Error {
    /// The code, such as `mutilde::syntax::bracket`.
    pub fn code(&self) -> String {
        self.0.code.to_string()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

impl Session {
    /// Reads an expression with the session's calculus, definitions and limits, and changes nothing.
    pub fn expression(&self, text: &str) -> Result<Expression, Error> {
        let (settings, budget) = (self.engine.state.settings, self.engine.budget());
        let subject = self.engine.state.scope(settings.calculus, &budget).read_text(text).map_err(Error)?;
        Ok(Expression { calculus: settings.calculus, expr: subject.expr, limits: settings.limits })
    }
}

impl Expression {
    fn reducing<T>(&self, reduce: impl FnOnce(Stepper<'_>) -> Result<T, crate::budget::Stop>) -> Result<T, Error> {
        reduce(Stepper { calculus: self.calculus, budget: &Budget::new(self.limits, Watch::default()) })
            .map_err(|stop| Error(stop.into()))
    }

    /// For each redex in order, its rule's name and the whole expression after the step.
    pub fn reducts(&self) -> Result<Vec<(&'static str, Self)>, Error> {
        let steps = self.reducing(|stepper| stepper.steps(&self.expr))?;
        Ok(steps.into_iter().map(|step| (step.redex.rule.name(), Self { expr: step.result, ..*self })).collect())
    }

    /// What taking the first redex again and again gives.
    pub fn normal_form(&self) -> Result<Self, Error> {
        self.reducing(|stepper| stepper.normalise(&self.expr)).map(|normal| Self { expr: normal.expr, ..*self })
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        self.calculus == other.calculus && self.expr == other.expr
    }
}

impl Eq for Expression {}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::core(self.calculus).expr(&self.expr).string)
    }
}
