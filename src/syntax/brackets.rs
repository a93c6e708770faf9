//! Brackets and comments, found without parsing.
//!
//! This decides where a statement ends, bounds its depth before the parser recurses on it,
//! and gives better errors for unbalanced brackets than a parser can.

use std::ops::Range;

use super::Dialect;
use super::comparisons::{follows_operand, precedes_operand};
use crate::error::{Code, Error, Result};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Round,
    Square,
    Curly,
    Angle,
    /// LaTeX's `\begin` and `\end`.
    Environment,
    /// Only one that is never closed counts as a bracket.
    Comment(&'static str),
}

impl Shape {
    fn closer(self) -> &'static str {
        match self {
            Self::Round => ")",
            Self::Square => "]",
            Self::Curly => "}",
            Self::Angle => ">",
            Self::Environment => "\\end",
            Self::Comment(closer) => closer,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Open(Shape),
    Close(Shape),
    Comment,
    BlockComment,
    /// `<`, `>` or `==` in the + calculi, where it is no bracket.
    Comparison,
}

/// What closes the block comment that `text` starts with. `{-1` starts a negative number.
fn comment_closer(text: &str) -> Option<&'static str> {
    let is_haskell = text.strip_prefix("{-").is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
    if is_haskell { Some("-}") } else { text.starts_with("/*").then_some("*/") }
}

/// The length of the block comment that `text` starts with, if it is closed. Those of Haskell nest.
pub fn block_comment_length(text: &str) -> Option<usize> {
    let closer = comment_closer(text)?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let end = at + text[at..].find(closer)?;
        depth = depth - 1 + if closer == "-}" { text[at..end].matches("{-").count() } else { 0 };
        at = end + 2;
    }
    Some(at)
}

/// The length of a link such as `=beta>` at the start of `text`.
fn link_length(text: &str) -> Option<usize> {
    let end = text.char_indices().skip(1).take(24).find(|&(_, c)| c.is_whitespace() || "=<>()|,{}".contains(c))?;
    (end.1 == '>').then_some(end.0 + 1)
}

/// The brackets that are open, which tell a `>` that compares from one that ends a cut.
#[derive(Default)]
pub struct Scanner {
    dialect: Dialect,
    open: Vec<Opened>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opened {
    CutBeforeBar,
    CutAfterBar,
    Other,
}

impl Scanner {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, open: Vec::new() }
    }

    /// The length of the comparison at `at`, if one is there.
    fn comparison(&self, text: &str, at: usize) -> Option<usize> {
        let (before, rest) = text.split_at(at);
        let sign = ["<=", ">=", "==", "<", ">"].into_iter().find(|sign| rest.starts_with(sign))?;
        let compares = match sign {
            "==" => true,
            "<" | "<=" => follows_operand(before, rest),
            _ => self.open.last() != Some(&Opened::CutAfterBar) && precedes_operand(&rest[sign.len()..]),
        };
        compares.then_some(sign.len())
    }

    fn note(&mut self, sign: Option<Sign>, rest: &str) {
        match (sign, self.open.last_mut()) {
            (Some(Sign::Open(Shape::Angle)), _) => self.open.push(Opened::CutBeforeBar),
            (Some(Sign::Open(_)), _) => self.open.push(Opened::Other),
            (Some(Sign::Close(_)), _) => drop(self.open.pop()),
            (None, Some(cut @ Opened::CutBeforeBar))
                if rest.starts_with(['|', '∣', '‖', '∥']) || rest.starts_with("\\mid") =>
            {
                *cut = Opened::CutAfterBar;
            }
            _ => {}
        }
    }

    /// The brackets and comments of `text`, in order.
    pub fn signs(&mut self, text: &str) -> impl Iterator<Item = (Sign, Range<usize>)> {
        let (mut at, mut has_open_comment, is_plus) = (0, false, self.dialect == Dialect::Plus);
        std::iter::from_fn(move || {
            loop {
                let (start, rest) = (at, &text[at..]);
                let c = rest.chars().next()?;
                let one = |sign| (Some(sign), c.len_utf8());
                let (sign, length) = match c {
                    '/' | '{' if let Some(closer) = comment_closer(rest) => {
                        let length = if has_open_comment { None } else { block_comment_length(rest) };
                        has_open_comment = length.is_none();
                        length.map_or((Some(Sign::Open(Shape::Comment(closer))), 2), |length| {
                            (Some(Sign::BlockComment), length)
                        })
                    }
                    '%' if text[..start].trim_end_matches(' ').chars().next_back().is_none_or(|c| c == '\n') => {
                        (Some(Sign::Comment), rest.find('\n').unwrap_or(rest.len()))
                    }
                    '\\' if rest.starts_with("\\begin{") => (Some(Sign::Open(Shape::Environment)), 6),
                    '\\' if rest.starts_with("\\end{") => (Some(Sign::Close(Shape::Environment)), 4),
                    '<' if rest.starts_with("<->") || rest.starts_with("<=>") => (None, 3),
                    '<' | '>' | '=' if is_plus && let Some(length) = self.comparison(text, start) => {
                        (Some(Sign::Comparison), length)
                    }
                    '(' => one(Sign::Open(Shape::Round)),
                    ')' => one(Sign::Close(Shape::Round)),
                    '[' => one(Sign::Open(Shape::Square)),
                    ']' => one(Sign::Close(Shape::Square)),
                    '{' => one(Sign::Open(Shape::Curly)),
                    '}' => one(Sign::Close(Shape::Curly)),
                    '<' | '⟨' | '\u{2329}' | '\u{3008}' => one(Sign::Open(Shape::Angle)),
                    '>' | '⟩' | '\u{232A}' | '\u{3009}' => one(Sign::Close(Shape::Angle)),
                    '\\' if is_latex_word(rest, "\\langle") => (Some(Sign::Open(Shape::Angle)), 7),
                    '\\' if is_latex_word(rest, "\\rangle") => (Some(Sign::Close(Shape::Angle)), 7),
                    '-' if rest.starts_with("->") => (None, 2),
                    '#' | '-' if c == '#' || rest.starts_with("--") => {
                        (Some(Sign::Comment), rest.find('\n').unwrap_or(rest.len()))
                    }
                    '=' => (None, link_length(rest).unwrap_or(1)),
                    _ => (None, c.len_utf8()),
                };
                self.note(sign, rest);
                at += length;
                if let Some(sign) = sign {
                    return Some((sign, start..at));
                }
            }
        })
    }
}

/// Whether `text` starts with the LaTeX command `word`, and not with a λ that binds a name.
fn is_latex_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '.'))
}

/// The bracket that pairs with the one at `offset`.
pub fn partner(text: &str, offset: usize) -> Option<Range<usize>> {
    let mut open = Vec::new();
    for (sign, range) in Scanner::new(Dialect::Plus).signs(text) {
        match sign {
            Sign::Open(_) => open.push(range),
            Sign::Close(_) => match open.pop() {
                Some(opener) if opener.contains(&offset) => return Some(range),
                Some(opener) if range.contains(&offset) => return Some(opener),
                _ => {}
            },
            Sign::Comment | Sign::BlockComment | Sign::Comparison => {}
        }
    }
    None
}

/// How deeply the brackets nest, if they are balanced.
pub fn depth(span: &Span, dialect: Dialect) -> Result<usize> {
    let mut open: Vec<(Shape, Range<usize>)> = Vec::new();
    let mut deepest = 0;
    for (sign, range) in Scanner::new(dialect).signs(span.text()) {
        match sign {
            Sign::Open(shape) => {
                open.push((shape, range));
                deepest = deepest.max(open.len());
            }
            Sign::Close(shape) => match open.pop() {
                Some((opened, _)) if opened == shape => {}
                Some((opened, opener)) => {
                    let error = unclosed(&span.part(opener), opened, 1);
                    return Err(error.at(span.part(range), "this closes another kind of bracket"));
                }
                None => {
                    let closer = span.part(range);
                    let help = "remove it, or add the bracket that it should close";
                    let error = Error::new(Code::Bracket, format!("this `{}` closes nothing", closer.text()), help);
                    return Err(error.at(closer, "no bracket is open here"));
                }
            },
            Sign::Comment | Sign::BlockComment | Sign::Comparison => {}
        }
    }
    match open.last() {
        Some((shape, opener)) => Err(unclosed(&span.part(opener.clone()), *shape, open.len())),
        None => Ok(deepest),
    }
}

fn unclosed(opener: &Span, shape: Shape, open: usize) -> Error {
    let others = if open > 1 { format!("; {open} brackets are open in all") } else { String::new() };
    let help = format!("close it with `{}`{others}", shape.closer());
    Error::new(Code::Bracket, format!("this `{}` is never closed", opener.text()), help)
        .at(opener.clone(), "it opens here")
}
