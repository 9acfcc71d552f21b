//! Missing signs, attempts, and the other ways to leave the plain path.

use sympool_diagnostics::{Format, Source};
use sympool_intern::Pool;
use sympool_syntax::{Parser, Tree, words_after};

use crate::grammar::{self, Kind};
use crate::laws::check_mending;

const PROGRAM: &str = "\
fn outer(a, b) {
    let c, d = f(a.e, [b, 1]);
    fn inner() {
        g(c);
    }
    { d; }
    h();
}
fn last() {}
";

fn parse(text: &str, grammar: impl FnOnce(&mut Parser<'_, Kind>)) -> Tree<Kind> {
    Tree::parse(&Source::new("a", text), &mut Pool::new(), grammar)
}

/// Each function, with how many nodes lie around it.
fn functions(tree: &Tree<Kind>) -> Vec<usize> {
    let all = tree.root().descendants().filter(|it| it.kind() == Kind::Function);
    all.map(|function| function.syntax().ancestors().count()).collect()
}

#[test]
fn any_one_sign_that_is_missing_gets_one_error_and_moves_no_function() {
    let (whole, mut report) = (functions(&check_mending(PROGRAM)), String::new());
    for (offset, sign) in PROGRAM.match_indices(|each| "(){}[],;".contains(each)) {
        let text = [&PROGRAM[..offset], " ", &PROGRAM[offset + 1..]].concat();
        let tree = check_mending(&text);
        let [error] = tree.diagnostics() else { panic!("{text}\n{}", tree.dump()) };
        assert_eq!(functions(&tree), whole, "{text}");
        report +=
            &format!("{sign} at {}: {error}\n", tree.source().location((offset as u32).into()));
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_missing_brace_is_shown_where_the_indentation_puts_it() {
    let texts = [
        "fn a() {\n    fn b() {\n        c;\n    d;\n}\n",
        "fn a() {\n    b:\n        c;\n        d;\n    }\n}\n",
    ];
    let render =
        |text| check_mending(text).diagnostics().iter().map(|it| it.render(Format::Rich)).collect();
    insta::assert_snapshot!(texts.map::<_, String>(render).concat());
}

#[test]
fn indentation_changes_no_sound_text() {
    assert_eq!(check_mending("fn a() {\nb;\n    fn c() {\n}\n        }").diagnostics(), []);
}

#[test]
fn an_attempt_that_fails_leaves_no_trace() {
    let binding = |p: &mut Parser<'_, Kind>| {
        p.node(Kind::Let, |p| {
            p.separated(",", |p| _ = p.expect(Kind::Name));
            p.expect("=");
        });
    };
    // The list is longer than what the parser usually holds.
    let names = vec!["a"; 3000].join(",");
    for (end, is_binding) in [("=", true), (";", false)] {
        let tree = parse(&format!("{names}{end}"), |p| {
            assert_eq!(p.looks_like(binding), is_binding);
            if !p.attempt(binding) {
                p.separated(",", |p| _ = p.expect(Kind::Name));
                p.expect(";");
            }
        });
        assert_eq!(
            (tree.root().child(Kind::Let).is_some(), tree.diagnostics()),
            (is_binding, &[][..])
        );
        assert_eq!(tree.root().descendants().filter(|it| it.is_token()).count(), 3000);
    }
}

#[test]
fn attempts_that_double_the_work_at_each_level_are_refused() {
    fn group(p: &mut Parser<'_, Kind>) {
        if p.at("(") {
            p.looks_like(|p| p.delimited("(", ")", group));
            p.delimited("(", ")", group);
        }
    }
    let errors = |depth: usize| {
        parse(&("(".repeat(depth) + &")".repeat(depth)), group).diagnostics().to_vec()
    };
    assert_eq!(errors(10), []);
    assert_eq!(errors(100)[0].message(), "this takes too many tries to parse");
}

#[test]
#[should_panic = "the grammar makes no progress at a:1:1"]
fn a_loop_of_attempts_that_takes_nothing_panics() {
    let text = "a ".repeat(1_000_000);
    parse(&text, |p| while p.looks_like(Parser::bump) {});
}

#[test]
fn a_block_can_end_early() {
    let tree = parse("{ a; b;\nfn", |p| {
        p.delimited("{", "}", |p| {
            p.statements_until(
                ";",
                Kind::Name,
                |p| p.at("fn"),
                |p| _ = p.expect(Kind::Name) && p.expect(";"),
            );
        });
        p.node(Kind::Function, Parser::bump);
    });
    let [error] = tree.diagnostics() else { panic!("{}", tree.dump()) };
    assert_eq!(
        (error.code(), tree.root().child(Kind::Function).unwrap().text()),
        ("unclosed-delimiter", "fn")
    );
}

#[test]
fn the_words_that_fit_do_not_depend_on_how_much_comes_before() {
    let long = PROGRAM.repeat(1000);
    assert_eq!(
        words_after(&format!("{long}fn f() {{ let a "), &["=", ",", ";", "b"], grammar::file),
        ["=", ","]
    );
}
