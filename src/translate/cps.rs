//! The continuations-monad instantiation of VCμ_M in λ[βv].

use super::writer::Fresh;
use super::{Image, Names, Script, Unsimulated, Writer};
use crate::calculus::{Rule, RuleFamily};
use crate::expr::{Expr, Kind, Mode, Node, Sort, Symbol, Term};
use crate::reduce::Redex;
use crate::stack::deep;
use crate::types::{Part, Type, TypeKind, TypeView, Typing};

pub fn write(writer: &mut Writer<'_>, root: Term<'_>) {
    match root.kind() {
        Kind::Pass | Kind::Bind | Kind::Opaque => command(writer, root),
        _ => term(writer, root),
    }
}

fn apply(writer: &mut Writer<'_>) {
    writer.out.open(Kind::App, None);
}

fn lambda(writer: &mut Writer<'_>, letter: &'static str, body: impl FnOnce(&mut Writer<'_>, Fresh)) {
    writer.fresh_binder(Kind::Lam, None, letter);
    writer.under_fresh(body);
}

/// Any binder of the source, as a λ.
fn rebind(writer: &mut Writer<'_>, binder: Term<'_>, body: fn(&mut Writer<'_>, Term<'_>)) {
    writer.out.push(Node::named(Kind::Lam, None, binder.name()));
    writer.under(|writer| body(writer, binder.last()));
}

fn fresh(writer: &mut Writer<'_>, variable: Fresh) {
    writer.out.push(Node::var(writer.index_of(variable), None));
}

/// Any name of the source, as a variable.
fn variable(writer: &mut Writer<'_>, name: Term<'_>) {
    let node = writer.name(name);
    writer.out.push(if node.kind().is_bound() {
        Node::var(node.index(), None)
    } else {
        writer.names.as_variable(node)
    });
}

/// ↑t = λx.t x
fn expanded(writer: &mut Writer<'_>, function: impl FnOnce(&mut Writer<'_>)) {
    lambda(writer, "x", |writer, x| {
        apply(writer);
        function(writer);
        fresh(writer, x);
    });
}

/// DNeg(t•) = λk.k t•
fn double_negation(writer: &mut Writer<'_>, t: Term<'_>) {
    lambda(writer, "k", |writer, k| {
        apply(writer);
        fresh(writer, k);
        term(writer, t);
    });
}

/// v• = v     (λx.P)• = λx.P•     (ret V)• = (ret V)⋆     P• = λk.P⋆ ↑k otherwise
fn term(writer: &mut Writer<'_>, t: Term<'_>) {
    match t.kind() {
        Kind::Lam => rebind(writer, t, term),
        Kind::Ret => star(writer, t),
        _ if t.is_value() => variable(writer, t),
        _ => lambda(writer, "k", |writer, k| {
            apply(writer);
            star(writer, t);
            expanded(writer, |writer| fresh(writer, k));
        }),
    }
}

/// p⋆ = p     (ret V)⋆ = DNeg(V•)     (μa.c)⋆ = λa.c•     (V u)⋆ = λk.DNeg(u•) (λw.V• w ↑k)
fn star(writer: &mut Writer<'_>, computation: Term<'_>) {
    writer.here(computation);
    match computation.kind() {
        Kind::Ret => double_negation(writer, computation.first()),
        Kind::Mu => rebind(writer, computation, command),
        Kind::App => lambda(writer, "k", |writer, k| {
            apply(writer);
            double_negation(writer, computation.last());
            lambda(writer, "w", |writer, w| {
                apply(writer);
                apply(writer);
                term(writer, computation.first());
                fresh(writer, w);
                expanded(writer, |writer| fresh(writer, k));
            });
        }),
        _ => variable(writer, computation),
    }
}

/// ([a] P)• = P⋆ ↑a     let(P, v.c)• = P⋆ (λv.c•)     ({P/p}c)• = (λp.c•) P•
fn command(writer: &mut Writer<'_>, c: Term<'_>) {
    writer.here(c);
    if c.kind() == Kind::Opaque {
        return variable(writer, c);
    }
    apply(writer);
    if c.kind() == Kind::Pass {
        star(writer, c.last());
        expanded(writer, |writer| variable(writer, c.first()));
    } else if c.mode() == Some(Mode::Value) {
        star(writer, c.first());
        rebind(writer, c, command);
    } else {
        rebind(writer, c, command);
        term(writer, c.first());
    }
}

/// X• = X     (A ⊃ C)• = A• ⊃ C•     (M B)• = ¬¬B•
fn push_type(ty: Part<'_>, negations: usize, out: &mut Vec<TypeKind>) {
    out.extend(std::iter::repeat_n(TypeKind::Arrow(None), negations));
    deep(|| match ty.view() {
        TypeView::Atom(_) => out.push(ty.kind()),
        TypeView::Monad(inner) => push_type(inner, 2, out),
        TypeView::Arrow(_, from, to) => {
            out.push(TypeKind::Arrow(None));
            push_type(from, 0, out);
            push_type(to, 0, out);
        }
    });
    out.extend(std::iter::repeat_n(TypeKind::Atom(Symbol::BOTTOM), negations));
}

fn negated(ty: Part<'_>, negations: usize) -> Type {
    let mut kinds = Vec::new();
    push_type(ty, negations, &mut kinds);
    Type::new(kinds)
}

pub fn ty(ty: Part<'_>) -> Type {
    negated(ty, 0)
}

/// x : A• and a : ¬B• for a : M B. A command has type ⊥, and so has each opaque one.
pub fn typing(typing: &Typing, expr: &Expr, names: &Names) -> Typing {
    let declare = |(node, declared): &(Node, Type)| match declared.root().view() {
        TypeView::Monad(inner) if node.kind() == Kind::FreeCoVar => (names.as_variable(*node), negated(inner, 1)),
        _ => (names.as_variable(*node), ty(declared.root())),
    };
    let mut free: Vec<_> = typing.free.iter().map(declare).collect();
    let opaque =
        expr.nodes().iter().filter(|node| node.kind() == Kind::Opaque).map(|&node| names.as_variable(node).name());
    free.extend(
        opaque
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .map(|name| (Node::named(Kind::FreeVar, None, name), Type::bottom())),
    );
    Typing { sort: Sort::Term, ty: Some(typing.ty.as_ref().map_or_else(Type::bottom, |whole| ty(whole.root()))), free }
}

fn beta(script: &mut Script<'_>, at: usize) -> Result<(), Unsimulated> {
    script.take(RuleFamily::Beta, at)
}

/// (λk.P⋆ ↑k) K  →  P⋆ ↑K  →  P⋆ K, as K is an abstraction
fn feed(script: &mut Script<'_>, at: usize) -> Result<(), Unsimulated> {
    beta(script, at)?;
    beta(script, script.at(at).last().at() + 1)
}

/// DNeg(V) K  →  K V  →  the body of K, with V
fn deliver(script: &mut Script<'_>, at: usize) -> Result<(), Unsimulated> {
    beta(script, at)?;
    beta(script, at)
}

/// Whether the computation at `position` is translated by (·)•, rather than by (·)⋆ alone.
fn is_wrapped(source: &Expr, position: usize) -> bool {
    let parent = source.root().path_to(position).last();
    parent.is_none_or(|parent| {
        parent.kind() != Kind::Pass && (parent.kind(), parent.mode()) != (Kind::Bind, Some(Mode::Value))
    })
}

/// Takes the β at `at`. Returns, last first, where each occurrence of its variable was, and
/// where the copy of the argument now is. Work on a later copy does not move an earlier one.
fn substitute(script: &mut Script<'_>, at: usize) -> Result<Vec<(usize, usize)>, Unsimulated> {
    let (body, growth) = (script.at(at).first().first(), script.at(at).last().size() - 1);
    let mut copies: Vec<_> =
        body.occurrences().enumerate().map(|(earlier, old)| (old, old - 2 + earlier * growth)).collect();
    copies.reverse();
    beta(script, at).map(|()| copies)
}

pub fn simulate(script: &mut Script<'_>, source: &Expr, redex: Redex, image: &Image) -> Result<(), Unsimulated> {
    let (term, at) = (source.at(redex.at), image.of(redex.at));
    match redex.rule {
        // λk.DNeg(u•) (λw.(λx.P•) w ↑k)  →⁺  λk.DNeg(u•) (λx.P⋆ ↑k), and by name one step more
        Rule::Beta(mode) => {
            let call = script.at(at + 1).last().at() + 1;
            beta(script, call + 1)?;
            if term.first().first().kind() != Kind::Ret {
                feed(script, call)?;
            }
            if mode == Some(Mode::Name) { beta(script, at + 1) } else { Ok(()) }
        }
        Rule::Sigma(Some(Mode::Value)) => deliver(script, at),
        // Each copy of P• is applied to a continuation, and must become what the image has there.
        Rule::Sigma(_) => {
            let wrapped: Vec<usize> =
                term.last().occurrences().filter(|&p| is_wrapped(source, p)).map(|p| image.of(p)).collect();
            substitute(script, at)?.into_iter().try_for_each(|(old, copy)| match term.first().kind() {
                Kind::Ret if wrapped.contains(&old) => deliver(script, copy - 1),
                Kind::Ret => Ok(()),
                _ => feed(script, copy - 1),
            })
        }
        // (λa.P⋆ ↑a) K  →⁺  P⋆ K
        Rule::EtaMu => {
            feed(script, at - 1)?;
            let returns = term.first().last().kind() == Kind::Ret;
            if returns && is_wrapped(source, redex.at) { deliver(script, at - 1) } else { Ok(()) }
        }
        // P⋆ (λv.DNeg(v) ↑a)  →⁺  P⋆ ↑a
        Rule::EtaLet => deliver(script, script.at(at).last().at() + 1),
        // π: (λa.c•) K  →  [K/a]c•, and then each ↑K  →  K
        _ => substitute(script, at)?.into_iter().try_for_each(|(_, copy)| beta(script, copy - 1)),
    }
}
