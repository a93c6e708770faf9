//! Recursion that cannot overflow the stack.

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
///
/// Passes that must handle results of any size loop over the flat tree instead.
/// The ones that recurse are bounded by the `nesting` or the `types` limit.
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 8 * 1024 * 1024, level)
}

/// Runs `work` with this many bytes of stack to spare.
pub fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(bytes, bytes, work)
}
