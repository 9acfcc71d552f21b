//! The innermost visible binding of each name, while a file is being built.

use std::marker::PhantomData;

use la_arena::Idx;
use rustc_hash::FxHashMap;
use sympool_intern::Symbol;

use super::Link;

/// An array of 1 MiB. Indices rise for as long as a pool lives, so those above this are hashed, unless one file has
/// enough of them to repay a longer array.
const NEAR: usize = 1 << 18;
const PLACES_PER_HEAD: usize = 16;

/// For each namespace, a map from a symbol's index to the head of its chain, of bindings or of waiting references.
///
/// Leaving a scope restores the heads that it changed, so all are `None` between files and the
/// arrays serve the next file without being cleared.
pub(crate) struct Chains<N, K> {
    lanes: Vec<Lane<N>>,
    kind: PhantomData<fn() -> K>,
}

/// The place of one chain's head.
pub(crate) struct Head<'c, K> {
    bits: &'c mut u32,
    kind: PhantomData<fn() -> K>,
}

impl<K> Head<'_, K> {
    #[inline(always)]
    pub(crate) fn get(&self) -> Option<Idx<K>> {
        Link::from_bits(*self.bits).get()
    }

    #[inline(always)]
    pub(crate) fn set(self, head: Idx<K>) {
        *self.bits = Link::to(head).bits;
    }
}

/// It holds the bits of links, since `vec![0; n]` gets untouched zero pages only for a standard type.
struct Lane<N> {
    namespace: N,
    near: Vec<u32>,
    /// The heads past the end of `near`.
    far: FxHashMap<u32, u32>,
}

impl<N, K> Default for Chains<N, K> {
    fn default() -> Self {
        Chains { lanes: Vec::new(), kind: PhantomData }
    }
}

impl<N: Copy + Eq, K> Chains<N, K> {
    #[inline]
    pub(crate) fn head(&self, namespace: N, name: Symbol) -> Option<Idx<K>> {
        let lane = self.lanes.iter().find(|lane| lane.namespace == namespace)?;
        let bits = lane.near.get(name.index()).map_or_else(|| lane.far_head(name), |&bits| bits);
        Link::from_bits(bits).get()
    }

    /// The caller leaves a head there.
    #[inline(always)]
    pub(crate) fn head_mut(&mut self, namespace: N, name: Symbol) -> Head<'_, K> {
        let index = name.index();
        let bits = match self.lanes.iter().position(|lane| lane.namespace == namespace) {
            Some(lane) if index < self.lanes[lane].near.len() => &mut self.lanes[lane].near[index],
            _ => self.lane(namespace).make_room(index),
        };
        Head { bits, kind: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn set_head(&mut self, namespace: N, name: Symbol, head: Link<K>) {
        let lane = self.lanes.iter_mut().find(|lane| lane.namespace == namespace);
        match lane.and_then(|lane| lane.near.get_mut(name.index())) {
            Some(place) => *place = head.bits,
            None => self.set_head_past_array(namespace, name.index(), head),
        }
    }

    /// Between files, gives back what a large one needed. A namespace may be one of many that come and go.
    pub(crate) fn shrink(&mut self) {
        const USUAL_HEADS: usize = 1024;
        const USUAL_NAMESPACES: usize = 64;
        self.lanes.truncate(USUAL_NAMESPACES);
        for lane in &mut self.lanes {
            lane.far.shrink_to(USUAL_HEADS);
            if lane.near.len() > NEAR {
                lane.near = Vec::new();
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn set_head_past_array(&mut self, namespace: N, index: usize, head: Link<K>) {
        let lane = self.lane(namespace);
        match head.bits {
            0 => _ = lane.far.remove(&(index as u32)),
            bits => *lane.make_room(index) = bits,
        }
    }

    #[cold]
    #[inline(never)]
    fn lane(&mut self, namespace: N) -> &mut Lane<N> {
        let index = self.lanes.iter().take_while(|lane| lane.namespace != namespace).count();
        if index == self.lanes.len() {
            self.lanes.push(Lane { namespace, near: Vec::new(), far: FxHashMap::default() });
        }
        &mut self.lanes[index]
    }
}

impl<N> Lane<N> {
    #[cold]
    #[inline(never)]
    fn far_head(&self, name: Symbol) -> u32 {
        self.far.get(&(name.index() as u32)).copied().unwrap_or(0)
    }

    /// For an index past the array. That grows by as many names again, which cost nothing until they are written to.
    #[inline(never)]
    fn make_room(&mut self, index: usize) -> &mut u32 {
        if index >= NEAR.max(PLACES_PER_HEAD * self.far.len()) {
            return self.far.entry(index as u32).or_default();
        }
        let length = if index < NEAR { (2 * index).clamp(256, NEAR) } else { 2 * index };
        let mut grown = vec![0; length];
        grown[..self.near.len()].copy_from_slice(&self.near);
        for (index, head) in self.far.extract_if(|&index, _| (index as usize) < length) {
            grown[index as usize] = head;
        }
        self.near = grown;
        &mut self.near[index]
    }
}
