//! The identifier hash.
