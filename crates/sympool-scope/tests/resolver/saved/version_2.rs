//! Version 2 of the saved table, which holds what modules need.

use serde_json::{Value, json};
use sympool_intern::Symbol;
use sympool_scope::{
    Access, Binding, Declaration, Edge, Import, Place, Sharing, SymbolTable, TextRange, Tie, Use,
};

use crate::language::{BLOCK, MARK, PLAIN, Project, SEALED, TYPES, Toy, VALUES};

const VERSION_2: &str = include_str!("../../data/table-v2.json");

/// The table that is stored, with its ranges and symbols. It has every kind of extension.
fn sample() -> Project {
    let mut project = Project::default();
    let [a, p, x, y, z, v, k, w, q, h, u, f] =
        ["a", "p", "x", "y", "z", "v", "k", "w", "q", "h", "u", "f"]
            .map(|it| project.pool.intern(it));
    let (main, library) = (project.add("main"), project.add("library"));

    // shared by import; use file(library).* rank 0 last except a; import * from library;
    let mut builder = project.table.build(main);
    let root = builder.scope().id();
    builder.share_scope(Sharing::Imported);
    builder.add_edge(Edge::new(library, range(4, 10)).rank(0).tie(Tie::Last).except(a));
    builder.import(Import::all(library, range(11, 13)));
    // pub mod p shared by import { pub let x marked; pub(super) let y; pub(outside_only) use x as z; }
    let package = builder.declare(binding(p, 15).exported()).unwrap();
    builder.enter_scope_of(package, BLOCK, 16.into());
    builder.share_scope(Sharing::Imported);
    builder.declare(binding(x, 20).marked(MARK).exported()).unwrap();
    builder.declare(binding(y, 24).exported_to(root)).unwrap();
    let target = builder.record(usage(x, 29));
    builder.declare(binding(z, 27).alias_of(target).exported_only()).unwrap();
    builder.leave_scope(32.into());
    // let v: p; v.x = 1; v.x skipping marked; p.y; p.z;
    let members = builder.record(usage(p, 36));
    builder.declare(binding(v, 34).with_members(members)).unwrap();
    for (first, last) in [
        (usage(v, 39), usage(x, 41).access(Access::Write)),
        (usage(v, 44), usage(x, 46).skipping(MARK)),
        (usage(p, 48), usage(y, 50)),
        (usage(p, 52), usage(z, 54)),
    ] {
        let first = builder.record(first.tag(PLAIN));
        builder.record(last.member_of(first).tag(PLAIN));
    }
    // use file(library).k optional; k; w;
    for namespace in [VALUES, TYPES] {
        let target = Use::new(namespace, k, range(61, 62)).member_of(library).optional();
        let target = builder.record(target);
        let alias = Declaration::new(namespace, k, range(61, 62), 0).hoisted().alias_of(target);
        builder.declare(alias).unwrap();
    }
    builder.record(usage(k, 64).tag(PLAIN));
    builder.record(usage(w, 66).tag(PLAIN));
    builder.finish();

    // nested in main; shared by import; pub let k; pub let w;
    let mut builder = project.table.build(library);
    let root = builder.scope().id();
    builder.nest_in(main);
    builder.share_scope(Sharing::Imported);
    builder.declare(binding(k, 6).exported()).unwrap();
    builder.declare(binding(w, 9).exported()).unwrap();
    // pub mod p shared by import { pub use q.* lifted; }
    let package = builder.declare(binding(p, 12).exported()).unwrap();
    builder.enter_scope_of(package, BLOCK, 13.into());
    builder.share_scope(Sharing::Imported);
    let target = builder.record(usage(q, 18));
    builder.add_edge(Edge::new(target, range(18, 21)).lifted().exported());
    builder.leave_scope(23.into());
    // mod q sealed { hoisted let h; } let u: file(unknown);
    let module = builder.declare(binding(q, 25)).unwrap();
    builder.enter_scope_of(module, SEALED, 26.into());
    builder.declare(binding(h, 30).in_scope(root)).unwrap();
    builder.leave_scope(33.into());
    builder.declare(binding(u, 35).with_members(Place::Unknown)).unwrap();
    builder.finish();

    // A scope with a further range, and a binding with an extent.
    let other = project.add("other");
    let mut builder = project.table.build(other);
    builder.enter_scope(BLOCK, 0.into());
    let function = builder.declare(binding(f, 3)).unwrap();
    builder.cover(range(1, 5));
    builder.set_extent(function, range(1, 5));
    builder.finish();
    project
}

fn range(start: u32, end: u32) -> TextRange {
    TextRange::new(start.into(), end.into())
}

fn binding(name: Symbol, offset: u32) -> Declaration<Toy> {
    Declaration::new(VALUES, name, range(offset, offset + 1), 0).hoisted()
}

fn usage(name: Symbol, offset: u32) -> Use<Toy> {
    Use::new(VALUES, name, range(offset, offset + 1))
}

/// The answers to every question, as text.
fn answers(table: &SymbolTable<Toy>) -> String {
    let mut text = String::new();
    for file in table.files() {
        let unused: Vec<_> = file.unused_bindings().chain(file.unused_aliases()).collect();
        let ranges: Vec<_> = file.scopes().flat_map(|scope| scope.ranges()).collect();
        text += &format!(
            "{:?} {unused:?} {ranges:?} {}\n",
            file.dependents().collect::<Vec<_>>(),
            file.unused_edges().count()
        );
        for binding in file.bindings() {
            let facts =
                (binding.extent(), binding.marks(), binding.qualified_name(), binding.target());
            let names: Vec<_> = file.bindings().map(Binding::name).collect();
            let renames: Vec<_> =
                names.into_iter().map(|name| binding.rename_edits(name)).collect();
            text +=
                &format!("{facts:?} {renames:?} {:?}\n", binding.references().collect::<Vec<_>>());
        }
        for used in file.references() {
            let others: Vec<_> = used.alternatives().collect();
            text += &format!(
                "{:?} {others:?}\n",
                (used.binding(), used.access(), used.tag(), used.limit())
            );
        }
    }
    text
}

#[test]
fn version_2_opens_and_can_be_built_on() {
    let mut project = sample();
    let expected = answers(&project.table);
    project.table = serde_json::from_str(VERSION_2).unwrap();
    assert_eq!(answers(&project.table), expected);

    let paths = |project: &Project| {
        let ends = [41, 46, 50, 54, 64, 66];
        ends.map(|end| project.answer(project.file("main").reference_at(end.into()).unwrap()))
    };
    let mut expected = ["main:p.x", "undeclared", "main:p.y", "main:p.x", "library:k", "library:w"];
    assert_eq!(paths(&project), expected);
    project.write("library", "pub let w;");
    expected[4] = "main:k";
    assert_eq!(paths(&project), expected);
}

#[test]
fn both_versions_pass_through_a_format_that_goes_by_position() {
    let only_imports = Project::new(
        "// file main
         import * from library;
         // file library
         pub let x;",
    );
    for (project, version) in [(sample(), 2), (only_imports, 1)] {
        let saved = postcard::to_allocvec(&(&project.table, 77u8)).unwrap();
        let (loaded, after): (SymbolTable<Toy>, u8) = postcard::from_bytes(&saved).unwrap();
        assert_eq!((saved[0], answers(&loaded), after), (version, answers(&project.table), 77));
    }
}

#[test]
fn a_fault_is_refused_with_its_cause_and_place() {
    let cases = [
        ("/version", json!(1), "version 1 has no extensions"),
        ("/extensions/2/file", json!(9), "its file does not exist"),
        ("/extensions/0/scopes/1/key", json!(9), "file 0: extended scope 1: it does not exist"),
        ("/extensions/0/scopes/1/owner/file", json!(1), "an id of another file"),
        ("/extensions/0/bindings/0/key", json!(9), "out of order"),
        ("/extensions/0/references", json!([]), "its routes do not fit"),
    ];
    for (pointer, value, cause) in cases {
        let mut saved: Value = serde_json::from_str(VERSION_2).unwrap();
        *saved.pointer_mut(pointer).unwrap() = value;
        let error = serde_json::from_value::<SymbolTable<Toy>>(saved).unwrap_err().to_string();
        assert!(error.contains(cause), "{pointer}: {error}");
    }
}

#[test]
fn an_extension_with_any_one_digit_changed_is_refused_or_works() {
    let (mut refused, mut loaded, mut random) = (0, 0, fastrand::Rng::with_seed(0));
    let start = VERSION_2.find("extensions").unwrap();
    for (position, _) in
        VERSION_2.match_indices(|c: char| c.is_ascii_digit()).filter(|digit| digit.0 > start)
    {
        let mut text = VERSION_2.to_owned();
        text.replace_range(position..=position, &random.u8(..10).to_string());
        match serde_json::from_str::<SymbolTable<Toy>>(&text) {
            Ok(table) => loaded += usize::from(!answers(&table).is_empty()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 20 && loaded > 20, "{refused} {loaded}");
}
