//! A graph as boxes and arrows, for every picture of it.

use std::collections::BTreeMap;

use crate::answer::Exploration;
use crate::calculus::{Rule, RuleFamily};
use crate::print::{Notation, Sugar, Text};
use crate::reduce::critical::is_critical_pair;
use crate::render::Viewer;
use crate::render::wrap::{self, Flow};

/// The nodes of an expression that a box shows, and the columns of its lines.
pub const NODES_IN_BOX: usize = 90;
const BOX_COLUMNS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Start,
    Inner,
    Normal,
    Unexplored,
}

pub struct Box {
    pub role: Role,
    /// Its number, and its role in words.
    pub caption: String,
    pub lines: Vec<Text>,
}

/// The steps from one box to another that are drawn as one arrow.
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub rules: Vec<Rule>,
    /// σ or π, for a side of a critical pair.
    pub side: Option<RuleFamily>,
}

impl Arrow {
    pub fn label(&self) -> String {
        let rules: Vec<&str> = self.rules.iter().map(|rule| rule.symbol()).collect();
        format!("{}{}", if self.side.is_some() { "◆ " } else { "" }, rules.join(", "))
    }
}

pub const LEGEND: &str = "◆ a side of a critical pair";

pub fn boxes(found: &Exploration, view: &Viewer<'_>) -> Vec<Box> {
    let printer = view.printer_with(view.calculus(), Notation::Unicode, Sugar::All, NODES_IN_BOX);
    let describe = |(node, expr)| {
        let (role, words) = match (node, found.normal_forms.binary_search(&node).is_ok()) {
            (0, true) => (Role::Normal, " start, normal form"),
            (0, false) => (Role::Start, " start"),
            (_, true) => (Role::Normal, " normal form"),
            _ if node >= found.graph.edges.len() => (Role::Unexplored, " not explored"),
            _ => (Role::Inner, ""),
        };
        let text = printer.expr(expr);
        let lines = wrap::lines(&text.string, Flow::Code, BOX_COLUMNS, BOX_COLUMNS)
            .into_iter()
            .map(|line| text.slice(line))
            .collect();
        Box { role, caption: format!("#{}{words}", node + 1), lines }
    };
    found.graph.nodes.iter().enumerate().map(describe).collect()
}

pub fn arrows(found: &Exploration) -> Vec<Arrow> {
    let mut arrows: BTreeMap<(usize, usize, Option<usize>), Arrow> = BTreeMap::new();
    for (from, edge) in found.graph.all_edges() {
        let (to, rule) = (edge.to, edge.redex.rule);
        let side = is_critical_pair(found.graph.nodes[from].at(edge.redex.at)).then(|| rule.family());
        // A box has room for one loop.
        let key = (from, to, side.map(|side| side as usize).filter(|_| from != to));
        let arrow = arrows.entry(key).or_insert(Arrow { from, to, rules: Vec::new(), side });
        if !arrow.rules.contains(&rule) {
            arrow.rules.push(rule);
        }
    }
    arrows.into_values().collect()
}
