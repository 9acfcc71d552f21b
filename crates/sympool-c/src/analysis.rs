//! The way in, and what comes out.

use std::fmt;

use sympool_diagnostics::{Diagnostic, Source};
use sympool_intern::{LentPool, Pool, Symbol, Trace, Tracer};
use sympool_scope::{File, FileId, Role, SymbolTable, TextRange};

use crate::dialect::Dialect;
use crate::line_marker::follow_line_markers;
use crate::log::Log;
use crate::parser::{self, Keep, Outcome};
use crate::text::Text;
use crate::{C, Entity, Meaning, NameKind, Namespace, Options, ScopeKind, Standard};

/// Resolves the names of preprocessed C. For C as it is written, use a [`Project`](crate::Project).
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
        self.run(source, pool, Keep { table: true, log: false })
    }

    /// Gives the same diagnostics as [`analyze`](Self::analyze), sooner and in less memory: it
    /// records no uses, and forgets each function at its end.
    pub fn check(&self, source: &Source, pool: &mut Pool) -> Vec<Diagnostic> {
        self.run(source, pool, Keep { table: false, log: false }).outcome.diagnostics
    }

    fn run(&self, source: &Source, pool: &mut Pool, keep: Keep) -> Analysis {
        let source = follow_line_markers(source);
        let mut table = SymbolTable::new();
        let file = table.add_file(ScopeKind::File);
        let dialect = Dialect::new(&Options::new().with_standard(self.standard));
        let outcome = parser::parse(
            Text::Plain(&source),
            &mut LentPool::Alone(pool),
            table.build(file),
            &dialect,
            keep,
            &mut Log::default(),
        );
        Analysis { source, table, file, outcome }
    }
}

/// The names of one translation unit. See the [crate's example](crate).
pub struct Analysis {
    source: Source,
    table: SymbolTable<C>,
    file: FileId,
    outcome: Outcome,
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
        &self.outcome.diagnostics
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
        occurrences(self.file(), &self.outcome).into_iter()
    }
}

fn occurrences(file: File<'_, C>, outcome: &Outcome) -> Vec<Occurrence> {
    let resolved = |name: Symbol, range: TextRange, role: Role, meaning: &Meaning| Occurrence {
        name,
        range,
        role,
        kind: meaning.kind,
        entity: Some(meaning.entity),
    };
    let unresolved = |name: Symbol, range: TextRange, kind: NameKind| Occurrence {
        name,
        range,
        role: Role::Reference,
        kind,
        entity: None,
    };

    let declarations = file.bindings().flat_map(|binding| {
        let written = binding.declarations().filter(|range| !range.is_empty());
        written.map(move |range| resolved(binding.name(), range, Role::Declaration, binding.data()))
    });
    let references = file.references().map(|used| {
        let kind = match (used.binding(), used.namespace()) {
            (Ok(binding), _) => {
                return resolved(used.name(), used.range(), Role::Reference, binding.data());
            }
            (_, Namespace::Label) => NameKind::Label,
            (_, Namespace::Member) => NameKind::Member,
            _ => NameKind::Unknown,
        };
        unresolved(used.name(), used.range(), kind)
    });
    let others =
        outcome.unresolved.iter().map(|&(name, kind)| unresolved(name.symbol, name.range, kind));

    let mut all: Vec<Occurrence> = declarations.chain(references).chain(others).collect();
    all.sort_by_key(|occurrence| occurrence.range.start());
    all
}

impl Trace for Analysis {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.table.trace(tracer);
        for (name, _) in &self.outcome.unresolved {
            name.symbol.trace(tracer);
        }
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Analysis");
        fields
            .field("source", &self.source)
            .field("diagnostics", &self.outcome.diagnostics)
            .finish_non_exhaustive()
    }
}
