//! The entry points of `grammar.pest`.

use std::ops::Range;

use pest::Parser;
use pest::iterators::Pairs;

use super::respell::{Input, Respelled};
use super::tree::{Binder, Binding, Id, Tree};
use super::tree_builder::TreeBuilder;
use super::{Scope, WrittenType, brackets, failure};
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::expr::Data;
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
struct Grammar;

/// An upper bound on the stack that pest uses for one level of brackets.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 14 << 10 } else { 3 << 10 };
const STACK_BASE: usize = 512 << 10;

/// Whether the words and signs of the + calculi are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Paper,
    Plus,
}

pub(super) fn stack_for(levels: usize) -> usize {
    STACK_BASE + levels * STACK_PER_LEVEL
}

fn respelled(entry: Rule, span: &Span, dialect: Dialect) -> Respelled {
    let input = match entry {
        Rule::chain => Input::Chain,
        Rule::equation => Input::Equation,
        Rule::sequent | Rule::one_type => Input::Formula,
        _ => Input::Other,
    };
    Respelled::new(span.text(), input, dialect)
}

/// Runs the grammar, on a stack deep enough for the text.
fn pairs<'t>(
    entry: Rule,
    span: &Span,
    spelled: &'t Respelled,
    dialect: Dialect,
    budget: &Budget,
) -> Result<Pairs<'t, Rule>> {
    let depth = brackets::depth(span, dialect)?;
    budget.check(Limit::Nesting, depth)?;
    // These nest without brackets. Past the stack that is set aside, pest stops by itself.
    let words: usize = ["let", "if", "case"].iter().map(|word| span.text().matches(word).count()).sum();
    let stack = stack_for((depth + words).min(budget.room(Limit::Nesting)));
    crate::stack::with_room(stack, || Grammar::parse(entry, &spelled.text))
        .map_err(|error| failure::explain(&error, entry, span, spelled, budget))
}

/// Parses `span` by `entry`, and hands the result to `build`.
fn parse<T>(
    entry: Rule,
    span: &Span,
    scope: &Scope<'_>,
    build: impl FnOnce(&mut TreeBuilder<'_>, Pairs<'_, Rule>) -> Result<T>,
) -> Result<(Tree, T)> {
    let (budget, dialect) = (scope.budget, scope.dialect());
    budget.check(Limit::Input, span.range.len())?;
    let spelled = respelled(entry, span, dialect);
    let found = pairs(entry, span, &spelled, dialect, budget).map_err(|error| {
        let is_plus = || pairs(entry, span, &respelled(entry, span, Dialect::Plus), Dialect::Plus, budget).is_ok();
        if dialect == Dialect::Paper && is_plus() { failure::needs_plus(error, scope.calculus) } else { error }
    })?;
    budget.watch.poll()?;
    let mut builder = TreeBuilder::new(span, &spelled, scope);
    let built = build(&mut builder, found)?;
    Ok((builder.tree, built))
}

pub enum Statement {
    Declaration(Data),
    Definitions(Vec<Binding>),
    Expression(Id),
}

pub fn parse_statement(span: &Span, scope: &Scope<'_>) -> Result<(Tree, Statement)> {
    parse(Rule::statement, span, scope, |builder, mut pairs| {
        let pair = builder.next(&mut pairs)?;
        match pair.as_rule() {
            Rule::definitions => builder.definitions(pair),
            Rule::declaration => builder.declaration(pair).map(Statement::Declaration),
            _ => builder.expr(pair).map(Statement::Expression),
        }
    })
}

pub fn parse_expr(span: &Span, scope: &Scope<'_>) -> Result<(Tree, Id)> {
    parse(Rule::one_expr, span, scope, |builder, mut pairs| builder.next_expr(&mut pairs))
}

pub fn parse_type(span: &Span, scope: &Scope<'_>) -> Result<WrittenType> {
    let (_, written) = parse(Rule::one_type, span, scope, |builder, pairs| {
        let pair = builder.next(&mut pairs.filter(|pair| pair.as_rule() == Rule::type_expr))?;
        builder.written_type(pair)
    })?;
    Ok(written)
}

/// The formulas on the left of the turnstile and on its right, each with its name if it has one.
pub type WrittenSequent = [Vec<(Option<super::tree::Variable>, WrittenType)>; 2];

/// A lone formula stands on the right.
pub fn parse_sequent(span: &Span, scope: &Scope<'_>) -> Result<WrittenSequent> {
    let (_, sides) = parse(Rule::sequent, span, scope, |builder, pairs| {
        let [mut left, mut right] = WrittenSequent::default();
        let has_turnstile = pairs.clone().any(|pair| pair.as_rule() == Rule::turnstile);
        for pair in pairs {
            match pair.as_rule() {
                Rule::turnstile => left = std::mem::take(&mut right),
                Rule::comma if !has_turnstile => return Err(failure::needs_turnstile(span.at(builder.range(&pair)))),
                Rule::formula => {
                    let mut parts = pair.into_inner();
                    let name = parts.peek().filter(|part| part.as_rule() == Rule::variable);
                    let name = name.map(|name| builder.variable(name)).transpose()?;
                    right.push((name, builder.written_type(builder.next_of(&mut parts, Rule::type_expr)?)?));
                }
                _ => {}
            }
        }
        Ok([left, right])
    })?;
    Ok(sides)
}

pub fn parse_equation(span: &Span, scope: &Scope<'_>) -> Result<(Tree, [Id; 2])> {
    parse(Rule::equation, span, scope, |builder, mut pairs| {
        Ok([builder.next_expr(&mut pairs)?, builder.next_expr(&mut pairs)?])
    })
}

/// A chain's first expression, then each link with the expression it leads to.
pub type Chain = (Id, Vec<(WrittenLink, Id)>);

pub struct WrittenLink {
    pub span: Span,
    /// A rule, `step`, `*`, or nothing for `==`.
    pub name: String,
}

fn link_name(link: &str) -> &str {
    match link.strip_prefix('=') {
        Some(rest) => rest.trim_start_matches('=').trim_end_matches('>'),
        None if link.starts_with('↠') => "*",
        None => {
            Some(link.trim_start_matches(['→', '⟶', '-', '>', '_'])).filter(|name| !name.is_empty()).unwrap_or("step")
        }
    }
}

pub fn parse_chain(span: &Span, scope: &Scope<'_>) -> Result<(Tree, Chain)> {
    parse(Rule::chain, span, scope, |builder, mut pairs| {
        let first = builder.next_expr(&mut pairs)?;
        let mut links = Vec::new();
        while let Some(link) = pairs.next().filter(|pair| pair.as_rule() != Rule::EOI) {
            let written =
                WrittenLink { span: span.at(builder.range(&link)), name: link_name(link.as_str()).to_owned() };
            links.push((written, builder.next_expr(&mut pairs)?));
        }
        Ok((first, links))
    })
}

pub fn parse_assumptions(span: &Span, scope: &Scope<'_>) -> Result<Vec<Binder>> {
    let (_, assumptions) = parse(Rule::assumptions, span, scope, |builder, pairs| {
        pairs
            .filter(|pair| pair.as_rule() == Rule::assumption)
            .map(|pair| builder.binder(&mut pair.into_inner()))
            .collect()
    })?;
    Ok(assumptions)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Comment,
    Binder,
    Name,
    Numeral,
    Operator,
}

/// The tokens worth highlighting in any text, finished or not.
pub fn tokens(text: &str) -> Vec<(TokenKind, Range<usize>)> {
    let pairs = Grammar::parse(Rule::tokens, text).into_iter().flatten().flat_map(|all| all.into_inner());
    let classify = |rule| match rule {
        Rule::comment => TokenKind::Comment,
        Rule::variable => TokenKind::Name,
        Rule::numeral => TokenKind::Numeral,
        Rule::cons | Rule::at => TokenKind::Operator,
        _ => TokenKind::Binder,
    };
    pairs.map(|pair| (classify(pair.as_rule()), pair.as_span().start()..pair.as_span().end())).collect()
}
