//! The ordinary λ-calculus in the call-by-name fragment: t u ↦ μa.⟨t | u :: a⟩, with one μ for a whole spine.

use super::{Image, Script, Unsimulated, Writer};
use crate::calculus::RuleFamily::{Beta, Eta, Pi, Sigma};
use crate::expr::{Expr, Kind, Node, Term};
use crate::reduce::Redex;
use crate::stack::deep;

pub fn write(writer: &mut Writer<'_>, term: Term<'_>) {
    let spine: Vec<Term<'_>> = std::iter::successors(Some(term), |part| Some(part.pair(Kind::App)?.0)).collect();
    let [applications @ .., head] = spine.as_slice() else { return };
    applications.iter().for_each(|&application| writer.here(application));
    if applications.is_empty() {
        writer.here(term);
        return writer.same_constructor(term, write);
    }
    writer.fresh_binder(Kind::Mu, None, "a");
    writer.under_fresh(|writer, a| {
        writer.out.open(Kind::Cut, None);
        write(writer, *head);
        for application in applications.iter().rev() {
            writer.out.open(Kind::Stack, None);
            deep(|| write(writer, application.last()));
        }
        writer.out.push(Node::covar(writer.index_of(a)));
    });
}

/// β and σ, and then the steps that make one spine of two. An image has no π or ημ redex of its own.
pub fn simulate(script: &mut Script<'_>, _: &Expr, redex: Redex, image: &Image) -> Result<(), Unsimulated> {
    let cut = image.of(redex.at) + 1;
    script.take(Beta, cut)?;
    script.take(Sigma, cut)?;
    loop {
        let redexes = script.stepper.redexes(script.path.end())?;
        let Some(redex) = redexes.into_iter().find(|redex| matches!(redex.rule.family(), Pi | Eta)) else {
            return Ok(());
        };
        script.take(redex.rule.family(), redex.at)?;
    }
}
