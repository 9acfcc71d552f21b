//! The two machine instructions that the table wants and safe Rust lacks.
//!
//! Other targets get the plain versions, and so does a build with `--cfg sympool_safe`, which is how the benchmark
//! measures what these are worth.

pub(crate) use implementation::{equal_lanes, prefetch};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(sympool_safe)))]
#[allow(unsafe_code)]
mod implementation {
    use core::arch::x86_64::{
        _MM_HINT_T0, _mm_cmpeq_epi32, _mm_loadu_si128, _mm_movemask_epi8, _mm_packs_epi16,
        _mm_packs_epi32, _mm_prefetch, _mm_set1_epi32, _mm_setzero_si128,
    };

    /// Bit `n` of the result says whether `lanes[n]` is `wanted`.
    #[inline(always)]
    pub(crate) fn equal_lanes(lanes: &[u32; 8], wanted: u32) -> u8 {
        // SAFETY: this module is only compiled where SSE2 is enabled. The two loads need no alignment, and read
        // bytes 0..16 and 16..32 of a 32-byte array.
        unsafe {
            let wanted = _mm_set1_epi32(wanted as i32);
            let low = _mm_cmpeq_epi32(_mm_loadu_si128(lanes.as_ptr().cast()), wanted);
            let high = _mm_cmpeq_epi32(_mm_loadu_si128(lanes.as_ptr().add(4).cast()), wanted);
            _mm_movemask_epi8(_mm_packs_epi16(_mm_packs_epi32(low, high), _mm_setzero_si128()))
                as u8
        }
    }

    /// Starts loading `place` into the cache.
    #[inline(always)]
    pub(crate) fn prefetch<T>(place: &T) {
        // SAFETY: SSE2 implies SSE, and a prefetch has no effect that a program can observe.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(place).cast()) }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(sympool_safe))))]
mod implementation {
    #[inline(always)]
    pub(crate) fn equal_lanes(lanes: &[u32; 8], wanted: u32) -> u8 {
        (0..8).fold(0, |mask, lane| mask | u8::from(lanes[lane] == wanted) << lane)
    }

    #[inline(always)]
    pub(crate) fn prefetch<T>(_place: &T) {}
}
