//! One sub-expression, and the ways from it to its parts.

use super::{Kind, Mode, Node, Symbol};

/// A sub-expression of any sort, with its position.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    whole: &'a [Node],
    at: usize,
}

impl<'a> Term<'a> {
    pub fn new(whole: &'a [Node], at: usize) -> Self {
        Self { whole, at }
    }

    #[inline]
    pub fn at(self) -> usize {
        self.at
    }

    /// The position just after the sub-expression.
    #[inline]
    pub fn end(self) -> usize {
        self.at + self.size()
    }

    pub fn contains(self, position: usize) -> bool {
        (self.at..self.end()).contains(&position)
    }

    #[inline]
    pub fn node(self) -> Node {
        self.whole[self.at]
    }

    #[inline]
    pub fn nodes(self) -> &'a [Node] {
        &self.whole[self.at..self.end()]
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.node().kind()
    }

    #[inline]
    pub fn mode(self) -> Option<Mode> {
        self.node().mode()
    }

    pub fn name(self) -> Symbol {
        self.node().name()
    }

    #[inline]
    pub fn size(self) -> usize {
        self.node().size()
    }

    /// Another sub-expression of the same whole.
    pub fn part_at(self, at: usize) -> Self {
        Self { at, ..self }
    }

    /// The first child of a node that has children.
    #[inline]
    pub fn first(self) -> Self {
        Self { at: self.at + 1, ..self }
    }

    /// The last child of a node that has children: the body, if the node binds.
    #[inline]
    pub fn last(self) -> Self {
        match self.kind().arity() {
            2 => Self { at: self.first().end(), ..self },
            _ => self.first(),
        }
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> {
        (0..self.kind().arity()).map(move |n| if n == 0 { self.first() } else { self.last() })
    }

    /// This sub-expression and all within it: outermost first, then left to right.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        (self.at..self.end()).map(move |at| Self { at, ..self })
    }

    /// The only child, if the node is of this kind.
    #[inline]
    pub fn inside(self, kind: Kind) -> Option<Self> {
        (self.kind() == kind).then(|| self.first())
    }

    /// Both children, if the node is of this kind.
    #[inline]
    pub fn pair(self, kind: Kind) -> Option<(Self, Self)> {
        (self.kind() == kind).then(|| (self.first(), self.last()))
    }

    /// Whether this is the bound variable or co-variable with this index.
    #[inline]
    pub fn is_index(self, index: usize) -> bool {
        self.kind().is_bound() && self.node().index() == index
    }

    /// α-equivalence.
    pub fn same(self, other: Term<'_>) -> bool {
        self.size() == other.size()
            && self.nodes().iter().zip(other.nodes()).all(|(a, b)| a.alpha_key() == b.alpha_key())
    }

    /// The sub-expressions that properly contain `position`, outermost first.
    pub fn path_to(self, position: usize) -> impl Iterator<Item = Self> {
        let towards = move |term: &Self| term.children().find(|child| child.contains(position));
        std::iter::successors(Some(self), towards).take_while(move |term| term.at != position)
    }

    /// The binders in whose scope `position` lies, outermost first.
    pub fn scope_at(self, position: usize) -> impl Iterator<Item = Self> {
        self.path_to(position).filter(move |term| term.kind().binds() && term.last().contains(position))
    }

    /// For `μa.⟨t | u1 :: … :: un :: a⟩` with n ≥ 1, the head and the stack.
    ///
    /// It is an application if `a` occurs nowhere else, which the caller must know.
    pub fn application_shape(self) -> Option<(Self, Self)> {
        let (head, stack) = self.inside(Kind::Mu)?.pair(Kind::Cut)?;
        let mut tail = stack.pair(Kind::Stack)?.1;
        while let Some((_, rest)) = tail.pair(Kind::Stack) {
            tail = rest;
        }
        tail.is_index(0).then_some((head, stack))
    }

    /// The `::` nodes of a stack, from its first argument on.
    pub fn stack_cells(self) -> impl Iterator<Item = Self> {
        let is_cell = |term: &Self| term.kind() == Kind::Stack;
        std::iter::successors(Some(self).filter(is_cell), move |cell| Some(cell.last()).filter(is_cell))
    }
}
