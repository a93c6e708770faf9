//! Names for binders: each keeps its own unless that would capture something.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Expr, Kind, Node, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shadowing {
    /// A binder may hide a name that its body does not use.
    Allowed,
    /// As in a derivation, whose contexts list every name in scope.
    Forbidden,
}

/// A name with its name space: true for co-variables.
type Key = (bool, Symbol);

fn key(node: Node, name: Symbol) -> Key {
    (matches!(node.kind(), Kind::Mu | Kind::FreeCoVar), name)
}

/// For each variable, the chain of its occurrences. 0 ends a chain.
struct Occurrences {
    /// At an occurrence, the next one. At a binder, and at the slots past the expression's
    /// end that stand for the free names, the first one that has not been passed.
    next: Vec<u32>,
    free_slots: FxHashMap<Key, usize>,
}

impl Occurrences {
    fn of(expr: &Expr) -> Self {
        let mut next = vec![0; expr.size()];
        let mut free: FxHashMap<Key, (usize, usize)> = FxHashMap::default();
        // At each depth of the scope: the binder, and the end of its chain.
        let mut tails: Vec<(u32, u32)> = Vec::new();
        expr.root().scoped(|node, position, scope| {
            if node.kind().is_bound() {
                let level = scope.len() - 1 - node.index();
                tails.resize(tails.len().max(level + 1), (u32::MAX, 0));
                let binder = scope[level];
                let tail = if tails[level].0 == binder { tails[level].1 } else { binder };
                (next[tail as usize], tails[level]) = (position as u32, (binder, position as u32));
            } else if node.kind().is_free() {
                let (_, tail) = free.entry(key(node, node.name())).or_insert_with(|| {
                    next.push(0);
                    (next.len() - 1, next.len() - 1)
                });
                next[std::mem::replace(tail, position)] = position as u32;
            }
        });
        Self { next, free_slots: free.into_iter().map(|(key, (slot, _))| (key, slot)).collect() }
    }
}

/// What printing needs to know of each binder, found in one pass.
pub struct Survey {
    /// At each bound occurrence the position of its binder, and at each binder the number of its occurrences.
    pub links: Vec<u32>,
    /// False only if every binder can keep its name, as is usual.
    pub may_capture: bool,
}

impl Survey {
    pub fn of(expr: &Expr) -> Self {
        const NOBODY: u32 = u32::MAX;
        // Names that share a slot count as one, which errs on the safe side.
        let slot = |node: Node| (node.index() % 128) * 2 + usize::from(key(node, node.name()).0);
        let (nodes, mut holders) = (expr.nodes(), [NOBODY; 256]);
        let mut survey = Self { links: vec![0; expr.size()], may_capture: false };
        // Each binder in scope, and the holder of its slot before it.
        let mut entered: Vec<(u32, u32)> = Vec::with_capacity(32);
        expr.root().scoped(|node, position, scope| {
            while let Some(&(binder, earlier)) =
                entered.last().filter(|(binder, _)| scope.get(entered.len() - 1) != Some(binder))
            {
                holders[slot(nodes[binder as usize])] = earlier;
                entered.pop();
            }
            if let Some(&binder) = scope.get(entered.len()) {
                entered.push((binder, std::mem::replace(&mut holders[slot(nodes[binder as usize])], binder)));
            }
            if node.kind().is_bound() {
                let binder = scope[scope.len() - 1 - node.index()];
                survey.links[position] = binder;
                survey.links[binder as usize] += 1;
                survey.may_capture |= holders[slot(nodes[binder as usize])] != binder;
            } else if node.kind().is_free() {
                survey.may_capture |= holders[slot(node)] != NOBODY;
            }
        });
        survey
    }
}

/// The same expression, with binder names that can be printed as they are.
pub fn with_printable_names(expr: &Expr, shadowing: Shadowing) -> Expr {
    if shadowing == Shadowing::Allowed && !Survey::of(expr).may_capture {
        return expr.clone();
    }
    renamed_apart(expr, shadowing)
}

/// As `with_printable_names`, for a caller that has made the survey itself.
pub(super) fn renamed_apart(expr: &Expr, shadowing: Shadowing) -> Expr {
    let Occurrences { mut next, free_slots } = Occurrences::of(expr);
    // Who holds each name, innermost last.
    let mut holders: FxHashMap<Key, Vec<u32>> =
        free_slots.iter().map(|(&key, &slot)| (key, vec![slot as u32])).collect();
    let mut in_scope: Vec<(u32, Symbol)> = Vec::new();
    let mut renamed: FxHashMap<usize, Symbol> = FxHashMap::default();
    // A new name avoids all the user's, and starts past the variants of its stem that are in scope.
    let mut written: Option<FxHashSet<Symbol>> = None;
    let mut variants_in_scope: FxHashMap<&str, Vec<usize>> = FxHashMap::default();

    expr.root().scoped(|node, position, scope| {
        while let Some(&(binder, name)) =
            in_scope.last().filter(|(binder, _)| scope.get(in_scope.len() - 1) != Some(binder))
        {
            let binder = expr.nodes()[binder as usize];
            holders.get_mut(&key(binder, name)).and_then(Vec::pop);
            if name != binder.name() {
                variants_in_scope.get_mut(name.stem()).and_then(Vec::pop);
            }
            in_scope.pop();
        }
        if let Some(&at) = scope.get(in_scope.len()) {
            let binder = expr.at(at as usize);
            let captures = |name| {
                let holder = holders.get(&key(binder.node(), name)).and_then(|holders| holders.last());
                holder.is_some_and(|&holder| {
                    shadowing == Shadowing::Forbidden || (1..binder.end()).contains(&(next[holder as usize] as usize))
                })
            };
            let mut name = binder.name();
            if captures(name) {
                let is_named =
                    |node: &&Node| node.kind().binds() || node.kind().is_free() || node.kind() == Kind::Folded;
                let written = written
                    .get_or_insert_with(|| expr.nodes().iter().filter(is_named).map(|node| node.name()).collect());
                let variants = variants_in_scope.entry(name.stem()).or_default();
                let first = variants.last().map_or(0, |last| last + 1);
                let variant = (first..).find(|&n| !written.contains(&name.variant(n))).unwrap_or(first);
                variants.push(variant);
                name = name.variant(variant);
                renamed.insert(binder.at(), name);
            }
            holders.entry(key(binder.node(), name)).or_default().push(at);
            in_scope.push((at, name));
        }
        if node.kind().is_bound() {
            next[scope[scope.len() - 1 - node.index()] as usize] = next[position];
        } else if let Some(&slot) = node.kind().is_free().then(|| free_slots.get(&key(node, node.name()))).flatten() {
            next[slot] = next[position];
        }
    });
    if renamed.is_empty() {
        return expr.clone();
    }
    let mut positions = 0..;
    expr.map(|node| {
        positions.next().and_then(|position| renamed.get(&position)).map_or(node, |&name| node.with_name(name))
    })
}
