//! What a builder works in. The table keeps it between files, so that each need not allocate it again.

use sympool_intern::Symbol;

use super::Chains;
use crate::describe::{Bindings, Name, References, ScopeIdx};

/// Room for scopes nested deeper than this is not kept between files.
const USUAL_DEPTH: usize = 256;

/// It holds nothing between files.
pub(crate) struct Scratch<N> {
    pub(crate) chains: Chains<N, Bindings>,
    pub(crate) waiting: Chains<N, References>,
    pub(crate) seals: Seals<N>,
    pub(crate) open: Vec<OpenScope>,
}

impl<N> Default for Scratch<N> {
    fn default() -> Self {
        Scratch {
            chains: Chains::default(),
            waiting: Chains::default(),
            seals: Seals::default(),
            open: Vec::new(),
        }
    }
}

impl<N: Copy + Eq> Scratch<N> {
    /// Between files, gives back what a large one needed.
    pub(crate) fn shrink(&mut self) {
        self.chains.shrink();
        self.waiting.shrink();
        self.seals.0.retain(|it| it.open.capacity().max(it.deferred.capacity()) <= USUAL_DEPTH);
        self.open.clear();
        self.open.shrink_to(USUAL_DEPTH);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct OpenScope {
    pub(crate) idx: ScopeIdx,
    /// The references from this number on were made since the scope was last entered.
    pub(crate) references_start: u32,
    /// The builder's count when the scope was entered.
    pub(crate) detours: u64,
}

/// The open sealed scopes, for each namespace that has had one.
pub(crate) struct Seals<N>(Vec<Lane<N>>);

struct Lane<N> {
    namespace: N,
    /// Outermost first.
    open: Vec<Seal>,
    /// The names of the deferred references that were made inside them.
    deferred: Vec<Symbol>,
}

struct Seal {
    scope: ScopeIdx,
    /// The length that its lane's `deferred` had when the scope was entered.
    deferred_start: usize,
}

impl<N> Default for Seals<N> {
    fn default() -> Self {
        Seals(Vec::new())
    }
}

impl<N: Copy + Eq> Seals<N> {
    #[inline(always)]
    pub(crate) fn note_deferred(&mut self, namespace: N, name: Symbol) {
        if let Some(lane) = self.0.iter_mut().find(|lane| lane.namespace == namespace)
            && !lane.open.is_empty()
        {
            lane.deferred.push(name);
        }
    }

    pub(crate) fn open(&mut self, namespace: N, scope: ScopeIdx) {
        let index = self.0.iter().take_while(|lane| lane.namespace != namespace).count();
        if index == self.0.len() {
            self.0.push(Lane { namespace, open: Vec::new(), deferred: Vec::new() });
        }
        let lane = &mut self.0[index];
        lane.open.push(Seal { scope, deferred_start: lane.deferred.len() });
    }

    /// Returns the names that references inside the scope may still be waiting for.
    pub(crate) fn close(&mut self, scope: ScopeIdx) -> Vec<Name<N>> {
        let mut names = Vec::new();
        for lane in &mut self.0 {
            while let Some(seal) = lane.open.pop_if(|seal| seal.scope == scope) {
                for symbol in lane.deferred.drain(seal.deferred_start..) {
                    names.push(Name::new(lane.namespace, symbol));
                }
            }
        }
        names
    }

    pub(crate) fn innermost(&self, namespace: N) -> Option<ScopeIdx> {
        Some(self.0.iter().find(|lane| lane.namespace == namespace)?.open.last()?.scope)
    }
}
