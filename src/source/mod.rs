//! Text as the parser sees it, and places in it.

mod decode;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

pub use decode::{decode, is_wide_encoding, read_file};

/// Where a text came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The prompt, `-e` or standard input.
    Typed,
    /// Embedded in the binary, under this name.
    Embedded(&'static str),
    File(PathBuf),
}

/// A text with its line ends made LF, its white space plain, its invisible characters dropped, and its control
/// characters replaced by pictures of them, so that nothing read can be echoed raw.
#[derive(Debug)]
pub struct Source {
    pub origin: Origin,
    pub text: String,
    /// The number of the text's first line, from 1.
    first_line: usize,
    /// The offsets at which an invisible character was dropped.
    dropped: Vec<usize>,
}

impl Source {
    pub fn new(origin: Origin, raw: &str, first_line: usize) -> Arc<Self> {
        let raw = raw.strip_prefix('\u{FEFF}').unwrap_or(raw);
        let mut text = String::with_capacity(raw.len());
        let mut dropped = Vec::new();
        let mut chars = raw.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                ' '..='~' | '\n' => text.push(c),
                '\r' if chars.peek() == Some(&'\n') => {}
                '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => text.push('\n'),
                // DOS editors end a file with Ctrl-Z.
                '\u{1A}' if chars.peek().is_none() => {}
                c if is_invisible(c) => dropped.push(text.len()),
                c if c.is_whitespace() => text.push(' '),
                c => text.push(visible(c)),
            }
        }
        Arc::new(Self { origin, text, first_line, dropped })
    }

    pub fn typed(raw: &str) -> Arc<Self> {
        Self::new(Origin::Typed, raw, 1)
    }

    pub fn name(&self) -> Option<String> {
        match &self.origin {
            Origin::Typed => None,
            Origin::Embedded(name) => Some((*name).to_owned()),
            Origin::File(path) => Some(printable(&path.display().to_string())),
        }
    }

    /// The offset at which the line of `offset` starts.
    pub fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
    }

    /// Line and column from 1, counted in characters of the text as it was saved.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let start = self.line_start(offset);
        let line = self.first_line + self.text[..start].bytes().filter(|&byte| byte == b'\n').count();
        let dropped = self.dropped.iter().filter(|at| (start..=offset).contains(at)).count();
        (line, self.text[start..offset].chars().count() + dropped + 1)
    }
}

/// Zero-width characters, and the ones that reorder text on a screen.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

fn visible(c: char) -> char {
    match c {
        '\0'..='\u{1F}' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{FFFD}'),
        '\u{7F}' => '\u{2421}',
        c if c.is_control() || is_invisible(c) => '\u{FFFD}',
        c => c,
    }
}

/// One line of foreign text, such as a path, that is safe to show on a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// A stretch of a source.
#[derive(Clone, Debug)]
pub struct Span {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Span {
    pub fn whole(source: &Arc<Source>) -> Self {
        Self { source: source.clone(), range: 0..source.text.len() }
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// The text, cut short to stand in a message.
    pub fn brief(&self) -> String {
        let text = self.text();
        let end = text.char_indices().find(|&(at, c)| c == '\n' || at >= 40).map_or(text.len(), |(at, _)| at);
        format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" })
    }

    /// A stretch given by offsets within this one.
    pub fn part(&self, range: Range<usize>) -> Self {
        self.at(self.range.start + range.start..self.range.start + range.end)
    }

    /// A stretch given by offsets in the same source.
    pub fn at(&self, range: Range<usize>) -> Self {
        Self { source: self.source.clone(), range }
    }

    /// What follows the first `length` bytes, without white space around it.
    pub fn after(&self, length: usize) -> Self {
        let rest = &self.text()[length..];
        let start = length + rest.len() - rest.trim_start().len();
        self.part(start..start + rest.trim().len())
    }

    /// The text up to the first white space, and the rest.
    pub fn split_word(&self) -> (Self, Self) {
        let length = self.text().find(char::is_whitespace).unwrap_or(self.range.len());
        (self.part(0..length), self.after(length))
    }

    pub fn is_empty(&self) -> bool {
        self.range.is_empty()
    }
}
