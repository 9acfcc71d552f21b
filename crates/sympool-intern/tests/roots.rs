//! Roots that are shared, locked or forgotten.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};
use std::sync::{Arc, Barrier, Mutex, RwLock};
use std::thread;
use std::time::Duration;

use sympool_intern::{Pool, SharedPool, Symbol, Trace, Tracer, ValueId, ValuePool, purge_together};

fn panic_message(action: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(action)).unwrap_err().downcast().unwrap()
}

/// Its getter builds shared lists on demand, which borrow what lives no longer than they do.
struct Item(Symbol);

impl Trace for Item {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        let names = vec![self.0];
        let list: Rc<dyn Trace> = Rc::new(&names);
        (list.clone(), list).trace(tracer);
    }
}

struct SendItem(Symbol);

impl Trace for SendItem {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        let list: Arc<[Symbol]> = Arc::new([self.0]);
        (Arc::downgrade(&list), list).trace(tracer);
    }
}

#[test]
fn a_pointer_made_for_the_moment_is_not_taken_for_an_earlier_one() {
    let mut pool = Pool::new();
    let mut name = || pool.intern(&pool.len().to_string());
    let items: Vec<_> = (0..100).map(|_| (Item(name()), SendItem(name()))).collect();
    assert_eq!(pool.purge(&items).kept, 200);
}

struct Node(Symbol, Weak<Node>, RefCell<Option<Rc<Node>>>);

impl Trace for Node {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        (self.0, &self.1, &self.2).trace(tracer);
    }
}

#[test]
fn what_a_weak_pointer_reaches_is_kept_and_the_counts_are_as_before() {
    let mut pool = Pool::new();
    let parent = Rc::new(Node(pool.intern("parent"), Weak::new(), RefCell::default()));
    let child = Rc::new(Node(pool.intern("child"), Rc::downgrade(&parent), RefCell::default()));
    parent.2.replace(Some(child.clone()));
    assert_eq!(pool.purge(&child).kept, 2);
    assert_eq!((Rc::weak_count(&parent), Rc::weak_count(&child)), (1, 0));
    drop(parent);
    assert_eq!(pool.purge(&child).kept, 1);
}

#[test]
fn a_lock_that_this_thread_holds_is_named_and_its_guard_serves() {
    let mut pool = Pool::from_iter(["garbage"]);
    let (mutex, lock) = (Mutex::new(pool.intern("a")), RwLock::new(pool.intern("b")));
    let guards = (mutex.lock().unwrap(), lock.write().unwrap());
    let message = panic_message(|| _ = pool.purge(&mutex));
    assert!(
        message.contains("Mutex<") && message.ends_with("give the guard as the root"),
        "{message}"
    );
    assert_eq!((pool.len(), pool.purge(&guards).kept), (3, 2));
}

#[test]
fn a_lock_that_another_thread_holds_is_waited_for() {
    let mut pool = Pool::new();
    let (name, lock, locked) = (pool.intern("late"), RwLock::new(None), Barrier::new(2));
    thread::scope(|scope| {
        scope.spawn(|| {
            let mut guard = lock.write().unwrap();
            locked.wait();
            thread::sleep(Duration::from_millis(50));
            *guard = Some(name);
        });
        locked.wait();
        assert_eq!(pool.purge(&lock).kept, 1);
    });
}

struct Ring(Symbol, Option<Arc<Mutex<Ring>>>);

impl Trace for Ring {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        (self.0, &self.1).trace(tracer);
    }
}

#[test]
fn a_cycle_back_to_a_lock_ends() {
    let mut pool = Pool::new();
    let ring = Arc::new(Mutex::new(Ring(pool.intern("ring"), None)));
    ring.lock().unwrap().1 = Some(ring.clone());
    assert_eq!(pool.purge(&*ring).kept, 1);
    ring.lock().unwrap().1 = None;
}

#[derive(PartialEq, Eq, Hash)]
struct Type(Option<ValueId<Vec<ValueId<Type>>>>);

impl Trace for Type {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.0.trace(tracer);
    }
}

#[test]
fn a_chain_that_goes_back_and_forth_between_pools_is_cut_where_the_root_is() {
    let (mut types, mut lists, mut names) = (ValuePool::new(), ValuePool::new(), Pool::new());
    let mut chain = vec![types.intern(Type(None))];
    for link in 0..30_000 {
        chain.push(types.intern(Type(Some(lists.intern(vec![chain[link]])))));
    }
    let pinned = names.intern("pinned");
    let _pin = names.pin(pinned);
    let reports = purge_together([&mut types, &mut lists, &mut names], &chain[20_000]);
    let counts = reports.map(|report| (report.kept, report.freed));
    assert_eq!(counts, [(20_001, 10_000), (20_000, 10_000), (1, 0)]);
}

#[test]
fn an_audited_pool_says_which_name_a_stale_symbol_had() {
    let mut pool = SharedPool::from(Pool::builder().audit_purges(true).build());
    let forgotten = pool.intern("line\nbreak");
    pool.purge(&());
    let message = panic_message(|| _ = pool.resolve(forgotten));
    assert!(message.contains(r#"it was "line\nbreak", and was purged"#), "{message}");

    let mut pool = Pool::from(pool);
    pool.extend((0..70_000).map(|number| number.to_string()));
    assert_eq!(pool.purge(&[forgotten; 2]).stale_roots, 2);
    assert_eq!(
        (pool.last_freed().len(), pool.former_name(forgotten)),
        (70_000, Some("line\nbreak"))
    );
    pool.clear();
    assert_eq!((pool.last_freed().len(), pool.former_name(forgotten)), (0, None));
}

#[test]
fn a_symbol_of_the_base_is_no_stale_root_and_nothing_is_listed_unasked() {
    let mut base = Pool::new();
    let inherited = base.intern("base");
    let mut child = base.freeze().child();
    let own = child.intern("own");
    assert_eq!(child.purge(&inherited).stale_roots, 0);
    assert_eq!((child.last_freed().len(), child.former_name(own)), (0, None));
}
