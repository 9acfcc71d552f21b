//! Each mistake gets one error at its place, and what follows is still parsed.

use sympool_diagnostics::{Format, Source};
use sympool_intern::Pool;
use sympool_syntax::Tree;

use crate::grammar::Kind;
use crate::laws::check;

#[test]
fn a_mistake_gets_one_error_and_spares_what_follows() {
    let long = format!("let \"{}\" = 1;", "x".repeat(50));
    let mistakes = [
        "let = 1;",
        "let a b c = 1;",
        "let a = 1",
        "let a = ;",
        "let a, = 1;",
        "a + * b;",
        "a.;",
        "f(a b, c);",
        "f(a,, c);",
        "f(a;",
        "f([a);",
        "(a b c);",
        "fn (a) {}",
        "fn f {}",
        "fn f(a {}",
        "fn f(1) {}",
        "fn f() junk { a; }",
        "fn f() { a }",
        "}",
        ") ) );",
        "a § b;",
        "let a = \"open;",
        &long,
    ];
    let mut report = String::new();
    for mistake in mistakes {
        let tree = check(&format!("{mistake}\nfn next(1) {{}}"));
        let [error, later] = tree.diagnostics() else { panic!("{}", tree.dump()) };
        assert_eq!(later.to_string(), "a:2:9: error[unexpected-token]: expected a name, found `1`");
        assert_eq!(tree.root().children().last().unwrap().text(), "fn next(1) {}");
        report += &format!("{mistake:.20}\n    {error}\n");
    }
    insta::assert_snapshot!(report);
}

#[test]
fn what_is_missing_or_left_open_is_shown() {
    let texts = ["a\nb;", "fn f() {\n    { a;\n}", "a; /* open\nb;", "let a ="];
    let render =
        |text| check(text).diagnostics().iter().map(|it| it.render(Format::Rich)).collect();
    insta::assert_snapshot!(texts.map::<_, String>(render).concat());
}

#[test]
fn a_list_goes_on_only_if_it_is_closed() {
    let kinds = |text| {
        let tree = check(text);
        let parts = tree.root().child(Kind::Function).unwrap().children().map(|it| it.kind());
        parts.filter(|kind| [Kind::Parameter, Kind::Block].contains(kind)).collect::<Vec<_>>()
    };
    assert_eq!(kinds("fn f(a\n b) {}"), [Kind::Parameter, Kind::Parameter, Kind::Block]);
    assert_eq!(kinds("fn f(a { b, c; } fn g(d, e) {}"), [Kind::Parameter, Kind::Block]);
}

#[test]
fn tokens_that_the_grammar_leaves_are_an_error_and_stay_in_the_tree() {
    let tree = Tree::<Kind>::parse(&Source::new("a", "a b c"), &mut Pool::new(), |it| it.bump());
    assert_eq!(tree.diagnostics()[0].message(), "expected the end of the file, found `b`");
    assert_eq!(tree.root().children().last().unwrap().text(), "b c");
}
