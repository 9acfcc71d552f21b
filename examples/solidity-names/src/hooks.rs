//! What the grammar leaves to Rust.

use crate::elementary::Elementary;
use crate::syntax::{Kind, Parser, RESERVED};

/// `address` is a keyword of the grammar, and so is never asked about.
#[inline]
pub(crate) fn is_elementary(name: &str) -> bool {
    Elementary::named(name).is_some()
}

/// A pragma can have any tokens. Without its `;`, it ends where a keyword starts a line.
pub(crate) fn rest_of_pragma(p: &mut Parser<'_>) {
    while !p.at([Kind::Semicolon, Kind::End]) {
        if p.at_line_start() && RESERVED.names().contains(&p.text()) {
            return;
        }
        p.bump();
    }
}
