//! Symbols as text, in snapshots and through serde.

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;
use sympool::scope::{Declaration, Language, SymbolTable, TextRange};
use sympool::{Pool, SharedPool, SmallSymbolMap, Symbol, SymbolMap, ValueId, ValuePool};

#[derive(Debug, Serialize, Deserialize)]
struct Function {
    name: Symbol,
    comment: String,
    defaults: SmallSymbolMap<Option<Symbol>>,
    uses: SymbolMap<u32>,
}

fn function(pool: &mut Pool) -> Function {
    let [name, radius, pi] = ["area", "radius", "π\n"].map(|name| pool.intern(name));
    let (defaults, uses) = ([(radius, Some(pi))], [(pi, 2)]);
    let comment = "Symbol(0v1)".to_owned();
    Function {
        name,
        comment,
        defaults: defaults.into_iter().collect(),
        uses: uses.into_iter().collect(),
    }
}

#[test]
fn a_snapshot_shows_names_and_leaves_other_text_alone() {
    let mut pool = Pool::new();
    let function = function(&mut pool);
    insta::assert_debug_snapshot!(pool.named(&function), @r#"
    Function {
        name: "area",
        comment: "Symbol(0v1)",
        defaults: {
            "radius": Some(
                "π\n",
            ),
        },
        uses: {
            "π\n": 2,
        },
    }
    "#);
    assert_eq!(format!("{:?}", function.name), "Symbol(0v1)");
}

#[test]
fn the_innermost_pool_names_a_symbol_and_a_stale_one_has_no_name() {
    let (mut pool, shared) = (Pool::new(), SharedPool::new());
    let (ours, theirs) = (pool.intern("ours"), shared.intern("theirs"));
    let nested = pool.named((shared.named((theirs, pool.named(ours))), ours));
    assert_eq!(format!("{nested:?}"), r#"(("theirs", "ours"), "ours")"#);

    pool.clear();
    assert_eq!(format!("{:?}", pool.named(ours)), "Symbol(0v1)");
    let error = serde_json::to_string(&pool.named(ours)).unwrap_err();
    assert!(error.to_string().starts_with("Symbol(0v1) has no name"));
}

#[test]
fn a_structure_moves_between_pools_as_text_and_stays_numbers_by_default() {
    let (mut pool, mut other) = (Pool::new(), Pool::from_iter(["π\n", "radius"]));
    let function = function(&mut pool);
    let numbers = json!({ "name": 1, "comment": "Symbol(0v1)", "defaults": { "65": 129 }, "uses": { "129": 2 } });
    assert_eq!(serde_json::to_value(&function).unwrap(), numbers);
    assert_eq!(serde_json::from_value::<Function>(numbers).unwrap().uses, function.uses);

    let text = serde_json::to_value(pool.named(&function)).unwrap();
    assert_eq!(text["defaults"], json!({ "radius": "π\n" }));
    let copy: Function = other.deserialize_named(&text).unwrap();
    assert_eq!(format!("{:?}", other.named(copy)), format!("{:?}", pool.named(function)));
}

#[derive(Debug)]
struct Panicking;

impl<'de> Deserialize<'de> for Panicking {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        panic!("in the middle")
    }
}

#[test]
fn a_refusal_or_a_panic_gives_the_pool_back() {
    let mut pool = Pool::builder().max_length(3).build();
    let error = pool.deserialize_named::<Vec<Symbol>, _>(json!(["a", "long"])).unwrap_err();
    assert!(error.to_string().contains("above the maximum length"));
    let panicking = || pool.deserialize_named::<(Symbol, Panicking), _>(json!(["b", 0]));
    assert!(catch_unwind(AssertUnwindSafe(panicking)).is_err());
    assert!(pool.iter().map(|(_, name)| name).eq(["a", "b"]));
    assert_eq!(serde_json::from_str::<Symbol>("1").ok(), pool.get("a"));
}

struct Toy;

impl Language for Toy {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ValueId<Symbol>;
}

#[test]
fn a_table_and_its_values_need_no_saved_pool() {
    let mut pool = Pool::new();
    let mut table = SymbolTable::<Toy>::new();
    let mut types = ValuePool::new();
    let (file, int) = (table.add_file(()), types.intern(pool.intern("int")));
    table
        .build(file)
        .declare(Declaration::new((), pool.intern("x"), TextRange::default(), int))
        .unwrap();
    let saved = serde_json::to_value(pool.named((&table, &types))).unwrap();

    let mut other = Pool::from_iter(["unrelated"]);
    let (table, types): (SymbolTable<Toy>, ValuePool<Symbol>) =
        other.deserialize_named(saved).unwrap();
    let found = table.file(file).lookup_at(0.into(), (), other.intern("x")).unwrap();
    assert_eq!(types.get(&other.intern("int")), Some(*found.data()));
}
