//! The entry points of `grammar.pest`.

use std::ops::Range;

use pest::Parser;
use pest::iterators::Pairs;

use super::respell::{Input, Respelled};
use super::tree::{Binder, Binding, Id, Tree};
use super::tree_builder::TreeBuilder;
use super::{WrittenType, brackets, failure};
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
struct Grammar;

/// An upper bound on the stack that pest uses for one level of brackets.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 12 << 10 } else { 2 << 10 };
const STACK_BASE: usize = 512 << 10;

/// Parses `span` by `entry`, on a stack deep enough for it, and hands the result to `build`.
fn parse<T>(
    entry: Rule,
    span: &Span,
    budget: &Budget,
    build: impl FnOnce(&mut TreeBuilder<'_>, Pairs<'_, Rule>) -> Result<T>,
) -> Result<(Tree, T)> {
    budget.check(Limit::Input, span.range.len())?;
    let depth = brackets::depth(span)?;
    budget.check(Limit::Nesting, depth)?;
    // `let … in` nests without brackets. Past the stack that is set aside, pest stops by itself.
    let levels = (depth + span.text().matches("let").count()).min(budget.room(Limit::Nesting));
    let stack = STACK_BASE + levels * STACK_PER_LEVEL;
    let spelled = Respelled::new(span.text(), if entry == Rule::chain { Input::Chain } else { Input::Other });
    let pairs = stacker::maybe_grow(stack, stack, || Grammar::parse(entry, &spelled.text))
        .map_err(|error| failure::explain(&error, entry, span, &spelled, budget))?;
    budget.watch.poll()?;
    let mut builder = TreeBuilder::new(span, &spelled, budget);
    let built = build(&mut builder, pairs)?;
    Ok((builder.tree, built))
}

pub enum Statement {
    Definitions(Vec<Binding>),
    Expression(Id),
}

pub fn parse_statement(span: &Span, budget: &Budget) -> Result<(Tree, Statement)> {
    parse(Rule::statement, span, budget, |builder, mut pairs| {
        let pair = builder.next(&mut pairs)?;
        match pair.as_rule() {
            Rule::definitions => builder.definitions(pair),
            _ => builder.expr(pair).map(Statement::Expression),
        }
    })
}

pub fn parse_expr(span: &Span, budget: &Budget) -> Result<(Tree, Id)> {
    parse(Rule::one_expr, span, budget, |builder, mut pairs| builder.next_expr(&mut pairs))
}

pub fn parse_type(span: &Span, budget: &Budget) -> Result<WrittenType> {
    let (_, written) = parse(Rule::one_type, span, budget, |builder, pairs| {
        let pair = builder.next(&mut pairs.filter(|pair| pair.as_rule() == Rule::type_expr))?;
        builder.written_type(pair)
    })?;
    Ok(written)
}

pub fn parse_equation(span: &Span, budget: &Budget) -> Result<(Tree, [Id; 2])> {
    parse(Rule::equation, span, budget, |builder, mut pairs| {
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

pub fn parse_chain(span: &Span, budget: &Budget) -> Result<(Tree, Chain)> {
    parse(Rule::chain, span, budget, |builder, mut pairs| {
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

pub fn parse_assumptions(span: &Span, budget: &Budget) -> Result<Vec<Binder>> {
    let (_, assumptions) = parse(Rule::assumptions, span, budget, |builder, pairs| {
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
