//! What a class does with the calculi: comparing, checking, proving, testing theorems, learning.

pub mod check;
pub mod compare;
pub mod goal;
pub mod lesson;
pub mod prove;
pub mod verify;
