//! Reading both ends of a slice that may be too short, without a branch.
//!
//! The compiler turns every safe way of writing this back into a branch, or adds checks that double its cost.

/// The first and the last `BYTES` bytes of `name`, or zeros if it has fewer.
#[cfg(not(sympool_safe))]
#[allow(unsafe_code)]
#[inline(always)]
pub(crate) fn ends<const BYTES: usize>(name: &[u8]) -> ([u8; BYTES], [u8; BYTES]) {
    static ZEROS: [u8; 32] = [0; 32];
    const { assert!(2 * BYTES <= ZEROS.len()) };
    let start = crate::hints::select_unpredictable(
        name.len() >= BYTES,
        name.as_ptr(),
        ZEROS.as_ptr().wrapping_add(BYTES),
    );
    // SAFETY: the reads cover the offsets `0..BYTES` and `length - BYTES..length` from `start`. If the name has
    // `BYTES` bytes or more, `start` is its first and both lie inside it. If not, `start` is `BYTES` into `ZEROS`, so
    // they lie within `0..2 * BYTES` of that. Arrays of bytes need no alignment.
    unsafe {
        (
            start.cast::<[u8; BYTES]>().read(),
            start.add(name.len()).sub(BYTES).cast::<[u8; BYTES]>().read(),
        )
    }
}

#[cfg(sympool_safe)]
#[inline(always)]
pub(crate) fn ends<const BYTES: usize>(name: &[u8]) -> ([u8; BYTES], [u8; BYTES]) {
    match (name.first_chunk(), name.last_chunk()) {
        (Some(&first), Some(&last)) => (first, last),
        _ => ([0; BYTES], [0; BYTES]),
    }
}
