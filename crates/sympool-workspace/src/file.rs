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
/// assert_eq!(file.rename(dot, "spot")?.len(), 2);
/// assert!(workspace.complete("main.ops", dot, &files).items.iter().any(|item| item.name == "dot"));
/// # Ok::<(), sympool_workspace::RenameError>(())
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

    /// The file's own diagnostics, in the order of the text. [`Workspace::diagnostics`] adds those of its imports.
    pub fn diagnostics(self) -> Vec<&'w Diagnostic> {
        self.suggest();
        self.known_diagnostics()
    }

    /// The same, without the suggestions that no one has asked for yet.
    pub(crate) fn known_diagnostics(self) -> Vec<&'w Diagnostic> {
        let passes = self.entry.findings();
        let mut all: Vec<_> = passes.flat_map(|found| &found.diagnostics).collect();
        all.sort_by_key(|diagnostic| place_in_text(diagnostic));
        all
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
            let symbols = self.symbols();
            let declared = symbols.declarations().map(|(_, range)| range);
            let recorded = declared.chain(symbols.references().map(|reference| reference.range()));
            let starts: FxHashSet<TextSize> = recorded.map(TextRange::start).collect();
            let words = words::outside_comments(self.front_end(), self.source.text());
            let strays = words.filter(|(start, _)| !starts.contains(start));
            strays.map(|(_, word)| word.to_owned()).collect()
        };
        (self.has_syntax_errors() || self.tree().is_none())
            && self.entry.parsed.strays.get_or_init(strays).contains(name)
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
