//! What the grammar takes and protoc does not: in some dialects, in some places, or at all.

use sympool::diagnostics::Diagnostic;
use sympool::scope::{TextRange, TextSize};

use super::Walk;
use crate::syntax::{Kind, Untyped, tree};
use crate::text;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Dialect {
    Proto2,
    Proto3,
    Edition2023,
    Edition2024,
}

/// What a field stands in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parent {
    Message,
    Oneof,
    Extend,
}

impl Walk<'_> {
    pub(super) fn header(&mut self, header: tree::Header<'_>, is_first: bool) {
        self.forbid(!is_first, *header, "this must be the first statement");
        let Some(value) = header.value().filter(|value| !value.is_broken()) else {
            self.dialect = Dialect::Proto3;
            return;
        };
        self.dialect = match (header.edition(), text::value(value).as_str()) {
            (false, "proto2") => Dialect::Proto2,
            (false, "proto3") => Dialect::Proto3,
            (true, "2023") => Dialect::Edition2023,
            (true, "2024") => Dialect::Edition2024,
            (false, _) => {
                self.expected(r#""proto2" or "proto3""#, *value);
                Dialect::Proto3
            }
            (true, _) => {
                self.expected(r#""2023" or "2024""#, *value);
                Dialect::Edition2024
            }
        };
    }

    pub(super) fn check_import(&mut self, import: tree::Import<'_>) {
        let Some(modifier) = import.modifier() else { return };
        let is_2024 = self.dialect >= Dialect::Edition2024;
        let kind = modifier.kind();
        self.forbid(
            kind == Kind::WeakKeyword && is_2024,
            modifier,
            "edition 2024 has no weak imports",
        );
        self.forbid(kind == Kind::OptionKeyword && !is_2024, modifier, "this needs edition 2024");
    }

    pub(super) fn check_visibility(&mut self, visibility: Option<Untyped<'_>>) {
        if let Some(word) = visibility {
            self.forbid(self.dialect < Dialect::Edition2024, word, "this needs edition 2024");
        }
    }

    pub(super) fn check_label(
        &mut self,
        field: Untyped<'_>,
        label: Option<Untyped<'_>>,
        parent: Parent,
    ) {
        match label {
            Some(label) => {
                let is_gone = label.kind() == Kind::RequiredKeyword
                    && self.dialect > Dialect::Proto2
                    || label.kind() == Kind::OptionalKeyword && self.dialect > Dialect::Proto3;
                self.forbid(
                    is_gone || parent == Parent::Oneof,
                    label,
                    "this label is not allowed here",
                );
            }
            None if self.dialect == Dialect::Proto2
                && parent != Parent::Oneof
                && !field.is_broken() =>
            {
                if let Some(first) = field.all_children().next() {
                    self.expected("`optional`, `repeated` or `required`", first);
                }
            }
            None => {}
        }
    }

    /// Where a definition can stand, protoc takes its first word for the keyword, whatever follows.
    pub(super) fn check_start_of_type(&mut self, path: tree::Path<'_>) {
        let Some(first) = path.segments().next() else { return };
        if path.root() {
            return;
        }
        let is_keyword = match first.text() {
            "message" | "enum" => true,
            "local" | "export" => self.dialect >= Dialect::Edition2024,
            _ => false,
        };
        self.forbid(is_keyword, *first, "this is a keyword here: start the type's name with a dot");
    }

    pub(super) fn check_group(&mut self, group: tree::Group<'_>) {
        let Some(name) = group.name() else { return };
        self.forbid(self.dialect > Dialect::Proto2, *name, "only proto2 has groups");
        let is_small = !name.text().starts_with(char::is_uppercase);
        self.forbid(is_small, *name, "a group's name starts with a capital letter");
    }

    pub(super) fn check_reserved(&mut self, reserved: tree::Reserved<'_>) {
        let is_edition = self.dialect > Dialect::Proto3;
        for text in reserved.texts() {
            self.check_escapes(text);
        }
        if let Some(text) = reserved.texts().next() {
            self.forbid(is_edition, *text, "in an edition, a reserved name has no quotes");
        }
        if let Some(name) = reserved.names().next() {
            self.forbid(!is_edition, *name, "a reserved name is written in quotes");
        }
    }

    /// An enum, a oneof and an `extend` must have something in them.
    pub(super) fn check_has_members(
        &mut self,
        node: Untyped<'_>,
        has_members: bool,
        message: &str,
    ) {
        if !has_members && !node.is_broken() {
            let brace = TextRange::new(node.range().end() - TextSize::of('}'), node.range().end());
            self.report("not-allowed", brace, message.to_owned());
        }
    }

    pub(super) fn check_escapes(&mut self, text: tree::Text<'_>) {
        if !text.text().contains('\\') {
            return;
        }
        for string in text.pieces() {
            if let Err(offset) = text::unescaped(string.text()) {
                let start = string.range().start() + TextSize::new(offset as u32);
                let message = r"this starts no escape: write a backslash as `\\`".to_owned();
                self.report("not-allowed", TextRange::at(start, TextSize::of('\\')), message);
            }
        }
    }

    pub(super) fn forbid(&mut self, is_wrong: bool, place: Untyped<'_>, message: &str) {
        if is_wrong {
            self.report("not-allowed", place.range(), message.to_owned());
        }
    }

    fn expected(&mut self, what: &str, found: Untyped<'_>) {
        let message = format!("expected {what}, found `{:.40}`", found.text());
        self.report("unexpected-token", found.range(), message);
    }

    fn report(&mut self, code: &'static str, range: TextRange, message: String) {
        let place = self.file.source.span(range);
        self.file.diagnostics.push(Diagnostic::error(code, message).with_primary(place, ""));
    }
}
