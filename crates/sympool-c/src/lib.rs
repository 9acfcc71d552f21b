//! Names in C, on the sympool framework.

mod token;

pub use crate::token::Kind;
