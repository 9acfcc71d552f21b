//! Questions about one file.

use sympool_scope::{BindingId, Declaration, SymbolTable, TextRange};

use crate::at;
use crate::language::{BLOCK, Project, Toy, VALUES};

#[test]
fn a_table_can_be_shared_between_threads_and_its_ids_are_small() {
    fn shareable<T: Send + Sync>() {}
    shareable::<SymbolTable<Toy>>();
    assert_eq!(size_of::<Option<BindingId>>(), 12);
}

#[test]
fn a_binding_is_visible_from_where_its_declaration_says() {
    let mut project = Project::default();
    let x = project.pool.intern("x");
    let file = project.add("main");
    let mut builder = project.table.build(file);
    let outer = builder.declare(Declaration::new(VALUES, x, at(9), 0).hoisted()).unwrap();
    builder.enter_scope(BLOCK, at(1).start());
    let inner =
        builder.declare(Declaration::new(VALUES, x, at(2), 0).visible_from(at(4).start())).unwrap();
    builder.leave_scope(at(6).start());
    builder.finish();

    let file = project.table.file(file);
    let found = [0, 3, 4, 6].map(|word| file.lookup_at(at(word).start(), VALUES, x).unwrap().id());
    assert_eq!(found, [outer, outer, inner, outer]);
    assert_eq!(project.table.binding(inner).shadowed().unwrap().id(), outer);
    assert_eq!(file.root().children().map(|scope| scope.depth()).collect::<Vec<_>>(), [1]);
}

#[test]
fn a_merged_declaration_is_found_at_its_offset_and_is_no_use() {
    let mut project = Project::default();
    let f = project.pool.intern("f");
    let file = project.add("main");
    let mut builder = project.table.build(file);
    let id = builder.declare(Declaration::new(VALUES, f, at(0), 1)).unwrap();
    let again = builder.declare(Declaration::new(VALUES, f, at(1), 2)).unwrap_err();
    again.merge_with(|earlier, new| *earlier += new);
    builder.finish();

    let binding = project.table.file(file).binding_at(at(1).start()).unwrap();
    assert_eq!((binding.id(), *binding.data()), (id, 3));
    assert_eq!(binding.declarations().collect::<Vec<TextRange>>(), [at(0), at(1)]);
    let file = project.table.file(file);
    assert_eq!((file.references().count(), file.unused_bindings().count()), (0, 1));
    assert_eq!(file.binding_at(at(1).end()), Some(binding));
    assert_eq!(file.binding_at(at(1).end() + sympool_scope::TextSize::new(1)), None);
}
