//! Replacing and removing files, and purging the names that they had.

use sympool_scope::{Import, Unresolved};

use crate::at;
use crate::language::{BLOCK, Project, VALUES, bind};

#[test]
fn importers_follow_a_file_that_is_replaced_or_removed() {
    let mut project = Project::new(
        "// file library
         pub let old; pub let kept;
         // file facade
         pub import * from library;
         // file main
         in order; import * from facade; old; kept; new;
         // file bystander
         in order; kept;",
    );
    let dependents = project.file("library").dependents().map(|it| project.file_name(it));
    assert_eq!(dependents.collect::<Vec<_>>(), ["facade", "main"]);
    let stale = project.binding("library", "kept").id();
    assert_eq!(project.binding("library", "kept").references().count(), 1);

    project.write("library", "pub let kept; pub let new;");
    assert!(project.table.try_binding(stale).is_none());
    assert_eq!(project.answers("main"), ["undeclared", "library:kept", "library:new"]);
    let uses: Vec<_> = project.binding("library", "kept").references().collect();
    assert_eq!(uses, [project.file("main").references().nth(1).unwrap()]);

    let library = project.ids["library"];
    assert!(project.table.remove_file(library));
    assert!(!project.table.remove_file(library));
    assert_ne!(project.add("successor"), library);
    project.write("successor", "pub let kept;");
    for file in ["main", "bystander"] {
        assert!(project.file(file).references().all(|used| used.binding().is_err()), "{file}");
    }
    assert_eq!(project.file("successor").dependents().count(), 0);
}

#[test]
fn the_directory_of_many_imports_follows_changes() {
    let files: String = (0..30).map(|n| format!("// file f{n}\n pub let name{n};")).collect();
    let mut project = Project::new(&files);
    let main = project.add("main");
    let mut builder = project.table.build(main);
    for n in 0..30 {
        let name = project.pool.intern(&format!("name{n}"));
        assert!(builder.lookup(VALUES, name).is_err());
        builder.import(Import::all(project.ids[&format!("f{n}")], at(n)));
        assert!(builder.refer(VALUES, name, at(n)).is_ok());
    }
    builder.finish();
    assert_eq!(project.file("main").unused_imports().count(), 0);

    project.write("f3", "pub let name4;");
    assert_eq!(project.answers("main")[3..5], ["undeclared", "ambiguous: f3:name4, f4:name4"]);
}

#[test]
fn a_direct_reference_into_another_file_is_found_and_goes_stale_with_it() {
    let mut project = Project::new("{ let member; }");
    let member = project.binding("main", "member").id();
    let user = project.add("user");
    let reference = project.table.build(user).refer_to(member, at(0));
    assert_eq!(project.table.binding(member).references().next().unwrap().id(), reference);

    project.write("main", "{ let member; }");
    assert_eq!(project.table.reference(reference).binding(), Err(Unresolved::Undeclared));
}

#[test]
#[should_panic(expected = "is stale")]
fn a_stale_id_is_named_in_the_panic() {
    let mut project = Project::new("let x;");
    let id = project.binding("main", "x").id();
    project.write("main", "let x;");
    project.table[id] = 1;
}

#[test]
fn a_purge_frees_what_a_replaced_file_or_a_discarded_scope_named() {
    let mut project = Project::new(
        "// file library
         pub let original; let gone;
         // file main
         in order; import original as alias from library; unknown;",
    );
    project.write("library", "");
    project.pool.purge(&project.table);
    let live =
        ["original", "alias", "unknown", "gone"].map(|name| project.pool.get(name).is_some());
    assert_eq!(live, [true, true, true, false]);

    let mut builder = project.table.build(project.ids["main"]);
    for function in 0..100 {
        builder.enter_scope(BLOCK, 0.into());
        let body = format!("in order; let local{function}; {{ let x; x; }} global later;");
        bind(&mut builder, &mut project.pool, &project.ids, &body);
        builder.discard_scope();
        project.pool.purge(&builder);
        assert_eq!(project.pool.len(), 1);
    }
    bind(&mut builder, &mut project.pool, &project.ids, "in order; let global;");
    builder.finish();
    assert_eq!(project.binding("main", "global").references().count(), 100);
}

#[test]
fn a_purged_symbol_does_not_find_the_name_that_took_its_slot() {
    let mut project = Project::default();
    let stale = project.pool.intern("stale");
    project.pool.purge(&project.table);
    let file = project.add("main");
    let mut builder = project.table.build(file);
    bind(&mut builder, &mut project.pool, &project.ids, "let fresh;");
    assert_eq!(project.pool.get("fresh").unwrap().index(), stale.index());
    assert_eq!(builder.lookup(VALUES, stale), Err(Unresolved::Undeclared));
}
