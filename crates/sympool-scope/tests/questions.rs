//! Questions about one file, and suggestions.

mod toy;

use sympool_intern::Pool;
use sympool_scope::{BindingId, Declaration, Suggester, SymbolTable, TextRange};
use toy::{Project, Toy, all, at};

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
    let file = project.table.add_file(0);
    let mut builder = project.table.build(file);
    let outer = builder.declare(Declaration::new(0, x, at(9), 0).hoisted()).unwrap();
    builder.enter_scope(1, at(1).start());
    let inner =
        builder.declare(Declaration::new(0, x, at(2), 0).visible_from(at(4).start())).unwrap();
    builder.leave_scope(at(6).start());
    builder.finish();

    let file = project.table.file(file);
    let found = [0, 3, 4, 6].map(|word| file.lookup_at(at(word).start(), 0, x).unwrap().id());
    assert_eq!(found, [outer, outer, inner, outer]);
    assert_eq!(project.table.binding(inner).shadowed().unwrap().id(), outer);
    assert_eq!(file.root().children().map(|scope| scope.depth()).collect::<Vec<_>>(), [1]);
}

#[test]
fn a_merged_declaration_is_found_at_its_offset_and_is_no_use() {
    let mut project = Project::default();
    let f = project.pool.intern("f");
    let file = project.table.add_file(0);
    let mut builder = project.table.build(file);
    let id = builder.declare(Declaration::new(0, f, at(0), 1)).unwrap();
    let again = builder.declare(Declaration::new(0, f, at(1), 2)).unwrap_err();
    again.merge_with(|earlier, new| *earlier += new);
    builder.finish();

    let binding = project.declared(file, 1);
    assert_eq!((binding.id(), *binding.data()), (id, 3));
    assert_eq!(binding.declarations().collect::<Vec<TextRange>>(), [at(0), at(1)]);
    let file = project.table.file(file);
    assert_eq!((file.references().count(), file.unused_bindings().count()), (0, 1));
    assert_eq!(file.binding_at(at(1).end()), Some(binding));
    assert_eq!(file.binding_at(at(1).end() + sympool_scope::TextSize::new(1)), None);
}

#[test]
fn a_reentered_scope_surrounds_the_sibling_that_came_between() {
    let mut project = Project::default();
    let file = project.table.add_file(0);
    let mut builder = project.table.build(file);
    let parameters = builder.enter_scope(1, 10.into());
    builder.leave_scope(20.into());
    let between = builder.enter_scope(1, 30.into());
    builder.leave_scope(40.into());
    builder.reenter_scope(parameters);
    builder.set_scope_kind(2);
    builder.leave_scope(60.into());
    builder.finish();

    let file = project.table.file(file);
    let found = [15, 35, 50, 60].map(|offset| file.scope_at(offset.into()).id());
    assert_eq!(found, [parameters, between, parameters, file.root().id()]);
    assert_eq!(project.table.scope(parameters).kind(), 2);
}

#[test]
fn a_deferred_reference_resolves_after_a_reentered_scope_is_discarded() {
    let mut project = Project::default();
    let (x, file) = (project.pool.intern("x"), project.table.add_file(0));
    let mut builder = project.table.build(file);
    let scopes = [(); 2].map(|()| builder.enter_scope(1, 0.into()));
    builder.refer(0, x, at(0)).unwrap_err();
    scopes.iter().for_each(|_| builder.leave_scope(0.into()));
    scopes.iter().for_each(|&scope| builder.reenter_scope(scope));
    builder.discard_scope();
    let early = builder.refer_later(0, x, at(1));
    let binding = builder.declare(Declaration::new(0, x, at(2), 0)).unwrap();
    builder.finish();
    assert_eq!(project.table.reference(early).binding().unwrap().id(), binding);
}

#[test]
fn deep_nesting_needs_no_stack_and_linear_time() {
    let mut project = Project::default();
    let file =
        project.add(&[], &format!("{} {} +x", "{ ?x ".repeat(100_000), "} ".repeat(100_000)));
    assert_eq!(project.declared(file, 300_000).references().count(), 100_000);
    assert_eq!(project.table.file(file).scope_at(at(199_999).start()).depth(), 100_000);
}

#[test]
fn deferred_references_resolve_alike_in_a_scope_of_any_size() {
    for count in [3, 3000] {
        let mut project = Project::default();
        let uses: String = (0..count).map(|n| format!("?inner{n} {{ ?outer }} ?both ")).collect();
        let declarations: String = (0..count).map(|n| format!("+inner{n} ")).collect();
        let file = project
            .add(&[], &format!("?both {{ {{ {uses} {declarations} +both }} ?both +outer }} +both"));
        let file = project.table.file(file);
        let depths: Vec<_> =
            file.references().map(|used| used.binding().unwrap().scope().depth()).collect();
        assert_eq!(depths, [&[0], &*[2, 1, 2].repeat(count), &[0]].concat());
        assert_eq!(file.unused_bindings().count(), 0);
    }
}

#[test]
#[should_panic(expected = "is stale")]
fn a_stale_id_is_named_in_the_panic() {
    let mut project = Project::default();
    let file = project.add(&[], "+x");
    let id = project.declared(file, 0).id();
    project.write(file, &[], "+x");
    project.table[id] = 1;
}

#[test]
fn suggestions_are_near_and_visible() {
    let cases = [
        ("+count coutn", Some("count")),
        ("+COUNT +county count", Some("COUNT")),
        ("+width1 { +width2 width", Some("width2")),
        ("+größe grösse", Some("größe")),
        ("{ +count } coutn", None),
        ("coutn +count", None),
        ("?coutn +count", Some("count")),
        ("+x y", None),
        ("+alpha omega", None),
        ("circel", Some("circle")),
        ("secert", None),
    ];
    for (text, expected) in cases {
        let mut project = Project::default();
        let library = project.add(&[], "^circle +secret");
        let file = project.add(&[all(library)], text);
        let unknown = project.table.file(file).unresolved_references().next().unwrap();
        let found = Suggester::new().for_reference(&project.pool, unknown);
        assert_eq!(found.map(|name| project.pool.resolve(name)), expected, "{text}");
    }
}

#[test]
fn a_misspelt_import_is_compared_with_what_its_source_exports() {
    let mut project = Project::default();
    let library = project.add(&[], "^circle");
    let import = project.one(library, "circel", "circel");
    let file = project.add(&[import], "^circe");
    let unknown = project.table.file(file).unresolved_references().next().unwrap();
    assert_eq!(Suggester::new().for_reference(&project.pool, unknown), project.pool.get("circle"));
}

#[test]
fn the_candidates_that_suggestions_look_at_are_bounded() {
    let mut pool = Pool::new();
    let known: Vec<_> =
        (0..100_000).map(|n| pool.intern(&format!("a_known_name_{n:05}"))).collect();
    let typo = pool.intern("a_knwon_name_99999");
    let mut suggester = Suggester::new();
    assert_eq!(suggester.among(&pool, typo, known.iter().copied()), Some(known[99_999]));

    let mut looked_at = 0;
    for n in 0..100_000 {
        let unknown = pool.intern(&format!("z{n}"));
        suggester.among(&pool, unknown, known.iter().copied().inspect(|_| looked_at += 1));
    }
    assert!(looked_at < 6_000_000, "{looked_at}");
}
