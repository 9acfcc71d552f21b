//! Writes a table as `.ops` source.

use std::collections::BTreeMap;
use std::fmt;
use std::mem::replace;

use rustc_hash::FxHashSet;
use sympool_diagnostics::Diagnostic;

use super::Meaning;
use crate::char_map::CharMap;
use crate::syntax::is_name;
use crate::syntax::literal::{Quoted, quoted_character};
use crate::{Outcome, Table, Value, codes, size};

/// A value of more bytes than this is not repeated in each call.
const MAX_INLINE_LEN: usize = 60;

/// The names of the characters that have any. The first is the one that calls use.
type Names = BTreeMap<char, Vec<String>>;

impl Table {
    /// Formatted source that declares the table's characters and makes the calls of its sequence.
    ///
    /// A label becomes the name of its value, and a missing argument becomes `null`. What the
    /// language cannot say, such as a second character for one operation, is kept in a comment. It
    /// is an error if an operation's name is not one in the language, a strict table's sequence has
    /// problems, or the source would be longer than
    /// [`SyntaxTree::MAX_LEN`](crate::syntax::SyntaxTree::MAX_LEN).
    ///
    /// ```
    /// use sympool_ops::Table;
    ///
    /// let mut table = Table::new();
    /// table.register_operation('A', "dot")?;
    /// table.register_value('a', 30.into())?;
    /// table.register_label("thirty", 'a');
    /// table.set_sequence("Aa")?;
    ///
    /// let source = table.unpack().into_result()?;
    /// assert_eq!(source, "op dot(..) as 'A';\n\nlet thirty = 30 as 'a';\n\ndot(thirty);\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unpack(&self) -> Outcome<String> {
        let unnameable = self.operations().filter(|(_, name)| !is_name(name)).map(invalid_name);
        Outcome::try_new(unnameable.chain(self.diagnostics()).collect(), || {
            let too_large = || size::too_large("the source would be");
            // Characters can share one huge value, so the table itself may be too much to spell.
            size::fits(self.json()).then_some(()).ok_or_else(too_large)?;
            let names = self.names();
            let sections = [self.remarks(), self.ops(), self.lets(&names)];
            let sections = sections.into_iter().filter(|text| !text.is_empty());
            let head = sections.collect::<Vec<String>>().join("\n");
            let spellings = self.spellings(&names);
            let source = size::Written(|f: &mut fmt::Formatter<'_>| {
                f.write_str(&head)?;
                self.write_calls(&spellings, f)
            });
            size::fits(&source).then(|| source.to_string()).ok_or_else(too_large)
        })
    }

    /// The labels of each value. A long one that has none gets a name, so that it is written once.
    fn names(&self) -> Names {
        let mut names = Names::new();
        for (label, character) in self.labels().filter(|&label| self.is_value_name(label)) {
            names.entry(character).or_default().push(label.to_owned());
        }
        let mut unused = (1..)
            .map(|number: u64| format!("value-{number}"))
            .filter(|name| self.character_for_label(name).is_none());
        for (character, value) in self.values() {
            if !names.contains_key(&character) && value.to_string().len() > MAX_INLINE_LEN {
                names.extend(unused.next().map(|name| (character, vec![name])));
            }
        }
        names
    }

    fn is_value_name(&self, (label, character): (&str, char)) -> bool {
        is_name(label) && self.value(character).is_some()
    }

    fn remarks(&self) -> String {
        let mut text = String::new();
        if let Some(max) = self.max_length() {
            text += &format!("// The maximum sequence length is {max}.\n");
        }
        if self.is_strict() {
            text += "// The table is strict.\n";
        }
        if self.ignores_warnings() {
            text += "// The table ignores warnings.\n";
        }
        for (label, character) in self.labels().filter(|&label| !self.is_value_name(label)) {
            let (label, character) = (Quoted::string(label), quoted_character(character));
            text += &format!("// The label {label} is on {character}.\n");
        }
        text
    }

    fn ops(&self) -> String {
        let mut text = String::new();
        let mut declared: FxHashSet<&str> = FxHashSet::default();
        for (character, name) in self.operations() {
            let character = quoted_character(character);
            if declared.insert(name) {
                text += &format!("op {name}(..) as {character};\n");
            } else {
                text += &format!("// {character} also stands for {name}.\n");
            }
        }
        text
    }

    fn lets(&self, names: &Names) -> String {
        let mut text = String::new();
        for (character, value) in self.values() {
            let labels = names.get(&character).and_then(|labels| labels.split_first());
            let (name, aliases) = labels.map_or(("_", &[][..]), |(name, rest)| (name, rest));
            text += &format!("let {name} = {value} as {};\n", quoted_character(character));
            text.extend(aliases.iter().map(|alias| format!("let {alias} = {name};\n")));
        }
        text
    }

    fn spellings(&self, names: &Names) -> CharMap<Meaning<String>> {
        let mut spellings = CharMap::default();
        for (character, meaning) in self.meanings() {
            let spell = |value: &Value| match names.get(&character) {
                Some(labels) => labels[0].clone(),
                None => value.to_string(),
            };
            spellings.insert(character, meaning.map(spell));
        }
        spellings
    }

    fn write_calls(
        &self,
        spellings: &CharMap<Meaning<String>>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let calls = &self.sequence()[self.find_first_operation(self.sequence())..];
        let (mut before_call, mut before_argument) = ("\n", "");
        for character in calls.chars() {
            let parts: [&str; 3] = match spellings.get(character) {
                Some(Meaning::Operation(name)) => {
                    before_argument = "";
                    [replace(&mut before_call, ");\n"), name, "("]
                }
                Some(Meaning::Value(value)) => [replace(&mut before_argument, ", "), value, ""],
                None => [replace(&mut before_argument, ", "), "null", ""],
            };
            parts.into_iter().try_for_each(|part| f.write_str(part))?;
        }
        f.write_str(if calls.is_empty() { "" } else { ");\n" })
    }
}

fn invalid_name((character, name): (char, &str)) -> Diagnostic {
    let (character, name) = (quoted_character(character), Quoted::string(name));
    codes::INVALID_NAME
        .diagnostic(format!("the operation {name}, at {character}, cannot be named in source"))
        .with_help("rename it in the table to an identifier in NFC that is not reserved")
}
