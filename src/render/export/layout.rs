//! A graph as boxes and arrows, for every picture of it, and their places on a plane.

use std::collections::BTreeMap;

use dagre::graph::{Graph as Layered, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, Ranker};

use crate::calculus::{Rule, RuleFamily};
use crate::print::{Notation, Sugar, Text};
use crate::reduce::critical::is_critical_pair;
use crate::render::View;
use crate::render::wrap::{self, Flow};
use crate::session::answer::Exploration;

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

pub fn boxes(found: &Exploration, view: &View<'_>) -> Vec<Box> {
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

pub type Point = (f64, f64);

pub struct Plan {
    pub size: Point,
    pub centres: Vec<Point>,
    /// For each arrow: the points it passes, and the centre of its label.
    pub routes: Vec<(Vec<Point>, Point)>,
}

const MARGIN: f64 = 16.0;
/// Past this many arrows the best ranking takes too long.
const MOST_ARROWS_RANKED_WELL: usize = 250;

/// Lays boxes and labels of these sizes out in layers, so that none overlap.
pub fn plan(box_sizes: &[Point], arrows: &[Arrow], label_sizes: &[Point]) -> Plan {
    let mut graph = Layered::<NodeLabel, EdgeLabel>::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: false,
    });
    for (node, &(width, height)) in box_sizes.iter().enumerate() {
        graph.set_node(node.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    for (index, (arrow, &(width, height))) in arrows.iter().zip(label_sizes).enumerate() {
        let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        graph.set_edge(arrow.from.to_string(), arrow.to.to_string(), Some(label), Some(&index.to_string()));
    }
    let ranker = if arrows.len() <= MOST_ARROWS_RANKED_WELL { Ranker::NetworkSimplex } else { Ranker::TightTree };
    let options = LayoutOptions { nodesep: 28.0, edgesep: 16.0, ranksep: 44.0, ranker, ..LayoutOptions::default() };
    stacker::grow(32 << 20, || dagre::layout(&mut graph, Some(options)));

    let place = |x: Option<f64>, y: Option<f64>| (x.unwrap_or_default(), y.unwrap_or_default());
    let mut centres: Vec<Point> = (0..box_sizes.len())
        .map(|node| graph.node(&node.to_string()).map_or((0.0, 0.0), |node| place(node.x, node.y)))
        .collect();
    let route = |(index, arrow): (usize, &Arrow)| {
        let edge = graph.edge(&arrow.from.to_string(), &arrow.to.to_string(), Some(&index.to_string()));
        edge.map(|edge| (edge.points.iter().map(|point| (point.x, point.y)).collect(), place(edge.x, edge.y)))
            .unwrap_or_default()
    };
    let mut routes: Vec<(Vec<Point>, Point)> = arrows.iter().enumerate().map(route).collect();

    let labelled = centres.iter().zip(box_sizes).chain(routes.iter().map(|(_, label)| label).zip(label_sizes));
    let corners = labelled.flat_map(|(&(x, y), &(width, height))| {
        [(x - width / 2.0, y - height / 2.0), (x + width / 2.0, y + height / 2.0)]
    });
    let all: Vec<Point> = corners.chain(routes.iter().flat_map(|(points, _)| points.iter().copied())).collect();
    let extreme = |pick: fn(f64, f64) -> f64| {
        all.iter().copied().reduce(|a, b| (pick(a.0, b.0), pick(a.1, b.1))).unwrap_or_default()
    };
    let (least, most) = (extreme(f64::min), extreme(f64::max));
    for point in
        centres.iter_mut().chain(routes.iter_mut().flat_map(|(points, label)| points.iter_mut().chain([label])))
    {
        *point = (point.0 - least.0 + MARGIN, point.1 - least.1 + MARGIN);
    }
    Plan { size: (most.0 - least.0 + 2.0 * MARGIN, most.1 - least.1 + 2.0 * MARGIN), centres, routes }
}
