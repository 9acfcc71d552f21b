//! What Solidity adds to an editor.

mod keywords;

use sympool::scope::{Binding, Reference, TextRange, TextSize};
use sympool::server::{Context, Cursor, Handlers, Location, Refusal};
use sympool::workspace::{
    Action, Assists, Edit, Hint, Hover, Lens, Signature, SourceFile, Workspace,
};

use crate::answer::Lineage;
use crate::{Meaning, ScopeKind, Solidity, syntax};

type File<'w> = SourceFile<'w, Solidity>;

pub(crate) fn assists() -> Assists<Solidity> {
    let mut assists = syntax::assists();
    assists.language = "solidity";
    assists.keywords = Some(keywords::at);
    assists.write_import =
        Some(|_, name, path| Some(format!("import {{{name}}} from \"{path}\";")));
    assists.signatures = Some(signatures);
    assists.hints = Some(hints);
    assists.lenses = Some(lenses);
    assists.actions = Some(actions);
    assists
}

/// Adds the request `solidity/lineage`. For a position on a contract's name, it gives the locations of that contract
/// and of all its bases, in the order in which `super` passes them.
pub fn add_handlers(handlers: &mut Handlers<'_, Workspace<Solidity>>) {
    handlers.capability("experimental.lineage", |_| true);
    handlers.request("solidity/lineage", lineage_at);
}

fn lineage_at(
    context: &mut Context<'_, Workspace<Solidity>>,
    cursor: Cursor,
) -> Result<Vec<Location>, Refusal> {
    let place = context.place(&cursor)?;
    let workspace = context.questions();
    let file = workspace.file(place.source().name());
    let found = file.and_then(|file| file.occurrence_at(place.range().start()));
    let Some(binding) = found.and_then(|found| found.binding) else {
        return Err(Refusal::new("there is no name here"));
    };
    let mut locations = Vec::new();
    for contract in lineage(workspace, binding.target()) {
        let declaration = workspace.declaration(contract);
        locations.extend(declaration.and_then(|span| context.location(&span)));
    }
    Ok(locations)
}

/// NatSpec's tags become a list.
pub(crate) fn hover(file: File<'_>, offset: TextSize) -> Option<Hover> {
    let mut hover = Hover::at(file, offset)?;
    let mut lines = Vec::new();
    for line in hover.documentation.lines() {
        let (tag, rest) = line.split_once(' ').unwrap_or((line, ""));
        lines.push(match tag {
            "@notice" | "@dev" | "@title" => format!("\n{}", Hover::escape(rest)),
            "@param" => {
                let (name, about) = rest.split_once(' ').unwrap_or((rest, ""));
                format!("- **{}**: {}", Hover::escape(name), Hover::escape(about))
            }
            "@return" => format!("- *returns* {}", Hover::escape(rest)),
            _ => Hover::escape(line),
        });
    }
    hover.markdown = lines.join("\n").trim().to_owned();
    Some(hover)
}

fn signatures(file: File<'_>, offset: TextSize) -> Vec<Signature> {
    let Some(call) = file.call_around(offset) else { return Vec::new() };
    call.signatures(implied_arguments(file, call.callee))
}

/// The name of its parameter, before each argument that does not say it.
fn hints(file: File<'_>, range: TextRange) -> Vec<Hint> {
    let mut hints = Vec::new();
    for call in file.calls(range) {
        let Ok(Meaning::Callable(callable)) = call.callee.binding().map(Binding::data) else {
            continue;
        };
        let parameters =
            callable.signature.parameters.iter().skip(implied_arguments(file, call.callee));
        for (&argument, parameter) in call.arguments.iter().zip(parameters) {
            let Some(name) = parameter.name.map(|name| &file.workspace().pool()[name]) else {
                continue;
            };
            let written = &file.source().text()[argument];
            if written != name && !written.starts_with('{') {
                hints.push(Hint::new(argument.start(), format!("{name}: ")));
            }
        }
    }
    hints
}

/// 1 for `value.f()`, if a `using` has attached `f` to that value's type.
fn implied_arguments(file: File<'_>, callee: Reference<'_, Solidity>) -> usize {
    let before = &file.source().text()[..callee.range().start().into()];
    if !before.trim_end().ends_with('.') {
        return 0;
    }
    if let Some(qualifier) = callee.qualifier()
        && let Ok(holder) = qualifier.binding()
        && matches!(holder.data(), Meaning::Contract(_) | Meaning::Module)
    {
        return 0;
    }
    let Ok(function) = callee.binding() else { return 0 };
    let can_be_attached = match function.scope().owner().map(Binding::data) {
        Some(Meaning::Contract(contract)) => contract.is_library,
        _ => function.scope().kind() == ScopeKind::File,
    };
    usize::from(can_be_attached)
}

/// Above a contract with several bases, their order.
fn lenses(file: File<'_>) -> Vec<Lens> {
    let workspace = file.workspace();
    let mut lenses = Vec::new();
    for binding in file.symbols().root().bindings() {
        let names: Vec<&str> =
            lineage(workspace, binding).iter().map(|it| &workspace.pool()[it.name()]).collect();
        if names.len() > 2 {
            lenses.push(Lens::new(binding.range(), names.join(" → ")));
        }
    }
    lenses
}

/// Turns `import "a.sol";` into an import of the names that this file takes from there.
fn actions(file: File<'_>, selection: TextRange) -> Vec<Action> {
    let mut actions = Vec::new();
    for (path, imported) in file.imports() {
        let (before, after) = file.source().text().split_at(path.start().into());
        let is_plain = before.trim_end().ends_with("import")
            && after[path.len().into()..].trim_start().starts_with(';');
        if !is_plain || path.intersect(selection).is_none() {
            continue;
        }
        let mut names: Vec<&str> = Vec::new();
        for usage in file.symbols().references().filter(|usage| usage.is_bare()) {
            let offered = imported.symbols().export(usage.namespace(), usage.name());
            if offered.is_ok_and(|it| it.file() != file.symbols()) {
                names.push(&file.workspace().pool()[usage.name()]);
            }
        }
        names.sort_unstable();
        names.dedup();
        if !names.is_empty() {
            let start = file.source().span(TextRange::empty(path.start()));
            let edit = Edit::new(start, format!("{{{}}} from ", names.join(", ")));
            actions.push(Action::new("import by name", vec![edit]));
        }
    }
    actions
}

fn lineage<'w>(
    workspace: &'w Workspace<Solidity>,
    binding: Binding<'w, Solidity>,
) -> Vec<Binding<'w, Solidity>> {
    if !matches!(binding.data(), Meaning::Contract(_)) {
        return Vec::new();
    }
    let Some(lineage) = workspace.infer::<Lineage>(binding) else { return Vec::new() };
    lineage.contracts.iter().map(|&id| workspace.table().binding(id)).collect()
}
