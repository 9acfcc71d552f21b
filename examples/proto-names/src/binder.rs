//! Tells the symbol table what a tree declares and uses.

mod options;

use sympool::Symbol;
use sympool::scope::{BindingId, Declaration, Edge, Place, ReferenceId, Sharing, TextRange, Use};
use sympool::workspace::Binder;

use crate::options::Options;
use crate::syntax::{Import, Kind, Label, Package};
use crate::{Declared, Link, Meaning, Proto, ScopeKind, Wanted};

type Element<'t> = sympool::syntax::Element<'t, Kind>;

/// Of a package, as in protoc. A lookup may pass them all.
const MAX_SEGMENTS: usize = 101;

// The marks of a binding.
const NO_TYPE: u8 = 1;
pub(crate) const NO_MEMBERS: u8 = 2;
pub(crate) const LOCAL: u8 = 4;

struct Walk<'a> {
    file: Binder<'a, Proto>,
    options: Options,
}

pub(crate) fn bind(file: Binder<'_, Proto>, root: Element<'_>) -> Options {
    let mut walk = Walk { file, options: Options::default() };
    walk.file.names.share_scope(Sharing::Imported);
    for import in root.views() {
        walk.import(import);
    }
    // The package holds the whole file, wherever it is named.
    if let Some(package) = root.views().next() {
        walk.package(package);
    }
    walk.settings(root, "FileOptions");
    walk.members(root);
    walk.finish_options()
}

impl Walk<'_> {
    fn import(&mut self, import: Import<'_>) {
        let Some(range) = import.strings().map(|it| it.range()).reduce(TextRange::cover) else {
            return;
        };
        let path: String = import.strings().map(|it| &it.text()[1..it.text().len() - 1]).collect();
        let edge = Edge::new(self.file.imports.add(&path, range), range);
        let is_public = import.modifier().is_some_and(|word| word.text() == "public");
        self.file.names.add_edge(if is_public { edge.exported() } else { edge });
    }

    fn package(&mut self, package: Package<'_>) {
        for (depth, segment) in
            package.path().into_iter().flat_map(|path| path.segments()).enumerate()
        {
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

    fn members(&mut self, parent: Element<'_>) {
        let field = if parent.kind() == Kind::Extend { Meaning::Extension } else { Meaning::Field };
        for node in parent.children() {
            match node.kind() {
                Kind::Field | Kind::Map => self.field(node, field),
                Kind::Group => self.group(node, field),
                Kind::Message => {
                    let message = self.declare(node, Meaning::Message, Link::None);
                    self.body(node, message, ScopeKind::Message, "MessageOptions");
                }
                Kind::Service => {
                    let service = self.declare(node, Meaning::Service, Link::None);
                    self.body(node, service, ScopeKind::Service, "ServiceOptions");
                }
                Kind::Enum => self.enumeration(node),
                // It has no scope, so its fields belong to the message.
                Kind::Oneof => {
                    self.declare(node, Meaning::Oneof, Link::None);
                    self.settings(node, "OneofOptions");
                    self.members(node);
                }
                Kind::Method => {
                    self.declare(node, Meaning::Method, Link::None);
                    self.settings(node, "MethodOptions");
                    self.members(node);
                }
                Kind::Extend => self.members(node),
                Kind::Ranges => self.bracketed_options(node, "ExtensionRangeOptions", None),
                Kind::Path => {
                    self.refer(node, Wanted::Message);
                }
                _ => {}
            }
        }
    }

    /// Its own options are looked up from outside it.
    fn body(
        &mut self,
        node: Element<'_>,
        owner: Option<BindingId>,
        kind: ScopeKind,
        options: &'static str,
    ) {
        self.settings(node, options);
        match owner {
            Some(owner) => self.file.names.enter_scope_of(owner, kind, node.range().start()),
            None => self.file.names.enter_scope(kind, node.range().start()),
        };
        self.members(node);
        self.file.names.leave_scope(node.range().end());
    }

    /// It has no scope, so its values belong to the scope around.
    fn enumeration(&mut self, node: Element<'_>) {
        let link = self.declare(node, Meaning::Enum, Link::None).map_or(Link::None, Link::Declared);
        self.settings(node, "EnumOptions");
        for value in node.children().filter(|child| child.kind() == Kind::Value) {
            self.declare(value, Meaning::Value, link);
            self.bracketed_options(value, "EnumValueOptions", None);
        }
    }

    /// A map also declares the type of its entries.
    fn field(&mut self, node: Element<'_>, meaning: Meaning) {
        let path = node.child(Kind::Path).and_then(|path| self.refer(path, Wanted::Type));
        if node.kind() == Kind::Map {
            let entry = |name: &str| name.split('_').map(capitalized).collect::<String>() + "Entry";
            self.imply(node, entry, Meaning::Entry, Link::None);
            self.declare(node, Meaning::Field, Link::Map(path));
        } else {
            self.declare(node, meaning, path.map_or(Link::None, Link::Written));
        }
        self.bracketed_options(node, "FieldOptions", path);
    }

    /// A group is a message, and also declares a field of that type.
    fn group(&mut self, node: Element<'_>, field: Meaning) {
        let message = self.declare(node, Meaning::Message, Link::Group);
        self.imply(node, str::to_lowercase, field, message.map_or(Link::None, Link::Declared));
        self.bracketed_options(node, "FieldOptions", None);
        self.body(node, message, ScopeKind::Message, "MessageOptions");
    }

    fn declare(&mut self, node: Element<'_>, meaning: Meaning, link: Link) -> Option<BindingId> {
        let name = node.views().next().and_then(Label::name)?;
        let is_local =
            matches!(node.kind(), Kind::Message | Kind::Enum) && node.text().starts_with("local");
        let written = declaration(name.symbol()?, name.range(), meaning, link).extent(node.range());
        Some(self.file.declare(written.marked(if is_local { LOCAL } else { 0 })))
    }

    /// Declares a name that is made from that of a node, and is written nowhere.
    fn imply(&mut self, node: Element<'_>, make: fn(&str) -> String, meaning: Meaning, link: Link) {
        let Some(name) = node.views().next().and_then(Label::name) else { return };
        let text = make(name.text());
        if text != name.text()
            && let Ok(implied) = self.file.pool.try_intern(&text)
        {
            self.file.declare(declaration(
                implied,
                TextRange::empty(name.range().start()),
                meaning,
                link,
            ));
        }
    }

    /// Records a path, and gives its last segment. The first decides: it is the nearest thing that could start such a
    /// path, whether or not the rest follows.
    fn refer(&mut self, path: Element<'_>, wanted: Wanted) -> Option<ReferenceId> {
        let is_absolute = path.kind() == Kind::AnyPath || path.text().starts_with('.');
        let root = is_absolute.then(|| Place::from(self.file.names.file().root().id()));
        let mut last: Option<ReferenceId> = None;
        for segment in path.children() {
            let Some(name) = segment.symbol() else { continue };
            let is_last = segment.range().end() == path.range().end();
            let usage =
                Use::new((), name, segment.range()).tag(if is_last { wanted as u32 } else { 0 });
            let usage = match last.map(Place::from).or(root) {
                Some(place) => usage.member_of(place),
                None if !is_last => usage.skipping(NO_MEMBERS),
                None if wanted == Wanted::Type => usage.skipping(NO_TYPE),
                None => usage,
            };
            last = Some(self.file.names.record(usage));
        }
        last
    }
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
