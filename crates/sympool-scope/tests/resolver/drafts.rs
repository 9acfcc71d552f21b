//! Files that are built apart from the table.

use sympool_intern::Pool;
use sympool_scope::{Declaration, File, Sharing, SymbolTable};

use crate::at;
use crate::language::{BLOCK, FILE, Project, Toy, VALUES, bind};

#[test]
fn only_the_latest_draft_of_a_file_is_put_in() {
    let mut project = Project::new(
        "// file library
         pub let old;
         // file main
         file(library).new;",
    );
    let id = project.ids["library"];
    let (slow, mut quick) = (project.table.draft(id), project.table.draft(id));
    let mut builder = quick.build();
    bind(&mut builder, &mut project.pool, &project.ids, "{ let gone;");
    let gone = builder.file().bindings().next().unwrap().id();
    builder.discard_scope();
    bind(&mut builder, &mut project.pool, &project.ids, "pub let new; file(main).x;");
    assert_eq!(builder.table().files().map(File::id).collect::<Vec<_>>(), [id]);
    builder.finish();
    project.pool.purge(&(&project.table, &quick));
    assert_eq!(project.answers("library"), [""; 0]);
    assert_eq!(project.answers("main"), ["undeclared"]);

    assert!(project.table.insert(quick) && !project.table.insert(slow));
    assert_eq!(project.answers("library"), ["undeclared"]);
    assert_eq!(project.answers("main"), ["library:new"]);
    project.write("library", "{ let again; }");
    assert!(project.table.try_binding(gone).is_none());

    let draft = project.table.draft(id);
    let mut other = SymbolTable::new();
    other.add_file(FILE);
    assert!(!other.insert(project.table.draft(project.ids["main"])));
    assert!(project.table.remove_file(id) && !project.table.insert(draft));
}

#[test]
fn the_parts_that_drafts_share_go_by_the_ranks_of_their_files() {
    let mut table = SymbolTable::<Toy>::new();
    let files = [2, 3, 1].map(|rank| table.add_ranked_file(FILE, rank));
    let name = Pool::new().intern("package");
    for file in [files, files].concat() {
        let mut draft = table.draft(file);
        let mut builder = draft.build();
        let package = builder.declare(Declaration::new(VALUES, name, at(0), 0)).unwrap();
        builder.enter_scope_of(package, BLOCK, 0.into());
        builder.share_scope(Sharing::Everywhere);
        builder.finish();
        assert!(table.insert(draft));
    }
    let package = table.file(files[0]).bindings().next().unwrap();
    let parts = package.parts().map(|part| part.file().id());
    assert!(parts.eq([files[0], files[2], files[1]]));
}
