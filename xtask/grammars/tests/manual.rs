//! The grammars that the manual shows are sound, and that of the README does what it says.

use std::collections::HashMap;
use std::fs;

use sympool::diagnostics::Source;
use sympool::workspace::{FrontEnd, Workspace};
use sympool_grammar::Grammar;

struct Calc;

#[sympool::grammar("tests/grammars/calc.grammar")]
impl FrontEnd for Calc {}

const SYNTAX_ERRORS: [&str; 5] =
    ["unexpected-token", "missing-token", "unclosed-delimiter", "unterminated", "stray-character"];

fn blocks(page: &str) -> Vec<String> {
    let text = fs::read_to_string(format!("{}/../../{page}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    text.split("```grammar\n")
        .skip(1)
        .map(|rest| rest.split_once("```").unwrap().0.to_owned())
        .collect()
}

#[test]
fn the_readme_and_the_comparison_show_a_whole_language() {
    for page in ["README.md", "docs/framework/comparison.md"] {
        assert_eq!(blocks(page), [include_str!("grammars/calc.grammar")], "{page}");
    }
    let mut workspace = Workspace::new(Calc);
    workspace.open(Source::new("shapes.calc", "def area(w, h) = w * h;"));
    workspace.open(Source::new("main.calc", "use \"shapes.calc\";\ndef cube(a) = a * aera(a, a);"));
    workspace.update(&HashMap::new());
    let [error] = workspace.file("main.calc").unwrap().diagnostics()[..] else { panic!() };
    assert_eq!(
        (error.message(), error.suggestions()[0].replacement()),
        ("cannot find `aera`", "area")
    );
}

#[test]
fn the_recipes_for_marks_make_a_sound_grammar_together() {
    let rest = r#"language "recipes";
        name Name = /[a-z]+/;
        token String = quoted '"';
        kind variable; kind global, hoisted; kind function, hoisted, exported; kind label, hoisted;
        kind module; kind class; kind field, exported; kind package;
        namespace value = variable | global | function;
        File = Package? Statement*;
        Statement = Block | Let | For | Var | Function | Module | Class | Import | Named | Use | Export | All | Using;
    "#;
    let recipes = &blocks("docs/framework/marks.md")[2];
    let (_, diagnostics) = Grammar::read(&Source::new("a.grammar", format!("{rest}{recipes}")));
    assert_eq!(diagnostics, []);
}

#[test]
fn a_whole_grammar_has_no_fault_and_a_part_of_one_has_no_syntax_error() {
    let blocks = [blocks("docs/framework/grammar.md"), blocks("docs/framework/marks.md")].concat();
    assert!(blocks.len() > 5);
    for block in blocks {
        let (_, diagnostics) = Grammar::read(&Source::new("a.grammar", &block));
        for diagnostic in diagnostics {
            assert!(
                !block.starts_with("language") && !SYNTAX_ERRORS.contains(&diagnostic.code()),
                "{diagnostic}\n{block}"
            );
        }
    }
}
