//! The names that purges freed lately, for finding a forgotten root.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::string::String;
use core::fmt;

use super::Store;
use crate::id::{Id, not_in_pool};
use crate::marks::Marks;

/// How many names are remembered from the purges before the last.
const EARLIER_NAMES: usize = 65_536;

/// Oldest first. Those from `latest` on were freed by the last purge.
#[derive(Clone, Default)]
pub(super) struct FreedNames {
    names: VecDeque<(Id, Box<str>)>,
    latest: usize,
}

impl<T: ?Sized + AsRef<[u8]>> Store<T> {
    pub(crate) fn last_freed(&self) -> impl ExactSizeIterator<Item = (Id, &str)> {
        self.freed.names.range(self.freed.latest..).map(|(id, name)| (*id, &**name))
    }

    pub(crate) fn former_name(&self, id: Id) -> Option<&str> {
        self.freed.names.iter().rfind(|(freed, _)| *freed == id).map(|(_, name)| &**name)
    }

    /// The panic of `resolve`.
    #[cold]
    #[track_caller]
    pub(crate) fn not_found(&self, id: Id, handle: impl fmt::Debug) -> ! {
        match self.former_name(id) {
            Some(name) => panic!(
                "{handle:?} is not in this pool: it was {name:?}, and was purged because no root traced it"
            ),
            None => not_in_pool(handle),
        }
    }

    /// Records the names that a sweep is about to free.
    pub(super) fn remember_unmarked(&mut self, marks: &Marks) {
        let (slots, names) = (self.entries.slots(), &mut self.freed.names);
        names.drain(..names.len().saturating_sub(EARLIER_NAMES));
        self.freed.latest = names.len();
        let is_unmarked = |&id: &Id| slots.position(id).is_some_and(|at| !marks.contains(at));
        names.extend(
            slots.live_ids().filter(is_unmarked).filter_map(|id| {
                Some((id, String::from_utf8_lossy(self.entries.bytes(id)?).into()))
            }),
        );
        names.shrink_to(2 * names.len());
    }
}
