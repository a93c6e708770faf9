//! A session: its state, and the running of statements.

pub mod answer;
pub mod commands;
mod script;
pub mod settings;
pub mod state;

use std::path::PathBuf;
use std::sync::Arc;

use crate::budget::{Budget, Watch};
use crate::calculus::Calculus;
use crate::render::{self, Page, Screen, Viewer};
use crate::source::{Source, Span};
use crate::syntax::statements;
use answer::Reply;
use commands::Call;
use state::State;

/// The transcript keeps this many bytes of answers. Later ones are counted, but not kept.
const TRANSCRIPT_BYTES: usize = 32 << 20;

/// One statement of the transcript.
#[derive(Debug)]
pub struct Exchange {
    pub calculus: Calculus,
    pub typed: Span,
    pub answer: Option<Page>,
}

/// Definitions, settings and a current expression, and the statements that work on them.
///
/// ```
/// use mutilde::{Calculus, Session};
///
/// let mut session = Session::new(Calculus::Modes);
/// assert_eq!(session.run("plus 20 22")[0].text(), "42\n");
/// ```
#[derive(Debug, Default)]
pub struct Session {
    pub(crate) state: State,
    pub(crate) watch: Watch,
    pub(crate) screen: Screen,
    /// Under `--safe`: the only folder to load from.
    pub(crate) confined_to: Option<PathBuf>,
    pub(crate) files: commands::files::Files,
    pub(crate) tutorial: Option<commands::tutorial::Progress>,
    pub(crate) transcript: Vec<Exchange>,
    transcript_bytes: usize,
    pub(crate) checks_passed: usize,
}

impl Session {
    /// A session in this calculus, with the prelude and the default settings.
    pub fn new(calculus: Calculus) -> Self {
        let mut session = Self::default();
        session.state.settings.calculus = calculus;
        session
    }

    /// Runs each statement of `text`, as a script would: it goes on past an error, and ends at `:quit`.
    pub fn run(&mut self, text: &str) -> Vec<Reply> {
        let mut replies: Vec<Reply> = Vec::new();
        for statement in self.statements_in(&Source::typed(text)) {
            if !replies.last().is_some_and(Reply::quits) {
                replies.push(self.execute(&statement));
            }
        }
        replies
    }

    /// The statements of an input. One that is all comment goes into the transcript as it is.
    pub(crate) fn statements_in(&mut self, source: &Arc<Source>) -> Vec<Span> {
        let (statements, typed) = (statements_of(source), Span::whole(source).after(0));
        if statements.is_empty() && !typed.is_empty() {
            self.transcript.push(Exchange {
                calculus: self.state.settings.calculus,
                typed,
                answer: Some(Page::default()),
            });
        }
        statements
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.state.settings.limits, self.watch.clone())
    }

    /// Runs one statement, and adds it to the transcript.
    pub(crate) fn execute(&mut self, statement: &Span) -> Reply {
        let calculus = self.state.settings.calculus;
        self.watch.monitor.expect(0);
        let mut reply = self.answer(statement);
        let tutoring = commands::tutorial::observe(self, statement, &reply);
        self.show(|view| render::text::tutoring(&mut reply.page, view, &tutoring));
        reply.tutoring = tutoring;
        self.transcript_bytes += reply.page.bytes();
        let answer = (self.transcript_bytes <= TRANSCRIPT_BYTES).then(|| reply.page.clone());
        self.transcript.push(Exchange {
            calculus,
            typed: statement.at(statements::with_comments(&statement.source.text, statement.range.clone())),
            answer,
        });
        reply
    }

    /// Runs one statement. A command changes the state only once nothing can fail.
    fn answer(&mut self, statement: &Span) -> Reply {
        let budget = self.budget();
        let mut call = Call::new(self, &budget, statement);
        let outcome = budget.watch.poll().map_err(Into::into).and_then(|()| call.run());
        let (remarks, partial) = call.finish();
        let (answer, error) = match outcome {
            Ok(answer) => (Some(answer), None),
            Err(error) => (partial, Some(error.or_at(statement))),
        };
        let calculus = self.state.settings.calculus;
        self.rendered(Reply { calculus, answer, error, remarks, tutoring: Vec::new(), page: Page::default() })
    }

    /// The reply for an error that belongs to no statement, such as an unreadable file.
    pub(crate) fn failure(&self, error: crate::error::Error) -> Reply {
        let calculus = self.state.settings.calculus;
        self.rendered(Reply {
            calculus,
            answer: None,
            error: Some(error),
            remarks: Vec::new(),
            tutoring: Vec::new(),
            page: Page::default(),
        })
    }

    fn rendered(&self, mut reply: Reply) -> Reply {
        reply.page = self.show(|view| render::text::reply(&reply, view));
        reply
    }

    /// Renders with the session's names and settings. Its limits bound answers, not their display.
    pub(crate) fn show<T>(&self, render: impl FnOnce(&Viewer<'_>) -> T) -> T {
        render(&Viewer {
            state: &self.state,
            screen: self.screen,
            budget: &Budget::new(Default::default(), self.watch.clone()),
        })
    }
}

pub fn statements_of(source: &Arc<Source>) -> Vec<Span> {
    let whole = Span::whole(source);
    statements::split(&source.text, commands::takes_path).into_iter().map(|range| whole.at(range)).collect()
}
