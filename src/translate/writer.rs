//! What the translations share: binders that come and go, the paper's letters, and the
//! record of where each part of the source went.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Limit, Stop};
use crate::expr::{Builder, Expr, Kind, Mode, Node, Symbol, Term};

/// The names that an image uses beyond those of its source.
pub struct Names {
    taken: FxHashSet<Symbol>,
    /// In `lambda` there is one name space, so a free name may have to give way.
    apart: FxHashMap<(Kind, Symbol), Symbol>,
}

impl Names {
    pub fn for_source(expr: &Expr) -> Self {
        let named = || expr.nodes().iter().filter(|node| node.kind().is_free() || node.kind().binds());
        let mut taken: FxHashSet<Symbol> = named().map(|node| node.name()).collect();
        let (mut apart, mut claimed) = (FxHashMap::default(), FxHashSet::default());
        for kind in [Kind::FreeVar, Kind::FreeCoVar, Kind::Opaque] {
            for name in named().filter(|node| node.kind() == kind).map(|node| node.name()) {
                apart.entry((kind, name)).or_insert_with(|| {
                    let own = if claimed.insert(name) { name } else { name.avoiding(|other| taken.contains(&other)) };
                    taken.insert(own);
                    own
                });
            }
        }
        Self { taken, apart }
    }

    /// One of the paper's letters, or a variant if the source has it.
    fn letter(&self, letter: &str) -> Symbol {
        Symbol::new(letter).avoiding(|name| self.taken.contains(&name))
    }

    /// A free name of any kind, as a variable of `lambda`.
    pub fn as_variable(&self, node: Node) -> Node {
        Node::named(Kind::FreeVar, None, self.apart.get(&(node.kind(), node.name())).copied().unwrap_or(node.name()))
    }

    /// The free names that had to give way in `lambda`, each with its new name.
    pub fn renamed(&self) -> Vec<(Kind, Symbol, Symbol)> {
        let mut renamed: Vec<_> = self
            .apart
            .iter()
            .filter(|((_, old), new)| old != *new)
            .map(|(&(kind, old), &new)| (kind, old, new))
            .collect();
        renamed.sort_by_key(|&(_, old, new)| (old, new));
        renamed
    }
}

pub struct Image {
    pub expr: Expr,
    /// For each position of the source, the position of its image.
    pub(super) positions: Vec<u32>,
}

impl Image {
    pub fn of(&self, position: usize) -> usize {
        self.positions[position] as usize
    }
}

/// A binder that the translation adds, by its depth in the image.
#[derive(Clone, Copy)]
pub struct Fresh(usize);

pub struct Writer<'a> {
    pub out: Builder,
    pub names: &'a Names,
    letters: FxHashMap<&'static str, Symbol>,
    positions: Vec<u32>,
    /// The depth in the image of each binder of the source that is in scope.
    levels: Vec<usize>,
    depth: usize,
}

impl<'a> Writer<'a> {
    pub fn new(source: &Expr, names: &'a Names, budget: &Budget) -> Self {
        let out = Builder::new(budget.room(Limit::Size));
        Self {
            out,
            names,
            letters: FxHashMap::default(),
            positions: vec![0; source.size()],
            levels: Vec::new(),
            depth: 0,
        }
    }

    pub fn finish(self, budget: &Budget) -> Result<Image, Stop> {
        let expr = self.out.finish().ok_or_else(|| budget.past(Limit::Size))?;
        budget.spend(expr.size())?;
        Ok(Image { expr, positions: self.positions })
    }

    /// Writes a list of fields or branches, with `write` for each field and each body.
    pub fn list(&mut self, joint: Term<'_>, write: fn(&mut Self, Term<'_>), pattern: fn(Node) -> Node) {
        let mut cell = joint;
        while cell.kind() != Kind::End {
            self.out.push(cell.node());
            crate::stack::deep(|| self.patterns(cell.first(), write, pattern));
            cell = cell.last();
        }
        self.out.push(cell.node());
    }

    fn patterns(&mut self, term: Term<'_>, write: fn(&mut Self, Term<'_>), pattern: fn(Node) -> Node) {
        let Some(body) = term.inside(Kind::Pattern) else { return write(self, term) };
        self.out.push(pattern(term.node()));
        self.under(|writer| writer.patterns(body, write, pattern));
    }

    /// Stands for a constructor that the source calculus does not have, and that its reader refuses.
    pub fn foreign(&mut self, source: Term<'_>) {
        debug_assert!(false, "{:?} has no image under this map", source.kind());
        self.out.copy(source);
    }

    /// Records that the image of `source` starts here.
    pub fn here(&mut self, source: Term<'_>) {
        self.positions[source.at()] = self.out.position() as u32;
    }

    /// A name of the source, with its index made right for the image.
    pub fn name(&self, name: Term<'_>) -> Node {
        let level = name.kind().is_bound().then(|| self.levels[self.levels.len() - 1 - name.node().index()]);
        level.map_or(name.node(), |level| name.node().with_index(self.depth - 1 - level))
    }

    /// Writes the constructor of `term` as it is, and each child by `write`.
    pub fn same_constructor(&mut self, term: Term<'_>, write: fn(&mut Self, Term<'_>)) {
        self.out.push(self.name(term));
        for child in term.children() {
            if term.kind().binds() && child.end() == term.end() {
                self.under(|writer| write(writer, child));
            } else {
                crate::stack::deep(|| write(self, child));
            }
        }
    }

    /// Writes `body` in the scope of a binder of the source, which has been written.
    pub fn under(&mut self, body: impl FnOnce(&mut Self)) {
        self.levels.push(self.depth);
        self.under_fresh(|writer, _| body(writer));
        self.levels.pop();
    }

    /// Writes a binder of the translation's own. Its scope starts with `under_fresh`.
    pub fn fresh_binder(&mut self, kind: Kind, mode: Option<Mode>, letter: &'static str) {
        let name = *self.letters.entry(letter).or_insert_with(|| self.names.letter(letter));
        self.out.push(Node::named(kind, mode, name));
    }

    pub fn under_fresh(&mut self, body: impl FnOnce(&mut Self, Fresh)) {
        let fresh = Fresh(self.depth);
        self.depth += 1;
        crate::stack::deep(|| body(self, fresh));
        self.depth -= 1;
    }

    pub fn index_of(&self, fresh: Fresh) -> usize {
        self.depth - 1 - fresh.0
    }
}
