//! Running the head of an expression until no rule applies there.

use super::code::{Arguments, At, Op};
use super::heap::{Cell, Ref};
use super::output::{CallModes, Token};
use super::{Frame, Machine, Sought};
use crate::budget::Stop;
use crate::expr::{Mode, Symbol};

/// What to do after a value or a variable has met its continuation.
enum Next {
    Run(At, Ref),
    /// Nothing applies to this head.
    Stuck(Cell),
}

impl Machine<'_> {
    /// The term at `at` as a value to pass around, not yet evaluated.
    #[inline(always)]
    pub(super) fn delay(&mut self, at: At, env: Ref) -> Ref {
        match self.code.op(at) {
            Op::Bound(distance) => self.lookup(env, distance),
            Op::Lam(_) => self.heap.alloc(Cell::Closure(at, env)),
            Op::Free(mode) => self.heap.alloc(Cell::Free(at, mode)),
            Op::MuTilde(mode) => self.heap.alloc(Cell::MuTilde(at, mode, env)),
            _ => self.heap.alloc(Cell::Thunk(at, env)),
        }
    }

    #[inline]
    fn lookup(&mut self, env: Ref, distance: u32) -> Ref {
        self.fuel -= i64::from(distance >> 1);
        self.heap.lookup(env, distance)
    }

    #[inline(always)]
    pub(super) fn push_arguments(&mut self, arguments: Arguments, env: Ref) {
        let arguments = self.code.arguments(arguments);
        self.fuel -= arguments.len() as i64;
        for &(at, mode) in arguments {
            let value = self.delay(at, env);
            self.stack.push(Frame::Argument(value, mode));
        }
    }

    /// Moves the whole continuation to the heap, and drops its updates.
    pub(super) fn capture(&mut self, name: Symbol) -> Ref {
        if self.base == Ref::NIL {
            self.emit(Token::Mu(name));
            self.base = self.heap.alloc(Cell::Level(self.level, Mode::Name));
            self.level += 1;
        }
        for frame in self.stack.drain(..) {
            self.base = match frame {
                Frame::Argument(value, mode) => self.heap.alloc(Cell::Argument(value, mode, self.base)),
                Frame::Awaiting(function) => self.heap.alloc(Cell::Awaiting(function, self.base)),
                Frame::Update(_) => self.base,
            };
        }
        self.base
    }

    /// Notes the critical pair, if `value` is a μ that meets a μ̃.
    #[inline]
    fn meets_mu_tilde(&mut self, value: Ref) {
        if self.sought != Sought::Nothing
            && let Cell::Thunk(at, _) = self.heap.get(value)
            && (self.sought == Sought::AnyMu || matches!(self.code.op(at), Op::Mu))
        {
            (self.sought, self.output.met_critical_pair) = (Sought::Nothing, true);
        }
    }

    /// Whether nothing waits for the term but the output.
    #[inline(always)]
    fn is_reading_back(&self) -> bool {
        self.stack.is_empty() && self.base == Ref::NIL
    }

    /// Whether the continuation starts with a μ̃.
    fn faces_mu_tilde(&self) -> bool {
        match self.stack.iter().rfind(|frame| !matches!(frame, Frame::Update(_))) {
            Some(frame) => matches!(frame, Frame::Awaiting(_)),
            None => matches!(self.heap.get(self.base), Cell::MuTilde(..) | Cell::Awaiting(..)),
        }
    }

    /// Goes on with the term at `at`, unless the continuation is `μ̃n.c` and takes it as it is.
    #[inline(always)]
    pub(super) fn enter(&mut self, at: At, env: Ref) -> (At, Ref) {
        if self.stack.is_empty()
            && let Cell::MuTilde(binder, Mode::Name, outer) = self.heap.get(self.base)
        {
            // σₙ
            let value = self.delay(at, env);
            self.meets_mu_tilde(value);
            self.steps += 1;
            return (binder + 1, self.heap.alloc(Cell::Binding(value, outer)));
        }
        (at, env)
    }

    /// The σ that follows a β: binds the variable of the λ at `function`.
    #[inline(always)]
    fn bind(&mut self, function: At, env: Ref, value: Ref) -> Next {
        self.steps += 1 + u64::from(self.code.is_sequent);
        let env = self.heap.alloc(Cell::Binding(value, env));
        let (at, env) = self.enter(function + 1, env);
        Next::Run(at, env)
    }

    /// Runs until the head is stuck, and returns it. An opaque command is written out instead.
    pub(super) fn evaluate(&mut self, mut at: At, mut env: Ref) -> Result<Option<Cell>, Stop> {
        loop {
            self.fuel -= 1;
            if self.fuel < 0 {
                env = self.checkpoint(env)?;
            }
            let head = match self.code.op(at) {
                // A short cut through `x u`, where x is a variable of the result: u needs no thunk.
                Op::Call { head, arguments }
                    if self.is_reading_back()
                        && let &[(argument, passing)] = self.code.arguments(arguments)
                        && let Op::Bound(distance) = self.code.op(head)
                        && let variable = self.lookup(env, distance)
                        && let Cell::Level(level, mode) = self.heap.get(variable) =>
                {
                    self.emit(Token::Call(level, mode, CallModes::NONE.preceded_by(passing)));
                    at = argument;
                    continue;
                }
                Op::Call { head, arguments } => {
                    self.push_arguments(arguments, env);
                    at = head;
                    continue;
                }
                Op::Lam(_) => Cell::Closure(at, env),
                Op::Free(mode) => Cell::Free(at, mode),
                Op::Bound(distance) => {
                    let value = self.lookup(env, distance);
                    match self.heap.get(value) {
                        Cell::Thunk(code, captured) => {
                            if !self.is_reading_back() {
                                self.stack.push(Frame::Update(value));
                            }
                            (at, env) = (code, captured);
                            continue;
                        }
                        head => head,
                    }
                }
                Op::Mu => {
                    // π
                    if self.sought != Sought::Nothing && self.faces_mu_tilde() {
                        (self.sought, self.output.met_critical_pair) = (Sought::Nothing, true);
                    }
                    self.steps += u64::from(self.base != Ref::NIL);
                    let continuation = self.capture(self.output.name_at(at));
                    (at, env) = (at + 1, self.heap.alloc(Cell::Binding(continuation, env)));
                    continue;
                }
                Op::Cut { arguments, tail } => {
                    self.base = self.delay(tail, env);
                    self.push_arguments(arguments, env);
                    (at, env) = self.enter(at + 1, env);
                    continue;
                }
                Op::Opaque | Op::MuTilde(_) | Op::Inner => {
                    self.emit(Token::Copy(at));
                    return Ok(None);
                }
            };
            match self.resume(head) {
                Next::Run(code, captured) => (at, env) = (code, captured),
                Next::Stuck(head) => return Ok(Some(head)),
            }
        }
    }

    /// Gives a closure or a variable to the continuation.
    #[inline]
    fn resume(&mut self, head: Cell) -> Next {
        let is_value = !matches!(head, Cell::Level(_, Mode::Name) | Cell::Free(_, Mode::Name));
        loop {
            let frame = match (self.stack.pop(), self.heap.get(self.base)) {
                (Some(frame), _) => frame,
                (None, Cell::Argument(value, mode, rest)) => {
                    self.base = rest;
                    Frame::Argument(value, mode)
                }
                (None, Cell::Awaiting(function, rest)) => {
                    self.base = rest;
                    Frame::Awaiting(function)
                }
                (None, Cell::MuTilde(binder, _, outer)) if is_value => {
                    // σᵥ
                    self.steps += 1;
                    let value = self.heap.alloc(head);
                    return Next::Run(binder + 1, self.heap.alloc(Cell::Binding(value, outer)));
                }
                (None, _) => return Next::Stuck(head),
            };
            match (frame, head) {
                (Frame::Update(thunk), _) => self.heap.set(thunk, head),
                (Frame::Argument(argument, mode), Cell::Closure(function, env)) if matches!(self.code.op(function), Op::Lam(own) if own == mode) =>
                {
                    return self.beta(function, env, argument, mode);
                }
                (Frame::Awaiting(function), _)
                    if is_value && let Cell::Closure(function, env) = self.heap.get(function) =>
                {
                    let value = self.heap.alloc(head);
                    return self.bind(function, env, value);
                }
                _ => {
                    self.stack.push(frame);
                    return Next::Stuck(head);
                }
            }
        }
    }

    #[inline]
    fn beta(&mut self, function: At, env: Ref, argument: Ref, mode: Mode) -> Next {
        if mode == Mode::Name {
            self.meets_mu_tilde(argument);
            return self.bind(function, env, argument);
        }
        let pending = self.heap.get(argument);
        if matches!(pending, Cell::Closure(..) | Cell::Level(_, Mode::Value) | Cell::Free(_, Mode::Value)) {
            return self.bind(function, env, argument);
        }
        let waiting = self.heap.alloc(Cell::Closure(function, env));
        self.stack.push(Frame::Awaiting(waiting));
        let Cell::Thunk(at, captured) = pending else { return Next::Stuck(pending) };
        self.stack.push(Frame::Update(argument));
        Next::Run(at, captured)
    }
}
