//! The way in, and what comes out.

use std::fmt;

use sympool_diagnostics::{Diagnostic, Source};
use sympool_intern::{Pool, Symbol, Trace, Tracer};
use sympool_scope::{File, FileId, SymbolTable, TextRange};

use sympool_scope::Role;

use crate::line_marker::follow_line_markers;
use crate::parser::{self, Keep};
use crate::stream::Name;
use crate::{C, Entity, Meaning, NameKind, Namespace, ScopeKind, Standard};

/// Resolves the names of preprocessed C.
///
/// ```
/// use sympool_c::{Analyzer, Standard};
/// use sympool_diagnostics::Source;
/// use sympool_intern::Pool;
///
/// let source = Source::new("main.i", "# 7 \"main.c\"\nbool ready;\n");
/// let mut pool = Pool::new();
/// assert!(Analyzer::new().with_standard(Standard::C23).check(&source, &mut pool).is_empty());
///
/// let errors = Analyzer::new().check(&source, &mut pool);
/// assert_eq!(errors[0].code(), "c-undeclared");
/// assert_eq!(errors[0].span().unwrap().location().to_string(), "main.c:7:1");
/// ```
#[derive(Debug, Clone, Default)]
pub struct Analyzer {
    standard: Standard,
}

impl Analyzer {
    /// Creates an analyzer for the default dialect.
    pub fn new() -> Analyzer {
        Analyzer::default()
    }

    /// Sets the dialect.
    #[must_use]
    pub fn with_standard(mut self, standard: Standard) -> Analyzer {
        self.standard = standard;
        self
    }

    /// Binds and resolves every name of a translation unit, going on past any error.
    pub fn analyze(&self, source: &Source, pool: &mut Pool) -> Analysis {
        self.run(source, pool, Keep::Everything)
    }

    /// Gives the same diagnostics as [`analyze`](Self::analyze), sooner and in less memory: it
    /// records no uses, and forgets each function at its end.
    pub fn check(&self, source: &Source, pool: &mut Pool) -> Vec<Diagnostic> {
        self.run(source, pool, Keep::Diagnostics).diagnostics
    }

    fn run(&self, source: &Source, pool: &mut Pool, keep: Keep) -> Analysis {
        let source = follow_line_markers(source);
        let mut table = SymbolTable::new();
        let file = table.add_file(ScopeKind::File);
        let parser::Outcome { diagnostics, unresolved_members } =
            parser::parse(&source, pool, table.build(file), self.standard, keep);
        Analysis { source, table, file, unresolved_members, diagnostics }
    }
}

/// The names of one translation unit. See the [crate's example](crate).
pub struct Analysis {
    source: Source,
    table: SymbolTable<C>,
    file: FileId,
    unresolved_members: Vec<Name>,
    diagnostics: Vec<Diagnostic>,
}

/// One identifier of the text, and what it names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name.
    pub name: Symbol,
    /// Where it is in the preprocessed text.
    pub range: TextRange,
    /// Whether it is declared or used here.
    pub role: Role,
    /// What it stands for.
    pub kind: NameKind,
    /// The thing that it names, unless it is unresolved.
    pub entity: Option<Entity>,
}

impl Analysis {
    /// The text that was analysed. Its [locations](Source::location) follow the line markers, and so
    /// give the original file and line of an offset.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The symbol table, for questions about scopes and offsets.
    ///
    /// Blocks, statements and prototypes that declare nothing are left out of it. A builtin, and a
    /// function that is only called, has a binding with an empty range.
    pub fn file(&self) -> File<'_, C> {
        self.table.file(self.file)
    }

    /// Every identifier that declares or uses a name, in the order of the text.
    pub fn occurrences(&self) -> impl ExactSizeIterator<Item = Occurrence> + use<> {
        let resolved = |name: Symbol, range: TextRange, role: Role, meaning: &Meaning| Occurrence {
            name,
            range,
            role,
            kind: meaning.kind,
            entity: Some(meaning.entity),
        };
        let unresolved = |name: Symbol, range: TextRange, namespace: Namespace| {
            let kind = match namespace {
                Namespace::Label => NameKind::Label,
                Namespace::Member => NameKind::Member,
                Namespace::Ordinary | Namespace::Tag => NameKind::Unknown,
            };
            Occurrence { name, range, role: Role::Reference, kind, entity: None }
        };

        let declarations = self.file().bindings().flat_map(|binding| {
            let written = binding.declarations().filter(|range| !range.is_empty());
            written.map(move |range| {
                resolved(binding.name(), range, Role::Declaration, binding.data())
            })
        });
        let references = self.file().references().map(|used| match used.binding() {
            Ok(binding) => resolved(used.name(), used.range(), Role::Reference, binding.data()),
            Err(_) => unresolved(used.name(), used.range(), used.namespace()),
        });
        let members = self.unresolved_members.iter();
        let members = members.map(|name| unresolved(name.symbol, name.range, Namespace::Member));

        let mut all: Vec<Occurrence> = declarations.chain(references).chain(members).collect();
        all.sort_by_key(|occurrence| occurrence.range.start());
        all.into_iter()
    }
}

impl Trace for Analysis {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.table.trace(tracer);
        self.unresolved_members.iter().for_each(|name| name.symbol.trace(tracer));
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Analysis");
        fields
            .field("source", &self.source)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}
