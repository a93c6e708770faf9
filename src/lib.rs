//! A workbench for classical sequent calculus: λ̄μμ̃ with modes, its monadic semantics, and CPS.
//!
//! A [`Session`] runs the statements that the prompt takes, and gives a [`Reply`] to each, as
//! text or as JSON. An [`Expression`] can be stepped and compared directly. This interface is
//! small because it is promised to keep working.
#![warn(missing_docs)]

mod budget;
mod calculus;
mod cli;
mod error;
mod expr;
mod expression;
mod print;
#[cfg(test)]
mod properties;
mod reduce;
mod render;
mod repl;
mod session;
mod source;
mod stack;
mod syntax;
mod teach;
mod translate;
mod types;
mod words;

pub use calculus::Calculus;
pub use cli::main;
pub use expression::{Error, Expression};
pub use session::Session;
pub use session::answer::Reply;
