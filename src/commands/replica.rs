//! Whether a restored state is the one that was saved.

use rustc_hash::FxHashSet;

use super::script::LARGEST_LAST_RESULT;
use crate::calculus::Calculus;
use crate::state::{Current, State};
use crate::syntax::Definitions;

/// A part that differs, in words.
pub fn difference(saved: &State, restored: &State) -> Option<String> {
    let is_same_current = match (saved.current(), restored.current()) {
        (Some(one), Some(other)) => is_same_work(one, other),
        (one, other) => one.is_none() && other.is_none(),
    };
    let has_same_result = |&calculus: &Calculus| {
        let result = |state: &State| {
            let (from, expr) = state.last_results[calculus.family() as usize].as_ref()?;
            let seen_from =
                if calculus.family() == saved.settings.calculus.family() { saved.settings.calculus } else { *from };
            (expr.size() <= LARGEST_LAST_RESULT).then(|| seen_from.adopt(expr, *from, saved.settings.mode))
        };
        result(saved) == result(restored)
    };
    let parts = [
        (saved.settings == restored.settings, "a setting"),
        (is_same_current, "the current expression"),
        (proof_term(saved) == proof_term(restored), "the proof in progress"),
        (Calculus::ALL.iter().all(has_same_result), "`it`"),
    ];
    other_name(&saved.definitions, &restored.definitions)
        .or_else(|| other_name(&restored.definitions, &saved.definitions))
        .or_else(|| parts.iter().find(|(is_same, _)| !is_same).map(|(_, part)| (*part).to_owned()))
}

fn is_same_work(one: &Current, other: &Current) -> bool {
    let redexes = |current: &Current| -> Vec<Vec<_>> {
        current.moves().iter().map(|steps| steps.iter().map(|step| step.redex).collect()).collect()
    };
    one.start.is_like(&other.start) && one.position() == other.position() && redexes(one) == redexes(other)
}

/// A name that `one` defines or assumes, and `other` does not, or otherwise.
fn other_name(one: &Definitions, other: &Definitions) -> Option<String> {
    for assumed in one.assumptions() {
        let twin = other.assumption(assumed.calculus.family(), assumed.name);
        if twin.is_none_or(|twin| (twin.mode, &twin.written.ty) != (assumed.mode, &assumed.written.ty)) {
            return Some(format!("the assumption about `{}`", assumed.name));
        }
    }
    let mut compared = FxHashSet::default();
    for definition in one.iter() {
        let named = || Some(format!("`{}`", definition.name));
        let Some(twin) = other.get(definition.draft.calculus.family(), definition.name) else { return named() };
        let mut pending = vec![(&definition.draft, &twin.draft)];
        while let Some((draft, twin)) = pending.pop() {
            if compared.insert((std::sync::Arc::as_ptr(draft), std::sync::Arc::as_ptr(twin))) {
                if !draft.is_like(twin) {
                    return named();
                }
                pending.extend(draft.uses().zip(twin.uses()).map(|(used, twin)| (&used.draft, &twin.draft)));
            }
        }
    }
    None
}

fn proof_term(state: &State) -> Option<crate::expr::Expr> {
    Some(state.proof.as_ref()?.subject(&Default::default()).ok()?.expr)
}
