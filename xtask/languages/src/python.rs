//! Python 3.11, on ruff's parser and against CPython's `symtable`.

mod agreement;
pub mod binder;

pub use agreement::agree;
