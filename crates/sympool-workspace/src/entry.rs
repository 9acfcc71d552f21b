//! What a workspace keeps for each file.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use sympool_diagnostics::{Diagnostic, Source, TextRange};
use sympool_scope::{BindingId, FileId};

use crate::{Dependency, FrontEnd};

/// Entries are large, and mostly visited in the order in which they came. So they lie side by side in that order.
pub(crate) type Entries<F> = IndexMap<FileId, Entry<F>, FxBuildHasher>;

/// Between updates, every entry is open, added or imported by another, and none is due.
pub(crate) struct Entry<F: FrontEnd> {
    pub(crate) name: String,
    /// Whether it is open or added.
    pub(crate) is_root: bool,
    pub(crate) is_library: bool,
    pub(crate) due: Due,
    /// The text, or why there is none.
    pub(crate) text: Result<Source, String>,
    pub(crate) parsed: Parsed<F>,
    /// From [`FrontEnd::bind_in_order`].
    pub(crate) ordered: Findings,
    /// From [`FrontEnd::ANSWER`] and [`FrontEnd::choose`]. It is `None` if the table has no answers for this file.
    pub(crate) answered: Option<Box<Findings>>,
    pub(crate) checked: Findings,
    /// What stands in for `checked`, once the [suggestions](crate::suggestions) that it lacks were asked for.
    pub(crate) suggested: OnceLock<Box<Findings>>,
    /// Whether another file has needed a value that was inferred from this one's tree.
    pub(crate) is_read_by_others: AtomicBool,
    /// The files that import this one.
    pub(crate) importers: Vec<FileId>,
    /// It rises with the file's name.
    pub(crate) number: usize,
    /// Where this file stands in the workspace's order.
    pub(crate) position: usize,
    /// The positions of this file and of those that it is in a cycle with.
    pub(crate) group: Range<usize>,
}

/// What the next update must do with a file's text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Due {
    #[default]
    Nothing,
    /// Load it, and bind it if it differs.
    Load,
    Bind,
}

/// What came of [`FrontEnd::bind`].
pub(crate) struct Parsed<F: FrontEnd> {
    pub(crate) tree: Option<F::Tree>,
    pub(crate) imports: Vec<Dependency>,
    /// Each name that was looked for to locate the imports, and whether it was there.
    pub(crate) probes: Vec<(String, bool)>,
    pub(crate) findings: Findings,
    pub(crate) has_errors: bool,
    /// See [`SourceFile::may_hide`](crate::SourceFile::may_hide).
    pub(crate) strays: OnceLock<FxHashSet<String>>,
}

/// What one pass over a file found.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) duplicates: Vec<(BindingId, TextRange)>,
    /// The text that is [not understood](crate::Binder::not_understood).
    pub(crate) unread: Vec<TextRange>,
    /// The text that a parser [may have misread](crate::Binder::add_parser_diagnostics).
    pub(crate) doubtful: Vec<TextRange>,
    /// The files of which any change makes these stale.
    pub(crate) consulted: Vec<FileId>,
    /// Whether a name was missing, which a syntax error in an import may excuse.
    pub(crate) has_undeclared: bool,
    pub(crate) has_panicked: bool,
    pub(crate) lacks_suggestions: bool,
    /// Whether the check has met every ambiguous name, and [`FrontEnd::choose`] has picked nothing.
    pub(crate) has_no_choices: bool,
}

impl<F: FrontEnd> Entry<F> {
    pub(crate) fn new(name: String) -> Entry<F> {
        Entry {
            name,
            is_root: false,
            is_library: false,
            due: Due::Bind,
            text: Err(String::new()),
            parsed: Parsed::default(),
            ordered: Findings::default(),
            answered: None,
            checked: Findings::default(),
            suggested: OnceLock::new(),
            is_read_by_others: AtomicBool::new(false),
            importers: Vec::new(),
            number: 0,
            position: 0,
            group: 0..0,
        }
    }

    pub(crate) fn tree(&self) -> Option<&F::Tree> {
        self.parsed.tree.as_ref().filter(|_| !self.ordered.has_panicked)
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = &Findings> {
        let bound = [&self.parsed.findings, &self.ordered];
        bound.into_iter().chain(self.answered.as_deref()).chain([self.last_check()])
    }

    pub(crate) fn last_check(&self) -> &Findings {
        self.suggested.get().map_or(&self.checked, |findings| findings)
    }

    pub(crate) fn written_imports(&self) -> impl Iterator<Item = &Dependency> {
        self.parsed.imports.iter().filter(|import| !import.is_implied)
    }

    /// The implied ones too.
    pub(crate) fn imported(&self) -> impl Iterator<Item = FileId> {
        self.parsed.imports.iter().filter_map(Dependency::file)
    }
}

impl<F: FrontEnd> Default for Parsed<F> {
    fn default() -> Parsed<F> {
        Parsed {
            tree: None,
            imports: Vec::new(),
            probes: Vec::new(),
            findings: Findings::default(),
            has_errors: false,
            strays: OnceLock::new(),
        }
    }
}

impl Findings {
    pub(crate) fn of_panic(error: Diagnostic) -> Findings {
        Findings { diagnostics: vec![error], has_panicked: true, ..Findings::default() }
    }
}
