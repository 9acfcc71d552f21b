//! Shapes that are quadratic for a lookup that walks every edge. Each is so large that the test would then not end.

use std::sync::Arc;

use sympool_scope::{File, Unresolved};

use crate::language::Project;
use crate::scale::repeat;

const COUNT: usize = 20_000;

fn unresolved(project: &Project) -> usize {
    project.table.files().flat_map(File::unresolved_references).count()
}

#[test]
fn an_index_of_indexes() {
    let leaves = repeat(COUNT, |n| format!("// file leaf{n}\n pub let x{n};"));
    let groups = repeat(COUNT / 2, |n| {
        let (left, right) = (2 * n, 2 * n + 1);
        format!("// file group{n}\n pub import * from leaf{left}; pub import * from leaf{right};")
    });
    let index = repeat(COUNT / 2, |n| format!("pub import * from group{n};"));
    let uses = repeat(COUNT, |n| format!("x{n}; use file(index).x{n} as y{n};"));
    let project = Project::new(&format!(
        "{leaves} {groups} // file index\n {index} // file main\n import * from index; {uses} missing;"
    ));
    assert_eq!(unresolved(&project), 1);
    assert_eq!(project.answers("main")[14..16], ["leaf7:x7", "leaf7:x7"]);
}

#[test]
fn a_ring_of_files_that_pass_each_other_on() {
    let project = Project::new(&repeat(COUNT, |n| {
        let (next, far) = ((n + 1) % COUNT, (n + COUNT / 2) % COUNT);
        format!("// file f{n}\n pub import * from f{next}; pub let x{n}; x{far}; missing{n};")
    }));
    assert_eq!(unresolved(&project), COUNT);
    assert_eq!(project.answers("f1"), ["f10001:x10001", "undeclared"]);
}

#[test]
fn a_chain_of_imports_of_one_name() {
    let chain = repeat(COUNT, |n| format!("// file f{}\n pub import x from f{n}; x;", n + 1));
    let mut project = Project::new(&format!("// file f0\n pub let x; {chain}"));
    let new = project.pool.intern("new");
    assert_eq!(project.binding("f0", "x").rename_edits(new).unwrap().len(), 1 + 2 * COUNT);
    project.write("f0", "");
    assert_eq!(unresolved(&project), 2 * COUNT);
}

#[test]
fn a_chain_of_bases_with_overrides() {
    let classes = repeat(COUNT, |n| {
        let (own, half) = (n + 1, n / 2);
        let overriding = if own % 5000 == 0 { "pub let method;" } else { "" };
        format!(
            "mod c{own} {{ pub use c{n}.*; pub let x{own}; {overriding} x{half}; method; print; }}"
        )
    });
    let project =
        Project::new(&format!("let print; mod c0 {{ pub let x0; pub let method; }} {classes}"));
    assert_eq!(unresolved(&project), 0);
    let answers = project.answers("main");
    assert_eq!(answers[4 * 12_000..][..4], ["c12000", "c6000.x6000", "c10000.method", "print"]);
}

#[test]
fn a_chain_of_parts_that_pass_each_other_on() {
    let part = |n: usize, imports: String| {
        format!(
            "// file f{n}
             shared by import; {imports}
             pub mod p shared by import {{ pub let x{n}; p.x{}; missing; }}",
            n / 2
        )
    };
    let chain = repeat(COUNT, |n| part(n + 1, format!("pub import * from f{n};")));
    let project = Project::new(&(part(0, String::new()) + &chain));
    assert_eq!(unresolved(&project), COUNT + 1);
    assert_eq!(project.answers("f9000"), ["f9000:p", "f4500:p.x4500", "undeclared"]);
}

#[test]
fn a_large_view_has_just_the_parts_that_are_passed_on() {
    let leaves = repeat(400, |n| {
        format!(
            "// file leaf{n}\n shared by import; pub mod p shared by import {{ pub let x{n}; }}"
        )
    });
    let index = repeat(300, |n| format!("pub import * from leaf{n};"));
    let mut project = Project::new(&format!(
        "{leaves}
         // file index
         shared by import; {index}
         // file main
         shared by import;
         import * from index;
         import * from leaf5;
         import * from leaf6;
         p;       //=> leaf0:p
         p.x5;    //=> leaf5:p.x5
         p.x299;  //=> leaf299:p.x299
         p.x300;  //=> undeclared"
    ));
    project.assert_answers();
    let unused: Vec<_> = project.file("main").unused_imports().map(|it| it.source()).collect();
    assert_eq!(unused, [project.ids["leaf6"]]);

    project.write("index", &format!("shared by import; {index} pub import * from leaf300;"));
    assert_eq!(project.answers("main").last().unwrap(), "leaf300:p.x300");
    project.write("index", &format!("shared by import; {index} pub use file(unknown).*;"));
    assert_eq!(project.answers("main").last().unwrap(), "unknowable");
}

#[test]
fn one_name_in_every_file_of_a_package() {
    let project = Project::new(&repeat(COUNT, |n| {
        format!("// file f{n}\n mod p shared everywhere {{ pub let x; x; }}")
    }));
    assert_eq!(unresolved(&project), COUNT);
    let (_, shared) = project.file("f0").clashes_unordered().next().unwrap();
    for file in project.table.files() {
        assert!(Arc::ptr_eq(&file.references().next().unwrap().candidates().unwrap(), &shared));
    }
    let Err(Unresolved::Ambiguous(all)) = project.file("f2").references().next().unwrap().binding()
    else {
        panic!("the name is ambiguous");
    };
    let first = ["f2", "f0", "f1", "f3"].map(|file| project.binding(file, "x").id());
    assert_eq!((&all[..4], all.len()), (&first[..], COUNT));
}

#[test]
fn names_that_are_private_to_a_package() {
    let project = Project::new(&repeat(COUNT, |n| {
        format!(
            "// file f{n}
             shared everywhere;
             pub mod p shared everywhere {{ pub(super) let x{n}; x{}; }}",
            (n + 1) % (COUNT / 2)
        )
    }));
    assert_eq!(project.table.files().flat_map(File::unused_bindings).count(), COUNT / 2);
}

#[test]
fn edits_that_leave_an_outline_equal_cost_nothing_elsewhere() {
    let ring = repeat(COUNT, |n| {
        format!("// file f{n}\n pub use file(f{}).x; pub let own; file(f0).own;", (n + 1) % COUNT)
    });
    let mut project = Project::new(&ring);
    assert_eq!(unresolved(&project), COUNT);
    for edit in 0..COUNT {
        let locals = "{ let local; }".repeat(edit % 3);
        project.write("f0", &format!("{locals} pub use file(f1).x; pub let own;"));
        assert_eq!(project.answers("f0"), ["cyclic"]);
        assert_eq!(project.answers("f7"), ["cyclic", "f0:own"]);
    }
}
