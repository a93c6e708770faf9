//! Types as the user wrote them, and whether a calculus has them.

use std::ops::Range;

use pest::iterators::Pair;

use super::parser::Rule;
use super::sorts::{foreign, no_modes};
use super::tree_builder::{TreeBuilder, symbol, trailing_mode};
use crate::calculus::Calculus;
use crate::error::{Code, Error, Result};
use crate::expr::{Mode, Symbol};
use crate::source::Span;
use crate::stack::deep;
use crate::types::{Type, TypeKind, TypeView};

#[derive(Clone, Debug)]
pub struct WrittenType {
    pub ty: Type,
    pub span: Span,
    /// Where each node of the type was written.
    ranges: Vec<Range<usize>>,
}

type Parts = Vec<(TypeKind, Range<usize>)>;

impl TreeBuilder<'_> {
    pub fn written_type(&self, pair: Pair<'_, Rule>) -> Result<WrittenType> {
        let span = self.tree.span.at(self.range(&pair));
        let mut parts = Vec::new();
        self.type_parts(pair, &mut parts);
        let (kinds, ranges): (Vec<_>, _) = parts.into_iter().unzip();
        Ok(WrittenType { ty: Type::new(kinds), span, ranges })
    }

    fn type_parts(&self, pair: Pair<'_, Rule>, out: &mut Parts) {
        let end = self.range(&pair).end;
        let mut parts = pair.into_inner();
        while let Some(operand) = parts.next() {
            let range = self.range(&operand);
            if let Some(arrow) = parts.next() {
                out.push((TypeKind::Arrow(trailing_mode(arrow.as_str())), range.start..end));
            }
            let mut negations = Vec::new();
            for part in operand.into_inner() {
                let here = self.range(&part);
                match part.as_rule() {
                    Rule::monad => out.push((TypeKind::Monad, here.start..range.end)),
                    Rule::not => {
                        out.push((TypeKind::Arrow(None), here.start..range.end));
                        negations.push((TypeKind::Atom(Symbol::BOTTOM), here));
                    }
                    Rule::bottom => out.push((TypeKind::Atom(Symbol::BOTTOM), here)),
                    Rule::name => out.push((TypeKind::Atom(symbol(part.as_str())), here)),
                    Rule::type_expr => deep(|| self.type_parts(part, out)),
                    _ => {}
                }
            }
            out.extend(negations.into_iter().rev());
        }
    }
}

fn under_monad(ty: &Span) -> String {
    if ty.text().chars().all(char::is_alphanumeric) {
        format!("M {}", ty.brief())
    } else {
        format!("M ({})", ty.brief())
    }
}

impl WrittenType {
    /// Checks that `calculus` has this type.
    pub fn check(&self, calculus: Calculus) -> Result<()> {
        let place = |position: usize| self.span.at(self.ranges[position].clone());
        for part in self.ty.parts() {
            match part.view() {
                TypeView::Monad(_) if !calculus.has_monad() => {
                    return Err(foreign("the type `M A`", Calculus::has_monad, calculus, place(part.at())));
                }
                TypeView::Monad(inner) if calculus.separates_values() && inner.is_monadic() => {
                    let inner = place(inner.at());
                    let help = format!("drop one `M`: `{}` is a computation type already", inner.brief());
                    let error = Error::new(Code::IllModedType, "`M` applies to value types only", help);
                    return Err(error.at(inner, "a computation type, where a value type must stand"));
                }
                TypeView::Arrow(Some(_), ..) if calculus.separates_values() => {
                    let help = "drop the mark; write `M A -> M B` for by name, and `A -> M B` for by value";
                    let error = Error::new(Code::NoModes, format!("the arrows of {calculus} carry no mode"), help);
                    return Err(error.at(place(part.at()), "marked arrows belong to `modes`"));
                }
                TypeView::Arrow(Some(_), ..) if calculus != Calculus::Modes => {
                    return Err(no_modes(calculus, place(part.at())));
                }
                TypeView::Arrow(_, _, result)
                    if calculus.has_monad() && calculus != Calculus::Monadic && !result.is_monadic() =>
                {
                    let result = place(result.at());
                    let code = if calculus.separates_values() { Code::IllModedType } else { Code::IllFormedType };
                    let help = format!("wrap the result in `M`: `{}`", under_monad(&result));
                    let error = Error::new(code, format!("in {calculus} an arrow ends in a computation type"), help);
                    return Err(error.at(result, "a value type, where a computation type must stand"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The mode of the variables that can have this type in `vc`.
    pub fn mode(&self) -> Mode {
        if self.ty.root().is_monadic() { Mode::Name } else { Mode::Value }
    }

    /// The error for giving this type to something of the other mode.
    pub fn ill_moded(&self, subject: Span, noun: &str) -> Error {
        let mode = self.mode().other();
        let help = match mode {
            Mode::Value => {
                "drop the `M`; or, for a computation, use a variable such as `p`, or write `ret V`".to_owned()
            }
            Mode::Name => format!("write `{}`; or, for a value, use a variable such as `v`", under_monad(&self.span)),
        };
        Error::new(Code::IllModedType, format!("a {}{noun} needs a {} type", mode.noun(), mode.noun()), help)
            .at(self.span.clone(), format!("a {} type", self.mode().noun()))
            .at(subject, format!("a {}{noun}", mode.noun()))
    }
}
