//! Help for an editor: colours and problems, found without changing anything.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::reply::viewing;
use super::transcript::Transcript;
use crate::budget::Watch;
use crate::commands::{Engine, command_of, command_word, statements_of, takes_path};
use crate::error::{Code, Error};
use crate::host::{Existing, FileError, Host, Interruption};
use crate::print::Style;
use crate::render::diagnostic::Severity;
use crate::render::{Screen, text};
use crate::source::{Source, Span};
use crate::syntax::{Remark, TokenKind, symbol, tokens};

/// How often a rehearsed statement may ask whether to go on: a few milliseconds of work.
const POLLS_PER_STATEMENT: usize = 24;

/// Completion, highlighting and diagnostics. Each range is in bytes of the text as it was given.
///
/// ```
/// let assistant = mutilde::Session::default().assistant();
/// assert_eq!(assistant.complete(":redex").1[0].replacement, "redexes");
/// assert_eq!(assistant.diagnose("\u{200B}plus (1")[0].range, 8..9);
/// ```
#[derive(Clone, Debug)]
pub struct Assistant {
    pub(super) engine: Engine,
}

/// An error or a warning, with its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The text that it is about.
    pub range: Range<usize>,
    /// Whether the statement fails.
    pub severity: Severity,
    /// Such as `mutilde::syntax::bracket`.
    pub code: String,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: String,
}

/// A host that reads the session's files, only pretends to write, and stops long work.
#[derive(Debug)]
struct Rehearsal {
    real: Watch,
    polls: AtomicUsize,
}

impl Host for Rehearsal {
    fn locate(&self, path: &Path) -> Result<PathBuf, FileError> {
        self.real.host().locate(path)
    }

    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>, FileError> {
        self.real.host().read(path, most)
    }

    fn write(&self, _: &Path, _: &str, _: Existing) -> Result<(), FileError> {
        Ok(())
    }

    fn home(&self) -> Option<PathBuf> {
        self.real.host().home()
    }

    fn should_stop(&self) -> Option<Interruption> {
        (self.polls.fetch_add(1, Relaxed) > POLLS_PER_STATEMENT).then_some(Interruption::OutOfTime)
    }
}

fn problem(error: &Error, severity: Severity, statement: &Span) -> Problem {
    let mut places = error.labels.iter().map(|label| &label.span);
    let place = places.find(|span| Arc::ptr_eq(&span.source, &statement.source)).unwrap_or(statement);
    let (code, message, help) = (error.code.to_string(), error.message.clone(), error.help.clone());
    Problem { range: place.typed_range(), severity, code, message, help }
}

impl Assistant {
    /// The stretches of `text` that have a style, in order.
    pub fn highlight(&self, text: &str) -> Vec<(Range<usize>, Style)> {
        let budget = self.engine.budget();
        let scope = self.engine.state.scope(self.engine.state.settings.calculus, &budget);
        let (mut stretches, mut offset) = (Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            let name_end = command_word(line).map_or(0, |word| word.len() + 1);
            if command_of(line).is_some() {
                stretches.push((offset..offset + name_end, Style::Strong));
            }
            let words = if takes_path(line) { Vec::new() } else { tokens(line) };
            for (kind, range) in words.into_iter().filter(|(_, range)| range.start >= name_end) {
                let style = match kind {
                    TokenKind::Comment => Style::Quiet,
                    TokenKind::Binder => Style::Binder,
                    TokenKind::Numeral => Style::Defined,
                    TokenKind::Name if scope.lookup(symbol(&line[range.clone()])).is_some() => Style::Defined,
                    TokenKind::Name | TokenKind::Operator => continue,
                };
                stretches.push((offset + range.start..offset + range.end, style));
            }
            offset += line.len();
        }
        stretches
    }

    /// What would be wrong if `text` were run. A statement that needs long work is not judged.
    pub fn diagnose(&self, text: &str) -> Vec<Problem> {
        let host = Arc::new(Rehearsal { real: self.engine.watch.clone(), polls: AtomicUsize::new(0) });
        let mut engine = Engine { watch: Watch(host.clone()), ..self.engine.clone() };
        let (mut problems, mut was_cut_short) = (Vec::new(), false);
        for statement in statements_of(&Source::typed(text)) {
            host.polls.store(0, Relaxed);
            let outcome = engine.execute(&statement, &Transcript::default());
            for remark in &outcome.remarks {
                if let Remark::Warning(warning) = remark {
                    problems.push(problem(warning, Severity::Warning, &statement));
                }
            }
            let Some(failure) = outcome.failures().first().copied() else { continue };
            let worded =
                viewing(&failure.context, Screen::default(), &Watch::default(), |view| text::worded(failure, view));
            match worded {
                Some(error) if error.code == Code::Deadline => was_cut_short = true,
                // It may need what the statement that was cut short would have given.
                Some(error) if error.code == Code::Nothing && was_cut_short => {}
                Some(error) => problems.push(problem(&error, Severity::Error, &statement)),
                None => {}
            }
        }
        problems
    }
}
