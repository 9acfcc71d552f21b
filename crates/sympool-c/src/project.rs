//! The way in for C as it is written.

use std::fmt;
use std::mem;
use std::sync::{Mutex, MutexGuard, PoisonError};

use sympool_diagnostics::{Diagnostic, Source};
use sympool_intern::{LentPool, Pool, SharedPool};
use sympool_scope::SymbolTable;
use sympool_workspace::Loader;

use crate::dialect::Dialect;
use crate::keyword::all_spellings;
use crate::line_marker::follow_line_markers;
use crate::log::Log;
use crate::parser::{self, Keep};
use crate::preprocessor::{self, Expansion, Headers, Lookups, Noted, Purpose, Setting, Token};
use crate::recording::Files;
use crate::unit::{Input, Unit};
use crate::{C, Options, Recording, ScopeKind};

/// Preprocesses and resolves any number of translation units, on any number of threads at once.
///
/// It reads and lexes each header once, for all units, and never looks at it again. To see the files anew, make another
/// project. Dropping one frees all its names.
///
/// ```
/// use std::collections::HashMap;
/// use sympool_c::{Options, Project};
/// use sympool_diagnostics::Source;
///
/// let project = Project::new(HashMap::from([("bump.h".to_owned(), "#define BUMP total++".to_owned())]));
/// let source = Source::new("main.c", "#include \"bump.h\"\nvoid f(void) { BUMP; }");
/// let errors = project.check(&source, &Options::new());
/// assert_eq!(errors[0].to_string(), "bump.h:1:14: error[c-undeclared]: `total` is not declared");
/// assert_eq!(errors[0].labels()[1].span().location().to_string(), "main.c:2:16");
/// ```
pub struct Project {
    pool: SharedPool,
    headers: Headers,
    /// One for each thread that has been at work at the same time.
    spare: Mutex<Vec<Scratch>>,
}

/// What one unit leaves to the next.
#[derive(Default)]
struct Scratch {
    lookups: Lookups,
    tokens: Vec<Token>,
    table: SymbolTable<C>,
    log: Log,
    notes: Vec<Noted>,
}

impl Project {
    /// A project whose headers come from `loader`. A unit's [name](Source::name) should be the loader's for that file.
    pub fn new(loader: impl Loader + Send + Sync + 'static) -> Project {
        let pool = SharedPool::new();
        // Keywords are looked up fastest when their symbols are the first, and `is_always_keyword` relies on it.
        for keyword in all_spellings() {
            pool.intern(keyword);
        }
        Project { pool, headers: Headers::new(Box::new(loader)), spare: Mutex::default() }
    }

    /// The pool that holds the names of all units.
    pub fn pool(&self) -> &SharedPool {
        &self.pool
    }

    /// Binds and resolves every name of a unit, macros too, going on past any error.
    pub fn analyze(&self, source: &Source, options: &Options) -> Unit {
        let (dialect, mut table) = (Dialect::new(options), SymbolTable::new());
        let input = self.with_scratch(|scratch| {
            input(source, self.setting(options, &dialect, Purpose::Analyze), scratch)
        });
        let (file, pool) = (table.add_file(ScopeKind::File), &mut LentPool::Shared(&self.pool));
        let (keep, mut log) = (Keep { table: true, log: true }, Log::default());
        let outcome =
            parser::parse(input.text(), pool, table.build(file), &dialect, keep, &mut log);
        let files = Files::new(input.text(), &self.pool);
        Unit { input, table, file, outcome, log, files }
    }

    /// Gives the same diagnostics as [`analyze`](Self::analyze), sooner and in less memory.
    pub fn check(&self, source: &Source, options: &Options) -> Vec<Diagnostic> {
        let dialect = Dialect::new(options);
        self.with_scratch(|scratch| {
            let input = input(source, self.setting(options, &dialect, Purpose::Check), scratch);
            // No name of a text that came preprocessed is needed again, and a pool of its own is faster.
            let mut own = options.is_preprocessed.then(Pool::new);
            let pool = own.as_mut().map_or(LentPool::Shared(&self.pool), LentPool::Alone);
            let diagnostics =
                scratch.parse(&input, pool, &dialect, Keep { table: false, log: false });
            scratch.recycle(input);
            diagnostics
        })
    }

    /// Resolves a unit as [`analyze`](Self::analyze) does, and lends its names to `read` as records. That takes far less
    /// time and memory, since no symbol table is kept.
    ///
    /// ```
    /// use std::collections::HashMap;
    /// use sympool_c::{Options, Project};
    /// use sympool_diagnostics::Source;
    /// use sympool_workspace::Usage;
    ///
    /// let project = Project::new(HashMap::new());
    /// let mut records = Vec::new();
    /// project.record(&Source::new("a.c", "int n; void bump(void) { n++; }"), &Options::new(), |recording| {
    ///     for piece in 0..recording.fingerprints().len() {
    ///         recording.records(piece, &mut |record| records.push(record));
    ///     }
    /// });
    /// let update = records.iter().find(|record| record.usage == Usage::Update).unwrap();
    /// assert_eq!(&project.pool()[update.within.unwrap().name], "bump");
    /// ```
    pub fn record<T>(
        &self,
        source: &Source,
        options: &Options,
        read: impl FnOnce(&Recording<'_>) -> T,
    ) -> T {
        let dialect = Dialect::new(options);
        self.with_scratch(|scratch| {
            let input = input(source, self.setting(options, &dialect, Purpose::Record), scratch);
            let pool = LentPool::Shared(&self.pool);
            let diagnostics =
                scratch.parse(&input, pool, &dialect, Keep { table: false, log: true });
            let files = Files::new(input.text(), &self.pool);
            let result = read(
                &Recording::new(input.text(), &scratch.log, &files, &diagnostics)
                    .with_pieces(&self.pool),
            );
            scratch.recycle(input);
            result
        })
    }

    /// The tokens that the parser would read, as text with no directives, and what the preprocessor reports. Text that
    /// came [preprocessed](Options::preprocessed) is given back as it is.
    pub fn preprocess(&self, source: &Source, options: &Options) -> (String, Vec<Diagnostic>) {
        let dialect = Dialect::new(options);
        match self.with_scratch(|scratch| {
            input(source, self.setting(options, &dialect, Purpose::Print), scratch)
        }) {
            Input::Plain(source) => (source.text().to_owned(), Vec::new()),
            Input::Expanded(all) => {
                (all.print(), all.diagnostics.into_iter().map(|placed| placed.1).collect())
            }
        }
    }

    fn setting<'a>(
        &'a self,
        options: &'a Options,
        dialect: &'a Dialect,
        purpose: Purpose,
    ) -> Setting<'a> {
        Setting { pool: &self.pool, headers: &self.headers, options, dialect, purpose }
    }

    fn with_scratch<T>(&self, work: impl FnOnce(&mut Scratch) -> T) -> T {
        let mut scratch = self.spare().pop().unwrap_or_default();
        let result = work(&mut scratch);
        self.spare().push(scratch);
        result
    }

    fn spare(&self) -> MutexGuard<'_, Vec<Scratch>> {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Scratch {
    fn parse(
        &mut self,
        input: &Input,
        pool: LentPool<'_>,
        dialect: &Dialect,
        keep: Keep,
    ) -> Vec<Diagnostic> {
        let file = self.table.add_file(ScopeKind::File);
        self.log.clear();
        let outcome = parser::parse(
            input.text(),
            &mut { pool },
            self.table.build(file),
            dialect,
            keep,
            &mut self.log,
        );
        self.table.remove_file(file);
        outcome.diagnostics
    }

    fn recycle(&mut self, input: Input) {
        if let Input::Expanded(expansion) = input {
            (self.tokens, self.notes) = (expansion.tokens, expansion.notes);
        }
    }
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Project").field("names", &self.pool.len()).finish_non_exhaustive()
    }
}

fn input(source: &Source, setting: Setting<'_>, scratch: &mut Scratch) -> Input {
    if setting.options.is_preprocessed {
        return Input::Plain(follow_line_markers(source));
    }
    let out = Expansion::new(mem::take(&mut scratch.tokens), mem::take(&mut scratch.notes));
    Input::Expanded(Box::new(preprocessor::preprocess(source, setting, &mut scratch.lookups, out)))
}
