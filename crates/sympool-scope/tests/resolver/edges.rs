//! Globs, with their ranks, ties and filters.

use crate::language::check;

/// Checks a program that follows two modules, which both have an `x`.
#[track_caller]
fn check_with_m_and_n(program: &str) {
    check(&format!("mod m {{ pub let x; pub let y marked; }} mod n {{ pub let x; }} {program}"));
}

#[test]
fn two_bindings_in_one_rank_are_ambiguous() {
    check_with_m_and_n(
        "use m.*;
         use n.*;
         x;  //=> ambiguous: m.x, n.x
         y;  //=> m.y",
    );
}

#[test]
fn the_lower_rank_wins() {
    check_with_m_and_n("use m.* rank 3; use n.*; x;  //=> n.x");
}

#[test]
fn a_tie_can_go_to_the_first_or_the_last() {
    check_with_m_and_n("use m.* first; use n.*; x;  //=> m.x");
    check_with_m_and_n("use m.* last;  use n.*; x;  //=> n.x");
}

#[test]
fn a_scope_s_own_bindings_have_rank_0() {
    check_with_m_and_n("use m.*; let x; x;                     //=> x");
    check_with_m_and_n("let x; use m.* rank 0 last; x;         //=> m.x");
    check_with_m_and_n("let x; use m.* rank 0 last; let x; x;  //=> x");
}

#[test]
fn an_edge_hides_the_scopes_around_even_before_it_is_written() {
    check_with_m_and_n(
        "let x;
         mod inner {
             x;  //=> m.x
             use m.*;
         }",
    );
}

#[test]
fn an_edge_can_skip_what_is_marked() {
    check_with_m_and_n(
        "use m.* skipping marked;
         x;  //=> m.x
         y;  //=> undeclared",
    );
}

#[test]
fn an_edge_serves_its_scope_or_those_outside_or_both() {
    check_with_m_and_n(
        "mod inside { use m.*; }
         mod both { pub use m.*; }
         mod outside {
             pub(outside_only) use m.*;
             x;      //=> undeclared
         }
         inside.x;   //=> undeclared
         both.x;     //=> m.x
         outside.x;  //=> m.x",
    );
}

#[test]
fn two_ways_to_one_binding_are_not_ambiguous() {
    check_with_m_and_n(
        "mod left { pub use m.*; }
         mod right { pub use m.*; }
         use left.*;
         use right.*;
         x;  //=> m.x",
    );
}

#[test]
fn an_edge_can_leave_out_a_name() {
    check(
        "// file main
         use file(library).* except a;
         a;  //=> undeclared
         b;  //=> library:b
         // file library
         pub let a;
         pub let b;",
    );
}

#[test]
fn what_is_not_found_might_be_in_a_place_that_cannot_be_seen() {
    check(
        "// file main
         use file(unknown).*;
         use file(library).*;
         x;  //=> library:x
         y;  //=> unknowable
         // file library
         pub let x;",
    );
    check("use nowhere.*; x;  //=> unknowable");
}

#[test]
fn a_lifted_edge_ties_with_the_scope_around_both_ends() {
    check(
        "pub let x;
         pub mod m { pub let x; }
         pub mod n {
             use m.* lifted;
             x;  //=> ambiguous: x, m.x
         }",
    );
}

#[test]
fn a_lifted_edge_is_hidden_by_the_scopes_in_between() {
    check(
        "pub mod m { pub let x; }
         pub mod n {
             pub let x;
             {
                 use m.* lifted;
                 x;  //=> n.x
             }
         }",
    );
}

#[test]
fn a_lifted_edge_lifts_those_of_its_target_but_a_path_does_not() {
    check(
        "pub mod m { pub let x; }
         pub mod n { pub let x; pub use m.* lifted; }
         {
             use n.* lifted;
             x;  //=> ambiguous: n.x, m.x
         }
         n.x;    //=> n.x",
    );
}
