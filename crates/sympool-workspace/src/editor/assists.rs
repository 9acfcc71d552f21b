//! What a language can add to an editor.

use std::fmt;

use sympool_diagnostics::{Diagnostic, TextRange, TextSize};
use sympool_scope::Binding;

use crate::{Completion, Edit, FrontEnd, Signature, SourceFile, TokenClass, TokenShape};

/// Gives what belongs to a place in a file: an offset, or a range.
type Provider<F, Place, T> = Option<fn(SourceFile<'_, F>, Place) -> Vec<T>>;

type Filter<L> = fn(u32, Binding<'_, L>) -> bool;

type ImportWriter<L> = fn(Binding<'_, L>, &str, &str) -> Option<String>;

/// One function for each thing that a language adds to an editor. [`FrontEnd::assists`] gives them, and a server
/// announces only those that are there.
///
/// ```
/// # use sympool_workspace::{Assists, Completion, Signature};
/// # type MyLanguage = mini::Mini;
/// let mut assists = Assists::<MyLanguage>::default();
/// assert!(assists.signatures.is_none());
/// assists.keywords = Some(|_, _| vec![Completion::snippet("fn", "fn ${1:name}() {\n\t$0\n}")]);
/// assists.write_import = Some(|_, name, path| Some(format!("import {{ {name} }} from \"{path}\";")));
/// assists.signatures = Some(Signature::at);
/// ```
#[non_exhaustive]
pub struct Assists<F: FrontEnd> {
    /// The name by which editors know the language, also in Markdown. By default it is [`FrontEnd::NAME`].
    pub language: &'static str,
    /// Each character that starts and ends a string. By default that is `"`.
    pub quotes: &'static str,
    /// The tokens, for an editor's colours. For a class that has none here, the front end's comments, keywords and
    /// characters of names stand in, and these quotes. With no tokens at all, a number is what starts with a digit.
    pub tokens: &'static [(TokenClass, TokenShape)],
    /// The keywords and snippets that fit at the start of a word. It is not asked in a comment or a string, nor where
    /// a member is named.
    pub keywords: Provider<F, TextSize, Completion>,
    /// Whether a use with this [tag](sympool_scope::Use::tag) may lead to a binding. No other is offered for it.
    pub fits: Option<Filter<F::Language>>,
    /// The statement that imports a binding, given its name and the path of its file. It brings a quick fix for a name
    /// that is not found, and completions of such names. It is asked of what a file or a package exports directly.
    pub write_import: Option<ImportWriter<F::Language>>,
    /// What could be called where the cursor is, best first. [`Signature::at`] does for most languages.
    pub signatures: Provider<F, TextSize, Signature>,
    /// The hints to show in a range.
    pub hints: Provider<F, TextRange, Hint>,
    /// The lenses to show in a file.
    pub lenses: Option<fn(SourceFile<'_, F>) -> Vec<Lens>>,
    /// The actions to offer for a selection, beside the suggestions of its diagnostics.
    pub actions: Provider<F, TextRange, Action>,
}

/// A few words that an editor shows within a line, as if they were written there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// Where they stand.
    pub offset: TextSize,
    /// The words, with any space that should set them off.
    pub label: String,
}

/// A few words that an editor shows above a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lens {
    /// What they are about.
    pub range: TextRange,
    /// The words.
    pub title: String,
    /// The command that a click runs, if any. Its one argument is a document with the position where `range` starts.
    pub command: Option<String>,
}

/// Some edits that an editor offers to make.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Action {
    /// What they do.
    pub title: String,
    /// The edits, by file and then by offset.
    pub edits: Vec<Edit>,
    /// What they put right, if this is a quick fix.
    pub fixes: Option<Diagnostic>,
}

impl Hint {
    /// A hint at an offset.
    pub fn new(offset: TextSize, label: impl Into<String>) -> Hint {
        Hint { offset, label: label.into() }
    }
}

impl Lens {
    /// A lens with no command.
    pub fn new(range: TextRange, title: impl Into<String>) -> Lens {
        Lens { range, title: title.into(), command: None }
    }
}

impl Action {
    /// An action that is no quick fix.
    pub fn new(title: impl Into<String>, edits: Vec<Edit>) -> Action {
        Action { title: title.into(), edits, fixes: None }
    }
}

impl<F: FrontEnd> Default for Assists<F> {
    fn default() -> Assists<F> {
        Assists {
            language: F::NAME,
            quotes: "\"",
            tokens: &[],
            keywords: None,
            fits: None,
            write_import: None,
            signatures: None,
            hints: None,
            lenses: None,
            actions: None,
        }
    }
}

impl<F: FrontEnd> fmt::Debug for Assists<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assists").field("language", &self.language).finish_non_exhaustive()
    }
}
