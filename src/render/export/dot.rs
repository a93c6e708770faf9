//! A graph for Graphviz.

use super::layout::{self, LEGEND, Role};
use crate::answer::Exploration;
use crate::calculus::RuleFamily;
use crate::render::Viewer;

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn graph(found: &Exploration, view: &Viewer<'_>) -> String {
    let arrows = layout::arrows(found);
    let mut lines = vec![
        "digraph reductions {".to_owned(),
        r#"  node [shape=box, style=rounded, fontname="DejaVu Sans", fontsize=11];"#.to_owned(),
        r#"  edge [fontname="DejaVu Sans", fontsize=11];"#.to_owned(),
    ];
    if arrows.iter().any(|arrow| arrow.side.is_some()) {
        lines.push(format!(r#"  graph [label="{LEGEND}", fontname="DejaVu Sans", fontsize=10];"#));
    }
    for (node, shown) in layout::boxes(found, view).iter().enumerate() {
        let label: Vec<String> = [&shown.caption]
            .into_iter()
            .chain(shown.lines.iter().map(|line| &line.string))
            .map(|line| escaped(line))
            .collect();
        let style = match shown.role {
            Role::Start => r##", style="rounded,filled,bold", fillcolor="#e3edff""##,
            Role::Normal => r##", style="rounded,filled", fillcolor="#e2f6e6", peripheries=2"##,
            Role::Unexplored => r#", style="rounded,dashed""#,
            Role::Inner => "",
        };
        lines.push(format!("  n{} [label=\"{}\"{style}];", node + 1, label.join("\\n")));
    }
    for arrow in arrows {
        let style = match arrow.side {
            Some(RuleFamily::Sigma) => r##", penwidth=2.5, color="#b3480b", fontcolor="#b3480b""##,
            Some(_) => r##", penwidth=2.5, style=dashed, color="#7a35c2", fontcolor="#7a35c2""##,
            None => "",
        };
        lines.push(format!(
            "  n{} -> n{} [label=\" {}\"{style}];",
            arrow.from + 1,
            arrow.to + 1,
            escaped(&arrow.label())
        ));
    }
    lines.join("\n") + "\n}\n"
}
