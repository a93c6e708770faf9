//! A type, flat and in prefix order like an expression.

use std::sync::Arc;

use super::{Data, Mode, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// A type variable, or ⊥.
    Atom(Symbol),
    Arrow(Option<Mode>),
    Monad,
    /// `Int`, or a data type before its parameters.
    Data(Data, Option<Mode>),
}

impl TypeKind {
    pub fn arity(self) -> usize {
        match self {
            Self::Atom(_) => 0,
            Self::Monad => 1,
            Self::Arrow(_) => 2,
            Self::Data(data, _) => data.parameter_count(),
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
    /// Its parameters are the part's children.
    Data(Data, Option<Mode>),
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

    /// The type with another mode for each arrow, and for each data type that has fields.
    pub fn map_modes(&self, change: impl Fn(Option<Mode>) -> Option<Mode>) -> Self {
        Self::new(self.root().kinds().map(|kind| match kind {
            TypeKind::Arrow(mode) => TypeKind::Arrow(change(mode)),
            TypeKind::Data(data, mode) if data.has_fields() => TypeKind::Data(data, change(mode)),
            TypeKind::Atom(_) | TypeKind::Monad | TypeKind::Data(..) => kind,
        }))
    }

    /// The type with this mode throughout, or with none.
    pub fn remoded(&self, mode: Option<Mode>) -> Self {
        self.map_modes(|_| mode)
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
            TypeKind::Data(data, mode) => TypeView::Data(data, mode),
            TypeKind::Arrow(mode) => TypeView::Arrow(mode, first, Self { at: first.at + first.size(), ..self }),
        }
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut at = self.at + 1;
        (0..self.kind().arity()).map(move |_| {
            let child = Self { at, ..self };
            at += child.size();
            child
        })
    }

    pub fn to_type(self) -> Type {
        Type(self.whole[self.at..self.at + self.size()].into())
    }

    pub fn same(self, other: Part<'_>) -> bool {
        self.kinds().eq(other.kinds())
    }

    pub fn is_monadic(self) -> bool {
        self.kind() == TypeKind::Monad
    }
}
