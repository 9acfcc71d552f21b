//! The trait that a language implements.

use std::hash::Hash;
use std::io;

use sympool_diagnostics::{Diagnostic, TextRange, TextSize};
use sympool_intern::{Pool, Predefined, Trace};
use sympool_scope::{Binding, BindingId, Builder, Language, Reference};

use crate::{
    Answers, Assists, Binder, Check, Completions, Hover, Imported, Kind, Locator, Problem,
    RenameRules, SourceFile,
};

/// A language, as a [`Workspace`](crate::Workspace) needs it. The [crate's page](crate) has a whole one.
///
/// Only [`bind`](FrontEnd::bind) must be written. Every other method has a default, which can be replaced by itself.
/// Methods run on any thread. A panic in one fails that file or that question, and no other.
#[expect(
    unused_variables,
    reason = "the names of the defaults' parameters are their documentation"
)]
pub trait FrontEnd: Sized + Send + Sync {
    /// The types in the symbol table. It is often `Self`.
    type Language: Language<
            Namespace: Send + Sync,
            ScopeKind: Trace + Send + Sync,
            Data: Trace + Hash + Send + Sync,
        >;

    /// What is kept of each file beside its names: its syntax tree, or `()`.
    type Tree: Trace + Send + Sync;

    /// The language's name, in lower case.
    const NAME: &'static str;

    /// The extensions of its files, without the dot. They match in any case.
    const EXTENSIONS: &'static [&'static str];

    /// The kind of a file's outermost scope.
    const ROOT: <Self::Language as Language>::ScopeKind;

    /// The reserved words. The pool starts with them, and nothing can be renamed to one.
    const KEYWORDS: Predefined = Predefined::NONE;

    /// What starts a comment that runs to the end of its line.
    const LINE_COMMENT: Option<&'static str> = Some("//");

    /// What starts and ends any other comment.
    const BLOCK_COMMENT: Option<(&'static str, &'static str)> = Some(("/*", "*/"));

    /// What stands between the segments of a path.
    const SEPARATORS: &'static [&'static str] = &["."];

    /// The folders in which tools do not look for files, such as `node_modules`. Imports may still lead there, to
    /// [libraries](SourceFile::is_library).
    const SKIPPED_FOLDERS: &'static [&'static str] = &[];

    /// The longest text, in bytes. Tools do not read a file whose size shows it to be longer.
    const MAX_LEN: usize = 256 << 20;

    /// The function that answers the uses in a file which depend on types, if there are any: `a.b[i].c`, an overload, a
    /// named argument. It runs once all files are bound, and before any is checked. [`Answers`] has an example.
    const ANSWER: Option<fn(&mut Answers<'_, Self>)> = None;

    /// Whether [`bind_in_order`](FrontEnd::bind_in_order) is called. It cannot be if there is an
    /// [`ANSWER`](FrontEnd::ANSWER).
    const BINDS_IN_ORDER: bool = false;

    /// Parses one file, and tells `file` of its scopes, names, imports and syntax errors.
    ///
    /// No other file can be seen yet, nor the builtins. What leads into them is resolved afterwards.
    fn bind(&self, file: Binder<'_, Self>) -> Self::Tree;

    /// Binds a file after those that it imports, for a language in which an imported name decides what the file
    /// declares. [`bind`](FrontEnd::bind) then only parses and names the imports. For members and overloads,
    /// [`ANSWER`](FrontEnd::ANSWER) does better.
    ///
    /// It runs on one thread, and again whenever an import changes in a way that this file can see. So it must replace
    /// all that it wrote to `tree` the last time. An import that [closes a cycle](crate::Dependency::closes_cycle)
    /// offers no names yet. Files that are not imported may be in any state.
    fn bind_in_order(
        &self,
        tree: &mut Self::Tree,
        file: Binder<'_, Self>,
        imported: Imported<'_, Self>,
    ) {
    }

    /// Says where an import leads: to the name of a file, or with `None` to something that cannot be seen, such as a
    /// package that is not installed. By default, a path is relative to the importing file.
    ///
    /// # Errors
    ///
    /// When the path can mean nothing. The error is shown at the import.
    fn locate(&self, path: &str, files: &mut Locator<'_>) -> io::Result<Option<String>> {
        files.beside(path).map(Some)
    }

    /// Whether the file of this name is a [library](SourceFile::is_library), such as one that comes with the compiler.
    fn is_library(&self, name: &str) -> bool {
        false
    }

    /// Declares the names that every file can use. They must be [exported](sympool_scope::Declaration::exported).
    fn builtins(&self, names: &mut Builder<'_, Self::Language>, pool: &mut Pool) {}

    /// What other files depend on in a binding that they can reach, apart from its name. They are checked again when it
    /// changes, so it should hold no offsets. By default it is the binding's data. With an
    /// [`ANSWER`](FrontEnd::ANSWER), it may hold the ids of its own file, which count as what they name.
    fn signature(&self, binding: Binding<'_, Self::Language>, tree: &Self::Tree) -> impl Hash {
        binding.data()
    }

    /// Checks a file once all names resolve. Add a pass of your own here, or run only some of the
    /// [defaults](Check::defaults).
    fn check(&self, check: &mut Check<'_, Self>) {
        check.defaults();
    }

    /// Words what a default check has found, or with `None` lets it pass.
    fn describe<'w>(
        &self,
        problem: Problem<'w, Self::Language>,
        check: &mut Check<'w, Self>,
    ) -> Option<Diagnostic> {
        Some(check.word(problem))
    }

    /// Checks each of some files together with all that it imports, for faults that lie in no single file. They are the
    /// files that the user has named or opened. It is called each time that their
    /// [diagnostics](crate::Workspace::diagnostics) are asked for.
    fn check_programs(&self, roots: &[SourceFile<'_, Self>]) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Picks what an ambiguous reference means, if the language can. It is then no error, and an editor's questions
    /// take it for a use of that binding.
    fn choose(
        &self,
        reference: Reference<'_, Self::Language>,
        candidates: &[BindingId],
    ) -> Option<BindingId> {
        None
    }

    /// What kind of thing a binding is, for an editor's icons and colours. By default, what has members is a module,
    /// what has an extent is a function, and all else is a variable.
    fn kind(&self, binding: Binding<'_, Self::Language>) -> Kind {
        match binding.owned_scope() {
            Some(_) => Kind::Module,
            None if binding.extent() != binding.range() => Kind::Function,
            None => Kind::Variable,
        }
    }

    /// The word for what a name is, or for what it should be if it has no binding. By default that is its kind.
    fn noun(
        &self,
        namespace: <Self::Language as Language>::Namespace,
        binding: Option<Binding<'_, Self::Language>>,
    ) -> &'static str {
        binding.map_or("name", |binding| self.kind(binding).as_str())
    }

    /// A binding in a few words, as a list of scopes shows it. By default they are its noun and its name.
    fn summary(&self, binding: Binding<'_, Self::Language>, name: &str) -> String {
        format!("{} {name}", self.noun(binding.namespace(), Some(binding)))
    }

    /// The whole of a binding's declaration, or `None` if the text has none, as for a name that its first use implies.
    fn extent(&self, binding: Binding<'_, Self::Language>) -> Option<TextRange> {
        (!binding.range().is_empty()).then(|| binding.extent())
    }

    /// Whether a character can be part of a name.
    fn is_name_character(&self, character: char) -> bool {
        character == '_' || character.is_alphanumeric()
    }

    /// Checks the new name in a rename, and gives it as the lexer would intern it. By default it must be made of
    /// [such characters](FrontEnd::is_name_character), and not start with a digit.
    fn check_name(&self, binding: Binding<'_, Self::Language>, name: &str) -> Option<String> {
        let starts_well = name.starts_with(|first: char| !first.is_numeric());
        (starts_well && name.chars().all(|each| self.is_name_character(each))).then(|| name.into())
    }

    /// What the language adds to a rename: its own reasons to refuse, and how shorthands and imports are written.
    fn rename_rules(&self) -> &dyn RenameRules<Self> {
        &()
    }

    /// What the language adds to an editor: keywords, imports, signatures, hints, lenses and actions.
    fn assists(&self) -> Assists<Self> {
        Assists::default()
    }

    /// The names that can be written at an offset.
    fn complete(&self, file: SourceFile<'_, Self>, offset: TextSize) -> Completions {
        Completions::at(file, offset)
    }

    /// What to show when the pointer rests at an offset.
    fn hover(&self, file: SourceFile<'_, Self>, offset: TextSize) -> Option<Hover> {
        Hover::at(file, offset)
    }

    /// The language's formatter, if it has one. That gives `None` for a file which it leaves alone.
    fn formatter(&self) -> Option<fn(SourceFile<'_, Self>) -> Option<String>> {
        None
    }
}
