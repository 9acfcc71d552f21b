//! What holds for the tree of any text. A fuzz target checks it too.

use logos::Logos;
use sympool_diagnostics::{Format, Source};
use sympool_intern::Pool;
use sympool_syntax::rowan::WalkEvent;
use sympool_syntax::{Element, Syntax, Tree};

use crate::grammar::{self, Kind};

pub fn check(text: &str) -> Tree<Kind> {
    let mut pool = Pool::new();
    let tree = Tree::parse(&Source::new("a", text), &mut pool, grammar::file);
    check_tree(tree, pool)
}

pub fn check_mending(text: &str) -> Tree<Kind> {
    let (mut pool, source) = (Pool::new(), Source::new("a", text));
    let tree = Tree::parse_mending(&source, &mut pool, grammar::file);
    let plain = Tree::parse(&source, &mut pool, grammar::file);
    assert_eq!(tree.diagnostics().is_empty(), plain.diagnostics().is_empty());
    check_tree(tree, pool)
}

fn check_tree(tree: Tree<Kind>, mut pool: Pool) -> Tree<Kind> {
    let text = tree.source().text();
    pool.purge(&tree);

    // The lossless tree has the lexer's tokens, and the nodes of the flat one.
    let root = tree.syntax();
    assert_eq!(root.text(), text);
    let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    let tokens = tokens.filter(|it| it.kind() != Kind::Skipped);
    let lexed = Kind::lexer(text).spanned().map(|(kind, at)| (kind.unwrap_or(Kind::Unknown), at));
    assert!(tokens.map(|it| (it.kind(), it.text_range().into())).eq(lexed));
    let nodes = tree.root().descendants().filter(|it| !it.is_token());
    let nodes = nodes.map(|it| (it.kind(), it.range()));
    assert!(root.descendants().map(|it| (it.kind(), it.text_range())).eq(nodes));

    let mut depth = 0;
    for event in root.preorder() {
        depth = if matches!(event, WalkEvent::Enter(_)) { depth + 1 } else { depth - 1 };
        assert!(depth <= Kind::MAX_DEPTH + 1);
    }

    // No fault is silent, and none is made up.
    let is_broken = tree.root().descendants().any(Element::is_broken);
    assert_eq!(is_broken, !tree.diagnostics().is_empty());
    for diagnostic in tree.diagnostics().iter().take(4) {
        assert!(diagnostic.render(Format::Rich).contains(diagnostic.code()));
    }

    for element in tree.root().descendants().take(200) {
        let spelling = (element.kind() == Kind::Name).then(|| element.text());
        assert_eq!(element.symbol().map(|name| &pool[name]), spelling);
        assert!(
            element.doc_comments().iter().all(|it| it.range().end() <= element.range().start())
        );
        let found = tree.tokens_at(element.range().end()).any(|it| it.range() == element.range());
        assert!(found || !element.is_token());
    }
    tree
}
