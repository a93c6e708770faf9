//! `:tutorial`, and the judging of answers while it runs.

use super::{Call, command_word};
use crate::calculus::Calculus;
use crate::error::{Code, Error, Result};
use crate::session::Session;
use crate::session::answer::{Answer, Reply, Tutoring};
use crate::source::Span;
use crate::syntax::{Definitions, Scope};
use crate::teach::lesson::{Goal, LESSONS};

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    lesson: usize,
    /// The calculus to go back to.
    came_from: Calculus,
}

/// Starts a lesson, or ends the tutorial if there is none of that number.
fn begin(session: &mut Session, lesson: usize) -> Result<Tutoring> {
    let came_from = session.tutorial.map_or(session.state.settings.calculus, |progress| progress.came_from);
    let Some(found) = LESSONS.get(lesson) else {
        session.tutorial = None;
        session.state.switch_to(came_from);
        return Ok(Tutoring::Finished);
    };
    let (budget, definitions) = (session.budget(), Definitions::default());
    let scope = Scope { definitions: &definitions, ..session.state.scope(found.calculus(), &budget) };
    let start = if let Goal::Steps { from, .. } = &found.goal { Some(scope.read_text(from)?) } else { None };
    session.state.switch_to(found.calculus());
    start.into_iter().for_each(|start| session.state.make_current(start));
    session.tutorial = Some(Progress { lesson, came_from });
    Ok(Tutoring::Lesson(lesson))
}

pub fn tutorial(call: &mut Call<'_>) -> Result<Answer> {
    let word = command_word(call.statement.text())
        .filter(|word| ["hint", "skip"].contains(word))
        .unwrap_or(call.argument.text());
    let lesson = call.session.tutorial.map(|progress| progress.lesson);
    let said = match (word, lesson) {
        ("", _) => vec![begin(call.session, lesson.unwrap_or(0))?],
        ("hint", Some(lesson)) => vec![Tutoring::Hint(lesson)],
        ("skip" | "next", Some(lesson)) => vec![Tutoring::Skipped(lesson), begin(call.session, lesson + 1)?],
        ("stop" | "quit", Some(lesson)) => {
            begin(call.session, LESSONS.len()).map(|_| vec![Tutoring::Stopped(lesson)])?
        }
        ("hint" | "skip" | "next" | "stop" | "quit", None) => {
            return Err(Error::new(Code::Nothing, "the tutorial is not running", "start it with `:tutorial`"));
        }
        (number, _) => match number.parse::<usize>().ok().filter(|number| (1..=LESSONS.len()).contains(number)) {
            Some(number) => vec![begin(call.session, number - 1)?],
            None => {
                return Err(call
                    .misused(call.argument.clone(), &format!("the lessons are numbered from 1 to {}", LESSONS.len())));
            }
        },
    };
    Ok(Answer::Tutorial(said))
}

/// What the tutorial says to a statement that was just run.
pub fn observe(session: &mut Session, statement: &Span, reply: &Reply) -> Vec<Tutoring> {
    let Some((index, lesson)) =
        session.tutorial.and_then(|progress| Some((progress.lesson, LESSONS.get(progress.lesson)?)))
    else {
        return Vec::new();
    };
    let (budget, definitions) = (session.budget(), Definitions::default());
    let scope = Scope { definitions: &definitions, ..session.state.scope(lesson.calculus(), &budget) };
    let answer = match (&lesson.goal, &reply.answer, session.state.current()) {
        _ if reply.calculus.family() != scope.calculus.family() => return Vec::new(),
        (Goal::Steps { from, .. }, Some(Answer::Stepped(..)), Some(current))
            if scope.read_text(from).is_ok_and(|from| from.expr == current.path.from) =>
        {
            current.expr()
        }
        (Goal::Steps { .. }, ..) => return Vec::new(),
        // The lesson's own examples are for trying, and are not answers.
        _ if lesson.text.lines().any(|line| line.trim() == statement.text()) => return Vec::new(),
        (_, Some(Answer::Normal { input, .. }), _) => input,
        _ => return Vec::new(),
    };
    match lesson.judge(&scope, &scope.calculus.adopt(answer, reply.calculus, scope.default)) {
        Ok(None) => [Tutoring::Solved].into_iter().chain(begin(session, index + 1).ok()).collect(),
        Ok(Some(miss)) if !matches!(lesson.goal, Goal::Steps { .. }) => vec![Tutoring::Missed(miss)],
        _ => Vec::new(),
    }
}
