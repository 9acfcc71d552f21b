//! Writes a table as `.ops` source.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use sympool_diagnostics::Diagnostic;

use crate::syntax::is_name;
use crate::syntax::literal::{Quoted, quoted_character};
use crate::{Outcome, Table, Value, codes};

impl Table {
    /// Formatted source that declares the table's characters and makes the calls of its sequence.
    ///
    /// A label becomes the name of its value, and a missing argument becomes `null`. What the
    /// language cannot say, such as a second character for one operation, is kept in a comment. It
    /// is an error if an operation's name is not one in the language, or a strict table's sequence
    /// has problems.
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
        Outcome::new(unnameable.chain(self.diagnostics()).collect(), || {
            let mut names: BTreeMap<char, Vec<&str>> = BTreeMap::new();
            for (label, character) in self.labels().filter(|&label| self.is_value_name(label)) {
                names.entry(character).or_default().push(label);
            }
            let sections = [self.remarks(), self.ops(), self.lets(&names), self.statements(&names)];
            sections.into_iter().filter(|text| !text.is_empty()).collect::<Vec<String>>().join("\n")
        })
    }

    fn is_value_name(&self, (label, character): (&str, char)) -> bool {
        is_name(label) && self.value(character).is_some()
    }

    fn remarks(&self) -> String {
        let labels = self.labels().filter(|&label| !self.is_value_name(label));
        let labels = labels.map(|(label, character)| {
            format!(
                "// The label {} is on {}.\n",
                Quoted::string(label),
                quoted_character(character)
            )
        });
        let rules = [
            self.max_length().map(|max| format!("// The maximum sequence length is {max}.\n")),
            self.is_strict().then(|| "// The table is strict.\n".to_owned()),
            self.ignores_warnings().then(|| "// The table ignores warnings.\n".to_owned()),
        ];
        rules.into_iter().flatten().chain(labels).collect()
    }

    fn ops(&self) -> String {
        let mut declared: FxHashSet<&str> = FxHashSet::default();
        let lines = self.operations().map(|(character, name)| match declared.insert(name) {
            true => format!("op {name}(..) as {};\n", quoted_character(character)),
            false => format!("// {} also stands for {name}.\n", quoted_character(character)),
        });
        lines.collect()
    }

    fn lets(&self, names: &BTreeMap<char, Vec<&str>>) -> String {
        let mut text = String::new();
        for (character, value) in self.values() {
            let labels = names.get(&character).and_then(|labels| labels.split_first());
            let (name, aliases) = labels.unwrap_or((&"_", &[]));
            text += &format!("let {name} = {value} as {};\n", quoted_character(character));
            text.extend(aliases.iter().map(|alias| format!("let {alias} = {name};\n")));
        }
        text
    }

    fn statements(&self, names: &BTreeMap<char, Vec<&str>>) -> String {
        let mut spellings: Table<String> = Table::new();
        for (character, meaning) in self.meanings() {
            let spell = |value: &Value| match names.get(&character) {
                Some(labels) => labels[0].to_owned(),
                None => value.to_string(),
            };
            spellings.define(character, meaning.map(spell));
        }
        spellings.calls(self.sequence()).map(|call| format!("{call};\n")).collect()
    }
}

fn invalid_name((character, name): (char, &str)) -> Diagnostic {
    let (character, name) = (quoted_character(character), Quoted::string(name));
    codes::INVALID_NAME
        .without_place(format!("the operation {name}, at {character}, cannot be named in source"))
        .with_help("rename it in the table to an identifier that is not reserved")
}
