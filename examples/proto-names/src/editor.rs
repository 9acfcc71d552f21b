//! What Protocol Buffers adds to an editor.

use sympool::scope::{Binding, Reference, TextRange, TextSize};
use sympool::workspace::{
    Action, Assists, Completion, Completions, Edit, Hint, Hover, Kind, Lens, SourceFile,
};

use crate::syntax::SCALARS;
use crate::{Meaning, Proto, ScopeKind, Wanted};

type File<'w> = SourceFile<'w, Proto>;

pub(crate) fn assists() -> Assists<Proto> {
    let mut assists = Assists::default();
    assists.language = "proto";
    assists.quotes = "\"'";
    assists.keywords = Some(keywords);
    assists.write_import = Some(|_, _, path| Some(format!("import \"{path}\";")));
    assists.hints = Some(hints);
    assists.lenses = Some(lenses);
    assists.actions = Some(actions);
    assists
}

/// A lookup finds more than can stand in a path to a type.
pub(crate) fn complete(file: File<'_>, offset: TextSize) -> Completions {
    let mut found = Completions::at(file, offset);
    let kinds: &[Kind] = match file.symbols().reference_at(offset).map(Reference::tag) {
        Some(tag) if tag == Wanted::Type as u32 => &[Kind::Module, Kind::Type, Kind::Enum],
        Some(tag) if tag == Wanted::Message as u32 => &[Kind::Module, Kind::Type],
        _ => return found,
    };
    found.items.retain(|item| kinds.contains(&item.kind) && item.noun != "map entry");
    found
}

/// The full name comes before the comment.
pub(crate) fn hover(file: File<'_>, offset: TextSize) -> Option<Hover> {
    let mut hover = Hover::at(file, offset)?;
    let name = full_name(file, file.occurrence_at(offset)?.binding?);
    hover.markdown = format!("`{name}`\n\n{}", Hover::escape(&hover.documentation));
    Some(hover)
}

fn keywords(file: File<'_>, word: TextSize) -> Vec<Completion> {
    let before = file.source().text()[..word.into()].trim_end_matches([' ', '\t']);
    if ["optional", "repeated", "required", "<", ","].iter().any(|end| before.ends_with(end)) {
        return SCALARS.into_iter().map(Completion::keyword).collect();
    }
    if !before.is_empty() && !before.ends_with(['\n', '\r', ';', '{', '}']) {
        return Vec::new();
    }
    // An enum has no scope.
    let scope = file.symbols().scope_at(word);
    if scope.bindings().any(|it| it.data().meaning == Meaning::Enum && it.extent().contains(word)) {
        return vec![Completion::keyword("option"), Completion::keyword("reserved")];
    }
    let block = |name: &str| Completion::snippet(name, format!("{name} ${{1:Name}} {{\n\t$0\n}}"));
    let mut items = vec![Completion::keyword("option")];
    match scope.kind() {
        ScopeKind::File | ScopeKind::Package => {
            items.extend(["message", "enum", "service"].map(block));
            items.extend(
                ["extend", "import", "package", "syntax", "edition"].map(Completion::keyword),
            );
        }
        ScopeKind::Message => {
            items.extend(["message", "enum", "oneof"].map(block));
            items.extend(
                ["extend", "extensions", "map", "optional", "repeated", "reserved"]
                    .map(Completion::keyword),
            );
            items.extend(SCALARS.map(Completion::keyword));
        }
        ScopeKind::Service => {
            items.push(Completion::snippet(
                "rpc",
                "rpc ${1:Name}(${2:Request}) returns (${3:Response});",
            ));
        }
    }
    items
}

/// The start of a type's name, where a path leaves out a package that is not this file's.
fn hints(file: File<'_>, _: TextRange) -> Vec<Hint> {
    let mut hints = Vec::new();
    for (usage, left_out) in relative_paths(file) {
        let own = usage.scope().ancestors().find(|scope| scope.kind() == ScopeKind::Package);
        let own = own.and_then(|scope| scope.owner()).map(|package| full_name(file, package) + ".");
        if !left_out.is_empty() && !left_out.starts_with(&own.unwrap_or_default()) {
            hints.push(Hint::new(usage.range().start(), left_out));
        }
    }
    hints
}

/// Above a method, the path by which gRPC calls it.
fn lenses(file: File<'_>) -> Vec<Lens> {
    let mut lenses = Vec::new();
    for method in file.symbols().bindings().filter(|it| it.data().meaning == Meaning::Method) {
        if let Some((service, name)) = full_name(file, method).rsplit_once('.') {
            lenses.push(Lens::new(method.range(), format!("/{service}/{name}")));
        }
    }
    lenses
}

fn actions(file: File<'_>, selection: TextRange) -> Vec<Action> {
    let mut edits = Vec::new();
    for (usage, left_out) in relative_paths(file) {
        if usage.range().intersect(selection).is_some() {
            let start = file.source().span(TextRange::empty(usage.range().start()));
            edits.push(Edit::new(start, format!(".{left_out}")));
        }
    }
    if edits.is_empty() { Vec::new() } else { vec![Action::new("write the full name", edits)] }
}

/// The first segment of each path to a type that does not start at the root, with what it leaves out, such as `a.b.`.
fn relative_paths(file: File<'_>) -> Vec<(Reference<'_, Proto>, String)> {
    let mut paths = Vec::new();
    let is_type = |tag: u32| tag == Wanted::Type as u32 || tag == Wanted::Message as u32;
    for last in file.symbols().references().filter(|it| is_type(it.tag())) {
        let mut first = last;
        while let Some(before) = first.qualifier() {
            first = before;
        }
        if let (true, Ok(binding)) = (first.is_bare(), first.binding()) {
            let owner = binding.scope().owner().map(|owner| full_name(file, owner) + ".");
            paths.push((first, owner.unwrap_or_default()));
        }
    }
    paths.sort_by_key(|(usage, _)| usage.range().start());
    paths
}

fn full_name(file: File<'_>, binding: Binding<'_, Proto>) -> String {
    let pool = file.workspace().pool();
    let segments: Vec<&str> =
        binding.qualified_name().into_iter().map(|name| &pool[name]).collect();
    segments.join(".")
}
