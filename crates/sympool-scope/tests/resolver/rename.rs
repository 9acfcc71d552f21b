//! A rename edits what is spelled as the binding, or says why not. Each test renames the first `old` to `new`.

use sympool_scope::RenameConflict;

use crate::language::Project;

/// Why the rename is refused, or `allowed` once it is seen to edit every `old` and nothing else.
#[track_caller]
fn rename(program: &str) -> &'static str {
    let mut project = Project::new(program);
    let (old, new) = (project.pool.intern("old"), project.pool.intern("new"));
    let mut bindings = project.table.files().flat_map(|file| file.bindings());
    let binding = bindings.find(|it| it.name() == old).unwrap();
    let edits = binding.rename_edits(new);
    assert_eq!(binding.check_rename(new).err(), edits.clone().err());
    match edits {
        Ok(edits) => {
            let expected = project.to_string().replace("old", "new");
            assert_eq!(project.edited(&edits, "new").to_string(), expected);
            "allowed"
        }
        Err(RenameConflict::AlsoNames(_)) => "also names",
        Err(RenameConflict::Collides(_)) => "collides",
        Err(RenameConflict::Hidden { .. }) => "hidden",
        Err(RenameConflict::Captures(_)) => "captures",
        Err(RenameConflict::Lost(_)) => "lost",
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn a_rename_goes_through_the_aliases_that_are_spelled_alike() {
    let program = "// file library
         pub let old;
         // file main
         use file(library).old;
         old;
         use file(library).old as other;
         other;";
    assert_eq!(rename(program), "allowed");
}

#[test]
fn an_alias_with_a_name_of_its_own_is_renamed_alone() {
    let program = "// file main
         use file(library).original as old;
         old;
         // file library
         pub let original;";
    assert_eq!(rename(program), "allowed");
}

#[test]
fn an_alias_that_is_written_as_its_target_is_not_renamed_alone() {
    let program = "// file main
         use file(library).old;
         old;
         // file library
         pub let old;";
    assert_eq!(rename(program), "also names");
    assert_eq!(rename("use file(unknown).old;"), "also names");
}

#[test]
fn a_rename_goes_through_imports_that_are_passed_on() {
    let program = "// file library
         pub let old;
         // file facade
         pub import old from library;
         old;
         // file main
         import * from facade;
         old;";
    assert_eq!(rename(program), "allowed");
}

#[test]
fn a_package_is_renamed_in_all_its_parts() {
    let program = "// file a
         shared everywhere;
         pub mod old shared everywhere {}
         // file b
         shared everywhere;
         pub mod old shared everywhere { old; }";
    assert_eq!(rename(program), "allowed");
}

#[test]
fn an_alias_that_is_renamed_too_can_collide() {
    let program = "// file library
         pub let old;
         // file main
         use file(library).old;
         let new;";
    assert_eq!(rename(program), "collides");
}

#[test]
fn a_name_collides_in_the_scopes_that_it_is_hoisted_through_or_joined_to() {
    assert_eq!(rename("{ let new; hoisted let old; }"), "collides");
    assert_eq!(rename("{ let old; hoisted let new; }"), "collides");
    assert_eq!(rename("let old; joined { let new; }"), "collides");
    assert_eq!(rename("let new; joined { let old; }"), "collides");
}

#[test]
fn a_name_collides_with_another_part_of_its_package() {
    let program = "// file a
         pub mod p shared everywhere { pub let old; }
         // file b
         pub mod p shared everywhere { pub let new; }";
    assert_eq!(rename(program), "collides");
}

#[test]
fn an_exported_name_collides_with_one_that_is_only_exported() {
    assert_eq!(rename("pub let old; pub(outside_only) use old as new;"), "collides");
}

#[test]
fn a_rename_may_not_change_what_an_edge_brings_in() {
    let program = "mod m { pub let old; } mod n { pub let new; } use m.*; use n.*; old;";
    assert_eq!(rename(program), "hidden");
    assert_eq!(rename("mod m { pub let old; } let new; { use m.*; new; }"), "captures");
    let program = "mod m { pub let new; } mod n { pub use m.*; pub let old; } n.new;";
    assert_eq!(rename(program), "captures");
}

#[test]
fn a_rename_to_a_name_that_an_edge_leaves_out_would_lose_a_use() {
    let program = "// file library
         pub let old;
         // file main
         use file(library).* except new;
         old;";
    assert_eq!(rename(program), "lost");
}

#[test]
fn a_name_in_a_skipped_scope_captures_nothing_further_in() {
    assert_eq!(rename("mod class skipped { let old; { new; } } let new;"), "allowed");
}

#[test]
fn where_order_matters_a_rename_is_refused_exactly_when_a_meaning_would_change() {
    for (library, main, expected) in [
        ("pub let old; let new;", "", "collides"),
        ("pub let old; { let new; old; }", "", "hidden"),
        ("pub let old; { old; let new; }", "", "allowed"),
        ("pub let old; { old later; let new; }", "", "hidden"),
        ("pub let old; new;", "", "captures"),
        ("pub let old; { let new; new; }", "", "allowed"),
        ("pub let old;", "let new; old;", "hidden"),
        ("pub let old;", "let new; new;", "allowed"),
        ("pub let old;", "new;", "captures"),
        ("let old;", "new;", "allowed"),
    ] {
        let program = format!(
            "// file library
             in order; {library}
             // file main
             in order; import * from library; {main}"
        );
        assert_eq!(rename(&program), expected, "{program}");
    }
}

#[test]
fn a_rename_weighs_the_other_imports_by_rank() {
    for (main, expected) in [
        ("import * from library; import * from other; old;", "hidden"),
        ("import * from library; import prelude other; old;", "allowed"),
        ("import * from library; import prelude other; new;", "captures"),
        ("import prelude library; import * from other; new;", "allowed"),
        ("import old as alias from library; import * from other; alias; new;", "allowed"),
    ] {
        let program = format!(
            "// file library
             pub let old;
             // file other
             pub let new;
             // file main
             in order; {main}"
        );
        assert_eq!(rename(&program), expected, "{main}");
    }
}
