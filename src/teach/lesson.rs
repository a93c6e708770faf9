//! The tutorial's lessons, and how an answer to each is judged.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::budget::{Budget, Limit, if_affordable};
use crate::calculus::Calculus;
use crate::error::Result;
use crate::expr::{Expr, Sort};
use crate::reduce::Stepper;
use crate::reduce::graph::Graph;
use crate::source::{Source, Span};
use crate::syntax::{Scope, parse_type};
use crate::types::{Failure, Typing};

const EFFORT: u64 = 3_000_000;

const FILES: [&str; 8] = [
    include_str!("../../lessons/1-cuts.toml"),
    include_str!("../../lessons/2-stepping.toml"),
    include_str!("../../lessons/3-control.toml"),
    include_str!("../../lessons/4-critical-pair.toml"),
    include_str!("../../lessons/5-name-and-value.toml"),
    include_str!("../../lessons/6-modes.toml"),
    include_str!("../../lessons/7-proofs.toml"),
    include_str!("../../lessons/8-monads.toml"),
];

/// The test that plays the tutorial through shows that all of them read.
pub static LESSONS: LazyLock<Vec<Lesson>> =
    LazyLock::new(|| FILES.iter().filter_map(|file| toml::from_str(file).ok()).collect());

#[derive(Debug, Deserialize)]
pub struct Lesson {
    pub title: String,
    calculus: String,
    /// Paragraphs. An indented line is shown as it is.
    pub text: String,
    pub exercise: String,
    pub hint: String,
    /// The statements of one solution, shown on skipping.
    pub solution: Vec<String>,
    pub goal: Goal,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Goal {
    /// With `it` as the answer, each first expression has the second as its normal form.
    Behaves { cases: Vec<[String; 2]> },
    /// Step from one expression to another.
    Steps { from: String, to: String },
    /// Two normal forms.
    Forks,
    /// A normal form by name, and none by value.
    EndsOnlyByName,
    /// A closed term of this type.
    Proves { formula: String },
}

/// Why an answer is not yet right.
#[derive(Debug)]
pub enum Miss {
    /// What was tried, what it should give, and what it gave.
    Gives(String, String, Option<Expr>),
    OneNormalForm,
    EndsByValue,
    NotClosed,
    OtherType,
}

impl Lesson {
    pub fn calculus(&self) -> Calculus {
        Calculus::from_name(&self.calculus).unwrap_or_default()
    }

    /// Judges an answer: `None` if it is right.
    pub fn judge(&self, scope: &Scope<'_>, answer: &Expr) -> Result<Option<Miss>> {
        let calculus = scope.calculus;
        let budget = || Budget::new(Default::default(), scope.budget.watch.clone()).aside(EFFORT);
        let normal = |calculus, expr: &Expr| {
            if_affordable(Stepper { calculus, budget: &budget() }.normalise(expr).map(|normal| normal.expr))
        };
        Ok(match &self.goal {
            Goal::Behaves { cases } => {
                let answered = (calculus, answer.clone());
                let scope = Scope { last_result: Some(&answered), ..*scope };
                for [trial, expected] in cases {
                    let found =
                        scope.read_text(trial).ok().map(|trial| normal(calculus, &trial.expr)).transpose()?.flatten();
                    if found != Some(scope.read_text(expected)?.expr) {
                        return Ok(Some(Miss::Gives(trial.clone(), expected.clone(), found)));
                    }
                }
                None
            }
            Goal::Steps { to, .. } => {
                (scope.read_text(to)?.expr != *answer).then(|| Miss::Gives(String::new(), to.clone(), None))
            }
            Goal::Forks => {
                let graph =
                    Graph::explore(Stepper { calculus, budget: &budget().at_most(Limit::Graph, 2_000) }, answer)?;
                (graph.normal_forms(calculus).len() < 2).then_some(Miss::OneNormalForm)
            }
            Goal::EndsOnlyByName => match (Stepper { calculus: Calculus::Cbv, budget: &budget() }).normalise(answer) {
                Err(crate::budget::Stop::Loop(_)) => None,
                _ => Some(Miss::EndsByValue),
            },
            Goal::Proves { .. } if answer.nodes().iter().any(|node| node.kind().is_free()) => Some(Miss::NotClosed),
            Goal::Proves { formula } => {
                let ty = parse_type(&Span::whole(&Source::typed(formula)), scope)?.ty;
                match (Typing { sort: Sort::Term, ty: Some(ty), free: Vec::new() }).check(
                    calculus,
                    answer,
                    scope.budget,
                ) {
                    Ok(()) if calculus.sort_of(answer) == Sort::Term => None,
                    Err(Failure::Stopped(stop)) => return Err(stop.into()),
                    _ => Some(Miss::OtherType),
                }
            }
        })
    }
}
