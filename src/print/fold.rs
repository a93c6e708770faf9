//! Folding sub-expressions back into names and numerals, and eliding what is too long.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use crate::calculus::Calculus;
use crate::expr::{Expr, Kind, Mode, Node, Symbol, Term};
use crate::syntax::{Definition, Scope, Subject};

/// Unless it is a result, something this small is folded into a name of the prelude or a
/// numeral only if it has the same binder names. So the user's own `λx.x` stays as it is.
const SMALL: usize = 8;
const LARGE: usize = 1_000;

#[derive(Clone, Copy)]
pub enum Root<'a> {
    /// A result, which takes a name that fits if this input speaks of that name, or of such things.
    ReadBack(Option<&'a crate::syntax::Draft>),
    Fold,
    Keep,
}

pub struct Folder<'a> {
    pub scope: Scope<'a>,
    /// By each definition's name.
    meanings: RefCell<FxHashMap<Symbol, Option<Expr>>>,
}

/// Which alias is shown, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Preference {
    Numeral,
    /// The latest first.
    Own(std::cmp::Reverse<usize>),
    Zero,
    Prelude(usize),
}

struct Alias<'a> {
    name: Symbol,
    /// It fits only if its modes are inferred from what is around it.
    has_other_modes: bool,
    has_other_binder_names: bool,
    preference: Preference,
    definition: Option<&'a Definition>,
}

impl Alias<'_> {
    /// Whether it is more than a coincidence that a result of `input` has this name.
    fn is_expected(&self, size: usize, input: Option<&crate::syntax::Draft>) -> bool {
        let is_named = |input: &crate::syntax::Draft| match self.definition {
            Some(definition) => input.reaches(|used| std::ptr::eq(used, definition)),
            None => input.has_numerals(),
        };
        let is_telling = size > SMALL && (self.definition.is_some() || self.name.as_str() != "1");
        !self.has_other_binder_names
            || is_telling
            || matches!(self.preference, Preference::Own(_))
            || input.is_some_and(is_named)
    }
}

impl<'a> Folder<'a> {
    pub fn new(scope: Scope<'a>) -> Self {
        Self { scope, meanings: RefCell::default() }
    }

    /// All that `term` can be shown as, the preferred first.
    fn candidates(&self, term: Term<'_>) -> Vec<Alias<'a>> {
        let mut aliases = Vec::new();
        if let Some(value) = term
            .numeral_value(self.scope.calculus.mode_or_none(self.scope.default))
            .filter(|_| !self.scope.calculus.is_plus())
        {
            let has_other_binder_names = value < 2 && (term.name(), term.first().name()) != (Symbol::S, Symbol::Z);
            let preference = if value == 0 && has_other_binder_names { Preference::Zero } else { Preference::Numeral };
            aliases.push(Alias {
                name: Symbol::new(&value.to_string()),
                has_other_binder_names,
                preference,
                definition: None,
                has_other_modes: false,
            });
        }
        for definition in self.scope.lookalikes(term.nodes()) {
            let mut meanings = self.meanings.borrow_mut();
            let meaning = meanings.entry(definition.name).or_insert_with(|| self.scope.meaning(definition).ok());
            let Some(meaning) = meaning.as_ref() else { continue };
            let has_other_modes = !meaning.root().same(term);
            if has_other_modes
                && (self.scope.calculus != Calculus::ModesPlus
                    || meaning.remoded(None) != Expr::new(term.nodes().to_vec()).remoded(None))
            {
                continue;
            }
            let preference = match definition.is_from_prelude() {
                true => Preference::Prelude(definition.serial),
                false => Preference::Own(std::cmp::Reverse(definition.serial)),
            };
            let has_other_binder_names =
                meaning.nodes().iter().zip(term.nodes()).any(|(own, node)| own.index() != node.index());
            aliases.push(Alias {
                name: definition.name,
                has_other_binder_names,
                preference,
                definition: Some(definition),
                has_other_modes,
            });
        }
        aliases.sort_by_key(|alias| (alias.has_other_modes, alias.has_other_binder_names, alias.preference));
        aliases
    }

    pub fn aliases(&self, expr: &Expr, input: Option<&crate::syntax::Draft>) -> Vec<String> {
        self.candidates(expr.root())
            .iter()
            .filter(|alias| !alias.has_other_modes && alias.is_expected(expr.size(), input))
            .map(|alias| alias.name.to_string())
            .collect()
    }

    /// Whether modes clash in `expr`. If so, a numeral or a name with unmarked stacks would
    /// be read back with other modes than it has.
    fn has_clash(&self, expr: &Expr) -> bool {
        let mixed = || self.scope.definitions.has_assumptions() || Mode::BOTH.iter().all(|&mode| expr.uses_mode(mode));
        self.scope.calculus.marks_arrows() && mixed() && {
            let subject = Subject::from(expr.clone());
            self.scope.problem(&subject).mode_forces().map_or(true, |forces| forces.first_clash().is_some())
        }
    }
}

#[derive(Clone)]
pub struct Shown {
    pub expr: Expr,
    /// Each mark's new position, and its old one.
    pub marks: Vec<(usize, usize)>,
    pub elided: bool,
    /// The old position of each node.
    pub origins: Vec<u32>,
    /// Whether a name stands for its definition with other modes.
    pub has_guess: bool,
    /// The μs that print as operations.
    pub operations: Vec<(usize, super::operations::Operation)>,
}

/// Whether a definition of `modes+` is folded where inference has given it other modes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Modes {
    Exact,
    Guessed,
}

/// `marks` are in rising order.
pub fn fold(
    expr: &Expr,
    marks: &[usize],
    root: Root<'_>,
    room: usize,
    folder: Option<&Folder<'_>>,
    modes: Modes,
) -> Shown {
    let is_kept = matches!(root, Root::Keep);
    if folder.is_none() && expr.size() <= room {
        return Shown {
            expr: expr.clone(),
            marks: marks.iter().map(|&at| (at, at)).collect(),
            elided: false,
            origins: (0..expr.size() as u32).collect(),
            has_guess: false,
            operations: Vec::new(),
        };
    }
    // A large numeral is known without a look at its nodes.
    if let Some(Folder { scope, .. }) = folder
        && marks.is_empty()
        && !is_kept
        && !scope.calculus.is_plus()
        && expr.size() > LARGE
        && let Some(value) = expr.numeral_value(scope.calculus.mode_or_none(scope.default))
    {
        let folded = Node::named(Kind::Folded, None, Symbol::new(&value.to_string()));
        return Shown {
            expr: Expr::new(vec![folded]),
            marks: Vec::new(),
            elided: false,
            origins: vec![0],
            has_guess: false,
            operations: Vec::new(),
        };
    }
    let has_clash = OnceCell::new();
    let (mut nodes, mut moved, mut elided) = (Vec::with_capacity(expr.size().min(room)), Vec::new(), false);
    // The end and the name of each binder around the position.
    let mut binders: Vec<(usize, Symbol)> = Vec::new();
    let mut marks = marks.iter().copied().peekable();
    let (mut position, mut origins, mut has_guess) = (0, Vec::new(), false);
    while position < expr.size() {
        let term = expr.at(position);
        origins.push(position as u32);
        while binders.pop_if(|(end, _)| *end <= position).is_some() {}
        let is_compound = term.size() > 1 && !term.kind().is_joint() && !term.is_integer();
        // People would rather read `[1, 2]` than a name for it.
        let is_data = matches!(term.kind(), Kind::Construct | Kind::Operation);
        let holds_mark = marks.peek().is_some_and(|&mark| term.contains(mark));
        let is_usable = |folder: &Folder<'_>, alias: &Alias<'_>| {
            if alias.has_other_modes && (modes == Modes::Exact || position == 0) {
                return false;
            }
            let input = if let (Root::ReadBack(input), 0) = (root, position) { input } else { None };
            let is_plausible = alias.is_expected(term.size(), input);
            let adapts = || alias.definition.map_or(term.size() > 3, |definition| folder.scope.adapts(definition));
            if position == 0 {
                return is_plausible;
            }
            is_plausible
                && (alias.definition.is_none() || binders.iter().all(|(_, name)| *name != alias.name))
                && !(*has_clash.get_or_init(|| folder.has_clash(expr)) && adapts())
        };
        let follows_rec = position > 0 && expr.at(position - 1).kind() == Kind::Rec;
        let foldable =
            folder.filter(|_| !follows_rec && is_compound && !holds_mark && !is_data && (position > 0 || !is_kept));
        let alias =
            foldable.and_then(|folder| folder.candidates(term).into_iter().find(|alias| is_usable(folder, alias)));
        // The way to a mark gets some more room.
        has_guess |= alias.as_ref().is_some_and(|alias| alias.has_other_modes);
        let is_excess = is_compound && nodes.len() >= if holds_mark { room.saturating_mul(2) } else { room };
        if let Some(name) = alias.map(|alias| alias.name).or(is_excess.then_some(Symbol::ELLIPSIS)) {
            elided |= name == Symbol::ELLIPSIS;
            while marks.next_if(|&mark| term.contains(mark)).is_some() {}
            nodes.push(Node::named(Kind::Folded, None, name));
            position = term.end();
            continue;
        }
        if marks.next_if_eq(&position).is_some() {
            moved.push((nodes.len(), position));
        }
        if term.kind().binds() {
            binders.push((term.end(), term.name()));
        }
        nodes.push(term.node());
        position += 1;
    }
    Shown { expr: Expr::new(nodes), marks: moved, elided, origins, has_guess, operations: Vec::new() }
}
