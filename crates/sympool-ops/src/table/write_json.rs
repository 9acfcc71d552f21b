//! Writes a packed table.

use std::fmt::Display;

use crate::Table;
use crate::syntax::literal::Quoted;

impl Table {
    /// The table as JSON with OpString's configuration keys, ending in a line feed. Labels and
    /// rules are left out when there are none.
    ///
    /// For a table of the host's own values, convert it first with [`Table::try_map`].
    pub fn to_json(&self) -> String {
        let operations = self.operations().map(|(key, name)| (spell(key), Quoted::string(name)));
        let values = self.values().map(|(key, value)| (spell(key), value));
        let mut members: Vec<(&str, String)> = vec![
            ("sequence", Quoted::string(self.sequence()).to_string()),
            ("operations", object(operations, "  ")),
            ("values", object(values, "  ")),
        ];
        if self.labels().next().is_some() {
            let labels = self.labels().map(|(label, character)| (label, spell(character)));
            let labels = labels.map(|(label, key)| (label, Quoted::string(&key).to_string()));
            members.push(("labels", object(labels, "  ")));
        }
        members.extend(self.max_length().map(|max| ("maxSequenceLength", max.to_string())));
        members.extend(self.is_strict().then(|| ("strictMode", true.to_string())));
        members.extend(self.ignores_warnings().then(|| ("ignoreWarnings", true.to_string())));
        object(members, "") + "\n"
    }
}

/// A key made of digits is a character code, so a digit has to be written as its own code.
fn spell(character: char) -> String {
    if character.is_ascii_digit() { u32::from(character).to_string() } else { character.into() }
}

fn object(
    members: impl IntoIterator<Item = (impl AsRef<str>, impl Display)>,
    indent: &str,
) -> String {
    let lines: Vec<String> = members
        .into_iter()
        .map(|(key, value)| format!("{indent}  {}: {value}", Quoted::string(key.as_ref())))
        .collect();
    if lines.is_empty() {
        "{}".to_owned()
    } else {
        format!("{{\n{}\n{indent}}}", lines.join(",\n"))
    }
}
