//! `rec f. \x. t` and `let rec`. Outside the + calculi, `let rec` is a fixed point.

use std::ops::Range;

use super::TreeBuilder;
use crate::calculus::Calculus;
use crate::error::{Code, Error, Result};
use crate::expr::{Mode, Symbol};
use crate::syntax::sorts::foreign;
use crate::syntax::tree::{Binder, Form, Id, Operator, Reading, Variable};

impl TreeBuilder<'_> {
    pub(super) fn rec(&self, binder: Binder, body: Id) -> Result<Form> {
        if matches!(self.tree[body].form, Form::Lam(..)) {
            return Ok(Form::Rec(binder, body));
        }
        let help = format!("give it a parameter, as in `let rec {0} x = …` or `rec {0}. \\x. …`", binder.variable.name);
        Err(Error::new(Code::Unexpected, "only a function can be recursive", help)
            .at(self.tree.span_of(body), "this is no λ"))
    }

    /// The right side of `let rec name = body`.
    pub(super) fn recursive(&mut self, name: &Variable, body: Id, range: Range<usize>) -> Result<Id> {
        let calculus = self.scope.calculus;
        if calculus.is_plus() {
            let form =
                self.rec(Binder { variable: Variable { mark: None, ..name.clone() }, annotation: None }, body)?;
            return Ok(self.tree.add(form, range));
        }
        if calculus.separates_values() {
            return Err(foreign("`let rec`", Calculus::is_plus, calculus, self.tree.span.at(range)));
        }
        let passing = match calculus {
            Calculus::Lambda => Mode::Value,
            Calculus::Modes => name.mark.or(Mode::of_letter(name.name)).unwrap_or(self.scope.default),
            Calculus::Monadic | Calculus::Restricted => Mode::Name,
            _ => calculus.embedded_mode(self.scope.default),
        };
        let functional =
            self.tree.add(Form::Lam(Binder { variable: name.clone(), annotation: None }, body), range.clone());
        let mut terms = Terms { builder: self, range };
        let fixed_point = terms.fixed_point(passing);
        Ok(terms.apply(fixed_point, functional))
    }
}

/// Terms that were not written, and so all have the place of the definition.
struct Terms<'b, 'a> {
    builder: &'b mut TreeBuilder<'a>,
    range: Range<usize>,
}

impl Terms<'_, '_> {
    fn variable(&self, name: &str) -> Variable {
        Variable { name: Symbol::new(name), mark: None, range: self.range.clone() }
    }

    fn add(&mut self, form: Form) -> Id {
        self.builder.tree.add(form, self.range.clone())
    }

    fn lambda(&mut self, name: &str, body: Id) -> Id {
        self.add(Form::Lam(Binder { variable: self.variable(name), annotation: None }, body))
    }

    fn apply(&mut self, function: Id, argument: Id) -> Id {
        self.add(Form::App(function, Operator { mark: None, range: self.range.clone() }, argument))
    }

    /// Y is λf.(λx.f (x x)) (λx.f (x x)). By value it is Z, which has λy.x x y for x x.
    fn fixed_point(&mut self, passing: Mode) -> Id {
        let [f, x, y] = ["f", "x", "y"].map(|name| self.add(Form::Name(self.variable(name), Reading::Usual)));
        let mut again = self.apply(x, x);
        if passing == Mode::Value {
            let call = self.apply(again, y);
            again = self.lambda("y", call);
        }
        let body = self.apply(f, again);
        let half = self.lambda("x", body);
        let both = self.apply(half, half);
        self.lambda("f", both)
    }
}
