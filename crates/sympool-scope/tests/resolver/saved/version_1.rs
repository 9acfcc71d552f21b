//! Version 1 of the saved table, which holds scopes, bindings, references and imports.

use serde_json::{Value, json};
use sympool_scope::{Declaration, Import, SymbolTable, TextRange};

use crate::at;
use crate::language::{BLOCK, Project, Toy, VALUES};

const VERSION_1: &str = include_str!("../../data/table-v1.json");

/// The table that is stored, with its ranges and symbols. It has every kind of record, and holes.
fn sample() -> Project {
    let mut project = Project::default();
    let [gone, a, b, member, alias, x, y, local] =
        ["gone", "a", "b", "member", "alias", "x", "y", "local"].map(|it| project.pool.intern(it));
    let binding = |name, word| Declaration::new(VALUES, name, at(word), word);

    let removed = project.add("removed");
    project.table.build(removed).declare(binding(gone, 0).exported().hoisted()).unwrap();

    // pub let a; pub let b; { let member; }
    let library = project.add("library");
    let mut builder = project.table.build(library);
    builder.declare(binding(a, 0).exported().hoisted()).unwrap();
    builder.declare(binding(b, 1).exported().hoisted()).unwrap();
    builder.enter_scope(BLOCK, at(2).start());
    let member = builder.declare(binding(member, 3)).unwrap();
    builder.leave_scope(at(4).end());
    builder.finish();

    let main = project.add("main");
    let mut builder = project.table.build(main);
    builder.import(Import::all(library, TextRange::default()).exported());
    builder.import(Import::renamed(library, VALUES, b, TextRange::default(), alias));
    builder.import(Import::prelude(removed));
    // let x; let x; { x; a; alias; y later; } let y; gone;
    builder.declare(binding(x, 0)).unwrap();
    builder.declare(binding(x, 1)).unwrap_err().shadow();
    builder.enter_scope(BLOCK, at(2).start());
    for (name, word) in [(x, 3), (a, 4), (alias, 5)] {
        builder.refer(VALUES, name, at(word)).unwrap();
    }
    builder.refer_later(VALUES, y, at(6));
    builder.leave_scope(at(7).end());
    builder.declare(binding(y, 8)).unwrap();
    builder.refer(VALUES, gone, at(9)).unwrap();
    // { let local; local; y later; }
    builder.enter_scope(BLOCK, at(10).start());
    builder.declare(binding(local, 11)).unwrap();
    builder.refer(VALUES, local, at(12)).unwrap();
    builder.refer_later(VALUES, y, at(13));
    builder.discard_scope();

    builder.declare(binding(x, 20)).unwrap_err().overload();
    builder.declare(binding(x, 21)).unwrap_err().merge();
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
fn a_reference_into_a_removed_file_makes_no_dependent_of_the_next_in_its_slot() {
    let mut project = Project::new("let x;");
    let (x, user) = (project.binding("main", "x").id(), project.add("user"));
    project.table.build(user).refer_to(x, at(0));
    project.table.remove_file(project.ids["main"]);
    project.add("successor");
    project.table = serde_json::from_str(&serde_json::to_string(&project.table).unwrap()).unwrap();
    assert_eq!(project.file("successor").dependents().count(), 0);
}

#[test]
fn version_1_opens_and_can_be_built_on() {
    let mut project = sample();
    let expected = answers(&project.table);
    project.table = serde_json::from_str(VERSION_1).unwrap();
    assert_eq!(answers(&project.table), expected);

    assert_eq!(project.table.files().count(), 2);
    let stale = project.binding("library", "a").id();
    project.write("library", "pub let b; pub let a;");
    assert!(project.table.try_binding(stale).is_none());
    let used = project.file("main").reference_at(at(4).start()).unwrap();
    assert_eq!(project.answer(used), "library:a");
}

#[test]
fn a_fault_is_refused_with_its_cause_and_place() {
    let cases = [
        ("/version", json!(3), "format version 3"),
        ("/version", json!(2), "missing field `extensions`"),
        ("/stamp", json!(u32::MAX), "stamps are used up"),
        ("/stamp", json!(1), "file 1: its stamp is newer"),
        ("/files/1/stamp", json!(6), "file 1: scope 0: its stamp is older"),
        ("/files/1/bindings/0/stamp", json!(3), "file 1: binding 0: its stamp is older"),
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
