//! Compares every name of every scope in the standard library with CPython's symtable.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use sympool::Pool;
use sympool::scope::{File, FileId, Reference, Scope, SymbolTable, TextSize};

use super::binder::{Home, IMPORTED, Kind, Python, bind};
use crate::Tally;

struct Module<'a> {
    name: &'a str,
    path: &'a str,
    text: String,
    /// As `symbols.py` prints them.
    rows: Vec<&'a str>,
}

pub fn agree() -> Result<Vec<Tally>> {
    let mut python = Command::new("python3");
    let output = python.args(["-c", include_str!("symbols.py")]).stderr(Stdio::inherit()).output();
    let output = output.context("cannot run python3")?;
    ensure!(output.status.success(), "python3 failed");
    let listing = String::from_utf8(output.stdout)?;
    let mut modules = Vec::new();
    for line in listing.lines() {
        match line.strip_prefix("file\t").and_then(|rest| rest.split_once('\t')) {
            Some((name, path)) => modules.push(Module {
                name,
                path,
                text: fs::read_to_string(path)?,
                rows: Vec::new(),
            }),
            None => modules.last_mut().context("a row comes before its file")?.rows.push(line),
        }
    }

    let (mut pool, mut table) = (Pool::new(), SymbolTable::<Python>::new());
    let ids: Vec<FileId> = modules.iter().map(|_| table.add_file(Kind::Module)).collect();
    let by_name: HashMap<_, _> =
        modules.iter().map(|it| it.name.trim_end_matches(".__init__")).zip(&ids).collect();
    for (module, &id) in modules.iter().zip(&ids) {
        let locate = |dots: u32, name: &str| {
            let mut parts: Vec<&str> = module.name.split('.').collect();
            parts.truncate(if dots == 0 { 0 } else { parts.len().checked_sub(dots as usize)? });
            parts.extend(Some(name).filter(|name| !name.is_empty()));
            by_name.get(&*parts.join(".")).map(|&&id| id)
        };
        let parsed = ruff_python_parser::parse_module(&module.text)
            .with_context(|| module.path.to_owned())?;
        bind(table.build(id), &mut pool, &locate, &parsed.syntax().body);
    }

    let mut names = Tally::new(format!(
        "Python names that live where symtable says, in {} files",
        modules.len()
    ));
    let mut lookups = Tally::new("Python references where a lookup by offset agrees");
    for (module, &id) in modules.iter().zip(&ids) {
        let file = table.file(id);
        // Scopes without a name share a key, so rows are counted.
        let mut counts: BTreeMap<String, [usize; 2]> = BTreeMap::new();
        for row in our_rows(file, &pool, &module.text) {
            counts.entry(row).or_default()[0] += 1;
        }
        for &row in &module.rows {
            counts.entry(row.to_owned()).or_default()[1] += 1;
        }
        for (row, [ours, theirs]) in counts {
            for nth in 0..ours.max(theirs) {
                names.compare(nth < ours, nth < theirs, || format!("{} {row}", module.path));
            }
        }
        // What an import or `global` names is not looked up from where it is written.
        let is_bare = |used: &Reference<'_, Python>| used.tag() == 0 && !used.range().is_empty();
        for used in file.references().filter(is_bare) {
            let at = used.range().start();
            lookups.compare(file.lookup_at(at, (), used.name()), used.binding(), || {
                format!("{} {at:?}", module.path)
            });
        }
    }
    Ok(vec![names, lookups])
}

fn our_rows(file: File<'_, Python>, pool: &Pool, text: &str) -> impl Iterator<Item = String> {
    let mut rows = BTreeSet::new();
    for binding in file.bindings().filter(|binding| !binding.range().is_empty()) {
        let home = match binding.data() {
            Home::Local => "local",
            Home::ClassCell => "free",
            Home::Global | Home::Nonlocal => continue,
        };
        rows.insert((binding.scope().id(), binding.name(), home));
    }
    for used in file.references().filter(|used| used.tag() != IMPORTED) {
        rows.insert((used.scope().id(), used.name(), home(used)));
    }

    let newlines: Vec<TextSize> =
        text.match_indices('\n').map(|(at, _)| (at as u32).into()).collect();
    let line = |scope: Scope<'_, Python>| {
        let declarations = scope.owner().into_iter().flat_map(|owner| owner.declarations());
        let name =
            declarations.map(|range| range.start()).filter(|&at| at < scope.range().start()).max();
        name.map_or(0, |at| newlines.partition_point(|&newline| newline < at) + 1)
    };
    let mut keys = HashMap::new();
    for scope in file.scopes() {
        let key = scope.parent().map(|parent| format!("{}/{}", keys[&parent.id()], line(scope)));
        keys.insert(scope.id(), key.unwrap_or_default());
    }
    rows.into_iter()
        .map(move |(scope, name, home)| format!("{}\t{}\t{home}", keys[&scope], &pool[name]))
}

/// Where the variable is that a reference resolves to. An import is a variable, so only other aliases are followed.
fn home(used: Reference<'_, Python>) -> &'static str {
    let mut found = used.direct_binding().ok();
    while let Some(alias) =
        found.filter(|binding| matches!(binding.data(), Home::Global | Home::Nonlocal))
    {
        found = alias.alias_of().and_then(|path| path.direct_binding().ok());
    }
    match found {
        // A star import may win over the module's own variable, which symtable cannot know.
        _ if used.scope().depth() == 0 && used.scope().get((), used.name()).is_some() => "local",
        Some(binding) if binding.scope().depth() == 0 => "global",
        Some(binding) if binding.scope() == used.scope() && *binding.data() == Home::Local => {
            "local"
        }
        Some(_) => "free",
        None => "global",
    }
}
