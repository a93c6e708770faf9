//! What a class does with the calculi: comparing, checking, proving, testing theorems, learning.

pub mod assignment;
pub mod check;
pub mod compare;
pub mod elsa;
pub mod goal;

pub mod prove;
pub mod verify;
