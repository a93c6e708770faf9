//! Choosing the next redex, and following that choice to its end.

use rustc_hash::FxHashMap;

use super::{Path, Redex, Stepper};
use crate::budget::{Limit, Stop};
use crate::calculus::Calculus;
use crate::expr::{Expr, Kind, Term, View};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Redex 1.
    #[default]
    Outermost,
    /// The first redex that holds no other.
    Innermost,
    /// The first redex that lies in no argument.
    Head,
}

impl Strategy {
    pub const ALL: [Self; 3] = [Self::Outermost, Self::Innermost, Self::Head];

    pub fn name(self) -> &'static str {
        ["outermost", "innermost", "head"][self as usize]
    }
}

impl Stepper<'_> {
    pub fn choose(self, expr: &Expr, strategy: Strategy) -> Result<Option<Redex>, Stop> {
        match strategy {
            Strategy::Outermost => self.first_redex(expr),
            Strategy::Innermost => {
                let redexes = self.redexes(expr)?;
                let holds_none = |redex: &&Redex| {
                    let next = redexes.get(redexes.partition_point(|other| other.at <= redex.at));
                    next.is_none_or(|next| !expr.at(redex.at).contains(next.at))
                };
                Ok(redexes.iter().find(holds_none).copied())
            }
            Strategy::Head => {
                for term in std::iter::successors(Some(expr.root()), |&term| self.towards_head(term)) {
                    for found in self.matches(term) {
                        let found = found?;
                        if found.obstacle.is_none() {
                            return Ok(Some(Redex { at: term.at(), rule: found.rule }));
                        }
                    }
                }
                Ok(None)
            }
        }
    }

    fn towards_head(self, term: Term<'_>) -> Option<Term<'_>> {
        match term.view() {
            View::Variable | View::CoVariable | View::Opaque | View::Folded | View::Stack { .. } => None,
            // By value, a function waits for its argument.
            View::App { function, argument } if self.calculus == Calculus::Lambda && function.kind() == Kind::Lam => {
                Some(argument)
            }
            View::App { function: head, .. }
            | View::Lam { body: head }
            | View::Mu { command: head }
            | View::MuTilde { command: head }
            | View::Ret { value: head }
            | View::Cut { term: head, .. }
            | View::Pass { term: head, .. }
            | View::Bind { bound: head, .. } => Some(head),
        }
    }

    /// The steps of `strategy` from `expr`, and why they stop if it is not for want of a redex.
    pub fn trace(self, expr: &Expr, strategy: Strategy) -> (Path, Option<Stop>) {
        let mut path = Path::new(expr.clone());
        let stop = self.extend(&mut path, strategy).err();
        (path, stop)
    }

    fn extend(self, path: &mut Path, strategy: Strategy) -> Result<(), Stop> {
        let mut seen = FxHashMap::default();
        let mut held = 0;
        while let Some(redex) = self.choose(path.end(), strategy)? {
            if let Some(earlier) = seen.insert(path.end().clone(), path.steps.len()) {
                return Err(Stop::Loop(path.steps.len() - earlier));
            }
            self.budget.check(Limit::Steps, path.steps.len() + 1)?;
            self.budget.check(Limit::Trace, path.steps.len() + 1)?;
            let step = self.step(path.end(), redex)?;
            held += step.result.size();
            self.budget.check(Limit::Size, held)?;
            self.budget.watch.advance(1);
            path.steps.push(step);
        }
        Ok(())
    }
}
