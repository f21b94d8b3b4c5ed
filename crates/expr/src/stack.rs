//! Recursion of any depth.

/// Runs one step of a recursion over expressions, on a new stack if this one is nearly full.
#[inline]
pub fn deep<T>(step: impl FnOnce() -> T) -> T {
    const RESERVE: usize = 256 << 10;
    const NEW_STACK: usize = 8 << 20;
    stacker::maybe_grow(RESERVE, NEW_STACK, step)
}
