//! The README and the pages under docs/, so that `cargo test` compiles and runs their Rust blocks.

include!(concat!(env!("OUT_DIR"), "/pages.rs"));
