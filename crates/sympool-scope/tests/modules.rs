//! Paths, aliases, edges, privacy, shared scopes and rules, a case each.

mod modular;

use modular::{Project, feed};
use sympool_intern::SharedPool;
use sympool_scope::{
    Binding, Declaration, File, RenameConflict, Suggester, SymbolTable, TextRange, Unresolved, Use,
};

/// Files are separated by `|`.
fn project(texts: &str) -> Project {
    Project::new(&texts.split('|').collect::<Vec<_>>())
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (texts, expected) in cases {
        assert_eq!(project(texts).answers(), *expected, "{texts}");
    }
}

#[test]
fn a_path_finds_what_a_place_exports() {
    check(&[
        ("m.x m.y m.x.z n.x +m{ ^x +y }", "0:m.x undeclared undeclared unknowable"),
        ("@1.m.x @1.y @?.x | ^m{ ^x } +y", "1:m.x undeclared unknowable"),
        ("+t{ ^x } +v:t +w:v w.x +f:@1 f.y | ^y", "0:t.x 1:y"),
        ("+x { +x' x 'x }", "0:x 0:x"),
        ("+x{ } +m{ +x' x 'x }", "0:m.x 0:x"),
        ("+x >y=x y | @0.y @0.x", "undeclared 0:x undeclared"),
        ("^x >x=y +y x | @0.x", "0:x 0:y"),
    ]);
}

#[test]
fn an_alias_leads_on_or_stops_the_cascade() {
    check(&[
        ("+b=@1.a b b.x | ^a=m +m{ ^x }", "1:m 1:m.x"),
        ("+b=nowhere b b.x +c=@?.c c", "0:b unknowable 0:c"),
        ("+x +m{ +=x x }", "0:x"),
        ("+m{ ^X } +X=m.X? X", "0:m.X"),
        ("+m{ ^X } +a { +a=m.X? a }", "0:a"),
        ("+m{ } +a=m.nowhere? a", "0:a"),
    ]);
}

#[test]
fn edges_go_by_rank_and_then_by_their_tie() {
    let two = |rest: &str| format!("+m{{ ^x ^y' }} +n{{ ^x }} {rest}");
    check(&[
        (&two("+*m +*n x y"), "0:m.x|0:n.x 0:m.y"),
        (&two("+*m/3 +*n x"), "0:n.x"),
        (&two("+*m/f +*n x"), "0:m.x"),
        (&two("+*m/l +*n x"), "0:n.x"),
        (&two("+*m +x x"), "0:x"),
        (&two("+x +*m/0l x"), "0:m.x"),
        (&two("+x +*m/0l +x x"), "0:x"),
        (&two("+x +o{ x +*m }"), "0:m.x"),
        (&two("+*m/m x y"), "0:m.x undeclared"),
        (&two("+o{ +*m } +p{ ^*m } +q{ >*m x } o.x p.x q.x"), "undeclared undeclared 0:m.x 0:m.x"),
        (&two("+o{ ^*m } +p{ ^*m } +*o +*p x"), "0:m.x"),
        ("+*@1/x a b | ^a ^b", "undeclared 1:b"),
        ("+*@? +*@1 x y | ^x", "1:x unknowable"),
        ("+*nowhere x", "unknowable"),
    ]);
}

#[test]
fn a_lifted_edge_ties_with_the_scope_around_both_ends() {
    check(&[
        ("^x ^m{ ^x } ^n{ +*m/u x }", "0:x|0:m.x"),
        ("^m{ ^x } ^n{ ^x { +*m/u x } }", "0:n.x"),
        ("^m{ ^x } ^n{ ^x ^*m/u } { +*n/u x } n.x", "0:n.x|0:m.x 0:n.x"),
    ]);
}

#[test]
fn what_is_exported_to_a_place_is_private_elsewhere() {
    check(&[
        ("+m{ ^n{ -x } n.x } m.n.x", "0:m.n.x private"),
        ("+o{ ^x } +m{ ^n{ -*o } n.x } m.n.x", "0:o.x undeclared"),
        // The glob's own scope cannot see `x`, so it has nothing to pass on.
        ("+o{ ^*m.n } +m{ ^n{ -x } o.x }", "private"),
        ("+m{ ^n{ -x } ^=n.x? ^y=n.x } m.x m.y", "private 0:m.n.x"),
        ("-x | (0 @0.x | (1 @0.x | @0.x", "0:x 0:x private"),
    ]);
    let project = project("+m{ ^n{ -x ^y } n.x n.y }");
    let limits = project.file(0).references().map(|used| used.limit().map(|scope| scope.depth()));
    assert_eq!(limits.collect::<Vec<_>>(), [None, Some(1), None, None]);
}

#[test]
fn a_shared_scope_is_open_in_many_files() {
    check(&[
        ("%% ^p{%% ^x y z } | %% ^p{%% ^y +z } | %% p.x p.y", "1:p.y undeclared 0:p.x 1:p.y"),
        ("^p{%% ^x } | ^p{%% ^x } | ^p{%% x +y y } | ^q{%% x }", "0:p.x|1:p.x 2:p.y undeclared"),
        (
            "% #1 ^p{% x y z p.y } | % ##2 #3 ^p{% ^x } | % ^p{% ^y } | % ^p{% ^z }",
            "1:p.x 2:p.y undeclared 2:p.y",
        ),
    ]);
    let project = project("% #1 #2 ^p{% p.x } | % ^p{% ^x } | % ^p{% ^y }");
    assert_eq!(
        project.file(0).unused_imports().map(|it| it.source()).collect::<Vec<_>>(),
        [project.ids[2]]
    );
    assert_eq!(project.binding(2, "^p").parts().count(), 3);
    assert_eq!(project.binding(2, "^p").references().count(), 1);
}

#[test]
fn a_package_of_thousands_of_files_is_not_searched_file_by_file() {
    for sharing in ["%", "%%"] {
        let text =
            |n: usize| format!("{sharing} #{0} ^p{{{sharing} ^x{n} p.x{0} }}", (n + 1) % 3000);
        let mut project = Project::new(&(0..3000).map(text).collect::<Vec<_>>());
        assert!(project.table.files().all(|file| file.unresolved_references().count() == 0));
        let new = project.pool.intern("q");
        assert_eq!(project.binding(0, "^p").rename_edits(new).unwrap().len(), 6000);
    }
}

#[test]
fn rules_say_how_lookups_pass_a_scope() {
    check(&[
        ("+x +X +*@1/9 +*@2 {! x X y z } | ^y | ^z", "undeclared 0:X 1:y undeclared"),
        ("{! { x } } {! x +x } +x", "undeclared 0:x"),
        ("+x +c{~ x { x } +x x }", "0:c.x 0:x 0:c.x"),
    ]);
}

#[test]
fn a_cycle_ends_with_an_answer_and_is_reported() {
    check(&[
        ("+m{ ^*n ^x } +n{ ^*m ^y } m.y n.x m.z", "0:n.y 0:m.x undeclared"),
        ("+*m +*n +*o x +o{ ^n{ ^m{ ^x } } }", "0:o.n.m.x"),
        ("+a:b +b:a a.x", "cyclic"),
    ]);
    let cases = [
        ("+a=b +b=a a", "cyclic cyclic"),
        ("+a=a", "cyclic"),
        ("+a=b.x +b=a.y", "cyclic cyclic cyclic cyclic"),
        ("+*m.x +*n.y z", "undeclared undeclared"),
        ("+=d.a.d? +=d?", "undeclared undeclared"),
        ("+*m +a=b.c a.d", "undeclared"),
    ];
    for (text, expected) in cases {
        let project = project(text);
        let faults: Vec<_> =
            project.file(0).unresolved_references().map(|used| project.answer(used)).collect();
        assert_eq!(faults.join(" "), expected, "{text}");
    }
}

/// On a small stack, and with every reference asked, so that time in the square of the length would show.
fn answers_of_long(text: String) -> (String, usize) {
    let ask = move || {
        let project = project(&text);
        let first = project.file(0).bindings().next().unwrap();
        assert!(first.references().count() <= project.file(0).references().count());
        (project.answers(), project.file(0).unresolved_references().count())
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(ask).unwrap().join().unwrap()
}

#[test]
fn a_chain_of_aliases_takes_no_stack() {
    let chain = (0..100_000).map(|n| format!("+a{n}=a{} ", n + 1)).collect::<String>();
    assert_eq!(answers_of_long(format!("a0 {chain} +a100000")), ("0:a100000".to_owned(), 0));
}

#[test]
fn long_cycles_bases_and_paths_take_no_stack() {
    let words = |word: fn(usize) -> String| (0..10_000).map(word).collect::<String>();
    let cycle = words(|n| format!("+a{n}=a{} ", (n + 1) % 10_000));
    assert_eq!(answers_of_long(format!("a0 {cycle}")), ("0:a0".to_owned(), 10_000));
    let into_tangle = words(|n| format!("+a{n}=a{} ", n + 1));
    assert_eq!(
        answers_of_long(format!("a0 {into_tangle} +*m +*n +n{{ ^m{{ ^a10000 }} }}")),
        ("0:n.m.a10000".to_owned(), 0)
    );
    let bases = words(|n| format!("+c{n}{{ ^*c{} }} ", n + 1));
    assert_eq!(
        answers_of_long(format!("c0.x {bases} +c10000{{ ^x }}")),
        ("0:c10000.x".to_owned(), 0)
    );
    assert_eq!(
        answers_of_long(format!("+m{{ ^=m ^x }} {}x", "m.".repeat(10_000))),
        ("0:m.x".to_owned(), 0)
    );
}

#[test]
fn a_ladder_of_diamonds_takes_no_exponential_time() {
    let rung =
        |n: usize| format!("+t{n}{{ ^*l{n} ^*r{n} }} +l{n}{{ ^*t{0} }} +r{n}{{ -*t{0} }} ", n + 1);
    let ladder = (0..100).map(rung).collect::<String>();
    assert_eq!(
        answers_of_long(format!("t0.x t0.y {ladder} +t100{{ ^x }}")),
        ("0:t100.x undeclared".to_owned(), 1)
    );
}

#[test]
fn what_is_unused_is_told_apart_by_kind() {
    let project = project(
        "+w =w +f{ f } +g +=@1.k +h=g +i=w =i +j=@?.j +l=@1.nowhere +X=@1.X? +*@1 +*@2 z +e >d=e | ^k ^X | ^z",
    );
    let file = project.file(0);
    let names = |all: &mut dyn Iterator<Item = Binding<'_, _>>| {
        all.map(|it| &project.pool[it.name()]).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(names(&mut file.unused_bindings()), "w f g");
    assert_eq!(names(&mut file.unused_aliases()), "k h j X");
    assert_eq!(
        file.unused_edges().map(|edge| &project.texts[0][edge.range()]).collect::<Vec<_>>(),
        ["@1"]
    );
}

#[test]
fn a_rename_edits_what_is_spelled_as_the_binding_or_says_why_not() {
    // The first binding that starts with the word is renamed to `z`.
    let cases = [
        ("^k | +=@0.k k +m=@0.k m", "^k", "^z | +=@0.z z +m=@0.z m"),
        ("+m=@1.k m | ^k", "+m", "+z=@1.k z | ^k"),
        ("^k | ##0.k k | #1 k", "^k", "^z | ##0.z z | #1 z"),
        ("%% ^p{%% } | %% ^p{%% p }", "^p", "%% ^z{%% } | %% ^z{%% z }"),
        ("+=@1.k k | ^k", "+=", "also names"),
        ("+=@?.k", "+=", "also names"),
        ("^k | +=@0.k +z", "^k", "collides"),
        ("{ +z <k }", "<k", "collides"),
        ("{ +k <z }", "+k", "collides"),
        ("+k {& +z }", "+k", "collides"),
        ("+z {& +k }", "+k", "collides"),
        ("^p{%% ^k } | ^p{%% ^z }", "^k", "collides"),
        ("^k >z=k", "^k", "collides"),
        ("+m{ ^k } +n{ ^z } +*m +*n k", "^k", "hidden"),
        ("+m{ ^k } +z { +*m z }", "^k", "captures"),
        ("+m{ ^z } +n{ ^*m ^k } n.z", "^k", "captures"),
        ("+c{~ +k { z } } +z", "+k", "+c{~ +z { z } } +z"),
    ];
    for (texts, word, expected) in cases {
        let mut project = project(texts);
        let new = project.pool.intern("z");
        let outcome = match project.binding(0, word).rename_edits(new) {
            Ok(edits) => &project.edited(&edits, "z").join("|"),
            Err(RenameConflict::AlsoNames(_)) => "also names",
            Err(RenameConflict::Collides(_)) => "collides",
            Err(RenameConflict::Hidden { .. }) => "hidden",
            Err(RenameConflict::Captures(_)) => "captures",
            Err(_) => "other",
        };
        assert_eq!(outcome, expected, "{texts}");
    }
    let mut project = project("^k | +*@0/x k");
    let excepted = project.pool.intern("a");
    assert!(matches!(
        project.binding(0, "^k").check_rename(excepted),
        Err(RenameConflict::Lost(_))
    ));
}

#[test]
fn a_suggestion_is_something_that_could_be_written_there() {
    let cases = [
        ("+m{ ^width } +widths m.widht", Some("width")),
        ("+m{ ^n{ -width } } m.n.widht", None),
        ("+m{ ^width } +n{ ^*m } n.widht", Some("width")),
        ("+width {! widht }", None),
    ];
    for (text, expected) in cases {
        let project = project(text);
        let typo = project.file(0).unresolved_references().next().unwrap();
        let pool = SharedPool::from(project.pool.clone());
        assert_eq!(
            Suggester::new().for_reference_in(&pool, typo).map(|name| pool.resolve(name)),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_face_changes_only_with_what_others_can_reach() {
    let cases = [
        ("  +h +g ^m{ ^x { +local } +y } >e=h", vec![]),
        ("+h ^m{ ^x ^y } >e=h", vec![1, 2]),
        ("+h +g ^m{ ^x } >e=g", vec![1, 2]),
        ("+h ^m{ -x } >e=h", vec![1, 2]),
    ];
    for (edited, expected) in cases {
        // File 1 passes the first on to file 2, which passes nothing on to file 3.
        let mut project = project("+h ^m{ ^x } >e=h | ^=@0.m | +=@1.m m.x ^own | @2.own");
        let before = project.file(0).face();
        project.write(0, edited);
        let affected = project.table.affected(&before, &project.file(0).face());
        assert_eq!(
            affected.map(|file| project.index(file)).collect::<Vec<_>>(),
            expected,
            "{edited}"
        );
    }
    let [first, moved] =
        ["^x", " ^x"].map(|text| project(text).file(0).face_with(|binding| *binding.data()));
    assert_ne!(first, moved);
}

#[test]
fn only_the_latest_draft_of_a_file_is_put_in() {
    let mut project = project("^old | @0.new");
    let id = project.ids[0];
    let [slow, mut quick] = [(); 2].map(|()| project.table.draft(id));
    let mut builder = quick.build();
    feed(&mut builder, &mut project.pool, &project.ids, "{ +gone");
    let gone = builder.file().bindings().next().unwrap().id();
    builder.discard_scope();
    feed(&mut builder, &mut project.pool, &project.ids, "^new @1.x");
    assert_eq!(builder.table().files().map(File::id).collect::<Vec<_>>(), [id]);
    builder.finish();
    project.pool.purge(&(&project.table, &quick));
    assert_eq!(project.answers(), "undeclared");

    assert!(project.table.insert(quick) && !project.table.insert(slow));
    project.texts[0] = "^new @1.x".to_owned();
    assert_eq!(project.answers(), "undeclared 0:new");
    project.write(0, "{ +again }");
    assert!(project.table.try_binding(gone).is_none());

    let draft = project.table.draft(id);
    let mut other = SymbolTable::new();
    other.add_file(0);
    assert!(!other.insert(project.table.draft(project.ids[1])));
    assert!(project.table.remove_file(id) && !project.table.insert(draft));
}

#[test]
fn the_parts_that_drafts_share_go_by_the_ranks_of_their_files() {
    let mut table = SymbolTable::<modular::Modular>::new();
    let files = [2, 3, 1].map(|rank| table.add_ranked_file(0, rank));
    let name = sympool_intern::Pool::new().intern("package");
    for file in [files, files].concat() {
        let mut draft = table.draft(file);
        let mut builder = draft.build();
        let package = sympool_scope::Declaration::new(0, name, Default::default(), 0);
        let package = builder.declare(package).unwrap();
        builder.enter_scope_of(package, 0, 0.into());
        builder.share_scope(sympool_scope::Sharing::Everywhere);
        builder.finish();
        assert!(table.insert(draft));
    }
    let package = table.file(files[0]).bindings().next().unwrap();
    let parts = package.parts().map(|part| part.file().id());
    assert!(parts.eq([files[0], files[2], files[1]]));
}

#[test]
fn a_discarded_scope_takes_its_aliases_edges_and_paths_with_it() {
    let mut project = Project::empty(1);
    let mut builder = project.table.build(project.ids[0]);
    let mut feed = |builder: &mut _, text| feed(builder, &mut project.pool, &project.ids, text);
    feed(&mut builder, "+m{ ^x } +n{% +y=m.x +*m >z <v=m.x");
    builder.discard_scope();
    feed(&mut builder, "{ +y y x v }");
    builder.finish();
    let answers: Vec<_> = project.file(0).references().map(|used| project.answer(used)).collect();
    assert_eq!(answers, ["0:m", "0:m", "0:m", "0:y", "undeclared", "0:v"]);
    project.pool.purge(&project.table);
    assert_eq!(project.pool.get("z"), None);
}

#[test]
fn a_scope_that_is_opened_again_keeps_its_names_and_leaves_the_text_between() {
    let mut project = Project::empty(1);
    let ([m, x], at) = (["m", "x"].map(|name| project.pool.intern(name)), |at: u32| {
        TextRange::at(at.into(), 1.into())
    });
    let mut builder = project.table.build(project.ids[0]);
    let module = builder.declare(Declaration::new(0, m, at(0), 0)).unwrap();
    let scope = builder.enter_scope_of(module, 1, 1.into());
    let (early, in_order) =
        (builder.record(Use::new(0, x, at(2))), builder.record(Use::new(0, x, at(3)).in_order()));
    builder.leave_scope(10.into());
    builder.reopen_scope(scope, 20.into());
    let late = builder.declare(Declaration::new(0, x, at(21), 0)).unwrap();
    builder.export(late);
    builder.set_extent(late, TextRange::new(21.into(), 25.into()));
    builder.leave_scope(30.into());
    builder.finish();

    let table = &project.table;
    assert_eq!(table.reference(early).binding(), Ok(table.binding(late)));
    assert_eq!(table.reference(in_order).binding(), Err(Unresolved::Undeclared));
    assert_eq!([5, 15, 25].map(|at| project.file(0).scope_at(at.into()).depth()), [1, 0, 1]);
    assert_eq!(
        table.scope(scope).ranges().map(|range| u32::from(range.start())).collect::<Vec<_>>(),
        [1, 20]
    );
    assert_eq!([module, late].map(|id| u32::from(table.binding(id).extent().end())), [10, 25]);
    assert!(table.binding(late).is_exported());
}

#[test]
#[should_panic(expected = "is not in the file that is being built")]
fn a_scope_of_another_file_is_no_place() {
    let mut project = project("^x | ");
    let (root, x) = (project.file(0).root().id(), project.pool.intern("x"));
    project
        .table
        .build(project.ids[1])
        .record(Use::new(0, x, TextRange::default()).member_of(root));
}
