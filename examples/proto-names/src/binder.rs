//! Tells the symbol table what a tree declares and uses.

mod dialect;
mod options;

use std::collections::HashMap;

use sympool::Symbol;
use sympool::scope::{BindingId, Declaration, Edge, ReferenceId, Sharing, TextRange, Use};
use sympool::workspace::Binder;

use self::dialect::{Dialect, Parent};
use crate::options::Options;
use crate::syntax::tree::{self, AnyField, Definition, Member};
use crate::syntax::{Kind, Untyped};
use crate::{Declared, Link, Meaning, Proto, ScopeKind, Wanted, text};

/// Of a package, as in protoc. A lookup may pass them all.
const MAX_SEGMENTS: usize = 101;

// The marks of a binding.
const NO_TYPE: u8 = 1;
pub(crate) const NO_MEMBERS: u8 = 2;
pub(crate) const LOCAL: u8 = 4;

struct Walk<'a> {
    file: Binder<'a, Proto>,
    dialect: Dialect,
    options: Options,
}

pub(crate) fn bind(file: Binder<'_, Proto>, root: tree::File<'_>) -> Options {
    let mut walk = Walk { file, dialect: Dialect::Proto2, options: Options::default() };
    walk.file.names.share_scope(Sharing::Imported);

    // The imports lie outside the package, which holds the whole file, wherever it is named.
    let first = root.children().next().map(|node| node.range());
    let mut package = None;
    for definition in root.members() {
        match definition {
            Definition::Header(header) => walk.header(header, Some(header.range()) == first),
            Definition::Import(import) => walk.import(import),
            Definition::Package(another) if package.is_some() => {
                walk.forbid(true, *another, "a file has only one package");
            }
            Definition::Package(only) => package = Some(only),
            _ => {}
        }
    }
    if let Some(path) = package.and_then(|package| package.path()) {
        walk.package(path);
    }

    walk.settings(root.settings(), "FileOptions");
    for definition in root.members() {
        match definition {
            Definition::Message(message) => walk.message(message),
            Definition::Enum(enumeration) => walk.enumeration(enumeration),
            Definition::Extend(extend) => walk.extend(extend),
            Definition::Service(service) => walk.service(service),
            Definition::Header(_) | Definition::Import(_) | Definition::Package(_) => {}
        }
    }
    walk.finish_options()
}

impl Walk<'_> {
    fn import(&mut self, import: tree::Import<'_>) {
        self.check_import(import);
        let Some(path) = import.path().filter(|path| !path.is_broken()) else { return };
        self.check_escapes(path);
        let other = self.file.imports.add(&text::value(path), path.range());
        let edge = Edge::new(other, path.range());
        let is_public = import.modifier().is_some_and(|word| word.kind() == Kind::PublicKeyword);
        self.file.names.add_edge(if is_public { edge.exported() } else { edge });
    }

    fn package(&mut self, path: tree::Path<'_>) {
        self.forbid(path.root(), *path, "a package does not start with a dot");
        for (depth, segment) in path.segments().enumerate() {
            if depth == MAX_SEGMENTS {
                let message = format!("a package has at most {MAX_SEGMENTS} segments");
                return self.file.syntax_error(segment.range(), message);
            }
            let Some(name) = segment.symbol() else { continue };
            let owner =
                self.file.declare(declaration(name, segment.range(), Meaning::Package, Link::None));
            self.file.names.enter_scope_of(owner, ScopeKind::Package, 0.into());
            self.file.names.share_scope(Sharing::Imported);
        }
    }

    /// Its own options are looked up from outside it, as are those of a group and of a service.
    fn message(&mut self, message: tree::Message<'_>) {
        let owner =
            self.declare_type(*message, message.name(), message.visibility(), Meaning::Message);
        self.settings(message.settings(), "MessageOptions");
        self.enter(*message, owner, ScopeKind::Message);
        self.members(message.members());
        self.leave(*message);
    }

    fn members<'t>(&mut self, members: impl Iterator<Item = Member<'t>>) {
        let mut optional_fields = Vec::new();
        for member in members {
            match member {
                Member::Field(field) => {
                    self.field(field, Parent::Message);
                    let is_optional =
                        field.label().is_some_and(|it| it.kind() == Kind::OptionalKeyword);
                    if is_optional && self.dialect == Dialect::Proto3 {
                        optional_fields.extend(field.name());
                    }
                }
                Member::Map(map) => self.map(map, Parent::Message),
                Member::Group(group) => self.group(group, Parent::Message),
                Member::Message(message) => self.message(message),
                Member::Enum(enumeration) => self.enumeration(enumeration),
                Member::Extend(extend) => self.extend(extend),
                Member::Oneof(oneof) => self.oneof(oneof),
                Member::Reserved(reserved) => self.check_reserved(reserved),
                Member::Ranges(ranges) => {
                    self.forbid(
                        self.dialect == Dialect::Proto3,
                        *ranges,
                        "proto3 has no extension ranges",
                    );
                    self.options(ranges.options(), "ExtensionRangeOptions", None);
                }
            }
        }
        if !optional_fields.is_empty() {
            self.implied_oneofs(&optional_fields);
        }
    }

    /// In proto3, `optional int32 n` also declares a oneof `_n`. protoc picks another name only to avoid a field or a
    /// oneof, so that one is declared here only where it clashes.
    fn implied_oneofs(&mut self, optional_fields: &[tree::Name<'_>]) {
        let mut taken = HashMap::new();
        for other in self.file.names.scope().bindings() {
            if !matches!(other.data().meaning, Meaning::Field | Meaning::Oneof)
                && let Some(field) = self.file.pool.resolve(other.name()).strip_prefix('_')
            {
                taken.insert(field.to_owned(), other.name());
            }
        }
        for field in optional_fields {
            if let Some(&implied) = taken.get(field.text()) {
                self.file.declare(declaration(implied, field.range(), Meaning::Oneof, Link::None));
            }
        }
    }

    /// It has no scope, so its values belong to the scope around.
    fn enumeration(&mut self, node: tree::Enum<'_>) {
        let binding = self.declare_type(*node, node.name(), node.visibility(), Meaning::Enum);
        self.check_has_members(*node, node.values().next().is_some(), "an enum needs a value");
        self.settings(node.settings(), "EnumOptions");
        for reserved in node.reserved() {
            self.check_reserved(reserved);
        }
        for value in node.values() {
            self.declare(
                *value,
                value.name(),
                Meaning::Value,
                binding.map_or(Link::None, Link::Declared),
            );
            self.options(value.options(), "EnumValueOptions", None);
        }
    }

    /// It has no scope, so its fields belong to the message.
    fn oneof(&mut self, oneof: tree::Oneof<'_>) {
        self.declare(*oneof, oneof.name(), Meaning::Oneof, Link::None);
        self.check_has_members(*oneof, oneof.fields().next().is_some(), "a oneof needs a field");
        self.settings(oneof.settings(), "OneofOptions");
        for field in oneof.fields() {
            self.any_field(field, Parent::Oneof);
        }
    }

    fn extend(&mut self, extend: tree::Extend<'_>) {
        if let Some(path) = extend.path() {
            self.refer(path, Wanted::Message);
        }
        self.check_has_members(
            *extend,
            extend.fields().next().is_some(),
            "an `extend` needs a field",
        );
        for field in extend.fields() {
            self.any_field(field, Parent::Extend);
        }
    }

    fn service(&mut self, service: tree::Service<'_>) {
        let owner = self.declare(*service, service.name(), Meaning::Service, Link::None);
        self.settings(service.settings(), "ServiceOptions");
        self.enter(*service, owner, ScopeKind::Service);
        for method in service.methods() {
            self.declare(*method, method.name(), Meaning::Method, Link::None);
            self.settings(method.settings(), "MethodOptions");
            for path in method.paths() {
                self.refer(path, Wanted::Message);
            }
        }
        self.leave(*service);
    }

    fn any_field(&mut self, field: AnyField<'_>, parent: Parent) {
        match field {
            AnyField::Field(field) => self.field(field, parent),
            AnyField::Map(map) => self.map(map, parent),
            AnyField::Group(group) => self.group(group, parent),
        }
    }

    fn field(&mut self, field: tree::Field<'_>, parent: Parent) {
        let label = field.label();
        let path = field.path();
        self.check_label(*field, label, parent);
        if let (Some(path), None, Parent::Message) = (path, label, parent) {
            self.check_start_of_type(path);
        }
        let path = path.and_then(|path| self.refer(path, Wanted::Type));
        self.declare(
            *field,
            field.name(),
            field_in(parent),
            path.map_or(Link::None, Link::Written),
        );
        self.options(field.options(), "FieldOptions", path);
    }

    /// A map also declares the type of its entries.
    fn map(&mut self, map: tree::Map<'_>, parent: Parent) {
        let is_plain = map.label().is_none() && parent == Parent::Message;
        self.forbid(!is_plain, *map, "a map is a plain field of a message");
        let path = map.path().and_then(|path| self.refer(path, Wanted::Type));
        let entry = |name: &str| name.split('_').map(capitalized).collect::<String>() + "Entry";
        self.imply(map.name(), entry, Meaning::Entry, Link::None);
        self.declare(*map, map.name(), Meaning::Field, Link::Map(path));
        self.options(map.options(), "FieldOptions", path);
    }

    /// A group is a message, and also declares a field of that type.
    fn group(&mut self, group: tree::Group<'_>, parent: Parent) {
        self.check_label(*group, group.label(), parent);
        self.check_group(group);
        let message = self.declare(*group, group.name(), Meaning::Message, Link::Group);
        self.imply(
            group.name(),
            str::to_lowercase,
            field_in(parent),
            message.map_or(Link::None, Link::Declared),
        );
        self.options(group.options(), "FieldOptions", None);
        self.settings(group.settings(), "MessageOptions");
        self.enter(*group, message, ScopeKind::Message);
        self.members(group.members());
        self.leave(*group);
    }

    fn enter(&mut self, node: Untyped<'_>, owner: Option<BindingId>, kind: ScopeKind) {
        match owner {
            Some(owner) => self.file.names.enter_scope_of(owner, kind, node.range().start()),
            None => self.file.names.enter_scope(kind, node.range().start()),
        };
    }

    fn leave(&mut self, node: Untyped<'_>) {
        self.file.names.leave_scope(node.range().end());
    }

    fn declare(
        &mut self,
        node: Untyped<'_>,
        name: Option<tree::Name<'_>>,
        meaning: Meaning,
        link: Link,
    ) -> Option<BindingId> {
        let name = name?;
        let written = declaration(name.symbol()?, name.range(), meaning, link);
        Some(self.file.declare(written.extent(node.range())))
    }

    fn declare_type(
        &mut self,
        node: Untyped<'_>,
        name: Option<tree::Name<'_>>,
        visibility: Option<Untyped<'_>>,
        meaning: Meaning,
    ) -> Option<BindingId> {
        self.check_visibility(visibility);
        let is_local = visibility.is_some_and(|word| word.kind() == Kind::LocalKeyword);
        let name = name?;
        let written =
            declaration(name.symbol()?, name.range(), meaning, Link::None).extent(node.range());
        Some(self.file.declare(written.marked(if is_local { LOCAL } else { 0 })))
    }

    /// Declares a name that is made from another, and is written nowhere.
    fn imply(
        &mut self,
        name: Option<tree::Name<'_>>,
        make: fn(&str) -> String,
        meaning: Meaning,
        link: Link,
    ) {
        let Some(name) = name else { return };
        let text = make(name.text());
        if text != name.text()
            && let Ok(implied) = self.file.pool.try_intern(&text)
        {
            let range = TextRange::empty(name.range().start());
            self.file.declare(declaration(implied, range, meaning, link));
        }
    }

    fn refer(&mut self, path: tree::Path<'_>, wanted: Wanted) -> Option<ReferenceId> {
        self.refer_from(path, path.root(), wanted)
    }

    /// Records a path, and gives its last segment. The first decides: it is the nearest thing that could start such a
    /// path, whether or not the rest follows.
    fn refer_from(
        &mut self,
        path: tree::Path<'_>,
        is_absolute: bool,
        wanted: Wanted,
    ) -> Option<ReferenceId> {
        let root = self.file.names.file().root().id();
        let mut last: Option<ReferenceId> = None;
        for segment in path.segments() {
            let Some(name) = segment.symbol() else { continue };
            let is_last = segment.range().end() == path.range().end();
            let usage =
                Use::new((), name, segment.range()).tag(if is_last { wanted as u32 } else { 0 });
            let usage = match last {
                Some(before) => usage.member_of(before),
                None if is_absolute => usage.member_of(root),
                None if !is_last => usage.skipping(NO_MEMBERS),
                None if wanted == Wanted::Type => usage.skipping(NO_TYPE),
                None => usage,
            };
            last = Some(self.file.names.record(usage));
        }
        last
    }
}

fn field_in(parent: Parent) -> Meaning {
    if parent == Parent::Extend { Meaning::Extension } else { Meaning::Field }
}

fn declaration(name: Symbol, range: TextRange, meaning: Meaning, link: Link) -> Declaration<Proto> {
    let marks = match meaning {
        Meaning::Message | Meaning::Entry | Meaning::Enum => 0,
        Meaning::Package | Meaning::Service => NO_TYPE,
        _ => NO_TYPE | NO_MEMBERS,
    };
    Declaration::new((), name, range, Declared { meaning, link }).hoisted().exported().marked(marks)
}

fn capitalized(word: &str) -> String {
    let (first, rest) = word.split_at(word.len().min(1));
    first.to_uppercase() + rest
}
