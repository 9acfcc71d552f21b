//! Deep, long and explosive input, on the 2 MiB stack of a test thread.

use std::collections::HashMap;

use sympool_diagnostics::Source;
use sympool_intern::Pool;
use sympool_ops::analysis::{CheckedFile, OpsFrontEnd};
use sympool_ops::syntax::SyntaxTree;
use sympool_ops::{Options, Outcome, Program, Table};
use sympool_workspace::Workspace;

fn compile(text: &str) -> Outcome<Program> {
    Program::compile(&Source::new("test.ops", text), Options::new().with_inference(true))
}

fn codes<T>(outcome: &Outcome<T>) -> Vec<&str> {
    outcome.diagnostics().iter().map(|diagnostic| diagnostic.code()).collect()
}

fn doubling(first_body: &str, count: usize) -> String {
    let defs: String =
        (1..=count).map(|n| format!("def d{n}() {{ d{0}(); d{0}() }}", n - 1)).collect();
    format!("def d0() {{ {first_body} }} {defs} d{count}();")
}

#[test]
fn a_million_brackets_are_one_error() {
    let [braces, brackets] = ["{", "["].map(|bracket| bracket.repeat(1_000_000));
    for text in [&braces, &format!("f({brackets}"), &(braces.clone() + &"}".repeat(1_000_000))] {
        assert_eq!(codes(&compile(text)), ["nesting-too-deep"]);
    }
    assert_eq!(codes(&compile(&brackets)), ["unexpected-token"]);
    assert_eq!(codes(&Table::from_json(&Source::new("t", brackets))), ["nesting-too-deep"]);
}

#[test]
fn the_deepest_program_formats_packs_and_unpacks() {
    let nest = |open: &str, inside: &str, close: &str| {
        [&open.repeat(SyntaxTree::MAX_DEPTH), inside, &close.repeat(SyntaxTree::MAX_DEPTH)].concat()
    };
    let text = nest("{", &format!("f({})", nest("{\"k\":", "1", "}")), "}");
    let formatted = SyntaxTree::parse(&Source::new("t", text), &mut Pool::new()).format();
    let program = compile(formatted.value().unwrap()).into_result().unwrap();
    let json = program.pack().into_result().unwrap().to_json();
    let unpacked = Table::from_json(&Source::new("t", json)).value().unwrap().unpack();
    assert!(compile(unpacked.value().unwrap()).value().unwrap().calls().eq(program.calls()));
}

#[test]
fn a_chain_of_100_000_defs_runs_and_as_a_cycle_is_one_error() {
    let chain: String =
        (0..100_000).map(|n| format!("def d{n}(x) {{ d{}(x) }}\n", n + 1)).collect();
    let program = compile(&format!("{chain} d0(7)")).into_result().unwrap();
    assert_eq!(program.calls().map(|call| call.to_string()).collect::<Vec<_>>(), ["d100000(7)"]);
    assert_eq!(codes(&compile(&format!("{chain} def d100000(x) {{ d0(x) }}"))), ["recursive-def"]);
}

#[test]
fn doubling_defs_are_refused_or_if_they_call_nothing_skipped() {
    assert_eq!(codes(&compile(&doubling("f()", 80))), ["expansion-too-large"]);
    assert_eq!(compile(&doubling("", 80)).value().unwrap().calls().count(), 0);
    assert_eq!(compile(&doubling("f()", 12)).value().unwrap().calls().count(), 4096);
}

#[test]
fn the_host_sets_the_limit_on_expansion() {
    let compile_within = |limit| {
        let options = Options::new().with_inference(true).with_max_expansion(limit);
        Program::compile(&Source::new("t", "def g(x) { f(x, x) } g(1)"), options)
    };
    assert_eq!(codes(&compile_within(5)), [""; 0]);
    assert_eq!(codes(&compile_within(4)), ["expansion-too-large"]);
}

#[test]
fn a_chain_of_10_000_imports_runs() {
    let file = |n| format!("import \"{}\"; def d{n}() {{ d{0}() }}", n + 1);
    let mut files: HashMap<_, _> = (1..10_000).map(|n| (n.to_string(), file(n))).collect();
    files.insert("10000".into(), "op d10000();".into());
    let mut workspace = Workspace::new(OpsFrontEnd::new(Options::new()));
    workspace.open(Source::new("0", file(0) + "d0()"));
    workspace.update(&files);
    let first = workspace.file("0").and_then(CheckedFile::new).unwrap();
    assert_eq!(first.compile().value().unwrap().calls().count(), 1);
}

#[test]
fn huge_tokens_and_many_comments_parse() {
    let long = "é-x".repeat(500_000);
    let text = format!("/*{long}*/ {long}(\"{long}\"); {}", "//\n".repeat(300_000));
    assert_eq!(compile(&text).value().unwrap().calls().count(), 1);
}

#[test]
fn diagnostics_past_the_limit_are_counted() {
    let outcome = compile(&format!("`{}`", "?".repeat(250_007)));
    assert_eq!(outcome.diagnostics().len(), 250_001);
    assert!(outcome.diagnostics().last().unwrap().message().starts_with("7 more diagnostics"));
}

#[test]
fn packing_runs_out_of_characters_only_past_50_000_values() {
    let pack = |count| {
        compile(&(0..count).map(|n| format!("f({n});")).collect::<String>()).value().unwrap().pack()
    };
    assert_eq!(pack(50_000).value().unwrap().values().count(), 50_000);
    assert_eq!(codes(&pack(60_000)), ["limit-exceeded"]);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    assert_eq!(codes(&compile(&" ".repeat(SyntaxTree::MAX_LEN + 1))), ["limit-exceeded"]);
}

#[test]
fn output_that_could_not_be_read_back_is_refused() {
    let mut table = Table::new();
    table.register_operation('A', "x".repeat(100_000)).unwrap();
    table.set_sequence("A".repeat(100_000)).unwrap();
    assert_eq!(codes(&table.unpack()), ["limit-exceeded"]);

    let aliases: String = (0x4E00..0x9000).map(|n| format!("let _ = v as '\\u{n:x}';")).collect();
    let program = compile(&format!("let v = \"{}\"; {aliases}", "😀".repeat(100_000)));
    assert_eq!(codes(&program.value().unwrap().pack()), ["limit-exceeded"]);

    let deep = ["{".repeat(256), "f();".repeat(140_000), "}".repeat(256)].concat();
    let tree = SyntaxTree::parse(&Source::new("t", deep), &mut Pool::new());
    assert_eq!(codes(&tree.format()), ["limit-exceeded"]);
}

#[test]
fn unpacking_writes_a_long_value_once() {
    let long = "x".repeat(61);
    let text = format!("let value-1 = 1 as 'v'; f(\"{long}\", 1); f(\"{long}\")");
    let unpacked = compile(&text).value().unwrap().pack().value().unwrap().unpack();
    let expected = format!(
        "op f(..) as 'A';\n\nlet value-2 = \"{long}\" as 'a';\nlet value-1 = 1 as 'v';\n\n\
         f(value-2, value-1);\nf(value-2);\n"
    );
    assert_eq!(unpacked.value(), Some(&expected));
}

#[test]
fn a_huge_name_is_abridged_where_a_character_stands_for_it() {
    let outcome = compile(&format!("op {}(x) as 'A'; `A`", "x".repeat(100_000)));
    let expected = format!("`{}…` takes 1 argument, but is given 0", "x".repeat(100));
    assert_eq!(outcome.diagnostics()[0].message(), expected);
}
