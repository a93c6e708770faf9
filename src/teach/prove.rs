//! Deciding classical implicational logic, by search in the sequent calculus.
//!
//! Both rules for ⊃ are invertible, so the search never backtracks. A branch that cannot be
//! closed is a falsifying valuation. A proof is its own term: an axiom is ⟨x | a⟩, R-⊃ is a λ
//! and L-⊃ a stack.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit, Stop};
use crate::calculus::Calculus;
use crate::expr::{Expr, Kind, Mode, Node, Symbol};
use crate::reduce::Stepper;
use crate::stack::deep;
use crate::types::{Type, TypeView};

#[derive(Debug)]
pub enum Verdict {
    /// A closed normal term of the type.
    Proof(Expr),
    Countermodel(BTreeMap<Symbol, bool>),
}

/// Equal sub-formulas have one index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Formula {
    Atom(Symbol),
    Implies(Option<Mode>, usize, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// A formula of the sequent. Its index is the depth of the binder that names it.
struct Entry {
    formula: usize,
    side: Side,
    mode: Option<Mode>,
    is_spent: bool,
}

/// A command whose names are indices of entries, and whose binders hold the index they bind.
type Command = Vec<Node>;

struct Search<'a> {
    formulas: Vec<Formula>,
    entries: Vec<Entry>,
    /// For each side, the entry of each formula that stands there.
    present: [FxHashMap<usize, usize>; 2],
    /// The mode of a μ̃, which can stay by name whatever the arrows are.
    plain: Option<Mode>,
    budget: &'a Budget,
    steps: usize,
    /// The atoms on the left of the branch that stayed open.
    true_atoms: Vec<Symbol>,
}

pub fn prove(goal: &Type, calculus: Calculus, budget: &Budget) -> Result<Verdict, Stop> {
    let mut indices = vec![0; goal.size()];
    let mut known: FxHashMap<Formula, usize> = FxHashMap::default();
    let mut formulas = Vec::new();
    for part in goal.parts().rev() {
        let formula = match part.view() {
            TypeView::Atom(name) => Formula::Atom(name),
            TypeView::Data(data, _) => Formula::Atom(data.name()),
            TypeView::Arrow(mode, from, to) => Formula::Implies(mode, indices[from.at()], indices[to.at()]),
            TypeView::Monad(inner) => formulas[indices[inner.at()]],
        };
        indices[part.at()] = *known.entry(formula).or_insert_with(|| {
            formulas.push(formula);
            formulas.len() - 1
        });
    }
    let plain = calculus.mode_or_none(Mode::Name);
    let mut search = Search {
        formulas,
        entries: Vec::new(),
        present: Default::default(),
        plain,
        budget,
        steps: 0,
        true_atoms: Vec::new(),
    };
    let Some(command) = search.assuming(indices[0], Side::Right, None, Search::close)? else {
        // ⊥ has no rule, so it is an atom. Its reading as false is preferred where that falsifies too.
        let atoms = || {
            search
                .formulas
                .iter()
                .filter_map(|formula| if let Formula::Atom(name) = formula { Some(*name) } else { None })
        };
        let valuation = |true_atoms: &[Symbol]| atoms().map(|name| (name, true_atoms.contains(&name))).collect();
        let found: BTreeMap<Symbol, bool> = valuation(&search.true_atoms);
        if found.get(&Symbol::BOTTOM) == Some(&true) {
            let bottom = known[&Formula::Atom(Symbol::BOTTOM)];
            let mut again = Search { formulas: search.formulas.clone(), true_atoms: Vec::new(), ..search };
            if again
                .assuming(bottom, Side::Right, None, |search| {
                    search.assuming(indices[0], Side::Right, None, Search::close)
                })?
                .is_none()
            {
                return Ok(Verdict::Countermodel(
                    found.into_keys().map(|name| (name, again.true_atoms.contains(&name))).collect(),
                ));
            }
        }
        return Ok(Verdict::Countermodel(found));
    };
    let term = with_indices([vec![binder(Kind::Mu, None, 0)], command].concat());
    Ok(Verdict::Proof(named(&Stepper { calculus, budget }.normalise(&term)?.expr)))
}

fn binder(kind: Kind, mode: Option<Mode>, entry: usize) -> Node {
    Node::plain(kind, mode).with_index(entry)
}

fn uses(command: &Command, entry: usize) -> bool {
    command.iter().any(|node| node.kind().is_bound() && node.index() == entry)
}

impl Search<'_> {
    /// Runs `search` with one more formula in the sequent.
    fn assuming<T>(
        &mut self,
        formula: usize,
        side: Side,
        mode: Option<Mode>,
        search: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let is_repeated = self.present[side as usize].contains_key(&formula);
        if !is_repeated {
            self.present[side as usize].insert(formula, self.entries.len());
        }
        self.entries.push(Entry { formula, side, mode, is_spent: is_repeated });
        let result = deep(|| search(self));
        self.entries.pop();
        if !is_repeated {
            self.present[side as usize].remove(&formula);
        }
        result
    }

    fn variable(&self, entry: usize) -> Node {
        Node::var(entry, self.entries[entry].mode)
    }

    fn has(&self, side: Side, formula: usize) -> bool {
        self.present[side as usize].contains_key(&formula)
    }

    /// A command that proves the sequent, or `None` if a branch stays open.
    fn close(&mut self) -> Result<Option<Command>, Stop> {
        self.steps += 1;
        self.budget.check(Limit::Steps, self.steps)?;
        self.budget.spend(32 + 4 * self.entries.len())?;
        let [left, right] = &self.present;
        let mut newest = self.entries.iter().rev().take(2).map(|entry| entry.formula);
        if let Some((&x, &a)) = newest.find_map(|formula| left.get(&formula).zip(right.get(&formula))) {
            return Ok(Some(vec![Node::plain(Kind::Cut, None), self.variable(x), Node::covar(a)]));
        }
        // R-⊃ first, as it does not branch; then an L-⊃ that has a branch which closes at once.
        let choices =
            self.entries.iter().enumerate().filter(|(_, entry)| !entry.is_spent).filter_map(|(index, entry)| {
                let Formula::Implies(mode, from, to) = self.formulas[entry.formula] else { return None };
                let open_branches = match entry.side {
                    Side::Right => 0,
                    Side::Left if self.has(Side::Right, from) || self.has(Side::Left, to) => return None,
                    Side::Left => 3 - usize::from(self.has(Side::Left, from)) - usize::from(self.has(Side::Right, to)),
                };
                Some((open_branches, index, mode, from, to))
            });
        let Some((_, chosen, mode, from, to)) =
            choices.min_by_key(|&(open_branches, index, ..)| (open_branches, index))
        else {
            let atom =
                |&formula: &usize| if let Formula::Atom(name) = self.formulas[formula] { Some(name) } else { None };
            self.true_atoms = left.keys().filter_map(atom).collect();
            return Ok(None);
        };
        self.entries[chosen].is_spent = true;
        let command = match self.entries[chosen].side {
            Side::Right => self.right_rule(chosen, mode, from, to),
            Side::Left => self.left_rule(chosen, mode, from, to),
        };
        self.entries[chosen].is_spent = false;
        let size = command.as_ref().map_or(0, |command| command.as_ref().map_or(0, Vec::len));
        self.budget.check(Limit::Size, size)?;
        self.budget.spend(size).and(command)
    }

    /// a : A ⊃ B  is closed by  ⟨λx.μb.c | a⟩
    fn right_rule(&mut self, a: usize, mode: Option<Mode>, from: usize, to: usize) -> Result<Option<Command>, Stop> {
        let x = self.entries.len();
        let body =
            self.assuming(from, Side::Left, mode, |search| search.assuming(to, Side::Right, None, Self::close))?;
        Ok(body.map(|c| {
            let head = vec![Node::plain(Kind::Cut, None), binder(Kind::Lam, mode, x), binder(Kind::Mu, None, x + 1)];
            if uses(&c, x) || uses(&c, x + 1) { [head, c, vec![Node::covar(a)]].concat() } else { c }
        }))
    }

    /// f : A ⊃ B  is used by  ⟨f | μb.c :: μ̃y.c′⟩. A branch that does without its new name is enough.
    fn left_rule(&mut self, f: usize, mode: Option<Mode>, from: usize, to: usize) -> Result<Option<Command>, Stop> {
        let new = self.entries.len();
        let argument = match self.assuming(from, Side::Right, None, Self::close)? {
            Some(c) if uses(&c, new) => c,
            settled => return Ok(settled),
        };
        let rest = match self.assuming(to, Side::Left, self.plain, Self::close)? {
            Some(c) if uses(&c, new) => c,
            settled => return Ok(settled),
        };
        let head = vec![
            Node::plain(Kind::Cut, None),
            self.variable(f),
            Node::plain(Kind::Stack, mode),
            binder(Kind::Mu, None, new),
        ];
        Ok(Some([head, argument, vec![binder(Kind::MuTilde, self.plain, new)], rest].concat()))
    }
}

/// Turns indices of entries into de Bruijn indices.
fn with_indices(nodes: Vec<Node>) -> Expr {
    let by_entry = Expr::new(nodes);
    let mut depth_of_entry = FxHashMap::default();
    let renumber = |(node, depth): (Node, usize)| {
        if node.kind().binds() {
            depth_of_entry.insert(node.index(), depth);
            return node.with_name(Symbol::X);
        }
        if node.kind().is_bound() { node.with_index(depth - 1 - depth_of_entry[&node.index()]) } else { node }
    };
    Expr::new(by_entry.root().with_depths().map(renumber).collect())
}

/// Gives each binder a name of its own that needs no mark.
fn named(expr: &Expr) -> Expr {
    let mut counts = [0; 4];
    expr.map(|node| {
        let (class, letters): (usize, &[&str]) = match (node.kind(), node.mode()) {
            (kind, _) if !kind.binds() => return node,
            (Kind::Mu, _) => (0, &["a", "b"]),
            (_, Some(Mode::Value)) => (1, &["v", "w"]),
            (_, Some(Mode::Name)) => (2, &["n", "p", "q"]),
            (_, None) => (3, &["x", "y", "z"]),
        };
        let (round, letter) = (counts[class] / letters.len(), Symbol::new(letters[counts[class] % letters.len()]));
        counts[class] += 1;
        node.with_name(if round == 0 { letter } else { letter.variant(round) })
    })
}
