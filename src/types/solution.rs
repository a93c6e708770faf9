//! Reading finite types off solved equations.

use ena::unify::UnifyKey;
use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::{Shape, Ty};
use super::infer::Equations;
use super::{Failure, Problem, Type, TypeKind, Typing};
use crate::budget::{Budget, Limit, Stop};
use crate::expr::{Expr, Mode, Sort, Symbol};

/// A type for every part of an expression.
#[derive(Debug)]
pub struct Solution {
    equations: Equations,
    expr: Expr,
    sort: Sort,
    /// The mode of an arrow that nothing forces, in `modes`.
    default: Option<Mode>,
    /// The number of nodes of each class when written out, saturating.
    sizes: Vec<u32>,
    names: FxHashMap<Ty, Symbol>,
    taken: FxHashSet<Symbol>,
    candidates_used: usize,
}

impl Solution {
    pub(super) fn new(mut equations: Equations, problem: &Problem<'_>) -> Result<Self, Failure> {
        let sizes = sizes(&mut equations, problem)?;
        let written = problem
            .annotations
            .iter()
            .filter(|annotation| annotation.rigidity == super::Rigidity::Fixed)
            .map(|annotation| &annotation.ty);
        let written = written.chain(problem.assumptions.iter().map(|assumption| &assumption.ty));
        let atoms = written
            .flat_map(|ty| ty.root().kinds())
            .filter_map(|kind| if let TypeKind::Atom(name) = kind { Some(name) } else { None });
        let mut taken: FxHashSet<Symbol> = atoms.collect();
        let mut names = FxHashMap::default();
        for (variable, hint) in std::mem::take(&mut equations.hints) {
            let class = equations.constraints.find(variable);
            if matches!(equations.constraints.shape(class).0, Shape::Unknown)
                && !names.contains_key(&class)
                && taken.insert(hint)
            {
                names.insert(class, hint);
            }
        }
        let default = problem.calculus.marks_arrows().then_some(problem.default);
        let (expr, sort) = (problem.expr.clone(), problem.calculus.sort_of(problem.expr));
        Ok(Self { equations, expr, sort, default, sizes, names, taken, candidates_used: 0 })
    }

    /// The principal typing.
    pub fn typing(&mut self, budget: &Budget) -> Result<Typing, Stop> {
        let mut positions = self.equations.free.clone();
        positions.sort_by_key(|&at| self.expr.at(at).name());
        let root = (self.sort != Sort::Command).then_some(0);
        let size = positions
            .iter()
            .chain(&root)
            .map(|&at| self.size_of(self.equations.types[at]))
            .fold(0, usize::saturating_add);
        budget.check(Limit::Types, size)?;
        let ty = root.map(|at| self.type_at(at, budget)).transpose()?;
        let free = positions
            .into_iter()
            .map(|at| Ok((self.expr.at(at).node(), self.type_at(at, budget)?)))
            .collect::<Result<_, Stop>>()?;
        Ok(Typing { sort: self.sort, ty, free })
    }

    /// The type of the term or co-term at `position`.
    pub fn type_at(&mut self, position: usize, budget: &Budget) -> Result<Type, Stop> {
        self.write(self.equations.types[position], budget)
    }

    /// The type of the variable that is bound at `position`.
    pub fn type_bound_at(&mut self, position: usize, budget: &Budget) -> Result<Type, Stop> {
        self.write(self.equations.bound[position], budget)
    }

    fn size_of(&mut self, ty: Ty) -> usize {
        self.sizes[self.equations.constraints.find(ty).index() as usize] as usize
    }

    fn write(&mut self, ty: Ty, budget: &Budget) -> Result<Type, Stop> {
        let size = self.size_of(ty);
        budget.check(Limit::Types, size)?;
        budget.spend(4 * size)?;
        let (mut kinds, mut pending) = (Vec::with_capacity(size), vec![ty]);
        while let Some(ty) = pending.pop() {
            let (shape, _) = self.equations.constraints.shape(ty);
            pending.extend(shape.parts().rev());
            kinds.push(match shape {
                Shape::Unknown => TypeKind::Atom(self.name_of(ty)),
                Shape::Atom(name) => TypeKind::Atom(name),
                Shape::Arrow(evidence, ..) => TypeKind::Arrow(evidence.mode().or(self.default)),
                Shape::Monad(_) => TypeKind::Monad,
                Shape::Data(evidence, data, _) => {
                    let mode = evidence.mode().or(self.default).or(Some(Mode::Value));
                    TypeKind::Data(data, mode.filter(|_| data.has_fields()))
                }
                Shape::Both(..) => continue,
            });
        }
        Ok(Type::new(kinds))
    }

    /// X, Y, Z, X1, …, in the order of first use.
    fn name_of(&mut self, ty: Ty) -> Symbol {
        let class = self.equations.constraints.find(ty);
        *self.names.entry(class).or_insert_with(|| {
            loop {
                let (round, letter) = (self.candidates_used / 3, ["X", "Y", "Z"][self.candidates_used % 3]);
                self.candidates_used += 1;
                let name = if round == 0 { Symbol::new(letter) } else { Symbol::new(letter).variant(round) };
                if !self.taken.contains(&name) {
                    return name;
                }
            }
        })
    }
}

/// The written size of each class, unless one contains itself.
fn sizes(equations: &mut Equations, problem: &Problem<'_>) -> Result<Vec<u32>, Failure> {
    let constraints = &mut equations.constraints;
    let mut sizes = vec![0_u32; constraints.count()];
    let mut on_path = vec![false; constraints.count()];
    let index = |ty: Ty| ty.index() as usize;
    let mut path: Vec<Ty> = Vec::new();
    for start in 0..constraints.count() {
        path.push(constraints.find(Ty::from_index(start as u32)));
        while let Some(&class) = path.last() {
            problem.budget.spend(2)?;
            on_path[index(class)] = true;
            let (mut size, mut unmeasured) = (1_u32, None);
            for part in constraints.shape(class).0.parts() {
                let part = constraints.find(part);
                size = size.saturating_add(sizes[index(part)]);
                unmeasured = unmeasured.or((sizes[index(part)] == 0).then_some(part));
            }
            match unmeasured {
                Some(part) if on_path[index(part)] => {
                    let cycle: FxHashSet<Ty> = path.iter().copied().skip_while(|&class| class != part).collect();
                    let variables = problem
                        .expr
                        .subterms()
                        .filter(|term| term.kind().is_variable() || term.kind() == crate::expr::Kind::FreeCoVar);
                    let culprit = variables
                        .map(|term| term.at())
                        .find(|&at| cycle.contains(&constraints.find(equations.types[at])));
                    return Err(Failure::Infinite(
                        culprit,
                        constraints.shape(culprit.map_or(part, |at| equations.types[at])).1,
                    ));
                }
                Some(part) => path.push(part),
                None => {
                    (sizes[index(class)], on_path[index(class)]) = (size, false);
                    path.pop();
                }
            }
        }
    }
    Ok(sizes)
}
