//! The files of a workspace, and the changes that wait for its next update.

use std::collections::BTreeSet;
use std::fmt;
use std::marker::PhantomData;
use std::num::NonZeroUsize;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Source, Span, TextRange};
use sympool_intern::{Pool, SharedPool, Symbol, Trace, Tracer};
use sympool_scope::{Binding, FileId, SymbolTable};

use crate::answers::Inferences;
use crate::candidates::SortedLists;
use crate::editor::Shortlist;
use crate::entry::{Entries, Entry};
use crate::visits::Visits;
use crate::{Dependency, FrontEnd, SourceFile, words};

/// The files that are open or added, and all that they import. The [crate's page](crate) has an example.
///
/// A file is known by its name. The methods that change files only take note. [`update`](Workspace::update) applies all
/// changes together, and until then every answer is that of the last update.
///
/// After any series of changes, the diagnostics are those that a new workspace would give, on any number of threads.
pub struct Workspace<F: FrontEnd> {
    /// It is shared only with the copy in which a rename is tried.
    pub(crate) front_end: AssertUnwindSafe<Arc<F>>,
    /// The workspace is as safe to unwind and to move as if it held the front end itself.
    owns_front_end: PhantomData<F>,
    pub(crate) pool: SharedPool,
    pub(crate) table: SymbolTable<F::Language>,
    /// The file that every other imports as its prelude.
    pub(crate) builtins: FileId,
    /// Whether the builtins were declared, or the message of the panic there.
    pub(crate) has_builtins: Option<Result<(), String>>,
    pub(crate) entries: Entries<F>,
    pub(crate) by_name: FxHashMap<String, FileId>,
    /// The files by name. In an update, new ones stand at the end until it links them.
    pub(crate) alphabetical: Vec<FileId>,
    /// The files, each after those that it imports.
    pub(crate) order: Vec<FileId>,
    /// The files whose findings have consulted another, or may do so when they get their suggestions.
    pub(crate) consulters: FxHashSet<FileId>,
    /// The files that are stale, and were left for an update that does not defer.
    pub(crate) deferred: FxHashSet<FileId>,
    /// Those of them whose answers are outdated too.
    pub(crate) unanswered: FxHashSet<FileId>,
    pub(crate) visits: Visits,
    /// They go with any change, and with a purge.
    pub(crate) inferences: Inferences,
    pub(crate) opened: FxHashMap<String, Source>,
    pub(crate) added: FxHashSet<String>,
    pub(crate) changes: Changes,
    pub(crate) sorted_lists: SortedLists,
    /// While completions are worked out for an editor, which of them it wants. A front end hands no such thing on.
    pub(crate) shortlist: Option<Shortlist>,
    /// The one in which the last rename was tried. Freeing it takes long, so that waits for the next update.
    pub(crate) spent_copy: Option<Box<Workspace<F>>>,
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Whether the last update was free to use other threads.
    pub(crate) uses_threads: bool,
    pub(crate) purges: bool,
    pub(crate) defers: bool,
}

#[derive(Default)]
pub(crate) struct Changes {
    /// The open files that were given a text.
    pub(crate) edited: BTreeSet<String>,
    /// The files for which the loader may now have another text, or none.
    pub(crate) doubted: BTreeSet<String>,
    pub(crate) has_other_roots: bool,
}

impl<F: FrontEnd> Workspace<F> {
    /// A workspace with no files.
    pub fn new(front_end: F) -> Workspace<F> {
        const {
            assert!(
                F::ANSWER.is_none() || !F::BINDS_IN_ORDER,
                "a front end answers or binds in order, not both"
            )
        };
        Workspace::sharing(Arc::new(front_end), Pool::with_predefined(F::KEYWORDS))
    }

    pub(crate) fn sharing(front_end: Arc<F>, pool: Pool) -> Workspace<F> {
        let mut table = SymbolTable::new();
        Workspace {
            front_end: AssertUnwindSafe(front_end),
            owns_front_end: PhantomData,
            pool: pool.into(),
            builtins: table.add_file(F::ROOT),
            has_builtins: None,
            table,
            entries: Entries::default(),
            by_name: FxHashMap::default(),
            alphabetical: Vec::new(),
            order: Vec::new(),
            consulters: FxHashSet::default(),
            deferred: FxHashSet::default(),
            unanswered: FxHashSet::default(),
            visits: Visits::default(),
            inferences: Inferences::default(),
            opened: FxHashMap::default(),
            added: FxHashSet::default(),
            changes: Changes::default(),
            sorted_lists: SortedLists::default(),
            shortlist: None,
            spent_copy: None,
            jobs: None,
            uses_threads: false,
            purges: true,
            defers: false,
        }
    }

    /// Sets the most threads that an update uses, the caller's among them. With `None` there is one for each core.
    #[must_use]
    pub fn with_jobs(self, jobs: Option<NonZeroUsize>) -> Workspace<F> {
        Workspace { jobs, ..self }
    }

    /// Whether updates look after the pool, as they do by default: they purge it when that pays, and start again in a
    /// new one before it [wears out](Pool::wear). So a symbol may not be kept past an update, except in a tree.
    ///
    /// To keep symbols elsewhere, turn this off and purge the pool yourself, with the workspace among the roots.
    #[must_use]
    pub fn with_purging(self, purges: bool) -> Workspace<F> {
        Workspace { purges, ..self }
    }

    /// Whether updates put off the files that an editor does not show. They then check only the files that are open or
    /// have changed, and what those import. The others keep their old diagnostics until this is turned off. What the
    /// language has worked out for their names is outdated until then too, or until
    /// [`update_names`](Workspace::update_names). Diagnostics that no one had asked for may lack their suggestions
    /// meanwhile.
    pub fn defer_others(&mut self, defers: bool) {
        self.defers = defers;
    }

    /// Adds a file or replaces its text. While it is open, the loader is not asked for it.
    pub fn open(&mut self, source: Source) {
        self.changes.edited.insert(source.name().to_owned());
        self.changes.has_other_roots |=
            self.opened.insert(source.name().to_owned(), source).is_none();
    }

    /// Leaves a file to the loader again. It is dropped unless it was added or is imported.
    pub fn close(&mut self, name: &str) {
        self.changes.has_other_roots |= self.opened.remove(name).is_some();
        self.changes.edited.remove(name);
        self.reload(name);
    }

    /// Keeps one of the loader's files in the workspace, whether or not it is open or imported.
    pub fn add(&mut self, name: &str) {
        if self.added.insert(name.to_owned()) {
            self.changes.has_other_roots = true;
            self.reload(name);
        }
    }

    /// Undoes [`add`](Workspace::add).
    pub fn remove(&mut self, name: &str) {
        self.changes.has_other_roots |= self.added.remove(name);
        self.reload(name);
    }

    /// Notes that the loader may now give another text for a file, or one where it had none, or none. If the text
    /// turns out the same, nothing is checked. An open file is not affected.
    pub fn reload(&mut self, name: &str) {
        self.changes.doubted.insert(name.to_owned());
    }

    /// Forgets all but which files are open or added, at once. Use it when the loader would now locate imports
    /// differently.
    pub fn restart(&mut self) {
        for (id, _) in self.entries.drain(..) {
            self.table.remove_file(id);
        }
        self.table.build(self.builtins).finish();
        self.has_builtins = None;
        self.by_name.clear();
        self.alphabetical.clear();
        self.order.clear();
        self.consulters.clear();
        self.deferred.clear();
        self.unanswered.clear();
        self.visits = Visits::default();
        self.inferences = Inferences::default();
        self.changes.doubted.extend(self.opened.keys().chain(&self.added).cloned());
        self.changes.has_other_roots = true;
    }

    /// [Restarts](Workspace::restart) with another front end, such as one with other builtins.
    pub fn set_front_end(&mut self, front_end: F) {
        self.front_end = AssertUnwindSafe(Arc::new(front_end));
        self.restart();
    }

    /// The front end.
    pub fn front_end(&self) -> &F {
        &self.front_end
    }

    /// The pool that all names are in.
    pub fn pool(&self) -> &SharedPool {
        &self.pool
    }

    /// Exchanges the pool with another: to start with one that has limits, or to lend your own for each update. The
    /// workspace's symbols mean something only in the pool that it had while they were made.
    pub fn swap_pool(&mut self, other: &mut Pool) {
        // A suggestion cannot be worked out in another pool.
        self.suggest_for(self.consulters.iter().filter_map(|&id| self.file_by_id(id)), usize::MAX);
        self.pool.with_pool(|pool| std::mem::swap(pool, other));
        self.inferences = Inferences::default();
    }

    /// The names of all files.
    pub fn table(&self) -> &SymbolTable<F::Language> {
        &self.table
    }

    /// A file, unless it is not in the workspace or could not be read.
    pub fn file(&self, name: &str) -> Option<SourceFile<'_, F>> {
        self.file_by_id(*self.by_name.get(name)?)
    }

    /// The file that a part of the table comes from. The builtins come from none.
    pub fn file_by_id(&self, id: FileId) -> Option<SourceFile<'_, F>> {
        SourceFile::new(self, id)
    }

    /// The files that could be read, in the order of their names.
    pub fn files(&self) -> impl Iterator<Item = SourceFile<'_, F>> {
        self.alphabetical.iter().filter_map(|&id| self.file_by_id(id))
    }

    /// The names of all files in order, with those that could not be read.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.alphabetical.iter().map(|id| self.entries[id].name.as_str())
    }

    /// Every name whose file matters: those of the files, and those that were [looked for](crate::Locator::exists).
    /// These are the ones to watch. A name may come more than once.
    pub fn watched_names(&self) -> impl Iterator<Item = &str> {
        let probes = self.entries.values().flat_map(|entry| &entry.parsed.probes);
        self.file_names().chain(probes.map(|(name, _)| name.as_str()))
    }

    /// Why a file could not be read.
    pub fn failure(&self, name: &str) -> Option<&str> {
        self.entries[self.by_name.get(name)?].text.as_ref().err().map(String::as_str)
    }

    /// Where a binding's name is first declared. A builtin is declared nowhere.
    pub fn declaration(&self, binding: Binding<'_, F::Language>) -> Option<Span> {
        self.front_end.extent(binding)?;
        self.span(binding.file().id(), binding.range())
    }

    pub(crate) fn span(&self, file: FileId, range: TextRange) -> Option<Span> {
        Some(self.file_by_id(file)?.source().span(range))
    }

    /// The places as spans, by the names of their files and then by offset, each once.
    pub(crate) fn spans(&self, places: impl Iterator<Item = (FileId, TextRange)>) -> Vec<Span> {
        let keyed = places.filter_map(|(id, range)| {
            let file = self.file_by_id(id)?;
            Some(((file.entry.number, range.start(), range.end()), file.source().span(range)))
        });
        let mut keyed: Vec<_> = keyed.collect();
        keyed.sort_unstable_by_key(|(key, _)| *key);
        keyed.dedup_by_key(|(key, _)| *key);
        keyed.into_iter().map(|(_, span)| span).collect()
    }

    /// The text of a path.
    pub(crate) fn join(&self, names: &[Symbol]) -> String {
        let segments: Vec<&str> = names.iter().map(|&name| &self.pool[name]).collect();
        segments.join(words::separator::<F>())
    }

    /// Why an import could not be located or read.
    pub(crate) fn import_failure<'a>(&'a self, import: &'a Dependency) -> Option<&'a str> {
        let unread = || self.entries[&import.file()?].text.as_ref().err();
        import.target.as_ref().err().or_else(unread).map(String::as_str)
    }

    pub(crate) fn is_root(&self, name: &str) -> bool {
        self.opened.contains_key(name) || self.added.contains(name)
    }

    pub(crate) fn entry_mut(&mut self, id: FileId) -> &mut Entry<F> {
        self.entries.get_mut(&id).expect("the file is in the workspace")
    }
}

impl<F: FrontEnd> Trace for Workspace<F> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        Roots(&self.table, &self.entries).trace(tracer);
    }
}

/// The parts of a workspace that hold symbols.
pub(crate) struct Roots<'a, F: FrontEnd>(
    pub(crate) &'a SymbolTable<F::Language>,
    pub(crate) &'a Entries<F>,
);

impl<F: FrontEnd> Trace for Roots<'_, F> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.0.trace(tracer);
        for entry in self.1.values() {
            entry.parsed.tree.trace(tracer);
        }
    }
}

impl<F: FrontEnd> fmt::Debug for Workspace<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<&str> = self.file_names().collect();
        f.debug_struct("Workspace").field("files", &files).finish_non_exhaustive()
    }
}
