//! What a by-value normal form stands for.
//!
//! By value, `s (s z)` is no value and cannot be substituted, so `plus 2 2` stops short of
//! the numeral. It still applies s four times, and that is what is counted here.

use super::Stepper;
use crate::budget::{Stop, if_affordable};
use crate::calculus::Calculus;
use crate::expr::{Expr, Kind, Term};

const EFFORT: u64 = 20_000_000;

/// The number that a normal form stands for.
pub fn number(stepper: Stepper<'_>, normal: &Expr) -> Result<Option<usize>, Stop> {
    if !stepper.calculus.has_numerals() {
        return Ok(None);
    }
    let Some(body) = normal.root().inside(Kind::Lam).and_then(|inner| inner.inside(Kind::Lam)) else { return Ok(None) };
    if stepper.calculus != Calculus::Lambda {
        return Ok(stepper.calculus.is_sequent().then(|| count_applications(normal, body)).flatten());
    }
    let budget = stepper.budget.aside(EFFORT);
    let by_name = if_affordable(Stepper { budget: &budget, ..stepper }.normalise_by_name(normal))?;
    Ok(by_name.and_then(|expr| expr.numeral_value(None)))
}

/// Runs the body of `λs.λz.body` with s as successor and z as 0. It may not jump.
fn count_applications(normal: &Expr, body: Term<'_>) -> Option<usize> {
    // Most normal forms fail at their first nodes, before the passes below are needed.
    let mut first = body.inside(Kind::Mu).and_then(|cut| cut.pair(Kind::Cut)).into_iter();
    if body.size() > 1
        && !first.any(|(head, coterm)| {
            head.size() == 1 && coterm.pair(Kind::Stack).is_none_or(|(_, rest)| rest.kind() != Kind::Stack)
        })
    {
        return None;
    }
    let binders = normal.binders();
    let binder_of = |term: Term<'_>| term.kind().is_bound().then(|| binders[term.at()] as usize);
    let mut values = rustc_hash::FxHashMap::from_iter([(1, 0)]);
    // Each continuation that waits: its μ, what it adds, and its co-term.
    let mut waiting: Vec<(usize, usize, Term<'_>)> = Vec::new();
    let (mut mu, mut current) = (0, body);
    loop {
        if let Some(command) = current.inside(Kind::Mu) {
            (mu, current) = (current.at(), command);
        } else if let Some((term, coterm)) = current.pair(Kind::Cut) {
            let (added, argument, rest) = match coterm.pair(Kind::Stack) {
                Some((argument, rest)) if binder_of(term) == Some(0) => (1, argument, rest),
                Some(_) => return None,
                None => (0, term, coterm),
            };
            waiting.push((mu, added, rest));
            current = argument;
        } else {
            let mut value = *values.get(&binder_of(current)?)?;
            loop {
                let Some((owner, added, rest)) = waiting.pop() else {
                    // What applies s, and drops the result, is not taken for 0.
                    return (value > 0 || body.parts().all(|part| binder_of(part) != Some(0))).then_some(value);
                };
                value += added;
                if let Some(command) = rest.inside(Kind::MuTilde) {
                    values.insert(rest.at(), value);
                    (mu, current) = (owner, command);
                    break;
                }
                binder_of(rest).filter(|&binder| binder == owner)?;
            }
        }
    }
}
