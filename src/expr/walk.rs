//! Passes over a sub-expression that keep track of binders, without recursion.

use super::{Node, Term};

impl<'a> Term<'a> {
    /// Each node in prefix order, with the number of binders between it and this root.
    pub fn with_depths(self) -> impl Iterator<Item = (Node, usize)> + 'a {
        let mut depth = 0_u32;
        let mut second_children: Vec<u32> = Vec::new();
        self.nodes().iter().map(move |&node| {
            let here = depth;
            let inside = here + u32::from(node.kind().binds());
            match node.kind().arity() {
                0 => depth = second_children.pop().unwrap_or(0),
                1 => depth = inside,
                _ => second_children.push(inside),
            }
            (node, here as usize)
        })
    }

    /// Calls `visit(node, position, binders in scope)` on each node in prefix order.
    pub fn scoped(self, mut visit: impl FnMut(Node, usize, &[u32])) {
        let mut scope: Vec<u32> = Vec::with_capacity(32);
        let mut second_children: Vec<(u32, u32)> = Vec::with_capacity(32);
        for (position, &node) in (self.at()..).zip(self.nodes()) {
            visit(node, position, &scope);
            match node.kind().arity() {
                0 => {
                    let Some((depth, parent)) = second_children.pop() else { return };
                    scope.truncate(depth as usize);
                    if self.nodes()[parent as usize - self.at()].kind().binds() {
                        scope.push(parent);
                    }
                }
                1 if node.kind().binds() => scope.push(position as u32),
                1 => {}
                _ => second_children.push((scope.len() as u32, position as u32)),
            }
        }
    }

    /// Calls `visit(occurrence, binder)` for each occurrence that is bound in here.
    pub fn resolve(self, mut visit: impl FnMut(usize, usize)) {
        self.scoped(|node, position, scope| {
            if node.kind().is_bound() && node.index() < scope.len() {
                visit(position, scope[scope.len() - 1 - node.index()] as usize);
            }
        });
    }

    /// Calls `visit(node, position)` in prefix order, with indices that count only the kept binders.
    pub fn reindexed(self, is_kept: impl Fn(usize) -> bool, mut visit: impl FnMut(Node, usize)) {
        // At each depth of the scope, the number of kept binders so far.
        let mut kept = vec![0_u32];
        self.scoped(|node, position, scope| {
            if let Some(&innermost) = scope.last() {
                kept.truncate(scope.len());
                kept.push(kept[scope.len() - 1] + u32::from(is_kept(innermost as usize)));
            }
            let depth = scope.len();
            let index = || (kept[depth] - kept[depth - node.index()]) as usize;
            visit(if node.kind().is_bound() { node.with_index(index()) } else { node }, position);
        });
    }

    /// The positions at which the innermost variable bound outside occurs.
    pub fn occurrences(self) -> impl Iterator<Item = usize> + 'a {
        (self.at()..)
            .zip(self.with_depths())
            .filter(|(_, (node, depth))| node.kind().is_bound() && node.index() == *depth)
            .map(|(position, _)| position)
    }

    /// The length of the longest branch.
    pub fn height(self) -> usize {
        let mut ends: Vec<u32> = Vec::new();
        let mut height = 0;
        for (position, node) in self.nodes().iter().enumerate() {
            while ends.pop_if(|end| *end as usize <= position).is_some() {}
            ends.push((position + node.size()) as u32);
            height = height.max(ends.len());
        }
        height
    }
}
