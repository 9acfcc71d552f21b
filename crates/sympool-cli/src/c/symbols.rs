//! What `symbols` prints for C.

use std::cell::RefCell;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::Path;

use sympool::c::{Analyzer, C, Entity, Index, Mention, Mentions, Options, Place, Project, Unit};
use sympool::diagnostics::{Source, TextRange, TextSize};
use sympool::scope::Binding;
use sympool::tool::{Console, Failure, SymbolRecord, print_scope_tree, read_source};
use sympool::{Pool, Resolve};

use super::{Session, UnitFlags};

#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub(crate) name: Option<&'a str>,
    pub(crate) shows_system_headers: bool,
}

impl Session {
    pub(crate) fn symbols(
        self,
        query: Query<'_>,
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if console.is_json() || query.name.is_some() {
            self.print_mentions(query.name, jobs, console)
        } else {
            self.print_trees(query.shows_system_headers, jobs, console)
        }
    }

    fn print_mentions(
        &self,
        name: Option<&str>,
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let pool = self.project.pool();
        let only = name.map(|name| pool.try_intern(name)).transpose().map_err(Failure::new)?;
        let work = |project: &Project, source: &Source, options: &Options| {
            let unit = project.analyze(source, options);
            (unit.diagnostics().to_vec(), unit.mentions(only))
        };
        let mut index = None;
        let add = |unit: Mentions, _: &mut Console| {
            index.get_or_insert_with(Index::new).add(unit);
            Ok(())
        };
        self.run(jobs, console, work, add)?;

        let Some(index) = index else { return Ok(()) };
        let mentions: Vec<Mention> = index.finish().collect();
        let records = mentions.iter().map(|it| {
            let (source, start) = (it.span.source(), it.span.range().start());
            SymbolRecord::new(
                &pool[it.name],
                it.role,
                it.kind.as_str(),
                source,
                start,
                it.entity.map(number),
            )
            .with_definition(it.is_definition)
            .with_pasted(it.is_pasted)
        });
        SymbolRecord::print_all(records, name, console)
    }

    /// A header is shown in the tree of the first unit that includes it.
    fn print_trees(
        &self,
        shows_system: bool,
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let work = |project: &Project, source: &Source, options: &Options| {
            let unit = project.analyze(source, options);
            (unit.diagnostics().to_vec(), (source.clone(), unit))
        };
        let mut shown: HashSet<String> = HashSet::new();
        let print = |(main, unit): (Source, Unit), console: &mut Console| {
            let met = RefCell::new(HashSet::new());
            let locate = |start: TextSize| {
                let Place { span, outermost, is_system, .. } = unit.place(start);
                let file = outermost.source().name();
                let is_shown =
                    (shows_system || !is_system) && (file == main.name() || !shown.contains(file));
                if is_shown {
                    met.borrow_mut().insert(file.to_owned());
                }
                is_shown.then_some(span)
            };
            let describe = |binding: Binding<'_, C>| describe(binding, self.project.pool());
            console
                .print(|out| print_scope_tree(unit.file(), main.name(), describe, locate, out))?;
            shown.extend(met.into_inner());
            Ok(())
        };
        self.run(jobs, console, work, print)
    }
}

/// One file that came preprocessed is listed in the order of its text, with its entities numbered as they are declared.
pub(crate) fn symbols_of_preprocessed(
    file: &Path,
    name: Option<&str>,
    flags: &UnitFlags,
    console: &mut Console,
) -> Result<(), Failure> {
    let (source, mut pool) = (read_source(file, Source::MAX_LEN)?, Pool::new());
    let standard = flags.compiler.for_preprocessed()?.standard.unwrap_or_default();
    let analysis = Analyzer::new().with_standard(standard).analyze(&source, &mut pool);
    console.report(analysis.diagnostics())?;

    let source = analysis.source();
    if !console.is_json() && name.is_none() {
        let describe = |binding: Binding<'_, C>| describe(binding, &pool);
        let locate = |at| Some(source.span(TextRange::empty(at)));
        return console
            .print(|out| print_scope_tree(analysis.file(), source.name(), describe, locate, out));
    }
    let wanted = analysis.occurrences().filter(|it| name.is_none_or(|name| name == &pool[it.name]));
    let records = wanted.map(|it| {
        SymbolRecord::new(
            &pool[it.name],
            it.role,
            it.kind.as_str(),
            source,
            it.range.start(),
            it.entity.map(number),
        )
    });
    SymbolRecord::print_all(records, name, console)
}

fn number(entity: Entity) -> usize {
    u32::from(entity) as usize
}

/// What is written nowhere is left out.
fn describe(binding: Binding<'_, C>, pool: &dyn Resolve) -> Option<String> {
    let name = pool.try_resolve(binding.name()).filter(|_| !binding.range().is_empty())?;
    Some(format!("{} {name}", binding.data().kind()))
}
