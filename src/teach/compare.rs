//! One expression by name, by value and as written.

use crate::budget::{Budget, Stop, if_affordable};
use crate::calculus::Calculus;
use crate::expr::{Expr, Mode};
use crate::reduce::{Path, Stepper, Strategy, reading};

/// What each run may spend, so that one that diverges leaves time for the others.
const EFFORT: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    ByName,
    ByValue,
    AsWritten,
    Outermost,
    Innermost,
}

impl Order {
    pub fn title(self) -> &'static str {
        ["by name", "by value", "as written", "outermost", "innermost"][self as usize]
    }
}

#[derive(Debug)]
pub struct Run {
    pub order: Order,
    pub calculus: Calculus,
    pub path: Path,
    /// Why the path ends short of a normal form.
    pub stop: Option<Stop>,
    /// Known also where the path was too long to follow.
    pub normal_form: Option<Expr>,
    pub stands_for: Option<usize>,
}

#[derive(Debug)]
pub struct Comparison {
    pub runs: Vec<Run>,
    /// The number of steps that all runs share, if they then part.
    pub shared_steps: Option<usize>,
}

/// The expressions of the monadic calculi spell out what is passed by value and by name, so
/// there the two sides are the strategies that substitute first and that reduce arguments first.
pub fn compare(expr: &Expr, calculus: Calculus, default: Mode, budget: &Budget) -> Result<Comparison, Stop> {
    let plain = expr.remoded(None);
    let unmarked = calculus.embedded_mode(default);
    let starts = match calculus {
        // On pure terms, `monadic` is the λ-calculus with β for any argument.
        Calculus::Lambda | Calculus::Plain | Calculus::LambdaPlus | Calculus::ModesPlus | Calculus::VcPlus => {
            vec![(Order::ByName, Calculus::Monadic, plain.clone()), (Order::ByValue, Calculus::Lambda, plain)]
        }
        Calculus::Modes | Calculus::Lmm | Calculus::Cbn | Calculus::Cbv => vec![
            (Order::ByName, Calculus::Cbn, plain.clone()),
            (Order::ByValue, Calculus::Cbv, plain),
            (Order::AsWritten, Calculus::Modes, Calculus::Modes.adopt(expr, calculus, unmarked)),
        ],
        Calculus::Monadic | Calculus::Restricted | Calculus::Vc | Calculus::Ivc => {
            vec![(Order::Outermost, calculus, expr.clone()), (Order::Innermost, calculus, expr.clone())]
        }
    };
    let runs = starts
        .into_iter()
        .map(|(order, calculus, expr)| run(order, calculus, &expr, budget))
        .collect::<Result<Vec<_>, _>>()?;
    let choice =
        |run: &Run, index: usize| run.path.steps.get(index).map(|step| (step.redex.at, step.redex.rule.family()));
    let is_known = |run: &Run, index: usize| run.stop.is_none() || index < run.path.steps.len();
    let longest = runs.iter().map(|run| run.path.steps.len()).max().unwrap_or(0);
    let shared_steps = (0..longest)
        .take_while(|&index| runs.iter().all(|run| is_known(run, index)))
        .find(|&index| runs.iter().any(|run| choice(run, index) != choice(&runs[0], index)));
    Ok(Comparison { runs, shared_steps })
}

fn run(order: Order, calculus: Calculus, expr: &Expr, budget: &Budget) -> Result<Run, Stop> {
    let strategy = if order == Order::Innermost { Strategy::Innermost } else { Strategy::Outermost };
    let (path, stop) = Stepper { calculus, budget: &budget.aside(EFFORT) }.trace(expr, strategy);
    let stepper = Stepper { calculus, budget: &budget.aside(EFFORT) };
    let normal_form = match stop {
        None => Some(path.end().clone()),
        Some(stop) if stop.is_final() => return Err(stop),
        Some(stop) if matches!(stop, Stop::Loop(_)) || order == Order::Innermost => None,
        Some(_) => if_affordable(stepper.normalise(expr))?.map(|normal| normal.expr),
    };
    let stands_for = normal_form.as_ref().map(|normal| reading::number(stepper, normal)).transpose()?.flatten();
    Ok(Run { order, calculus, path, stop, normal_form, stands_for })
}
