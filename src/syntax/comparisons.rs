//! In the + calculi `<` and `>` also compare, and so does `==`. What stands around each tells which is meant.

use super::Dialect;
use super::brackets::{Scanner, Sign};

/// After these an expression starts.
const LEADING_WORDS: [&str; 7] = ["in", "if", "then", "else", "case", "ret", "nf"];
/// The commands that take a word before their expression.
const WORD_FIRST: [&str; 4] = ["translate", "latex", "answer", "refine"];
/// How far a sign's surroundings are looked at, so that a long line is scanned in linear time.
const NEAR: usize = 80;

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || "_'′’?".contains(c)
}

/// Whether the `<` that starts `rest` has an operand before it on its line.
pub fn follows_operand(before: &str, rest: &str) -> bool {
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(NEAR))..];
    let line = near.rsplit('\n').next().unwrap_or_default();
    let code = line.trim_end();
    let stem = code.trim_end_matches(is_name_part);
    let (word, token) = (&code[stem.len()..], code.rsplit(' ').next().unwrap_or_default());
    let is_link = ["→", "⟶", "->"].iter().any(|arrow| token.starts_with(arrow));
    if is_link || stem.ends_with('\\') || code.ends_with("-}") || LEADING_WORDS.contains(&word) {
        return false;
    }
    // `:translate vc <t | e>` is a cut, and `:type n < 2` is none.
    if let Some(head) =
        code.trim_start().strip_prefix(':').filter(|head| head.chars().all(|c| is_name_part(c) || " +-!".contains(c)))
    {
        let has_bar = rest.chars().take(4 * NEAR).take_while(|&c| c != '\n').any(|c| c == '|');
        let command = head.split(' ').next().unwrap_or_default();
        let takes_a_word = WORD_FIRST.iter().any(|name| name.starts_with(command));
        let is_spaced_like_a_cut = takes_a_word && line.ends_with(' ') && !rest[1..].starts_with([' ', '=']);
        if !head.contains(' ')
            || (head.split_whitespace().count() <= 3 && !head.contains(" if ") && (has_bar || is_spaced_like_a_cut))
        {
            return false;
        }
    }
    !word.is_empty() || code.ends_with([')', ']', '}'])
}

pub fn precedes_operand(after: &str) -> bool {
    let next = after.trim_start_matches(' ');
    next.starts_with(|c: char| is_name_part(c) || "([-".contains(c))
        && !next.starts_with("--")
        && !next.starts_with("->")
}

/// The offsets of the signs that compare. If `has_links`, a `==` outside all brackets and conditions is a link.
pub fn offsets(text: &str, has_links: bool) -> Vec<usize> {
    let (mut found, mut depth, mut read) = (Vec::new(), 0_isize, 0);
    for (sign, range) in Scanner::new(Dialect::Plus).signs(text) {
        for word in text[read..range.start].split(|c| !is_name_part(c)) {
            depth += isize::from(["if", "case"].contains(&word)) - isize::from(["then", "of"].contains(&word));
        }
        read = range.end;
        match sign {
            // The co-term `case {…}` has no `of`.
            Sign::Open(_) if text[..range.start].trim_end().ends_with("case") && &text[range.clone()] == "{" => {}
            Sign::Open(_) => depth += 1,
            Sign::Close(_) => depth -= 1,
            Sign::Comparison if has_links && depth <= 0 && &text[range.clone()] == "==" => {}
            Sign::Comparison => found.push(range.start),
            Sign::Comment | Sign::BlockComment => {}
        }
    }
    found
}
