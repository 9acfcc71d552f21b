//! Version 2 of the saved table, which holds what modules need.

mod modular;

use modular::{Modular, Project};
use serde_json::{Value, json};
use sympool_scope::{Binding, SymbolTable, TextRange};

const VERSION_2: &str = include_str!("data/table-v2.json");

/// A project with every kind of extension.
fn sample() -> Project {
    let mut project = Project::new(&[
        "% +*@1/0lx #1 ^p{% ^x' -y >z=x } +v:p =v.x 'v.x p.y p.z +=@1.k? k w",
        "(0 % ^k ^w ^p{% ^*q/u } +q{! <h } +u:@?",
    ]);
    let (file, range) = (project.table.add_file(0), TextRange::new(1.into(), 5.into()));
    project.ids.push(file);
    project.texts.push("{ +f".to_owned());
    let mut builder = project.table.build(file);
    modular::feed(&mut builder, &mut project.pool, &project.ids, "{ +f");
    builder.cover(range);
    let function = builder.file().bindings().next().unwrap().id();
    builder.set_extent(function, range);
    builder.finish();
    project
}

/// The answers to every question, as text.
fn answers(table: &SymbolTable<Modular>) -> String {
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
    assert_eq!(project.answers(), "0:p.x undeclared 0:p.y 0:p.x 1:k 1:w");
    project.write(1, "^w");
    assert_eq!(project.answers(), "0:p.x undeclared 0:p.y 0:p.x 0:k 1:w");
}

#[test]
fn both_versions_pass_through_a_format_that_goes_by_position() {
    for (project, version) in [(sample(), 2), (Project::new(&["#1", "^x"]), 1)] {
        let saved = postcard::to_allocvec(&(&project.table, 77u8)).unwrap();
        let (loaded, after): (SymbolTable<Modular>, u8) = postcard::from_bytes(&saved).unwrap();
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
        let error = serde_json::from_value::<SymbolTable<Modular>>(saved).unwrap_err().to_string();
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
        match serde_json::from_str::<SymbolTable<Modular>>(&text) {
            Ok(table) => loaded += usize::from(!answers(&table).is_empty()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 20 && loaded > 20, "{refused} {loaded}");
}
