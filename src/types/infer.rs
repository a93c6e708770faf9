//! The typing rules of all the calculi (Figures 2, 4, 9 and 11), as equations between types.

use rustc_hash::FxHashMap;

use super::constraints::{Clash, Conflict, Constraints, Evidence, Reason, Shape, Ty, Unknowns};
use super::{Problem, Rigidity, Solution, Target, Type, TypeKind};
use crate::budget::Stop;
use crate::calculus::Calculus;
use crate::expr::{Data, Kind, Mode, Symbol, Term, View};

/// Why an expression has no typing.
#[derive(Clone, Debug)]
pub enum Failure {
    Conflict(Conflict),
    /// A type would contain itself: that of the variable at this position, if of any.
    Infinite(Option<usize>, Reason),
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The equations of one expression, unified as far as they go.
#[derive(Debug)]
pub struct Equations {
    pub constraints: Constraints,
    /// The type at each position. A command's means nothing.
    pub types: Vec<Ty>,
    /// At each binder's position, the type of its variable.
    pub bound: Vec<Ty>,
    /// The first position of each free name.
    pub free: Vec<usize>,
    /// The names that definitions gave to type variables that are fresh at each use.
    pub hints: Vec<(Ty, Symbol)>,
}

pub(super) struct Inference<'a> {
    pub problem: &'a Problem<'a>,
    pub equations: Equations,
    pub unmoded_cases: Vec<(usize, super::data::Instance)>,
    fresh_variables: FxHashMap<(Rigidity, Symbol), Ty>,
}

impl Problem<'_> {
    pub fn solve(&self) -> Result<Solution, Failure> {
        let equations = self.equations()?;
        match equations.constraints.conflict {
            Some(conflict) => Err(Failure::Conflict(conflict)),
            None => Solution::new(equations, self),
        }
    }

    /// What is forced on the modes, if types may be recursive.
    pub fn mode_forces(&self) -> Result<Forces, Stop> {
        self.equations().map(Forces)
    }

    fn equations(&self) -> Result<Equations, Stop> {
        let mut inference = Inference::start(self)?;
        let mut annotations = self
            .annotations
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, annotation)| annotation.target == Target::Whole)
            .peekable();
        // Backwards, so that children come before their parent.
        for position in (0..self.expr.size()).rev() {
            self.budget.spend(4)?;
            inference.apply_rule(self.expr.at(position));
            while let Some((index, annotation)) = annotations.next_if(|(_, annotation)| annotation.at == position) {
                let written =
                    inference.import(&annotation.ty, annotation.rigidity, Reason::Annotation(index as u32))?;
                inference.unify(inference.equations.types[position], written);
            }
        }
        inference.finish_cases();
        Ok(inference.equations)
    }
}

impl<'a> Inference<'a> {
    /// With a type for each name, and no rule applied yet.
    pub fn start(problem: &'a Problem<'a>) -> Result<Self, Stop> {
        let unknowns = if problem.calculus.separates_values() { Unknowns::ValueTypes } else { Unknowns::AnyType };
        let mut constraints = Constraints::new(unknowns);
        let types = vec![constraints.add(Shape::Unknown, Reason::Node(0)); problem.expr.size()];
        let equations = Equations { constraints, bound: types.clone(), types, free: Vec::new(), hints: Vec::new() };
        let mut inference =
            Self { problem, equations, unmoded_cases: Vec::new(), fresh_variables: FxHashMap::default() };
        inference.declare_names()?;
        Ok(inference)
    }

    /// A type that says no more of `term` than its grammar does.
    pub fn placeholder(&mut self, term: Term<'_>) -> Ty {
        self.unknown(term, self.problem.calculus.separates_values() && !term.is_value())
    }

    fn add(&mut self, shape: Shape, at: Term<'_>) -> Ty {
        self.equations.constraints.add(shape, Reason::Node(at.at() as u32))
    }

    pub fn unify(&mut self, one: Ty, other: Ty) {
        self.equations.constraints.unify(one, other);
    }

    /// `M X` if it must be monadic, and else `X`, for a new X.
    fn unknown(&mut self, at: Term<'_>, monadic: bool) -> Ty {
        let unknown = self.add(Shape::Unknown, at);
        if monadic { self.add(Shape::Monad(unknown), at) } else { unknown }
    }

    fn arrow(&mut self, at: Term<'_>, from: Ty, to: Ty) -> Ty {
        let mode = at.mode().filter(|_| self.problem.calculus.marks_arrows());
        self.add(Shape::Arrow(Evidence::of(mode, Reason::Node(at.at() as u32)), from, to), at)
    }

    /// Gives every variable and co-variable its type: the axioms.
    fn declare_names(&mut self) -> Result<(), Stop> {
        let Problem { calculus, expr, ref assumptions, annotations, budget, .. } = *self.problem;
        let binders = expr.binders();
        let mut free = FxHashMap::default();
        for term in expr.subterms() {
            budget.spend(4)?;
            let (kind, at) = (term.kind(), term.at());
            let is_covariable = matches!(kind, Kind::Mu | Kind::FreeCoVar);
            let monadic = calculus.has_monad() && (is_covariable || term.mode() == Some(Mode::Name));
            if kind.binds() {
                self.equations.bound[at] = self.unknown(term, monadic);
            } else if kind.is_bound() {
                self.equations.types[at] = self.equations.bound[binders[at] as usize];
            } else if matches!(kind, Kind::FreeVar | Kind::FreeCoVar) {
                let first = *free.entry((kind, term.name())).or_insert(at);
                if first == at {
                    self.equations.types[at] = self.unknown(term, monadic);
                    self.equations.free.push(at);
                }
                self.equations.types[at] = self.equations.types[first];
            }
        }
        // The latest assumption about a name is the one in force.
        for (index, assumption) in assumptions.iter().enumerate().rev() {
            let kinds = [Kind::FreeVar, Kind::FreeCoVar]
                .into_iter()
                .filter(|&kind| assumption.kind.is_none_or(|only| only == kind));
            for at in kinds.filter_map(|kind| free.remove(&(kind, assumption.name))) {
                let assumed = self.import(&assumption.ty, Rigidity::Fixed, Reason::Assumption(index as u32))?;
                self.unify(self.equations.types[at], assumed);
            }
        }
        for (index, annotation) in
            annotations.iter().enumerate().filter(|(_, annotation)| annotation.target == Target::Binder)
        {
            let written = self.import(&annotation.ty, annotation.rigidity, Reason::Annotation(index as u32))?;
            self.unify(self.equations.bound[annotation.at], written);
        }
        Ok(())
    }

    pub fn apply_rule(&mut self, term: Term<'_>) {
        let calculus = self.problem.calculus;
        let arrows_end_in_monad = calculus.has_monad() && calculus != Calculus::Monadic;
        let variable = self.equations.bound[term.at()];
        self.equations.types[term.at()] = match term.view() {
            // The axioms: `declare_names` has given these their types.
            View::Variable | View::CoVariable | View::Opaque | View::Folded | View::Joint => return,
            View::Hole => self.unknown(term, false),
            View::Integer => self.instance(Data::INT, None, term).ty,
            View::Construct { constructor } => self.construction(constructor, term),
            View::Case => self.cased_type(term),
            // In `lambda+` the branches are terms, and have one type.
            View::Match { scrutinee } => {
                let (cased, result) = (self.cased_type(term), self.unknown(term, false));
                self.unify(self.type_of(scrutinee), cased);
                for branch in term.branches().filter(|_| !calculus.has_commands()) {
                    self.unify(result, self.type_of(branch.body()));
                }
                result
            }
            // rec f.V has the type of f and of V
            View::Rec { function } => {
                self.unify(variable, self.type_of(function));
                variable
            }
            View::Operation { operator, left, right } => {
                let integer = self.instance(Data::INT, None, term).ty;
                self.unify(self.type_of(left), integer);
                self.unify(self.type_of(right), integer);
                let result = if operator.compares() { self.instance(Data::BOOL, None, term).ty } else { integer };
                if calculus.has_monad() { self.add(Shape::Monad(result), term) } else { result }
            }
            View::Out { value, rest } => {
                let integer = self.instance(Data::INT, None, term).ty;
                self.unify(self.type_of(value), integer);
                self.type_of(rest)
            }
            // x : A ⊢ t : B  gives  λx.t : A ⊃ B
            View::Lam { body } => {
                let result = self.unknown(body, arrows_end_in_monad);
                self.unify(self.type_of(body), result);
                self.arrow(term, variable, self.type_of(body))
            }
            // u : A and e : B  give  u :: e : A ⊃ B
            View::Stack { argument, rest } => self.arrow(term, self.type_of(argument), self.type_of(rest)),
            // μa.c has the type of a, and μ̃x.c that of x
            View::Mu { .. } | View::MuTilde { .. } => variable,
            // ⟨t | e⟩ and [a] t: both sides have one type
            View::Cut { term: left, coterm: right } | View::Pass { covariable: left, term: right } => {
                self.unify(self.type_of(left), self.type_of(right));
                self.type_of(left)
            }
            // t : A ⊃ B and u : A  give  t u : B
            View::App { function, argument } => {
                let result = self.unknown(term, arrows_end_in_monad);
                let arrow = self.arrow(term, self.type_of(argument), result);
                self.unify(self.type_of(function), arrow);
                result
            }
            // t : A  gives  ret t : M A
            View::Ret { value } => self.add(Shape::Monad(self.type_of(value)), term),
            // bind and let take an M A for x : A; a substitution takes what p is
            View::Bind { bound, body } => {
                let is_substitution = term.mode() == Some(Mode::Name);
                let taken = if is_substitution { variable } else { self.add(Shape::Monad(variable), term) };
                self.unify(self.type_of(bound), taken);
                self.type_of(body)
            }
        };
    }

    pub fn type_of(&self, term: Term<'_>) -> Ty {
        self.equations.types[term.at()]
    }

    pub fn import(&mut self, ty: &Type, rigidity: Rigidity, reason: Reason) -> Result<Ty, Stop> {
        self.problem.budget.spend(4 * ty.size())?;
        let Equations { constraints, hints, types, .. } = &mut self.equations;
        let mut imported = vec![types[0]; ty.size()];
        for part in ty.parts().rev() {
            let shape = match part.view() {
                super::TypeView::Atom(name) => Shape::Atom(name),
                super::TypeView::Data(data, mode) => {
                    let parameters: Vec<Ty> = part.children().map(|child| imported[child.at()]).collect();
                    imported[part.at()] = constraints.add_data(data, mode, &parameters, reason);
                    continue;
                }
                super::TypeView::Monad(inner) => Shape::Monad(imported[inner.at()]),
                super::TypeView::Arrow(mode, from, to) => {
                    // A type that was written in `monadic` must be one of `restricted` too.
                    if self.problem.calculus == Calculus::Restricted {
                        let result = constraints.add(Shape::Unknown, reason);
                        let monadic = constraints.add(Shape::Monad(result), reason);
                        constraints.unify(imported[to.at()], monadic);
                    }
                    let mode = mode.filter(|_| self.problem.calculus.marks_arrows());
                    Shape::Arrow(Evidence::of(mode, reason), imported[from.at()], imported[to.at()])
                }
            };
            imported[part.at()] = match part.kind() {
                TypeKind::Atom(name) if rigidity != Rigidity::Fixed && name != Symbol::BOTTOM => {
                    *self.fresh_variables.entry((rigidity, name)).or_insert_with(|| {
                        let variable = constraints.add(Shape::Unknown, reason);
                        hints.push((variable, name));
                        variable
                    })
                }
                TypeKind::Atom(_) | TypeKind::Arrow(_) | TypeKind::Monad | TypeKind::Data(..) => {
                    constraints.add(shape, reason)
                }
            };
        }
        Ok(imported[0])
    }
}

/// The result of mode inference.
pub struct Forces(Equations);

/// What is forced on the mode of one stack.
pub struct Force {
    /// Stacks of one class must have one mode.
    pub class: Ty,
    evidence: Evidence,
}

impl Force {
    pub fn mode(&self) -> Option<Mode> {
        self.evidence.mode()
    }

    pub fn clash(&self) -> Option<Clash> {
        self.evidence.clash()
    }
}

impl Forces {
    /// For a stack, a λ, a constructor or a pattern.
    pub fn on(&mut self, position: usize) -> Force {
        let class = self.0.constraints.find(self.0.types[position]);
        Force { class, evidence: self.0.constraints.shape(class).0.evidence() }
    }

    pub fn first_clash(&self) -> Option<Clash> {
        self.0.constraints.clash
    }
}
