//! `#[derive(Trace)]` and the containers that it builds on.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::ops::{Bound, ControlFlow};
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};
use std::task::Poll;

use la_arena::{Arena, ArenaMap};
use sympool::diagnostics::{Diagnostic, Source, Span, TextRange, TextSize};
use sympool::scope::{Declaration, Import, Language, SymbolTable};
use sympool::{Pool, Symbol, Trace, Tracer};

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

#[test]
fn wrappers_ranges_and_other_crates_containers_are_traced() {
    assert_keeps_all(|name| {
        (name()..=name(), name().., ..name(), ..=name(), Bound::Excluded(name()))
    });
    assert_keeps_all(|name| {
        let flows = [ControlFlow::Break(name()), ControlFlow::Continue(name())];
        (flows, Poll::Ready(name()), Reverse(name()), Box::pin(name()), vec![name()].into_iter())
    });
    assert_keeps_all(|name| {
        let map = indexmap::IndexMap::from([(name(), name())]);
        let set = indexmap::IndexSet::from([name()]);
        (map, set, smallvec::SmallVec::<[Symbol; 1]>::from_iter([name(), name()]))
    });
}

#[derive(Trace)]
struct Located(
    Symbol,
    TextRange,
    TextSize,
    Option<(Span, Source, Diagnostic, rowan::GreenNode, std::ffi::OsString)>,
);

trait Phase {
    type Name: Trace;
    type Extra;
}

struct Parsed;

impl Phase for Parsed {
    type Name = (Symbol, Option<Box<Expression<Parsed>>>);
    type Extra = Symbol;
}

#[derive(Trace)]
struct Expression<P: Phase>(P::Name, Vec<<P as Phase>::Name>);

#[derive(Trace)]
#[trace(bound = "P::Extra: Trace")]
struct Annotated<P: Phase, T>(
    P::Extra,
    std::marker::PhantomData<P>,
    #[trace(with = trace_all)] Hidden<T>,
);

#[derive(Trace)]
struct Quoted(#[trace(with = "trace_all")] Hidden<Opaque>);

struct Hidden<T>(Symbol, T);

fn trace_all<T>(hidden: &Hidden<T>, tracer: &mut Tracer<'_>) {
    hidden.0.trace(tracer);
}

macro_rules! list_of {
    ($item:ty) => { Vec<$item> };
}

#[derive(Trace)]
struct Listed<T>(list_of!(T));

#[test]
fn places_associated_types_and_custom_bounds_derive() {
    assert_keeps_all(|name| {
        (Located(name(), TextRange::default(), 0.into(), None), Listed(vec![name()]))
    });
    assert_keeps_all(|name| Quoted(Hidden(name(), Opaque)));
    assert_keeps_all(|name| Expression::<Parsed>((name(), None), vec![(name(), None)]));
    assert_keeps_all(|name| {
        Annotated::<Parsed, _>(name(), Default::default(), Hidden(name(), Opaque))
    });
}

struct Markup;

impl Language for Markup {
    type Namespace = Symbol;
    type ScopeKind = ();
    type Data = ();

    fn trace_namespace(dialect: &Symbol, tracer: &mut Tracer<'_>) {
        dialect.trace(tracer);
    }
}

#[derive(Trace)]
struct Session<L: Language>(Option<SymbolTable<L>>);

#[test]
fn a_table_keeps_the_namespaces_of_its_bindings_references_and_imports() {
    assert_keeps_all(|name| {
        let (mut table, at) = (SymbolTable::<Markup>::new(), TextRange::default());
        let [file, other] = [(); 2].map(|()| table.add_file(()));
        let mut builder = table.build(file);
        builder.declare(Declaration::new(name(), name(), at, ())).unwrap();
        builder.refer(name(), name(), at).unwrap_err();
        builder.import(Import::renamed(other, name(), name(), at, name()));
        builder.finish();
        Session(Some(table))
    });
}

#[derive(Clone, Copy, Trace)]
#[trace(once)]
enum Type<'a> {
    Name(Symbol),
    Pair(&'a Type<'a>, &'a Type<'a>),
    Tuple(&'a [Type<'a>]),
}

#[test]
fn a_graph_of_references_is_traced_once_and_a_copy_is_never_taken_for_a_node() {
    assert_keeps_all(|name| {
        (0..80).fold(Type::Name(name()), |inner, _| {
            let tuple = Box::leak(Box::new(Type::Tuple(vec![inner; 2].leak())));
            Type::Pair(tuple, tuple)
        })
    });
    assert_keeps_all(|name| [(); 10].map(|()| Cell::new(Some(Type::Name(name())))));
}
