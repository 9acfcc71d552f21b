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
use crate::parser::{self, Keep};
use crate::preprocessor::{self, Headers, Lookups, Purpose, Setting, Token};
use crate::unit::{Input, Unit};
use crate::{C, Options, ScopeKind};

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
}

impl Project {
    /// A project whose headers come from `loader`. A unit's [name](Source::name) should be the loader's for that file.
    pub fn new(loader: impl Loader + Send + Sync + 'static) -> Project {
        let pool = SharedPool::new();
        // Keywords are looked up fastest when their symbols are the first.
        all_spellings().for_each(|keyword| _ = pool.intern(keyword));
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
        let outcome =
            parser::parse(input.text(), pool, table.build(file), &dialect, Keep::Everything);
        Unit { input, table, file, outcome }
    }

    /// Gives the same diagnostics as [`analyze`](Self::analyze), sooner and in less memory.
    pub fn check(&self, source: &Source, options: &Options) -> Vec<Diagnostic> {
        let dialect = Dialect::new(options);
        self.with_scratch(|scratch| {
            let input = input(source, self.setting(options, &dialect, Purpose::Check), scratch);
            // No name of a text that came preprocessed is needed again, and a pool of its own is faster.
            let mut own = options.is_preprocessed.then(Pool::new);
            let pool = &mut own.as_mut().map_or(LentPool::Shared(&self.pool), LentPool::Alone);
            let file = scratch.table.add_file(ScopeKind::File);
            let outcome = parser::parse(
                input.text(),
                pool,
                scratch.table.build(file),
                &dialect,
                Keep::Diagnostics,
            );
            scratch.table.remove_file(file);
            if let Input::Expanded(expansion) = input {
                scratch.tokens = expansion.tokens;
            }
            outcome.diagnostics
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

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Project").field("names", &self.pool.len()).finish_non_exhaustive()
    }
}

fn input(source: &Source, setting: Setting<'_>, scratch: &mut Scratch) -> Input {
    if setting.options.is_preprocessed {
        return Input::Plain(follow_line_markers(source));
    }
    let buffer = mem::take(&mut scratch.tokens);
    Input::Expanded(Box::new(preprocessor::preprocess(
        source,
        setting,
        &mut scratch.lookups,
        buffer,
    )))
}
