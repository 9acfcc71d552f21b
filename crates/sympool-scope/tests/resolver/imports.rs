//! What an `Import` brings into a file.

use crate::language::{Project, VALUES, bind, check};

#[test]
fn only_exported_names_are_imported_and_they_are_not_passed_on() {
    let project = check(
        "// file base
         pub let deep;
         // file library
         import * from base;
         pub let public;
         let private;
         { pub let inner; }
         // file main
         in order;
         import * from library;
         public;   //=> library:public
         private;  //=> undeclared
         inner;    //=> undeclared
         deep;     //=> undeclared",
    );
    let main = project.file("main");
    assert_eq!(main.unresolved_references().count(), 3);
    let visible = main.visible_at(0.into(), VALUES).map(|(name, _)| &project.pool[name]);
    assert_eq!(visible.collect::<Vec<_>>(), ["public"]);
}

#[test]
fn own_names_beat_single_imports_beat_whole_files_beat_preludes() {
    let project = check(
        "// file host
         pub let a; pub let b; pub let c; pub let d;
         // file whole
         pub let a; pub let b; pub let c;
         // file single
         pub let a; pub let original;
         // file main
         import prelude host;
         import * from whole;
         import a from single;
         import original as b from single;
         pub let a;
         in order;
         a;         //=> main:a
         b;         //=> single:original
         c;         //=> whole:c
         d;         //=> host:d
         original;  //=> undeclared",
    );
    assert_eq!(project.binding("main", "a").shadowed(), Some(project.binding("single", "a")));
}

#[test]
fn two_bindings_are_ambiguous_but_two_paths_to_one_are_not() {
    // A file with many imports finds their names in another way.
    for (padding, answer) in [(0, "undeclared"), (20, "pad7:name7")] {
        let (mut files, mut imports) = (String::new(), String::new());
        for n in 0..padding {
            files += &format!("// file pad{n}\n pub let name{n};");
            imports += &format!("import * from pad{n};");
        }
        check(&format!(
            "// file base
             pub let common;
             // file left
             pub import * from base; pub let both;
             // file right
             pub import * from base; pub let both;
             {files}
             // file main
             in order;
             import * from left; import * from right; {imports}
             common;  //=> base:common
             both;    //=> ambiguous: left:both, right:both
             name7;   //=> {answer}"
        ));
    }
}

#[test]
fn names_resolve_through_a_cycle_and_the_cycle_is_shown() {
    let mut project = check(
        "// file a
         pub import * from b;
         pub let x;
         in order;
         z;        //=> c:z
         nowhere;  //=> undeclared
         // file b
         pub import * from c;
         in order;
         x;        //=> a:x
         // file c
         pub import * from a;
         pub let z;
         // file outside
         import * from a;",
    );
    let cycle = project.file("a").import_cycle().unwrap();
    let sources: Vec<_> = cycle.iter().map(|import| import.source()).collect();
    assert_eq!(sources, ["b", "c", "a"].map(|file| project.ids[file]));
    assert!(project.file("outside").import_cycle().is_none());

    project.write("a", "import * from a;");
    assert_eq!(project.file("a").import_cycle().unwrap().len(), 1);
}

#[test]
fn a_file_that_is_being_built_sees_its_own_exports_come_back() {
    let mut project = Project::new(
        "// file main
         // file other
         pub import late as back from main;",
    );
    let back = project.pool.intern("back");
    let mut builder = project.table.build(project.ids["main"]);
    bind(&mut builder, &mut project.pool, &project.ids, "import * from other;");
    assert!(builder.lookup(VALUES, back).is_err());
    bind(&mut builder, &mut project.pool, &project.ids, "pub let late;");
    assert!(builder.lookup(VALUES, back).is_ok());
}
