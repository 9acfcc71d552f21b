//! The tutorial's code works, and its page shows that code and its output unchanged.

#[path = "../examples/tutorial.rs"]
mod example;

use std::fs;
use std::path::Path;

use sympool::diagnostics::{Diagnostic, Format, Source};

fn check(text: &str) -> Vec<Diagnostic> {
    let mut compiler = example::Compiler::default();
    assert!(compiler.check(&Source::new("geometry", "fn area(width, height) {}")).is_empty());
    compiler.check(&Source::new("main", text))
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn blocks(language: &str) -> Vec<String> {
    let (page, fence) = (read("../../docs/tutorial.md"), format!("```{language}\n"));
    page.split(&fence).skip(1).map(|rest| rest.split_once("```").unwrap().0.to_owned()).collect()
}

#[test]
fn the_blocks_of_the_page_are_the_example() {
    assert_eq!(blocks("rust,ignore").join("\n"), read("examples/tutorial.rs"));
    example::main();
}

#[test]
fn the_sample_is_sound_and_its_typo_gives_the_output_of_the_page() {
    let [sample, output] = &blocks("text")[..] else { panic!("the page has two text blocks") };
    assert!(check(sample).is_empty());
    let errors = check(&sample.replace("area", "aera"));
    assert_eq!(errors[0].render(Format::Rich).trim_end(), output.trim_end());
}

#[test]
fn deep_calls_meet_a_limit() {
    let errors = check(&format!("fn f() {{ {}", "f(".repeat(100_000)));
    assert_eq!(errors[0].message(), "calls are nested too deeply");
}

#[test]
fn each_kind_of_mistake_is_reported_at_its_place() {
    for (text, expected) in [
        ("import algebra;", "main:1:8: error[invalid]: no such module"),
        ("fn f(a) { let a = 1; }", "main:1:15: error[invalid]: this name is declared twice"),
        ("fn f() { 1 }", "main:1:12: error[invalid]: expected Semicolon"),
        ("fn f() { let a = a; }", "main:1:18: error[unresolved]: cannot resolve `a`"),
        ("fn f() { { let a = 1; } a; }", "main:1:25: error[unresolved]: cannot resolve `a`"),
        ("fn f() { area(); } // no import", "main:1:10: error[unresolved]: cannot resolve `area`"),
    ] {
        let found: String = check(text).iter().map(|e| e.render(Format::Short)).collect();
        assert_eq!(found.trim_end(), expected);
    }
}
