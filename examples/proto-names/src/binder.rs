//! Tells the symbol table what a tree declares and uses.

use sympool::Symbol;
use sympool::scope::{BindingId, Declaration, Edge, Place, Sharing, TextRange, Use};
use sympool::workspace::Binder;

use crate::syntax::{Import, Kind, Label, Package};
use crate::{Meaning, Proto, ScopeKind, Wanted};

type Element<'t> = sympool::syntax::Element<'t, Kind>;

/// Of a package, as in protoc. A lookup may pass them all.
const MAX_SEGMENTS: usize = 101;

// The marks of a binding.
const NO_TYPE: u8 = 1;
const NO_MEMBERS: u8 = 2;
pub(crate) const LOCAL: u8 = 4;

pub(crate) fn bind(file: &mut Binder<'_, Proto>, root: Element<'_>) {
    file.names.share_scope(Sharing::Imported);
    for import in root.views::<Import>() {
        let Some(range) = import.strings().map(|it| it.range()).reduce(TextRange::cover) else {
            continue;
        };
        let path: String = import.strings().map(|it| &it.text()[1..it.text().len() - 1]).collect();
        let edge = Edge::new(file.imports.add(&path, range), range);
        let is_public = import.modifier().is_some_and(|word| word.text() == "public");
        file.names.add_edge(if is_public { edge.exported() } else { edge });
    }
    // The package holds the whole file, wherever it is named.
    let package = root.views().next().and_then(Package::path);
    for (depth, segment) in package.into_iter().flat_map(|path| path.segments()).enumerate() {
        if depth == MAX_SEGMENTS {
            let message = format!("a package has at most {MAX_SEGMENTS} segments");
            file.syntax_error(segment.range(), message);
            break;
        }
        let Some(name) = segment.symbol() else { continue };
        let owner = file.declare(declaration(name, segment.range(), Meaning::Package));
        file.names.enter_scope_of(owner, ScopeKind::Package, 0.into());
        file.names.share_scope(Sharing::Imported);
    }
    root.children().for_each(|child| walk(file, child, Kind::Root));
}

fn walk(file: &mut Binder<'_, Proto>, node: Element<'_>, parent: Kind) {
    let meaning = match node.kind() {
        _ if node.is_token() => return,
        Kind::Package | Kind::Label => return,
        Kind::OptionPath => return refer(file, node, Wanted::Extension),
        Kind::Path if matches!(parent, Kind::Field | Kind::Map) => {
            return refer(file, node, Wanted::Type);
        }
        Kind::Path => return refer(file, node, Wanted::Message),
        Kind::Field if parent == Kind::Extend => Meaning::Extension,
        Kind::Field | Kind::Map => Meaning::Field,
        Kind::Message | Kind::Group => Meaning::Message,
        Kind::Enum => Meaning::Enum,
        Kind::Value => Meaning::Value,
        Kind::Oneof => Meaning::Oneof,
        Kind::Service => Meaning::Service,
        Kind::Method => Meaning::Method,
        kind => return node.children().for_each(|child| walk(file, child, kind)),
    };
    let binding = declare(file, node, meaning, parent);
    // Only these have scopes, so the values of an enum and the fields of a oneof belong to the scope around.
    let scope = match meaning {
        Meaning::Message => ScopeKind::Message,
        Meaning::Service => ScopeKind::Service,
        _ => return node.children().for_each(|child| walk(file, child, node.kind())),
    };
    // Its own options are looked up from outside it.
    let is_option = |child: &Element<'_>| matches!(child.kind(), Kind::Setting | Kind::OptionPath);
    node.children().filter(is_option).for_each(|child| walk(file, child, node.kind()));
    match binding {
        Some(owner) => file.names.enter_scope_of(owner, scope, node.range().start()),
        None => file.names.enter_scope(scope, node.range().start()),
    };
    node.children()
        .filter(|child| !is_option(child))
        .for_each(|child| walk(file, child, node.kind()));
    file.names.leave_scope(node.range().end());
}

/// A map also declares the type of its entries, and a group a field. Those are written nowhere.
fn declare(
    file: &mut Binder<'_, Proto>,
    node: Element<'_>,
    meaning: Meaning,
    parent: Kind,
) -> Option<BindingId> {
    let name = node.views().next().and_then(Label::name)?;
    let implied = match node.kind() {
        Kind::Map => Some((
            name.text().split('_').map(capitalized).collect::<String>() + "Entry",
            Meaning::Entry,
        )),
        Kind::Group if parent == Kind::Extend => {
            Some((name.text().to_lowercase(), Meaning::Extension))
        }
        Kind::Group => Some((name.text().to_lowercase(), Meaning::Field)),
        _ => None,
    };
    if let Some((text, meaning)) = implied.filter(|(text, _)| text != name.text()) {
        let implied = file.pool.try_intern(&text).ok()?;
        file.declare(declaration(implied, TextRange::empty(name.range().start()), meaning));
    }
    let is_local =
        matches!(node.kind(), Kind::Message | Kind::Enum) && node.text().starts_with("local");
    let written = declaration(name.symbol()?, name.range(), meaning).extent(node.range());
    Some(file.declare(written.marked(if is_local { LOCAL } else { 0 })))
}

fn declaration(name: Symbol, range: TextRange, meaning: Meaning) -> Declaration<Proto> {
    let marks = match meaning {
        Meaning::Message | Meaning::Entry | Meaning::Enum => 0,
        Meaning::Package | Meaning::Service => NO_TYPE,
        _ => NO_TYPE | NO_MEMBERS,
    };
    Declaration::new((), name, range, meaning).hoisted().exported().marked(marks)
}

/// The first segment decides: it is the nearest thing that could start such a path, whether or not the rest follows.
fn refer(file: &mut Binder<'_, Proto>, path: Element<'_>, wanted: Wanted) {
    let mut place: Option<Place> =
        path.text().starts_with('.').then(|| file.names.file().root().id().into());
    for segment in path.children() {
        let Some(name) = segment.symbol() else { continue };
        let is_last = segment.range().end() == path.range().end();
        let usage =
            Use::new((), name, segment.range()).tag(if is_last { wanted as u32 } else { 0 });
        let usage = match place {
            Some(place) => usage.member_of(place),
            None if !is_last => usage.skipping(NO_MEMBERS),
            None if wanted == Wanted::Type => usage.skipping(NO_TYPE),
            None => usage,
        };
        place = Some(file.names.record(usage).into());
    }
}

fn capitalized(word: &str) -> String {
    let (first, rest) = word.split_at(word.len().min(1));
    first.to_uppercase() + rest
}
