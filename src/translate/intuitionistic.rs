//! The inclusion of the intuitionistic subsystem in VCμ_M (Section 2.4).

use super::{Image, Script, Unsimulated, Writer};
use crate::calculus::{Rule, RuleFamily};
use crate::expr::{Kind, Node, Term};
use crate::reduce::Redex;

use super::writer::Fresh;

/// A chain of lets and substitutions becomes the same chain of commands under one μ.
pub fn write(writer: &mut Writer<'_>, term: Term<'_>) {
    writer.here(term);
    if term.kind() == Kind::Bind {
        writer.fresh_binder(Kind::Mu, None, "a");
        return writer.under_fresh(|writer, a| chain(writer, term, a));
    }
    writer.same_constructor(term, write);
}

/// The chain ends in `[a] P`.
fn chain(writer: &mut Writer<'_>, term: Term<'_>, a: Fresh) {
    let Some((bound, body)) = term.pair(Kind::Bind) else {
        let a = Node::covar(writer.index_of(a));
        writer.out.open(Kind::Pass, None).push(a);
        return write(writer, term);
    };
    writer.here(term);
    writer.out.push(term.node());
    write(writer, bound);
    writer.under(|writer| chain(writer, body, a));
}

/// The same step, and then the steps that merge chains again. An image has no π_covar or
/// ημ redex of its own, so each one that is left came from the step.
pub fn simulate(script: &mut Script<'_>, redex: Redex, image: &Image) -> Result<(), Unsimulated> {
    script.take(redex.rule.family(), image.of(redex.at))?;
    loop {
        let redexes = script.stepper.redexes(script.path.end())?;
        match redexes.into_iter().find(|redex| matches!(redex.rule, Rule::PiCovar | Rule::EtaMu)) {
            Some(Redex { rule: Rule::PiCovar, at }) => script.take(RuleFamily::Pi, at)?,
            Some(Redex { at, .. }) => script.take(RuleFamily::Eta, at)?,
            None => return Ok(()),
        }
    }
}
