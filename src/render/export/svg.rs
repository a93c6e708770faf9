//! A graph as a picture.

use html_escape::encode_text;
use unicode_width::UnicodeWidthStr;

use super::layout::{self, LEGEND, Point, Role};
use crate::calculus::RuleFamily;
use crate::render::View;
use crate::session::answer::Exploration;

const STYLE: &str = include_str!("../../../assets/graph.css");
/// A little more than a column of a 14px monospace font, as some signs come from wider fonts.
const COLUMN: f64 = 8.8;
const CAPTION_COLUMN: f64 = 7.0;
const LINE: f64 = 19.0;
const PADDING: f64 = 10.0;

/// A curve through the first and last of `points`, bent by those between.
fn curve(points: &[Point]) -> String {
    let mut path = points.first().map(|(x, y)| format!("M{x:.1} {y:.1}")).unwrap_or_default();
    for window in points.windows(3) {
        let [before, (x, y), after] = [window[0], window[1], window[2]];
        let (from, to) = (
            ((before.0 + 2.0 * x) / 3.0, (before.1 + 2.0 * y) / 3.0),
            ((after.0 + 2.0 * x) / 3.0, (after.1 + 2.0 * y) / 3.0),
        );
        path += &format!(" L{:.1} {:.1} Q{x:.1} {y:.1} {:.1} {:.1}", from.0, from.1, to.0, to.1);
    }
    path + &points.last().map(|(x, y)| format!(" L{x:.1} {y:.1}")).unwrap_or_default()
}

fn rectangle((x, y): Point, (width, height): Point, class: &str) -> String {
    format!(
        r#"<rect class="{class}" x="{:.1}" y="{:.1}" width="{width:.1}" height="{height:.1}" rx="6"/>"#,
        x - width / 2.0,
        y - height / 2.0
    )
}

fn text((x, y): Point, class: &str, content: &str) -> String {
    format!(r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{}</text>"#, encode_text(content))
}

pub fn picture(found: &Exploration, view: &View<'_>) -> String {
    let (boxes, arrows) = (layout::boxes(found, view), layout::arrows(found));
    let box_size = |shown: &layout::Box| {
        let widest = shown
            .lines
            .iter()
            .map(|line| line.width() as f64 * COLUMN)
            .fold(shown.caption.len() as f64 * CAPTION_COLUMN, f64::max);
        (widest + 2.0 * PADDING, (shown.lines.len() + 1) as f64 * LINE + PADDING)
    };
    let box_sizes: Vec<Point> = boxes.iter().map(box_size).collect();
    let label_sizes: Vec<Point> =
        arrows.iter().map(|arrow| (arrow.label().width() as f64 * COLUMN + PADDING, LINE + 2.0)).collect();
    let plan = layout::plan(&box_sizes, &arrows, &label_sizes);

    let mut legend =
        vec![format!("{}{}", view.calculus(), if found.graph.is_complete() { "" } else { ", incomplete" })];
    legend.extend(arrows.iter().any(|arrow| arrow.side.is_some()).then(|| LEGEND.to_owned()));
    let legend = legend.join("  ·  ");
    let (width, height) =
        (plan.size.0.max(legend.width() as f64 * CAPTION_COLUMN + 2.0 * PADDING).ceil(), (plan.size.1 + LINE).ceil());
    let mut out = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="graph" role="img" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        ),
        format!("<title>A reduction graph in {}</title>\n<style>\n{STYLE}</style>", view.calculus()),
        r#"<rect class="ground" width="100%" height="100%"/><defs>"#.to_owned(),
    ];
    out.extend(["plain", "sigma", "pi"].map(|side| {
        format!(r#"<marker id="head-{side}" class="{side}" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="10" markerHeight="10" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 1L10 5L0 9z"/></marker>"#)
    }));
    out.push(format!(r#"</defs><g transform="translate({:.1} 0)">"#, (width - plan.size.0) / 2.0));
    let side = |arrow: &layout::Arrow| arrow.side.map_or("plain", RuleFamily::name);
    for (arrow, (points, _)) in arrows.iter().zip(&plan.routes) {
        let (from, to, side) = (arrow.from, arrow.to, side(arrow));
        out.push(format!(
            r#"<path class="edge {side}" data-from="{from}" data-to="{to}" marker-end="url(#head-{side})" d="{}"/>"#,
            curve(points)
        ));
    }
    for ((arrow, &(_, (x, y))), &size) in arrows.iter().zip(&plan.routes).zip(&label_sizes) {
        out.push(format!(
            r#"<g class="label {}">{}{}</g>"#,
            side(arrow),
            rectangle((x, y), size, "ground"),
            text((x, y + 5.0), "rule", &arrow.label())
        ));
    }
    for (node, ((shown, &(x, y)), &size)) in boxes.iter().zip(&plan.centres).zip(&box_sizes).enumerate() {
        let role = ["start", "inner", "normal", "unexplored"][shown.role as usize];
        let top = y - size.1 / 2.0;
        out.push(format!(r#"<g class="node {role}" data-node="{node}">{}"#, rectangle((x, y), size, "box")));
        out.extend((shown.role == Role::Normal).then(|| rectangle((x, y), (size.0 - 6.0, size.1 - 6.0), "ring")));
        out.push(text((x, top + LINE - 2.0), "caption", &shown.caption));
        out.extend(
            shown
                .lines
                .iter()
                .enumerate()
                .map(|(index, line)| text((x, top + (index + 2) as f64 * LINE - 1.0), "code", &line.string)),
        );
        out.push("</g>".to_owned());
    }
    out.push(format!("</g>{}</svg>", text((width / 2.0, height - PADDING), "caption", &legend)));
    out.join("\n")
}
