//! `:check`: reading a chain, and turning each mistake into a lesson.

use super::{Call, stepping};
use crate::error::{Code, Error, Result};
use crate::expr::Expr;
use crate::reduce::Path;
use crate::render::Viewer;
use crate::render::text::why_blocked;
use crate::session::answer::Answer;
use crate::source::Span;
use crate::syntax::statements::ends_with_word;
use crate::syntax::{Expectation, parse_chain};
use crate::teach::check::{Link, Mistake, Rules};
use crate::words::{count, listed};

const NORMAL: &str = "normal";
const MOST_RESULTS_SHOWN: usize = 3;

fn link(call: &Call<'_>, written: &Span) -> Result<Link> {
    match written.text().trim_start_matches('=').trim_end_matches('>') {
        "" => Ok(Link::Same),
        "*" => Ok(Link::Steps),
        "step" => Ok(Link::Step(Rules::Any)),
        name => Rules::named(name, call.calculus())
            .map(Link::Step)
            .ok_or_else(|| stepping::foreign_rule(call, written, name)),
    }
}

pub fn check(call: &mut Call<'_>) -> Result<Answer> {
    let text = call.argument.text();
    let chain_length = if ends_with_word(text, NORMAL) { text.len() - NORMAL.len() } else { text.len() };
    let (chain, claim) = (call.argument.part(0..chain_length), call.argument.after(chain_length));
    if chain.is_empty() {
        return Err(call.misused(chain, "`:check` needs a chain of expressions and links"));
    }
    let (tree, (first, links)) = parse_chain(&chain, call.budget)?;
    if links.is_empty() && claim.is_empty() {
        return Err(call
            .misused(call.argument.after(chain_length), "this chain claims nothing: it has no link, and no `normal`"));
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
            &Expectation { sort, free_modes: expectation.free_modes.clone() },
            &mut remarks,
        )?;
        expectation.free_modes.extend(to.expectation(call.calculus()).free_modes);
        let mistake = crate::teach::check::check(call.stepper(), &from.expr, link, &to.expr)
            .map_err(|stop| Error::from(stop).at(written.clone(), "this link is neither confirmed nor refuted"))?;
        if let Some(mistake) = mistake {
            let (message, help) = call.session.show(|view| explain(view, &from.expr, link, &mistake));
            return Err(Error::new(Code::WrongLink, message, help)
                .at(written.clone(), "this link")
                .at(tree.span_of(*next), "does not lead to this"));
        }
        from = to;
    }
    if let Some(redex) = call.stepper().first_redex(&from.expr)?.filter(|_| !claim.is_empty()) {
        let result = call.stepper().step(&from.expr, redex)?.result;
        let (part, result) =
            call.session.show(|view| (view.printer().part(&from.expr, redex.at).string, view.quote(&result)));
        let message = format!("this is no normal form: {} still applies, to `{part}`", redex.rule.symbol());
        return Err(Error::new(Code::NotNormal, message, format!("go on with `={}>` {result}", redex.rule.name()))
            .at(claim, "claimed here"));
    }
    call.session.checks_passed += 1;
    Ok(Answer::Checked { links: links.len(), end: from.expr, is_normal: !claim.is_empty() })
}

fn in_words(steps: usize) -> String {
    ["no step", "one step", "two steps", "three steps", "four steps"]
        .get(steps)
        .map_or_else(|| count(steps, "step"), |words| (*words).to_owned())
}

fn spelt_out(view: &Viewer<'_>, path: &Path) -> String {
    match path.steps.as_slice() {
        [only] => format!("write `={}>`", only.redex.rule.name()),
        [first, ..] => format!(
            "write `=*>`, or show each step, starting with `={}>` {}",
            first.redex.rule.name(),
            view.quote(&first.result)
        ),
        [] => "write `==`".to_owned(),
    }
}

/// The message and the help.
fn explain(view: &Viewer<'_>, from: &Expr, link: Link, mistake: &Mistake) -> (String, String) {
    let rules = if let Link::Step(rules) = link { rules } else { Rules::Any };
    let claimed = if rules == Rules::Any { "one step" } else { rules.symbol() };
    match mistake {
        Mistake::OtherRule(rule) => (
            format!("another rule gives this result: it is {}, not {claimed}", rule.symbol()),
            format!("write `={}>`", rule.name()),
        ),
        Mistake::NoStep => (
            "this took no step: the two are the same, up to bound names and definitions".to_owned(),
            "write `==`".to_owned(),
        ),
        Mistake::TakesSteps(path) => {
            let rules =
                path.steps.iter().take(8).map(|step| step.redex.rule.symbol()).collect::<Vec<_>>().join(", then ");
            let rest = if path.steps.len() > 8 { ", and more" } else { "" };
            (format!("this took {}: {rules}{rest}", in_words(path.steps.len())), spelt_out(view, path))
        }
        Mistake::Captured(name, right) => (
            format!("a variable was captured: `{name}` has come under a binder of the same name"),
            format!("rename the binder first, which gives {}", view.quote(right)),
        ),
        Mistake::Forbidden(blocked) => {
            let culprit = if view.calculus().has_modes() { "the mode" } else { "a side condition" };
            (format!("{culprit} forbids this {} step", blocked.redex.rule.symbol()), why_blocked(view, from, blocked))
        }
        Mistake::OtherModes(right) => {
            ("this is right but for its modes".to_owned(), format!("mark them as in {}", view.quote(right)))
        }
        Mistake::Backwards => (
            "the reduction goes the other way: the second expression reduces to the first".to_owned(),
            "swap the two".to_owned(),
        ),
        Mistake::Unreachable(normal) => (
            "no number of steps gives this".to_owned(),
            normal.as_ref().map_or("`:graph E` shows every reduct".to_owned(), |normal| {
                format!("the expression before it has the normal form {}", view.quote(normal))
            }),
        ),
        Mistake::Different => (
            "these differ by more than bound names and definitions".to_owned(),
            format!("the expression before it is {}", view.quote(from)),
        ),
        Mistake::Gives(steps, blocked) if steps.is_empty() => (
            if rules == Rules::Any {
                "no step can be taken: the expression before it is a normal form".to_owned()
            } else {
                format!("{claimed} applies nowhere in the expression before it")
            },
            blocked.first().map_or("`:redexes E` lists the steps that an expression can take".to_owned(), |blocked| {
                why_blocked(view, from, blocked)
            }),
        ),
        Mistake::Gives(steps, _) => {
            let results = listed(steps.iter().take(MOST_RESULTS_SHOWN).map(|step| view.quote(&step.result)), "or");
            let others = if steps.len() > MOST_RESULTS_SHOWN { ", among others" } else { "" };
            (format!("{claimed} does not give this"), format!("{claimed} gives {results}{others}"))
        }
    }
}
