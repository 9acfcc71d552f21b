//! Writes a packed table.

use std::fmt::{self, Display};

use sympool_diagnostics::Diagnostic;

use crate::syntax::literal::{Quoted, quoted_character};
use crate::{Table, codes, size};

impl Table {
    /// The table as JSON with OpString's configuration keys, ending in a line feed. A key that would
    /// hold nothing is left out, since OpString refuses a table that has one.
    ///
    /// For a table of the host's own values, convert it first with [`Table::try_map`].
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    /// A warning, if OpString cannot run this table although sympool can.
    ///
    /// ```
    /// let mut table = sympool_ops::Table::new();
    /// table.register_operation('😀', "smile")?;
    /// assert_eq!(table.opstring_warning().unwrap().message(), "OpString cannot register the character '😀'");
    /// # Ok::<(), sympool_ops::TableError>(())
    /// ```
    pub fn opstring_warning(&self) -> Option<Diagnostic> {
        let mut wide = self.meanings().map(|(key, _)| key).filter(|key| key.len_utf16() > 1);
        let first = quoted_character(wide.next()?);
        let mut message = format!("OpString cannot register the character {first}");
        let others = wide.count();
        if others > 0 {
            message += &format!(", nor {others} more");
        }
        let warning = codes::WIDE_CHARACTER.diagnostic(message);
        Some(warning.with_help("to run the table there, use a character below U+10000"))
    }

    pub(crate) fn json(&self) -> impl Display {
        size::Written(|f: &mut fmt::Formatter<'_>| {
            write!(f, "{{\n  \"sequence\": {}", Quoted::string(self.sequence()))?;
            let operations =
                self.operations().map(|(key, name)| (spell(key), Quoted::string(name)));
            write_object(f, "operations", operations)?;
            write_object(f, "values", self.values().map(|(key, value)| (spell(key), value)))?;
            let quoted = |character: char| Quoted::string(&spell(character)).to_string();
            write_object(f, "labels", self.labels().map(|(label, key)| (label, quoted(key))))?;
            if let Some(max_length) = self.max_length() {
                write!(f, ",\n  \"maxSequenceLength\": {max_length}")?;
            }
            if self.is_strict() {
                f.write_str(",\n  \"strictMode\": true")?;
            }
            if self.ignores_warnings() {
                f.write_str(",\n  \"ignoreWarnings\": true")?;
            }
            f.write_str("\n}\n")
        })
    }
}

/// A key made of digits is a character code, so a digit has to be written as its own code.
fn spell(character: char) -> String {
    if character.is_ascii_digit() { u32::from(character).to_string() } else { character.into() }
}

fn write_object(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    members: impl Iterator<Item = (impl AsRef<str>, impl Display)>,
) -> fmt::Result {
    let mut members = members.peekable();
    if members.peek().is_none() {
        return Ok(());
    }
    write!(f, ",\n  \"{name}\": {{")?;
    let mut separator = "";
    for (key, value) in members {
        write!(f, "{separator}\n    {}: {value}", Quoted::string(key.as_ref()))?;
        separator = ",";
    }
    f.write_str("\n  }")
}
