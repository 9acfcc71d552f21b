//! The two machine instructions that the table wants and safe Rust lacks.
//!
//! Other targets get the plain versions, and so does a build with `--cfg sympool_safe`, which is how the benchmark
//! measures what these are worth.

pub(crate) use implementation::{equal_lanes, prefetch};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(sympool_safe)))]
#[allow(unsafe_code)]
mod implementation {
    use core::arch::x86_64::{
        _MM_HINT_T0, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_prefetch,
        _mm_set1_epi8,
    };

    /// Bit `n` of the result says whether `lanes[n]` is `wanted`.
    #[inline(always)]
    pub(crate) fn equal_lanes(lanes: &[u8; 16], wanted: u8) -> u16 {
        // SAFETY: this module is only compiled where SSE2 is enabled. The load needs no alignment, and reads exactly
        // the 16 bytes of `lanes`.
        unsafe {
            _mm_movemask_epi8(_mm_cmpeq_epi8(
                _mm_loadu_si128(lanes.as_ptr().cast()),
                _mm_set1_epi8(wanted as i8),
            )) as u16
        }
    }

    /// Starts loading `items[index]` into the cache.
    #[inline(always)]
    pub(crate) fn prefetch<T>(items: &[T], index: usize) {
        // SAFETY: SSE2 implies SSE. A prefetch is a hint that reads nothing and cannot fault, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast()) }
    }
}

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little",
    not(sympool_safe)
))]
#[allow(unsafe_code)]
mod implementation {
    use core::arch::aarch64::{
        vaddvq_u16, vandq_u8, vceqq_u8, vdupq_n_u8, vextq_u8, vld1q_u8, vreinterpretq_u16_u8,
        vzip1q_u8,
    };

    #[inline(always)]
    pub(crate) fn equal_lanes(lanes: &[u8; 16], wanted: u8) -> u16 {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        // SAFETY: this module is only compiled where NEON is enabled. Each load needs no alignment, and reads exactly
        // the 16 bytes of its array.
        unsafe {
            let equal = vceqq_u8(vld1q_u8(lanes.as_ptr()), vdupq_n_u8(wanted));
            let bits = vandq_u8(equal, vld1q_u8(BITS.as_ptr()));
            // With lane `n + 8` as the high byte over lane `n`, one sum gathers all sixteen.
            vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits))))
        }
    }

    /// Stable Rust has no prefetch here.
    #[inline(always)]
    pub(crate) fn prefetch<T>(_items: &[T], _index: usize) {}
}

#[cfg(any(
    sympool_safe,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    )),
))]
mod implementation {
    #[inline(always)]
    pub(crate) fn equal_lanes(lanes: &[u8; 16], wanted: u8) -> u16 {
        const LOW_BITS: u64 = u64::from_le_bytes([0x7F; 8]);
        let zero_bytes = |word: u64| {
            let top_bits = !(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
            // The product gathers the eight top bits in its highest byte.
            ((top_bits >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u16
        };
        let differences = u128::from_le_bytes(*lanes) ^ u128::from_le_bytes([wanted; 16]);
        zero_bytes(differences as u64) | zero_bytes((differences >> 64) as u64) << 8
    }

    #[inline(always)]
    pub(crate) fn prefetch<T>(_items: &[T], _index: usize) {}
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_lane_has_its_own_bit() {
        for mask in 0..=u16::MAX {
            let wanted = (mask % 251) as u8;
            let lanes =
                core::array::from_fn(|lane| wanted ^ ((!mask >> lane & 1) << (lane % 8)) as u8);
            assert_eq!(super::equal_lanes(&lanes, wanted), mask);
        }
    }
}
