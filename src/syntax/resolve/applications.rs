//! Stacks and applications.

use std::ops::Range;

use super::{COMPUTATION, Resolver};
use crate::calculus::Calculus;
use crate::error::{Code, Error, Result};
use crate::expr::{Kind, Node, Symbol};
use crate::syntax::draft::Piece;
use crate::syntax::sorts::{Place, no_modes};
use crate::syntax::tree::{Form, Id, Operator};
use crate::syntax::variables::{Class, Slot};

impl Resolver<'_> {
    pub(super) fn stack_cell(&mut self, operator: &Operator, argument: Id) -> Result<()> {
        let piece = match (self.scope.calculus, operator.mark) {
            (Calculus::Modes, None) => Piece::OpenStack,
            (Calculus::Modes | Calculus::ModesPlus, mark) | (_, mark @ None) => {
                Piece::Node(Node::plain(Kind::Stack, mark))
            }
            (calculus, Some(_)) => return Err(no_modes(calculus, self.span(&operator.range))),
        };
        self.pieces.push((piece, operator.range.clone()));
        self.expr(argument, Place::Argument).map(drop)
    }

    pub(super) fn application(&mut self, head: Id, arguments: &[(&Operator, Id)], range: &Range<usize>) -> Result<()> {
        if !self.scope.calculus.is_sequent() {
            return self.direct_application(head, arguments, range);
        }
        // t u1 … un  is  μa.⟨t | u1 :: … :: un :: a⟩
        self.push(Node::named(Kind::Mu, None, Symbol::A), range);
        self.push(Node::plain(Kind::Cut, None), range);
        self.level += 1;
        self.expr(head, Place::Function)?;
        for (operator, argument) in arguments {
            self.stack_cell(operator, *argument)?;
        }
        self.level -= 1;
        self.push(Node::covar(0), range);
        Ok(())
    }

    fn direct_application(&mut self, head: Id, arguments: &[(&Operator, Id)], range: &Range<usize>) -> Result<()> {
        let (tree, calculus) = (self.tree, self.scope.calculus);
        let up_to =
            |argument: Id| tree[head].range.start.min(range.start)..tree[argument].range.end.max(tree[head].range.end);
        for (operator, argument) in arguments.iter().rev() {
            if operator.mark.is_some() {
                let help = "drop the mark: here the argument itself is a value or a computation";
                let error = Error::new(Code::NoModes, "only `modes` marks an application", help)
                    .at(self.span(&operator.range), "marked with a mode");
                return Err(if calculus.has_modes() { error } else { no_modes(calculus, self.span(&operator.range)) });
            }
            self.push(Node::plain(Kind::App, None), &up_to(*argument));
        }
        let first_binder = self.moded.len();
        self.expr_in(head, Place::Function, Slot::Applied)?;
        let parameter =
            self.moded.get(first_binder).filter(|_| matches!(tree[head].form, Form::Lam(..))).map(|&(_, id)| id);
        for (index, (_, argument)) in arguments.iter().enumerate() {
            let class = self.expr(*argument, Place::Argument)?;
            if let Some(parameter) = parameter {
                self.variables.prefer_same_mode(Class::Of(parameter), class);
            }
            if index + 1 < arguments.len() {
                self.demand(COMPUTATION, Slot::Applied, &up_to(*argument));
            }
        }
        Ok(())
    }
}
