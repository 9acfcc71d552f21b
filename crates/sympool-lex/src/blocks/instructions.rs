//! Chooses the vector instructions at run time.

use fearless_simd::Level;

/// An instruction set that this processor has. It is public for the benchmarks and the tests alone.
#[derive(Clone, Copy, Debug)]
pub struct Instructions(pub(super) Level);

impl Instructions {
    /// Those that can shuffle bytes, without which `logos` is quicker, with their names. The fastest is first.
    pub fn available() -> impl Iterator<Item = (&'static str, Instructions)> {
        let level = Level::new();
        // A processor with AVX-512 uses AVX2, since no gain from the former has been measured.
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            ("AVX2", level.as_avx2().map(Level::Avx2)),
            ("SSE4.2", level.as_sse4_2().map(Level::Sse4_2)),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let levels = [(
            if cfg!(target_arch = "aarch64") { "NEON" } else { "SIMD128" },
            (!level.is_fallback()).then_some(level),
        )];
        levels.into_iter().filter_map(|(name, level)| Some((name, Instructions(level?))))
    }

    pub(crate) fn fastest() -> Option<Instructions> {
        Instructions::available().next().map(|(_, instructions)| instructions)
    }

    /// What every processor of this kind has, with the rest emulated.
    pub(super) fn baseline() -> Instructions {
        Instructions(Level::baseline())
    }
}
