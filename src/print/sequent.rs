//! Types and sequents.

use super::notation::Sign;
use super::{Marks, Notation, Printer, Style, Text};
use crate::expr::{Data, Mode, Node};
use crate::expr::{Kind, Sort, Symbol};
use crate::stack::deep;
use crate::types::{Part, Type, TypeKind, TypeView, Typing};

/// About what a node of an expression takes, so that a type is elided at the same length.
const BYTES_PER_NODE: usize = 8;

/// How tightly a type holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Iff,
    Arrow,
    Or,
    And,
    Applied,
    Negation,
    Atom,
}

impl Printer<'_> {
    pub fn ty(&self, ty: &Type) -> Text {
        let mut out = Text::default();
        self.push_type(&mut out, ty.root(), Level::Iff);
        out
    }

    /// The mode, unless it is the one that is taken where none is written.
    fn marked_mode(&self, mode: Option<Mode>) -> Option<Mode> {
        let default = self.folder.as_ref().map(|folder| folder.scope.default);
        mode.filter(|_| self.marks == Marks::All || !self.calculus.marks_arrows() || mode != default)
    }

    fn unmarked_arrow<'t>(&self, ty: Part<'t>) -> Option<(Part<'t>, Part<'t>)> {
        let TypeView::Arrow(mode, from, to) = ty.view() else { return None };
        (self.marked_mode(mode).is_none() && self.notation != Notation::Core).then_some((from, to))
    }

    /// The A of `A ⊃ ⊥`, where that is shown as `¬A`.
    fn negated<'t>(&self, ty: Part<'t>) -> Option<Part<'t>> {
        self.unmarked_arrow(ty).filter(|(_, to)| to.kind() == TypeKind::Atom(Symbol::BOTTOM)).map(|(from, _)| from)
    }

    /// The sides of `(A ⊃ B) ∧ (B ⊃ A)`, where that is shown as `A ↔ B`.
    fn equivalent<'t>(&self, ty: Part<'t>) -> Option<(Part<'t>, Part<'t>)> {
        let TypeKind::Data(Data::AND, mode) = ty.kind() else { return None };
        let ((a, b), (back_from, back_to)) =
            (self.unmarked_arrow(ty.children().next()?)?, self.unmarked_arrow(ty.children().last()?)?);
        (self.marked_mode(mode).is_none()
            && a.size() == back_to.size()
            && a.same(back_to)
            && b.same(back_from)
            && !a.same(b))
        .then_some((a, b))
    }

    fn level(&self, ty: Part<'_>) -> Level {
        match ty.kind() {
            TypeKind::Arrow(_) if self.negated(ty).is_some() => Level::Negation,
            TypeKind::Arrow(_) => Level::Arrow,
            TypeKind::Data(..) if self.equivalent(ty).is_some() => Level::Iff,
            TypeKind::Data(Data::OR, _) => Level::Or,
            TypeKind::Data(Data::AND, _) => Level::And,
            TypeKind::Data(..) | TypeKind::Monad | TypeKind::Atom(_) => {
                if ty.size() == 1 {
                    Level::Atom
                } else {
                    Level::Applied
                }
            }
        }
    }

    /// A type, in parentheses unless it holds together at least this tightly.
    fn push_type(&self, out: &mut Text, ty: Part<'_>, least: Level) {
        if ty.size() > 1 && out.string.len() > self.room.saturating_mul(BYTES_PER_NODE) {
            out.elided = true;
            return self.push_sign(out, Sign::Ellipsis);
        }
        let is_bracketed = self.level(ty) < least;
        if is_bracketed {
            self.push_sign(out, Sign::Open);
        }
        deep(|| self.push_bare(out, ty));
        if is_bracketed {
            self.push_sign(out, Sign::Close);
        }
    }

    fn push_bare(&self, out: &mut Text, ty: Part<'_>) {
        let mut parts: Vec<Part<'_>> = ty.children().collect();
        let (sign, left, right) = match ty.kind() {
            TypeKind::Atom(Symbol::BOTTOM) => return self.push_sign(out, Sign::Bottom),
            TypeKind::Atom(name) => return self.push_name(out, name, None, Style::Plain),
            TypeKind::Data(Data::UNIT, _) => return self.push_sign(out, Sign::Top),
            TypeKind::Monad => {
                self.push_sign(out, Sign::Monad);
                return self.push_type(out, parts[0], Level::Atom);
            }
            TypeKind::Arrow(_) if self.negated(ty).is_some() => {
                self.push_sign(out, Sign::Not);
                return self.push_type(out, parts[0], Level::Negation);
            }
            TypeKind::Arrow(mode) => (Sign::Arrow(self.marked_mode(mode)), Level::Or, Level::Arrow),
            TypeKind::Data(..) if let Some((a, b)) = self.equivalent(ty) => {
                parts = vec![a, b];
                (Sign::Iff, Level::Or, Level::Or)
            }
            TypeKind::Data(Data::OR, mode) => (
                Sign::Or(self.marked_mode(mode)),
                Level::Applied,
                if self.level(parts[1]) == Level::Or { Level::Or } else { Level::Applied },
            ),
            TypeKind::Data(Data::AND, mode) => (Sign::And(self.marked_mode(mode)), Level::Applied, Level::And),
            TypeKind::Data(data, mode) => {
                self.push_name(out, data.name(), self.marked_mode(mode), Style::Plain);
                for parameter in parts {
                    self.push_sign(out, Sign::Space);
                    self.push_type(out, parameter, Level::Atom);
                }
                return;
            }
        };
        self.push_type(out, parts[0], left);
        self.push_sign(out, sign);
        self.push_type(out, parts[1], right);
    }

    /// x : A
    pub fn declaration(&self, (node, ty): &(Node, Type)) -> Text {
        let mut out = Text::default();
        let has_letter = self.calculus.mode_of_letter(node.name()).is_some();
        let mode = if has_letter { node.mode() } else { self.marked_mode(node.mode()) };
        self.push_name(
            &mut out,
            node.name(),
            mode,
            if node.kind() == Kind::FreeVar { Style::Plain } else { Style::CoVariable },
        );
        self.push_sign(&mut out, Sign::Colon);
        out.then(&self.ty(ty))
    }

    fn separated(&self, items: impl Iterator<Item = Text>) -> Text {
        let comma = Text::plain(Sign::Comma.spelling(self.notation));
        items.reduce(|list, item| list.then(&comma).then(&item)).unwrap_or_default()
    }

    fn declarations(&self, typing: &Typing, kind: Kind) -> Text {
        self.separated(typing.context(kind).map(|declared| self.declaration(declared)))
    }

    /// A, B ⊢ C
    pub fn turnstile(&self, left: Vec<Text>, right: Vec<Text>) -> Text {
        let [before, after] = [&left, &right].map(|side| if side.is_empty() { "" } else { " " });
        let sign = format!("{before}{}{after}", Sign::Turnstile.spelling(self.notation).trim());
        self.separated(left.into_iter()).with(&sign, Style::Plain).then(&self.separated(right.into_iter()))
    }

    /// x : A ⊢ a : B, with the type of a term last and unnamed.
    pub fn named_formulas(&self, typing: &Typing) -> Text {
        let side = |kind| typing.context(kind).map(|declared| self.declaration(declared));
        self.turnstile(
            side(Kind::FreeVar).collect(),
            side(Kind::FreeCoVar).chain(typing.ty.iter().map(|ty| self.ty(ty))).collect(),
        )
    }

    /// `Γ ⊢ t : A | Δ`, `Γ | e : A ⊢ Δ` or `c : (Γ ⊢ Δ)`, without the parts that are empty.
    pub fn sequent(&self, subject: &Text, typing: &Typing) -> Text {
        let sign = |sign: Sign| Text::plain(sign.spelling(self.notation).trim());
        let spaced = |parts: &[Text]| {
            let parts = parts.iter().filter(|part| !part.string.is_empty());
            parts.enumerate().fold(Text::default(), |out, (index, part)| {
                out.with(if index > 0 { " " } else { "" }, Style::Plain).then(part)
            })
        };
        let (gamma, delta) = (self.declarations(typing, Kind::FreeVar), self.declarations(typing, Kind::FreeCoVar));
        let (turnstile, colon) = (sign(Sign::Turnstile), sign(Sign::Colon));
        let Some(ty) = &typing.ty else {
            let contexts = Text::plain("(").then(&spaced(&[gamma, turnstile, delta])).with(")", Style::Plain);
            return spaced(&[subject.clone(), colon, contexts]);
        };
        let typed = spaced(&[subject.clone(), colon, self.ty(ty)]);
        match typing.sort {
            Sort::CoTerm => spaced(&[gamma, sign(Sign::Bar), typed, turnstile, delta]),
            Sort::Term | Sort::Command if delta.string.is_empty() => spaced(&[gamma, turnstile, typed]),
            Sort::Term | Sort::Command => spaced(&[gamma, turnstile, typed, sign(Sign::Bar), delta]),
        }
    }
}
