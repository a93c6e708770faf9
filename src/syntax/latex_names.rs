//! Names as LaTeX spells them.

use unicode_normalization::UnicodeNormalization;

use crate::print::{ACCENTS, GREEK, GREEK_COMMANDS};

/// The letter of `\word`. λ and μ are signs, and no names.
pub fn greek_letter(word: &str) -> Option<&'static str> {
    match word {
        "lambda" | "mu" => None,
        "epsilon" => Some("ε"),
        "phi" => Some("φ"),
        _ => any_greek_letter(word),
    }
}

fn any_greek_letter(word: &str) -> Option<&'static str> {
    let (at, letter) = GREEK.char_indices().nth(GREEK_COMMANDS.split(' ').position(|command| command == word)?)?;
    Some(&GREEK[at..at + letter.len_utf8()])
}

/// The one name or numeral that a group in braces spells, if that is all it holds.
pub fn name_in_text_mode(group: &str) -> Option<String> {
    let (mut name, mut accent, mut rest) = (String::new(), None, group.trim_matches([' ', '{', '}']));
    let is_sign = rest.contains("\\mu") || rest.contains("\\lambda") || rest.contains(['μ', 'λ']);
    if is_sign && !rest.contains('$') {
        return None;
    }
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let letter = match c {
            '{' | '}' | '$' => continue,
            ' ' if rest.starts_with(['}', '\'', '_']) => continue,
            '_' if rest.starts_with('{') => continue,
            '[' => {
                let (code, after) = rest.strip_prefix("U+")?.split_once(']')?;
                rest = after;
                char::from_u32(u32::from_str_radix(code, 16).ok()?).filter(|c| !c.is_control())?
            }
            '\\' => {
                let length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
                let (word, after) = rest.split_at(if length == 0 { rest.chars().next()?.len_utf8() } else { length });
                rest = after;
                match (word, ACCENTS.iter().find(|(_, command)| *command == word)) {
                    (_, Some(&(mark, _))) => {
                        accent = Some(mark);
                        continue;
                    }
                    ("textit" | "textup" | "mathsf" | "mathit" | "text" | "sf" | "rm", _) => {
                        rest = rest.trim_start();
                        continue;
                    }
                    ("_", _) => '_',
                    ("i", _) => 'i',
                    _ => any_greek_letter(word)?.chars().next()?,
                }
            }
            c if c.is_alphanumeric() || c == '\'' || c == '_' => c,
            _ => return None,
        };
        name.push(letter);
        name.extend(accent.take());
    }
    (!name.is_empty()).then(|| name.nfc().collect())
}
