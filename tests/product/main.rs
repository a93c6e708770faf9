//! The product from outside: through its library, its binary and a terminal.

mod corpus;
mod support;
mod vectors;
