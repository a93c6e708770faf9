//! Writing out a stuck head, and going on under its binders and in its arguments.

use super::code::{At, Op};
use super::heap::{Cell, Ref};
use super::output::{CallModes, Token};
use super::{Frame, Machine, Task};
use crate::budget::Stop;
use crate::expr::{Kind, Mode, Sort, Symbol};

impl Machine<'_> {
    pub(super) fn normalise(&mut self, sort: Sort) -> Result<(), Stop> {
        match (sort, self.code.op(0)) {
            (Sort::CoTerm, Op::Cut { arguments, tail }) => {
                self.base = self.delay(tail, Ref::NIL);
                self.push_arguments(arguments, Ref::NIL);
                let coterm = self.capture(Symbol::A);
                self.tasks.push(Task::CoTerm(coterm, 0));
            }
            (Sort::CoTerm, _) => {
                let coterm = self.delay(0, Ref::NIL);
                self.tasks.push(Task::CoTerm(coterm, 0));
            }
            _ => self.run(0, Ref::NIL)?,
        }
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Application => self.emit(Token::Node(Kind::App, None)),
                Task::Term(value, level) => {
                    (self.base, self.level) = (Ref::NIL, level);
                    self.term(self.heap.get(value))?;
                }
                Task::CoTerm(continuation, level) => {
                    self.level = level;
                    self.coterm(self.heap.get(continuation))?;
                }
            }
            self.fuel -= 1;
            if self.fuel < 0 {
                self.checkpoint(Ref::NIL)?;
            }
        }
        Ok(())
    }

    /// Evaluates, and writes the head that is reached, going on under each λ.
    fn run(&mut self, mut at: At, mut env: Ref) -> Result<(), Stop> {
        while let Some(head) = self.evaluate(at, env)? {
            if self.base != Ref::NIL || !self.stack.is_empty() {
                self.stuck(head);
                break;
            }
            let Cell::Closure(function, captured) = head else { return self.term(head) };
            (at, env) = (function + 1, self.open(Token::Copy(function), function, captured));
        }
        Ok(())
    }

    /// Writes a binder, and returns `env` with a new variable for it.
    #[inline]
    fn open(&mut self, token: Token, binder: At, env: Ref) -> Ref {
        self.emit(token);
        let mode = if let Op::Lam(mode) | Op::MuTilde(mode) = self.code.op(binder) { mode } else { Mode::Name };
        let variable = self.heap.alloc(Cell::Level(self.level, mode));
        self.level += 1;
        self.heap.alloc(Cell::Binding(variable, env))
    }

    fn term(&mut self, value: Cell) -> Result<(), Stop> {
        match value {
            Cell::Thunk(at, env) | Cell::Closure(at, env) => return self.run(at, env),
            Cell::Level(level, mode) => self.emit(Token::Var(level, mode)),
            Cell::Free(at, _) => self.emit(Token::Copy(at)),
            _ => {}
        }
        Ok(())
    }

    fn coterm(&mut self, continuation: Cell) -> Result<(), Stop> {
        match continuation {
            Cell::Level(level, _) => self.emit(Token::CoVar(level)),
            Cell::Free(at, _) => self.emit(Token::Copy(at)),
            Cell::Argument(value, mode, rest) => {
                self.emit(Token::Node(Kind::Stack, Some(mode)));
                self.tasks.extend([Task::CoTerm(rest, self.level), Task::Term(value, self.level)]);
            }
            Cell::MuTilde(binder, _, env) => {
                let env = self.open(Token::MuTilde(binder), binder, env);
                return self.run(binder + 1, env);
            }
            Cell::Awaiting(function, rest) => {
                if let Cell::Closure(function, env) = self.heap.get(function) {
                    let env = self.open(Token::MuTilde(function), function, env);
                    self.base = rest;
                    let (at, env) = self.enter(function + 1, env);
                    return self.run(at, env);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Writes a head that cannot use its continuation, and queues the parts.
    fn stuck(&mut self, head: Cell) {
        if self.base == Ref::NIL && self.plain_call(head) {
            return;
        }
        let head = self.heap.alloc(head);
        if self.code.is_sequent {
            let continuation = self.capture(Symbol::A);
            self.emit(Token::Node(Kind::Cut, None));
            self.tasks.extend([Task::CoTerm(continuation, self.level), Task::Term(head, self.level)]);
            return;
        }
        // An argument is `… u`, and a function that waits is `t (…)`. Tasks run last first.
        self.queue_arguments();
        self.tasks.push(Task::Term(head, self.level));
        for frame in self.stack.drain(..).rev() {
            match frame {
                Frame::Argument(..) => self.tasks.push(Task::Application),
                Frame::Awaiting(function) => self.tasks.extend([Task::Term(function, self.level), Task::Application]),
                Frame::Update(_) => {}
            }
        }
    }

    /// Writes `x u1 … un` as one token, if that is what head and stack are.
    #[inline]
    fn plain_call(&mut self, head: Cell) -> bool {
        let mut modes = CallModes::NONE;
        for frame in &self.stack {
            match (*frame, modes.is_full()) {
                (Frame::Update(_), _) => {}
                (Frame::Argument(_, mode), false) => modes = modes.preceded_by(mode),
                _ => return false,
            }
        }
        match head {
            Cell::Level(level, mode) => self.emit(Token::Call(level, mode, modes)),
            Cell::Free(at, _) => self.emit(Token::CallFree(at, modes)),
            _ => return false,
        }
        self.queue_arguments();
        self.stack.clear();
        true
    }

    #[inline]
    fn queue_arguments(&mut self) {
        for frame in &self.stack {
            if let Frame::Argument(value, _) = *frame {
                self.tasks.push(Task::Term(value, self.level));
            }
        }
    }
}
