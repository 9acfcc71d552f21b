//! The parser kit, on the grammar of its tests.

#![no_main]

#[path = "../../../crates/sympool-syntax/tests/kit/grammar.rs"]
mod grammar;
#[path = "../../../crates/sympool-syntax/tests/kit/laws.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|text: &str| {
    laws::check(text);
    laws::check_mending(text);
});
