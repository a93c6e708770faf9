//! The one rule of λ[βv] (Section 2.5).

use super::{Calculus, Match, Obstacle, Rule, RuleFn};
use crate::expr::Kind::{App, Lam};
use crate::expr::{Mode, Term};

pub const RULES: &[RuleFn] = &[beta_v];

/// (λx.t) V → [V/x]t
fn beta_v(_: Calculus, term: Term<'_>) -> Option<Match<'_>> {
    eager_beta(term, Rule::Beta(Some(Mode::Value)), Obstacle::unless_value)
}

/// (λx.t) u → [u/x]t, under a condition on u
pub(super) fn eager_beta(term: Term<'_>, rule: Rule, condition: fn(Term<'_>) -> Option<Obstacle>) -> Option<Match<'_>> {
    let (function, u) = term.pair(App)?;
    let t = function.inside(Lam)?;
    Match::found(rule, condition(u), move |out| out.substituted(t, u))
}
