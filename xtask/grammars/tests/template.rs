//! The language that `sympool new` writes passes its own tests. `cargo xtask package` builds it as a user would.

use std::collections::HashMap;

use sympool::diagnostics::Source;
use sympool::workspace::{FrontEnd, TokenClass, TokenShape, Workspace};
use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};

struct Language;

#[sympool::grammar("../../crates/sympool-cli/template/src/mylang.grammar")]
impl FrontEnd for Language {}

#[test]
fn its_fixtures_pass() {
    let projects = "../../crates/sympool-cli/template/tests/projects";
    assert_projects!(projects, |files| Findings::of(Language, files));
    assert_editor!("../../crates/sympool-cli/template/tests/editor", || Language);
    assert_trials!(projects, || Language);
}

#[test]
fn its_sample_has_no_diagnostics() {
    let mut workspace = Workspace::new(Language);
    let main = include_str!("../../../crates/sympool-cli/template/sample/main.mylang");
    let shapes = include_str!("../../../crates/sympool-cli/template/sample/shapes.mylang");
    workspace.open(Source::new("main.mylang", main));
    workspace.open(Source::new("shapes.mylang", shapes));
    workspace.update(&HashMap::new());
    for name in ["main.mylang", "shapes.mylang"] {
        assert!(workspace.file(name).unwrap().diagnostics().is_empty(), "{name}");
    }
}

#[test]
fn its_tokens_are_listed_for_colours() {
    let signs = &[";", "(", ",", ")", "{", "}", "=", "+", "-", "*", "/"];
    assert_eq!(
        Language.assists().tokens,
        [
            (TokenClass::Name, TokenShape::Pattern("[A-Za-z_][A-Za-z0-9_]*")),
            (TokenClass::Number, TokenShape::Pattern(r"[0-9]+(\.[0-9]+)?")),
            (TokenClass::String, TokenShape::Quoted("\"")),
            (TokenClass::Comment, TokenShape::Line("//")),
            (TokenClass::Comment, TokenShape::Through(r"/\*", "*/")),
            (TokenClass::Keyword, TokenShape::Texts(&["use", "fn", "let", "return"])),
            (TokenClass::Sign, TokenShape::Texts(signs)),
        ]
    );
}
