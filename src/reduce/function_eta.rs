//! η for functions: λx.t x → t, if x ∉ t. It is no rule of any calculus here, but people take it for one.

use crate::expr::{Builder, Expr, Kind, Term};

/// The expression after each such step.
pub fn contractions(expr: &Expr) -> impl Iterator<Item = Expr> {
    let uses = expr.use_counts();
    let contracted = move |lambda: Term<'_>| {
        let body = lambda.inside(Kind::Lam).filter(|_| uses[lambda.at()] == 1)?;
        let function = match body.pair(Kind::App) {
            Some((function, x)) => x.is_index(0).then(|| function.nodes().to_vec())?,
            None => without_last_argument(body).filter(|_| uses[body.at()] == 1)?,
        };
        let mut out = Builder::new(usize::MAX);
        out.unbound(Expr::new(function).root());
        Some(expr.replaced(lambda.at(), &out.into_nodes()?))
    };
    expr.subterms().filter_map(contracted)
}

/// μa.⟨t | u :: … :: x :: a⟩ without its x.
fn without_last_argument(body: Term<'_>) -> Option<Vec<crate::expr::Node>> {
    let (head, stack) = body.application_shape()?;
    let last = stack.stack_cells().last().filter(|cell| cell.first().is_index(1))?;
    if last.at() == stack.at() {
        let mut out = Builder::new(usize::MAX);
        out.unbound(head);
        return out.into_nodes();
    }
    Some([&body.nodes()[..last.at() - body.at()], last.last().nodes()].concat())
}

/// The expression after all such steps.
pub fn contract_all(mut expr: Expr) -> Expr {
    loop {
        let Some(next) = contractions(&expr).next() else { return expr };
        expr = next;
    }
}
