//! The symbol table's tests. Most are small programs in the [`language`], with each answer beside its use.

mod aliases;
mod building;
mod cycles;
mod drafts;
mod edges;
mod edits;
mod faces;
mod growth;
mod imports;
mod language;
mod model;
mod packages;
mod paths;
mod privacy;
mod properties;
mod questions;
mod random;
mod rename;
mod rules;
#[cfg(feature = "serde")]
mod saved {
    mod version_1;
    mod version_2;
}
mod scale;
#[cfg(feature = "serde")]
mod shortcuts;
mod suggestions;
mod unused;

use sympool_scope::TextRange;

/// A range for the word with this number, in a test that calls the builder and has no text.
fn at(word: u32) -> TextRange {
    TextRange::at((word * 10).into(), 5.into())
}
