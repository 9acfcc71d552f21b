//! The one trait through which a server or a command asks about names.

mod from_records;
mod of_workspace;
mod values;

use std::io;

use sympool_diagnostics::{Diagnostic, Source, Span, TextRange};
use sympool_intern::Pool;

pub use self::values::{Calls, Change, Depth, Item, Mention, Traits, Work};
use crate::{
    Action, Completions, Edit, Hint, Hover, Lens, Loader, Record, RenameError, Signature, Wanted,
};

/// All that a language server or a command asks about names, in plain types. A [`Workspace`](crate::Workspace) answers from memory.
///
/// A file is given by its name, and a place by a [`Span`] in that file's [`source`](Questions::source). Where one name
/// is meant, it is the one at the start of the span. All answers are as of the last [`catch_up`](Questions::catch_up).
///
/// An implementation can start with the first four methods. If it also has [`records`](Questions::records), the
/// questions about definitions, references, calls, outlines and hovers are answered from those. The rest have empty
/// answers by default.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = OpsFrontEnd::new(Options::new());
/// # use sympool_diagnostics::{Source, TextRange};
/// # use sympool_workspace::{Questions, Workspace};
/// let mut workspace = Workspace::new(my_language);
/// workspace.open(Source::new("a.ops", "op dot(); def twice() { dot(); dot(); }"));
/// workspace.update(&std::collections::HashMap::new());
///
/// let dot = workspace.source("a.ops").unwrap().span(TextRange::empty(3.into()));
/// let callers = workspace.callers(&dot);
/// assert_eq!((callers[0].item.name.as_str(), callers[0].places.len()), ("twice", 2));
/// ```
#[expect(
    unused_variables,
    reason = "the names of the defaults' parameters are their documentation"
)]
pub trait Questions {
    /// What the language is like, and which questions are worth asking.
    fn traits(&self) -> Traits;

    /// Takes note of a change. Nothing is worked out yet.
    fn note(&mut self, change: Change<'_>);

    /// Applies the changes, and gives the names of the files whose answers may be new. It gives `None` if the work was
    /// stopped. No answer can then be trusted until a later call has run to its end.
    fn catch_up(&mut self, depth: Depth, work: Work<'_>) -> Option<Vec<String>>;

    /// The text of a file that is known.
    fn source(&self, file: &str) -> Option<Source>;

    /// Hands over the records that are wanted, in any order and perhaps with repeats. Their texts are put into `pool`.
    /// An [`Inquiry`](crate::Inquiry) makes sense of them.
    ///
    /// # Errors
    ///
    /// When they cannot be read.
    fn records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) -> io::Result<()> {
        Ok(())
    }

    /// What the user should be told, and has not been yet: a failure, or why answers may be incomplete.
    fn take_notes(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// The name by which editors know the language of a file.
    fn language_of(&self, file: &str) -> &'static str {
        self.traits().language
    }

    /// The names of all files whose changes would matter, be they there or not.
    fn watched(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        Box::new(std::iter::empty())
    }

    /// The diagnostics of some files and of all that they import, each once, and in the list of the first that leads
    /// to it.
    fn diagnostics_of(&self, files: &[&str]) -> Vec<Vec<Diagnostic>> {
        Vec::new()
    }

    /// The range of each import's path in a file, with the name of the file that it leads to.
    fn imports(&self, file: &str) -> Vec<(TextRange, &str)> {
        Vec::new()
    }

    /// Each name in a file that leads somewhere, in the order of the text.
    fn mentions(&self, file: &str) -> Vec<Mention> {
        from_records::mentions(self, file)
    }

    /// Those of its file that mean the same as the name at a place.
    fn highlights(&self, place: &Span) -> Vec<Mention> {
        from_records::highlights(self, place)
    }

    /// What a file declares, in the order of the text. Each comes with the index of the item around it, and has no
    /// `container`.
    fn outline(&self, file: &str) -> Vec<(Item, Option<usize>)> {
        from_records::outline(self, file)
    }

    /// The declarations that have the letters of a query in order, in any case, best first. In a query such as `a.b`,
    /// the last segment is for the name, and the others are for what it is declared in.
    fn search(&self, query: &str, limit: usize) -> Vec<Item> {
        from_records::search(self, query, limit)
    }

    /// The ranges of a file that can be folded away, outermost first.
    fn folds(&self, file: &str) -> Vec<TextRange> {
        Vec::new()
    }

    /// The ranges to which a selection at a place can grow. Each holds the one before.
    fn selections(&self, place: &Span) -> Vec<TextRange> {
        Vec::new()
    }

    /// Where this very name is declared, which may be in an import.
    fn declarations(&self, place: &Span) -> Vec<Span> {
        self.definitions(place)
    }

    /// Where a name leads in the end.
    fn definitions(&self, place: &Span) -> Vec<Span> {
        from_records::definitions(self, place)
    }

    /// Where its type is declared.
    fn type_definitions(&self, place: &Span) -> Vec<Span> {
        Vec::new()
    }

    /// What a name leads to, as an item.
    fn item_at(&self, place: &Span) -> Option<Item> {
        from_records::item_at(self, place)
    }

    /// What it directly extends or overrides.
    fn supertypes(&self, place: &Span) -> Vec<Item> {
        Vec::new()
    }

    /// What its definition calls. The places lie in that definition.
    fn callees(&self, place: &Span) -> Vec<Calls> {
        from_records::callees(self, place)
    }

    /// If other files may use a name, the file that declares it, or else its own. The next four questions, and a
    /// rename, then need all files to be known, and caught up with to [`Depth::Names`].
    fn shared_from(&self, place: &Span) -> Option<String> {
        None
    }

    /// Where a name is used, by file and then by offset. It is `None` if nothing that resolves is at the place.
    fn references_to(&self, place: &Span, with_declarations: bool) -> Option<Vec<Span>> {
        from_records::references(self, place, with_declarations)
    }

    /// Where all is declared that overrides or extends it, directly or not. By default: where a function is stored in it.
    fn implementations(&self, place: &Span) -> Vec<Span> {
        from_records::stores(self, place)
    }

    /// What directly extends or overrides it.
    fn subtypes(&self, place: &Span) -> Vec<Item> {
        Vec::new()
    }

    /// The definitions that call it. The places lie in those.
    fn callers(&self, place: &Span) -> Vec<Calls> {
        from_records::callers(self, place)
    }

    /// What to show when the pointer rests at a place.
    fn hover(&self, place: &Span) -> Option<Hover> {
        from_records::hover(self, place)
    }

    /// What could be called at a place, best first.
    fn signatures(&self, place: &Span) -> Vec<Signature> {
        Vec::new()
    }

    /// The hints to show in a span.
    fn hints(&self, span: &Span) -> Vec<Hint> {
        Vec::new()
    }

    /// The lenses to show in a file.
    fn lenses(&self, file: &str) -> Vec<Lens> {
        Vec::new()
    }

    /// The quick fixes and other actions for a selection. None of them edits a library.
    fn actions(&self, selection: &Span, loader: &dyn Loader) -> Vec<Action> {
        Vec::new()
    }

    /// A file as its formatter would have it.
    fn formatted(&self, file: &str) -> Option<String> {
        None
    }

    /// What an editor offers at a place: names with their signatures and comments, keywords, names that an import would
    /// bring, or the next segment of an import's path. If more than `limit` names are in sight, only so many stay, and
    /// only those that have the letters typed so far.
    fn completions_at(
        &mut self,
        place: &Span,
        limit: usize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        Completions::default()
    }

    /// The range of the name at a place, if it is the user's to rename.
    fn renamable(&self, place: &Span) -> Option<TextRange> {
        None
    }

    /// The edits that give a name another, as for [`Workspace::rename`](crate::Workspace::rename).
    ///
    /// # Errors
    ///
    /// As for that, and when the work is stopped.
    fn rename_at(
        &mut self,
        place: &Span,
        new_name: &str,
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        Err(RenameError::NotRenamable)
    }

    /// The edits for files that get other names, as for [`Workspace::rename_files`](crate::Workspace::rename_files).
    ///
    /// # Errors
    ///
    /// As for that, and when the work is stopped.
    fn move_files(
        &mut self,
        moves: &[(&str, &str)],
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        Ok(Vec::new())
    }
}
