//! What `symbols` prints.

use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use sympool_diagnostics::{Location, Source, TextRange, TextSize, escape};
use sympool_scope::{Binding, BindingId, Language, Role};
use sympool_workspace::{FrontEnd, Listing, SourceFile, catch_panic};

use crate::{Console, Failure, print_scope_tree};

/// One line of `symbols`: one place where a name is written. It serializes as that command's JSON.
///
/// ```
/// use sympool_diagnostics::Source;
/// use sympool_scope::Role;
///
/// let source = Source::new("a.c", "int n;");
/// let record = sympool_tool::SymbolRecord::new("n", Role::Declaration, "variable", &source, 4.into(), Some(0));
/// assert_eq!(serde_json::to_value(record)?["column"], 5);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Debug, Serialize)]
pub struct SymbolRecord<'a> {
    name: &'a str,
    role: &'a str,
    kind: &'a str,
    file: &'a str,
    line: u32,
    column: u32,
    offset: u32,
    entity: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    definition: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pasted: Option<bool>,
    #[serde(flatten)]
    details: Option<Details<'a>>,
}

/// What the answer to a question adds.
#[derive(Debug, Serialize)]
pub(crate) struct Details<'a> {
    pub(crate) access: Option<&'a str>,
    pub(crate) within: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) stored_in: Option<&'a str>,
    /// The macro at this place, in whose body the name is written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) through: Option<&'a str>,
    /// The line of the source.
    pub(crate) text: &'a str,
}

const UNEXAMINED: &str = "unexamined";

impl<'a> SymbolRecord<'a> {
    /// `entity` is shared by all occurrences of one thing. An unresolved name has none.
    pub fn new(
        name: &'a str,
        role: Role,
        kind: &'a str,
        source: &'a Source,
        offset: TextSize,
        entity: Option<usize>,
    ) -> SymbolRecord<'a> {
        let Location { file, line, column, .. } = source.location(offset);
        SymbolRecord {
            name,
            role: role.as_str(),
            kind,
            file,
            line,
            column,
            offset: offset.into(),
            entity,
            definition: None,
            pasted: None,
            details: None,
        }
    }

    /// For a language that declares and defines apart: adds the key `definition`, and for people that word if it is so.
    #[must_use]
    pub fn with_definition(self, is_definition: bool) -> SymbolRecord<'a> {
        SymbolRecord { definition: Some(is_definition), ..self }
    }

    /// For a language with macros: adds the key `pasted`, for a name that is placed at the macro that made it.
    #[must_use]
    pub fn with_pasted(self, is_pasted: bool) -> SymbolRecord<'a> {
        SymbolRecord { pasted: Some(is_pasted), ..self }
    }

    /// `prefix` is left out of the file's name.
    pub(crate) fn with_details(
        self,
        details: Details<'a>,
        is_unexamined: bool,
        prefix: &str,
    ) -> SymbolRecord<'a> {
        let role = if is_unexamined { UNEXAMINED } else { self.role };
        let file = self.file.strip_prefix(prefix);
        SymbolRecord { role, file: file.unwrap_or(self.file), details: Some(details), ..self }
    }

    /// Prints the records of `symbols`. If it has `asked` for one name and there are none, a note says so.
    ///
    /// # Errors
    ///
    /// When the output fails.
    pub fn print_all(
        records: impl IntoIterator<Item = SymbolRecord<'a>>,
        asked: Option<&str>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let mut records = records.into_iter().peekable();
        if let Some(name) = asked.filter(|_| records.peek().is_none()) {
            note_absence(name, console);
        }
        records.try_for_each(|record| record.print(console))
    }

    /// Prints it, as JSON or for people.
    ///
    /// # Errors
    ///
    /// When the output fails.
    pub fn print(&self, console: &mut Console) -> Result<(), Failure> {
        if console.is_json() {
            return console.print_json(self);
        }
        console.print(|out| self.write_line(out))
    }

    fn write_line(&self, out: &mut impl Write) -> io::Result<()> {
        let SymbolRecord { role, kind, line, column, .. } = *self;
        let (file, name) = (escape(self.file), escape(self.name));
        write!(out, "{file}:{line}:{column}: {role} ")?;
        match self.entity {
            Some(entity) => write!(out, "{kind} {name} (#{entity})")?,
            None if role == UNEXAMINED => write!(out, "{name}")?,
            None => write!(out, "{kind} {name} (unresolved)")?,
        }
        for (holds, mark) in [(self.definition, " definition"), (self.pasted, " pasted")] {
            if holds == Some(true) {
                out.write_all(mark.as_bytes())?;
            }
        }
        if let Some(Details { access, within, stored_in, through, text }) = self.details {
            for (words, value) in [
                (" ", access),
                (" stored in ", stored_in),
                (" through ", through),
                (" within ", within),
            ] {
                if let Some(value) = value {
                    write!(out, "{words}{}", escape(value))?;
                }
            }
            write!(out, ": {}", escape(&text.replace('\t', " ")))?;
        }
        writeln!(out)
    }
}

pub(crate) fn note_absence(name: &str, console: &mut Console) {
    console.note(&format!("nothing is named `{name}`"));
}

/// Numbers things in the order in which they are first met.
#[derive(Default)]
struct Entities {
    numbers: FxHashMap<BindingId, usize>,
    count: usize,
    has_printed: bool,
}

impl Entities {
    /// All the parts of a package have one number.
    fn number<L: Language>(&mut self, target: Binding<'_, L>) -> usize {
        if let Some(&number) = self.numbers.get(&target.id()) {
            return number;
        }
        for part in target.parts() {
            self.numbers.insert(part.id(), self.count);
        }
        self.count += 1;
        self.count - 1
    }
}

pub(crate) fn print<F: FrontEnd>(
    roots: &[SourceFile<'_, F>],
    only: &[&str],
    console: &mut Console,
) -> Result<(), Failure> {
    let (mut listing, mut seen) = (Listing::new(), FxHashSet::default());
    let imported = roots.iter().flat_map(|&root| listing.files(root));
    let mut entities = Entities::default();
    for file in roots.iter().copied().chain(imported).filter(|file| seen.insert(file.name())) {
        let outcome = catch_panic(|| {
            if console.is_json() || !only.is_empty() {
                print_occurrences(file, only, &mut entities, console)
            } else {
                print_tree(file, console)
            }
        });
        let failure = |panic| {
            let cause = format!("the front end panicked: {panic}");
            Err(Failure::file("list the symbols of", file.name().as_ref(), cause))
        };
        console.recover(outcome.unwrap_or_else(failure))?;
    }
    if let Some(name) = only.first().filter(|_| !entities.has_printed && !roots.is_empty()) {
        note_absence(name, console);
    }
    Ok(())
}

fn print_tree<F: FrontEnd>(file: SourceFile<'_, F>, console: &mut Console) -> Result<(), Failure> {
    let workspace = file.workspace();
    let describe = |binding: Binding<'_, F::Language>| {
        Some(workspace.front_end().summary(binding, &workspace.pool()[binding.name()]))
    };
    let locate = |start| Some(file.source().span(TextRange::empty(start)));
    console
        .print(|out| print_scope_tree(file.symbols(), file.source().name(), describe, locate, out))
}

fn print_occurrences<F: FrontEnd>(
    file: SourceFile<'_, F>,
    only: &[&str],
    entities: &mut Entities,
    console: &mut Console,
) -> Result<(), Failure> {
    let workspace = file.workspace();
    for found in file.occurrences() {
        // Numbering all of them keeps the numbers the same with and without `--name`.
        let target = found.binding.map(Binding::target);
        let entity = target.map(|target| entities.number(target));
        let name = &workspace.pool()[found.name];
        if only.is_empty() || only.contains(&name) {
            entities.has_printed = true;
            let kind = workspace.front_end().noun(found.namespace, target);
            SymbolRecord::new(name, found.role, kind, file.source(), found.range.start(), entity)
                .print(console)?;
        }
    }
    Ok(())
}
