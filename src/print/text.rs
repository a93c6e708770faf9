//! Styled text, which the terminal and HTML both show.

use std::ops::Range;

/// The role of a stretch of text. Colour follows from it, and never carries a meaning alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Quiet,
    Strong,
    /// λ, μ, μ̃ and the keywords.
    Binder,
    CoVariable,
    /// A defined name or a numeral.
    Defined,
    Rule,
    /// Something to type.
    Code,
    Good,
    Bad,
    Notice,
}

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub string: String,
    /// In order, and apart. What lies between them is plain.
    runs: Vec<(Range<u32>, Style)>,
    /// The marked sub-expressions, outermost first: each one's position, and its text.
    pub marks: Vec<(usize, Range<usize>)>,
    /// Whether `…` stands for a part.
    pub elided: bool,
}

impl Text {
    pub fn styled(string: &str, style: Style) -> Self {
        Self::default().with(string, style)
    }

    pub fn plain(string: &str) -> Self {
        Self::styled(string, Style::Plain)
    }

    pub fn push(&mut self, string: &str, style: Style) {
        let start = self.string.len() as u32;
        self.string.push_str(string);
        if style != Style::Plain {
            self.runs.push((start..self.string.len() as u32, style));
        }
    }

    pub fn with(mut self, string: &str, style: Style) -> Self {
        self.push(string, style);
        self
    }

    pub fn then(mut self, other: &Self) -> Self {
        let offset = self.string.len();
        other.pieces().for_each(|(piece, style)| self.push(piece, style));
        self.marks.extend(other.marks.iter().map(|(at, range)| (*at, range.start + offset..range.end + offset)));
        self.elided |= other.elided;
        self
    }

    pub fn width(&self) -> usize {
        unicode_width::UnicodeWidthStr::width(self.string.as_str())
    }

    /// The text padded with spaces to `width` columns.
    pub fn padded(self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width());
        self.with(&" ".repeat(missing), Style::Plain)
    }

    pub fn pieces(&self) -> impl Iterator<Item = (&str, Style)> {
        self.pieces_in(0..self.string.len())
    }

    /// The stretches of one style within `range`.
    pub fn pieces_in(&self, range: Range<usize>) -> impl Iterator<Item = (&str, Style)> {
        let mut runs =
            self.runs[self.runs.partition_point(|(run, _)| run.end as usize <= range.start)..].iter().peekable();
        let mut at = range.start;
        std::iter::from_fn(move || {
            let (end, style) = match runs.next_if(|(run, _)| run.start as usize <= at) {
                Some((run, style)) => (run.end as usize, *style),
                None => (runs.peek().map_or(range.end, |(run, _)| run.start as usize), Style::Plain),
            };
            let start = std::mem::replace(&mut at, end.min(range.end));
            (start < range.end).then(|| (&self.string[start..at], style))
        })
    }

    /// A part of the text, without marks.
    pub fn slice(&self, range: Range<usize>) -> Self {
        self.pieces_in(range).fold(Self::default(), |text, (piece, style)| text.with(piece, style))
    }
}
