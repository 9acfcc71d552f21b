//! What a file declares or imports and does not use.

use crate::language::Project;

#[test]
fn what_is_unused_is_told_apart_by_kind() {
    let project = Project::new(
        "// file main
         let written;
         written = 1;
         mod recursive { recursive; }
         let aliased;
         use file(library).idle;
         use aliased as idle_alias;
         use written as written_alias;
         written_alias = 1;
         use file(unknown).unseen as unseen;
         use file(library).nowhere as broken;
         use file(library).Idle as Idle optional;
         use file(library).*;
         use file(other).*;
         needed;
         let exported;
         pub(outside_only) use exported as outside;
         // file library
         pub let idle;
         pub type Idle;
         // file other
         pub let needed;",
    );
    let (file, pool) = (project.file("main"), &project.pool);
    let bindings: Vec<_> = file.unused_bindings().map(|it| &pool[it.name()]).collect();
    assert_eq!(bindings, ["written", "recursive", "aliased"]);
    let aliases: Vec<_> = file.unused_aliases().map(|it| &pool[it.name()]).collect();
    assert_eq!(aliases, ["idle", "idle_alias", "unseen", "Idle"]);
    let edges: Vec<_> = file.unused_edges().map(|it| &project.text(file)[it.range()]).collect();
    assert_eq!(edges, ["file(library).*"]);
}

#[test]
fn unused_and_broken_imports_are_told_apart() {
    let project = Project::new(
        "// file library
         pub let used;
         pub let unused;
         // file idle
         pub let broken;
         // file main
         in order;
         import used from library;
         import unused from library;
         import broken from library;
         import * from idle;
         import prelude idle;
         used;",
    );
    let (main, pool) = (project.file("main"), &project.pool);
    let unused: Vec<_> = main.unused_imports().map(|import| import.name()).collect();
    assert_eq!(unused, [pool.get("unused"), None]);
    let unresolved: Vec<_> = main.unresolved_references().map(|it| &pool[it.name()]).collect();
    assert_eq!(unresolved, ["broken"]);
}
