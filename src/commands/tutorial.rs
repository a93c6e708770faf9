//! `:tutorial`, and the judging of answers while it runs.

use super::{Call, command_word};

use super::Engine;
use crate::answer::{Answer, Outcome, Tutoring};
use crate::error::{Code, Error, Result};
use crate::source::Span;
use crate::state::Tutorial;
use crate::syntax::{Definitions, Scope};
use crate::teach::lesson::{Goal, LESSONS};

/// Starts a lesson, or ends the tutorial if there is none of that number.
fn begin(engine: &mut Engine, lesson: usize) -> Result<Tutoring> {
    let came_from = engine.state.tutorial.map_or(engine.state.settings.calculus, |progress| progress.came_from);
    let Some(found) = LESSONS.get(lesson) else {
        engine.state.tutorial = None;
        engine.state.switch_to(came_from);
        return Ok(Tutoring::Finished);
    };
    let (budget, definitions) = (engine.budget(), Definitions::default());
    let scope = Scope { definitions: &definitions, ..engine.state.scope(found.calculus(), &budget) };
    let start = if let Goal::Steps { from, .. } = &found.goal { Some(scope.read_text(from)?) } else { None };
    engine.state.switch_to(found.calculus());
    start.into_iter().for_each(|start| engine.state.make_current(start));
    engine.state.tutorial = Some(Tutorial { lesson, came_from });
    Ok(Tutoring::Lesson(lesson))
}

pub fn tutorial(call: &mut Call<'_>) -> Result<Answer> {
    let word = command_word(call.statement.text())
        .filter(|word| ["hint", "skip"].contains(word))
        .unwrap_or(call.argument.text());
    if command_word(call.statement.text()) == Some("hint") && call.engine.state.proof.is_some() {
        return super::goals::hint(call);
    }
    let lesson = call.engine.state.tutorial.map(|progress| progress.lesson);
    let said = match (word, lesson) {
        ("", _) => vec![begin(call.engine, lesson.unwrap_or(0))?],
        ("hint", Some(lesson)) => vec![Tutoring::Hint(lesson)],
        ("skip" | "next", Some(lesson)) => vec![Tutoring::Skipped(lesson), begin(call.engine, lesson + 1)?],
        ("stop" | "quit", Some(lesson)) => {
            begin(call.engine, LESSONS.len()).map(|_| vec![Tutoring::Stopped(lesson)])?
        }
        ("hint" | "skip" | "next" | "stop" | "quit", None) => {
            return Err(Error::new(Code::Nothing, "the tutorial is not running", "start it with `:tutorial`"));
        }
        (number, _) => match number.parse::<usize>().ok().filter(|number| (1..=LESSONS.len()).contains(number)) {
            Some(number) => vec![begin(call.engine, number - 1)?],
            None => {
                return Err(call
                    .misused(call.argument.clone(), &format!("the lessons are numbered from 1 to {}", LESSONS.len())));
            }
        },
    };
    Ok(Answer::Tutorial(said))
}

/// What the tutorial says to a statement that was just run.
pub fn observe(engine: &mut Engine, statement: &Span, outcome: &Outcome) -> Vec<Tutoring> {
    let Some((index, lesson)) =
        engine.state.tutorial.and_then(|progress| Some((progress.lesson, LESSONS.get(progress.lesson)?)))
    else {
        return Vec::new();
    };
    let (budget, definitions) = (engine.budget(), Definitions::default());
    let scope = Scope { definitions: &definitions, ..engine.state.scope(lesson.calculus(), &budget) };
    let answer = match (&lesson.goal, &outcome.answer, engine.state.current()) {
        _ if outcome.context.settings.calculus.family() != scope.calculus.family() => return Vec::new(),
        (Goal::Steps { from, .. }, Some(Answer::Stepped(..)), Some(current))
            if scope.read_text(from).is_ok_and(|from| from.expr == current.start.expr) =>
        {
            current.expr()
        }
        (Goal::Steps { .. }, ..) => return Vec::new(),
        // The lesson's own examples are for trying, and are not answers.
        _ if lesson.text.lines().any(|line| line.trim() == statement.text()) => return Vec::new(),
        (_, Some(Answer::Normal { input, .. }), _) => &input.expr,
        _ => return Vec::new(),
    };
    match lesson.judge(&scope, &scope.calculus.adopt(answer, outcome.context.settings.calculus, scope.default)) {
        Ok(None) => [Tutoring::Solved].into_iter().chain(begin(engine, index + 1).ok()).collect(),
        Ok(Some(miss)) if !matches!(lesson.goal, Goal::Steps { .. }) => vec![Tutoring::Missed(miss)],
        _ => Vec::new(),
    }
}
