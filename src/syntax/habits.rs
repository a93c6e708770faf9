//! Advice for notation that is brought along from other languages.

/// How to write it here, if the text at a syntax error shows such a habit. `rest` starts at the error.
pub fn advice(before: &str, rest: &str) -> Option<&'static str> {
    let (before, starts) = (before.trim_end(), |signs: &[&str]| signs.iter().any(|sign| rest.starts_with(sign)));
    let has_word = |words: &[&str]| before.split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word));
    let binds_a_pair = ["let (", r"\(", "λ("]
        .iter()
        .filter_map(|start| before.rsplit_once(start))
        .any(|(_, inside)| !inside.contains(')') && (inside.contains(',') || starts(&[","])));
    Some(if starts(&["!=", "/=", "≠"]) {
        "there is no sign for \"not equal\"; in the + calculi write `not (x == y)`"
    } else if starts(&["&&", "||"]) {
        "in the + calculi \"and\" is `if a then b else False`, and \"or\" is `if a then True else b`"
    } else if starts(&["\""]) {
        "there are no strings; the + calculi have integers, and `data` declares constructors"
    } else if starts(&["."]) && is_between_digits(before, &rest[1..]) {
        "there are only whole numbers"
    } else if starts(&["∀", "∃"]) || (starts(&["."]) && has_word(&["forall", "exists"])) {
        "there are no quantifiers: formulas are propositional"
    } else if starts(&["->", "=>", "→"]) && has_word(&["fun", "fn", "function"]) {
        r"a function is written `\x. t`"
    } else if has_word(&["match"]) && has_word(&["with"]) {
        "in the + calculi write `case t of {Nil => 0, Cons(x, rest) => x}`"
    } else if binds_a_pair {
        "a binder takes one name; in the + calculi open a pair with `case p of {(x, y) => …}`"
    } else if starts(&[":"]) && has_word(&["case"]) && is_in_pattern(before) {
        "a list is opened with `case t of {Nil => 0, Cons(x, rest) => x}`"
    } else {
        return None;
    })
}

fn is_between_digits(before: &str, after: &str) -> bool {
    let last_word = before.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    last_word.starts_with(|c: char| c.is_ascii_digit()) && after.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether the text ends in a branch, before its arrow.
fn is_in_pattern(before: &str) -> bool {
    before.rsplit_once(['{', ',']).is_some_and(|(_, branch)| !branch.contains(['>', '⇒']))
}
