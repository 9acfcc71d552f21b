//! Writes a packed table.

use std::fmt::{self, Display};

use crate::Table;
use crate::syntax::literal::Quoted;

impl Table {
    /// The table as JSON with OpString's configuration keys, ending in a line feed. Labels and
    /// rules are left out when there are none.
    ///
    /// For a table of the host's own values, convert it first with [`Table::try_map`].
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(crate) fn json(&self) -> impl Display {
        fmt::from_fn(|f| {
            write!(f, "{{\n  \"sequence\": {}", Quoted::string(self.sequence()))?;
            let operations =
                self.operations().map(|(key, name)| (spell(key), Quoted::string(name)));
            write_object(f, "operations", operations)?;
            write_object(f, "values", self.values().map(|(key, value)| (spell(key), value)))?;
            if self.labels().next().is_some() {
                let quoted = |character: char| Quoted::string(&spell(character)).to_string();
                write_object(f, "labels", self.labels().map(|(label, key)| (label, quoted(key))))?;
            }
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
    write!(f, ",\n  \"{name}\": {{")?;
    let mut separator = "";
    for (key, value) in members {
        write!(f, "{separator}\n    {}: {value}", Quoted::string(key.as_ref()))?;
        separator = ",";
    }
    f.write_str(if separator.is_empty() { "}" } else { "\n  }" })
}
