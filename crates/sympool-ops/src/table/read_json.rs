//! Reads a packed table.

use rustc_hash::FxHashMap;
use sympool_diagnostics::{DiagnosticList, Severity, Source, Span, TextRange};
use sympool_intern::Pool;
use sympool_scope::Suggester;

use super::Meaning;
use crate::codes;
use crate::syntax::SyntaxTree;
use crate::syntax::ast::{Literal, Token};
use crate::syntax::literal::{Quoted, quoted_character};
use crate::{Outcome, Table, Value};

const KEYS: [&str; 7] = [
    "sequence",
    "operations",
    "values",
    "labels",
    "maxSequenceLength",
    "strictMode",
    "ignoreWarnings",
];

impl Table {
    /// Reads JSON with OpString's configuration keys. Comments are allowed in it.
    ///
    /// The sequence is stored as it is, even in a strict table. [`Table::diagnostics`] judges it.
    ///
    /// ```
    /// use sympool_diagnostics::Source;
    /// use sympool_ops::Table;
    ///
    /// let json = r#"{ "sequence": "Ac", "operations": { "A": "dot" }, "values": { "99": 55 } }"#;
    /// let table = Table::from_json(&Source::new("dot.json", json)).into_result()?;
    /// assert_eq!(table.calls(table.sequence()).next().unwrap().to_string(), "dot(55)");
    /// # Ok::<(), sympool_ops::InputError>(())
    /// ```
    pub fn from_json(source: &Source) -> Outcome<Table> {
        let tree = SyntaxTree::parse_json(source);
        let mut reader = Reader {
            source,
            table: Table::new(),
            sequence: None,
            keys: FxHashMap::default(),
            diagnostics: DiagnosticList::default(),
        };
        if let Some(root) = tree.json().filter(|_| !tree.has_errors()) {
            reader.each_member(root, "a packed table", Reader::setting);
        }
        let Reader { mut table, sequence, diagnostics, .. } = reader;
        Outcome::new([tree.diagnostics(), &diagnostics.finish()].concat(), || {
            if let Some((text, origin)) = sequence {
                table.store_sequence(text, Some(origin));
            }
            table
        })
    }
}

struct Reader<'a> {
    source: &'a Source,
    table: Table,
    /// Stored last, because splitting it takes the operations.
    sequence: Option<(String, Span)>,
    /// Where each character got its meaning.
    keys: FxHashMap<char, TextRange>,
    diagnostics: DiagnosticList,
}

impl<'a> Reader<'a> {
    fn setting(&mut self, key: Token<'a>, value: Literal<'a>) {
        let name = key.unquoted().unwrap_or_default();
        let what = format!("`{name}`");
        let flag =
            |reader: &mut Self| reader.expect(value, &what, "`true` or `false`", Value::as_bool);
        match name.as_str() {
            "sequence" => {
                let text = self.expect(value, &what, "a string", owned_string);
                self.sequence = text.map(|text| (text, self.source.span(value.range())));
            }
            "operations" => self.each_member(value, &what, |reader, key, name| {
                if let Some(name) =
                    reader.expect(name, "an operation's name", "a string", owned_string)
                {
                    reader.define(key, Meaning::Operation(name));
                }
            }),
            "values" => self.each_member(value, &what, |reader, key, value| {
                reader.define(key, Meaning::Value(value.value().unwrap_or_default()));
            }),
            "labels" => self.each_member(value, &what, Reader::label),
            "maxSequenceLength" => {
                let max_length = self.expect(value, &what, "a whole number, 0 or more", max_length);
                self.table.rules.max_length = max_length.flatten();
            }
            "strictMode" => self.table.rules.strict = flag(self).unwrap_or_default(),
            "ignoreWarnings" => self.table.rules.ignore_warnings = flag(self).unwrap_or_default(),
            _ => self.unknown_key(key, &name),
        }
    }

    fn define(&mut self, key: Token<'a>, meaning: Meaning) {
        let text = key.unquoted().unwrap_or_default();
        let Some(character) = self.character(&text, key.range()) else { return };
        self.table.define(character, meaning);
        if let Some(first) = self.keys.insert(character, key.range()) {
            self.diagnostics.push_with(Severity::Error, || {
                let [first, again] = [first, key.range()].map(|range| self.source.span(range));
                let message =
                    format!("the character {} is listed twice", quoted_character(character));
                let error = codes::CHARACTER_CONFLICT.at(again, message, "again here");
                error.with_secondary(first, "first here")
            });
        }
    }

    fn label(&mut self, label: Token<'a>, target: Literal<'a>) {
        let spelling =
            |value: &Value| owned_string(value).or(value.as_f64().map(|n| n.to_string()));
        let text = self.expect(target, "a label's target", "a character or its code", spelling);
        if let Some(character) = text.and_then(|text| self.character(&text, target.range())) {
            self.table.register_label(label.unquoted().unwrap_or_default(), character);
        }
    }

    fn character(&mut self, text: &str, range: TextRange) -> Option<char> {
        let is_code = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let character =
            if is_code { text.parse().ok().and_then(char::from_u32) } else { text.parse().ok() };
        if character.is_none() {
            self.diagnostics.push_with(Severity::Error, || {
                let message = if is_code {
                    format!("{text} is not the code of a character")
                } else {
                    format!("{} is neither one character nor a code", Quoted::string(text))
                };
                codes::INVALID_CHARACTER.at(self.source.span(range), message, "")
            });
        }
        character
    }

    fn unknown_key(&mut self, key: Token<'a>, name: &str) {
        self.diagnostics.push_with(Severity::Error, || {
            let span = self.source.span(key.range());
            let message = format!("a packed table has no key {}", Quoted::string(name));
            let error = codes::UNKNOWN_KEY.at(span.clone(), message, "");
            match nearest_key(name) {
                Some(nearest) => {
                    error.with_suggestion(span, format!("\"{nearest}\""), "a similar key exists")
                }
                None => error.with_note(format!("the keys are `{}`", KEYS.join("`, `"))),
            }
        });
    }

    fn each_member(
        &mut self,
        object: Literal<'a>,
        what: &str,
        mut read: impl FnMut(&mut Self, Token<'a>, Literal<'a>),
    ) {
        match object.members() {
            Some(members) => members.for_each(|(key, value)| read(self, key, value)),
            None => self.wrong_type(object, what, "an object"),
        }
    }

    fn expect<T>(
        &mut self,
        literal: Literal<'a>,
        what: &str,
        expected: &str,
        convert: impl FnOnce(&Value) -> Option<T>,
    ) -> Option<T> {
        let converted = literal.value().as_ref().and_then(convert);
        if converted.is_none() {
            self.wrong_type(literal, what, expected);
        }
        converted
    }

    fn wrong_type(&mut self, literal: Literal<'a>, what: &str, expected: &str) {
        self.diagnostics.push_with(Severity::Error, || {
            let span = self.source.span(literal.range());
            codes::WRONG_TYPE.at(span, format!("{what} must be {expected}"), "")
        });
    }
}

fn owned_string(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

/// `null` is how JavaScript writes a maximum that is not set.
fn max_length(value: &Value) -> Option<Option<usize>> {
    let whole = value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
    if *value == Value::Null { Some(None) } else { whole.map(|number| Some(number as usize)) }
}

/// The key that `name` is a misspelling or an abbreviation of, such as `strict` or `maxLength`.
fn nearest_key(name: &str) -> Option<&'static str> {
    let mut pool = Pool::new();
    let (keys, written) = (KEYS.map(|key| pool.intern(key)), pool.try_intern(name).ok()?);
    let misspelt = Suggester::new().among_in(&pool, written, keys).map(|key| pool.resolve(key));
    let abbreviates = |key: &&str| {
        let mut letters = key.chars();
        name.len() >= 3 && name.chars().all(|ours| letters.any(|c| c.eq_ignore_ascii_case(&ours)))
    };
    KEYS.into_iter().find(|&key| Some(key) == misspelt).or(KEYS.into_iter().find(abbreviates))
}
