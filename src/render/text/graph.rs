//! A reduction graph in the terminal.

use super::steps::steps;
use crate::answer::Exploration;
use crate::error::Error;
use crate::print::{Printer, Style, Text};
use crate::reduce::Path;
use crate::reduce::critical::is_critical_pair;
use crate::reduce::graph::{Edge, Graph};
use crate::render::{Page, Viewer};
use crate::words::count;

const LARGEST_DRAWN: usize = 16;
const MOST_NORMAL_FORMS_SHOWN: usize = 8;
/// A longer path is given by its rules alone, and only this many of those.
const LONGEST_PATH_SHOWN: usize = 6;
const MOST_RULES_LISTED: usize = 60;

fn label(node: usize) -> Text {
    Text::styled(&format!("#{} ", node + 1), Style::Strong)
}

fn rules(edges: impl ExactSizeIterator<Item = crate::calculus::Rule>) -> String {
    let more = if edges.len() > MOST_RULES_LISTED { " …" } else { "" };
    edges.take(MOST_RULES_LISTED).map(|rule| rule.symbol()).collect::<Vec<_>>().join(" ") + more
}

/// Draws the graph as the tree of its shortest paths. Every other edge names its target.
struct Drawing<'a> {
    view: &'a Viewer<'a>,
    printer: Printer<'a>,
    found: &'a Exploration,
}

impl Drawing<'_> {
    fn node(&self, page: &mut Page, node: usize, lead: Text, trunk: &str) {
        let graph = &self.found.graph;
        let tag = match (self.found.normal_forms.contains(&node), node < graph.edges.len()) {
            (true, _) => "  (normal form)",
            (_, false) => "  (not explored)",
            _ => "",
        };
        let below = if graph.edges_from(node).is_empty() { " " } else { "│" };
        let lead = lead.then(&label(node));
        let hanging = page.prose(&format!("{trunk}{below}"), Style::Quiet).padded(lead.width() + 2);
        page.code_hanging(&lead, &hanging, &self.printer.expr(&graph.nodes[node]).with(tag, Style::Good));
        for (index, edge) in graph.edges_from(node).iter().enumerate() {
            let is_last = index + 1 == graph.edges_from(node).len();
            let side = if is_critical_pair(graph.nodes[node].at(edge.redex.at)) { "◆" } else { "" };
            let lead = page.prose(&format!("{trunk}{}─", if is_last { "└" } else { "├" }), Style::Quiet);
            let lead = lead
                .then(&page.prose(side, Style::Notice))
                .then(&self.view.rule(edge.redex.rule))
                .then(&page.prose("→ ", Style::Quiet));
            if graph.reached_by(edge.to) == Some((node, edge.redex)) {
                self.node(page, edge.to, lead, &format!("{trunk}{}  ", if is_last { " " } else { "│" }));
            } else {
                page.line(&lead.then(&label(edge.to)));
            }
        }
    }
}

fn way_to(page: &mut Page, view: &Viewer<'_>, path: &Path, is_drawn: bool) {
    if is_drawn || path.steps.len() > LONGEST_PATH_SHOWN || path.steps.is_empty() {
        let way = format!(
            "a shortest path has {}: {}",
            count(path.steps.len(), "step"),
            rules(path.steps.iter().map(|step| step.redex.rule))
        );
        page.entry(&Text::plain("  "), way.trim_end_matches([':', ' ']), Style::Quiet);
    } else {
        page.say_in(&format!("  a shortest path has {}:", count(path.steps.len(), "step")), Style::Quiet);
        steps(page, view, &view.printer(), path, usize::MAX);
    }
}

fn cycle(page: &mut Page, view: &Viewer<'_>, graph: &Graph, entry: usize, edges: &[Edge]) {
    page.say_in(
        &format!(
            "A cycle of {}: {} leads from this expression back to itself.",
            count(edges.len(), "step"),
            rules(edges.iter().map(|edge| edge.redex.rule))
        ),
        Style::Notice,
    );
    page.code(&Text::plain("  ").then(&label(entry)), &view.printer().expr(&graph.nodes[entry]));
}

pub fn graph(page: &mut Page, view: &Viewer<'_>, found: &Exploration) {
    let (graph, printer) = (&found.graph, view.printer());
    let extent = format!("{} and {}", count(graph.nodes.len(), "expression"), count(graph.all_edges().count(), "step"));
    match graph.cut_short {
        None => page.say(&format!(
            "The graph is complete: {extent}, within the budget of {}.",
            count(view.context.settings.limits.get(crate::budget::Limit::Graph) as usize, "expression")
        )),
        Some(stop) => {
            let error = Error::from(stop);
            page.say_in(
                &format!("The graph is incomplete: the budget ran out after {extent}. It may have no end. If it has one, {}.", error.help),
                Style::Notice,
            );
        }
    }
    let is_drawn = graph.nodes.len() <= LARGEST_DRAWN;
    if is_drawn {
        Drawing { view, printer: view.printer(), found }.node(page, 0, Text::default(), "");
    } else {
        page.say_in("It is too large to draw here. `:export graph FILE.html` draws it as a page.", Style::Quiet);
    }
    if graph.all_edges().any(|(from, edge)| is_critical_pair(graph.nodes[from].at(edge.redex.at))) {
        page.say_in(
            if is_drawn { "◆ is a step at a critical pair." } else { "Some of the steps are at a critical pair." },
            Style::Notice,
        );
    }
    if found.normal_forms.is_empty() {
        page.say(if graph.is_complete() { "There is no normal form." } else { "No normal form was found." });
    }
    for &node in found.normal_forms.iter().take(MOST_NORMAL_FORMS_SHOWN) {
        page.code(
            &Text::styled(&format!("Normal form #{}:  ", node + 1), Style::Good),
            &printer.expr(&graph.nodes[node]),
        );
        way_to(page, view, &graph.shortest_path(node), is_drawn);
    }
    if found.normal_forms.len() > 1 {
        page.say_in(
            &format!("{}: a failure of confluence.", count(found.normal_forms.len(), "normal form")),
            Style::Bad,
        );
    }
    if let Some(fork) = &found.fork {
        page.say(if graph.is_complete() {
            "They part for good at this fork:"
        } else {
            "As far as the graph is known, they part for good at this fork:"
        });
        page.code(
            &Text::plain("  ").then(&label(fork.node)),
            &printer.marked(&graph.nodes[fork.node], &[fork.sides[0].0.redex.at]),
        );
        for ((edge, reached), (_, lost)) in fork.sides.iter().zip(fork.sides.iter().rev()) {
            page.entry(
                &Text::plain("  "),
                &format!(
                    "after {}, #{} can be reached, and #{} cannot",
                    edge.redex.rule.symbol(),
                    reached + 1,
                    lost + 1
                ),
                Style::Plain,
            );
        }
    }
    let (cycles, total) = &found.cycles;
    cycles.iter().for_each(|(entry, edges)| cycle(page, view, graph, *entry, edges));
    if *total > cycles.len() {
        page.say_in(&format!("There are at least {} more.", total - cycles.len()), Style::Quiet);
    }
}
