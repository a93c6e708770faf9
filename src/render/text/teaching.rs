//! Checked chains, tested claims and lessons.

use crate::answer::Tutoring;
use crate::expr::Symbol;
use crate::print::{Style, Text};
use crate::render::{Page, Viewer};
use crate::teach::lesson::{Goal, LESSONS, Miss};

use crate::teach::verify::Report;
use crate::teach::verify::claims::Claim;
use crate::teach::verify::grammar::Grammar;

use crate::words::{count, listed, number};

pub fn checked(page: &mut Page, links: usize, is_normal: bool) {
    let holding = format!("{} hold{}", count(links, "link"), if links == 1 { "s" } else { "" });
    let sentence = match (links, is_normal) {
        (0, _) => "Correct: it is a normal form.".to_owned(),
        (_, true) => format!("Correct: {holding}, and the end is a normal form."),
        (_, false) => format!("Correct: {holding}."),
    };
    page.say_in(&sentence, Style::Good);
}

pub fn verified(page: &mut Page, view: &Viewer<'_>, report: &Report) {
    let calculus = view.calculus();
    let names = listed(Grammar::of(calculus).free_names().map(Symbol::as_str), "and");
    let (all, typable) = (number(report.expressions), number(report.typable));
    page.say(&format!(
        "All {all} expressions of {calculus} up to size {}, over the free names {names}; {typable} are typable.",
        report.size
    ));
    let row = |tally: &crate::teach::verify::Tally| {
        let counts = [
            ("holds for", tally.held),
            ("FAILS for", tally.failed),
            ("undecided within the budget for", tally.undecided),
        ];
        let shown = counts.iter().enumerate().filter(|(index, (_, amount))| *index == 0 || *amount > 0);
        (
            Text::plain(&tally.claim.title()),
            shown.map(|(_, (words, amount))| format!("{words} {}", number(*amount))).collect::<Vec<_>>().join("; "),
        )
    };
    page.table(&report.tallies.iter().map(row).collect::<Vec<_>>());
    page.say_in("A claim about steps counts the expressions that can take one.", Style::Quiet);
    for (claim, expr) in report.tallies.iter().filter_map(|tally| Some((tally.claim, tally.counterexample.as_ref()?))) {
        page.say_in(
            &format!("The smallest counterexample to {}, of size {}:", claim.title(), expr.size()),
            Style::Notice,
        );
        page.code(&Text::plain("  "), &view.printer().expr(expr));
        if claim == Claim::Confluence && !calculus.is_confluent() {
            page.say(
                "This is the critical pair, as the paper says: lmm is not confluent. `:graph E` shows its two ends.",
            );
        }
    }
}

fn lesson(page: &mut Page, index: usize) {
    let Some(lesson) = LESSONS.get(index) else { return };
    page.say_in(&format!("Lesson {} of {}: {}", index + 1, LESSONS.len(), lesson.title), Style::Strong);
    page.blank();
    for line in lesson.text.lines() {
        if line.starts_with(' ') { page.line(&Text::styled(&page.own(line), Style::Code)) } else { page.say(line) }
    }
    page.blank();
    page.entry(&Text::styled("Exercise. ", Style::Notice), &lesson.exercise, Style::Plain);
    page.say_in("`:hint` helps, `:skip` shows a solution and goes on, and `:tutorial stop` leaves.", Style::Quiet);
}

fn missed(view: &Viewer<'_>, miss: &Miss) -> String {
    match miss {
        Miss::Gives(trial, _, Some(found)) if trial == "it" => {
            format!("its normal form is {}, which is not what the exercise asks for", view.quote(found))
        }
        Miss::Gives(trial, expected, Some(found)) => {
            format!("with your answer as `it`, `{trial}` should give `{expected}`, but gives {}", view.quote(found))
        }
        Miss::Gives(trial, expected, None) => format!("with a term as `it`, `{trial}` should give `{expected}`"),
        Miss::OneNormalForm => "this does not have two normal forms".to_owned(),
        Miss::EndsByValue => "this has a normal form by value too".to_owned(),
        Miss::NotClosed => "a proof has no free names".to_owned(),
        Miss::OtherType => "this does not have that type; `:type` shows the type it has".to_owned(),
    }
}

pub fn said(page: &mut Page, view: &Viewer<'_>, said: &[Tutoring]) {
    for (order, tutoring) in said.iter().enumerate() {
        if order > 0 {
            page.blank();
        }
        match tutoring {
            Tutoring::Lesson(index) => lesson(page, *index),
            Tutoring::Hint(index) => {
                LESSONS.get(*index).into_iter().for_each(|lesson| page.say(&format!("Hint: {}", lesson.hint)))
            }
            Tutoring::Missed(miss) => {
                page.say_in(&format!("Not yet: {}. Try again, or type `:hint`.", missed(view, miss)), Style::Notice)
            }
            Tutoring::Solved => page.say_in("Correct!", Style::Good),
            Tutoring::Skipped(index) => LESSONS.get(*index).into_iter().for_each(|lesson| {
                let joint = if matches!(lesson.goal, Goal::Steps { .. }) { "`, then `" } else { "` and `" };
                page.say(&format!("Skipped. One solution is `{}`.", lesson.solution.join(joint)));
            }),
            Tutoring::Finished => page.say_in(
                "That was the last lesson: the tutorial is complete. `:help` lists all that you can do next.",
                Style::Good,
            ),
            Tutoring::Stopped(index) => {
                page.say(&format!("The tutorial is stopped. `:tutorial {}` takes it up again.", index + 1))
            }
        }
    }
}

/// What the tutorial adds under an answer.
pub fn tutoring(page: &mut Page, view: &Viewer<'_>, tutoring: &[Tutoring]) {
    if !tutoring.is_empty() {
        page.blank();
        said(page, view, tutoring);
    }
}
