//! Other names for what a path leads to.

use crate::language::check;

#[test]
fn an_alias_leads_on_to_the_original() {
    check(
        "// file main
         use file(library).a as b;
         b;    //=> library:m
         b.x;  //=> library:m.x
         // file library
         pub use m as a;
         mod m { pub let x; }",
    );
}

#[test]
fn a_broken_alias_stops_the_cascade() {
    check(
        "use nowhere as b;
         b;    //=> b
         b.x;  //=> unknowable
         use file(unknown).c as c;
         c;    //=> c",
    );
}

#[test]
fn an_alias_does_not_find_itself() {
    check(
        "let x;
         mod m {
             use x;
             x;  //=> x
         }",
    );
}

#[test]
fn an_optional_alias_binds_only_in_the_namespaces_that_have_the_name() {
    check(
        "mod m { pub type X; }
         use m.X as X optional;
         X;  //=> m.X",
    );
    check(
        "mod m { pub type X; }
         let a;
         mod n {
             use m.X as a optional;
             a;  //=> a
         }",
    );
}

#[test]
fn an_optional_alias_that_finds_nothing_stops_the_cascade() {
    check(
        "mod m {}
         use m.nowhere as a optional;
         a;  //=> a",
    );
}
