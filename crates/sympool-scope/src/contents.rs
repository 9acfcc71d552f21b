//! What the table stores for one file.

use std::iter::successors;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use sympool_intern::{Symbol, Trace, Tracer};
use text_size::{TextRange, TextSize};

use crate::Language;
use crate::id::{BindingId, Stamp};
use crate::import::Imports;
use crate::index::Index;
use crate::link::Links;
use crate::slots::{Key, Slots};

/// The key of a file's outermost scope.
pub(crate) const ROOT: Key = Key::FIRST;

/// Where a scope ends until it is left.
pub(crate) const END_OF_TEXT: TextSize = TextSize::new(u32::MAX);

/// A scope with more bindings than this gets a hash map when it is first searched.
const SHORT_SCOPE: u32 = 12;

/// A name in its namespace.
pub(crate) type Name<L> = (<L as Language>::Namespace, Symbol);

/// The arenas of one file.
///
/// A scope comes after its parent, and a reference after the binding that it was resolved to at
/// once. Discarding a scope relies on that order.
pub(crate) struct Contents<L: Language> {
    pub(crate) scopes: Slots<ScopeRecord<L>>,
    pub(crate) bindings: Slots<BindingRecord<L>>,
    pub(crate) references: Slots<ReferenceRecord<L>>,
    pub(crate) imports: Imports<L>,
    /// The bindings of other files that [`Target::Foreign`] stands for.
    pub(crate) foreign: Vec<BindingId>,
    /// Depends on this file alone.
    pub(crate) index: OnceLock<Box<Index>>,
    /// Depends on the imported files too.
    pub(crate) links: OnceLock<Box<Links>>,
}

pub(crate) struct ScopeRecord<L: Language> {
    pub(crate) stamp: Stamp,
    pub(crate) kind: L::ScopeKind,
    pub(crate) parent: Option<Key>,
    pub(crate) range: TextRange,
    pub(crate) depth: u32,
    /// No binding or reference of this scope, or of one inside it, has a lower index than these.
    pub(crate) bindings_start: u32,
    pub(crate) references_start: u32,
    /// The ends of the list that [`BindingRecord::next`] links.
    first: Option<Key>,
    last: Option<Key>,
    len: u32,
    /// The newest binding of each name.
    by_name: OnceLock<Box<FxHashMap<Name<L>, Key>>>,
}

pub(crate) struct BindingRecord<L: Language> {
    pub(crate) stamp: Stamp,
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) visible_from: TextSize,
    pub(crate) scope: Key,
    /// The next binding of the same scope.
    pub(crate) next: Option<Key>,
    /// The next link in this name's chain. One that leads out of the scope holds only while the
    /// scope is open.
    pub(crate) hides: Option<Key>,
    pub(crate) relation: Relation,
    pub(crate) exported: bool,
    pub(crate) used: bool,
    pub(crate) data: L::Data,
}

/// How a binding stands to the one of the same name before it in its scope.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Relation {
    First,
    Shadows,
    Overloads,
}

pub(crate) struct ReferenceRecord<L: Language> {
    pub(crate) stamp: Stamp,
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) scope: Key,
    pub(crate) mode: Mode,
    pub(crate) target: Target,
}

/// How a reference found its binding.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Mode {
    Immediate,
    Deferred,
    /// The language or an import chose the binding, so no scope can come between.
    Direct,
    /// Not a use: a later declaration that was merged into the binding.
    Merged,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Target {
    Local(Key),
    /// Nothing in this file. The imports are asked each time, so the answer is never out of date.
    Free,
    /// What the import with this index names.
    Imported(u32),
    /// An index into [`Contents::foreign`].
    Foreign(u32),
}

impl<L: Language> Contents<L> {
    pub(crate) fn new(stamp: Stamp, kind: L::ScopeKind) -> Self {
        let mut contents = Contents::without_root();
        contents.scopes.push(ScopeRecord::new(stamp, kind, None, 0, TextSize::new(0)));
        contents
    }

    pub(crate) fn without_root() -> Self {
        Contents {
            scopes: Slots::new(),
            bindings: Slots::new(),
            references: Slots::new(),
            imports: Imports::new(),
            foreign: Vec::new(),
            index: OnceLock::new(),
            links: OnceLock::new(),
        }
    }

    /// Drops what was derived from the records, which are about to change.
    #[inline]
    pub(crate) fn touch(&mut self) {
        if self.index.get().is_some() | self.links.get().is_some() {
            self.drop_derived();
        }
    }

    #[cold]
    fn drop_derived(&mut self) {
        self.index.take();
        self.links.take();
    }

    /// Stores a binding as the last of its scope.
    #[inline(always)]
    pub(crate) fn add_binding(&mut self, record: BindingRecord<L>) -> Key {
        let scope = &mut self.scopes[record.scope];
        let name = (record.namespace, record.name);
        let key = self.bindings.push(record);
        match scope.last.replace(key) {
            Some(last) => self.bindings[last].next = Some(key),
            None => scope.first = Some(key),
        }
        scope.len += 1;
        if scope.by_name.get().is_some() {
            scope.add_to_map(name, key);
        }
        key
    }

    /// The bindings of one scope, in order of declaration.
    #[inline]
    pub(crate) fn bindings_in(&self, scope: Key) -> impl Iterator<Item = (Key, &BindingRecord<L>)> {
        let entry = |key: Option<Key>| key.map(|key| (key, &self.bindings[key]));
        successors(entry(self.scopes[scope].first), move |(_, binding)| entry(binding.next))
    }

    /// A scope and those around it, innermost first.
    pub(crate) fn ancestors(&self, scope: Key) -> impl Iterator<Item = Key> {
        successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    /// The newest binding of a name in one scope.
    pub(crate) fn newest(&self, scope: Key, name: Name<L>) -> Option<Key> {
        let record = &self.scopes[scope];
        let names = || self.bindings_in(scope).map(|(key, b)| ((b.namespace, b.name), key));
        if record.len <= SHORT_SCOPE {
            return names().filter(|entry| entry.0 == name).map(|entry| entry.1).last();
        }
        record.by_name.get_or_init(|| Box::new(names().collect())).get(&name).copied()
    }

    /// A binding and those of the same name before it in its scope, newest first.
    pub(crate) fn namesakes(&self, binding: Key) -> impl Iterator<Item = Key> {
        successors(Some(binding), |&key| {
            let binding = &self.bindings[key];
            binding.hides.filter(|_| binding.relation != Relation::First)
        })
    }

    /// The newest binding of a name in one scope that is visible at `offset`.
    pub(crate) fn visible_in(&self, scope: Key, name: Name<L>, offset: TextSize) -> Option<Key> {
        self.namesakes(self.newest(scope, name)?).find(|&b| self.bindings[b].visible_from <= offset)
    }

    /// The innermost binding of a name that is visible at `offset`, from `scope` outwards.
    pub(crate) fn visible_from(&self, scope: Key, name: Name<L>, offset: TextSize) -> Option<Key> {
        self.ancestors(scope).find_map(|scope| self.visible_in(scope, name, offset))
    }

    /// The binding that this file itself exports under a name.
    pub(crate) fn own_export(&self, name: Name<L>) -> Option<Key> {
        self.namesakes(self.newest(ROOT, name)?).find(|&key| self.bindings[key].exported)
    }
}

impl<L: Language> ScopeRecord<L> {
    /// Kept out of line, since few scopes have a map and every declaration passes by.
    #[inline(never)]
    fn add_to_map(&mut self, name: Name<L>, key: Key) {
        if let Some(by_name) = self.by_name.get_mut() {
            by_name.insert(name, key);
        }
    }

    #[inline]
    pub(crate) fn new(
        stamp: Stamp,
        kind: L::ScopeKind,
        parent: Option<Key>,
        depth: u32,
        start: TextSize,
    ) -> Self {
        ScopeRecord {
            stamp,
            kind,
            parent,
            range: TextRange::new(start, END_OF_TEXT),
            depth,
            bindings_start: 0,
            references_start: 0,
            first: None,
            last: None,
            len: 0,
            by_name: OnceLock::new(),
        }
    }

    #[inline]
    pub(crate) fn first_binding(&self) -> Option<Key> {
        self.first
    }
}

impl<L: Language> ReferenceRecord<L> {
    /// The offset at which this reference sees bindings. A deferred one sees them all.
    pub(crate) fn horizon(&self) -> TextSize {
        if self.mode == Mode::Deferred { END_OF_TEXT } else { self.range.start() }
    }
}

impl<L: Language<ScopeKind: Trace, Data: Trace>> Trace for Contents<L> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        for (_, scope) in self.scopes.iter() {
            scope.kind.trace(tracer);
        }
        for (_, binding) in self.bindings.iter() {
            L::trace_namespace(&binding.namespace, tracer);
            binding.name.trace(tracer);
            binding.data.trace(tracer);
        }
        for (_, reference) in self.references.iter() {
            L::trace_namespace(&reference.namespace, tracer);
            reference.name.trace(tracer);
        }
        // The namespace and the original name of each import are among the references.
        for (_, alias) in self.imports.aliases() {
            alias.trace(tracer);
        }
    }
}
