//! Recursion that cannot overflow the stack.

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
///
/// Passes that must handle results of any size loop over the flat tree instead.
/// The ones that recurse are bounded by the `nesting` or the `types` limit.
#[cfg(not(target_family = "wasm"))]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 8 * 1024 * 1024, level)
}

/// Runs `work` with this many bytes of stack to spare.
#[cfg(not(target_family = "wasm"))]
pub fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(bytes, bytes, work)
}

/// A browser's stack cannot grow. The page has a low limit on nesting, and reports an overflow as that limit.
#[cfg(target_family = "wasm")]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    level()
}

#[cfg(target_family = "wasm")]
pub fn with_room<T>(_: usize, work: impl FnOnce() -> T) -> T {
    work()
}
