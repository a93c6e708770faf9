//! What each hole must be filled with.

use super::{Solution, Typing};
use crate::budget::{Budget, Limit, Stop};
use crate::expr::{Expr, Kind, Node, Sort, Term};

#[derive(Clone, Debug)]
pub struct Hole {
    pub number: usize,
    /// Its own type, and the names that are in scope at its place.
    pub typing: Typing,
}

/// `expr` is the expression that was solved, with binders that hide no name. `free` is in scope everywhere.
pub fn holes(expr: &Expr, solution: &mut Solution, free: &Typing, budget: &Budget) -> Result<Vec<Hole>, Stop> {
    let (mut found, mut written, uses) = (Vec::new(), 0, expr.use_counts());
    for hole in expr.subterms().filter(|term| term.kind().is_hole()) {
        let mut in_scope = free.free.clone();
        // The μ of an application is not shown, so it is of no use to one who fills in an argument.
        let is_shown = |binder: &Term<'_>| {
            hole.kind() == Kind::CommandHole || uses[binder.at()] != 1 || binder.application_shape().is_none()
        };
        for binder in expr.root().scope_at(hole.at()).filter(is_shown) {
            let kind = if binder.kind() == Kind::Mu { Kind::FreeCoVar } else { Kind::FreeVar };
            in_scope
                .push((Node::named(kind, binder.mode(), binder.name()), solution.type_bound_at(binder.at(), budget)?));
        }
        let sort = hole.kind().usual_sort();
        let ty = (sort != Sort::Command).then(|| solution.type_at(hole.at(), budget)).transpose()?;
        let typing = Typing { sort, ty, free: in_scope };
        written += typing.size();
        budget.check(Limit::Types, written)?;
        found.push(Hole { number: hole.node().index(), typing });
    }
    Ok(found)
}
