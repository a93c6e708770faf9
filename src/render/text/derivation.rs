//! A derivation as a proof tree, or as an outline if the tree is too wide.

use crate::print::{Style, Sugar, Text};
use crate::render::{Page, Viewer};
use crate::types::derivation::Derivation;

/// No tree with more inferences fits a screen.
const MOST_IN_TREE: usize = 200;
const GAP: usize = 3;
/// An outline is indented no further.
const DEEPEST_INDENT: usize = 24;

/// The rows of a tree, bottom first, and the columns of its conclusion.
struct Figure {
    rows: Vec<Text>,
    conclusion: (usize, usize),
}

fn shifted(text: &Text, by: usize) -> Text {
    Text::default().padded(by).then(text)
}

fn figure(premises: Vec<Figure>, conclusion: &Text, rule: &Text, bar: &str) -> Figure {
    let (mut above, mut span): (Vec<Text>, Option<(usize, usize)>) = (Vec::new(), None);
    for premise in premises {
        // A premise moves left as far as its rows allow.
        let indent = |row: &Text| row.string.len() - row.string.trim_start().len();
        let offset = above
            .iter()
            .zip(&premise.rows)
            .map(|(left, right)| (left.width() + GAP).saturating_sub(indent(right)))
            .max()
            .unwrap_or(0);
        above.resize(above.len().max(premise.rows.len()), Text::default());
        for (left, right) in above.iter_mut().zip(&premise.rows) {
            *left = std::mem::take(left)
                .padded(offset + indent(right))
                .then(&right.slice(indent(right)..right.string.len()));
        }
        span = Some((span.map_or(offset + premise.conclusion.0, |(start, _)| start), offset + premise.conclusion.1));
    }
    let (start, end) = span.unwrap_or((0, conclusion.width()));
    let length = (end - start).max(conclusion.width());
    let overhang = (length - (end - start)) / 2;
    let (shift, bar_start) = (overhang.saturating_sub(start), start.saturating_sub(overhang));
    let at = bar_start + (length - conclusion.width()) / 2;
    let line = Text::styled(&bar.repeat(length), Style::Quiet).with(" ", Style::Plain).then(rule);
    let rows = [shifted(conclusion, at), shifted(&line, bar_start)]
        .into_iter()
        .chain(above.iter().map(|row| shifted(row, shift)))
        .collect();
    Figure { rows, conclusion: (at, at + conclusion.width()) }
}

pub fn derivation(page: &mut Page, view: &Viewer<'_>, Derivation(judgements): &Derivation) {
    let printer = view.printer_in(view.calculus(), Sugar::None);
    let sequents: Vec<Text> =
        judgements.iter().map(|judgement| printer.sequent(&printer.expr(&judgement.expr), &judgement.typing)).collect();
    let rules: Vec<Text> = (judgements.iter())
        .map(|judgement| {
            page.prose(&judgement.rule.name(), Style::Rule)
                .with(if judgement.is_redex { "*" } else { "" }, Style::Notice)
        })
        .collect();
    let mut figures: Vec<Figure> = Vec::new();
    if judgements.len() <= MOST_IN_TREE && sequents.iter().all(|sequent| sequent.width() <= page.width()) {
        for (index, judgement) in judgements.iter().enumerate().rev() {
            let premises = figures.drain(figures.len() - judgement.premises.len()..).rev().collect();
            figures.push(figure(premises, &sequents[index], &rules[index], &page.own("─")));
        }
    }
    match figures.pop().filter(|tree| tree.rows.iter().all(|row| row.width() <= page.width())) {
        Some(tree) => tree.rows.iter().rev().for_each(|row| page.line(row)),
        None => {
            page.say_in(
                "Too wide for a tree, so as an outline: the premises of each rule are indented below it.",
                Style::Quiet,
            );
            for (index, judgement) in judgements.iter().enumerate() {
                let depth =
                    if judgement.depth > DEEPEST_INDENT { format!("[{}] ", judgement.depth) } else { String::new() };
                let lead = Text::default().padded(2 * judgement.depth.min(DEEPEST_INDENT)).with(&depth, Style::Quiet);
                page.code(&lead, &rules[index].clone().with("  ", Style::Plain).then(&sequents[index]));
            }
        }
    }
    if judgements.iter().any(|judgement| judgement.is_redex) {
        page.say_in("* marks a redex: a detour in the proof. `:step`, and then `:derive`, shows it go.", Style::Quiet);
    }
}
