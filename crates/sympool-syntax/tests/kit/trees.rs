//! The shapes of trees, and the ways to read them.

use sympool_diagnostics::Source;
use sympool_intern::{Pool, SharedPool};
use sympool_lex::Token;
use sympool_syntax::{Element, Tree, views};

use crate::grammar::{self, Kind};
use crate::laws::check;

views! { Kind;
    enum Operand { Name, Number, Binary }
    struct Function { name: Name[1], parameters: [Parameter], body: Block }
    struct Binary { left: Operand, right: Operand[1] }
    struct Block { values: [Operand] }
    struct Parameter {}
    struct Name {}
    struct Number {}
}

/// The text, with each node in angle brackets.
fn shape(element: Element<'_, Kind>) -> String {
    if element.is_token() {
        element.text().to_owned()
    } else {
        format!("<{}>", element.all_children().map(shape).collect::<String>())
    }
}

#[test]
fn a_dump_shows_nodes_tokens_and_errors() {
    insta::assert_snapshot!(check("fn f(a) {\n    g(a + 1) // no end\n}").dump());
}

#[test]
fn operators_bind_by_their_level_and_side() {
    for (text, expected) in [
        ("a-b-c;", "<<<a-b>-c>;>"),
        ("a=b=c;", "<<a=<b=c>>;>"),
        ("a+b*c==d;", "<<<a+<b*c>>==d>;>"),
        ("a*b+c;", "<<<a*b>+c>;>"),
        ("--a*-b;", "<<<-<-a>>*<-b>>;>"),
        ("-a.b(c).d;", "<<-<<<a.b>(c)>.d>>;>"),
        ("(a+b)*c;", "<<<(<a+b>)>*c>;>"),
        (" a /**/ + b // c\n;", "< <a /**/ + b> // c\n;>"),
    ] {
        assert_eq!(shape(check(text).root()), expected);
    }
}

#[test]
fn views_give_what_is_there() {
    let tree = check("fn f(a, b,) { 1 + c * d; 2 + ; } fn");
    let [whole, cut] = tree.root().views::<Function>().collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!(whole.name().unwrap().text(), "f");
    assert!(whole.parameters().map(|it| it.text()).eq(["a", "b"]));
    assert!(cut.name().is_none() && cut.is_broken() && !whole.is_broken());

    let sums = whole.body().unwrap().values().map(|value| match value {
        Operand::Binary(sum) => (sum.left().unwrap().text(), sum.right().map(|it| it.text())),
        _ => panic!("{value:?}"),
    });
    assert!(sums.eq([("1", Some("c * d")), ("2", None)]));
}

#[test]
fn doc_comments_stand_directly_above() {
    let docs = |text: &str| {
        let tree = check(text);
        let function = tree.root().descendants().find(|it| it.kind() == Kind::Function).unwrap();
        function.doc_comments().iter().map(|it| it.text()).collect::<Vec<_>>().join("|")
    };
    for (before, expected) in [
        ("// a\n  /* b\n\n */\n", "// a|/* b\n\n */"),
        ("// a\n\n// b\n", "// b"),
        ("// a\n\n", ""),
        ("x; // a\n// b\n", "// b"),
        ("{ // a\n", ""),
        ("// a\n{\n", ""),
        ("/* a */ ", "/* a */"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let found = docs(&format!("{before}fn f() {{}}").replace('\n', end));
            assert_eq!(found, expected.replace('\n', end), "{before:?} with {end:?}");
        }
    }
}

#[test]
fn an_offset_touches_up_to_two_tokens() {
    let tree = check("a1  b");
    let at = |offset: u32| tree.tokens_at(offset.into()).map(Element::text).collect::<String>();
    assert_eq!([0, 1, 2, 3, 4, 5].map(at), ["a", "1a", "1", "", "b", "b"]);
}

#[test]
fn looking_ahead_crosses_the_lexers_batches() {
    let text: String = (0..3000).map(|number| format!("{number} /**/ ")).collect();
    Tree::<Kind>::parse(&Source::new("a", &text), &mut Pool::new(), |parser| {
        for number in 0..3000 {
            let value = |token: Token<Kind>| text[token.range].parse::<u32>().unwrap();
            assert!(parser.lookahead().map(value).eq((number + 1..3000).take(256)));
            parser.bump();
        }
        assert_eq!((parser.kind(), parser.text(), parser.next_text()), (Kind::End, "", ""));
    });
}

#[test]
fn a_shared_pool_serves_too() {
    let pool = SharedPool::new();
    let tree = Tree::parse(&Source::new("a", "name;"), &pool, grammar::file);
    assert_eq!(tree.root().child(Kind::Name).unwrap().symbol(), Some(pool.intern("name")));
}
