//! The lexer, the parser and the typed tree of a grammar, with no front end.

use sympool::Pool;
use sympool::diagnostics::Source;
use sympool::syntax::logos::Lexer;

use self::query::tree::{self, Statement, Value};
use self::query::{Kind, Parser, Tree, Untyped};

#[sympool::grammar("tests/grammars/query.grammar")]
mod query {}

fn is_register(name: &str) -> bool {
    name.strip_prefix('r').is_some_and(|number| number.parse::<u8>().is_ok())
}

/// `r##…##` ends with as many `#` as it starts with.
fn rest_of_raw(lexer: &mut Lexer<'_, Kind>) -> bool {
    let end = &lexer.slice()[1..];
    sympool::lex::scan::through(lexer, end)
}

fn is_directive(p: &mut Parser<'_>) -> bool {
    p.text().starts_with('0')
}

fn rest_of_line(p: &mut Parser<'_>) {
    while !p.at([Kind::Newline, Kind::End]) {
        p.bump();
    }
}

fn parse(text: &str) -> Tree {
    query::parse(&Source::new("a", format!("{text}\n")), &mut Pool::new())
}

fn statement(tree: &Tree) -> Statement<'_> {
    assert_eq!(tree.diagnostics(), [], "{}", tree.dump());
    query::root(tree).statements().next().unwrap()
}

fn text<'t>(view: Option<impl std::ops::Deref<Target = Untyped<'t>>>) -> &'t str {
    view.map_or("", |view| view.text())
}

/// With brackets around each operation.
fn shape(value: Option<Value<'_>>) -> String {
    match value.unwrap() {
        Value::Conditional(it) => {
            format!("({} ? {} : {})", shape(it.left()), shape(it.then()), shape(it.right()))
        }
        Value::Test(it) if it.negated() => {
            format!("({} is not {})", shape(it.left()), shape(it.right()))
        }
        Value::Test(it) => format!("({} is {})", shape(it.left()), shape(it.right())),
        Value::Sum(it) => format!("({} + {})", shape(it.left()), shape(it.right())),
        Value::Difference(it) => format!("({} - {})", shape(it.left()), shape(it.right())),
        Value::Power(it) => format!("({} ^ {})", shape(it.left()), shape(it.right())),
        Value::Negation(it) => format!("(-{})", shape(it.operand())),
        Value::Member(it) => format!("({}.{})", shape(it.operand()), text(it.name())),
        Value::Generic(it) => format!("({}{{{}}})", shape(it.operand()), text(it.argument())),
        Value::Group(it) => shape(it.inner()),
        leaf => leaf.text().to_owned(),
    }
}

#[test]
fn operators_bind_by_their_level_and_side() {
    for (written, wanted) in [
        ("a - b + c - d", "(((a - b) + c) - d)"),
        ("a ^ b ^ -c + d", "((a ^ (b ^ (-c))) + d)"),
        ("a ? b ? c : d : e ? f : g", "(a ? (b ? c : d) : (e ? f : g))"),
        ("-a.loop.b{c} is not (d < e)", "((-(((a.loop).b){c})) is not (d is e))"),
    ] {
        let tree = parse(&format!("x = {written}"));
        let Statement::Set(set) = statement(&tree) else { panic!("{}", tree.dump()) };
        assert_eq!(shape(set.value()), wanted);
    }
}

#[test]
fn a_label_finds_its_part_whichever_others_are_missing() {
    for (written, wanted, is_quiet) in [
        ("loop a; b; c", ["a", "b", "c"], false),
        ("loop ; b + 1 + 2;", ["", "b + 1 + 2", ""], false),
        ("loop ; ; c quiet", ["", "", "c"], true),
    ] {
        let tree = parse(written);
        let Statement::Loop(it) = statement(&tree) else { panic!("{}", tree.dump()) };
        assert_eq!(([it.first(), it.test(), it.step()].map(text), it.quiet()), (wanted, is_quiet));
    }
    let tree = parse("loop a + ; b; c");
    let Some(Statement::Loop(it)) = query::root(&tree).statements().next() else { panic!() };
    let Some(Value::Sum(sum)) = it.first() else { panic!("{}", tree.dump()) };
    assert_eq!([sum.left(), sum.right(), it.test()].map(text), ["a", "", "b"]);
}

#[test]
fn a_contextual_keyword_is_a_name_where_the_next_tokens_say_so() {
    let mut pool = Pool::new();
    let tree = query::parse(
        &Source::new("a", "SHOW show, End,\nBegin\nend = 1\nshow = 2\nEND\n"),
        &mut pool,
    );
    let Statement::Show(show) = statement(&tree) else { panic!("{}", tree.dump()) };
    let names: Vec<&str> = show.values().map(|value| &pool[value.symbol().unwrap()]).collect();
    assert_eq!(names, ["show", "end"]);
    let begin: tree::Begin<'_> = tree.root().views().next().unwrap();
    assert_eq!(begin.statements().map(|it| it.kind()).collect::<Vec<_>>(), [Kind::Set; 2]);
    assert_eq!(parse("loop = 1").diagnostics()[0].message(), "expected `;`, found `=`");
}

#[test]
fn rust_lexes_picks_decides_and_parses() {
    let tree = parse("show r1, r1x, r##a#b##, [[c]]");
    let Statement::Show(show) = statement(&tree) else { panic!("{}", tree.dump()) };
    let kinds: Vec<Kind> = show.values().map(|value| value.kind()).collect();
    assert_eq!(kinds, [Kind::Register, Kind::Name, Kind::Raw, Kind::Raw]);

    assert!(matches!(statement(&parse("01 = ) 1")), Statement::Directive(_)));
    assert_eq!(parse("1 = ) 1").diagnostics()[0].message(), "expected a statement, found `1`");
    let tree = parse("asm move r1, 2");
    let Statement::Assembly(assembly) = statement(&tree) else { panic!("{}", tree.dump()) };
    assert_eq!(assembly.words().map(Untyped::text).collect::<Vec<_>>(), ["move", "r1", ",", "2"]);
}

#[test]
fn a_typed_node_leads_to_rowans_and_back() {
    let tree = parse("begin\nx = 1 -- one\ny = a + b\nend");
    let Statement::Begin(begin) = statement(&tree) else { panic!("{}", tree.dump()) };
    let first = begin.statements().next().unwrap().syntax();
    let comment = first
        .siblings_with_tokens(sympool::syntax::rowan::Direction::Next)
        .find(|it| it.kind() == Kind::Comment);
    assert_eq!(comment.unwrap().to_string(), "-- one");

    let second: tree::Set<'_> = tree.view(&first.next_sibling().unwrap()).unwrap();
    assert_eq!(text(second.target()), "y");
    assert_eq!(second.target().unwrap().syntax(), second.syntax());
    assert_eq!(
        tree.view::<tree::Begin<'_>>(&first.parent().unwrap()).unwrap().range(),
        begin.range()
    );
    assert!(tree.view::<tree::Loop<'_>>(&first).is_none());
    assert!(parse("x = 1").view::<Untyped<'_>>(&first).is_none());
}

#[test]
fn the_words_that_may_come_next_are_known() {
    for (before, wanted) in [
        ("", "loop show begin asm"),
        ("x = 1\nbegin\n", "loop show begin end asm"),
        ("loop ; ; ", "quiet"),
        ("x = a ", "is"),
        ("x = a is ", "not"),
        ("x = a.", ""),
        ("x = ) (\nloop a; b; c ", "quiet is"),
    ] {
        assert_eq!(query::words_after(before, query::KEYWORDS).join(" "), wanted, "{before}");
    }
}
