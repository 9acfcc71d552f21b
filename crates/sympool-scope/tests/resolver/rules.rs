//! How a lookup passes a kind of scope. The language has rules for values, and none for types.

use crate::language::check;

#[test]
fn a_sealed_scope_sees_only_preludes() {
    check(
        "// file main
         let x;
         type X;
         use file(prelude).* rank 255;
         use file(library).*;
         sealed {
             x;  //=> undeclared
             X;  //=> main:X
             y;  //=> prelude:y
             z;  //=> undeclared
         }
         // file prelude
         pub let y;
         // file library
         pub let z;",
    );
}

#[test]
fn a_sealed_scope_stops_inner_lookups_and_keeps_its_own_names() {
    check(
        "sealed {
             { x; }  //=> undeclared
         }
         mod m sealed {
             x;      //=> m.x
             let x;
         }
         let x;",
    );
}

#[test]
fn a_skipped_scope_is_not_seen_from_the_scopes_inside_it() {
    check(
        "let x;
         mod class skipped {
             x;      //=> class.x
             { x; }  //=> x
             let x;
             x;      //=> class.x
         }",
    );
}
