//! The pools of byte strings and of values.

use sympool_intern::{BytePool, InternError, Pool, Symbol, Trace, Tracer, ValueId, ValuePool};

#[test]
fn byte_strings_may_hold_anything() {
    let mut pool = BytePool::new();
    let strings: Vec<Vec<u8>> =
        (0..40).flat_map(|length| [vec![0; length], vec![0xFF; length + 1]]).collect();
    let symbols: Vec<_> = strings.iter().map(|bytes| pool.intern(bytes)).collect();
    assert_eq!(pool.purge(&symbols[40..]).freed, 40);
    assert!(
        pool.iter().eq(symbols.iter().copied().zip(strings.iter().map(Vec::as_slice)).skip(40))
    );
    assert_eq!((pool.get(b""), pool.try_resolve(symbols[0])), (None, None));
    assert_eq!(pool.insert(&strings[41]), Ok((symbols[41], false)));

    let mut limited = Pool::builder().max_length(1).build_for_bytes();
    assert_eq!(limited.try_intern(b"\0\0"), Err(InternError::TooLong { length: 2, limit: 1 }));
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Type {
    Named(Symbol),
    Pointer(ValueId<Type>),
}

impl Trace for Type {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        match self {
            Type::Named(name) => name.trace(tracer),
            Type::Pointer(target) => target.trace(tracer),
        }
    }
}

#[test]
fn a_purge_follows_a_long_chain_and_then_frees_its_names() {
    let (mut names, mut types) = (Pool::new(), ValuePool::new());
    let dead = types.intern(Type::Named(names.intern("dead")));
    let base = types.intern(Type::Named(names.intern("base")));
    let top = (0..100_000).fold(base, |target, _| types.intern(Type::Pointer(target)));
    assert!(types.should_purge());

    assert_eq!(types.purge(&top).freed, 1);
    names.purge(&types);
    assert!(names.iter().map(|(_, name)| name).eq(["base"]));
    assert_eq!(types.get(&Type::Named(names.intern("base"))), Some(base));
    let successor = types.intern(Type::Pointer(top));
    assert_eq!((successor.index(), types.try_resolve(dead)), (dead.index(), None));
    assert_eq!(types[successor], Type::Pointer(top));
}

#[test]
fn a_handle_of_one_kind_keeps_nothing_in_a_pool_of_another() {
    let (mut names, mut bytes, mut numbers) = (Pool::new(), BytePool::new(), ValuePool::new());
    let (name, blob, number) = (names.intern("a"), bytes.intern(b"a"), numbers.intern(1_u8));
    let other = ValuePool::new().intern(1_u16);
    assert_eq!(names.purge(&(blob, number)).freed, 1);
    assert_eq!(bytes.purge(&(name, number)).freed, 1);
    assert_eq!(numbers.purge(&(name, blob, other)).freed, 1);
}

#[test]
#[should_panic(expected = "does not equal its key")]
fn a_value_must_equal_its_key() {
    ValuePool::<String>::new().intern_with("key", |_| String::from("other"));
}

#[test]
fn a_key_of_another_type_finds_a_value_if_it_hashes_alike() {
    #[derive(Hash)]
    struct Key<P>(u8, P);
    impl<P: AsRef<[u8]>> sympool_intern::Equivalent<(u8, Vec<u8>)> for Key<P> {
        fn equivalent(&self, value: &(u8, Vec<u8>)) -> bool {
            self.0 == value.0 && self.1.as_ref() == value.1
        }
    }
    let mut pool = ValuePool::new();
    let id = pool.intern((1, b"ab".to_vec()));
    assert_eq!(pool.intern_with(&Key(1, b"ab".as_slice()), |_| unreachable!()), id);

    // Text and bytes hash differently, so this would have stored the value a second time.
    let careless =
        std::panic::catch_unwind(move || pool.intern_with(&Key(1, "ab"), |_| (1, b"ab".to_vec())));
    assert!(careless.is_err());
}
