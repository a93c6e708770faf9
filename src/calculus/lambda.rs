//! The one rule of λ[βv] (Section 2.5), and that of the ordinary λ-calculus.

use super::{Calculus, Match, Obstacle, Rule, RuleFn, data};
use crate::expr::Kind::{App, Rec};
use crate::expr::{Mode, Term};

pub const RULES: &[RuleFn] = &[beta, data::case, data::delta];

/// `lambda`  (λx.t) V → [V/x]t
/// `plain`   (λx.t) u → [u/x]t
fn beta(calculus: Calculus, term: Term<'_>) -> Option<Match<'_>> {
    if calculus == Calculus::Plain {
        return eager_beta(term, Rule::Beta(None), |_| None);
    }
    eager_beta(term, Rule::Beta(Some(Mode::Value)), Obstacle::unless_value_throughout)
}

/// (λx.t) u → [u/x]t, under a condition on u. With `rec f` before the λ, the function is put for f too.
pub(super) fn eager_beta(term: Term<'_>, rule: Rule, condition: fn(Term<'_>) -> Option<Obstacle>) -> Option<Match<'_>> {
    let (function, u) = term.pair(App)?;
    let t = function.lambda()?.first();
    Match::found(rule, condition(u), move |out| match function.inside(Rec) {
        Some(_) => out.instantiated(t, 0, &[function, u], 0),
        None => out.substituted(t, u),
    })
}
