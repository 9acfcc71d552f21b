//! Hints to the compiler that `core` has only in a later Rust than this crate needs.

/// Tells the compiler that a branch is seldom taken.
#[cold]
#[inline]
pub(crate) fn cold_path() {}

/// One of two values, without a branch from Rust 1.88 on.
#[inline(always)]
pub(crate) fn select_unpredictable<T>(condition: bool, if_true: T, if_false: T) -> T {
    #[allow(dead_code, reason = "it serves an older Rust")]
    fn select_unpredictable<T>(condition: bool, if_true: T, if_false: T) -> T {
        if condition { if_true } else { if_false }
    }
    {
        // Where `core` has the function, this hides the one above.
        #[allow(unused_imports, reason = "it serves a later Rust")]
        use core::hint::*;
        #[allow(clippy::incompatible_msrv, reason = "an older Rust finds the other")]
        select_unpredictable(condition, if_true, if_false)
    }
}
