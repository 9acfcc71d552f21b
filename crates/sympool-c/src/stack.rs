//! Room on the stack for deep recursion, whatever the size of the caller's.

/// The stack is checked every so many levels, for room to go that many further.
pub(crate) const LEVELS_PER_CHECK: u32 = 8;
const RESERVE: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs `work`, on a new segment of stack if little is left of this one.
#[inline]
pub(crate) fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RESERVE, SEGMENT, work)
}
