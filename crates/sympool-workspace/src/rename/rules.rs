//! What a language can add to a rename.

use sympool_diagnostics::{Diagnostic, TextRange};
use sympool_scope::{Binding, Role};

use crate::{FrontEnd, SourceFile};

/// What a language knows about renaming, beyond what it binds and checks. [`FrontEnd::rename_rules`] gives it. Whatever
/// it writes is tried out like any other edit.
///
/// ```
/// # use sympool_diagnostics::{Diagnostic, Source, TextRange, TextSize};
/// # use sympool_scope::{Declaration, Language};
/// # use sympool_workspace::{Binder, FrontEnd, RenameRules, SourceFile, Workspace};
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
///     fn rename_rules(&self) -> &dyn RenameRules<Word> {
///         self
///     }
/// }
///
/// impl RenameRules<Word> for Word {
///     fn faults(&self, file: SourceFile<'_, Word>, _name: &str) -> Vec<Diagnostic> {
///         let mut faults = Vec::new();
///         for binding in file.symbols().bindings() {
///             if binding.range().len() > 6.into() {
///                 let fault = Diagnostic::error("too-long", "the linker reads six letters");
///                 faults.push(fault.with_primary(file.source().span(binding.range()), ""));
///             }
///         }
///         faults
///     }
/// }
///
/// let mut workspace = Workspace::new(Word);
/// workspace.open(Source::new("a", "size"));
/// let refusal = workspace.rename("a", 0.into(), "capacity", &std::collections::HashMap::new()).unwrap_err();
/// assert_eq!(refusal.to_string(), "there would be an error at a:1:1: the linker reads six letters");
/// ```
#[expect(unused_variables, reason = "the names of the parameters are their documentation")]
pub trait RenameRules<F: FrontEnd> {
    /// The errors that concern a name in a file, and that the front end's checks leave to a compiler: a reserved name,
    /// or a clash in generated code. It is asked with the new name, of each file that a rename affects, as that would be
    /// afterwards. A fault that the file has already does not count.
    fn faults(&self, file: SourceFile<'_, F>, name: &str) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// What to write in place of a shorthand, such as `k: new` or `new: k` for the `k` of `{ k }`. It is asked of each
    /// place that declares or names a renamed binding. Whatever else the shorthand stands for keeps its name. With
    /// `None`, the new name is written.
    fn write_out(
        &self,
        file: SourceFile<'_, F>,
        range: TextRange,
        role: Role,
        renamed: Binding<'_, F::Language>,
        new_name: &str,
    ) -> Option<String> {
        None
    }

    /// What to write in place of the import's path at `range`, so that it leads to the file named `target` once `file`
    /// is named `importer`. With `None`, paths with `/` are tried, in the manner of the old one.
    fn write_import(
        &self,
        file: SourceFile<'_, F>,
        range: TextRange,
        importer: &str,
        target: &str,
    ) -> Option<String> {
        None
    }
}

/// No rules.
impl<F: FrontEnd> RenameRules<F> for () {}
