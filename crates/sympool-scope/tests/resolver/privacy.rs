//! What is exported to a place is private elsewhere.

use crate::language::{Project, check};

#[test]
fn a_binding_is_private_outside_its_place() {
    check(
        "mod m {
             pub mod n { pub(super) let x; }
             n.x;  //=> m.n.x
         }
         m.n.x;    //=> private",
    );
}

#[test]
fn an_edge_passes_nothing_on_outside_its_place() {
    check(
        "mod other { pub let x; }
         mod m {
             pub mod n { pub(super) use other.*; }
             n.x;  //=> other.x
         }
         m.n.x;    //=> undeclared",
    );
}

#[test]
fn an_edge_cannot_pass_on_what_its_own_scope_cannot_see() {
    check(
        "mod outsider { pub use m.n.*; }
         mod m {
             pub mod n { pub(super) let x; }
             outsider.x;  //=> private
         }",
    );
}

#[test]
fn only_an_optional_alias_is_as_private_as_its_target() {
    check(
        "mod m {
             pub mod n { pub(super) let x; }
             pub use n.x optional;
             pub use n.x as y;
         }
         m.x;  //=> private
         m.y;  //=> m.n.x",
    );
}

#[test]
fn a_nested_file_is_inside_the_files_around_it() {
    check(
        "// file parent
         pub(super) let x;
         // file child
         nested in parent;
         file(parent).x;  //=> parent:x
         // file grandchild
         nested in child;
         file(parent).x;  //=> parent:x
         // file stranger
         file(parent).x;  //=> private",
    );
}

#[test]
fn a_reference_knows_how_far_what_it_finds_is_exported() {
    let project = Project::new("mod m { pub mod n { pub(super) let x; pub let y; } n.x; n.y; }");
    let limits = project.file("main").references().map(|used| used.limit());
    let depths: Vec<_> = limits.map(|limit| limit.map(|scope| scope.depth())).collect();
    assert_eq!(depths, [None, Some(1), None, None]);
}
