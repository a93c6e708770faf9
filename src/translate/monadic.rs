//! The monadic translation of λ̄μμ̃ with modes into VCμ_M.

use super::writer::Fresh;
use super::{Image, Script, Unsimulated, Writer};
use crate::calculus::Rule;
use crate::calculus::RuleFamily::{Beta, Eta, Sigma};
use crate::expr::{Expr, Kind, Mode, Node, Sort, Symbol, Term};
use crate::reduce::Redex;
use crate::stack::deep;
use crate::types::{Part, Type, TypeKind, TypeView, Typing};

const BY_VALUE: Option<Mode> = Some(Mode::Value);

/// What goes into the hole of a context.
#[derive(Clone, Copy)]
enum Filling<'a> {
    Hole,
    Term(Term<'a>),
    /// `f w` or `f q`.
    Call(Fresh, Fresh, Option<Mode>),
}

fn hole() -> Node {
    Node::named(Kind::FreeVar, Some(Mode::Name), Symbol::HOLE)
}

pub fn write(writer: &mut Writer<'_>, root: Term<'_>) {
    match root.kind() {
        Kind::Cut | Kind::Opaque => command(writer, root),
        Kind::FreeCoVar | Kind::MuTilde | Kind::Stack => context(writer, root, Filling::Hole),
        _ => computation(writer, root),
    }
}

/// V ↦ ret V†     n ↦ n     μa.c ↦ μa.c̄     where v† = v and (λx.t)† = λx.t̄
fn computation(writer: &mut Writer<'_>, term: Term<'_>) {
    writer.here(term);
    if term.is_value() {
        writer.out.open(Kind::Ret, None);
    }
    writer.out.push(writer.name(term));
    match term.kind() {
        Kind::Lam => writer.under(|writer| computation(writer, term.first())),
        Kind::Mu => writer.under(|writer| command(writer, term.first())),
        _ => {}
    }
}

/// ⟨t | e⟩ ↦ ē[t̄]
fn command(writer: &mut Writer<'_>, command: Term<'_>) {
    writer.here(command);
    match command.pair(Kind::Cut) {
        Some((t, e)) => context(writer, e, Filling::Term(t)),
        None => drop(writer.out.push(command.node())),
    }
}

/// a ↦ [a] []     μ̃v.c ↦ let([], v.c̄)     μ̃n.c ↦ {[]/n}c̄
/// u ::ᵥ e ↦ let([], f.let(ū, w.ē[f w]))     u ::ₙ e ↦ let([], f.{ū/q}ē[f q])
fn context(writer: &mut Writer<'_>, coterm: Term<'_>, filling: Filling<'_>) {
    writer.here(coterm);
    match coterm.kind() {
        Kind::MuTilde => {
            writer.out.push(coterm.node().with_kind(Kind::Bind));
            fill(writer, filling);
            writer.under(|writer| command(writer, coterm.first()));
        }
        Kind::Stack => {
            writer.fresh_binder(Kind::Bind, BY_VALUE, "f");
            fill(writer, filling);
            writer.under_fresh(|writer, f| {
                writer.fresh_binder(Kind::Bind, coterm.mode(), if coterm.mode() == BY_VALUE { "w" } else { "q" });
                computation(writer, coterm.first());
                writer.under_fresh(|writer, argument| {
                    context(writer, coterm.last(), Filling::Call(f, argument, coterm.mode()))
                });
            });
        }
        _ => {
            let a = writer.name(coterm);
            writer.out.open(Kind::Pass, None).push(a);
            fill(writer, filling);
        }
    }
}

fn fill(writer: &mut Writer<'_>, filling: Filling<'_>) {
    match filling {
        Filling::Hole => drop(writer.out.push(hole())),
        Filling::Term(term) => computation(writer, term),
        Filling::Call(f, argument, mode) => {
            let (f, argument) = (Node::var(writer.index_of(f), BY_VALUE), Node::var(writer.index_of(argument), mode));
            writer.out.open(Kind::App, None).push(f).push(argument);
        }
    }
}

/// X† = X     (A ⊃ᵥ B)† = A† ⊃ M B†     (A ⊃ₙ B)† = M A† ⊃ M B†
fn push_value_type(ty: Part<'_>, out: &mut Vec<TypeKind>) {
    let TypeView::Arrow(mode, from, to) = ty.view() else { return out.push(ty.kind()) };
    out.push(TypeKind::Arrow(None));
    out.extend((mode != BY_VALUE).then_some(TypeKind::Monad));
    deep(|| push_value_type(from, out));
    out.push(TypeKind::Monad);
    deep(|| push_value_type(to, out));
}

/// A† for a value, and Ā = M A† for a computation.
fn type_of(ty: &Type, mode: Mode) -> Type {
    let mut kinds = mode.pick(Vec::new(), vec![TypeKind::Monad]);
    push_value_type(ty.root(), &mut kinds);
    Type::new(kinds)
}

pub fn computation_type(ty: &Type) -> Type {
    type_of(ty, Mode::Name)
}

/// v : A† and n : Ā and a : Ā. The hole of a co-term of type A is a computation of type Ā.
pub fn typing(typing: &Typing) -> Typing {
    let mut free: Vec<_> =
        typing.free.iter().map(|(node, ty)| (*node, type_of(ty, node.mode().unwrap_or(Mode::Name)))).collect();
    let ty = typing.ty.as_ref().map(computation_type);
    if typing.sort != Sort::CoTerm {
        return Typing { sort: typing.sort, ty, free };
    }
    free.extend(ty.map(|ty| (hole(), ty)));
    Typing { sort: Sort::Command, ty: None, free }
}

pub fn simulate(script: &mut Script<'_>, source: &Expr, redex: Redex, image: &Image) -> Result<(), Unsimulated> {
    let at = image.of(redex.at);
    match redex.rule {
        // let(ret λx.t, f.let(ū, w.ē[f w]))  →σ  let(ū, w.ē[(λx.t) w])  →β →σ →ημ  let(ū, x.ē[t])
        Rule::Beta(_) => {
            script.take(Sigma, at)?;
            let context = script.at(at).last();
            let call = if context.kind() == Kind::Pass { context.last() } else { context.first() }.at();
            script.take(Beta, call)?;
            script.take(Sigma, call + 1)?;
            script.take(Eta, call)
        }
        // {P/n}ē[n]  →σ  ē[P]
        Rule::EtaMuTilde(Some(Mode::Name)) => script.take(Sigma, at),
        // let(P, v.let(ret v, w.c))  →σ  let(P, w.c)
        Rule::EtaMuTilde(_) if !source.at(redex.at).first().last().kind().is_covariable() => {
            script.take(Sigma, script.at(at).last().at())
        }
        rule => script.take(rule.family(), at),
    }
}
