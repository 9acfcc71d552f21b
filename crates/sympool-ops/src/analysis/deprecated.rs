//! The methods of `Analysis`, which is a [`Workspace`] over the caller's pool, and the types that only it needs.

#![expect(deprecated, reason = "these are the deprecated items")]

mod loader;
mod rename;

use std::cell::RefCell;

use rustc_hash::FxHashSet;
use sympool_diagnostics::{Source, Span};
use sympool_intern::{Pool, Trace, Tracer};
use sympool_workspace::{Listing, Workspace};

pub use self::loader::Loader;
pub use self::rename::RenameError;
use super::{Analysis, Binding, CheckedFile, OpsFrontEnd, front_end};
use crate::{Options, Value};

impl Analysis {
    /// An analysis with no files.
    pub fn new(options: Options) -> Analysis {
        Analysis { workspace: Workspace::new(OpsFrontEnd::new(options)).with_purging(false) }
    }

    /// Adds a file or replaces its text. While it is open, the loader is not asked for it.
    pub fn open(&mut self, source: Source) {
        self.workspace.open(source);
    }

    /// Leaves a file to the loader again. It is dropped unless an open file imports it.
    pub fn close(&mut self, name: &str) {
        self.workspace.close(name);
    }

    /// Notes that the loader may now give another text for a file, or one where it had none. An
    /// open file is not affected.
    pub fn reload(&mut self, name: &str) {
        self.workspace.reload(name);
    }

    /// Applies the changes, and returns the names of the files whose programs may have changed,
    /// imports first.
    pub fn update(&mut self, pool: &mut Pool, loader: &mut dyn Loader) -> Vec<String> {
        self.workspace.swap_pool(pool);
        let checked = self.workspace.update_here(&loader::Lent(RefCell::new(loader)));
        self.workspace.swap_pool(pool);

        let mut files: Vec<_> =
            checked.iter().filter_map(|name| self.workspace.file(name)).collect();
        let mut changed: FxHashSet<&str> = files.iter().map(|file| file.name()).collect();
        let mut next = 0;
        while let Some(&file) = files.get(next) {
            files.extend(file.importers().filter(|importer| changed.insert(importer.name())));
            next += 1;
        }
        let mut listing = Listing::new();
        let ordered = files.into_iter().flat_map(|file| listing.files(file));
        ordered
            .map(|file| file.name())
            .filter(|name| changed.contains(name))
            .map(str::to_owned)
            .collect()
    }

    /// A file that is open or was imported, as of the last update.
    pub fn file(&self, name: &str) -> Option<CheckedFile<'_>> {
        CheckedFile::new(self.workspace.file(name)?)
    }

    /// The names of the files that are open or imported, those that failed to load included.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.workspace.file_names()
    }

    /// Where a binding's name is declared. What the host provides or inference made is nowhere.
    pub fn declaration(&self, binding: Binding<'_>) -> Option<Span> {
        self.workspace.declaration(binding)
    }

    /// Where a binding is used, in all files.
    pub fn references(&self, binding: Binding<'_>) -> Vec<Span> {
        let spans = binding.references().filter_map(|reference| {
            Some(self.workspace.file_by_id(reference.file().id())?.source().span(reference.range()))
        });
        spans.collect()
    }

    /// The value that a name or a character stands for. A parameter has none of its own.
    pub fn value(&self, binding: Binding<'_>) -> Option<&Value> {
        front_end::value(&self.workspace, binding)
    }
}

impl Default for Analysis {
    fn default() -> Analysis {
        Analysis::new(Options::new())
    }
}

impl Trace for Analysis {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.workspace.trace(tracer);
    }
}
