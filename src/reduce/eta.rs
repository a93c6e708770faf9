//! All η steps of a sequent expression that has no other redex, in linear time.
//!
//! In such an expression η makes no β, σ or π, and its side condition on modes always holds.
//! A step removes one occurrence of its own bound name only, so counting once is enough.

use crate::expr::{Expr, Kind};

pub fn contract_all(expr: Expr) -> Expr {
    let (binders, uses) = (expr.binders(), expr.use_counts());
    // For each sub-expression, the part of it that is left after its η steps.
    let mut contractum: Vec<u32> = (0..expr.size() as u32).collect();
    let mut removed = vec![false; expr.size()];
    for position in (0..expr.size()).rev().filter(|&position| uses[position] == 1) {
        let binder = expr.at(position);
        let (name, rest) = match (binder.kind(), binder.first().pair(Kind::Cut)) {
            (Kind::Mu, Some((term, coterm))) => (coterm, term),
            (Kind::MuTilde, Some((term, coterm))) => (term, coterm),
            _ => continue,
        };
        let name = contractum[name.at()] as usize;
        if expr.at(name).kind().is_bound() && binders[name] as usize == position {
            (removed[position], removed[position + 1], removed[name]) = (true, true, true);
            contractum[position] = contractum[rest.at()];
        }
    }
    if !removed.contains(&true) {
        return expr;
    }
    drop((binders, contractum));
    let mut nodes = Vec::with_capacity(expr.size());
    expr.root()
        .reindexed(|binder| !removed[binder], |node, position| nodes.extend((!removed[position]).then_some(node)));
    Expr::new(nodes)
}
