//! From expressions and types to text that parses back.
//!
//! Printing is three passes: `fold` puts names and numerals back and elides the excess,
//! `names` gives each binder a name that captures nothing, and `emit` writes the signs.

mod emit;
mod fold;
mod names;
mod notation;
mod sequent;
mod text;

use crate::budget::Watch;
use crate::calculus::Calculus;
use crate::expr::Expr;
use crate::syntax::Scope;
use emit::Emitter;

use fold::{Folder, Root};
pub use names::{Shadowing, with_printable_names};
pub use notation::{ACCENTS, GREEK, GREEK_COMMANDS, Notation, latex_text};
pub use text::{Style, Text};

/// How much is abbreviated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sugar {
    None,
    /// Applications, but no names or numerals.
    Applications,
    All,
}

pub struct Printer<'a> {
    pub calculus: Calculus,
    pub notation: Notation,
    sugar: Sugar,
    /// The number of nodes past which an expression is elided.
    room: usize,
    /// Without one, nothing is defined.
    folder: Option<Folder<'a>>,
    /// It can cut a long text short.
    watch: Option<&'a Watch>,
}

impl<'a> Printer<'a> {
    /// A printer whose output means the same when read in `scope`.
    pub fn new(scope: Scope<'a>, notation: Notation, sugar: Sugar, room: usize) -> Self {
        Self {
            calculus: scope.calculus,
            notation,
            sugar,
            room,
            folder: Some(Folder::new(scope)),
            watch: Some(&scope.budget.watch),
        }
    }

    /// A printer that knows no definitions and elides nothing.
    pub fn bare(calculus: Calculus, notation: Notation, sugar: Sugar) -> Self {
        Self { calculus, notation, sugar, room: usize::MAX, folder: None, watch: None }
    }

    /// The core form of JSON.
    pub fn core(calculus: Calculus) -> Self {
        Self::bare(calculus, Notation::Core, Sugar::None)
    }

    pub fn watched_by(self, watch: &'a Watch) -> Self {
        Self { watch: Some(watch), ..self }
    }

    pub fn expr(&self, expr: &Expr) -> Text {
        self.marked(expr, &[])
    }

    /// The expression with the sub-expressions at `marks` unfolded, and marked in the text.
    pub fn marked(&self, expr: &Expr, marks: &[usize]) -> Text {
        self.print(expr, marks, Root::Fold)
    }

    /// A normal form, by its name if it has one.
    pub fn result(&self, expr: &Expr) -> Text {
        self.print(expr, &[], Root::ReadBack)
    }

    /// The expression itself, even if it has a name.
    pub fn unfolded(&self, expr: &Expr) -> Text {
        self.print(expr, &[], Root::Keep)
    }

    /// The part of `expr` at `position`, with the names it has when the whole is shown.
    pub fn part(&self, expr: &Expr, position: usize) -> Text {
        let part = with_printable_names(expr, Shadowing::Allowed).opened(position);
        let top = if part.size() > 1 { vec![0, 1] } else { Vec::new() };
        let mut text = Self { folder: None, ..*self }.fragment(&part, self, &top);
        text.marks.clear();
        text
    }

    /// The numeral and the names that `expr` could be shown as, the preferred one first.
    pub fn aliases(&self, expr: &Expr) -> Vec<String> {
        self.active_folder().map(|folder| folder.aliases(expr)).unwrap_or_default()
    }

    fn active_folder(&self) -> Option<&Folder<'a>> {
        self.folder.as_ref().filter(|_| self.sugar == Sugar::All)
    }

    fn print(&self, expr: &Expr, marks: &[usize], root: Root) -> Text {
        let shown = fold::fold(expr, marks, root, self.room, self.active_folder());
        let mut text = self.emit(&shown, |emitter| emitter.whole());
        text.elided |= shown.elided;
        text
    }

    /// A piece of a sentence: folded as by `folding`, but with no free name escaped.
    fn fragment(&self, expr: &Expr, folding: &Printer<'_>, marks: &[usize]) -> Text {
        let shown = fold::fold(expr, marks, Root::Keep, self.room.min(40), folding.active_folder());
        self.emit(&shown, |emitter| emitter.part())
    }

    fn emit(&self, shown: &fold::Shown, write: impl FnOnce(Emitter<'_, '_>) -> Text) -> Text {
        let survey = names::Survey::of(&shown.expr);
        let renamed = survey.may_capture.then(|| names::renamed_apart(&shown.expr, Shadowing::Allowed));
        write(Emitter::new(self, renamed.as_ref().unwrap_or(&shown.expr), survey.links, &shown.marks))
    }
}
