//! Notes on input that is well formed, but likely not what was meant.

use super::Scope;
use crate::expr::Symbol;
use crate::words::{listed, nearest};

/// Without a bound, a file of many open definitions would take quadratic time.
const MOST_NAMES_COMPARED: usize = 400;

/// A note on a free variable that was perhaps meant as a defined name.
pub fn free_variable(scope: &Scope<'_>, name: Symbol) -> Option<String> {
    if name.stem().chars().count() < 2 || scope.assumption(name).is_some() {
        return None;
    }
    let elsewhere = crate::calculus::Calculus::ALL.iter().find_map(|other| scope.definitions.get(other.family(), name));
    if let Some(definition) =
        elsewhere.filter(|definition| definition.draft.calculus.family() != scope.calculus.family())
    {
        let home = definition.draft.calculus;
        return Some(format!(
            "`{name}` is a free variable here. Its definition belongs to {home}, and does not cross over."
        ));
    }
    let length = name.as_str().chars().count();
    let defined = scope
        .visible()
        .take(MOST_NAMES_COMPARED)
        .map(|definition| definition.name.as_str())
        .filter(|other| *other != name.as_str());
    let near = nearest(name.as_str(), defined, if length > 5 { 2 } else { 1 });
    let near = listed(near.iter().map(|other| format!("`{other}`")), "or");
    (length > 2 && !near.is_empty())
        .then(|| format!("`{name}` is not defined, so it is a free variable. Did you mean {near}?"))
}

/// A note on `\xy. x`: a binder that is never used, some of whose letters are free.
pub fn unused_binder(name: Symbol, is_free: impl Fn(Symbol) -> bool) -> Option<String> {
    let text = name.as_str();
    if !(2..=4).contains(&text.len()) || !text.chars().all(|c| c.is_ascii_alphabetic()) {
        return None;
    }
    let letters: Vec<String> = text.chars().map(String::from).collect();
    let free = letters.iter().find(|letter| is_free(Symbol::new(letter)))?;
    Some(format!(
        "`\\{name}.` binds one variable, `{name}`, so `{free}` is free. To bind each letter, write `\\{}.`",
        letters.join(" ")
    ))
}

/// A note on `let f = … f …`.
pub fn self_reference(name: Symbol) -> String {
    format!(
        "`{name}` is a free variable in its own definition: a name only abbreviates. For recursion use a fixed point, such as `Y`."
    )
}
