//! Places on a plane for the boxes and arrows of a graph.

use std::collections::BTreeMap;

use dagre::graph::{Graph as Layered, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, Ranker};

use super::layout::Arrow;

pub type Point = (f64, f64);

pub struct Plan {
    pub size: Point,
    pub centres: Vec<Point>,
    /// For each arrow: the points it passes, and the centre of its label.
    pub routes: Vec<(Vec<Point>, Point)>,
}

const MARGIN: f64 = 16.0;
/// Room for an arrowhead, or for half a label.
const CLEARANCE: f64 = 10.0;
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
    let options = LayoutOptions { nodesep: 28.0, edgesep: 16.0, ranksep: 72.0, ranker, ..LayoutOptions::default() };
    crate::stack::with_room(32 << 20, || dagre::layout(&mut graph, Some(options)));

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
    keep_clear_of_boxes(&mut routes, arrows, &centres, box_sizes);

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

/// dagre aims each arrow at the centre of its box, which takes it through the boxes beside that.
/// Here an arrow crosses each layer of boxes or labels upright, and has a place of its own on a top or bottom edge.
fn keep_clear_of_boxes(routes: &mut [(Vec<Point>, Point)], arrows: &[Arrow], centres: &[Point], box_sizes: &[Point]) {
    let mut half_heights: BTreeMap<i64, f64> = BTreeMap::new();
    for (&(_, y), &(_, height)) in centres.iter().zip(box_sizes) {
        let half = half_heights.entry(y.round() as i64).or_default();
        *half = half.max(height / 2.0 + CLEARANCE);
    }
    // For each box and for its top or bottom edge: where each arrow there comes from, and which it is.
    let mut ports: BTreeMap<(usize, bool), Vec<(i64, usize)>> = BTreeMap::new();
    let ends = |index: usize, points: &[Point]| {
        [(arrows[index].from, points[1]), (arrows[index].to, points[points.len() - 2])]
    };
    for (index, (points, _)) in routes.iter().enumerate().filter(|(_, (points, _))| points.len() > 2) {
        for (node, (x, y)) in ends(index, points).into_iter().filter(|_| arrows[index].from != arrows[index].to) {
            ports.entry((node, y > centres[node].1)).or_default().push((x as i64, index));
        }
    }
    ports.values_mut().for_each(|edge| edge.sort_unstable());
    for (index, (points, label)) in routes.iter_mut().enumerate().filter(|(_, (points, _))| points.len() > 2) {
        let Arrow { from, to, .. } = arrows[index];
        if from == to {
            let (right, y, spread) =
                (centres[from].0 + box_sizes[from].0 / 2.0, centres[from].1, box_sizes[from].1 / 2.0 - CLEARANCE);
            *points = vec![(right, y - spread), *label, (right, y + spread)];
            continue;
        }
        let [leaving, entering] = ends(index, points).map(|(node, (_, towards))| {
            let ((x, y), (width, height)) = (centres[node], box_sizes[node]);
            let (edge, outwards) = (&ports[&(node, towards > y)], (towards - y).signum());
            let place = edge.iter().take_while(|(_, other)| *other != index).count() as f64;
            let x = x + width * ((place + 1.0) / (edge.len() as f64 + 1.0) - 0.5);
            [(x, y + outwards * height / 2.0), (x, y + outwards * half_heights[&(y.round() as i64)])]
        });
        let onwards = (centres[to].1 - centres[from].1).signum();
        let crossing = |&(x, y): &Point| {
            let half = half_heights.get(&(y.round() as i64)).unwrap_or(&CLEARANCE);
            [(x, y - onwards * half), (x, y + onwards * half)]
        };
        let between = points[1..points.len() - 1].iter().flat_map(crossing);
        *points = leaving.into_iter().chain(between).chain(entering.into_iter().rev()).collect();
    }
}
