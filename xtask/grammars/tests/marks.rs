//! Each mark does what the manual says.

use sympool::scope::{Declaration, Place};
use sympool::workspace::FrontEnd;
use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};

use self::syntax::{Binder, NameKind, Namespace, tree};

struct Marks;

#[sympool::grammar("tests/grammars/marks.grammar")]
impl FrontEnd for Marks {}

/// `twice a = 1;` declares `a_2`.
fn bind_twice(file: &mut Binder<'_>, node: tree::Macro<'_>) -> Option<Place> {
    syntax::bind(file, *node.value()?);
    let name = node.name()?;
    let symbol = file.pool.intern(&format!("{}_2", name.text()));
    let declaration = Declaration::new(Namespace::Value, symbol, name.range(), NameKind::Variable);
    file.declare(declaration.visible_from(node.range().end()));
    None
}

#[test]
fn fixtures_resolve_and_fail_as_they_say() {
    assert_projects!("tests/marks", |files| Findings::of(Marks, files));
}

#[test]
fn completion_offers_the_keywords_and_the_kinds_of_name_that_fit() {
    assert_editor!("tests/editor", || Marks);
}

#[test]
fn the_front_end_passes_the_trials() {
    assert_trials!("tests/marks", || Marks);
}

#[test]
fn the_grammar_gives_the_constants_of_the_front_end() {
    assert_eq!((Marks::NAME, Marks::EXTENSIONS), ("marks", &["marks"][..]));
    assert_eq!((Marks::LINE_COMMENT, Marks::BLOCK_COMMENT), (Some("//"), None));
    assert_eq!(Marks::SEPARATORS, ["::", "."]);
    assert!(
        Marks::KEYWORDS.names().contains(&"class") && !Marks::KEYWORDS.names().contains(&"from")
    );
    let names = ["from", "class", "a b", "1"].map(syntax::as_name);
    assert_eq!(names, [Some("from".to_owned()), None, None, None]);
}
