//! Offsets between characters, for sympool's own crates. `str` has these only from Rust 1.91 on.

/// The last offset between characters that is not after `offset`.
#[inline]
pub fn floor(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}

/// The first that is not before it, or else the end.
#[inline]
pub fn ceil(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset += 1;
    }
    offset
}
