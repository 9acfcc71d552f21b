//! Namespaces and class hierarchies in C++, against g++.

mod binder;
mod program;

use anyhow::Result;

use crate::{Tally, trial};

pub fn agree() -> Result<Vec<Tally>> {
    trial::agree::<program::Unit>()
}
