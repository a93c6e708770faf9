//! The page that walks an exported graph. Every step is written out here, as a button that
//! names its target; the script knows no rule, and only shows the node that a button names.

use super::html::{inline, with_marks};
use super::svg;
use crate::answer::Exploration;
use crate::print::{Notation, Printer, Sugar};
use crate::reduce::critical::is_critical_pair;
use crate::render::Viewer;

const SCRIPT: &str = include_str!("../../../assets/stepper.js");
const STYLE: &str = include_str!("../../../assets/stepper.css");

fn section(found: &Exploration, node: usize, printer: &Printer<'_>, brief: &Printer<'_>) -> String {
    let (expr, edges) = (&found.graph.nodes[node], found.graph.edges_from(node));
    let button = |index: usize, class: &str, content: &str| {
        let (to, rule, number) = (edges[index].to, edges[index].redex.rule.symbol(), index + 1);
        format!(
            r#"<button class="{class}" data-to="{to}" data-rule="{rule}" data-at="{}" aria-label="Step {number}: {rule}">{number} {rule}{content}</button>"#,
            edges[index].redex.at
        )
    };
    let mut places: Vec<usize> = edges.iter().map(|edge| edge.redex.at).collect();
    places.dedup();
    let open = |position| {
        let chips: String = (0..edges.len())
            .filter(|&index| edges[index].redex.at == position)
            .map(|index| button(index, "chip", ""))
            .collect();
        format!(r#"<span class="redex" data-at="{position}">{chips}"#)
    };
    let choice = |index: usize| {
        let result = format!(" <code>→ {}</code>", inline(&brief.expr(&found.graph.nodes[edges[index].to])));
        format!("<li>{}</li>", button(index, "choice", &result))
    };
    let status = match edges {
        _ if found.normal_forms.contains(&node) => r#"<span class="good">A normal form:</span> no rule applies."#,
        [] => "The exported graph ends here: this expression was not explored.",
        _ if places.iter().any(|&at| is_critical_pair(expr.at(at))) => {
            r#"Click a highlighted redex. There is a <span class="notice">critical pair</span> here: a μ faces a μ̃."#
        }
        _ => "Click a highlighted redex to take its step.",
    };
    format!(
        "<section class=\"state\" data-node=\"{node}\" tabindex=\"-1\"{}><h2>#{}</h2><p class=\"expression\"><code>{}</code></p><p>{status}</p><ul class=\"choices\">{}</ul></section>\n",
        if node == 0 { "" } else { " hidden" },
        node + 1,
        with_marks(&printer.marked(expr, &places), open, "</span>"),
        (0..edges.len()).map(choice).collect::<String>(),
    )
}

pub fn body(found: &Exploration, view: &Viewer<'_>) -> String {
    let printer = |room| view.printer_with(view.calculus(), Notation::Unicode, Sugar::All, room);
    let (whole, brief) = (printer(view.room()), printer(super::layout::NODES_IN_BOX));
    let sections: String = (0..found.graph.nodes.len()).map(|node| section(found, node, &whole, &brief)).collect();
    format!(
        r#"<style>
{STYLE}</style>
<div class="stepper">
<div class="desk">
<nav><button id="back" disabled>← Back</button><button id="restart" disabled>Start again</button></nav>
<div aria-live="polite">
{sections}</div>
<p id="trail" class="quiet"></p>
<p class="quiet keys">Keys: 1 to 9 take that step, ← or Backspace goes back, Home starts again. Tab and Enter work too.</p>
</div>
<div id="map" class="scroll" tabindex="0" role="group" aria-label="The whole graph">
{}
</div>
</div>
<script>
{SCRIPT}</script>"#,
        svg::picture(found, view)
    )
}
