//! Where statements begin and end.
//!
//! A statement goes on while a bracket is open, and onto a line that is indented or starts
//! with `in`. An empty line always ends it.

use std::ops::Range;

use super::Dialect;
use super::brackets::{Scanner, Sign};
use super::pasted::continues_a_chain;

/// Says whether a line is a command that takes a path, where brackets and `--` mean nothing.
pub type TakesPath = fn(&str) -> bool;

/// A line's text without its comment, and the number of brackets it opens less those it closes.
fn scan(line: &str) -> (&str, isize) {
    scan_on(&mut Scanner::new(Dialect::Plus), line)
}

/// The same for a later line. A file can change its calculus, so all are split as the + calculi are.
fn scan_on<'l>(scanner: &mut Scanner, line: &'l str) -> (&'l str, isize) {
    let mut opened = 0;
    for (sign, range) in scanner.signs(line) {
        match sign {
            Sign::Open(_) => opened += 1,
            Sign::Close(_) => opened -= 1,
            Sign::BlockComment | Sign::Comparison => {}
            Sign::Comment => return (line[..range.start].trim_end(), opened),
        }
    }
    (line.trim_end(), opened)
}

/// A line that names a path, without its comment. There a comment starts a word, outside quotes.
fn without_comment_after_path(line: &str) -> &str {
    let from = line.rfind('"').unwrap_or(0);
    let comment = [" -- ", " # "].iter().filter_map(|sign| line[from..].find(sign)).min();
    line[..comment.map_or(line.len(), |at| from + at)].trim_end()
}

fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || "_'′’".contains(c)))
}

/// Whether `text` ends with `word`, as a word of its own.
pub fn ends_with_word(text: &str, word: &str) -> bool {
    text.strip_suffix(word)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with(|c: char| c.is_whitespace() || ")>⟩".contains(c)))
}

fn is_command(code: &str) -> bool {
    code.strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

/// Stands for each byte of a block comment. A source holds no control character of its own.
const HIDDEN: char = '\u{1}';

fn is_blank(c: char) -> bool {
    c == HIDDEN || c.is_whitespace()
}

/// The text with its block comments hidden, and their line ends with them.
fn without_block_comments(text: &str) -> String {
    let mut hidden = String::with_capacity(text.len());
    for (_, range) in Scanner::default().signs(text).filter(|(sign, _)| *sign == Sign::BlockComment) {
        hidden.push_str(&text[hidden.len()..range.start]);
        hidden.extend(std::iter::repeat_n(HIDDEN, range.len()));
    }
    let copied = hidden.len();
    hidden + &text[copied..]
}

/// The statements of `text`, each from its first sign to its last.
pub fn split(text: &str, takes_path: TakesPath) -> Vec<Range<usize>> {
    let mut statements: Vec<Range<usize>> = Vec::new();
    // The number of open brackets, while the last statement can go on.
    let mut open: Option<isize> = None;
    let mut offset = 0;
    let mut is_chain = false;
    let mut scanner = Scanner::new(Dialect::Plus);
    for line in without_block_comments(text).split_inclusive('\n') {
        let content = line.trim_matches(is_blank);
        let indent = line.len() - line.trim_start().len();
        let start = offset + line.len() - line.trim_start_matches(is_blank).len();
        offset += line.len();
        let code = scan(content).0.trim_end_matches(is_blank);
        let goes_on_as_chain = is_chain && continues_a_chain(code);
        if line.trim().is_empty() {
            open = None;
        } else if code.is_empty() {
            continue;
        } else if let (Some(brackets), Some(last)) = (open, statements.last_mut())
            && (brackets > 0 || (indent > 0 && !is_command(code)) || starts_with_word(code, "in") || goes_on_as_chain)
        {
            last.end = start + code.len();
            open = Some(brackets + scan_on(&mut scanner, content).1);
        } else if takes_path(content) {
            statements.push(start..start + without_comment_after_path(content).len());
            open = None;
        } else {
            statements.push(start..start + code.len());
            is_chain = code.starts_with(":ch") || code.starts_with(":answer");
            scanner = Scanner::new(Dialect::Plus);
            open = Some(scan_on(&mut scanner, content).1);
        }
    }
    statements
}

/// Whether a statement has a bracket open, or stops where something must follow.
pub fn is_unfinished(statement: &str) -> bool {
    let statement = without_block_comments(statement);
    let mut scanner = Scanner::new(Dialect::Plus);
    let open: isize = statement.lines().map(|line| scan_on(&mut scanner, line).1).sum();
    open > 0 || statement.lines().next_back().is_some_and(stops_short)
}

/// Whether a line ends with a sign that something must follow.
pub fn stops_short(line: &str) -> bool {
    let (code, _) = scan(line);
    ["=", ".", "::", "->", " =>"].iter().any(|sign| code.ends_with(sign)) || ends_with_word(code, "in")
}

/// A statement of `text` with the comments on its last line and on the lines just above it.
pub fn with_comments(text: &str, statement: Range<usize>) -> Range<usize> {
    let is_comment = |line: &&str| scan(line.trim_start()).0.is_empty() && !line.trim().is_empty();
    let line_start = text[..statement.start].rfind('\n').map_or(0, |newline| newline + 1);
    let above: usize = text[..line_start].split_inclusive('\n').rev().take_while(is_comment).map(str::len).sum();
    let rest = text[statement.end..].lines().next().unwrap_or_default();
    line_start - above..statement.end + rest.trim_end().len()
}
