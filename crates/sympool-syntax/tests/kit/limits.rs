//! Deep texts, full pools, and grammars that get nowhere.

use sympool_diagnostics::Source;
use sympool_intern::Pool;
use sympool_syntax::{Parser, Tree};

use crate::grammar::{self, Kind};
use crate::laws::check;

const NESTINGS: [(&str, &str); 10] = [
    ("(", ")"),
    ("[", "]"),
    ("f(", ")"),
    ("{", "}"),
    ("fn f() {", "}"),
    ("-", ""),
    ("a=", ""),
    ("a: ", ""),
    ("", "+a"),
    ("", ".a()"),
];

fn nested((open, close): (&str, &str), depth: usize) -> String {
    let (inner, end) = if close == "}" { (";", "") } else { ("", ";") };
    format!("{}a{inner}{}{end}", open.repeat(depth), close.repeat(depth))
}

fn codes(text: String) -> Vec<String> {
    let parse = move || check(&text).diagnostics().iter().map(|it| it.code().to_owned()).collect();
    std::thread::Builder::new().stack_size(2 << 20).spawn(parse).unwrap().join().unwrap()
}

#[test]
fn deep_nesting_gets_one_error_and_fits_a_small_stack() {
    for nesting in NESTINGS {
        assert_eq!(codes(nested(nesting, 150)), [""; 0], "{nesting:?}");
        let text = nested(nesting, 5000) + "\nlet = 1;";
        let mut found = codes(text);
        found.sort();
        assert_eq!(found, ["nesting-too-deep", "unexpected-token"], "{nesting:?}");
    }
}

#[test]
fn deep_nesting_that_never_closes_is_refused_too() {
    for (open, _) in &NESTINGS[..8] {
        assert_eq!(codes(open.repeat(5000))[0], "nesting-too-deep", "{open}");
    }
}

#[test]
fn a_name_that_the_pool_refuses_is_the_only_error() {
    let mut pool = Pool::builder().max_names(2).build();
    let tree = Tree::parse(&Source::new("a", "a + b + c + d;"), &mut pool, grammar::file);
    let [error] = tree.diagnostics() else { panic!("{}", tree.dump()) };
    assert_eq!((error.code(), error.span().unwrap().text()), ("limit-exceeded", "c"));
    assert_eq!(tree.syntax().text(), "a + b + c + d;");
}

fn parse(grammar: impl FnOnce(&mut Parser<'_, Kind>)) -> Tree<Kind> {
    Tree::parse(&Source::new("a", "(a, b) c"), &mut Pool::new(), grammar)
}

#[test]
fn the_loops_of_the_kit_end_though_a_rule_takes_nothing() {
    let tree = parse(|parser| parser.statements(";", Kind::Name, |_| {}));
    assert_eq!(tree.diagnostics()[0].message(), "expected a statement, found `(`");
    let tree = parse(|parser| parser.list("(", ",", ")", |_| {}));
    assert_eq!(tree.diagnostics()[0].message(), "expected `,` or `)`, found `a`");
}

#[test]
#[should_panic = "the grammar makes no progress at a:1:2"]
fn a_loop_of_the_grammar_that_takes_nothing_panics() {
    parse(|parser| {
        while !parser.at(Kind::End) {
            parser.eat("(");
        }
    });
}
