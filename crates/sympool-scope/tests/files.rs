//! Imports, and replacing and removing files.

mod toy;

use sympool_scope::{File, Import, RenameConflict, Unresolved};
use toy::{Project, all, at, feed};

#[test]
fn only_exported_names_are_imported_and_they_are_not_passed_on() {
    let mut project = Project::default();
    let base = project.add(&[], "^deep");
    let library = project.add(&[all(base)], "^public +private { ^inner }");
    let main = project.add(&[all(library)], "public private inner deep");
    assert_eq!(project.target(main, 0), Ok((library, 0)));
    assert_eq!(project.table.file(main).unresolved_references().count(), 3);
    assert_eq!(project.visible(project.table.file(main), 0), ["public"]);
}

#[test]
fn own_names_beat_single_imports_beat_whole_files_beat_preludes() {
    let mut project = Project::default();
    let host = project.add(&[], "^a ^b ^c ^d");
    let whole = project.add(&[], "^a ^b ^c");
    let single = project.add(&[], "^a ^original");
    let (a, b) = (project.one(single, "a", "a"), project.one(single, "original", "b"));
    let main = project.add(&[Import::prelude(host), all(whole), a, b], "^a a b c d original");
    let targets: Vec<_> = (1..6).map(|word| project.target(main, word).ok()).collect();
    assert_eq!(
        targets,
        [Some((main, 0)), Some((single, 1)), Some((whole, 2)), Some((host, 3)), None]
    );
    assert_eq!(project.declared(main, 0).shadowed(), Some(project.declared(single, 0)));
}

#[test]
fn two_bindings_are_ambiguous_but_two_paths_to_one_are_not() {
    for padding in [0, 20] {
        let mut project = Project::default();
        let base = project.add(&[], "^shared");
        let left = project.add(&[all(base).exported()], "^both");
        let right = project.add(&[all(base).exported()], "^both");
        let mut imports = vec![all(left), all(right)];
        imports.extend((0..padding).map(|n| all(project.add(&[], &format!("^pad{n}")))));
        let main = project.add(&imports, "shared both pad7");

        assert_eq!(project.target(main, 0), Ok((base, 0)));
        let both = [project.declared(left, 0).id(), project.declared(right, 0).id()];
        assert_eq!(project.target(main, 1), Err(Unresolved::Ambiguous(both.into())));
        assert_eq!(project.target(main, 2).is_ok(), padding > 0);
    }
}

#[test]
fn importers_follow_a_file_that_is_replaced_or_removed() {
    let mut project = Project::default();
    let library = project.add(&[], "^old ^kept");
    let facade = project.add(&[all(library).exported()], "");
    let main = project.add(&[all(facade)], "old kept new");
    let bystander = project.add(&[], "kept");
    let dependents: Vec<_> = project.table.file(library).dependents().map(File::id).collect();
    assert_eq!(dependents, [facade, main]);
    let stale = project.declared(library, 1).id();
    assert_eq!(project.declared(library, 1).references().count(), 1);

    project.write(library, &[], "^kept ^new");
    assert!(project.table.try_binding(stale).is_none());
    assert_eq!(project.target(main, 0), Err(Unresolved::Undeclared));
    assert_eq!(project.target(main, 2), Ok((library, 1)));
    let uses: Vec<_> =
        project.declared(library, 0).references().map(|r| (r.file().id(), r.range())).collect();
    assert_eq!(uses, [(main, at(1))]);

    assert!(project.table.remove_file(library));
    assert!(!project.table.remove_file(library));
    let successor = project.add(&[], "^kept");
    assert_ne!(successor, library);
    assert!(project.target(main, 1).is_err() && project.target(bystander, 0).is_err());
    assert_eq!(project.table.file(successor).dependents().count(), 0);
}

#[test]
fn the_directory_of_many_imports_follows_changes() {
    let mut project = Project::default();
    let files: Vec<_> = (0..30).map(|n| project.add(&[], &format!("^name{n}"))).collect();
    let main = project.table.add_file(0);
    let mut builder = project.table.build(main);
    for (n, &file) in (0..).zip(&files) {
        let name = project.pool.intern(&format!("name{n}"));
        assert!(builder.lookup(0, name).is_err());
        builder.import(all(file));
        assert!(builder.refer(0, name, at(n)).is_ok());
    }
    builder.finish();
    assert_eq!(project.table.file(main).unused_imports().count(), 0);

    project.write(files[3], &[], "^name4");
    assert_eq!(project.target(main, 3), Err(Unresolved::Undeclared));
    assert!(matches!(project.target(main, 4), Err(Unresolved::Ambiguous(_))));
}

#[test]
fn names_resolve_through_a_cycle_and_the_cycle_is_shown() {
    let mut project = Project::default();
    let [a, b, c] = [0; 3].map(|kind| project.table.add_file(kind));
    project.write(a, &[all(b).exported()], "^x z nowhere");
    project.write(b, &[all(c).exported()], "x");
    project.write(c, &[all(a).exported()], "^z");
    let outside = project.add(&[all(a)], "");

    assert_eq!(project.target(a, 1), Ok((c, 0)));
    assert_eq!(project.target(b, 0), Ok((a, 0)));
    assert_eq!(project.target(a, 2), Err(Unresolved::Undeclared));
    let cycle = project.table.file(a).import_cycle().unwrap();
    assert_eq!(cycle.iter().map(|import| import.source()).collect::<Vec<_>>(), [b, c, a]);
    assert!(project.table.file(outside).import_cycle().is_none());

    project.write(a, &[all(a)], "");
    assert_eq!(project.table.file(a).import_cycle().unwrap().len(), 1);
}

#[test]
fn a_file_that_is_being_built_sees_its_own_exports_come_back() {
    let mut project = Project::default();
    let main = project.table.add_file(0);
    let renamed = project.one(main, "late", "back").exported();
    let other = project.add(&[renamed], "");
    let back = project.pool.intern("back");
    let mut builder = project.table.build(main);
    builder.import(all(other));
    assert!(builder.lookup(0, back).is_err());
    feed(&mut builder, &mut project.pool, "^late");
    assert!(builder.lookup(0, back).is_ok());
}

#[test]
fn a_long_chain_of_files_needs_no_stack() {
    let mut project = Project::default();
    let first = project.add(&[], "^far");
    let last = (0..50_000).fold(first, |file, _| project.add(&[all(file).exported()], ""));
    let main = project.add(&[all(last)], "far");
    assert_eq!(project.target(main, 0), Ok((first, 0)));
    assert_eq!(project.declared(first, 0).references().count(), 1);
}

#[test]
fn unused_and_broken_imports_are_told_apart() {
    let mut project = Project::default();
    let library = project.add(&[], "^a ^b");
    let idle = project.add(&[], "^c");
    let [used, unused, broken] = ["a", "b", "c"].map(|name| project.one(library, name, name));
    let main = project.add(&[used, unused, broken, all(idle), Import::prelude(idle)], "a");
    let main = project.table.file(main);
    let found: Vec<_> = main.unused_imports().map(|import| import.name()).collect();
    assert_eq!(found, [unused.name(), None]);
    let unresolved: Vec<_> = main.unresolved_references().map(|r| Some(r.name())).collect();
    assert_eq!(unresolved, [broken.name()]);
}

#[test]
fn a_direct_reference_into_another_file_is_found_and_goes_stale_with_it() {
    let mut project = Project::default();
    let library = project.add(&[], "{ +member }");
    let member = project.declared(library, 1).id();
    let main = project.table.add_file(0);
    let reference = project.table.build(main).refer_to(member, at(0));
    assert_eq!(project.table.binding(member).references().next().unwrap().id(), reference);

    project.write(library, &[], "{ +member }");
    assert_eq!(project.table.reference(reference).binding(), Err(Unresolved::Undeclared));
}

#[test]
fn a_purge_frees_what_a_replaced_file_or_a_discarded_scope_named() {
    let mut project = Project::default();
    let library = project.add(&[], "^original +gone");
    let import = project.one(library, "original", "alias");
    let main = project.add(&[import], "unknown");
    project.write(library, &[], "");
    project.pool.purge(&project.table);
    let live =
        ["original", "alias", "unknown", "gone"].map(|name| project.pool.get(name).is_some());
    assert_eq!(live, [true, true, true, false]);

    let mut builder = project.table.build(main);
    for function in 0..100 {
        builder.enter_scope(1, 0.into());
        feed(&mut builder, &mut project.pool, &format!("+local{function} {{ +x x }} ?later"));
        builder.discard_scope();
        project.pool.purge(&builder);
        assert_eq!(project.pool.len(), 1);
    }
    feed(&mut builder, &mut project.pool, "+later");
    builder.finish();
    assert_eq!(project.declared(main, 0).references().count(), 100);
}

#[test]
fn a_purged_symbol_does_not_find_the_name_that_took_its_slot() {
    let mut project = Project::default();
    let stale = project.pool.intern("stale");
    project.pool.purge(&project.table);
    let file = project.table.add_file(0);
    let mut builder = project.table.build(file);
    feed(&mut builder, &mut project.pool, "+fresh");
    assert_eq!(project.pool.get("fresh").unwrap().index(), stale.index());
    assert_eq!(builder.lookup(0, stale), Err(Unresolved::Undeclared));
}

#[test]
fn rename_is_refused_exactly_when_a_meaning_would_change() {
    // The library's first word is renamed to `new`.
    let cases = [
        ("^old +new", "", "collides"),
        ("^old { +new old }", "", "hidden"),
        ("^old { old +new }", "", "ok"),
        ("^old { ?old +new }", "", "hidden"),
        ("^old new", "", "captures"),
        ("^old { +new new }", "", "ok"),
        ("^old", "+new old", "hidden"),
        ("^old", "+new new", "ok"),
        ("^old", "new", "captures"),
        ("+old", "new", "ok"),
    ];
    for (library_text, main_text, expected) in cases {
        let mut project = Project::default();
        let new = project.pool.intern("new");
        let library = project.add(&[], library_text);
        project.add(&[all(library)], main_text);
        let verdict = match project.declared(library, 0).check_rename(new) {
            Ok(()) => "ok",
            Err(RenameConflict::Collides(_)) => "collides",
            Err(RenameConflict::Hidden { .. }) => "hidden",
            Err(_) => "captures",
        };
        assert_eq!(verdict, expected, "{library_text} | {main_text}");
    }
}

#[test]
fn rename_weighs_the_other_imports_by_rank() {
    let mut project = Project::default();
    let new = project.pool.intern("new");
    let library = project.add(&[], "^old");
    let other = project.add(&[], "^new");
    let main = project.table.add_file(0);
    let alias = project.one(library, "old", "alias");
    for (imports, text, allowed) in [
        ([all(library), all(other)], "old", false),
        ([all(library), Import::prelude(other)], "old", true),
        ([all(library), Import::prelude(other)], "new", false),
        ([Import::prelude(library), all(other)], "new", true),
        ([alias, all(other)], "alias new", true),
    ] {
        project.write(main, &imports, text);
        assert_eq!(project.declared(library, 0).check_rename(new).is_ok(), allowed, "{text}");
    }
}
