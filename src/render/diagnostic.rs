//! Errors and warnings, drawn by miette.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};
use miette::{ThemeCharacters, ThemeStyles};

use super::ascii::transliterate;
use super::terminal::Colour;
use crate::error::{Code, Error, Label};
use crate::print::Notation;
use crate::source::Source;

/// A line that is longer is cropped to its labels, with this much around each.
const LONGEST_LINE: usize = 110;
const CONTEXT: usize = 24;
const LONGEST_LABEL: usize = 70;
const LONGEST_SENTENCE: usize = 2_000;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The statement failed.
    Error,
    /// The statement ran, but likely not as it was meant.
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub error: Error,
    pub severity: Severity,
    pub notation: Notation,
    pub width: Option<usize>,
}

/// The labelled lines of one source, cropped.
#[derive(Debug, Default)]
struct Excerpt {
    name: Option<String>,
    text: String,
    labels: Vec<LabeledSpan>,
    /// For each label: its offset here, and its line and column in the source.
    places: Vec<(usize, (usize, usize))>,
}

impl Excerpt {
    fn new(source: &Source, labels: &[(&Label, String)]) -> Self {
        let mut by_line: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, (label, _)) in labels.iter().enumerate() {
            by_line.entry(source.line_start(label.span.range.start)).or_default().push(index);
        }
        let mut excerpt = Self { name: source.name(), ..Self::default() };
        for (start, mut indices) in by_line {
            let line = source.text[start..].lines().next().unwrap_or_default();
            let is_long = line.chars().nth(LONGEST_LINE).is_some();
            let forward =
                |from: usize, chars| line[from..].char_indices().nth(chars).map_or(line.len(), |(at, _)| from + at);
            let backward = |from: usize, chars| line[..from].char_indices().nth_back(chars).map_or(0, |(at, _)| at);
            indices.sort_by_key(|&index| labels[index].0.span.range.start);
            let mut copied = 0;
            for index in indices {
                let (label, text) = &labels[index];
                let from = label.span.range.start - start;
                let to =
                    (label.span.range.end - start).min(if is_long { forward(from, LONGEST_LABEL) } else { line.len() });
                let window: Range<usize> =
                    if is_long { backward(from, CONTEXT)..forward(to, CONTEXT) } else { 0..line.len() };
                if window.start > copied {
                    excerpt.text.push_str("...");
                    copied = window.start;
                }
                excerpt.text.push_str(&line[copied..window.end.max(copied)]);
                copied = window.end.max(copied);
                let offset = excerpt.text.len() - (copied - from);
                let span = (offset, to - from);
                excerpt.labels.push(if index == 0 {
                    LabeledSpan::new_primary_with_span
                } else {
                    LabeledSpan::new_with_span
                }(Some(text.clone()), span));
                excerpt.places.push((offset, source.line_and_column(label.span.range.start)));
            }
            excerpt.text.push_str(if copied < line.len() { "...\n" } else { "\n" });
        }
        excerpt
    }
}

/// Gives whole lines, and columns in characters where miette would count bytes.
impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (_, (line, column)) =
            self.places.iter().find(|(offset, _)| *offset == span.offset()).ok_or(MietteError::OutOfBounds)?;
        let start = self.text[..span.offset()].rfind('\n').map_or(0, |newline| newline + 1);
        let end = span.offset() + span.len();
        let lines = &self.text[start..self.text[end..].find('\n').map_or(self.text.len(), |newline| end + newline + 1)];
        let (data, range, count) = (lines.as_bytes(), (start, lines.len()).into(), lines.lines().count());
        Ok(Box::new(match &self.name {
            Some(name) => MietteSpanContents::new_named(name.clone(), data, range, line - 1, column - 1, count),
            None => MietteSpanContents::new(data, range, line - 1, column - 1, count),
        }))
    }
}

#[derive(Debug)]
struct Report {
    code: Option<Code>,
    severity: miette::Severity,
    message: String,
    help: Option<String>,
    excerpt: Excerpt,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Report {}

impl miette::Diagnostic for Report {
    fn code<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        self.code.map(|code| Box::new(code) as _)
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(self.severity)
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        self.help.as_ref().map(|help| Box::new(help) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels.iter().cloned()))
    }
}

impl Diagnostic {
    fn sentence(&self, text: &str) -> String {
        let cut = text
            .char_indices()
            .nth(LONGEST_SENTENCE)
            .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]));
        if self.notation == Notation::Unicode { cut } else { transliterate(&cut) }
    }

    /// One report for each source that has labels. The first has the message, the last the help.
    fn reports(&self) -> Vec<Report> {
        let mut sources: Vec<&Arc<Source>> = Vec::new();
        for label in &self.error.labels {
            if !sources.iter().any(|source| Arc::ptr_eq(source, &label.span.source)) {
                sources.push(&label.span.source);
            }
        }
        let mut excerpts = sources.into_iter().map(|source| {
            let own = self.error.labels.iter().filter(|label| Arc::ptr_eq(source, &label.span.source));
            Excerpt::new(source, &own.map(|label| (label, self.sentence(&label.text))).collect::<Vec<_>>())
        });
        let (severity, prefix) = match self.severity {
            Severity::Error => (miette::Severity::Error, ""),
            Severity::Warning => (miette::Severity::Warning, "warning: "),
        };
        let message = self.sentence(&format!("{prefix}{}", self.error.message));
        let mut reports = vec![Report {
            code: Some(self.error.code),
            severity,
            message,
            help: None,
            excerpt: excerpts.next().unwrap_or_default(),
        }];
        reports.extend(excerpts.map(|excerpt| {
            let message =
                excerpt.name.as_ref().map_or("from an earlier statement".to_owned(), |name| format!("from {name}"));
            Report { code: None, severity: miette::Severity::Advice, message, help: None, excerpt }
        }));
        reports.last_mut().into_iter().for_each(|last| last.help = Some(self.sentence(&self.error.help)));
        reports
    }

    pub fn render(&self, colour: Colour) -> String {
        let characters =
            if self.notation == Notation::Unicode { ThemeCharacters::unicode() } else { ThemeCharacters::ascii() };
        let styles = if colour == Colour::Always { ThemeStyles::ansi() } else { ThemeStyles::none() };
        let handler = GraphicalReportHandler::new_themed(GraphicalTheme { characters, styles })
            .with_width(self.width.unwrap_or(4 * LONGEST_SENTENCE).max(20))
            .with_break_words(false)
            .with_links(false);
        let mut out = String::new();
        for report in self.reports() {
            if handler.render_report(&mut out, &report).is_err() {
                out.push_str(&report.message);
            }
        }
        out.lines().filter(|line| !line.trim().is_empty()).map(|line| format!("{}\n", line.trim_end())).collect()
    }
}
