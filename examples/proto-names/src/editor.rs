//! What Protocol Buffers adds to an editor.

use sympool::scope::{Binding, Reference, Scope, TextRange, TextSize};
use sympool::workspace::{Action, Assists, Completion, Edit, Hint, Hover, Lens, SourceFile};

use crate::{Meaning, Proto, ScopeKind, Wanted, syntax};

type File<'w> = SourceFile<'w, Proto>;

pub(crate) fn assists() -> Assists<Proto> {
    let mut assists = syntax::assists();
    assists.language = "proto";
    assists.keywords = Some(keywords);
    assists.fits = Some(fits);
    assists.write_import = Some(|_, _, path| Some(format!("import \"{path}\";")));
    assists.hints = Some(hints);
    assists.lenses = Some(lenses);
    assists.actions = Some(actions);
    assists
}

/// A lookup finds more than can stand at a place in a path.
fn fits(tag: u32, binding: Binding<'_, Proto>) -> bool {
    let meaning = binding.data().meaning;
    match Wanted::from_tag(tag) {
        Some(Wanted::Type) => matches!(meaning, Meaning::Message | Meaning::Enum),
        Some(Wanted::Message) => meaning == Meaning::Message,
        Some(Wanted::Extension) => meaning == Meaning::Extension,
        None => matches!(meaning, Meaning::Package | Meaning::Message),
    }
}

/// The full name comes before the comment.
pub(crate) fn hover(file: File<'_>, offset: TextSize) -> Option<Hover> {
    let mut hover = Hover::at(file, offset)?;
    let name = full_name(file, file.occurrence_at(offset)?.binding?);
    hover.markdown = format!("`{name}`\n\n{}", Hover::escape(&hover.documentation));
    Some(hover)
}

/// Those that the grammar allows there, some with their blanks.
fn keywords(file: File<'_>, word: TextSize) -> Vec<Completion> {
    let mut items = Vec::new();
    for keyword in syntax::words_after(&file.source().text()[..word.into()], syntax::KEYWORDS) {
        items.push(match keyword {
            "message" | "enum" | "service" | "oneof" => {
                Completion::snippet(keyword, format!("{keyword} ${{1:Name}} {{\n\t$0\n}}"))
            }
            "rpc" => {
                Completion::snippet("rpc", "rpc ${1:Name}(${2:Request}) returns (${3:Response});")
            }
            _ => Completion::keyword(keyword),
        });
    }
    items
}

/// The start of a type's name, where a path leaves out a package that is not this file's.
fn hints(file: File<'_>, _: TextRange) -> Vec<Hint> {
    let mut hints = Vec::new();
    for (usage, left_out) in relative_paths(file) {
        let package = usage.scope().ancestors().find(|scope| scope.kind() == ScopeKind::Package);
        let own_package = package.map_or(String::new(), |scope| prefix(file, scope));
        if !left_out.is_empty() && !left_out.starts_with(&own_package) {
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
    for last in file.symbols().references() {
        if !matches!(Wanted::from_tag(last.tag()), Some(Wanted::Type | Wanted::Message)) {
            continue;
        }
        let mut first = last;
        while let Some(before) = first.qualifier() {
            first = before;
        }
        if first.is_bare()
            && let Ok(binding) = first.binding()
        {
            paths.push((first, prefix(file, binding.scope())));
        }
    }
    paths.sort_by_key(|(usage, _)| usage.range().start());
    paths
}

/// What the full names in a scope start with, such as `a.b.`.
fn prefix(file: File<'_>, scope: Scope<'_, Proto>) -> String {
    match scope.owner() {
        Some(owner) => full_name(file, owner) + ".",
        None => String::new(),
    }
}

fn full_name(file: File<'_>, binding: Binding<'_, Proto>) -> String {
    let pool = file.workspace().pool();
    let segments: Vec<&str> =
        binding.qualified_name().into_iter().map(|name| &pool[name]).collect();
    segments.join(".")
}
