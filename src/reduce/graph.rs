//! The graph of all reducts, up to the names of bound variables.

use std::collections::VecDeque;

use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::{Path, Redex, Step, Stepper};
use crate::budget::{Limit, Stop, if_affordable};
use crate::expr::Expr;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub redex: Redex,
    pub to: usize,
}

/// Explored breadth first, so node 0 is the start and the first way to a node is a shortest.
#[derive(Debug)]
pub struct Graph {
    pub nodes: Vec<Expr>,
    /// The steps out of each node that has been explored. Those are the first nodes.
    pub edges: Vec<Vec<Edge>>,
    /// Why exploring stopped early.
    pub cut_short: Option<Stop>,
    reached_by: Vec<Option<(usize, Redex)>>,
    ids: FxHashMap<Expr, usize>,
    held: usize,
}

/// Where two normal forms part for good: after either edge, only one of them can be reached.
#[derive(Clone, Copy, Debug)]
pub struct Fork {
    pub node: usize,
    /// An edge, and the normal form that is left.
    pub sides: [(Edge, usize); 2],
}

/// The steps that an expression can take. Tests put broken rules here.
pub type Relation<'a> = &'a (dyn Fn(Stepper<'_>, &Expr) -> Result<Vec<Step>, Stop> + Sync);

impl Graph {
    pub fn new(start: &Expr) -> Self {
        let ids = FxHashMap::from_iter([(start.clone(), 0)]);
        Self {
            nodes: vec![start.clone()],
            edges: Vec::new(),
            cut_short: None,
            reached_by: vec![None],
            ids,
            held: start.size(),
        }
    }

    pub fn explore(stepper: Stepper<'_>, start: &Expr) -> Result<Self, Stop> {
        Self::explore_by(stepper, start, &|stepper, expr| stepper.steps(expr))
    }

    pub fn explore_by(stepper: Stepper<'_>, start: &Expr, relation: Relation<'_>) -> Result<Self, Stop> {
        let mut graph = Self::new(start);
        while graph.grow_by(stepper, relation)? {}
        Ok(graph)
    }

    /// Explores one more node. False once there is none, or no budget for it.
    pub fn grow(&mut self, stepper: Stepper<'_>) -> Result<bool, Stop> {
        self.grow_by(stepper, &|stepper, expr| stepper.steps(expr))
    }

    fn grow_by(&mut self, stepper: Stepper<'_>, relation: Relation<'_>) -> Result<bool, Stop> {
        if self.is_complete() || self.cut_short.is_some() {
            return Ok(false);
        }
        let outcome = relation(stepper, &self.nodes[self.edges.len()]).and_then(|steps| self.add(stepper, steps));
        self.cut_short = outcome.err();
        if_affordable(outcome).map(|grown| grown.is_some())
    }

    fn add(&mut self, stepper: Stepper<'_>, steps: Vec<Step>) -> Result<(), Stop> {
        let mut edges = Vec::with_capacity(steps.len());
        for Step { redex, result } in steps {
            stepper.budget.spend(result.size())?;
            let to = match self.find(&result) {
                Some(known) => known,
                None => {
                    stepper.budget.check(Limit::Graph, self.nodes.len() + 1)?;
                    stepper.budget.check(Limit::Steps, self.nodes.len())?;
                    stepper.budget.check(Limit::Size, self.held + result.size())?;
                    self.held += result.size();
                    self.ids.insert(result.clone(), self.nodes.len());
                    self.nodes.push(result);
                    self.reached_by.push(Some((self.edges.len(), redex)));
                    self.nodes.len() - 1
                }
            };
            edges.push(Edge { redex, to });
        }
        self.edges.push(edges);
        Ok(())
    }

    pub fn is_complete(&self) -> bool {
        self.edges.len() == self.nodes.len()
    }

    pub fn find(&self, expr: &Expr) -> Option<usize> {
        self.ids.get(expr).copied()
    }

    /// The last step of a shortest path to `node`.
    pub fn reached_by(&self, node: usize) -> Option<(usize, Redex)> {
        self.reached_by[node]
    }

    pub fn edges_from(&self, node: usize) -> &[Edge] {
        self.edges.get(node).map_or(&[], Vec::as_slice)
    }

    /// Every edge, with the node it leaves.
    pub fn all_edges(&self) -> impl Iterator<Item = (usize, Edge)> {
        self.edges.iter().enumerate().flat_map(|(from, edges)| edges.iter().map(move |&edge| (from, edge)))
    }

    /// The normal forms, also among the nodes that were found but not explored.
    pub fn normal_forms(&self, calculus: crate::calculus::Calculus) -> Vec<usize> {
        let has_no_redex =
            |expr: &Expr| expr.subterms().all(|term| calculus.matches(term).all(|found| found.obstacle.is_some()));
        (0..self.nodes.len())
            .filter(|&node| self.edges.get(node).map_or_else(|| has_no_redex(&self.nodes[node]), Vec::is_empty))
            .collect()
    }

    pub fn shortest_path(&self, mut node: usize) -> Path {
        let mut steps = Vec::new();
        while let Some((from, redex)) = self.reached_by[node] {
            steps.push(Step { redex, result: self.nodes[node].clone() });
            node = from;
        }
        steps.reverse();
        Path { from: self.nodes[0].clone(), steps }
    }

    /// The sets of nodes that can all reach each other.
    fn components(&self) -> Vec<Vec<usize>> {
        let mut graph =
            DiGraph::<(), ()>::from_edges(self.all_edges().map(|(from, edge)| (from as u32, edge.to as u32)));
        while graph.node_count() < self.nodes.len() {
            graph.add_node(());
        }
        let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
        components.map(|component| component.into_iter().map(|node| node.index()).collect()).collect()
    }

    /// The number of components that no step leaves. A finite graph is confluent if that is 1.
    pub fn count_endings(&self) -> usize {
        let is_closed = |component: &&Vec<usize>| {
            component.iter().all(|&node| self.edges_from(node).iter().all(|edge| component.contains(&edge.to)))
        };
        self.components().iter().filter(is_closed).count()
    }

    /// For each component with a cycle, its first node: nearest to the start first.
    pub fn cycle_entries(&self) -> Vec<usize> {
        let is_cyclic = |component: &Vec<usize>| {
            component.len() > 1 || self.edges_from(component[0]).iter().any(|edge| edge.to == component[0])
        };
        let mut entries: Vec<usize> = self
            .components()
            .into_iter()
            .filter(is_cyclic)
            .filter_map(|component| component.into_iter().min())
            .collect();
        entries.sort_unstable();
        entries
    }

    /// A shortest way from `entry` back to itself.
    pub fn cycle_through(&self, entry: usize) -> Vec<Edge> {
        let mut came_by: FxHashMap<usize, (usize, Edge)> = FxHashMap::default();
        let mut queue = VecDeque::from([entry]);
        while let Some(node) = queue.pop_front().filter(|_| !came_by.contains_key(&entry)) {
            for &edge in self.edges_from(node) {
                came_by.entry(edge.to).or_insert_with(|| {
                    queue.push_back(edge.to);
                    (node, edge)
                });
            }
        }
        let backwards =
            std::iter::successors(came_by.get(&entry), |(from, _)| came_by.get(from).filter(|_| *from != entry));
        let mut cycle: Vec<Edge> = backwards.map(|&(_, edge)| edge).collect();
        cycle.reverse();
        cycle
    }

    /// For each node, whether `goal` can be reached from it.
    fn reaches(&self, goal: usize) -> Vec<bool> {
        let mut into = vec![Vec::new(); self.nodes.len()];
        self.all_edges().for_each(|(from, edge)| into[edge.to].push(from));
        let (mut reaches, mut pending) = (vec![false; self.nodes.len()], vec![goal]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reaches[node], true) {
                pending.append(&mut into[node]);
            }
        }
        reaches
    }

    /// The fork between two normal forms that is nearest to the start.
    pub fn fork(&self, normal_forms: [usize; 2]) -> Option<Fork> {
        let reaches = normal_forms.map(|goal| self.reaches(goal));
        let towards = |node, side: usize| {
            self.edges_from(node).iter().find(|edge| reaches[side][edge.to] && !reaches[1 - side][edge.to])
        };
        let fork = |node| {
            Some(Fork { node, sides: [(*towards(node, 0)?, normal_forms[0]), (*towards(node, 1)?, normal_forms[1])] })
        };
        (0..self.edges.len()).find_map(fork)
    }
}
