//! A type, flat and in prefix order like an expression.

use std::sync::Arc;

use crate::expr::{Mode, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// A type variable, or ⊥.
    Atom(Symbol),
    Arrow(Option<Mode>),
    Monad,
}

impl TypeKind {
    pub fn arity(self) -> usize {
        match self {
            Self::Atom(_) => 0,
            Self::Monad => 1,
            Self::Arrow(_) => 2,
        }
    }
}

/// Each node with the size of its subtree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type(Arc<[(TypeKind, u32)]>);

/// A part of a type.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    whole: &'a [(TypeKind, u32)],
    at: usize,
}

pub enum TypeView<'a> {
    Atom(Symbol),
    Arrow(Option<Mode>, Part<'a>, Part<'a>),
    Monad(Part<'a>),
}

impl Type {
    pub fn new(kinds: impl IntoIterator<Item = TypeKind>) -> Self {
        let mut nodes: Vec<(TypeKind, u32)> = kinds.into_iter().map(|kind| (kind, 1)).collect();
        for at in (0..nodes.len()).rev() {
            for _ in 0..nodes[at].0.arity() {
                nodes[at].1 += nodes[at + nodes[at].1 as usize].1;
            }
        }
        Self(nodes.into())
    }

    pub fn bottom() -> Self {
        Self::new([TypeKind::Atom(Symbol::BOTTOM)])
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn root(&self) -> Part<'_> {
        Part { whole: &self.0, at: 0 }
    }

    /// Every part, in prefix order.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = Part<'_>> {
        (0..self.0.len()).map(|at| Part { whole: &self.0, at })
    }

    pub fn map_arrows(&self, change: impl Fn(Option<Mode>) -> Option<Mode>) -> Self {
        Self::new(
            self.root()
                .kinds()
                .map(|kind| if let TypeKind::Arrow(mode) = kind { TypeKind::Arrow(change(mode)) } else { kind }),
        )
    }

    /// The type with every arrow of this mode, or of none.
    pub fn remoded(&self, mode: Option<Mode>) -> Self {
        self.map_arrows(|_| mode)
    }
}

impl<'a> Part<'a> {
    pub fn at(self) -> usize {
        self.at
    }

    pub fn size(self) -> usize {
        self.whole[self.at].1 as usize
    }

    pub fn kind(self) -> TypeKind {
        self.whole[self.at].0
    }

    /// The part's nodes, in prefix order.
    pub fn kinds(self) -> impl Iterator<Item = TypeKind> + 'a {
        self.whole[self.at..self.at + self.size()].iter().map(|&(kind, _)| kind)
    }

    pub fn view(self) -> TypeView<'a> {
        let first = Self { at: self.at + 1, ..self };
        match self.kind() {
            TypeKind::Atom(name) => TypeView::Atom(name),
            TypeKind::Monad => TypeView::Monad(first),
            TypeKind::Arrow(mode) => TypeView::Arrow(mode, first, Self { at: first.at + first.size(), ..self }),
        }
    }

    pub fn is_monadic(self) -> bool {
        self.kind() == TypeKind::Monad
    }
}
