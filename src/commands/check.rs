//! `:check`: reading a chain, and finding its first mistake.

use super::{Call, stepping};
use crate::answer::{Answer, Cause};
use crate::error::{Code, Error, Result};

use crate::syntax::statements::ends_with_word;
use crate::syntax::{Expectation, Subject, WrittenLink, parse_chain};
use crate::teach::check::{self, Link, Mistake, Rules};

const NORMAL: &str = "normal";

fn link(call: &Call<'_>, written: &WrittenLink) -> Result<Link> {
    match written.name.as_str() {
        "" => Ok(Link::Same),
        "*" => Ok(Link::Steps),
        "step" => Ok(Link::Step(Rules::Any)),
        name => Rules::named(name, call.calculus())
            .map(Link::Step)
            .ok_or_else(|| stepping::foreign_rule(call, &written.span, name)),
    }
}

/// Unfolding a name is no step, so an applied name may be read with its spine merged or not.
fn mistake(call: &Call<'_>, from: &Subject, link: Link, to: &Subject) -> Result<Option<Mistake>> {
    let Some(mistake) = check::check(call.stepper(), &from.expr, link, &to.expr)? else { return Ok(None) };
    let [start, end] = [from, to].map(|side| side.with_merged_spines(&call.scope()));
    let (start, end) = (start?, end?);
    let readings = [(start.as_ref(), Some(&to.expr)), (Some(&from.expr), end.as_ref()), (start.as_ref(), end.as_ref())];
    for (from, to) in readings.into_iter().filter_map(|(from, to)| from.zip(to)) {
        if check::check(call.stepper(), from, link, to)?.is_none() {
            return Ok(None);
        }
    }
    Ok(Some(mistake))
}

pub fn check(call: &mut Call<'_>) -> Result<Answer> {
    let text = call.argument.text();
    let chain_length = if ends_with_word(text, NORMAL) { text.len() - NORMAL.len() } else { text.len() };
    let (chain, claim) = (call.argument.part(0..chain_length), call.argument.after(chain_length));
    if chain.is_empty() {
        return Err(call.misused(chain, "`:check` needs a chain of expressions and links"));
    }
    let (tree, (first, links)) = parse_chain(&chain, &call.scope())?;
    if links.is_empty() && claim.is_empty() {
        let error = call
            .misused(call.argument.after(chain_length), "this chain claims nothing: it has no link, and no `normal`");
        let after = &chain.source.text[call.statement.range.end..];
        let is_cut_short = crate::syntax::pasted::continues_a_chain(after.trim_start());
        return Err(if is_cut_short {
            error.with_help("remove the empty line below, which ends the chain")
        } else {
            error
        });
    }
    let mut from = call.reading(|scope, remarks| scope.subject(&tree, first, &Expectation::default(), remarks))?;
    let mut expectation = from.expectation(call.calculus());
    let mut remarks = Vec::new();
    for (written, next) in &links {
        let link = link(call, written)?;
        let sort = expectation.sort.filter(|_| tree.is_name(*next));
        let to = call.scope().subject(
            &tree,
            *next,
            &Expectation { sort, free_modes: expectation.free_modes.clone(), in_scope: Vec::new() },
            &mut remarks,
        )?;
        expectation.free_modes.extend(to.expectation(call.calculus()).free_modes);
        let written = &written.span;
        let mistake = mistake(call, &from, link, &to)
            .map_err(|error| error.at(written.clone(), "this link is neither confirmed nor refuted"))?;
        if let Some(mistake) = mistake {
            call.cause = Some(Cause::WrongLink { from: from.expr, link, mistake });
            return Err(Error::new(Code::WrongLink, "this link does not hold", "")
                .at(written.clone(), "this link")
                .at(tree.span_of(*next), "does not lead to this"));
        }
        from = to;
    }
    if let Some(redex) = call.stepper().first_redex(&from.expr)?.filter(|_| !claim.is_empty()) {
        let result = call.stepper().step(&from.expr, redex)?.result;
        call.cause = Some(Cause::NotNormal { expr: from.expr, redex, result });
        return Err(Error::new(Code::NotNormal, "this is no normal form", "").at(claim, "claimed here"));
    }
    call.engine.checks_passed += 1;
    Ok(Answer::Checked { links: links.len(), end: from.expr, is_normal: !claim.is_empty() })
}
