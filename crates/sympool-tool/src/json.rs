//! JSON that is safe to show on a terminal.

use std::io::{self, Write};

use serde_json::ser::Formatter;
use sympool_diagnostics::needs_escape;

/// Compact JSON that also escapes the controls and bidirectional marks that JSON lets through.
pub(crate) struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (offset, character) in fragment.match_indices(needs_escape) {
            writer.write_all(&fragment.as_bytes()[written..offset])?;
            character.encode_utf16().try_for_each(|unit| write!(writer, "\\u{unit:04x}"))?;
            written = offset + character.len();
        }
        writer.write_all(&fragment.as_bytes()[written..])
    }
}
