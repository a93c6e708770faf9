//! Types and sequents.

use super::notation::Sign;
use super::{Notation, Printer, Style, Text};
use crate::expr::{Kind, Sort, Symbol};
use crate::stack::deep;
use crate::types::{Part, Type, TypeKind, TypeView, Typing};

/// About what a node of an expression takes, so that a type is elided at the same length.
const BYTES_PER_NODE: usize = 8;

impl Printer<'_> {
    pub fn ty(&self, ty: &Type) -> Text {
        let mut out = Text::default();
        self.push_type(&mut out, ty.root());
        out
    }

    /// The A of `A ⊃ ⊥`, where that is shown as `¬A`.
    fn negated<'t>(&self, ty: Part<'t>) -> Option<Part<'t>> {
        let TypeView::Arrow(None, from, to) = ty.view() else { return None };
        (to.kind() == TypeKind::Atom(Symbol::BOTTOM) && self.notation != Notation::Core).then_some(from)
    }

    fn push_type(&self, out: &mut Text, ty: Part<'_>) {
        if ty.size() > 1 && out.string.len() > self.room.saturating_mul(BYTES_PER_NODE) {
            out.elided = true;
            return self.push_sign(out, Sign::Ellipsis);
        }
        deep(|| match (ty.view(), self.negated(ty)) {
            (_, Some(inner)) => {
                self.push_sign(out, Sign::Not);
                self.push_operand(out, inner, !inner.is_monadic());
            }
            (TypeView::Atom(Symbol::BOTTOM), _) => self.push_sign(out, Sign::Bottom),
            (TypeView::Atom(name), _) => self.push_name(out, name, None, Style::Plain),
            (TypeView::Monad(inner), _) => {
                self.push_sign(out, Sign::Monad);
                self.push_operand(out, inner, inner.size() == 1);
            }
            (TypeView::Arrow(mode, from, to), _) => {
                self.push_operand(out, from, true);
                self.push_sign(out, Sign::Arrow(mode));
                self.push_type(out, to);
            }
        });
    }

    /// A type that is put in parentheses if it is an arrow, or unless `may_be_bare`.
    fn push_operand(&self, out: &mut Text, ty: Part<'_>, may_be_bare: bool) {
        if may_be_bare && (!matches!(ty.kind(), TypeKind::Arrow(_)) || self.negated(ty).is_some()) {
            return self.push_type(out, ty);
        }
        self.push_sign(out, Sign::Open);
        self.push_type(out, ty);
        self.push_sign(out, Sign::Close);
    }

    fn declarations(&self, typing: &Typing, kind: Kind) -> Text {
        let mut out = Text::default();
        for (index, (node, ty)) in typing.context(kind).enumerate() {
            if index > 0 {
                self.push_sign(&mut out, Sign::Comma);
            }
            self.push_name(
                &mut out,
                node.name(),
                node.mode(),
                if kind == Kind::FreeVar { Style::Plain } else { Style::CoVariable },
            );
            self.push_sign(&mut out, Sign::Colon);
            self.push_type(&mut out, ty.root());
        }
        out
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
