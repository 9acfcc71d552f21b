//! Which files have what in each shared scope.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash};
use std::iter::successors;
use std::num::NonZeroU32;
use std::ops::Bound;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Fingerprint, Link};
use crate::describe::{BindingIdx, Bindings, Name};

/// Something that a file can have in a shared scope, as a hash.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Topic(u64);

impl Topic {
    /// Having a part of the scope at all.
    pub(crate) fn part(scope: Fingerprint) -> Topic {
        Topic::of(("part", scope))
    }

    /// Having edges that add to its members.
    pub(crate) fn edges(scope: Fingerprint) -> Topic {
        Topic::of(("edges", scope))
    }

    pub(crate) fn member<N: Hash>(scope: Fingerprint, name: Name<N>) -> Topic {
        Topic::of((scope, name))
    }

    pub(crate) fn of(what: impl Hash) -> Topic {
        Topic(FxBuildHasher.hash_one(what))
    }
}

/// Where a file comes among the parts of a package.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FileOrder {
    pub(crate) rank: u64,
    pub(crate) slot: u32,
}

/// One thing that a file has.
#[derive(Clone, Copy)]
pub(crate) struct Holding {
    pub(crate) topic: Topic,
    /// For a member that owns a shared scope, that scope.
    pub(crate) opens: Option<Fingerprint>,
    /// For a plain member, the binding.
    pub(crate) plain: Option<BindingIdx>,
}

impl Holding {
    pub(crate) fn of(topic: Topic) -> Holding {
        Holding { topic, opens: None, plain: None }
    }
}

/// A file is listed from when it is finished until it is built again.
#[derive(Default)]
pub(crate) struct Registry(FxHashMap<Topic, Holders>);

/// Most names are declared once.
enum Holders {
    One(Holder),
    /// At least two.
    Many(BTreeSet<Holder>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Holder {
    /// Some of the holding's fingerprint, which is enough to tell apart what one name opens.
    opens: Option<NonZeroU32>,
    file: FileOrder,
    plain: Link<Bindings>,
}

impl Holder {
    fn new(holding: Holding, file: FileOrder) -> Holder {
        let opens = holding.opens.map(|[half, _]| NonZeroU32::MIN | half as u32);
        Holder { opens, file, plain: Link::new(holding.plain) }
    }
}

impl Registry {
    pub(crate) fn add(&mut self, file: FileOrder, holding: Holding) {
        let new = Holder::new(holding, file);
        let holders = self.0.entry(holding.topic).or_insert(Holders::One(new));
        match holders {
            Holders::One(only) if *only == new => {}
            Holders::One(only) => *holders = Holders::Many(BTreeSet::from([*only, new])),
            Holders::Many(all) => _ = all.insert(new),
        }
    }

    pub(crate) fn remove(&mut self, file: FileOrder, holding: Holding) {
        let Entry::Occupied(mut entry) = self.0.entry(holding.topic) else { return };
        let gone = Holder::new(holding, file);
        match entry.get_mut() {
            Holders::One(only) if *only == gone => _ = entry.remove(),
            Holders::One(_) => {}
            Holders::Many(all) => {
                all.remove(&gone);
                if all.len() == 1 {
                    *entry.get_mut() = Holders::One(*all.first().expect("one is left"));
                }
            }
        }
        if self.0.len() < self.0.capacity() / 8 {
            self.0.shrink_to_fit();
        }
    }

    /// The files that hold something, but of the many that open one inner scope, only the first. One may come twice.
    pub(crate) fn holders(&self, topic: Topic) -> impl Iterator<Item = FileOrder> {
        let (first, all) = match self.0.get(&topic) {
            None => (None, None),
            Some(Holders::One(only)) => (Some(only), None),
            Some(Holders::Many(all)) => (all.first(), Some(all)),
        };
        let holders = successors(first.copied(), move |&holder| {
            let mut passed = holder;
            if holder.opens.is_some() {
                passed.file = FileOrder { rank: u64::MAX, slot: u32::MAX };
            }
            all?.range((Bound::Excluded(passed), Bound::Unbounded)).next().copied()
        });
        holders.map(|holder| holder.file)
    }

    /// The slot and the binding, if one plain member is all there is.
    pub(crate) fn sole_member(&self, topic: Topic) -> Option<(u32, BindingIdx)> {
        let Holders::One(only) = self.0.get(&topic)? else { return None };
        Some((only.file.slot, only.plain.get()?))
    }

    /// How many holdings there are of something.
    pub(crate) fn count(&self, topic: Topic) -> usize {
        match self.0.get(&topic) {
            None => 0,
            Some(Holders::One(_)) => 1,
            Some(Holders::Many(all)) => all.len(),
        }
    }
}
