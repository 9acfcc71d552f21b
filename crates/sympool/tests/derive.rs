//! `#[derive(Trace)]` and the containers that it builds on.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};

use la_arena::{Arena, ArenaMap};
use sympool::{Pool, Symbol, Trace};

/// Asserts that the roots that `make` builds keep every name that it interned, and no other.
#[track_caller]
fn assert_keeps_all<R: Trace>(make: impl FnOnce(&mut dyn FnMut() -> Symbol) -> R) {
    let mut pool = Pool::from_iter(["garbage"]);
    let roots = make(&mut || pool.intern(&pool.len().to_string()));
    assert_eq!(pool.purge(&roots).freed, 1);
    assert_eq!(pool.get("garbage"), None);
}

struct Opaque;

#[derive(Trace)]
struct Unit;

#[derive(Trace)]
enum Never {}

#[derive(Trace)]
#[trace(crate = sympool)]
struct Pair<'a, T, Ignored, const N: usize>(&'a str, [T; N], #[trace(skip)] Ignored);

#[derive(Trace)]
enum Tree<T> {
    Leaf,
    Node { tracer: T, children: Vec<Tree<T>> },
}

#[test]
fn every_shape_of_type_derives() {
    assert_keeps_all(|name| (Unit, None::<Never>, Pair("", [name(), name()], Opaque)));
    assert_keeps_all(|name| {
        let child = Tree::Node { tracer: name(), children: vec![Tree::Leaf] };
        Tree::Node { tracer: name(), children: vec![child] }
    });
}

#[test]
fn a_skipped_field_is_not_kept() {
    let mut pool = Pool::new();
    let pair = Pair("", [pool.intern("traced")], pool.intern("skipped"));
    pool.purge(&pair);
    assert!(pool.contains(pair.1[0]) && !pool.contains(pair.2));
}

#[test]
fn containers_trace_keys_and_values() {
    assert_keeps_all(|name| {
        (HashMap::from([(name(), name())]), BTreeMap::from([(name(), name())]))
    });
    assert_keeps_all(|name| {
        (HashSet::from([name()]), VecDeque::from([name()]), Box::new(Some(name())))
    });
    assert_keeps_all(|name| {
        ([Ok(name()), Err(name())], Cow::<[Symbol]>::Owned(vec![name()]), Cell::new(name()))
    });
    assert_keeps_all(|name| {
        (Arc::new(Mutex::new(name())), RwLock::new(name()), Box::new(name()) as Box<dyn Trace>)
    });
    assert_keeps_all(|name| {
        let (mut arena, mut map) = (Arena::new(), ArenaMap::new());
        let index = arena.alloc(name());
        map.insert(index, name());
        (arena, map, index)
    });
}

#[derive(Trace)]
struct Node(Symbol, RefCell<Vec<Rc<Node>>>);

#[test]
fn shared_nodes_are_traced_once_and_cycles_end() {
    assert_keeps_all(|name| {
        let first = Rc::new(Node(name(), RefCell::default()));
        let last = (0..80)
            .fold(first.clone(), |next, _| Rc::new(Node(name(), vec![next.clone(), next].into())));
        first.1.borrow_mut().push(last.clone());
        last
    });
}
