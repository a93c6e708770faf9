//! The page that walks an exported graph. Every step is written out here, as a button that
//! names its target; the script knows no rule, and only shows the node that a button names.

use std::ops::Range;

use super::html::{inline, styled, with_marks};
use super::svg;
use crate::answer::Exploration;
use crate::expr::Expr;
use crate::print::{Notation, Printer, Sugar, Text};
use crate::reduce::Redex;
use crate::reduce::critical::is_critical_pair;
use crate::render::Viewer;

const SCRIPT: &str = include_str!("../../../assets/stepper.js");
const STYLE: &str = include_str!("../../../assets/stepper.css");

/// A step on offer. `to` tells the script what a click on it means.
pub struct Offer<'a> {
    pub redex: Redex,
    pub result: &'a Expr,
    pub to: usize,
}

fn button(index: usize, Offer { redex, to, .. }: &Offer<'_>, class: &str, content: &str) -> String {
    let (rule, at, number) = (redex.rule.symbol(), redex.at, index + 1);
    let label = if content.is_empty() { format!(r#" aria-label="Step {number}: {rule}""#) } else { String::new() };
    format!(
        r#"<button class="{class}" data-to="{to}" data-rule="{rule}" data-at="{at}"{label}>{number} {rule}{content}</button>"#
    )
}

pub fn places(offers: &[Offer<'_>]) -> Vec<usize> {
    let mut places: Vec<usize> = offers.iter().map(|offer| offer.redex.at).collect();
    places.dedup();
    places
}

/// An expression that is marked at the places of the offers, with a button for each at the start of its redex.
pub fn clickable(text: &Text, offers: &[Offer<'_>], styled: impl Fn(&Text, Range<usize>) -> String) -> String {
    let open = |position| {
        let here = offers.iter().enumerate().filter(|(_, offer)| offer.redex.at == position);
        let chips: String = here.map(|(index, offer)| button(index, offer, "chip", "")).collect();
        format!(r#"<span class="redex" data-at="{position}">{chips}"#)
    };
    with_marks(text, open, "</span>", styled)
}

/// The items of a list: each step from `from`, with its rule and its result.
pub fn choices(from: &Expr, offers: &[Offer<'_>], printer: &Printer<'_>) -> String {
    let before = printer.expr(from);
    let choice = |(index, offer): (usize, &Offer<'_>)| {
        let after = printer.expr(offer.result);
        let reads_the_same = !after.elided && after.string == before.string && offer.result != from;
        let aside = if reads_the_same { r#" <span class="quiet">only the cuts change</span>"# } else { "" };
        let result = format!(" <code>→ {}</code>{aside}", inline(&after));
        format!("<li>{}</li>", button(index, offer, "choice", &result))
    };
    offers.iter().enumerate().map(choice).collect()
}

fn section(found: &Exploration, node: usize, printer: &Printer<'_>, brief: &Printer<'_>) -> String {
    let (expr, edges) = (&found.graph.nodes[node], found.graph.edges_from(node));
    let offers: Vec<Offer<'_>> = edges
        .iter()
        .map(|edge| Offer { redex: edge.redex, result: &found.graph.nodes[edge.to], to: edge.to })
        .collect();
    let places = places(&offers);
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
        clickable(&printer.marked(expr, &places), &offers, styled),
        choices(expr, &offers, brief),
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
<script type="module">
{SCRIPT}walkGraph();
</script>"#,
        svg::picture(found, view)
    )
}
