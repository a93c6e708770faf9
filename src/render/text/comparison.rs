//! Runs side by side, or one under the other on a narrow screen.

use crate::budget::Stop;
use crate::print::{Printer, Style, Sugar, Text};
use crate::reduce::critical::is_critical_pair;
use crate::render::{Page, Viewer};
use crate::teach::compare::{Comparison, Run};
use crate::words::{count, listed};

const NARROWEST_COLUMN: usize = 20;
/// The steps that are shown from the start, and from where the runs part.
const STEPS_SHOWN: usize = 8;
const NODES_SHOWN: usize = 80;
const GUTTER: usize = 4;

/// One row of the table.
#[derive(Clone, Copy)]
enum Row {
    Title,
    After(usize),
    Gap,
    Result,
}

fn cell(page: &mut Page, view: &Viewer<'_>, printer: &Printer<'_>, run: &Run, row: Row) {
    match row {
        Row::Title if !run.calculus.is_sequent() => page.say_in(run.order.title(), Style::Strong),
        Row::Title => page.say_in(&format!("{} ({})", run.order.title(), run.calculus), Style::Strong),
        Row::After(0) => page.expr(&printer.expr(&run.path.from)),
        Row::After(steps) => {
            if let Some(step) = run.path.steps.get(steps - 1) {
                page.code_hanging(
                    &view.rule(step.redex.rule).with(" ", Style::Plain),
                    &Text::plain("  "),
                    &printer.expr(&step.result),
                );
            }
        }
        Row::Gap => page.say_in("…", Style::Quiet),
        Row::Result => {
            let taken = count(run.path.steps.len(), "step");
            run.normal_form
                .iter()
                .for_each(|normal| page.code(&Text::styled("= ", Style::Good), &printer.expr(normal)));
            let is_numeral = run
                .normal_form
                .as_ref()
                .and_then(|normal| normal.numeral_value(run.calculus.mode_or_none(view.context.settings.mode)));
            run.stands_for
                .filter(|_| is_numeral.is_none())
                .into_iter()
                .for_each(|number| page.say(&format!("stands for {number}")));
            match (run.stop, &run.normal_form) {
                (None, _) => page.say(&format!("in {taken}")),
                (Some(Stop::Loop(period)), _) => {
                    page.say_in(&format!("diverges: a loop of {}", count(period, "step")), Style::Bad)
                }
                (Some(_), Some(_)) => page.say(&format!("in more than {taken}")),
                (Some(_), None) => page.say_in(&format!("may diverge: no normal form after {taken}"), Style::Bad),
            }
        }
    }
}

/// The sentence on the step at which the runs part.
fn parting(runs: &[Run], shared: usize) -> String {
    let choice = |run: &Run| match run.path.steps.get(shared) {
        Some(step) => format!("{} takes {}", run.order.title(), step.redex.rule.symbol()),
        None => format!("{} has no step", run.order.title()),
    };
    let at_pair = runs.iter().any(|run| {
        run.path.steps.get(shared).is_some_and(|step| is_critical_pair(run.path.after(shared).at(step.redex.at)))
    });
    format!(
        "They part at step {}{}: {}.",
        shared + 1,
        if at_pair { ", at the critical pair" } else { "" },
        listed(runs.iter().map(choice), "and")
    )
}

pub fn comparison(page: &mut Page, view: &Viewer<'_>, Comparison { runs, shared_steps }: &Comparison) {
    let longest = runs.iter().map(|run| run.path.steps.len()).max().unwrap_or(0);
    let is_shown = |steps: usize| {
        steps <= STEPS_SHOWN || shared_steps.is_some_and(|shared| (shared..=shared + STEPS_SHOWN).contains(&steps))
    };
    let middle = (0..=longest).filter_map(|steps| {
        if is_shown(steps) { Some(Row::After(steps)) } else { is_shown(steps - 1).then_some(Row::Gap) }
    });
    let rows: Vec<Row> = [Row::Title].into_iter().chain(middle).chain([Row::Result]).collect();
    let gutter = |row| match row {
        Row::After(steps) if *shared_steps == steps.checked_sub(1) && steps > 0 => {
            Text::styled(&format!(">{steps}"), Style::Notice)
        }
        Row::After(steps) if steps > 0 => Text::styled(&format!(" {steps}"), Style::Quiet),
        _ => Text::default(),
    };
    let printers: Vec<_> = runs
        .iter()
        .map(|run| view.printer_with(run.calculus, view.notation(), Sugar::All, NODES_SHOWN.min(view.room())))
        .collect();
    let side_by_side = (page.width().saturating_sub(GUTTER) / runs.len()).saturating_sub(3);
    let (per_band, width) = if side_by_side >= NARROWEST_COLUMN {
        (runs.len(), side_by_side)
    } else {
        (1, page.width().saturating_sub(GUTTER))
    };
    let separator = page.prose(" │ ", Style::Quiet);
    for (band, printers) in runs.chunks(per_band).zip(printers.chunks(per_band)) {
        let cells = |row| {
            let filled = band.iter().zip(printers).map(|(run, printer)| {
                let mut column = page.column(width);
                cell(&mut column, view, printer, run, row);
                column.lines().cloned().collect::<Vec<Text>>()
            });
            filled.collect::<Vec<_>>()
        };
        let table: Vec<Vec<Vec<Text>>> = rows.iter().map(|&row| cells(row)).collect();
        let widths: Vec<usize> = (0..band.len())
            .map(|column| table.iter().flat_map(|row| &row[column]).map(Text::width).max().unwrap_or(0))
            .collect();
        for (&row, cells) in rows.iter().zip(&table) {
            if matches!(row, Row::After(0) | Row::Result) {
                let length = widths.iter().sum::<usize>() + 3 * (band.len() - 1);
                page.line(&Text::default().padded(GUTTER).then(&page.prose(&"─".repeat(length), Style::Quiet)));
            }
            for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
                let mut text = if line == 0 { gutter(row) } else { Text::default() }.padded(GUTTER);
                for (column, lines) in cells.iter().enumerate() {
                    let piece = lines.get(line).cloned().unwrap_or_default().padded(widths[column]);
                    text = if column == 0 { text } else { text.then(&separator) }.then(&piece);
                }
                page.line(&text);
            }
        }
        page.blank();
    }
    match shared_steps {
        Some(shared) => page.say_in(&parting(runs, *shared), Style::Notice),
        None if runs.iter().any(|run| run.stop.is_some_and(|stop| !matches!(stop, Stop::Loop(_)))) => {
            page.say("They take the same steps as far as they were followed. Whether they part later is not known.")
        }
        None => page.say("They never part: all take the same steps."),
    }
    if view.calculus().has_monad() {
        page.say_in(
            "Here an expression itself says what is passed by value or by name, so two strategies are compared.",
            Style::Quiet,
        );
    }
}
