//! Programs so large that recursion, or time in the square of their length, would show.

use sympool_scope::Declaration;

use crate::at;
use crate::language::{BLOCK, Project, VALUES, check};

/// How many bindings of one name a scope has, in the tests of that.
const COUNT: usize = 50_000;

/// The texts for the numbers below `count`, joined.
pub(crate) fn repeat(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// Checks a program on a small stack, asks about every reference, and counts the unresolved ones.
fn unresolved_on_small_stack(program: String) -> usize {
    let ask = move || {
        let project = Project::new(&program);
        let file = project.file("main");
        assert!(file.bindings().next().unwrap().references().count() <= file.references().count());
        project.assert_answers();
        file.unresolved_references().count()
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(ask).unwrap().join().unwrap()
}

#[test]
fn a_chain_of_aliases_takes_no_stack() {
    let chain = repeat(100_000, |n| format!("use a{} as a{n};", n + 1));
    let program = format!(
        "a0;  //=> a100000
         {chain}
         let a100000;"
    );
    assert_eq!(unresolved_on_small_stack(program), 0);
}

#[test]
fn a_cycle_of_aliases_takes_no_stack() {
    let cycle = repeat(10_000, |n| format!("use a{} as a{n};", (n + 1) % 10_000));
    let program = format!(
        "a0;  //=> a0
         {cycle}"
    );
    assert_eq!(unresolved_on_small_stack(program), 10_000);
}

#[test]
fn a_chain_of_aliases_into_edges_that_depend_on_each_other_takes_no_stack() {
    let chain = repeat(10_000, |n| format!("use a{} as a{n};", n + 1));
    let program = format!(
        "a0;  //=> outer.inner.a10000
         {chain}
         use inner.*;
         use outer.*;
         mod outer {{ pub mod inner {{ pub let a10000; }} }}"
    );
    assert_eq!(unresolved_on_small_stack(program), 0);
}

#[test]
fn a_chain_of_edges_takes_no_stack() {
    let chain = repeat(10_000, |n| format!("mod m{n} {{ pub use m{}.*; }}", n + 1));
    let program = format!(
        "m0.x;  //=> m10000.x
         {chain}
         mod m10000 {{ pub let x; }}"
    );
    assert_eq!(unresolved_on_small_stack(program), 0);
}

#[test]
fn a_long_path_takes_no_stack() {
    let path = "m.".repeat(10_000);
    let program = format!("mod m {{ pub use m; pub let x; }} {path}x;  //=> m.x");
    assert_eq!(unresolved_on_small_stack(program), 0);
}

#[test]
fn a_ladder_of_diamonds_takes_no_exponential_time() {
    let ladder = repeat(100, |n| {
        let next = n + 1;
        format!(
            "mod top{n} {{ pub use left{n}.*; pub use right{n}.*; }}
             mod left{n} {{ pub use top{next}.*; }}
             mod right{n} {{ pub(super) use top{next}.*; }}"
        )
    });
    let program = format!(
        "top0.x;  //=> top100.x
         top0.y;  //=> undeclared
         {ladder}
         mod top100 {{ pub let x; }}"
    );
    assert_eq!(unresolved_on_small_stack(program), 1);
}

#[test]
fn a_package_of_thousands_of_files_is_not_searched_file_by_file() {
    for shared in ["shared by import", "shared everywhere"] {
        let mut project = Project::new(&repeat(3000, |n| {
            let next = (n + 1) % 3000;
            format!(
                "// file f{n}
                 {shared};
                 import * from f{next};
                 pub mod p {shared} {{ pub let x{n}; p.x{next}; }}"
            )
        }));
        assert!(project.table.files().all(|file| file.unresolved_references().count() == 0));
        let new = project.pool.intern("q");
        assert_eq!(project.binding("f0", "p").rename_edits(new).unwrap().len(), 6000);
    }
}

#[test]
fn a_long_chain_of_files_needs_no_stack() {
    let chain = repeat(50_000, |n| format!("// file f{}\n pub import * from f{n};", n + 1));
    let project = check(&format!(
        "// file f0
         pub let far;
         {chain}
         // file main
         in order;
         import * from f50000;
         far;  //=> f0:far"
    ));
    assert_eq!(project.binding("f0", "far").references().count(), 1);
}

#[test]
fn deep_nesting_needs_no_stack_and_linear_time() {
    let (open, close) = ("{ x later; ".repeat(100_000), "}".repeat(100_000));
    let project = Project::new(&format!("in order; {open}{close} let x;"));
    assert_eq!(project.binding("main", "x").references().count(), 100_000);
    let file = project.file("main");
    let innermost = file.references().last().unwrap().range().start();
    assert_eq!(file.scope_at(innermost).depth(), 100_000);
}

#[test]
fn a_use_does_not_pass_the_bindings_that_shadow_its_own() {
    // The edge leaves every use to the resolver.
    let shadows = "let x; x;".repeat(COUNT);
    let project = Project::new(&format!("mod m {{}} {{ use m.*; in order; {shadows} }}"));
    let file = project.file("main");
    let found = file.references().map(|used| used.binding().unwrap());
    assert!(found.eq(file.bindings()));
}

#[test]
fn overloads_that_are_each_used_are_renamed_in_linear_time() {
    let mut project = Project::default();
    let (old, new) = (project.pool.intern("old"), project.pool.intern("new"));
    let file = project.add("main");
    let mut builder = project.table.build(file);
    for n in 0..COUNT as u32 {
        if let Err(again) = builder.declare(Declaration::new(VALUES, old, at(2 * n), 0)) {
            again.overload();
        }
        builder.enter_scope(BLOCK, at(2 * n).end());
        builder.refer(VALUES, old, at(2 * n + 1)).unwrap();
        builder.leave_scope(at(2 * n + 1).end());
    }
    builder.finish();
    assert_eq!(project.binding("main", "old").rename_edits(new).unwrap().len(), 2 * COUNT);
}

#[test]
fn deferred_references_resolve_alike_in_a_scope_of_any_size() {
    for count in [3, 3000] {
        let uses = repeat(count, |n| format!("inner{n} later; {{ outer later; }} both later;"));
        let declarations = repeat(count, |n| format!("let inner{n};"));
        let project = Project::new(&format!(
            "in order;
             both later;
             {{
                 {{ {uses} {declarations} let both; }}
                 both later;
                 let outer;
             }}
             let both;"
        ));
        let file = project.file("main");
        let depths: Vec<_> =
            file.references().map(|used| used.binding().unwrap().scope().depth()).collect();
        assert_eq!(depths, [&[0], &*[2, 1, 2].repeat(count), &[0]].concat());
        assert_eq!(file.unused_bindings().count(), 0);
    }
}
