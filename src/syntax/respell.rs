//! Other spellings, turned into the grammar's own before it reads them: LaTeX, block comments, and pasted traces.

use std::ops::Range;

use super::brackets::block_comment_length;
use super::latex_names::{greek_letter, name_in_text_mode};
use super::pasted::{is_trace_remark, trace_step};
use super::{Dialect, comparisons};
use crate::stack::deep;

/// The text that the grammar reads, and the way back to the text that was written.
#[derive(Default)]
pub struct Respelled {
    pub text: String,
    /// For each change: where its replacement is in `text`, and what it replaces.
    changes: Vec<(Range<usize>, Range<usize>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Chain,
    Equation,
    Formula,
    Other,
}

/// Outside a formula, some of these end a binder or are links.
const IMPLICATIONS: [&str; 8] = ["==>", "=>", "⇒", "⟹", "⟶", "\\implies", "\\Rightarrow", "\\longrightarrow"];

/// The macros of the paper, and LaTeX's own. `#` stands for an argument.
const MACROS: [(&str, &str); 29] = [
    ("com", "⟨#|#⟩"),
    ("bind", " bind(#,#.#)"),
    ("letvc", " let(#,#.#)"),
    ("esubst", "{#/#}#"),
    ("subst", "{#/#}#"),
    ("lb", " λ"),
    ("mt", " μ~"),
    ("mutil", " μ~"),
    ("ret", " ret "),
    ("ehole", "[]"),
    ("bindraw", " bind"),
    ("letraw", " let"),
    ("slet", " let "),
    ("imp", " ⊃"),
    ("underline", " # "),
    ("mathbin", " # "),
    ("mathrel", " # "),
    ("operatorname", " # "),
    ("pcomm", ""),
    ("llet", ""),
    ("allowbreak", " "),
    ("noindent", " "),
    ("smallskip", " "),
    ("displaystyle", " "),
    ("qquad", " "),
    ("vert", "|"),
    ("Vert", "|"),
    ("lvert", "|"),
    ("parallel", "|"),
];
/// These are also names that a λ may bind, as in `\mon x. x`.
const SHORT_WORDS: [(&str, &str); 6] =
    [("mon", " M "), ("sin", " in "), ("par", " "), ("quad", " "), ("sf", " "), ("rm", " ")];
const TEXT_MACROS: [&str; 13] = [
    "text", "textit", "textrm", "textsf", "texttt", "textbf", "textup", "mbox", "mathit", "mathrm", "mathsf", "mathtt",
    "mathbf",
];
const LAYOUT_MACROS: [&str; 3] = ["begin", "end", "hspace"];

impl Respelled {
    pub fn new(source: &str, input: Input, dialect: Dialect) -> Self {
        let mut speller = Speller { source, input, comparisons: Vec::new(), at: 0, out: Self::default() };
        if dialect == Dialect::Plus {
            speller.comparisons = comparisons::offsets(source, matches!(input, Input::Chain | Input::Equation));
            speller.replace(0, "\u{1}");
        }
        while speller.at < source.len() {
            speller.piece();
        }
        speller.out
    }

    /// The offset as written of what starts at `offset`.
    pub fn start(&self, offset: usize) -> usize {
        match self.changes[..self.changes.partition_point(|(new, _)| new.start <= offset)].last() {
            Some((new, old)) if offset < new.end => old.start,
            Some((new, old)) => old.end + (offset - new.end),
            None => offset,
        }
    }

    /// The offset as written of what ends at `offset`.
    pub fn end(&self, offset: usize) -> usize {
        match self.changes[..self.changes.partition_point(|(new, _)| new.start < offset)].last() {
            Some((new, old)) => old.end + offset.saturating_sub(new.end),
            None => offset,
        }
    }
}

/// The length of the braces that `text` starts with, and of what is in them.
fn group_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, c) in text.strip_prefix('{')?.char_indices() {
        match c {
            '{' => depth += 1,
            '}' if depth == 0 => return Some(at + 2),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Whether `text` goes on as the names of a binder do.
fn continues_a_binder(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || " _'^".contains(c));
    [".", "->", "→", "=>", ":"].iter().any(|sign| rest.starts_with(sign)) && !rest.starts_with("::")
}

struct Speller<'a> {
    source: &'a str,
    input: Input,
    comparisons: Vec<usize>,
    at: usize,
    out: Respelled,
}

impl<'a> Speller<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn keep(&mut self, length: usize) {
        self.out.text.push_str(&self.rest()[..length]);
        self.at += length;
    }

    fn replace(&mut self, length: usize, by: &str) {
        let start = self.out.text.len();
        self.out.text.push_str(by);
        self.out.changes.push((start..self.out.text.len(), self.at..self.at + length));
        self.at += length;
    }

    fn line_length(&self) -> usize {
        self.rest().find('\n').unwrap_or(self.rest().len())
    }

    /// One character, or one construct with all that is in it.
    fn piece(&mut self) {
        let rest = self.rest();
        let Some(c) = rest.chars().next() else { return };
        if self.out.text.ends_with('\n') && self.line_start() {
            return;
        }
        match c {
            '/' | '{' if let Some(length) = block_comment_length(rest) => self.replace(length, " "),
            '#' | '-' if c == '#' || rest.starts_with("--") => self.keep(self.line_length()),
            '<' if rest.starts_with("<=>") => self.keep(3),
            _ if self.input == Input::Formula
                && let Some(sign) = IMPLICATIONS.iter().find(|sign| rest.starts_with(**sign)) =>
            {
                self.replace(sign.len(), "->")
            }
            '<' | '>' | '=' if self.comparisons.binary_search(&self.at).is_ok() => {
                self.replace(1, &format!("\u{2}{c}"))
            }
            '/' if rest.starts_with("/\\ ") => self.keep(2),
            '\\' => deep(|| self.backslash()),
            '{' => deep(|| self.braces()),
            '‖' | '∥' => self.replace(c.len_utf8(), "|"),
            '|' if rest.starts_with("||") => self.replace(2, "|"),
            _ => self.keep(c.len_utf8()),
        }
    }

    /// Says whether the line, or its start, was something to respell.
    fn line_start(&mut self) -> bool {
        let line = &self.rest()[..self.line_length()];
        let is_chain = self.input == Input::Chain;
        if line.trim_start().starts_with('%') || (is_chain && is_trace_remark(line)) {
            self.replace(line.len(), " ");
        } else if is_chain && let Some((rule, length)) = trace_step(line) {
            self.replace(line.len() - line.trim_start().len(), " ");
            self.replace(length, &format!("={rule}>"));
        } else {
            return false;
        }
        true
    }

    fn pieces_until(&mut self, closer: char) {
        let mut depth = 0_usize;
        while let Some(c) = self.rest().chars().next().filter(|&c| c != closer || depth > 0) {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            self.piece();
        }
    }

    fn close(&mut self, by: &str) {
        self.replace(self.rest().chars().next().map_or(0, char::len_utf8), by);
    }

    /// Braces hold a substitution, a mark, an index or the branches of a case. Any others only group.
    fn braces(&mut self) {
        let (before, start, change) = (self.out.text.trim_end(), self.out.text.len(), self.out.changes.len());
        let last_word = before.rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
        let follows_a_word = matches!(last_word, Some("of" | "case"));
        let is_own = follows_a_word || before.ends_with(['^', '_', '~']) || before.ends_with("tilde");
        if let Some(length) = group_length(&self.rest()[..self.rest().floor_char_boundary(200)])
            && !is_own
            && let Some(name) = name_in_text_mode(&self.rest()[..length])
        {
            return self.name(length, &name);
        }
        self.replace(1, "{");
        let mut has_slash = false;
        while let Some(c) = self.rest().chars().next().filter(|&c| c != '}') {
            has_slash |= c == '/';
            self.piece();
        }
        let inside = self.out.text[start + 1..].trim_start();
        if is_own || has_slash || self.out.changes[change].0.is_empty() {
            return self.close("}");
        }
        let is_sign = inside.len() < 20 && (inside.contains('μ') || inside.contains("mu")) && !inside.contains('.');
        self.out.text.replace_range(start..=start, if is_sign { " " } else { "(" });
        self.close(if is_sign { " " } else { ")" });
    }

    /// A name that was spelt in LaTeX, with the index that follows it.
    fn name(&mut self, length: usize, name: &str) {
        let after = &self.rest()[length..];
        let gap = after.len() - after.trim_start_matches(' ').len();
        let index = after[gap..].strip_prefix("_{").and_then(|rest| rest.split_once('}')).map(|(digits, _)| digits);
        let index = index.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
        let joins = self.out.text.ends_with(|c: char| c.is_alphanumeric() || c == '\'');
        let taken = index.map_or(if after[gap..].starts_with('\'') { gap } else { 0 }, |digits| gap + digits.len() + 3);
        let space = if after[taken..].starts_with(char::is_alphanumeric) { " " } else { "" };
        let index = index.unwrap_or_default();
        self.replace(length + taken, &format!("{}{name}{index}{space}", if joins { " " } else { "" }));
    }

    fn backslash(&mut self) {
        let after = &self.rest()[1..];
        let word = &after[..after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len())];
        let (length, next) = (1 + word.len(), &after[word.len()..]);
        let is_bound =
            next.trim_start().starts_with('.') || next.starts_with(|c: char| c.is_alphanumeric() || "^'_".contains(c));
        let is_subscripted = word == "imp" && next.starts_with('_');
        let short = SHORT_WORDS.iter().find(|(name, _)| *name == word && !continues_a_binder(next));
        let pattern = MACROS.iter().find(|(name, _)| *name == word && (!is_bound || is_subscripted)).or(short);
        match (word, pattern) {
            ("", _) if next.starts_with(['[', ']']) => self.replace(2, " "),
            ("", _) if next.starts_with(['{', '}']) => self.replace(2, &next[..1]),
            ("", _) if next.starts_with('|') => self.replace(2, "|"),
            // `\ x. t` is a λ, and `f\ x` is LaTeX's space.
            ("", _) if next.starts_with(' ') && self.is_latex_space(next) => self.replace(2, " "),
            ("", _) if next.starts_with([',', ';', '!', '/']) => self.keep(2),
            ("pcomm", Some(_)) if next.starts_with('(') => self.delimited(length + 1, "⟨", &[(')', "⟩")]),
            ("llet", Some(_)) if next.starts_with('<') => {
                self.delimited(length + 1, "(let ", &[(',', " in "), ('>', ")")])
            }
            ("hangindent", _) if let Some(end) = next.strip_prefix('=').and_then(|_| next.find("em")) => {
                self.replace(length + end + 2, " ")
            }
            ("pcomm" | "llet", _) => self.keep(length),
            (_, Some((_, pattern))) if !pattern.contains('#') || !continues_a_binder(next) => {
                self.expand(length, pattern)
            }
            _ if LAYOUT_MACROS.contains(&word)
                && let Some(group) = group_length(next.trim_start_matches('*')) =>
            {
                self.replace(length + usize::from(next.starts_with('*')) + group, " ")
            }
            _ if TEXT_MACROS.contains(&word)
                && let Some(group) = group_length(next) =>
            {
                match name_in_text_mode(&next[..group]) {
                    Some(name) => self.name(length + group, &name),
                    None => self.expand(length, " # "),
                }
            }
            _ if let Some(letter) = greek_letter(word).filter(|_| self.is_in_binder() || !continues_a_binder(next)) => {
                // `\alpha_{1}` has always been α_1.
                if next.starts_with('_') { self.keep(length) } else { self.name(length, letter) }
            }
            _ => self.keep(length),
        }
    }

    fn is_in_binder(&self) -> bool {
        let before = self.out.text.trim_end_matches([' ', '}']);
        ["λ", "μ", "~", "\\lambda", "\\mu", ","].iter().any(|sign| before.ends_with(sign))
    }

    fn is_latex_space(&self, next: &str) -> bool {
        let next = next.trim_start();
        next.starts_with('\\') || !continues_a_binder(next.trim_start_matches('('))
    }

    fn delimited(&mut self, length: usize, opener: &str, parts: &[(char, &str)]) {
        self.replace(length, opener);
        for &(closer, by) in parts {
            self.pieces_until(closer);
            self.close(by);
        }
    }

    /// Writes `pattern` with the macro's arguments. As in TeX, one is a group or else one sign.
    fn expand(&mut self, length: usize, pattern: &str) {
        let mut parts = pattern.split('#');
        self.replace(length, parts.next().unwrap_or_default());
        for part in parts {
            self.keep(self.rest().len() - self.rest().trim_start().len());
            if self.rest().starts_with('{') {
                self.replace(1, " ");
                self.pieces_until('}');
                self.close(part);
            } else {
                self.piece();
                self.replace(0, part);
            }
        }
    }
}
