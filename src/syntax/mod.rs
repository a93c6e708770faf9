//! From text to expression.
//!
//! `statements` cuts a text into statements, `parser` reads one into a `tree`, `resolve`
//! turns names into variables and removes sugar to give a `draft`, and `elaborate` unfolds
//! the draft's definitions and settles its unmarked stacks.

pub mod brackets;
mod comparisons;
mod declarations;
mod definitions;
mod draft;
mod elaborate;
pub mod elsa;
mod failure;
mod habits;
mod latex_names;
mod open_modes;
mod operands;
mod parser;
pub mod pasted;
mod prelude;
mod resolve;
mod respell;
mod scope;
pub mod slips;
mod sorts;
pub mod statements;
pub mod tree;
mod tree_builder;
mod variables;
mod written_type;

pub use declarations::{Declared, is_taken_in_plus};
pub use definitions::{Assumed, Definition, Definitions, LAST_RESULT};
pub use draft::{Draft, ModeSource};
pub use elaborate::{Remark, Subject};
pub use open_modes::is_inferred;
pub use operands::bound_first;
pub use parser::{
    Dialect, Statement, TokenKind, WrittenLink, parse_assumptions, parse_chain, parse_equation, parse_expr,
    parse_sequent, parse_statement, parse_type, tokens,
};
pub use resolve::Expectation;

pub use scope::Scope;

pub use sorts::refuse_mark;
pub use tree_builder::symbol;
pub use written_type::WrittenType;
