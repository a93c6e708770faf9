//! Error codes. Programs rely on them, so a code is never renamed.

use std::fmt;

use crate::budget::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// Text that fits no rule of the grammar.
    Unexpected,
    /// A bracket without its partner.
    Bracket,
    /// A term, co-term or command where another of the three must stand.
    WrongSort,
    /// A construct of another calculus.
    Foreign,
    /// An unknown constructor, or one with the wrong number of fields.
    Constructor,
    /// A case with a branch too few or too many.
    Branch,
    /// A `data` declaration that declares no type.
    Declaration,
    /// A function and its argument have different modes.
    ModeClash,
    /// One variable has two modes.
    TwoModes,
    /// An unmarked `::` or application is forced both ways.
    ForcedBothWays,
    /// A mark in a calculus without modes.
    NoModes,
    /// A value where a computation must stand, or the reverse.
    IllModed,
    /// A value type where a computation type must stand, or the reverse.
    IllModedType,
    /// Two types that must be equal are not.
    Mismatch,
    /// A type would contain itself.
    Infinite,
    /// A written type that the calculus does not have.
    IllFormedType,
    Past(Limit),
    Loop,
    Interrupted,
    Deadline,
    /// A link of a `:check` chain does not hold.
    WrongLink,
    /// A `:check` chain ends with `normal`, and does not end in a normal form.
    NotNormal,
    /// `:verify` found a counterexample to a claim of the paper.
    Counterexample,
    /// A move does not apply to its goal, or a term is no proof.
    Proof,
    /// An assignment has a mistake of its own.
    Assignment,
    /// An answer is not what its question asks for.
    WrongAnswer,
    Unreadable,
    Unwritable,
    Encoding,
    NotText,
    Exists,
    LoadCycle,
    /// No script would restore the session as it is.
    Unrestorable,
    /// `--safe` forbids this use of a file.
    UnsafeFile,
    UnknownCommand,
    /// A command's argument is missing or wrong.
    Usage,
    /// There is no current expression, image, step or result to work on.
    Nothing,
    NoRedex,
    /// The command does not apply in this calculus, or to this expression.
    Unavailable,
    /// `--safe` forbids raising this budget.
    UnsafeBudget,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (family, name) = match self {
            Self::Unexpected => ("syntax", "unexpected"),
            Self::Bracket => ("syntax", "bracket"),
            Self::WrongSort => ("syntax", "sort"),
            Self::Foreign => ("syntax", "other_calculus"),
            Self::Constructor => ("syntax", "constructor"),
            Self::Branch => ("syntax", "branch"),
            Self::Declaration => ("syntax", "declaration"),
            Self::Proof => ("check", "proof"),
            Self::Assignment => ("check", "assignment"),
            Self::WrongAnswer => ("check", "wrong_answer"),
            Self::ModeClash => ("mode", "clash"),
            Self::TwoModes => ("mode", "two_modes"),
            Self::ForcedBothWays => ("mode", "forced_both_ways"),
            Self::NoModes => ("mode", "no_modes"),
            Self::IllModed => ("mode", "ill_moded"),
            Self::IllModedType => ("mode", "ill_moded_type"),
            Self::Mismatch => ("type", "mismatch"),
            Self::Infinite => ("type", "infinite"),
            Self::IllFormedType => ("type", "ill_formed"),
            Self::Past(limit) => ("limit", limit.name()),
            Self::Loop => ("limit", "loop"),
            Self::Interrupted => ("limit", "interrupted"),
            Self::Deadline => ("limit", "time"),
            Self::WrongLink => ("check", "wrong_link"),
            Self::NotNormal => ("check", "not_normal"),
            Self::Counterexample => ("check", "counterexample"),
            Self::Unreadable => ("file", "unreadable"),
            Self::Unwritable => ("file", "unwritable"),
            Self::Encoding => ("file", "encoding"),
            Self::NotText => ("file", "not_text"),
            Self::Exists => ("file", "exists"),
            Self::LoadCycle => ("file", "cycle"),
            Self::Unrestorable => ("file", "unrestorable"),
            Self::UnsafeFile => ("file", "safe"),
            Self::UnknownCommand => ("command", "unknown"),
            Self::Usage => ("command", "usage"),
            Self::Nothing => ("command", "nothing"),
            Self::NoRedex => ("command", "no_redex"),
            Self::Unavailable => ("command", "unavailable"),
            Self::UnsafeBudget => ("command", "safe"),
        };
        write!(f, "mutilde::{family}::{name}")
    }
}
