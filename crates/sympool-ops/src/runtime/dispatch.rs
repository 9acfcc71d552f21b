//! Calls a closure by its index.
//!
//! Some processors predict only that an indirect call goes where it went last time, so one call site
//! for operations that take turns is wrong every time, and that doubles the cost of a call. The first
//! few closures therefore get a site each, reached by conditional branches. More sites would need
//! more branches than they save.

use super::{Handler, HostError};

#[inline(always)]
pub(super) fn call<S, V>(
    closures: &mut [Handler<S, V>],
    index: usize,
    state: &mut S,
    arguments: &[Option<&V>],
) -> Result<(), HostError> {
    if index >= 4 {
        return closures[index](state, arguments);
    }
    // Testing bits, unlike matching the index, does not compile to an indirect jump.
    match (index & 2 != 0, index & 1 != 0) {
        (false, false) => site::<0, S, V>(closures, state, arguments),
        (false, true) => site::<1, S, V>(closures, state, arguments),
        (true, false) => site::<2, S, V>(closures, state, arguments),
        (true, true) => site::<3, S, V>(closures, state, arguments),
    }
}

/// If these were inlined, the compiler would merge them into one site again.
#[inline(never)]
fn site<const INDEX: usize, S, V>(
    closures: &mut [Handler<S, V>],
    state: &mut S,
    arguments: &[Option<&V>],
) -> Result<(), HostError> {
    closures[INDEX](state, arguments)
}
