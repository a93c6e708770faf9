//! Reading a file in Elsa's format. A defined name stays a free name of its term.

use std::sync::Arc;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::error::{Code, Error, Result};
use crate::expr::{Expr, Kind, Node, Symbol};
use crate::source::{Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "elsa.pest"]
struct Grammar;

pub struct Written {
    pub expr: Expr,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Keyword {
    Let,
    /// A chain that must end in a normal form.
    Eval,
    Conf,
}

/// A definition, which has no links, or a chain.
pub struct Item {
    pub keyword: Keyword,
    pub name: Span,
    pub first: Written,
    pub links: Vec<(Span, Written)>,
}

#[derive(Default)]
struct Writer {
    nodes: Vec<Node>,
    levels: FxHashMap<Symbol, Vec<usize>>,
    bound: Vec<Symbol>,
}

impl Writer {
    /// A term is a row of operands, of which the last may be a λ that takes in the rest of the row.
    fn term(&mut self, term: Pair<'_, Rule>) {
        let outer = self.bound.len();
        let parts: Vec<_> = term.into_inner().filter(|part| part.as_rule() != Rule::close).collect();
        for row in parts.split_inclusive(|part| part.as_rule() == Rule::lambda) {
            self.nodes.extend(std::iter::repeat_n(Node::plain(Kind::App, None), row.len() - 1));
            for part in row {
                self.part(part.clone());
            }
        }
        for name in self.bound.split_off(outer) {
            self.levels.get_mut(&name).and_then(Vec::pop);
        }
    }

    fn part(&mut self, part: Pair<'_, Rule>) {
        match part.as_rule() {
            Rule::term => crate::stack::deep(|| self.term(part)),
            Rule::lambda => {
                for name in
                    part.into_inner().filter(|part| part.as_rule() == Rule::name).map(|name| Symbol::new(name.as_str()))
                {
                    self.nodes.push(Node::named(Kind::Lam, None, name));
                    self.levels.entry(name).or_default().push(self.bound.len());
                    self.bound.push(name);
                }
            }
            _ => {
                let name = Symbol::new(part.as_str());
                let level = self.levels.get(&name).and_then(|levels| levels.last());
                self.nodes.push(level.map_or(Node::named(Kind::FreeVar, None, name), |level| {
                    Node::var(self.bound.len() - 1 - level, None)
                }));
            }
        }
    }
}

fn unexpected(error: &pest::error::Error<Rule>, file: &Span, budget: &Budget) -> Error {
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return budget.past(Limit::Nesting).into();
    };
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let words = [
        (Rule::close, "`)`"),
        (Rule::arrow, "`->`"),
        (Rule::colon, "`:`"),
        (Rule::equals, "`=`"),
        (Rule::link, "a link, or the next `let`, `eval` or `conf`"),
        (Rule::term, "a term"),
        (Rule::name, "a name"),
    ];
    let expected =
        words.iter().find(|(rule, _)| positives.contains(rule)).map_or("`let`, `eval` or `conf`", |(_, word)| word);
    let help =
        r"an Elsa file holds `let NAME = TERM` and `eval NAME : TERM =b> TERM …`; a function is written `\x y -> x`";
    let found = file.after(at).split_word().0;
    if found.is_empty() {
        let last =
            file.text().trim_end().char_indices().next_back().map_or(0..0, |(start, c)| start..start + c.len_utf8());
        return Error::new(Code::Unexpected, format!("the file ends too early: expected {expected}"), help)
            .at(file.at(last), "more must follow this");
    }
    Error::new(Code::Unexpected, format!("expected {expected}, but found `{}`", found.brief()), help)
        .at(found, "not expected here")
}

pub fn read(source: &Arc<Source>, budget: &Budget) -> Result<Vec<Item>> {
    let file = Span::whole(source);
    let depths = source.text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        Some(*depth)
    });
    let depth = depths.max().unwrap_or(0);
    budget.check(Limit::Nesting, depth)?;
    let pairs = crate::stack::with_room(super::parser::stack_for(depth), || Grammar::parse(Rule::file, &source.text));
    let pairs = pairs.map_err(|error| unexpected(&error, &file, budget))?;

    let span = |pair: &Pair<'_, Rule>| file.at(pair.as_span().start()..pair.as_span().end());
    let written = |pair: Pair<'_, Rule>| {
        let end = pair.clone().into_inner().next_back().map_or(0, |last| last.as_span().end());
        let (mut writer, span) = (Writer::default(), file.at(pair.as_span().start()..end));
        writer.term(pair);
        Written { expr: Expr::new(writer.nodes), span }
    };
    let item = |pair: Pair<'_, Rule>| {
        let mut parts = pair.into_inner();
        let keyword = match parts.next()?.as_rule() {
            Rule::let_word => Keyword::Let,
            Rule::eval_word => Keyword::Eval,
            _ => Keyword::Conf,
        };
        let (name, first) = (span(&parts.next()?), written(parts.nth(1)?));
        let links = std::iter::from_fn(|| Some((span(&parts.next()?), written(parts.next()?)))).collect();
        Some(Item { keyword, name, first, links })
    };
    Ok(pairs.filter_map(item).collect())
}
