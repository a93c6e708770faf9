//! A failure of the parser, in the user's words.

use pest::error::{ErrorVariant, InputLocation};

use super::parser::Rule;
use super::respell::Respelled;
use super::statements::ends_with_word;
use crate::budget::{Budget, Limit};
use crate::error::{Code, Error};
use crate::source::Span;

const KEYWORDS: [&str; 12] = ["let", "in", "mu", "lambda", "ret", "bind", "case", "of", "if", "then", "else", "rec"];

/// What was expected, and how such a thing is written.
fn expectation(expected: &[Rule], entry: Rule, before: &str) -> (&'static str, &'static str) {
    let any = |rules: &[Rule]| rules.iter().any(|rule| expected.contains(rule));
    let after_binder_sign =
        ["\\", "λ", "μ", "μ̃", "mu~"].iter().any(|sign| before.ends_with(sign)) || ends_with_word(before, "mu");
    if any(&[Rule::then_word, Rule::else_word]) {
        (
            if any(&[Rule::then_word]) { "`then`" } else { "`else`" },
            "a conditional has three parts: `if n < 2 then 1 else n`",
        )
    } else if any(&[Rule::of_word, Rule::open_brace, Rule::branch_arrow, Rule::arm, Rule::pattern]) {
        (
            "the branches of the case",
            "a case is written `case t of {Nil => 0, Cons(x, rest) => x}`, with names for the fields",
        )
    } else if before.starts_with("data ") {
        ("more of the declaration", "a type is declared as in `data Tree A = Leaf | Node(Tree A, A, Tree A)`")
    } else if any(&[Rule::dot]) {
        ("`.` after the bound name", r"a binder ends with a dot: `\x. t`, `mu a. c`, `mu~ x. c`")
    } else if any(&[
        Rule::type_expr,
        Rule::implication,
        Rule::disjunction,
        Rule::conjunction,
        Rule::operand,
        Rule::monad,
        Rule::formula,
    ]) {
        (
            "a type",
            r"types are written `X`, `A -> B`, `A ->_v B`, `M A`, `bot` and `~A`; in the + calculi also `A /\ B` and `A \/ B`",
        )
    } else if any(&[Rule::close_cut]) {
        ("`>` to end the cut", "a cut has one term and one co-term: `<t | e>`")
    } else if any(&[Rule::bar]) && !any(&[Rule::term, Rule::expr]) {
        ("`|` and a co-term", "a cut has a term and a co-term: `<t | e>`")
    } else if any(&[Rule::slash]) {
        ("`/` and a variable", "a substitution is written `{P/p} c`")
    } else if any(&[Rule::comma]) && !any(&[Rule::close_round, Rule::close_square, Rule::close_brace, Rule::EOI]) {
        ("`,` and a binder", "write `bind(t, x. c)` or `let(P, v. c)`")
    } else if any(&[Rule::open_round]) && ends_with_word(before, "bind") {
        ("`(`", "`bind` is a reserved word: write `bind(t, x. c)`, or choose another name")
    } else if any(&[Rule::equals]) && !any(&[Rule::EOI]) {
        ("`=`", "a definition is `let name = E`, or `let f x y = E`")
    } else if any(&[Rule::in_word]) && !any(&[Rule::EOI]) {
        ("`in` and a body", "local definitions are written `let x = u; y = u2 in t`")
    } else if any(&[Rule::same]) && entry == Rule::equation {
        ("`==` and a second expression", "write `:equal E == E`")
    } else if any(&[Rule::close_round]) {
        ("`)`", "parentheses hold one expression, or `t : A`")
    } else if any(&[Rule::close_square]) {
        ("`]`", "passing is written `[a] t`, with one co-variable")
    } else if any(&[Rule::close_brace]) {
        ("`}`", "a substitution is written `{P/p} c`")
    } else if any(&[Rule::EOI]) {
        ("the end of the statement", "`:help syntax` shows the notation")
    } else if entry == Rule::assumptions {
        ("a name, `:` and a type", "write `:assume x : A`")
    } else if after_binder_sign || any(&[Rule::binder, Rule::binding]) {
        ("a name to bind", r"a name starts with a letter, as in `\x. t`, `mu a. c` or `let two = 2`")
    } else {
        (
            "an expression",
            r"an expression is a name, a numeral, `\x. t`, `mu a. c`, `<t | e>`, …; `:help syntax` shows them all",
        )
    }
}

/// A better help, where the text that was found gives the slip away.
fn help_for(found: &str, rest: &str) -> Option<String> {
    let help = match found {
        "^" => "a mark is `^v` or `^n`, and follows a variable directly",
        "=" if rest.starts_with("==") => "to compare two expressions, write `:equal E == E`",
        "=" if rest.split_whitespace().next().is_some_and(|word| word.ends_with('>')) => {
            r"a link such as `=beta>` goes on an indented line after `:check E`; a function is written `\x. t`"
        }
        "=" => "a definition starts with `let`, as in `let f x = x`",
        ":" => {
            "an annotation stands in parentheses, `(t : A)`; a stack has two colons, `u :: e`; a command starts its line"
        }
        "/" | "%" => "there is no division; the + calculi have `+`, `-`, `*` and comparisons",
        "in" => "`in` follows local definitions, `let x = u in t`; it cannot be a name",
        word if KEYWORDS.contains(&word) => return Some(format!("`{word}` is a reserved word; choose another name")),
        word if word.starts_with(|c: char| c.is_ascii_digit()) && word.parse::<u64>().is_err() => {
            "a name cannot start with a digit; put a space after the numeral"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

/// The error for a statement whose start shows that it was meant as something else.
fn misplaced_statement(span: &Span) -> Option<Error> {
    let text = span.text();
    let name = span.after(if text.starts_with("let ") { 4 } else { 0 });
    let digits = name.text().find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
    let rest = name.after(digits);
    if digits > 0 && rest.text().starts_with('=') && !rest.text().starts_with("==") {
        let numeral = name.part(0..digits);
        let help =
            format!("every numeral is built in; to compare two expressions, write `:equal {} == …`", numeral.brief());
        let error = Error::new(Code::Unexpected, "a numeral cannot be defined", help);
        return Some(error.at(numeral, "this is a numeral, and no name"));
    }
    let before = span.source.text[..span.range.start].trim_end_matches(' ');
    let follows_empty_line = before.strip_suffix('\n').is_some_and(|lines| lines.trim_end_matches(' ').ends_with('\n'));
    if !super::pasted::continues_a_chain(text) || !(before.is_empty() || before.ends_with('\n')) {
        return None;
    }
    let (cause, help) = match follows_empty_line {
        true => (
            "the empty line above ended the chain",
            "remove the empty line: a chain goes on only over lines that follow each other",
        ),
        false => (
            "there is no chain before it",
            "start with `:check E`, and put each link under it, with no empty line between",
        ),
    };
    let error = Error::new(Code::Unexpected, format!("this link stands alone: {cause}"), help);
    Some(error.at(span.split_word().0, "a link of a `:check` chain"))
}

pub fn explain(
    error: &pest::error::Error<Rule>,
    entry: Rule,
    span: &Span,
    spelled: &Respelled,
    budget: &Budget,
) -> Error {
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        // pest's only other error is that its stack ran out.
        return budget.past(Limit::Nesting).into();
    };
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let at = spelled.start(at).min(span.range.len());
    let (before, rest) = span.text().split_at(at);
    if let Some(error) = misplaced_statement(span) {
        return error;
    }
    let (expected, help) = expectation(positives, entry, before.trim_end());
    let Some(first) = rest.chars().next() else {
        let last = before.trim_end().char_indices().next_back().map_or(0..0, |(start, c)| start..start + c.len_utf8());
        let error = Error::new(Code::Unexpected, format!("the statement ends too early: expected {expected}"), help);
        return error.at(span.part(last), "more must follow this");
    };
    let length = match rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len()) {
        0 => first.len_utf8(),
        length => length,
    };
    let found = span.part(at..at + length);
    let (described, help) = match first {
        '\u{2400}'..='\u{2421}' | '\u{FFFD}' => {
            ("a control character or a damaged one".to_owned(), "delete it".to_owned())
        }
        _ if let Some(advice) = super::habits::advice(before, rest) => {
            (format!("`{}`", found.brief()), advice.to_owned())
        }
        _ if help.starts_with("a c") && KEYWORDS[6..].contains(&found.text()) => {
            (format!("`{}`", found.brief()), help.to_owned())
        }
        _ => (format!("`{}`", found.brief()), help_for(found.text(), rest).unwrap_or_else(|| help.to_owned())),
    };
    Error::new(Code::Unexpected, format!("expected {expected}, but found {described}"), help)
        .at(found, "not expected here")
}

/// The error for text that only the + calculi read. `error` says where this calculus gave up.
pub fn needs_plus(error: Error, calculus: crate::calculus::Calculus) -> Error {
    let Some(place) = error.labels.first().map(|label| label.span.clone()) else { return error };
    let here = match place.text() {
        "=" if place.source.text[place.range.start..].starts_with("==") => return error,
        "+" | "*" | "-" if calculus.has_numerals() => "; here numbers are Church numerals, as in `plus 2 3`",
        "," if calculus.has_numerals() => "; here arguments stand side by side, as in `f x y`",
        _ => "",
    };
    let message = format!("this is written for the + calculi: {calculus} has no arithmetic, data or connectives but ⊃");
    Error::new(Code::Foreign, message, format!("switch with `:calculus modes+`{here}"))
        .at(place, format!("not in {calculus}"))
}

pub fn needs_turnstile(comma: Span) -> Error {
    Error::new(Code::Unexpected, "a list of formulas needs a turnstile", "write a sequent as in `A, A -> B |- B`")
        .at(comma, "this starts a second formula")
}
