//! Reduction. The stepper is the specification; `normal` gets the same results faster.

pub mod critical;
mod eta;
pub mod function_eta;
pub mod graph;
mod machine;
pub mod normal;
pub mod reading;
mod stepper;
mod strategy;
mod zipper;

pub use stepper::{Blocked, Path, Redex, Step, Stepper};
pub use strategy::Strategy;
