//! Answers in a form that does not borrow the table.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Pin;
use crate::describe::{BindingId, Bindings, ReferenceIdx, ScopeIdx, Scopes, Unresolved};
use crate::store::Fingerprint;
use crate::store::sync::OnceLock;

pub(crate) type Kept = Result<KeptFound, Failure<Pin<Bindings>>>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct KeptFound {
    pub(crate) direct: Pin<Bindings>,
    pub(crate) target: Pin<Bindings>,
    pub(crate) limit: Option<Pin<Scopes>>,
}

/// An [`Unresolved`] that is cheap to copy, and names bindings by ids or by pins.
#[derive(Clone, PartialEq)]
pub(crate) enum Failure<Id = BindingId> {
    Undeclared,
    Ambiguous(Candidates<Id>),
    Private(Id),
    Cyclic,
    Unknowable,
}

/// The bindings that an ambiguous name may mean. Thousands of files may have the same thousands, so they share the list.
#[derive(Clone, PartialEq)]
pub(crate) struct Candidates<Id = BindingId> {
    pub(crate) all: Arc<[Id]>,
    /// The position of the one that comes first for this asker. The others keep their order.
    pub(crate) first: usize,
}

/// A scope or a binding, with those of other files that are the same one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Identity<Id> {
    Alone(Id),
    Shared(Fingerprint),
}

/// What is known of a reference that another lookup has needed.
#[derive(Clone)]
pub(crate) enum PathState {
    Answered(Kept),
    /// It leads into a cycle, which is not solved yet.
    Circular,
    /// It leads into a cycle, and its answer changed so as that was solved. Before the first change it is cyclic.
    Solved(Arc<[Change]>),
}

#[derive(Clone)]
pub(crate) struct Change {
    pub(crate) round: u32,
    pub(crate) answer: Kept,
}

/// An edge of the file that asks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct EdgeRef {
    pub(crate) scope: ScopeIdx,
    pub(crate) number: u32,
}

/// Where those references of one file lead that the builder could not settle.
#[derive(Default)]
pub(crate) struct Answers {
    /// By the number of the reference.
    pub(crate) replies: Vec<Reply>,
    /// The first alias, for those that pass through one.
    pub(crate) aliases: FxHashMap<ReferenceIdx, Pin<Bindings>>,
    /// The edges through which some reference finds a binding.
    pub(crate) used_edges: FxHashSet<EdgeRef>,
    pub(crate) by_target: OnceLock<FxHashMap<Identity<Pin<Bindings>>, Vec<ReferenceIdx>>>,
}

/// The binding at the end of any aliases, or a failure that names none. It is as small as a pin.
#[derive(Clone, Copy)]
pub(crate) struct Reply(Result<Pin<Bindings>, Miss>);

#[derive(Clone, Copy)]
enum Miss {
    Undeclared,
    Unknowable,
    NotKept,
}

impl Reply {
    pub(crate) const NOT_KEPT: Reply = Reply(Err(Miss::NotKept));

    #[inline]
    pub(crate) fn found(target: Pin<Bindings>) -> Reply {
        Reply(Ok(target))
    }

    #[inline]
    pub(crate) fn failed(failure: &Failure) -> Reply {
        match failure {
            Failure::Undeclared => Reply(Err(Miss::Undeclared)),
            Failure::Unknowable => Reply(Err(Miss::Unknowable)),
            Failure::Ambiguous(_) | Failure::Private(_) | Failure::Cyclic => Reply::NOT_KEPT,
        }
    }

    #[inline]
    pub(crate) fn get(self) -> Option<Result<Pin<Bindings>, Failure>> {
        match self.0 {
            Ok(target) => Some(Ok(target)),
            Err(Miss::Undeclared) => Some(Err(Failure::Undeclared)),
            Err(Miss::Unknowable) => Some(Err(Failure::Unknowable)),
            Err(Miss::NotKept) => None,
        }
    }

    #[inline]
    pub(crate) fn is_found(self) -> bool {
        self.0.is_ok()
    }
}

const _: () = assert!(size_of::<Reply>() == size_of::<Pin<Bindings>>());

impl<Id: Copy> Failure<Id> {
    /// Whether an optional use has found nothing.
    pub(crate) fn is_absence(&self) -> bool {
        matches!(self, Failure::Undeclared | Failure::Private(_) | Failure::Cyclic)
    }

    pub(crate) fn map<Other>(&self, convert: impl Fn(Id) -> Other) -> Failure<Other> {
        match self {
            Failure::Undeclared => Failure::Undeclared,
            Failure::Ambiguous(candidates) => {
                let all = candidates.in_order().into_iter().map(convert).collect();
                Failure::Ambiguous(Candidates { all, first: 0 })
            }
            Failure::Private(binding) => Failure::Private(convert(*binding)),
            Failure::Cyclic => Failure::Cyclic,
            Failure::Unknowable => Failure::Unknowable,
        }
    }
}

impl<Id: Copy> Candidates<Id> {
    pub(crate) fn in_order(&self) -> Box<[Id]> {
        let (before, from) = self.all.split_at(self.first);
        [&from[..1], before, &from[1..]].concat().into()
    }
}

impl From<Failure> for Unresolved {
    fn from(failure: Failure) -> Unresolved {
        match failure {
            Failure::Undeclared => Unresolved::Undeclared,
            Failure::Ambiguous(candidates) => Unresolved::Ambiguous(candidates.in_order()),
            Failure::Private(binding) => Unresolved::Private(binding),
            Failure::Cyclic => Unresolved::Cyclic,
            Failure::Unknowable => Unresolved::Unknowable,
        }
    }
}
