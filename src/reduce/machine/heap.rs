//! The machine's memory: cells in an array, with a copying collector.
//!
//! Allocation is a push, dropping is one free, and the live cells stay in the cache.

use super::code::At;
use crate::expr::Mode;

/// Collections start once this many cells are in use.
const NURSERY: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ref(u32);

impl Ref {
    pub const NIL: Self = Self(0);
}

#[derive(Clone, Copy)]
pub enum Cell {
    Nil,
    /// An environment: the innermost value, and the rest.
    Binding(Ref, Ref),
    /// A μ or a call that has not been evaluated, with its environment.
    Thunk(At, Ref),
    Closure(At, Ref),
    /// A variable or co-variable of the result, by the depth of its binder.
    Level(u32, Mode),
    Free(At, Mode),
    /// The continuation `u :: e`.
    Argument(Ref, Mode, Ref),
    /// The continuation `μ̃v.⟨t | e⟩`, from the closure λv.t and e.
    Awaiting(Ref, Ref),
    /// The continuation `μ̃x.c`, with its environment.
    MuTilde(At, Mode, Ref),
    Moved(Ref),
}

pub struct Heap {
    cells: Vec<Cell>,
    spare: Vec<Cell>,
    /// The number of cells and roots at which to collect next.
    threshold: usize,
}

impl Heap {
    pub fn new() -> Self {
        Self { cells: vec![Cell::Nil], spare: Vec::new(), threshold: NURSERY }
    }

    #[inline]
    pub fn alloc(&mut self, cell: Cell) -> Ref {
        let at = Ref(self.cells.len() as u32);
        self.cells.push(cell);
        at
    }

    #[inline]
    pub fn get(&self, at: Ref) -> Cell {
        self.cells[at.0 as usize]
    }

    #[inline]
    pub fn set(&mut self, at: Ref, cell: Cell) {
        self.cells[at.0 as usize] = cell;
    }

    #[inline]
    pub fn lookup(&self, mut env: Ref, mut distance: u32) -> Ref {
        while let Cell::Binding(value, rest) = self.get(env) {
            if distance == 0 {
                return value;
            }
            (env, distance) = (rest, distance - 1);
        }
        Ref::NIL
    }

    pub fn is_due(&self, roots: usize) -> bool {
        self.cells.len() + roots > self.threshold
    }

    /// Cheney's collection. Returns the number of live cells and roots.
    pub fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r mut Ref>, root_count: usize) -> usize {
        let mut old = std::mem::replace(&mut self.cells, std::mem::take(&mut self.spare));
        self.cells.push(Cell::Nil);
        old[0] = Cell::Moved(Ref::NIL);
        let mut moved = |heap: &mut Self, at: Ref| match old[at.0 as usize] {
            Cell::Moved(new) => new,
            cell => {
                let new = heap.alloc(cell);
                old[at.0 as usize] = Cell::Moved(new);
                new
            }
        };
        roots.for_each(|root| *root = moved(self, *root));
        let mut scanned = 1;
        while let Some(&cell) = self.cells.get(scanned) {
            self.cells[scanned] = match cell {
                Cell::Binding(value, rest) => Cell::Binding(moved(self, value), moved(self, rest)),
                Cell::Thunk(at, env) => Cell::Thunk(at, moved(self, env)),
                Cell::Closure(at, env) => Cell::Closure(at, moved(self, env)),
                Cell::Argument(value, mode, rest) => Cell::Argument(moved(self, value), mode, moved(self, rest)),
                Cell::Awaiting(function, rest) => Cell::Awaiting(moved(self, function), moved(self, rest)),
                Cell::MuTilde(at, mode, env) => Cell::MuTilde(at, mode, moved(self, env)),
                Cell::Nil | Cell::Level(..) | Cell::Free(..) | Cell::Moved(_) => cell,
            };
            scanned += 1;
        }
        old.clear();
        self.spare = old;
        let live = self.cells.len() + root_count;
        self.threshold = NURSERY.max(2 * live);
        live
    }
}
