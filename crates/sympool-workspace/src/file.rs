//! A view of one file of a workspace.

use std::fmt;

use rustc_hash::FxHashSet;
use sympool_diagnostics::{Diagnostic, Source, TextRange, TextSize};
use sympool_scope::FileId;

use crate::entry::Entry;
use crate::{FrontEnd, Workspace, words};

/// One file of a [`Workspace`], as of its last update. It answers an editor's questions.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = OpsFrontEnd::new(Options::new());
/// # use sympool_diagnostics::Source;
/// # use sympool_workspace::Workspace;
/// let files = std::collections::HashMap::from([("lib.ops".to_owned(), "op dot(x);".to_owned())]);
/// let mut workspace = Workspace::new(my_language);
/// workspace.open(Source::new("main.ops", r#"import "lib.ops"; dot(1);"#));
/// workspace.update(&files);
///
/// let (file, dot) = (workspace.file("main.ops").unwrap(), 18.into());
/// assert_eq!(file.definitions(dot)[0].location().to_string(), "lib.ops:1:4");
/// assert_eq!(file.hover(dot).unwrap().code, "op dot(x);");
/// assert!(workspace.complete("main.ops", dot, &files).items.iter().any(|item| item.name == "dot"));
/// ```
pub struct SourceFile<'w, F: FrontEnd> {
    pub(crate) workspace: &'w Workspace<F>,
    pub(crate) entry: &'w Entry<F>,
    id: FileId,
    source: &'w Source,
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// The workspace that the file is in.
    pub fn workspace(self) -> &'w Workspace<F> {
        self.workspace
    }

    /// The name that the workspace knows it by.
    pub fn name(self) -> &'w str {
        &self.entry.name
    }

    /// The text.
    pub fn source(self) -> &'w Source {
        self.source
    }

    /// What [`FrontEnd::bind`] returned, unless it panicked. A file that is handed to a front end always has one.
    pub fn tree(self) -> Option<&'w F::Tree> {
        self.entry.tree()
    }

    /// The file's part of the symbol table: its scopes, bindings and references.
    pub fn symbols(self) -> sympool_scope::File<'w, F::Language> {
        self.workspace.table.file(self.id)
    }

    /// The files that this one imports and that could be read, each with the range of its path.
    pub fn imports(self) -> impl Iterator<Item = (TextRange, SourceFile<'w, F>)> {
        self.entry.written_imports().filter_map(move |import| {
            Some((import.range, self.workspace.file_by_id(import.file()?)?))
        })
    }

    /// The files that import this one, once for each import.
    pub fn importers(self) -> impl Iterator<Item = SourceFile<'w, F>> {
        self.entry.importers.iter().filter_map(move |&id| self.workspace.file_by_id(id))
    }

    /// Whether [`FrontEnd::bind`] reported an error.
    pub fn has_syntax_errors(self) -> bool {
        self.entry.parsed.has_errors
    }

    /// Whether it is not the user's. A library can be navigated, but no rename edits it, and it has only errors.
    ///
    /// It is one if the [loader](crate::Loader::is_library) or the [front end](FrontEnd::is_library) says so, or if it
    /// lies in a [skipped folder](FrontEnd::SKIPPED_FOLDERS) and was not [added](Workspace::add).
    pub fn is_library(self) -> bool {
        self.entry.is_library
    }

    /// The file's own diagnostics, in the order of the text. [`Workspace::diagnostics`] adds those of its imports.
    pub fn diagnostics(self) -> Vec<&'w Diagnostic> {
        self.suggest();
        self.known_diagnostics()
    }

    /// The same, without the suggestions that no one has asked for yet.
    pub(crate) fn known_diagnostics(self) -> Vec<&'w Diagnostic> {
        let passes = self.entry.findings();
        let mut all: Vec<_> = passes.flat_map(|found| &found.diagnostics).collect();
        all.retain(|diagnostic| self.shows(diagnostic));
        all.sort_by_key(|diagnostic| place_in_text(diagnostic));
        all
    }

    /// Where its errors start.
    pub(crate) fn error_starts(self) -> FxHashSet<TextSize> {
        let errors = self.known_diagnostics().into_iter().filter(|it| it.is_error());
        errors.filter_map(|error| Some(error.span()?.range().start())).collect()
    }

    pub(crate) fn shows(self, diagnostic: &Diagnostic) -> bool {
        diagnostic.is_error() || !self.is_library()
    }

    pub(crate) fn new(workspace: &'w Workspace<F>, id: FileId) -> Option<SourceFile<'w, F>> {
        let entry = workspace.entries.get(&id)?;
        Some(SourceFile { workspace, entry, id, source: entry.text.as_ref().ok()? })
    }

    pub(crate) fn id(self) -> FileId {
        self.id
    }

    pub(crate) fn front_end(self) -> &'w F {
        &self.workspace.front_end
    }

    /// Whether a syntax error may hide a declaration or a use of a name: the text has the word, outside comments, at a
    /// place where the front end recorded nothing.
    pub(crate) fn may_hide(self, name: &str) -> bool {
        let strays = || {
            let words =
                self.unrecorded_words(vec![TextRange::up_to(TextSize::of(self.source.text()))]);
            words.map(|(_, word)| word.to_owned()).collect()
        };
        (self.has_syntax_errors() || self.tree().is_none())
            && self.entry.parsed.strays.get_or_init(strays).contains(name)
    }

    /// The words in the text that is [not understood](crate::Binder::not_understood).
    pub(crate) fn unread_words(self) -> impl Iterator<Item = (TextRange, &'w str)> {
        let passes = self.entry.findings();
        self.unrecorded_words(passes.flat_map(|found| &found.unread).copied().collect())
    }

    /// The words in some ranges, outside comments, at which the front end has recorded nothing.
    pub(crate) fn unrecorded_words(
        self,
        ranges: Vec<TextRange>,
    ) -> impl Iterator<Item = (TextRange, &'w str)> {
        let mut recorded: FxHashSet<TextSize> = FxHashSet::default();
        if !ranges.is_empty() {
            recorded.extend(self.symbols().declarations().map(|(_, range)| range.start()));
            recorded.extend(self.symbols().references().map(|usage| usage.range().start()));
        }
        let words = ranges.into_iter().flat_map(move |range| {
            let range = self.source.span(range).range();
            let words = words::outside_comments(self.front_end(), &self.source.text()[range]);
            words.map(move |(at, word)| {
                (TextRange::at(range.start() + at, TextSize::of(word)), word)
            })
        });
        words.filter(move |(range, _)| !recorded.contains(&range.start()))
    }
}

/// A diagnostic that has no place, such as the count of those left out, comes last.
pub(crate) fn place_in_text(diagnostic: &Diagnostic) -> u32 {
    diagnostic.span().map_or(u32::MAX, |span| span.range().start().into())
}

impl<F: FrontEnd> Clone for SourceFile<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: FrontEnd> Copy for SourceFile<'_, F> {}

impl<F: FrontEnd> fmt::Debug for SourceFile<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SourceFile").field(self.source).finish()
    }
}
