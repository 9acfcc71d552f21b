//! What the table stores for one file.

use std::iter::successors;

use la_arena::{Idx, RawIdx};
use sympool_intern::{Trace, Tracer};
use text_size::TextSize;

use super::extras::Extras;
use super::scope::ByName;
use super::slots::Slots;
use super::sync::OnceLock;
use super::{BindingRecord, Given, Index, Link, ReferenceRecord, ScopeRecord, Succession};
use crate::describe::{
    BindingId, BindingIdx, Bindings, FileId, Import, Language, Name, References, ScopeIdx, Scopes,
    Stamp,
};

/// A file's outermost scope.
pub(crate) const ROOT: ScopeIdx = Idx::from_raw(RawIdx::from_u32(0));

/// Where a scope ends until it is left.
pub(crate) const END_OF_TEXT: TextSize = TextSize::new(u32::MAX);

/// A scope with more bindings than this gets a hash map when it is first searched.
const SHORT_SCOPE: u32 = 12;

/// The arenas of one file.
///
/// A scope comes after its parent, and a reference after the binding that it was resolved to at
/// once. Discarding a scope relies on that order.
pub(crate) struct Contents<L: Language> {
    pub(crate) scopes: Slots<Scopes, ScopeRecord<L>>,
    pub(crate) bindings: Slots<Bindings, BindingRecord<L>>,
    pub(crate) references: Slots<References, ReferenceRecord<L>>,
    pub(crate) extras: Option<Box<Extras<L>>>,
    /// The bindings of other files that [`Target::Foreign`](super::Target::Foreign) stands for.
    pub(crate) foreign: Vec<BindingId>,
    pub(crate) given: Option<Box<Given>>,
    pub(crate) trust: Trust,
    pub(crate) has_discards: bool,
    pub(crate) index: OnceLock<Box<Index>>,
}

/// How far the binding that the builder finds on a name's chain is what the name means. It only ever falls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Trust {
    /// Something may overrule it, such as an edge of a scope in between.
    None,
    /// It is the meaning, unless it is an alias.
    UnlessAlias,
    /// The head of the chain is the meaning: the file has no alias, no rule and no edge but its imports.
    Full,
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
            given: None,
            trust: Trust::Full,
            has_discards: false,
            index: OnceLock::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn lower_trust(&mut self, trust: Trust) {
        self.trust = self.trust.min(trust);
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

    /// The file that this one is nested in, which may have been removed.
    pub(crate) fn parent(&self) -> Option<FileId> {
        self.extras.as_ref()?.parent
    }

    /// Stores a binding as the last of its scope.
    #[inline(always)]
    pub(crate) fn add_binding(&mut self, record: BindingRecord<L>) -> BindingIdx {
        let scope = &mut self.scopes[record.scope];
        let name = record.full_name();
        let idx = self.bindings.push(record);
        match scope.last.get() {
            Some(last) => self.bindings[last].next = Link::to(idx),
            None => scope.first = Link::to(idx),
        }
        scope.last = Link::to(idx);
        scope.len += 1;
        if scope.by_name.get().is_some() {
            scope.add_to_map(name, idx);
        }
        idx
    }

    /// The bindings of one scope, in order of declaration.
    #[inline]
    pub(crate) fn bindings_in(
        &self,
        scope: ScopeIdx,
    ) -> impl Iterator<Item = (BindingIdx, &BindingRecord<L>)> {
        let entry = |link: Link<Bindings>| link.get().map(|idx| (idx, &self.bindings[idx]));
        successors(entry(self.scopes[scope].first), move |(_, binding)| entry(binding.next))
    }

    /// The newest binding of a name in one scope.
    pub(crate) fn newest(&self, scope: ScopeIdx, name: Name<L::Namespace>) -> Option<BindingIdx> {
        let record = &self.scopes[scope];
        if record.len > SHORT_SCOPE {
            let by_name = record.by_name.get_or_init(|| {
                let mut by_name = Box::<ByName<_>>::default();
                by_name.reserve(record.len as usize);
                by_name.extend(self.bindings_in(scope).map(|(idx, it)| (it.full_name(), idx)));
                by_name
            });
            return by_name.get(&name).copied();
        }
        let mut newest = None;
        for (idx, binding) in self.bindings_in(scope) {
            if binding.full_name() == name {
                newest = Some(idx);
            }
        }
        newest
    }

    /// The binding of the same name before this one in its scope.
    pub(crate) fn earlier_namesake(&self, binding: BindingIdx) -> Option<BindingIdx> {
        let binding = &self.bindings[binding];
        if binding.relation == Succession::First { None } else { binding.hides.get() }
    }
}

impl<L: Language<ScopeKind: Trace, Data: Trace>> Trace for Contents<L> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        for (_, scope) in self.scopes.iter() {
            scope.kind.trace(tracer);
            for edge in scope.extras.iter().flat_map(|extras| extras.edges()) {
                edge.excepted.trace(tracer);
            }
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
        for import in self.imports() {
            import.name().trace(tracer);
        }
    }
}
