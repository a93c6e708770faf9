//! The machine's memory: cells of one shape, and a copying collector.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use num_bigint::BigInt;

use super::code::At;
use crate::expr::Constructor;

/// Few enough to stay in the processor's cache while little is alive.
const LEAST_BETWEEN_COLLECTIONS: usize = 1 << 14;
const MOVED: u32 = u32::MAX;
const BITS_PER_CELL: u64 = 8 * size_of::<Cell>() as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ref(u32);

impl Ref {
    /// The empty environment, and the continuation of the whole program.
    pub const NIL: Self = Self(0);
    /// The continuation of a field that is run for display.
    pub const DISPLAY: Self = Self(1);
}

// With every payload at one offset, a value travels in two registers.
#[derive(Clone, Copy, Debug)]
#[repr(u64)]
pub enum Value {
    /// In a thunk that has not been run.
    Nothing,
    Small(i64),
    Large(u32),
    Constant(Constructor),
    Free(At),
    /// The cell has the environment, and the position of the function.
    Closure(Ref),
    /// The cell has the result or `Nothing`, the environment, and the position of the term.
    Thunk(Ref),
    /// The cell has the first field, the chain of the others, and the position of the constructor.
    Data(Ref),
    /// An environment, or a continuation.
    Link(Ref),
}

/// A binding of an environment, a frame of a continuation, or what a `Value` points to.
#[derive(Clone, Copy)]
pub struct Cell {
    pub value: Value,
    pub next: Ref,
    pub code: u32,
}

pub struct Heap {
    cells: Vec<Cell>,
    spare: Vec<Cell>,
    large: Vec<Rc<BigInt>>,
    /// What the large integers take, in cells.
    large_size: usize,
    due_at: usize,
}

const FIXED: [Cell; 2] = [Cell { value: Value::Nothing, next: Ref::NIL, code: 0 }; 2];

impl Heap {
    pub fn new() -> Self {
        Self {
            cells: FIXED.to_vec(),
            spare: Vec::new(),
            large: Vec::new(),
            large_size: 0,
            due_at: LEAST_BETWEEN_COLLECTIONS,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, value: Value, next: Ref, code: u32) -> Ref {
        self.cells.push(Cell { value, next, code });
        Ref(self.cells.len() as u32 - 1)
    }

    /// A closure's cell holds the closure itself, and so is the binding of a recursive function's own name.
    #[inline]
    pub fn add_closure(&mut self, function: At, environment: Ref) -> Value {
        let closure = Value::Closure(Ref(self.cells.len() as u32));
        self.add(closure, environment, function);
        closure
    }

    pub fn add_large(&mut self, number: Rc<BigInt>) -> Value {
        self.large_size += 2 + (number.bits() / BITS_PER_CELL) as usize;
        self.large.push(number);
        Value::Large(self.large.len() as u32 - 1)
    }

    pub fn large(&self, index: u32) -> &Rc<BigInt> {
        &self.large[index as usize]
    }

    #[inline(always)]
    pub fn lookup(&self, mut environment: Ref, distance: u32) -> Value {
        for _ in 0..distance {
            environment = self[environment].next;
        }
        self[environment].value
    }

    pub fn is_due(&self) -> bool {
        self.cells.len() + self.large_size >= self.due_at
    }

    /// Keeps what the roots reach, and counts it.
    pub fn collect<'a>(&mut self, refs: &mut [Ref], values: impl Iterator<Item = &'a mut Value>) -> usize {
        let mut old = Old {
            cells: std::mem::replace(&mut self.cells, std::mem::take(&mut self.spare)),
            large: std::mem::take(&mut self.large),
        };
        self.large_size = 0;
        self.cells.extend(FIXED);
        refs.iter_mut().for_each(|root| *root = self.moved(&mut old, *root));
        values.for_each(|root| *root = self.moved_value(&mut old, *root));
        let mut scanned = FIXED.len();
        while let Some(&Cell { value, next, code }) = self.cells.get(scanned) {
            self.cells[scanned] =
                Cell { value: self.moved_value(&mut old, value), next: self.moved(&mut old, next), code };
            scanned += 1;
        }
        old.cells.clear();
        self.spare = old.cells;
        let live = self.cells.len() + self.large_size;
        self.due_at = 2 * live + LEAST_BETWEEN_COLLECTIONS;
        live
    }

    fn moved(&mut self, old: &mut Old, at: Ref) -> Ref {
        let cell = &mut old.cells[at.0 as usize];
        if (at.0 as usize) < FIXED.len() {
            return at;
        }
        if cell.code != MOVED {
            (cell.next, cell.code) = (self.add(cell.value, cell.next, cell.code), MOVED);
        }
        cell.next
    }

    fn moved_value(&mut self, old: &mut Old, value: Value) -> Value {
        match value {
            Value::Nothing | Value::Small(_) | Value::Constant(_) | Value::Free(_) => value,
            Value::Large(index) => self.add_large(old.large[index as usize].clone()),
            Value::Closure(at) => Value::Closure(self.moved(old, at)),
            Value::Thunk(at) => Value::Thunk(self.moved(old, at)),
            Value::Data(at) => Value::Data(self.moved(old, at)),
            Value::Link(at) => Value::Link(self.moved(old, at)),
        }
    }
}

struct Old {
    cells: Vec<Cell>,
    large: Vec<Rc<BigInt>>,
}

impl Index<Ref> for Heap {
    type Output = Cell;

    #[inline]
    fn index(&self, at: Ref) -> &Cell {
        &self.cells[at.0 as usize]
    }
}

impl IndexMut<Ref> for Heap {
    fn index_mut(&mut self, at: Ref) -> &mut Cell {
        &mut self.cells[at.0 as usize]
    }
}
