//! Files to share: documents, pictures and pages.

mod dot;
mod html;
pub mod latex;
mod layout;
mod markdown;
mod plan;
mod stepper;
mod svg;

use super::Viewer;
use crate::expr::Expr;
use crate::reduce::Path;
use crate::session::Exchange;
use crate::session::answer::Exploration;
use crate::types::derivation::Derivation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Latex,
    Html,
    Svg,
    Dot,
    Markdown,
}

impl Format {
    /// The usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Latex => &["tex"],
            Self::Html => &["html", "htm"],
            Self::Svg => &["svg"],
            Self::Dot => &["dot", "gv"],
            Self::Markdown => &["md", "markdown"],
        }
    }
}

pub enum Content {
    Expr(Expr),
    Path(Path),
    Derivation(Derivation),
    Graph(Box<Exploration>),
    Session,
}

/// A whole file. The command has checked that the format suits the content.
pub fn document(content: &Content, format: Format, view: &Viewer<'_>, transcript: &[Exchange]) -> String {
    match (content, format) {
        (Content::Graph(graph), Format::Svg) => svg::picture(graph, view) + "\n",
        (Content::Graph(graph), Format::Dot) => dot::graph(graph, view),
        (_, Format::Markdown) => markdown::session(transcript),
        (_, Format::Latex) => latex::document(content, view, transcript),
        _ => html::document(content, view, transcript),
    }
}

/// An exchange's prompt with what was typed, and its answer, both as plain text.
fn plain_exchange(exchange: &Exchange) -> (String, String) {
    let answer = exchange.answer.as_ref().map_or("(this answer was too long to keep)\n".to_owned(), super::Page::plain);
    (format!("{}> {}\n", exchange.calculus, exchange.typed.text()), answer)
}
