//! Scopes that a builder enters again or discards.

use sympool_scope::{Declaration, Edge, TextRange, Unresolved, Use};

use crate::at;
use crate::language::{BLOCK, Project, VALUES, bind};

#[test]
fn a_reentered_scope_surrounds_the_sibling_that_came_between() {
    let mut project = Project::default();
    let file = project.add("main");
    let mut builder = project.table.build(file);
    let parameters = builder.enter_scope(BLOCK, 10.into());
    builder.leave_scope(20.into());
    let between = builder.enter_scope(BLOCK, 30.into());
    builder.leave_scope(40.into());
    builder.reenter_scope(parameters);
    builder.set_scope_kind(2);
    builder.leave_scope(60.into());
    builder.finish();

    let file = project.table.file(file);
    let found = [15, 35, 50, 60].map(|offset| file.scope_at(offset.into()).id());
    assert_eq!(found, [parameters, between, parameters, file.root().id()]);
    assert_eq!(project.table.scope(parameters).kind(), 2);
}

#[test]
fn a_deferred_reference_resolves_after_a_reentered_scope_is_discarded() {
    let mut project = Project::default();
    let (x, file) = (project.pool.intern("x"), project.add("main"));
    let mut builder = project.table.build(file);
    let outer = builder.enter_scope(BLOCK, 0.into());
    let inner = builder.enter_scope(BLOCK, 0.into());
    builder.refer(VALUES, x, at(0)).unwrap_err();
    builder.leave_scope(0.into());
    builder.leave_scope(0.into());
    builder.reenter_scope(outer);
    builder.reenter_scope(inner);
    builder.discard_scope();
    let early = builder.refer_later(VALUES, x, at(1));
    let binding = builder.declare(Declaration::new(VALUES, x, at(2), 0)).unwrap();
    builder.finish();
    assert_eq!(project.table.reference(early).binding().unwrap().id(), binding);
}

#[test]
fn a_discarded_scope_takes_its_aliases_edges_and_paths_with_it() {
    let mut project = Project::default();
    let file = project.add("main");
    let mut builder = project.table.build(file);
    let text = "mod m { pub let x; }
         mod discarded shared by import {
             use m.x as y;
             use m.*;
             pub(outside_only) let z;
             hoisted use m.x as v;";
    bind(&mut builder, &mut project.pool, &project.ids, text);
    builder.discard_scope();
    bind(&mut builder, &mut project.pool, &project.ids, "{ let y; y; x; v; }");
    builder.finish();
    assert_eq!(project.answers("main"), ["m", "m", "m", "y", "undeclared", "v"]);
    project.pool.purge(&project.table);
    assert_eq!(project.pool.get("z"), None);
}

#[test]
fn an_edge_that_is_added_to_a_closed_scope_serves_that_scope_alone() {
    let mut project = Project::new("// file library\npub let x;");
    let (x, file) = (project.pool.intern("x"), project.add("main"));
    let mut builder = project.table.build(file);
    let closed = builder.enter_scope(BLOCK, 0.into());
    builder.record(Use::new(VALUES, x, at(1)));
    builder.leave_scope(10.into());
    builder.enter_scope(BLOCK, 20.into());
    builder.add_edge_to(closed, Edge::new(project.ids["library"], at(21)));
    builder.record(Use::new(VALUES, x, at(22)));
    builder.finish();
    assert_eq!(project.answers("main"), ["library:x", "undeclared"]);
}

#[test]
fn an_edge_of_an_outer_scope_outlives_the_discarded_scope_that_added_it() {
    let mut project = Project::new("// file library\npub let x;");
    let (x, file) = (project.pool.intern("x"), project.add("main"));
    let mut builder = project.table.build(file);
    let outermost = builder.scope().id();
    builder.enter_scope(BLOCK, 0.into());
    builder.add_edge_to(outermost, Edge::new(project.ids["library"], at(1)));
    builder.discard_scope();
    builder.record(Use::new(VALUES, x, at(2)));
    builder.finish();
    assert_eq!(project.answers("main"), ["library:x"]);
}

#[test]
fn an_edge_that_was_discarded_makes_no_dependent() {
    let mut project = Project::new(
        "// file main
         // file dropped
         // file kept
         let x;",
    );
    let mut builder = project.table.build(project.ids["main"]);
    let text = "{ use file(kept).*; } { use file(kept).*; use file(dropped).*;";
    bind(&mut builder, &mut project.pool, &project.ids, text);
    builder.discard_scope();
    builder.finish();
    assert_eq!(project.file("dropped").dependents().count(), 0);
    assert!(project.file("kept").dependents().eq([project.file("main")]));
}

#[test]
fn a_scope_that_is_opened_again_keeps_its_names_and_leaves_the_text_between() {
    let mut project = Project::default();
    let (m, x, file) = (project.pool.intern("m"), project.pool.intern("x"), project.add("main"));
    let letter = |offset: u32| TextRange::at(offset.into(), 1.into());
    let mut builder = project.table.build(file);
    let module = builder.declare(Declaration::new(VALUES, m, letter(0), 0)).unwrap();
    let scope = builder.enter_scope_of(module, BLOCK, 1.into());
    let early = builder.record(Use::new(VALUES, x, letter(2)));
    let in_order = builder.record(Use::new(VALUES, x, letter(3)).in_order());
    builder.leave_scope(10.into());
    builder.reopen_scope(scope, 20.into());
    let late = builder.declare(Declaration::new(VALUES, x, letter(21), 0)).unwrap();
    builder.export(late);
    builder.set_extent(late, TextRange::new(21.into(), 25.into()));
    builder.leave_scope(30.into());
    builder.finish();

    let table = &project.table;
    assert_eq!(table.reference(early).binding(), Ok(table.binding(late)));
    assert_eq!(table.reference(in_order).binding(), Err(Unresolved::Undeclared));
    assert_eq!([5, 15, 25].map(|at| table.file(file).scope_at(at.into()).depth()), [1, 0, 1]);
    let starts: Vec<u32> = table.scope(scope).ranges().map(|range| range.start().into()).collect();
    assert_eq!(starts, [1, 20]);
    assert_eq!([module, late].map(|id| u32::from(table.binding(id).extent().end())), [10, 25]);
    assert!(table.binding(late).is_exported());
}

#[test]
#[should_panic(expected = "is not in the file that is being built")]
fn a_scope_of_another_file_is_no_place() {
    let mut project = Project::new("pub let x;");
    let (root, x) = (project.file("main").root().id(), project.pool.intern("x"));
    let other = project.add("other");
    project.table.build(other).record(Use::new(VALUES, x, at(0)).member_of(root));
}
