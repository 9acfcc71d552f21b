//! What a front end is given to bind one file.

use std::fmt;

use sympool_diagnostics::{Diagnostic, DiagnosticList, Source, TextRange, TextSize, boundary};
use sympool_intern::LentPool;
use sympool_scope::{BindingId, Builder, Declaration, FileId, Language};

use crate::entry::Entries;
use crate::{FrontEnd, Imports, words};

/// How far from a syntax error a name on its line may have been misread, in bytes.
const MAX_DOUBT: usize = 200;

type Data<F> = <<F as FrontEnd>::Language as Language>::Data;

/// One file that is being bound. The fields are public so that each can be lent to another part of a parser.
pub struct Binder<'a, F: FrontEnd> {
    /// The text.
    pub source: &'a Source,
    /// Where names are interned. A `Lexer` takes `&mut` of it.
    pub pool: LentPool<'a>,
    /// The file's part of the symbol table, in its outermost scope.
    pub names: Builder<'a, F::Language>,
    /// The files that it imports.
    pub imports: Imports<'a, F>,
    /// Its diagnostics. An error from [`FrontEnd::bind`] counts as a syntax error: the default checks then keep quiet
    /// about what may only follow from it.
    pub diagnostics: &'a mut DiagnosticList,
    /// Each binding that was declared again, and where.
    pub(crate) duplicates: &'a mut Vec<(BindingId, TextRange)>,
    pub(crate) unread: &'a mut Vec<TextRange>,
    pub(crate) doubtful: &'a mut Vec<TextRange>,
}

impl<F: FrontEnd> Binder<'_, F> {
    /// Binds a name. If its scope has that name already, this is [reported](crate::Problem::Duplicate), and the first
    /// binding stands. For other rules, use [`Builder::declare`].
    pub fn declare(&mut self, declaration: Declaration<F::Language>) -> BindingId {
        self.declare_or_overload(declaration, |_, _| false)
    }

    /// Like [`declare`](Binder::declare), but the name [overloads](sympool_scope::Redeclaration::overload) the earlier
    /// one if `may_overload` allows that for their data: the earlier's, and then the new.
    pub fn declare_or_overload(
        &mut self,
        declaration: Declaration<F::Language>,
        may_overload: impl FnOnce(&Data<F>, &Data<F>) -> bool,
    ) -> BindingId {
        match self.names.declare(declaration) {
            Ok(binding) => binding,
            Err(again) if may_overload(again.earlier().data(), again.data()) => again.overload(),
            Err(again) => {
                self.duplicates.push((again.earlier().id(), again.range()));
                again.refuse()
            }
        }
    }

    /// Says that some text is passed over, though it may use names: embedded code, or the body of a macro. A name that
    /// stands there is not reported as unused, and is not renamed.
    pub fn not_understood(&mut self, range: TextRange) {
        self.unread.push(range);
    }

    /// Adds the diagnostics of a parser that guesses what was meant. It may have misread the names on a line with an
    /// error, so none of those that lie within 200 bytes of one is reported as undeclared.
    pub fn add_parser_diagnostics(&mut self, diagnostics: &[Diagnostic]) {
        self.diagnostics.append(diagnostics);
        let text = self.source.text();
        for span in diagnostics.iter().filter(|it| it.is_error()).filter_map(Diagnostic::span) {
            let offset = usize::from(span.range().start()).min(text.len());
            let start = boundary::floor(text, offset.saturating_sub(MAX_DOUBT));
            let near = &text[start..boundary::floor(text, offset + MAX_DOUBT)];
            let line = words::line(near, TextSize::new((offset - start) as u32));
            self.doubtful.push(line + TextSize::new(start as u32));
        }
    }

    /// Reports an error with the code `syntax`.
    pub fn syntax_error(&mut self, range: TextRange, message: impl Into<String>) {
        let error = Diagnostic::error("syntax", message);
        self.diagnostics.push(error.with_primary(self.source.span(range), ""));
    }
}

/// The other files, for [`FrontEnd::bind_in_order`]. Their names are in the builder's [table](Builder::table).
///
/// A file is bound again when a [signature](FrontEnd::signature) that it can reach changes, and when a file that its
/// diagnostics quote does. If it reads anything else, it must say so with [`depend_on`](Imported::depend_on).
pub struct Imported<'a, F: FrontEnd> {
    pub(crate) entries: &'a Entries<F>,
    pub(crate) consulted: &'a mut Vec<FileId>,
}

impl<'a, F: FrontEnd> Imported<'a, F> {
    /// A file's text, unless it could not be read.
    pub fn source(&self, file: FileId) -> Option<&'a Source> {
        self.entries.get(&file)?.text.as_ref().ok()
    }

    /// Another file's tree, unless it could not be read or bound.
    pub fn tree(&self, file: FileId) -> Option<&'a F::Tree> {
        self.entries.get(&file)?.tree()
    }

    /// Has this file bound again after any change to another.
    pub fn depend_on(&mut self, file: FileId) {
        self.consulted.push(file);
    }
}

impl<F: FrontEnd> fmt::Debug for Binder<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Binder").field("source", self.source).finish_non_exhaustive()
    }
}

impl<F: FrontEnd> fmt::Debug for Imported<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Imported").finish_non_exhaustive()
    }
}
