//! The deepest trees are parsed and bound within the stack that Windows gives a program, even in a debug build.

use std::collections::HashMap;
use std::thread;

use sympool::diagnostics::Source;
use sympool::syntax::Syntax;
use sympool::workspace::{FrontEnd, Workspace};

const STACK_SIZE: usize = 1 << 20;

struct Deep;

#[sympool::grammar("tests/grammars/deep.grammar")]
impl FrontEnd for Deep {}

fn is_too_deep(text: String) -> bool {
    let check = move || {
        let mut workspace = Workspace::new(Deep);
        workspace.open(Source::new("a.deep", text));
        workspace.update_here(&HashMap::<String, String>::new());
        let diagnostics = workspace.file("a.deep").unwrap().diagnostics();
        diagnostics.iter().any(|diagnostic| diagnostic.code() == "nesting-too-deep")
    };
    thread::Builder::new().stack_size(STACK_SIZE).spawn(check).unwrap().join().unwrap()
}

#[test]
fn nesting_past_the_limit_is_an_error_and_no_overflow() {
    assert_eq!(syntax::Kind::MAX_DEPTH, 500);
    for (start, opening, closing) in [
        ("", "(a b c d ", ")"),
        ("", "[", "]"),
        ("", "@x y.z ", ";"),
        ("=", "<", ">"),
        ("=", "-", ""),
        ("=", "x ^ ", ""),
        ("=", "x * ", ""),
    ] {
        let (opened, closed) = (opening.repeat(600), closing.repeat(600));
        assert!(is_too_deep(format!("{start}{opened}{closed}")), "{opening}");
        assert!(is_too_deep(format!("{start}{opened}")), "{opening}");
    }
}
