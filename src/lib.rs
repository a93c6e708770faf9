//! A workbench for classical sequent calculus: λ̄μμ̃ with modes, its monadic semantics, and CPS.
//!
//! A [`Session`] runs the statements that the prompt takes, and gives a [`Reply`] to each, as
//! text or as JSON. An [`Expression`] can be stepped and compared directly. This interface is
//! small because it is promised to keep working.
#![warn(missing_docs)]

mod answer;
mod budget;
#[deny(clippy::wildcard_enum_match_arm)]
mod calculus;
mod cli;
mod commands;
mod console;
mod error;
#[deny(clippy::wildcard_enum_match_arm)]
mod expr;
mod state;
mod workbench;

#[deny(clippy::wildcard_enum_match_arm)]
mod print;
#[cfg(test)]
mod properties;
#[deny(clippy::wildcard_enum_match_arm)]
mod reduce;
mod render;
mod repl;

mod source;
mod stack;
mod syntax;
#[deny(clippy::wildcard_enum_match_arm)]
mod teach;
#[deny(clippy::wildcard_enum_match_arm)]
mod translate;
#[deny(clippy::wildcard_enum_match_arm)]
mod types;
mod words;

pub use calculus::Calculus;
pub use cli::main;
pub use workbench::{Error, Expression, Reply, Session};
