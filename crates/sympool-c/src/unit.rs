//! One translation unit of a project, with its names resolved.

use std::fmt;

use sympool_diagnostics::{Diagnostic, Source, Span, TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{File, FileId, SymbolTable};

use crate::log::Log;
use crate::parser::Outcome;
use crate::preprocessor::{Expansion, Provenance};
use crate::recording::Files;
use crate::text::{Text, token_at};
use crate::{C, Mentions};

/// The names of one translation unit of a [`Project`](crate::Project).
///
/// ```
/// use std::collections::HashMap;
/// use sympool_c::{Namespace, Options, Project};
/// use sympool_diagnostics::Source;
///
/// let project = Project::new(HashMap::new());
/// let source = Source::new("main.c", "#define COUNTER(name) int name##_count\nCOUNTER(sheep);");
/// let unit = project.analyze(&source, &Options::new());
///
/// let name = project.pool().get("sheep_count").unwrap();
/// let place = unit.place(unit.file().root().get(Namespace::Ordinary, name).unwrap().range().start());
/// assert!(place.is_pasted);
/// assert_eq!(place.span.location().to_string(), "main.c:2:1");
/// ```
pub struct Unit {
    pub(crate) input: Input,
    pub(crate) table: SymbolTable<C>,
    pub(crate) file: FileId,
    pub(crate) outcome: Outcome,
    pub(crate) log: Log,
    pub(crate) files: Files,
}

pub(crate) enum Input {
    Plain(Source),
    Expanded(Box<Expansion>),
}

/// Where a token of a [`Unit`] is written.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The token, in a file, a macro's argument or a macro's body.
    pub span: Span,
    /// For a token of a macro's body, the use outside any macro that led to it. Otherwise the same as `span`.
    pub outermost: Span,
    /// It is written in no file, because `##` or a `-D` flag gave it. Its `span` is then `outermost`.
    pub is_pasted: bool,
    /// `outermost` is in a system header.
    pub is_system: bool,
}

impl Unit {
    /// The errors and warnings, in the order in which the text is read.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.outcome.diagnostics
    }

    /// The symbol table, as that of an [`Analysis`](crate::Analysis::file), with the macros in its outermost scope.
    ///
    /// Its ranges are not offsets in any file. They rise in the order in which the text is read, and
    /// [`place`](Self::place) says where each is written.
    pub fn file(&self) -> File<'_, C> {
        self.table.file(self.file)
    }

    /// Where the token is written at which a range of the symbol table starts. Text that came preprocessed gives an
    /// empty span.
    pub fn place(&self, start: TextSize) -> Place {
        let span = self.input.text().span(TextRange::empty(start));
        let plain = Place { outermost: span.clone(), span, is_pasted: false, is_system: false };
        let Input::Expanded(expansion) = &self.input else { return plain };
        let Some(token) = token_at(expansion, start) else { return plain };
        let outermost = expansion.origins.outermost(expansion.site(token));
        Place {
            outermost: expansion.origins.span(outermost),
            is_pasted: expansion.is_unwritten(token),
            is_system: expansion.provenance(outermost.origin) == Provenance::System,
            ..plain
        }
    }

    /// What an [`Index`](crate::Index) needs of this unit, for all names or for only one.
    pub fn mentions(&self, only: Option<Symbol>) -> Mentions {
        Mentions::of(self, only)
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unit").field("diagnostics", &self.diagnostics()).finish_non_exhaustive()
    }
}

impl Input {
    pub(crate) fn text(&self) -> Text<'_> {
        match self {
            Input::Plain(source) => Text::Plain(source),
            Input::Expanded(expansion) => Text::Expanded(expansion),
        }
    }
}
