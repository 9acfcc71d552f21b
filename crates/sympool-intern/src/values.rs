//! Hash-consing: the pool for values of any type.

mod id;
#[cfg(feature = "serde")]
mod saved;

use alloc::vec::Vec;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use core::ops::Index;

use equivalent::Equivalent;
use foldhash::fast::RandomState;

pub use self::id::ValueId;
use crate::id::{Id, not_in_pool};
use crate::limits::{Limits, Usage};
use crate::pace::PurgePace;
use crate::purge::{Collect, Found, Member};
use crate::slots::{MAX_LENGTH, Slots};
use crate::table::{Hash32, Table};
use crate::trace::Target;
use crate::{InternError, Purge, PurgeReport, Trace, Tracer, Wear, purge_together};

/// Only the number of values is limited.
const LIMITS: Limits = Limits { text_bytes: usize::MAX, ..Limits::BUILT_IN };

/// Stores each distinct `T` once, behind a 4-byte [`ValueId<T>`]. A compiler's types are the usual case.
///
/// Values may hold each other's ids, and a purge follows them. The pool is itself [`Trace`]: give it as a root to
/// the pool whose symbols its values hold. For pools that refer to each other there is [`purge_together`].
///
/// ```
/// # use sympool_intern::{Trace, Tracer, ValueId, ValuePool};
/// #[derive(PartialEq, Eq, Hash)]
/// enum Type { Int, Bool, Pointer(ValueId<Type>) }
///
/// impl Trace for Type {
///     fn trace(&self, tracer: &mut Tracer<'_>) {
///         if let Type::Pointer(target) = self { target.trace(tracer) }
///     }
/// }
///
/// let mut types = ValuePool::new();
/// let int = types.intern(Type::Int);
/// let pointer = types.intern(Type::Pointer(int));
/// let boolean = types.intern(Type::Bool);
/// assert_eq!(types.intern(Type::Pointer(int)), pointer);
///
/// types.purge(&pointer);
/// assert!(types.contains(int) && !types.contains(boolean));
/// ```
#[derive(Clone)]
#[doc(alias = "hash consing")]
pub struct ValuePool<T> {
    table: Table,
    /// A live slot's start is its value's position in `values`, and its length is the value's weight.
    slots: Slots,
    values: Vec<(Id, T)>,
    /// The sum of the weights.
    weight: usize,
    hasher: RandomState,
    pace: PurgePace,
}

impl<T> ValuePool<T> {
    /// An empty pool. It allocates nothing until the first value.
    pub fn new() -> Self {
        ValuePool {
            table: Table::default(),
            slots: Slots::starting_at(0),
            values: Vec::new(),
            weight: 0,
            hasher: RandomState::default(),
            pace: PurgePace::default(),
        }
    }

    /// The value of `id`. Indexing the pool does the same.
    ///
    /// # Panics
    ///
    /// If the value was purged.
    #[inline]
    #[track_caller]
    pub fn resolve(&self, id: ValueId<T>) -> &T {
        match self.try_resolve(id) {
            Some(value) => value,
            None => not_in_pool(id),
        }
    }

    /// The value of `id`, or `None` if it was purged.
    #[inline]
    pub fn try_resolve(&self, id: ValueId<T>) -> Option<&T> {
        self.slots.get(id.id).map(|slot| &self.values[slot.start()].1)
    }

    /// Whether `id` is live.
    pub fn contains(&self, id: ValueId<T>) -> bool {
        self.try_resolve(id).is_some()
    }

    /// The live ids with their values, oldest first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (ValueId<T>, &T)> {
        self.values.iter().map(|(id, value)| (ValueId::new(*id), value))
    }

    /// The number of live values.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Says how many bytes a value holds on the heap, so that [`should_purge`](ValuePool::should_purge) counts them.
    /// A weight starts at zero, and counts as 64 MiB at most.
    ///
    /// ```
    /// # use sympool_intern::ValuePool;
    /// let mut blobs = ValuePool::new();
    /// let blob = blobs.intern(vec![0_u8; 1 << 20]);
    /// assert!(!blobs.should_purge());
    /// blobs.set_weight(blob, blobs[blob].capacity());
    /// assert!(blobs.should_purge());
    /// ```
    ///
    /// # Panics
    ///
    /// If the value was purged.
    #[track_caller]
    pub fn set_weight(&mut self, id: ValueId<T>, heap_bytes: usize) {
        let Some(slot) = self.slots.get_mut(id.id) else { not_in_pool(id) };
        let others = self.weight - slot.length();
        *slot = slot.resized(heap_bytes.min(MAX_LENGTH).min(usize::MAX - others));
        self.weight = others + slot.length();
    }

    /// Whether a purge is due. See [`Pool::should_purge`](crate::Pool::should_purge). A value counts with its own
    /// size and its [weight](ValuePool::set_weight).
    pub fn should_purge(&self) -> bool {
        self.pace.is_due(self.usage(), LIMITS)
    }

    /// A warning, if the pool is near the end of its life. See [`Pool::wear`](crate::Pool::wear).
    pub fn wear(&self) -> Option<Wear> {
        Wear::of(&self.slots, 0)
    }

    fn usage(&self) -> Usage {
        let text_bytes = self.weight.saturating_add(self.len() * size_of::<T>());
        Usage { names: self.len(), text_bytes, lost_slots: self.slots.lost() }
    }

    /// Tells each slot where its value is.
    fn link_slots(&mut self) {
        for (position, &(id, _)) in self.values.iter().enumerate() {
            let slot = self.slots.get_mut(id).expect("each value has a slot");
            *slot = slot.moved(position);
        }
    }
}

impl<T: Hash + Eq> ValuePool<T> {
    /// The id for `value`, which is added if it is new.
    ///
    /// # Panics
    ///
    /// If the pool is at its limit of 2<sup>26</sup> values, or [worn out](ValuePool::wear).
    #[inline]
    #[track_caller]
    pub fn intern(&mut self, value: T) -> ValueId<T> {
        self.try_intern(value).unwrap_or_else(|error| error.raise())
    }

    /// The id for `value`, which is added if it is new.
    ///
    /// # Errors
    ///
    /// If the pool is at its limit of 2<sup>26</sup> values, or [worn out](ValuePool::wear).
    #[inline]
    pub fn try_intern(&mut self, value: T) -> Result<ValueId<T>, InternError> {
        let hash = self.hash(&value);
        self.find(hash, &value).map_or_else(|| self.add(hash, value), Ok)
    }

    /// The id for the value that equals `key`. Only if there is none is `build` called to make it.
    ///
    /// The key is anything that `T` can be borrowed as, or a type of your own that is [`Equivalent`] to it.
    ///
    /// ```
    /// # use sympool_intern::ValuePool;
    /// let mut lists: ValuePool<Vec<u8>> = ValuePool::new();
    /// let first = lists.intern_with(&[1, 2][..], <[u8]>::to_vec);
    /// assert_eq!(lists.intern_with(&[1, 2][..], |_| unreachable!()), first);
    /// ```
    ///
    /// # Panics
    ///
    /// If the value that is built does not equal `key` or hashes differently, or the pool is at its limit.
    #[track_caller]
    pub fn intern_with<K: Hash + Equivalent<T> + ?Sized>(
        &mut self,
        key: &K,
        build: impl FnOnce(&K) -> T,
    ) -> ValueId<T> {
        let hash = self.hash(key);
        if let Some(id) = self.find(hash, key) {
            return id;
        }
        let value = build(key);
        assert!(
            key.equivalent(&value) && self.hash(&value) == hash,
            "the value that was built does not equal its key, or hashes differently"
        );
        self.add(hash, value).unwrap_or_else(|error| error.raise())
    }

    /// The id for the value that equals `key`, if there is one. Never adds it.
    #[inline]
    pub fn get<K: Hash + Equivalent<T> + ?Sized>(&self, key: &K) -> Option<ValueId<T>> {
        self.find(self.hash(key), key)
    }

    #[inline]
    fn hash<K: Hash + ?Sized>(&self, key: &K) -> Hash32 {
        Hash32::new(self.hasher.hash_one(key))
    }

    #[inline]
    fn find<K: Equivalent<T> + ?Sized>(&self, hash: Hash32, key: &K) -> Option<ValueId<T>> {
        self.table.find(hash, |id| key.equivalent(self.resolve(ValueId::new(id)))).map(ValueId::new)
    }

    fn add(&mut self, hash: Hash32, value: T) -> Result<ValueId<T>, InternError> {
        LIMITS.admit(0, self.usage()).inspect_err(|_| self.pace.count_refusals(1))?;
        self.values.reserve(1);
        self.table.reserve(&self.slots, 1);
        let (id, _) = self.slots.occupy(self.values.len(), 0, hash);
        self.values.push((id, value));
        self.table.insert(hash, id);
        Ok(ValueId::new(id))
    }
}

impl<T: Trace + 'static> ValuePool<T> {
    /// Frees every value that cannot be reached from `roots`, directly or through other values of this pool.
    /// Survivors keep their ids. A chain of any length takes no stack.
    pub fn purge<R: Trace + ?Sized>(&mut self, roots: &R) -> PurgeReport {
        purge_together([self], roots)[0]
    }

    /// A purge with no roots.
    pub fn clear(&mut self) {
        self.purge(&());
    }
}

impl<T: Trace + 'static> Purge for ValuePool<T> {
    fn as_member(&mut self) -> Member<'_> {
        Member(self)
    }
}

impl<T: Trace + 'static> Collect for ValuePool<T> {
    fn target(&self) -> Target<'_> {
        Target::new::<ValueId<T>>(&self.slots).transitive()
    }

    fn trace_entry(&self, id: Id, tracer: &mut Tracer<'_>) {
        self.resolve(ValueId::new(id)).trace(tracer);
    }

    fn sweep(&mut self, Found { marks, stale_roots }: Found) -> PurgeReport {
        let before = self.usage();
        self.weight -= self.slots.sweep(&marks);
        // The dead are dropped last, so that a `Drop` that panics finds the pool whole.
        let mut kept = 0;
        for index in 0..self.values.len() {
            if self.slots.get(self.values[index].0).is_some() {
                self.values.swap(kept, index);
                kept += 1;
            }
        }
        let dead: Vec<(Id, T)> = self.values.split_off(kept);
        self.values.shrink_to(2 * self.values.len());
        self.link_slots();
        self.table.rebuild_after_sweep(&self.slots);
        let after = self.usage();
        self.pace.restart(after, dead.len());
        let freed_bytes = before.text_bytes - after.text_bytes;
        PurgeReport { kept: self.len(), freed: dead.len(), freed_bytes, stale_roots }
    }
}

impl<T> Default for ValuePool<T> {
    fn default() -> Self {
        ValuePool::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for ValuePool<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

impl<T> Index<ValueId<T>> for ValuePool<T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, id: ValueId<T>) -> &T {
        self.resolve(id)
    }
}

impl<T: Trace> Trace for ValuePool<T> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.values.iter().for_each(|(_, value)| value.trace(tracer));
    }
}
