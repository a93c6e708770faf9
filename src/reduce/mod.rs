//! Reduction. The stepper is the specification; `normal` gets the same results faster.

pub mod critical;
mod eta;
pub mod function_eta;
pub mod graph;
mod machine;
pub mod normal;
pub mod reading;
pub mod run;
pub mod runner;
mod stepper;
mod strategy;
pub mod weak;
mod zipper;

pub use stepper::{Blocked, Path, Redex, Step, Stepper};
pub use strategy::Strategy;
