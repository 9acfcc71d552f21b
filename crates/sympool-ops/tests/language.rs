//! What programs mean, and how they pack and format.

use sympool_diagnostics::Source;
use sympool_intern::Pool;
use sympool_ops::syntax::SyntaxTree;
use sympool_ops::{Options, Program, Table};

fn compile(text: &str, options: Options) -> Program {
    Program::compile(&Source::new("test.ops", text), options.with_inference(true))
        .into_result()
        .unwrap()
}

fn run(text: &str) -> String {
    let program = compile(text, Options::new());
    program.calls().map(|call| format!("{call};")).collect()
}

fn pack(text: &str) -> Table {
    compile(text, Options::new()).pack().into_result().unwrap()
}

fn table(json: &str) -> Table {
    Table::from_json(&Source::new("test.json", json)).into_result().unwrap()
}

fn format(text: &str) -> String {
    SyntaxTree::parse(&Source::new("test.ops", text), &mut Pool::new())
        .format()
        .into_result()
        .unwrap()
}

#[test]
fn callables_and_characters_are_visible_in_the_whole_file() {
    assert_eq!(
        run("`Da`; g(2); def g(x) { `Da`; d(x) } op d(x) as 'D'; let _ = 1 as 'a'"),
        "d(1);d(1);d(2);"
    );
}

#[test]
fn values_are_lexical_and_visible_after_their_statement() {
    assert_eq!(
        run("let x = 1; def g() { f(x) } { f(x); let x = [2]; { let x = x; f(x); g() } } f(x)"),
        "f(1);f([2]);f(1);f(1);"
    );
    assert_eq!(
        run("def g(a, b) { let c = a; h(b, c) } def h(a, b) { f(a, b) } g(1, 2)"),
        "f(2, 1);"
    );
}

#[test]
fn namespaces_are_separate() {
    assert_eq!(run("op a(a) as 'a'; let a = 1 as 'b'; a(a); `ab`"), "a(1);a(1);");
}

#[test]
fn names_are_compared_in_nfc_but_characters_are_not() {
    assert_eq!(run("let caf\u{e9}-1 = 1; e\u{301}(cafe\u{301}-1)"), "\u{e9}(1);");
    assert_eq!(run("op f(..) as '\u{212b}'; let _ = 1 as '\u{c5}'; `\u{212b}\u{c5}`"), "f(1);");
}

#[test]
fn any_white_space_separates_and_any_line_end_ends_a_comment() {
    assert_eq!(
        run("\u{feff}f(\u{a0}1\u{3000})\u{2028};// a\rf(2);// b\r\nf(/*/ */3)"),
        "f(1);f(2);f(3);"
    );
}

#[test]
fn equal_values_share_a_character_and_declared_ones_are_kept() {
    assert_eq!(pack("f(30, 30.0, 3e1, \"30\")").sequence(), "Aaaab");
    let packed =
        pack("op unused() as 'A'; let one = 1 as 'b'; let uno = 1 as '5'; f(2, uno, 1, one, 3)");
    assert_eq!(packed.sequence(), "Ba55bc");
    assert_eq!(packed.operation('A'), Some("unused"));
    assert_eq!(packed.labels().collect::<Vec<_>>(), [("one", 'b'), ("uno", '5')]);
}

#[test]
fn a_program_shadows_its_host() {
    let host = table(
        r#"{"operations": {"A": "f", "B": "g"}, "values": {"a": 1}, "labels": {"one": "a"}}"#,
    );
    let program =
        compile("let _ = 2 as 'a'; op h() as 'A'; f(one); `ABa`", Options::new().with_table(host));
    let packed = program.pack().into_result().unwrap();
    assert_eq!((packed.sequence(), packed.labels().count()), ("CbABa", 0));
    assert!(packed.calls(packed.sequence()).eq(program.calls()));
}

#[test]
fn the_rarest_get_the_wide_characters_and_all_picks_are_safe() {
    let many: String = (0..3000).map(|n| format!("f({n});")).collect();
    let packed = pack(&format!("{many} f(2999, 2999)"));
    assert!(packed.character_for_value(&2999.into()).unwrap().is_ascii());
    assert_eq!(packed.values().filter(|(character, _)| character.is_ascii()).count(), 79);
    for (character, _) in packed.values() {
        assert!(character.is_alphabetic() || character.is_ascii_punctuation(), "{character:?}");
        assert!(
            character.len_utf16() == 1 && !character.is_numeric() && !"\"'`\\".contains(character)
        );
    }
}

#[test]
fn unpacking_keeps_in_comments_what_source_cannot_say() {
    let json = r#"{"operations": {"A": "f", "B": "f"}, "values": {"'": {"b": 1, "a": []}}, "sequence": "xB'?",
                   "labels": {"it": "'", "that": 39, "no name": "'"}, "maxSequenceLength": 9}"#;
    let source = table(json).unpack().into_result().unwrap();
    insta::assert_snapshot!(source, @r#"
    // The maximum sequence length is 9.
    // The label "no name" is on '\''.

    op f(..) as 'A';
    // 'B' also stands for f.

    let it = {"b": 1, "a": []} as '\'';
    let that = it;

    f(it, null);
    "#);
}

#[test]
fn formatting_keeps_comments_paragraphs_and_tall_lists() {
    let text = "\n\n// head\nop  f( .. )as'f' ;   // tail\n\n\n\ndef g(a,b,){\n\n/* own */\nf(/*x*/a,b/*y*/,)\n\n}{}\
                f(\n1,2,\n[\n3, // three\n4],{\"k\":{}});let x= // why\n1;`f`";
    insta::assert_snapshot!(format(text), @r#"
    // head
    op f(..) as 'f'; // tail

    def g(a, b) {
        /* own */
        f(/*x*/ a, b /*y*/);
    }
    {}
    f(
        1, 2,
        [
            3, // three
            4
        ], {"k": {}},
    );
    let x = // why
        1;
    `f`;
    "#);
}

#[test]
fn formatting_keeps_the_kind_of_line_end() {
    assert_eq!(format("f();\r\n/*a\nb*/{g()}"), "f();\r\n/*a\r\nb*/\r\n{\r\n    g();\r\n}\r\n");
    assert_eq!(format("f();\rg()"), "f();\rg();\r");
    assert_eq!(format(" \n"), "");
}
