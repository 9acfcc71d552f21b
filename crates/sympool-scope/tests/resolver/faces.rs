//! A file's face changes only with what other files can reach.

use crate::language::Project;

/// The files that are affected when the library gets this text.
fn affected(text: &str) -> Vec<String> {
    let mut project = Project::new(
        "// file library
         let h; pub mod m { pub let x; } pub(outside_only) use h as e;
         // file facade
         pub use file(library).m;
         // file user
         use file(facade).m; m.x; pub let own;
         // file stranger
         file(user).own;",
    );
    let before = project.file("library").face();
    project.write("library", text);
    let affected = project.table.affected(&before, &project.file("library").face());
    affected.map(|file| project.file_name(file).to_owned()).collect()
}

#[test]
fn offsets_and_private_names_affect_no_file() {
    let text = "  let h; let g; pub mod m { pub let x; { let local; } let y; } pub(outside_only) use h as e;";
    assert_eq!(affected(text), [""; 0]);
}

#[test]
fn a_change_of_exports_affects_the_files_that_they_are_passed_on_to() {
    for text in [
        "let h; pub mod m { pub let x; pub let y; } pub(outside_only) use h as e;",
        "let h; let g; pub mod m { pub let x; } pub(outside_only) use g as e;",
        "let h; pub mod m { pub(super) let x; } pub(outside_only) use h as e;",
    ] {
        assert_eq!(affected(text), ["facade", "user"], "{text}");
    }
}

#[test]
fn a_face_can_depend_on_the_data_of_bindings() {
    let mut project = Project::new("pub let x;");
    let before = project.file("main").face_with(|binding| *binding.data());
    project.write("main", " pub let x;");
    assert_ne!(project.file("main").face_with(|binding| *binding.data()), before);
}
