//! Sound grammars that are easy to compile wrongly.

use sympool::Pool;
use sympool::diagnostics::Source;
use sympool::lex::assert_blocks_agree;
use sympool::syntax::Syntax;
use sympool::workspace::FrontEnd;

struct Corners;

#[sympool::grammar("tests/grammars/corners.grammar")]
impl FrontEnd for Corners {}

#[sympool::grammar("tests/grammars/caseless.grammar")]
mod caseless {}

#[test]
fn names_and_signs_that_could_clash_do_not() {
    let text = "some !1 @2 %3 &4 none p #include # all+ \\ ' → option a { view a } target ok + ";
    assert_eq!(syntax::parse(&Source::new("a", text), &mut Pool::new()).diagnostics(), []);
    assert_blocks_agree::<syntax::Kind>(&[&text.repeat(10)]);
}

#[test]
fn a_caseless_sign_is_taken_in_any_case_of_ascii() {
    // Only a long text could be lexed by blocks.
    let source = Source::new("a", "IF if ABC #END # éA! ÉA! ".repeat(20));
    let mut pool = Pool::new();
    let tree = caseless::parse(&source, &mut pool);
    assert_eq!(tree.diagnostics(), []);
    let signs: Vec<&str> =
        caseless::root(&tree).words().filter_map(|word| word.kind().fixed_text()).collect();
    assert_eq!(signs, ["if", "if", "#end", "#", "éa!", "Éa!"].repeat(20));
    assert!(pool.get("abc").is_some(), "`caseless keywords` takes nothing from `caseless names`");
}
