//! The product from outside: through its library, its binary and a terminal.

mod command_line;
mod corpus;
mod exports;
mod files;
mod language;
mod layers;
mod limits;
mod promises;
#[cfg(unix)]
mod prompt;
mod saving;
mod slips;
mod support;
mod teaching;
mod transcripts;
mod vectors;
