//! Binders for real languages on sympool's symbol table, each beside the check that holds it to that language's tools.

pub mod cpp;
#[path = "../../bench/src/editor.rs"]
pub mod editor;
pub mod javascript;
pub mod probes;
pub mod proto;
#[path = "../../bench/src/protos.rs"]
pub mod protos;
pub mod python;
#[path = "../../bench/src/race.rs"]
pub mod race;
pub mod recovery;
mod renames;
pub mod rust;
pub mod solidity;
mod tally;
mod trial;

pub use tally::Tally;
