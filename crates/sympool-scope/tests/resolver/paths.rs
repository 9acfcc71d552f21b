//! Paths, and the members of places.

use crate::language::check;

#[test]
fn a_path_finds_what_a_module_exports() {
    check(
        "m.x;    //=> m.x
         m.y;    //=> undeclared
         m.x.z;  //=> undeclared
         n.x;    //=> unknowable
         mod m { pub let x; let y; }",
    );
}

#[test]
fn a_path_finds_what_a_file_exports() {
    check(
        "// file main
         file(library).m.x;  //=> library:m.x
         file(library).y;    //=> undeclared
         file(unknown).x;    //=> unknowable
         // file library
         pub mod m { pub let x; }
         let y;",
    );
}

#[test]
fn a_binding_can_have_the_members_of_another_place() {
    check(
        "// file main
         mod point { pub let x; }
         let origin: point;
         let copy: origin;
         copy.x;   //=> main:point.x
         let whole: file(library);
         whole.y;  //=> library:y
         // file library
         pub let y;",
    );
}

#[test]
fn a_use_can_skip_what_is_marked() {
    check(
        "mod x {}
         mod m {
             let x marked;
             x;                  //=> m.x
             x skipping marked;  //=> x
         }",
    );
}

#[test]
fn what_is_only_exported_is_no_bare_name() {
    check(
        "// file library
         let x;
         pub(outside_only) use x as y;
         y;                //=> undeclared
         // file main
         file(library).y;  //=> library:x
         file(library).x;  //=> undeclared",
    );
}

#[test]
fn a_name_can_mean_one_thing_inside_and_another_outside() {
    check(
        "// file library
         pub let x;
         pub(outside_only) use y as x;
         let y;
         x;                //=> library:x
         // file main
         file(library).x;  //=> library:y",
    );
}
