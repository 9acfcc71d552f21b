//! The kit, tried on a small grammar.

#![allow(unreachable_pub, reason = "a test binary exports nothing")]

mod errors;
mod grammar;
mod laws;
mod limits;
mod mending;
mod trees;

#[test]
fn any_text_gives_a_lossless_tree() {
    const PIECES: &str =
        "fn |let |a|é|b |1|\"|\"s\"|\\|//|/*|*/|(|)|{|}|[|]|,|;|:|.|=|==|-|*|+|?| |\n|\r\n|\r|§|\0";
    const SOUND: &str =
        "// one\nfn f(a, b) { let c, d = -a.e(1, [b]) * 2; x: { c = d = \"s\"; } }\n";
    let pieces: Vec<&str> = PIECES.split('|').collect();
    for seed in 0..3000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut parts: Vec<&str> = SOUND.split_inclusive(|_| true).collect();
        parts.truncate(if seed % 2 == 0 { 0 } else { usize::MAX });
        for _ in 0..random.usize(..if parts.is_empty() { 40 } else { 4 }) {
            let start = random.usize(..=parts.len());
            let end = random.usize(start..=parts.len().min(start + 1));
            parts.splice(start..end, random.choice(&pieces).copied());
        }
        let text = parts.concat();
        let outcome = std::panic::catch_unwind(|| (laws::check(&text), laws::check_mending(&text)));
        assert!(outcome.is_ok(), "seed {seed}: {text:?}");
    }
}
