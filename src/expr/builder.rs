//! Writing expressions in prefix order: shifting and substitution, for every calculus.

use num_bigint::BigInt;

use super::integer::{self, Operator, Outcome};
use super::{Expr, Kind, MAX_SIZE, Mode, Node, Term};

/// Sets the size of each node of a tree that is given in prefix order.
pub fn set_sizes(nodes: &mut [Node]) {
    for position in (0..nodes.len()).rev() {
        let mut size = 1;
        for _ in 0..nodes[position].kind().arity() {
            size += nodes[position + size].size();
        }
        nodes[position] = nodes[position].with_size(size);
    }
}

/// An expression being written. Past its room it writes no more, and yields nothing.
pub struct Builder {
    nodes: Vec<Node>,
    room: usize,
}

impl Builder {
    pub fn new(room: usize) -> Self {
        Self { nodes: Vec::new(), room: room.min(MAX_SIZE) }
    }

    /// The position of the next node.
    pub fn position(&self) -> usize {
        self.nodes.len()
    }

    fn is_overfull(&self) -> bool {
        self.nodes.len() > self.room
    }

    pub fn push(&mut self, node: Node) -> &mut Self {
        self.nodes.push(node);
        self
    }

    pub fn open(&mut self, kind: Kind, mode: Option<Mode>) -> &mut Self {
        self.push(Node::plain(kind, mode))
    }

    pub fn copy(&mut self, term: Term<'_>) -> &mut Self {
        if !self.is_overfull() {
            self.nodes.extend_from_slice(term.nodes());
        }
        self
    }

    /// Copies `term` under `by` more binders.
    pub fn shifted(&mut self, term: Term<'_>, by: usize) -> &mut Self {
        self.shifted_beyond(term, 0, by)
    }

    /// Copies `term` with `by` more binders slipped in beyond its `kept` innermost ones.
    pub fn shifted_beyond(&mut self, term: Term<'_>, kept: usize, by: usize) -> &mut Self {
        if by == 0 || self.is_overfull() {
            return self.copy(term);
        }
        self.nodes.extend(term.with_depths().map(|(node, depth)| {
            let outside = node.kind().is_bound() && node.index() >= depth + kept;
            if outside { node.with_index(node.index() + by) } else { node }
        }));
        self
    }

    /// `[replacement/x]body`, where `body` stood directly under the binder of x.
    pub fn substituted(&mut self, body: Term<'_>, replacement: Term<'_>) -> &mut Self {
        for (node, depth) in body.with_depths() {
            if node.kind().is_bound() && node.index() == depth {
                self.shifted(replacement, depth);
            } else {
                self.push(lowered(node, depth));
            }
        }
        self
    }

    /// Puts `replacements`, outermost first, for the binders just beyond the `kept` innermost ones of `body`,
    /// and slips in `added` binders in their place.
    pub fn instantiated(&mut self, body: Term<'_>, kept: usize, replacements: &[Term<'_>], added: usize) -> &mut Self {
        for (node, depth) in body.with_depths() {
            let beyond = node.index().checked_sub(depth + kept).filter(|_| node.kind().is_bound());
            match beyond.map(|index| replacements.iter().rev().nth(index)) {
                None => self.push(node),
                Some(Some(&replacement)) => self.shifted(replacement, depth + kept + added),
                Some(None) => self.push(node.with_index(node.index() - replacements.len() + added)),
            };
        }
        self
    }

    /// The body of `function`, whose variable stays bound, with `added` binders slipped in beyond that one.
    /// In the body of `rec f.λx.t`, f becomes the function itself.
    pub fn function_body(&mut self, function: Term<'_>, added: usize) -> &mut Self {
        match function.inside(Kind::Rec) {
            Some(lambda) => self.instantiated(lambda.first(), 1, &[function], added),
            None => self.shifted_beyond(function.first(), 1, added),
        }
    }

    /// The result of an operation. Past the limit on integers the builder is overfull.
    pub fn computed(&mut self, operator: Operator, left: &BigInt, right: &BigInt) -> &mut Self {
        match operator.apply(left, right, integer::most_bits(self.room)) {
            Some(Outcome::Number(number)) => self.nodes.extend(integer::nodes(&number)),
            Some(Outcome::Truth(constant)) => self.nodes.push(Node::constant(constant)),
            None => {
                self.nodes.push(Node::plain(Kind::End, None));
                self.room = 0;
            }
        }
        self
    }

    /// Copies `body` out from under a binder whose variable it does not use.
    pub fn unbound(&mut self, body: Term<'_>) -> &mut Self {
        self.nodes.extend(body.with_depths().map(|(node, depth)| lowered(node, depth)));
        self
    }

    /// `[bind([], x.c)/a]body`: each `[a] u` becomes `bind(u, x.c)`, with x and c from `bind`.
    pub fn plugged(&mut self, body: Term<'_>, bind: Term<'_>) -> &mut Self {
        // For each `[a] u` that is being copied: where it ends, and its depth.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let nodes = body.nodes();
        let is_a = |node: Node, depth| node.kind() == Kind::CoVar && node.index() == depth;
        for (position, (node, depth)) in body.with_depths().enumerate() {
            if node.kind() == Kind::Pass && is_a(nodes[position + 1], depth) {
                open.push((position + node.size(), depth));
                self.push(bind.node());
            } else if !is_a(node, depth) {
                self.push(lowered(node, depth));
            }
            while let Some((_, depth)) = open.pop_if(|(end, _)| *end == position + 1) {
                self.shifted_beyond(bind.last(), 1, depth);
            }
        }
        self
    }

    /// The nodes with their sizes set, unless there were too many.
    pub fn into_nodes(mut self) -> Option<Vec<Node>> {
        (!self.is_overfull()).then(|| {
            set_sizes(&mut self.nodes);
            self.nodes
        })
    }

    pub fn finish(self) -> Option<Expr> {
        (!self.is_overfull()).then(|| Expr::new(self.nodes))
    }
}

/// A node at `depth` once the innermost binder outside has gone.
fn lowered(node: Node, depth: usize) -> Node {
    if node.kind().is_bound() && node.index() > depth { node.with_index(node.index() - 1) } else { node }
}
