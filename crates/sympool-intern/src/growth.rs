//! How a pool's arrays grow.

use alloc::vec::Vec;

/// Makes room for `additional` items. Large arrays grow by a quarter: doubling would leave up to half of a pool's
/// memory unused, and allocators move large blocks by remapping them.
#[inline]
pub(crate) fn reserve_gently<T>(items: &mut Vec<T>, additional: usize) {
    if items.capacity() - items.len() < additional {
        let is_small = size_of_val(items.as_slice()) < 32 * 1024;
        let step = if is_small { items.len().max(16) } else { items.len() / 4 };
        items.reserve_exact(additional.max(step));
    }
}
