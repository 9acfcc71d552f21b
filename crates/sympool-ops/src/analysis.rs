//! Checks `.ops` files together, keeps them up to date, and answers questions about their names.
//!
//! The names live in a [`sympool_scope::SymbolTable`] over [`Ops`], so its views ([`Binding`],
//! scopes, references) are what the answers are made of.

mod entity;
mod expansion;
mod file;
mod graph;
mod host;
mod loader;
pub(crate) mod module;
mod occurrence;
mod rename;
mod report;
mod resolve;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Source, Span};
use sympool_intern::{Pool, Trace, Tracer};
use sympool_scope::{FileId, SymbolTable};

use self::entity::Sense;
pub use sympool_scope::Role;

pub use self::entity::{Binding, Entity, EntityKind, Namespace, Ops, ScopeKind};
pub use self::file::CheckedFile;
use self::graph::{Change, File};
pub use self::loader::{Loader, NoImports};
use self::module::{Module, Operand};
pub use self::occurrence::Occurrence;
pub use self::rename::RenameError;
use crate::{Options, Value};

/// A set of open files and all that they import.
///
/// [`open`](Analysis::open), [`close`](Analysis::close) and [`reload`](Analysis::reload) only take
/// note of a change. [`update`](Analysis::update) applies them: it parses what changed, and checks
/// that and what imports it. Files are known by the [name](Source::name) of their source.
///
/// Names go into your pool, which must be the same in every call. Purge it with the analysis among
/// the roots.
///
/// ```
/// use std::collections::HashMap;
///
/// use sympool_diagnostics::Source;
/// use sympool_intern::Pool;
/// use sympool_ops::{Analysis, Options};
///
/// let mut pool = Pool::new();
/// let mut files = HashMap::from([("lib/dot.ops".to_owned(), "op dot(x);".to_owned())]);
/// let mut analysis = Analysis::new(Options::new());
///
/// analysis.open(Source::new("main.ops", r#"import "lib/dot.ops"; dto(1);"#));
/// analysis.update(&mut pool, &mut files);
/// assert_eq!(analysis.file("main.ops").unwrap().diagnostics()[0].code(), "unknown-operation");
///
/// analysis.open(Source::new("main.ops", r#"import "lib/dot.ops"; dot(1);"#));
/// assert_eq!(analysis.update(&mut pool, &mut files), ["main.ops"]);
/// assert!(analysis.file("main.ops").unwrap().diagnostics().is_empty());
///
/// pool.purge(&analysis);
/// assert_eq!(pool.get("dto"), None);
/// ```
#[derive(Debug)]
pub struct Analysis {
    options: Options,
    symbols: SymbolTable<Ops>,
    /// The host's names, which every file imports as its prelude.
    host: FileId,
    /// Made by the first update, which is when there is a pool.
    host_module: Option<Module>,
    files: FxHashMap<FileId, File>,
    by_name: BTreeMap<String, FileId>,
    changes: BTreeMap<String, Change>,
}

impl Analysis {
    /// An analysis with no files.
    pub fn new(options: Options) -> Analysis {
        let mut symbols = SymbolTable::new();
        let host = symbols.add_file(ScopeKind::File);
        Analysis {
            options,
            symbols,
            host,
            host_module: None,
            files: FxHashMap::default(),
            by_name: BTreeMap::new(),
            changes: BTreeMap::new(),
        }
    }

    /// Adds a file or replaces its text. While it is open, the loader is not asked for it.
    pub fn open(&mut self, source: Source) {
        self.changes.insert(source.name().to_owned(), Change::Open(source));
    }

    /// Leaves a file to the loader again. It is dropped unless an open file imports it.
    pub fn close(&mut self, name: &str) {
        self.changes.insert(name.to_owned(), Change::Close);
    }

    /// Notes that the loader may now give another text for a file, or one where it had none. An
    /// open file is not affected.
    pub fn reload(&mut self, name: &str) {
        self.changes.entry(name.to_owned()).or_insert(Change::Reload);
    }

    /// Applies the changes, and returns the names of the files that it checked, imports first.
    pub fn update(&mut self, pool: &mut Pool, loader: &mut dyn Loader) -> Vec<String> {
        if self.host_module.is_none() {
            let builder = self.symbols.build(self.host);
            self.host_module = Some(host::declare(&self.options, builder, pool));
        }
        self.apply_changes();
        self.check_stale_files(pool, loader)
    }

    /// A file that is open or was imported, as of the last update.
    pub fn file(&self, name: &str) -> Option<CheckedFile<'_>> {
        self.checked(*self.by_name.get(name)?)
    }

    /// The names of the files that are open or imported, those that failed to load included.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// Where a binding's name is declared. What the host provides or inference made is nowhere.
    pub fn declaration(&self, binding: Binding<'_>) -> Option<Span> {
        binding.data().extent()?;
        Some(self.checked(binding.file().id())?.source().span(binding.range()))
    }

    /// Where a binding is used, in all files.
    pub fn references(&self, binding: Binding<'_>) -> Vec<Span> {
        let spans = binding.references().filter_map(|reference| {
            Some(self.checked(reference.file().id())?.source().span(reference.range()))
        });
        spans.collect()
    }

    /// The value that a name or a character stands for. A parameter has none of its own.
    pub fn value(&self, binding: Binding<'_>) -> Option<&Value> {
        let Sense::Value(Operand::Constant(constant)) = binding.data().sense else { return None };
        Some(&self.module(binding.file().id())?.constants[constant as usize].value)
    }

    fn checked(&self, id: FileId) -> Option<CheckedFile<'_>> {
        let file = self.files.get(&id)?;
        Some(CheckedFile::new(self, id, file.tree()?, file.module.as_ref()?))
    }

    fn module(&self, id: FileId) -> Option<&Module> {
        if id == self.host {
            self.host_module.as_ref()
        } else {
            self.files.get(&id)?.module.as_ref()
        }
    }
}

impl Default for Analysis {
    fn default() -> Analysis {
        Analysis::new(Options::new())
    }
}

impl Trace for Analysis {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.symbols.trace(tracer);
        self.files.values().filter_map(File::tree).for_each(|tree| tree.trace(tracer));
    }
}
