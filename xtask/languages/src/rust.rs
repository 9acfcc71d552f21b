//! Rust's modules, against rustc.

mod binder;
mod faults;
mod program;

use anyhow::Result;

use crate::{Tally, trial};

pub fn agree() -> Result<Vec<Tally>> {
    trial::agree::<program::Crate>()
}
