//! Keeps what is written within the size that can be read back.
//!
//! Output can be far larger than its input: an indent repeats on every line, and a value at every
//! use. So it is measured before it is made, and measuring stops at the limit.

use std::fmt::{self, Display, Write};

use sympool_diagnostics::Diagnostic;

use crate::codes;
use crate::syntax::SyntaxTree;

/// Whether a text is within [`SyntaxTree::MAX_LEN`].
pub(crate) fn fits(text: impl Display) -> bool {
    write!(Allowance(SyntaxTree::MAX_LEN), "{text}").is_ok()
}

/// `subject` ends in its verb, as in "the table would be".
pub(crate) fn too_large(subject: &str) -> Diagnostic {
    let limit = SyntaxTree::MAX_LEN >> 20;
    codes::LIMIT_EXCEEDED.diagnostic(format!("{subject} larger than the limit of {limit} MiB"))
}

/// A text that a function writes, each time that it is displayed.
pub(crate) struct Written<F>(pub(crate) F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> Display for Written<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

/// The bytes that may still be written.
struct Allowance(usize);

impl Write for Allowance {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
        Ok(())
    }
}
