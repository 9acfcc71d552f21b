//! Scopes that are open in many files.

use crate::language::{Project, check};

#[test]
fn every_file_sees_what_the_other_parts_export() {
    check(
        "// file a
         shared everywhere;
         pub mod p shared everywhere {
             pub let x;
             y;  //=> b:p.y
             z;  //=> undeclared
         }
         // file b
         shared everywhere;
         pub mod p shared everywhere { pub let y; let z; }
         // file c
         shared everywhere;
         p.x;    //=> a:p.x
         p.y;    //=> b:p.y",
    );
}

#[test]
fn a_name_in_two_parts_is_ambiguous_and_in_no_other_package() {
    check(
        "// file a
         pub mod p shared everywhere { pub let x; }
         // file b
         pub mod p shared everywhere { pub let x; }
         // file c
         pub mod p shared everywhere {
             x;  //=> ambiguous: a:p.x, b:p.x
             let y;
             y;  //=> c:p.y
         }
         // file d
         pub mod q shared everywhere {
             x;  //=> undeclared
         }",
    );
}

#[test]
fn a_file_sees_the_parts_that_it_imports_and_that_those_pass_on() {
    check(
        "// file main
         shared by import;
         import * from direct;
         pub mod p shared by import {
             x;    //=> direct:p.x
             y;    //=> passed_on:p.y
             z;    //=> undeclared
             p.y;  //=> passed_on:p.y
         }
         // file direct
         shared by import;
         pub import * from passed_on;
         import * from kept;
         pub mod p shared by import { pub let x; }
         // file passed_on
         shared by import;
         pub mod p shared by import { pub let y; }
         // file kept
         shared by import;
         pub mod p shared by import { pub let z; }",
    );
}

#[test]
fn naming_a_package_refers_to_all_its_parts_but_does_not_use_their_imports() {
    let project = Project::new(
        "// file main
         shared by import;
         import * from used;
         import * from idle;
         pub mod p shared by import { p.x; }
         // file used
         shared by import;
         pub mod p shared by import { pub let x; }
         // file idle
         shared by import;
         pub mod p shared by import { pub let y; }",
    );
    let unused: Vec<_> = project.file("main").unused_imports().map(|it| it.source()).collect();
    assert_eq!(unused, [project.ids["idle"]]);
    assert_eq!(project.binding("idle", "p").parts().count(), 3);
    assert_eq!(project.binding("idle", "p").references().count(), 1);
}
