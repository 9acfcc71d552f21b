//! The checks that run on a file once all names resolve.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Diagnostic, DiagnosticList, TextRange};
use sympool_intern::Symbol;
use sympool_scope::{Binding, BindingId, FileId, Reference, ReferenceId, Suggester, Unresolved};

use crate::candidates::MAX_CANDIDATES;
use crate::entry::Findings;
use crate::suggestions::{Search, may_suggest};
use crate::{FrontEnd, Problem, SourceFile, catch_panic, panics};

/// For how many of a file's unresolved names the language is asked what it offers. Each offer may be long.
const MAX_OFFERS: usize = 1000;

thread_local!(static CHECKED_FILE: Cell<Option<FileId>> = const { Cell::new(None) });

/// One file that is being checked, for [`FrontEnd::check`].
///
/// It is checked again when what it can reach in another file changes: the names, or their
/// [signatures](FrontEnd::signature). So it is when a file that its diagnostics quote changes at all. A pass that reads
/// anything else of another file must say so with [`depend_on`](Check::depend_on).
///
/// ```
/// # use sympool_diagnostics::{Diagnostic, Source, TextRange, TextSize};
/// # use sympool_scope::{Declaration, Language};
/// # use sympool_workspace::{Binder, Check, FrontEnd, Workspace};
/// # struct Word;
/// # impl Language for Word { type Namespace = (); type ScopeKind = (); type Data = (); }
/// impl FrontEnd for Word {
/// #   type Language = Word; type Tree = ();
/// #   const NAME: &str = "word"; const EXTENSIONS: &[&str] = &[]; const ROOT: () = ();
/// #   fn bind(&self, mut file: Binder<'_, Word>) {
/// #       let text = file.source.text();
/// #       let (name, range) = (file.pool.intern(text), TextRange::up_to(TextSize::of(text)));
/// #       file.declare(Declaration::new((), name, range, ()));
/// #   }
///     fn check(&self, check: &mut Check<'_, Word>) {
///         check.defaults();
///         let file = check.file();
///         for binding in file.symbols().bindings().filter(|binding| binding.range().len() == 1.into()) {
///             let place = file.source().span(binding.range());
///             check.report(Diagnostic::warning("short-name", "one letter says little").with_primary(place, ""));
///         }
///     }
/// }
///
/// let mut workspace = Workspace::new(Word);
/// workspace.open(Source::new("a", "x"));
/// workspace.update(&std::collections::HashMap::new());
/// let codes = workspace.file("a").unwrap().diagnostics().into_iter().map(Diagnostic::code);
/// assert!(codes.eq(["unused-name", "short-name"]));
/// ```
pub struct Check<'w, F: FrontEnd> {
    file: SourceFile<'w, F>,
    tree: &'w F::Tree,
    diagnostics: DiagnosticList,
    findings: Findings,
    /// Each file has its own, so that no suggestion depends on which others were checked.
    suggester: Suggester,
    search: Search,
    /// The names for which a search was put off.
    misspelt: Vec<Symbol>,
    /// The names that the language offers in place of the unresolved ones, once that is needed.
    offers: Option<FxHashMap<ReferenceId, Vec<Symbol>>>,
    /// The names that are reported as unused unless they are spared.
    unread: Vec<Symbol>,
    /// The names that may be unused only because of an error.
    spared: FxHashSet<Symbol>,
    /// The names of the file's references, once they are needed.
    mentioned: Option<FxHashSet<Symbol>>,
    /// The position of each file among the imports, once that is needed.
    import_order: FxHashMap<FileId, usize>,
    /// Whether every import is there and every name resolves, as far as was checked.
    is_sound: bool,
}

impl<'w, F: FrontEnd> Check<'w, F> {
    /// The file.
    pub fn file(&self) -> SourceFile<'w, F> {
        self.file
    }

    /// What [`FrontEnd::bind`] returned for it.
    pub fn tree(&self) -> &'w F::Tree {
        self.tree
    }

    /// Adds a diagnostic to the file.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Has this file checked again after any change to another.
    pub fn depend_on(&mut self, file: SourceFile<'w, F>) {
        self.findings.consulted.push(file.id());
    }

    /// The nearest name that could be written in place of a reference. It is [spared](Check::spare).
    ///
    /// In an update of many files this gives `None`, and the file is checked again when its diagnostics are asked for.
    /// So let the answer change how a problem is worded, and not whether it is reported.
    pub fn similar(&mut self, reference: Reference<'w, F::Language>) -> Option<&'w str> {
        if self.diagnostics.is_full() {
            return None;
        }
        if self.search == Search::Later {
            self.misspelt.push(reference.name());
            return None;
        }
        let (file, pool) = (self.file, self.file.workspace().pool());
        let offers = self.offers.get_or_insert_with(|| offered_names(file));
        let similar = match offers.get(&reference.id()) {
            Some(names) => self.suggester.among_in(pool, reference.name(), names.iter().copied()),
            None => self.suggester.for_reference_in(pool, reference),
        }?;
        self.spare(similar);
        Some(pool.resolve(similar))
    }

    /// Keeps a name from being reported as unused, because some mistake was probably meant to use it.
    pub fn spare(&mut self, name: Symbol) {
        self.spared.insert(name);
    }

    /// Runs [`failed_imports`](Check::failed_imports), [`duplicates`](Check::duplicates),
    /// [`unresolved`](Check::unresolved) and [`unused`](Check::unused).
    pub fn defaults(&mut self) {
        self.failed_imports();
        self.duplicates();
        self.unresolved();
        self.unused();
    }

    /// Reports the imports that could not be located or read.
    pub fn failed_imports(&mut self) {
        for import in self.file.entry.written_imports() {
            if let Some(cause) = self.file.workspace.import_failure(import) {
                self.is_sound &= !self.raise(Problem::ImportFailed { range: import.range, cause });
            }
        }
    }

    /// Reports the imports that [close a cycle](crate::Dependency::closes_cycle). It is not among the defaults.
    pub fn import_cycles(&mut self) {
        let entries = &self.file.workspace.entries;
        for import in self.file.entry.written_imports() {
            let Some(cycle) = &import.cycle else { continue };
            let files = cycle.start.iter().map(|id| entries[id].name.as_str()).collect();
            let problem = Problem::ImportCycle { range: import.range, files, length: cycle.length };
            self.is_sound &= !self.raise(problem);
        }
    }

    /// Reports the names that [`Binder::declare`](crate::Binder::declare) was given twice, and those that another part
    /// of a package has too.
    pub fn duplicates(&mut self) {
        let table = self.file.workspace().table();
        for &(first, range) in self.file.entry.findings().flat_map(|found| &found.duplicates) {
            // It is gone if its scope was discarded.
            if let Some(first) = table.try_binding(first) {
                self.raise(Problem::Duplicate(first, range));
            }
        }
        for (binding, all) in self.file.symbols().clashes_unordered() {
            let mut others = self.in_order(&all, 2).into_iter();
            if let Some(other) = others.find(|&other| other != binding.target()) {
                self.raise(Problem::Duplicate(other, binding.range()));
            }
        }
    }

    /// Reports the names that are undeclared, ambiguous, private or cyclic. One is let pass if a syntax error, here or
    /// in a file that is imported, may hide its declaration, or if it [may be
    /// misread](crate::Binder::add_parser_diagnostics).
    pub fn unresolved(&mut self) {
        let (file, workspace) = (self.file, self.file.workspace());
        let mut is_hidden: FxHashMap<Symbol, bool> = FxHashMap::default();
        let mut broken: Vec<_> = file.imports().map(|(_, other)| other).chain([file]).collect();
        broken.retain(|file| file.has_syntax_errors());
        let mut doubtful: Vec<TextRange> =
            file.entry.findings().flat_map(|found| &found.doubtful).copied().collect();
        doubtful.sort_unstable_by_key(|range| range.start());
        let is_doubtful = |name: TextRange| {
            let earlier = doubtful.partition_point(|range| range.start() <= name.start());
            doubtful[..earlier].last().is_some_and(|range| range.contains(name.start()))
        };
        self.findings.has_no_choices = true;
        for reference in file.symbols().unresolved_references() {
            let name = reference.name();
            if let Some(all) = reference.candidates() {
                self.ambiguous(reference, &all);
                continue;
            }
            let problem = match reference.binding() {
                Err(Unresolved::Private(id)) => {
                    Some(Problem::Private(reference, workspace.table.binding(id)))
                }
                Err(Unresolved::Cyclic) => Some(Problem::Cyclic(reference)),
                _ => {
                    self.findings.has_undeclared = true;
                    let hides = |file: &SourceFile<'w, F>| file.may_hide(&workspace.pool[name]);
                    let is_hidden =
                        is_hidden.entry(name).or_insert_with(|| broken.iter().any(hides));
                    let is_excused = *is_hidden || is_doubtful(reference.range());
                    (!is_excused).then_some(Problem::Undeclared(reference))
                }
            };
            self.is_sound = false;
            self.spare(name);
            if let Some(problem) = problem {
                self.raise(problem);
            }
        }
    }

    /// Reports the bindings that nothing reads and the imports that nothing needs, unless the file has syntax errors.
    /// What other files can see is left out, as are names that start with `_`, and all that the checks before this one
    /// have put in doubt.
    pub fn unused(&mut self) {
        let (file, symbols) = (self.file, self.file.symbols());
        if file.has_syntax_errors() {
            return;
        }
        self.spared
            .extend(file.unread_words().filter_map(|(_, word)| file.workspace.pool.get(word)));
        for binding in symbols.unused_bindings().chain(symbols.unused_aliases()) {
            // Whether any other is used depends on files that do not make this one stale.
            if binding.is_confined()
                && !file.workspace.pool[binding.name()].starts_with('_')
                && file.front_end().extent(binding).is_some()
                && !file.workspace.visits.has(binding)
            {
                self.unread.push(binding.name());
                if !self.spared.contains(&binding.name()) {
                    self.raise(Problem::Unused(binding));
                }
            }
        }
        if self.is_sound {
            let edges = symbols.unused_edges().filter(|edge| !edge.is_passed_on());
            let imports = symbols.unused_imports().map(|import| import.range());
            for range in edges.map(|edge| edge.range()).chain(imports) {
                if !range.is_empty() {
                    self.raise(Problem::UnusedImport(range));
                }
            }
        }
    }

    pub(crate) fn run(file: SourceFile<'w, F>, search: Search) -> Findings {
        let Some(tree) = file.tree() else { return Findings::default() };
        let mut check = Check {
            file,
            tree,
            diagnostics: DiagnosticList::default(),
            findings: Findings::default(),
            suggester: Suggester::new(),
            search,
            misspelt: Vec::new(),
            offers: None,
            unread: Vec::new(),
            spared: FxHashSet::default(),
            mentioned: None,
            import_order: FxHashMap::default(),
            // A file that could not be bound might have offered any name, which then counts as no use of its import.
            is_sound: file.imports().all(|(_, imported)| imported.tree().is_some()),
        };
        let builtins = file.workspace.has_builtins.clone().unwrap_or(Ok(()));
        let outer = CHECKED_FILE.replace(Some(file.id()));
        let mut run = || catch_panic(|| file.front_end().check(&mut check));
        // What a language only chooses is entered after the checks, so none may see what was chosen before.
        let outcome = builtins.and_then(|()| match F::ANSWER {
            Some(_) => run(),
            None => file.workspace.table.without_answers(run),
        });
        CHECKED_FILE.set(outer);
        if let Err(panic) = outcome {
            check.findings.has_no_choices = false;
            check.report(panics::describe(file.source(), &panic));
        }
        let lacks_suggestions = !check.misspelt.is_empty();
        if lacks_suggestions && check.may_spare_other_names() {
            return Check::run(file, Search::Now);
        }
        let diagnostics = check.diagnostics.finish();
        let findings = Findings { diagnostics, lacks_suggestions, ..check.findings };
        file.workspace.with_quoted(file.id(), findings)
    }

    /// Whether the searches that were put off could change which names are reported as unused. A front end may have
    /// spared a name only because there was no suggestion.
    fn may_spare_other_names(&self) -> bool {
        self.unread.iter().any(|name| self.spared.contains(name))
            || may_suggest(self.file.workspace.pool(), &self.misspelt, &self.unread)
    }

    pub(crate) fn is_mentioned(&mut self, name: Symbol) -> bool {
        let names = || self.file.symbols().references().map(Reference::name).collect();
        self.mentioned.get_or_insert_with(names).contains(&name)
    }

    /// Tells whether the front end took it for a fault.
    fn raise(&mut self, problem: Problem<'w, F::Language>) -> bool {
        let Some(diagnostic) = self.file.front_end().describe(problem, self) else { return false };
        self.report(diagnostic);
        true
    }

    fn ambiguous(&mut self, reference: Reference<'w, F::Language>, all: &Arc<[BindingId]>) {
        self.spare(reference.name());
        if let Some(chosen) = self.file.choose(reference, all) {
            self.findings.has_no_choices = false;
            self.spare(chosen.name());
        } else {
            self.is_sound = false;
            let first = self.in_order(all, MAX_CANDIDATES);
            self.raise(Problem::Ambiguous(reference, first));
        }
    }

    fn in_order(&mut self, all: &Arc<[BindingId]>, most: usize) -> Vec<Binding<'w, F::Language>> {
        if self.import_order.is_empty() {
            self.import_order.extend(self.file.entry.imported().zip(0..));
        }
        self.file.first_candidates(all, &self.import_order, most)
    }
}

/// If the caller was called by [`FrontEnd::check`], the file that this is for.
pub(crate) fn checked_file() -> Option<FileId> {
    CHECKED_FILE.get()
}

impl<F: FrontEnd> fmt::Debug for Check<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Check").field("file", &self.file).finish_non_exhaustive()
    }
}

/// What the language offers in place of each undeclared name of a file.
fn offered_names<F: FrontEnd>(file: SourceFile<'_, F>) -> FxHashMap<ReferenceId, Vec<Symbol>> {
    let undeclared = file.symbols().unresolved_references().filter(|it| it.candidates().is_none());
    let mut names = FxHashMap::default();
    for (usage, offer) in file.offers(undeclared.map(Reference::id).take(MAX_OFFERS)) {
        if let Some(offer) = offer {
            names.insert(usage, offer.into_iter().map(|(name, _)| name).collect());
        }
    }
    names
}
