//! Help with what is being typed. An editor counts in UTF-16 units, and the engine in bytes.

use std::ops::Range;

use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use super::{Engine, answers, origin};
use crate::budget::Watch;
use crate::error::Error;
use crate::print::Style;
use crate::render::diagnostic::Severity;
use crate::render::text::worded;
use crate::source::{Origin, Source};
use crate::workbench::{Session, viewing};

/// A longer text is not coloured or checked as it is typed.
const LONGEST_INSPECTED: usize = 200_000;

/// For each byte offset, the offset in UTF-16.
struct Offsets(Vec<usize>);

impl Offsets {
    fn of(text: &str) -> Self {
        let (mut offsets, mut units) = (Vec::with_capacity(text.len() + 1), 0);
        for c in text.chars() {
            offsets.extend(std::iter::repeat_n(units, c.len_utf8()));
            units += c.len_utf16();
        }
        offsets.push(units);
        Self(offsets)
    }

    fn range(&self, range: &Range<usize>) -> [usize; 2] {
        [range.start, range.end].map(|offset| self.0[offset.min(self.0.len() - 1)])
    }

    fn problem(&self, range: &Range<usize>, severity: Severity, message: &str, help: &str) -> Value {
        let ([from, to], severity) = (self.range(range), if severity == Severity::Error { "error" } else { "warning" });
        json!({ "from": from, "to": to, "severity": severity, "message": format!("{message}\n{help}") })
    }

    /// An error, if it points into a text with this origin.
    fn error(&self, error: &Error, origin: &Origin) -> Option<Value> {
        let place = error.labels.iter().map(|label| &label.span).find(|span| span.source.origin == *origin)?;
        Some(self.problem(&place.typed_range(), Severity::Error, &error.message, &error.help))
    }
}

fn words(outcome: &crate::answer::Outcome) -> Option<Error> {
    viewing(&outcome.context, Default::default(), &Watch::default(), |view| worded(outcome, view))
}

#[wasm_bindgen]
impl Engine {
    pub fn complete(&self, before: &str) -> String {
        let (start, candidates) = self.session.assistant().complete(before);
        let options: Vec<Value> =
            candidates.iter().map(|one| json!({ "label": one.display, "apply": one.replacement })).collect();
        json!({ "from": before[..start].encode_utf16().count(), "options": options }).to_string()
    }

    pub fn highlight(&self, text: &str) -> String {
        let (offsets, text) = (Offsets::of(text), &text[..text.floor_char_boundary(LONGEST_INSPECTED)]);
        let stretch = |(range, style): (Range<usize>, Style)| {
            let [from, to] = offsets.range(&range);
            json!({ "from": from, "to": to, "class": crate::render::export::html::class_of(style) })
        };
        json!(self.session.assistant().highlight(text).into_iter().map(stretch).collect::<Vec<_>>()).to_string()
    }

    /// The problems that running the text would meet. Nothing is changed.
    pub fn diagnose(&self, text: &str, file: Option<String>) -> String {
        let offsets = Offsets::of(text);
        let is_of_kind = |extension| file.as_ref().is_some_and(|name| name.to_lowercase().ends_with(extension));
        let source = Source::new(origin(file.clone()), text, 1);
        let mut quick: Session = self.session.fork();
        quick.engine.state.settings.limits =
            quick.engine.state.settings.limits.at_most(crate::budget::Limit::Size, 1_000_000);
        let problems: Vec<Value> = if text.len() > LONGEST_INSPECTED {
            Vec::new()
        } else if is_of_kind(".lc") {
            quick
                .check_elsa(&source)
                .iter()
                .filter_map(|reply| offsets.error(&words(reply.outcome())?, &source.origin))
                .collect()
        } else if is_of_kind(".toml") {
            quick
                .marker(&source)
                .err()
                .and_then(|reply| offsets.error(&words(reply.outcome())?, &source.origin))
                .into_iter()
                .collect()
        } else {
            let problems = self.session.assistant().diagnose(text);
            problems
                .iter()
                .map(|found| offsets.problem(&found.range, found.severity, &found.message, &found.help))
                .collect()
        };
        json!(problems).to_string()
    }

    /// Opens an assignment, and gives its starter file; or else gives its mistake as HTML.
    pub fn assign(&mut self, name: String, text: &str) -> String {
        match self.session.marker(&Source::new(origin(Some(name)), text, 1)) {
            Ok(marker) => {
                let opened = json!({ "title": marker.assignment().title, "starter": marker.starter() });
                self.marker = Some(marker);
                opened
            }
            Err(mistake) => json!({ "error": answers::html(&mistake, self.session.screen) }),
        }
        .to_string()
    }

    /// The marks for a submission to the open assignment, as HTML and as problems in its text.
    pub fn mark(&self, name: String, text: &str) -> String {
        let Some(marker) = &self.marker else { return Value::Null.to_string() };
        let (offsets, source) = (Offsets::of(text), Source::new(origin(Some(name.clone())), text, 1));
        let marks = marker.mark(name, Ok(source.clone()), &Watch::default());
        let errors: Vec<Option<Error>> = marks.outcomes.iter().map(words).collect();
        let problems: Vec<Value> =
            errors.iter().flatten().filter_map(|error| offsets.error(error, &source.origin)).collect();
        json!({ "html": answers::marks(&marks, &errors), "problems": problems }).to_string()
    }
}
