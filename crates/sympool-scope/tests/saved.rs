//! Tables through serde.

mod toy;

use serde_json::{Value, json};
use sympool_scope::{Declaration, Import, SymbolTable};
use toy::{Project, Toy, all, at, feed};

const VERSION_1: &str = include_str!("data/table-v1.json");

/// A project with every kind of record, and with holes.
fn sample() -> Project {
    let mut project = Project::default();
    let removed = project.add(&[], "^gone");
    let library = project.add(&[], "^a ^b { +member }");
    let member = project.declared(library, 3).id();
    let single = project.one(library, "b", "alias");
    let main = project.table.add_file(0);
    let mut builder = project.table.build(main);
    for import in [all(library).exported(), single, Import::prelude(removed)] {
        builder.import(import);
    }
    feed(&mut builder, &mut project.pool, "+x +x { x a alias ?y } +y gone { +local local ?y");
    builder.discard_scope();
    let x = project.pool.intern("x");
    builder.declare(Declaration::new(0, x, at(20), 20)).unwrap_err().overload();
    builder.declare(Declaration::new(0, x, at(21), 21)).unwrap_err().merge();
    builder.refer_to(member, at(22));
    builder.finish();
    project.table.remove_file(removed);
    project
}

/// The answers to every question, as text.
fn answers(table: &SymbolTable<Toy>) -> String {
    let mut text = String::new();
    for file in table.files() {
        let dependents: Vec<_> = file.dependents().collect();
        let unused: (Vec<_>, Vec<_>) =
            (file.unused_bindings().collect(), file.unused_imports().collect());
        text += &format!("{dependents:?} {unused:?} {:?}\n", file.import_cycle());
        for binding in file.bindings() {
            let lists: (Vec<_>, Vec<_>, Vec<_>) = (
                binding.references().collect(),
                binding.declarations().collect(),
                binding.overloads().collect(),
            );
            text += &format!("{binding:?} {} {lists:?} {:?}\n", binding.data(), binding.shadowed());
        }
        for reference in file.references() {
            let visible: Vec<_> = file.visible_at(reference.range().start(), 0).collect();
            text += &format!("{:?} {:?} {visible:?}\n", reference.scope(), reference.binding());
        }
    }
    text
}

#[test]
fn a_loaded_table_answers_as_the_saved_one_did() {
    let project = sample();
    let loaded = serde_json::from_str(&serde_json::to_string(&project.table).unwrap()).unwrap();
    assert_eq!(answers(&loaded), answers(&project.table));
}

#[test]
fn version_1_opens_and_can_be_built_on() {
    let mut project = sample();
    let expected = answers(&project.table);
    project.table = serde_json::from_str(VERSION_1).unwrap();
    assert_eq!(answers(&project.table), expected);

    let [library, main] = project.table.files().map(|file| file.id()).collect::<Vec<_>>()[..]
    else {
        panic!("the sample has two files")
    };
    let stale = project.declared(library, 0).id();
    project.write(library, &[], "^b ^a");
    assert!(project.table.try_binding(stale).is_none());
    assert_eq!(project.target(main, 4), Ok((library, 1)));
}

#[test]
fn a_fault_is_refused_with_its_cause_and_place() {
    let cases = [
        ("/version", json!(3), "format version 3"),
        ("/version", json!(2), "missing field `extensions`"),
        ("/stamp", json!(u32::MAX), "stamps are used up"),
        ("/stamp", json!(1), "file 1: its stamp is newer"),
        ("/files/1/scopes", json!([]), "no outermost scope"),
        ("/files/1/scopes/1/parent", json!(2), "file 1: scope 1: its parent is not an earlier"),
        ("/files/1/bindings/0/scope", json!(9), "binding 0: its scope does not exist"),
        ("/files/1/bindings/0/range", json!([5, 4]), "ends before it starts"),
        ("/files/1/bindings/0/relation", json!("Overloads"), "does not fit"),
        ("/files/2/references/0/target", json!({"Imported": 7}), "reference 0: its target"),
    ];
    for (pointer, value, cause) in cases {
        let mut saved: Value = serde_json::from_str(VERSION_1).unwrap();
        *saved.pointer_mut(pointer).unwrap() = value;
        let error = serde_json::from_value::<SymbolTable<Toy>>(saved).unwrap_err().to_string();
        assert!(error.contains(cause), "{pointer}: {error}");
    }
}

#[test]
fn a_table_with_any_one_digit_changed_is_refused_or_works() {
    let (mut refused, mut loaded) = (0, 0);
    for (position, _) in VERSION_1.match_indices(|c: char| c.is_ascii_digit()) {
        for digit in ["0", "1", "2", "3", "9"] {
            let mut text = VERSION_1.to_owned();
            text.replace_range(position..=position, digit);
            let Ok(mut table) = serde_json::from_str::<SymbolTable<Toy>>(&text) else {
                refused += 1;
                continue;
            };
            assert!(!answers(&table).is_empty());
            for file in table.files().map(|file| file.id()).collect::<Vec<_>>() {
                table.build(file).finish();
                assert!(table.remove_file(file));
            }
            loaded += 1;
        }
    }
    assert!(refused > 100 && loaded > 100, "{refused} {loaded}");
}
