//! What the table stores for one file.

mod connect;
mod reference;

use std::iter::successors;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;
use sympool_intern::{Symbol, Trace, Tracer};
use text_size::{TextRange, TextSize};

pub(crate) use self::reference::{Mode, ReferenceRecord, Target};
use crate::extras::Extras;
use crate::id::{BindingId, Stamp};
use crate::index::Index;
use crate::link::Links;
use crate::resolve::FreeNames;
use crate::seen::Seen;
use crate::slots::{Key, Slots};
use crate::sync::OnceLock;
use crate::{Import, Language};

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
    pub(crate) extras: Option<Box<Extras<L>>>,
    /// The bindings of other files that [`Target::Foreign`] stands for.
    pub(crate) foreign: Vec<BindingId>,
    /// The head of a name's chain is its meaning: the file has no alias, no rule and no edge but its imports.
    pub(crate) is_plain: bool,
    /// Something may overrule the binding that the builder found, such as an edge of a scope in between.
    pub(crate) is_contested: bool,
    pub(crate) has_discards: bool,
    /// Depends on this file alone.
    pub(crate) index: OnceLock<Box<Index>>,
    /// These depend on other files too, as do the directories of edges.
    pub(crate) links: OnceLock<Box<Links>>,
    pub(crate) free_names: OnceLock<Box<FreeNames<L>>>,
    pub(crate) seen: OnceLock<Box<Seen<L>>>,
    /// Whether the table has this file on its list of those that hold any of them.
    pub(crate) is_linked: AtomicBool,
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
    pub(crate) len: u32,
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
    /// As declared. It counts only in a scope that can have members.
    pub(crate) exported: bool,
    /// Whether the builder resolved a read to it.
    pub(crate) used: bool,
    /// Whether it is in [`Extras::bindings`].
    pub(crate) detailed: bool,
    pub(crate) data: L::Data,
}

/// How a binding stands to the one of the same name before it in its scope.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Relation {
    First,
    Shadows,
    Overloads,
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
            extras: None,
            foreign: Vec::new(),
            is_plain: true,
            is_contested: false,
            has_discards: false,
            index: OnceLock::new(),
            links: OnceLock::new(),
            free_names: OnceLock::new(),
            seen: OnceLock::new(),
            is_linked: AtomicBool::new(false),
        }
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.scopes.shrink_to_fit();
        self.bindings.shrink_to_fit();
        self.references.shrink_to_fit();
        if let Some(extras) = &mut self.extras {
            extras.extents.shrink_to_fit();
            extras.routes.shrink_to_fit();
        }
    }

    pub(crate) fn imports(&self) -> &[Import<L>] {
        self.extras.as_ref().map_or(&[], |extras| &extras.imports)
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
        self.extras.iter().for_each(|extras| extras.trace(tracer));
    }
}
