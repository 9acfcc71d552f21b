//! A change to a text.

use sympool_diagnostics::{Source, Span};

/// A text to put in the place of a span. [`Workspace::rename`](crate::Workspace::rename) has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What replaces it.
    pub text: String,
}

impl Edit {
    /// An edit that puts `text` in the place of `span`.
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// What each file becomes that some edits lie in. Those of a file must stand together, in the order of its text.
    ///
    /// # Panics
    ///
    /// If the edits of a file overlap or are out of order, or make it longer than [`Source::MAX_LEN`].
    pub fn apply(edits: &[Edit]) -> Vec<Source> {
        Edit::by_file(edits).map(apply_to_file).collect()
    }

    /// Each run of edits that lie in one file.
    #[doc(hidden)]
    pub fn by_file(edits: &[Edit]) -> impl Iterator<Item = &[Edit]> {
        edits.chunk_by(|one, next| one.span.source().name() == next.span.source().name())
    }
}

pub(super) fn apply_to_file(edits: &[Edit]) -> Source {
    let source = edits[0].span.source();
    let (mut text, mut end) = (String::with_capacity(source.text().len()), 0);
    for edit in edits {
        text += &source.text()[end..edit.span.range().start().into()];
        text += &edit.text;
        end = edit.span.range().end().into();
    }
    Source::new(source.name(), text + &source.text()[end..])
}
