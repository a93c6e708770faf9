//! What commands return. They print nothing: each output format renders this data.

use std::sync::Arc;

use super::commands::Command;
use super::settings::Setting;
use crate::budget::Stop;
use crate::calculus::Calculus;
use crate::error::Error;
use crate::expr::{Expr, Kind, Symbol};
use crate::reduce::critical::{Dilemma, Join};
use crate::reduce::graph::{Edge, Fork, Graph};
use crate::reduce::normal::Normal;
use crate::reduce::{Blocked, Path, Step, Strategy};
use crate::render::Page;
use crate::syntax::{Definition, Remark};
use crate::teach::compare::Comparison;
use crate::teach::lesson::Miss;
use crate::teach::prove::Verdict;
use crate::teach::verify::Report;
use crate::translate::Arrow;
use crate::types::derivation::Derivation;
use crate::types::{Type, Typing};

/// What can be said of an expression at which a reduction stops.
#[derive(Debug, Default)]
pub struct Ending {
    pub redexes_left: usize,
    pub stuck: Vec<Blocked>,
    /// The number that a by-value normal form stands for.
    pub stands_for: Option<usize>,
}

/// The image under one arrow.
#[derive(Debug)]
pub struct Stage {
    pub arrow: Arrow,
    pub image: Expr,
    /// The translated typing, which the target's checker has confirmed.
    pub typing: Option<Typing>,
    pub renamed: Vec<(Kind, Symbol, Symbol)>,
}

#[derive(Debug)]
pub struct Translation {
    pub source: Expr,
    pub typing: Result<Typing, Error>,
    pub stages: Vec<Stage>,
    pub normal_form: Option<Expr>,
}

/// An overlap of two rules, outside the sequent calculi.
#[derive(Debug)]
pub struct Overlap {
    pub expr: Expr,
    pub sides: [Step; 2],
    pub join: Join,
}

#[derive(Debug)]
pub struct Exploration {
    pub graph: Graph,
    pub normal_forms: Vec<usize>,
    pub fork: Option<Fork>,
    /// Some cycles, each with the node it starts at, and how many there are at least.
    pub cycles: (Vec<(usize, Vec<Edge>)>, usize),
}

#[derive(Clone, Copy, Debug)]
pub enum Topic {
    Overview,
    Syntax,
    Command(&'static Command),
}

/// What the tutorial has to say. Lessons count from 0.
#[derive(Debug)]
pub enum Tutoring {
    Lesson(usize),
    Hint(usize),
    Missed(Miss),
    Solved,
    Skipped(usize),
    Finished,
    Stopped(usize),
}

#[derive(Debug)]
pub enum Answer {
    /// A change that is confirmed at the prompt, and silent in a script.
    Done(String),
    /// A file, and what to add about it.
    Wrote(String, String),
    Defined(Vec<Symbol>),
    Normal {
        input: Expr,
        normal: Normal,
        ending: Ending,
    },
    Typing(Expr, Typing),
    Redexes {
        expr: Expr,
        steps: Vec<Step>,
        blocked: Vec<Blocked>,
        dilemmas: Vec<Dilemma>,
    },
    Stepped(Path, Ending),
    /// The current expression, after this many steps.
    Current(Expr, usize),
    /// All steps, of which this many are taken.
    History(Path, usize),
    Trace {
        path: Path,
        strategy: Strategy,
        ending: Result<Ending, Stop>,
    },
    Dilemmas {
        expr: Expr,
        dilemmas: Vec<Dilemma>,
        is_lesson: bool,
    },
    Overlaps(Vec<Overlap>),
    /// With the two normal forms, if they differ and are small.
    Equal(bool, Option<[Expr; 2]>),
    Translation(Translation),
    TypeTranslation(Type, Vec<(Arrow, Type)>),
    /// One step, and the path that matches it after each arrow.
    Simulation(Path, Vec<(Arrow, Path)>),
    Graph(Exploration),
    Derivation(Derivation),
    Latex(String),
    Comparison(Comparison),
    Checked {
        links: usize,
        end: Expr,
        is_normal: bool,
    },
    Decided(Type, Verdict),
    Verified(Report),
    Tutorial(Vec<Tutoring>),
    Loaded {
        file: String,
        definitions: usize,
        replies: Vec<Reply>,
    },
    Definitions(Vec<Arc<Definition>>),
    Definition(Arc<Definition>),
    Rules(Calculus),
    Calculi,
    Settings(Vec<(Setting, String)>),
    Help(Topic),
    Quit,
}

/// The outcome of one statement.
#[derive(Debug)]
pub struct Reply {
    /// The calculus that the session is in afterwards.
    pub(crate) calculus: Calculus,
    /// A failed statement can have an answer too: what it got done.
    pub(crate) answer: Option<Answer>,
    pub(crate) error: Option<Error>,
    pub(crate) remarks: Vec<Remark>,
    pub(crate) tutoring: Vec<Tutoring>,
    pub(crate) page: Page,
}

impl Reply {
    /// The statement's error, or those of the file that it loaded.
    pub(crate) fn errors(&self) -> Vec<&Error> {
        match &self.answer {
            Some(Answer::Loaded { replies, .. }) => replies.iter().flat_map(Self::errors).chain(&self.error).collect(),
            _ => self.error.iter().collect(),
        }
    }

    pub(crate) fn quits(&self) -> bool {
        matches!(self.answer, Some(Answer::Quit))
    }

    /// Whether the statement succeeded.
    pub fn is_ok(&self) -> bool {
        self.errors().is_empty()
    }

    /// The answer and the diagnostics, as text without colour.
    pub fn text(&self) -> String {
        self.page.plain()
    }

    /// The one line that `--json` prints.
    pub fn json(&self) -> String {
        crate::render::json::reply(self).to_string()
    }
}
