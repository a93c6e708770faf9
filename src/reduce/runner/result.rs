//! Writing the machine's value as an expression, and running its by-name fields on the way.

use super::code::{At, Op};
use super::eval::State;
use super::heap::{Ref, Value};
use super::{Halt, Machine};
use crate::budget::Limit;
use crate::expr::{Expr, Kind, Mode, Node, Sort, Symbol, integer};
use crate::reduce::run::Ended;

/// Where a value stands.
#[derive(Clone, Copy)]
pub struct Place {
    /// Whether `vc` needs a computation there.
    is_computation: bool,
    /// Whether it is reached through constructors alone, and so is run for display.
    is_shown: bool,
}

pub enum Task {
    Node(Node),
    Value(Value, Place),
    /// A part of the source under this many binders of its own, of which `slots` are in the environment.
    Source {
        at: At,
        environment: Value,
        binders: usize,
        slots: u32,
    },
}

impl Task {
    pub fn value_mut(&mut self) -> Option<&mut Value> {
        match self {
            Self::Node(_) => None,
            Self::Value(value, _) | Self::Source { environment: value, .. } => Some(value),
        }
    }
}

#[derive(Default)]
struct Written {
    nodes: Vec<Node>,
    shown: usize,
    /// The positions of the fields that were past the display limit.
    not_run: Vec<usize>,
}

fn source(at: At, environment: Ref) -> Task {
    Task::Source { at, environment: Value::Link(environment), binders: 0, slots: 0 }
}

impl Machine<'_> {
    pub(super) fn result(&mut self) -> Result<Ended, Halt> {
        if self.calculus.sort_of(self.source) != Sort::Term {
            return Err(Halt::NeedsStepper);
        }
        let whole = Place { is_computation: !self.source.root().is_value(), is_shown: true };
        let (value, _) = self.evaluate(State { at: 0, environment: Ref::NIL, continuation: Ref::NIL })?;
        let mut written = Written::default();
        self.tasks.push(Task::Value(value, whole));
        while let Some(task) = self.tasks.pop() {
            self.budget.spend(2)?;
            self.budget.check(Limit::Size, written.nodes.len())?;
            match task {
                Task::Node(node) => written.nodes.push(node),
                Task::Source { at, environment, binders, slots } => {
                    self.copy(at, environment, binders, slots, &mut written)?
                }
                Task::Value(value, place) => match self.unevaluated(value) {
                    None => self.write(value, place, &mut written),
                    Some(thunk) if place.is_shown && written.shown < self.manner.shown => {
                        // Kept as a root, and as what is written if the field is stuck.
                        self.tasks.push(Task::Value(value, Place { is_shown: false, ..place }));
                        let state = self.entering(thunk, Ref::DISPLAY);
                        match self.evaluate(state) {
                            Ok((value, Ref::DISPLAY)) => {
                                drop(self.tasks.splice(self.tasks.len() - 1.., [Task::Value(value, place)]))
                            }
                            // The field has jumped, and given the whole program another result.
                            Ok((value, _)) => {
                                written = Written::default();
                                self.tasks = vec![Task::Value(value, whole)];
                            }
                            Err(Halt::NeedsStepper) => {}
                            Err(stop) => return Err(stop),
                        }
                    }
                    Some(thunk) => {
                        written
                            .not_run
                            .extend((place.is_shown && self.manner.shown > 0).then_some(written.nodes.len()));
                        self.tasks.push(source(self.heap[thunk].code, self.heap[thunk].next));
                    }
                },
            }
        }
        let expr = Expr::new(written.nodes);
        Ok(Ended {
            cut_short: (!written.not_run.is_empty()).then(|| elided(&expr, &written.not_run)),
            expr,
            stuck: None,
        })
    }

    fn write(&mut self, value: Value, place: Place, written: &mut Written) {
        let value = if let Value::Thunk(thunk) = value { self.heap[thunk].value } else { value };
        written.shown += 1;
        if place.is_computation && self.calculus.separates_values() {
            written.nodes.push(Node::plain(Kind::Ret, None));
        }
        match value {
            Value::Constant(constructor) => written.nodes.push(Node::constant(constructor)),
            Value::Free(at) => written.nodes.push(self.source.nodes()[at as usize]),
            Value::Closure(closure) => self.tasks.push(source(self.heap[closure].code, self.heap[closure].next)),
            Value::Data(mut cell) => {
                let node = self.source.nodes()[self.heap[cell].code as usize];
                let (start, place) =
                    (self.tasks.len(), Place { is_computation: node.mode() == Some(Mode::Name), ..place });
                written.nodes.push(node);
                while cell != Ref::NIL {
                    self.tasks.extend([
                        Task::Node(Node::plain(Kind::Field, None)),
                        Task::Value(self.heap[cell].value, place),
                    ]);
                    cell = self.heap[cell].next;
                }
                self.tasks.push(Task::Node(Node::plain(Kind::End, None)));
                self.tasks[start..].reverse();
            }
            // A term's value is none of the last three.
            Value::Small(_) | Value::Large(_) | Value::Nothing | Value::Thunk(_) | Value::Link(_) => {
                written.nodes.extend(self.number(value).iter().flat_map(|number| integer::nodes(number)));
            }
        }
    }

    /// One node of the source, with the environment's value for a variable that is bound outside.
    fn copy(
        &mut self,
        at: At,
        environment: Value,
        binders: usize,
        slots: u32,
        written: &mut Written,
    ) -> Result<(), Halt> {
        let term = self.source.at(at as usize);
        if term.kind().is_bound() && term.node().index() >= binders {
            // A value that holds a continuation is left to the stepper.
            let (Op::Variable(distance), Value::Link(environment)) = (self.code.ops[term.at()], environment) else {
                return Err(Halt::NeedsStepper);
            };
            let place = Place { is_computation: term.mode() == Some(Mode::Name), is_shown: false };
            self.tasks.push(Task::Value(self.heap.lookup(environment, distance - slots), place));
            return Ok(());
        }
        written.nodes.push(term.node());
        for child in term.children().rev() {
            let is_body = term.kind().binds() && child.end() == term.end();
            let slots = slots + u32::from(is_body && self.code.has_slot[term.at()]);
            self.tasks.push(Task::Source {
                at: child.at() as At,
                environment,
                binders: binders + usize::from(is_body),
                slots,
            });
        }
        Ok(())
    }
}

/// The expression with `…` at each of `positions`, which rise.
fn elided(expr: &Expr, positions: &[usize]) -> Expr {
    let (mut nodes, mut copied) = (Vec::new(), 0);
    for &position in positions {
        nodes.extend(&expr.nodes()[copied..position]);
        nodes.push(Node::named(Kind::Folded, None, Symbol::ELLIPSIS));
        copied = expr.at(position).end();
    }
    nodes.extend(&expr.nodes()[copied..]);
    Expr::new(nodes)
}
