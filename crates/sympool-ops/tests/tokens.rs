//! The tokens of `.ops`.

use sympool_lex::assert_blocks_agree;
use sympool_ops::syntax::SyntaxKind;

#[test]
fn blocks_agree_with_the_patterns() {
    assert_blocks_agree::<SyntaxKind>(&[
        "let a-1 dash- a--b gro\u{308}ße-x _ 1e-5 -0.5 +1 1..2 \"s\\\"\" 'c' `Ab` “q” /* c */ // c\n\u{feff}",
        include_str!("../fixtures/err/habits.ops"),
    ]);
}
