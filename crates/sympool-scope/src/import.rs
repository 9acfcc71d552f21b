//! What a file asks of other files.

use std::fmt;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use sympool_intern::Symbol;
use text_size::TextRange;

use crate::contents::{Name, ROOT};
use crate::{File, FileId, Language};

/// A file with more imports of all names than this looks a name up in a [`Directory`], and not in
/// each imported file.
const FEW_IMPORTS: usize = 8;

/// Names taken from another file, for [`Builder::import`](crate::Builder::import).
///
/// A name is looked for in the file's own scopes, then among the names imported singly, then in the
/// files imported whole, and last in the preludes. If the first of those steps that knows the name
/// has two different bindings for it, each use of the name is
/// [ambiguous](crate::Unresolved::Ambiguous).
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let mut pool = Pool::new();
/// # let (circle, round) = (pool.intern("circle"), pool.intern("round"));
/// # let range = TextRange::default();
/// let mut table = SymbolTable::<Toy>::new();
/// let (main, shapes) = (table.add_file(()), table.add_file(()));
///
/// let mut builder = table.build(main);
/// builder.import(Import::renamed(shapes, (), circle, range, round));
/// let call = builder.refer_later((), round, range);
/// builder.finish();
/// assert!(table.reference(call).binding().is_err());
///
/// let mut builder = table.build(shapes);
/// let binding = builder.declare(Declaration::new((), circle, range, ()).exported()).unwrap();
/// builder.finish();
/// assert_eq!(table.reference(call).binding().unwrap().id(), binding);
/// ```
#[must_use = "an import has no effect until it is passed to `Builder::import`"]
pub struct Import<L: Language> {
    pub(crate) source: FileId,
    pub(crate) range: TextRange,
    pub(crate) selection: Selection<L::Namespace>,
    pub(crate) exported: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Selection<N> {
    One { namespace: N, name: Symbol, alias: Symbol },
    All,
    Prelude,
}

impl<L: Language> Import<L> {
    /// Imports all that `source` exports. `range` is where the import is written.
    pub fn all(source: FileId, range: TextRange) -> Self {
        Import { source, range, selection: Selection::All, exported: false }
    }

    /// Imports one name. The name, written at `range`, is recorded as a reference, so it is among
    /// the unresolved ones if `source` does not export it.
    pub fn one(source: FileId, namespace: L::Namespace, name: Symbol, range: TextRange) -> Self {
        Import::renamed(source, namespace, name, range, name)
    }

    /// Like [`one`](Self::one), but this file knows the binding as `alias`.
    pub fn renamed(
        source: FileId,
        namespace: L::Namespace,
        name: Symbol,
        range: TextRange,
        alias: Symbol,
    ) -> Self {
        Import {
            selection: Selection::One { namespace, name, alias },
            ..Import::all(source, range)
        }
    }

    /// Imports all that `source` exports as the outermost names of all: builtins, or what a host
    /// program provides. Any other import shadows a prelude, and a prelude is never unused.
    pub fn prelude(source: FileId) -> Self {
        Import { selection: Selection::Prelude, ..Import::all(source, TextRange::default()) }
    }

    /// Passes the imported names on to the files that import this one.
    pub fn exported(mut self) -> Self {
        self.exported = true;
        self
    }

    /// The file that the names come from.
    pub fn source(&self) -> FileId {
        self.source
    }

    /// Where the import is written. A prelude has the empty range at 0.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// Whether the imported names are [passed on](Self::exported).
    pub fn is_exported(&self) -> bool {
        self.exported
    }

    /// The name that a single import has in the importing file.
    pub fn name(&self) -> Option<Symbol> {
        match self.selection {
            Selection::One { alias, .. } => Some(alias),
            Selection::All | Selection::Prelude => None,
        }
    }

    /// The name that a single import has in its source.
    pub(crate) fn original(&self) -> Option<Name<L>> {
        match self.selection {
            Selection::One { namespace, name, .. } => Some((namespace, name)),
            Selection::All | Selection::Prelude => None,
        }
    }
}

impl<L: Language> Clone for Import<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Language> Copy for Import<L> {}

impl<L: Language> fmt::Debug for Import<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Import")
            .field("source", &self.source)
            .field("range", &self.range)
            .field("selection", &self.selection)
            .field("exported", &self.exported)
            .finish()
    }
}

/// The imports of one file. The other fields hold indices into `list`.
pub(crate) struct Imports<L: Language> {
    list: Vec<Import<L>>,
    by_alias: FxHashMap<Name<L>, Vec<u32>>,
    whole: Vec<u32>,
    preludes: Vec<u32>,
    any_exported: bool,
    directory: OnceLock<Box<Directory<L>>>,
}

/// Which imports of all names are worth asking for a name.
struct Directory<L: Language> {
    by_name: FxHashMap<Name<L>, Vec<u32>>,
    /// Those whose source passes on other files' names, and so may offer any.
    open_ended: Vec<u32>,
}

/// The names that a file exports, or `None` if it also passes on those of others.
type Offered<L> = Option<Vec<Name<L>>>;

impl<L: Language> Imports<L> {
    pub(crate) fn new() -> Self {
        Imports {
            list: Vec::new(),
            by_alias: FxHashMap::default(),
            whole: Vec::new(),
            preludes: Vec::new(),
            any_exported: false,
            directory: OnceLock::new(),
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(crate) fn any_exported(&self) -> bool {
        self.any_exported
    }

    pub(crate) fn get(&self, index: u32) -> &Import<L> {
        &self.list[index as usize]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &Import<L>> {
        self.list.iter()
    }

    pub(crate) fn aliases(&self) -> impl Iterator<Item = Name<L>> {
        self.by_alias.keys().copied()
    }

    /// What [`push`](Self::push) needs to keep the directory up to date, if there is one.
    pub(crate) fn directory_entries(
        &self,
        import: &Import<L>,
        source: Option<File<'_, L>>,
    ) -> Offered<L> {
        let needed = self.directory.get().is_some() && import.selection == Selection::All;
        if needed { offered_by(source) } else { None }
    }

    pub(crate) fn push(&mut self, import: Import<L>, offered: Offered<L>) -> u32 {
        let index = u32::try_from(self.list.len()).expect("a file has under 2^32 imports");
        match import.selection {
            Selection::One { namespace, alias, .. } => {
                self.by_alias.entry((namespace, alias)).or_default().push(index);
            }
            Selection::All => {
                self.whole.push(index);
                if let Some(directory) = self.directory.get_mut() {
                    directory.add(index, offered);
                }
            }
            Selection::Prelude => self.preludes.push(index),
        }
        self.any_exported |= import.exported;
        self.list.push(import);
        index
    }

    pub(crate) fn forget_directory(&mut self) {
        self.directory.take();
    }

    /// The imports that may offer a name, in ranks: each rank shadows those after it.
    pub(crate) fn ranks<'a>(&'a self, file: File<'a, L>, name: Name<L>) -> [[&'a [u32]; 2]; 3] {
        let under =
            |map: &'a FxHashMap<Name<L>, Vec<u32>>| map.get(&name).map_or(&[][..], Vec::as_slice);
        let whole = if self.whole.len() <= FEW_IMPORTS {
            [self.whole.as_slice(), &[]]
        } else {
            let directory = self.directory.get_or_init(|| self.make_directory(file));
            [under(&directory.by_name), &directory.open_ended]
        };
        [[under(&self.by_alias), &[]], whole, [&self.preludes, &[]]]
    }

    fn make_directory(&self, file: File<'_, L>) -> Box<Directory<L>> {
        let mut directory = Directory { by_name: FxHashMap::default(), open_ended: Vec::new() };
        // A second import of one file adds nothing, unless it is the one that passes names on.
        let mut seen = rustc_hash::FxHashSet::default();
        for &index in &self.whole {
            let import = self.get(index);
            if seen.insert((import.source, import.exported)) {
                directory.add(index, offered_by(file.table.try_file(import.source)));
            }
        }
        Box::new(directory)
    }
}

impl<L: Language> Directory<L> {
    fn add(&mut self, import: u32, offered: Offered<L>) {
        match offered {
            Some(names) => names
                .into_iter()
                .for_each(|name| self.by_name.entry(name).or_default().push(import)),
            None => self.open_ended.push(import),
        }
    }
}

fn offered_by<L: Language>(source: Option<File<'_, L>>) -> Offered<L> {
    let Some(File { contents, .. }) = source else { return Some(Vec::new()) };
    let exports = contents.bindings_in(ROOT).filter(|(_, binding)| binding.exported);
    (!contents.imports.any_exported).then(|| exports.map(|(_, b)| (b.namespace, b.name)).collect())
}
