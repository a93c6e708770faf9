//! When Enter runs an entry, and when it opens a new line.

use rustyline::validate::{ValidationContext, ValidationResult, Validator};

use super::Editing;
use crate::commands::{command_of, takes_path};
use crate::syntax::statements::{ends_with_word, is_unfinished, split, stops_short};

impl Validator for Editing {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if goes_on(context.input()) { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

/// Whether Enter after `entry` opens a new line.
pub fn goes_on(entry: &str) -> bool {
    let entry = indented(entry);
    let ends_with_empty_line = entry.rsplit_once('\n').is_some_and(|(_, last)| last.trim().is_empty());
    let goes_on = split(&entry, takes_path).pop().map(|last| &entry[last]).is_some_and(|last| {
        // A chain that is typed line by line ends with `normal` or an empty line.
        let is_chain =
            command_of(last).is_some_and(|command| command.help.name == "check") && last.contains(char::is_whitespace);
        let is_open_chain = is_chain
            && !ends_with_word(last, "normal")
            && (last.contains('\n') || !(last.contains(['=', '→']) || last.contains("> ->")));
        !takes_path(last) && (is_unfinished(last) || is_open_chain)
    });
    goes_on && !ends_with_empty_line
}

/// The entry with an indent on each line that plainly continues the one before, so that
/// nobody has to type one at the prompt.
pub fn indented(entry: &str) -> String {
    let (mut out, mut previous, mut in_chain) = (String::new(), "", false);
    for line in entry.split_inclusive('\n') {
        let continues = (stops_short(previous) && !takes_path(previous))
            || line.starts_with('=')
            || (in_chain && line.trim_end() == "normal");
        if continues && !line.starts_with([' ', '\t', '\n']) {
            out += "  ";
        }
        out += line;
        in_chain = command_of(line).map_or(in_chain, |command| command.help.name == "check");
        previous = line.trim();
    }
    out
}
