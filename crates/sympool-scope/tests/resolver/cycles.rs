//! A cycle ends with an answer, and is reported.

use crate::language::{Project, check};

#[test]
fn names_pass_both_ways_through_a_cycle_of_edges() {
    check(
        "mod m { pub use n.*; pub let x; }
         mod n { pub use m.*; pub let y; }
         m.y;  //=> n.y
         n.x;  //=> m.x
         m.z;  //=> undeclared",
    );
}

#[test]
fn an_edge_can_lead_to_what_a_later_edge_brings_in() {
    check(
        "use inner.*;
         use middle.*;
         use outer.*;
         x;  //=> outer.middle.inner.x
         mod outer { pub mod middle { pub mod inner { pub let x; } } }",
    );
}

#[test]
fn bindings_with_each_other_s_members_have_none() {
    check("let a: b; let b: a; a.x;  //=> cyclic");
}

/// The references that a check would report, each with its cause.
fn reported(program: &str) -> Vec<String> {
    let project = Project::new(program);
    let unresolved = project.file("main").unresolved_references();
    unresolved.map(|it| format!("{} {}", &project.pool[it.name()], project.answer(it))).collect()
}

#[test]
fn a_cycle_of_aliases_is_reported_at_their_paths_and_not_at_their_uses() {
    assert_eq!(reported("use b as a; use a as b; a;"), ["b cyclic", "a cyclic"]);
    assert_eq!(reported("use a as a;"), ["a cyclic"]);
    assert_eq!(
        reported("use b.x as a; use a.y as b;"),
        ["b cyclic", "x cyclic", "a cyclic", "y cyclic"]
    );
}

#[test]
fn broken_paths_that_might_supply_each_other_are_still_reported() {
    assert_eq!(reported("use m.x.*; use n.y.*; z;"), ["m undeclared", "n undeclared"]);
    assert_eq!(reported("use d.a.d optional; use d optional;"), ["d undeclared", "d undeclared"]);
    assert_eq!(reported("use m.*; use b.c as a; a.d;"), ["m undeclared"]);
}
