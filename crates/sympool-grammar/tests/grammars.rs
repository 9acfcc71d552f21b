//! The faults that a grammar can have, and what an editor makes of it. The code that grammars compile to is tested in
//! `xtask/grammars`.

use sympool_diagnostics::Source;
use sympool_grammar::{Grammar, GrammarFiles};
use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};

const SMALL: &str = r#"language "small";
name Name = /[a-z]+/;
kind variable;
File = Let*;
Let = "let" name:Name "=" value:Value ";"
    -> declare variable name, afterwards;
Value = Variable | Group operators {
    left Sum = "+";
}
Variable = name:Name
    -> use variable name;
Group = "(" Value ")";
"#;

fn errors(text: &str) -> Vec<String> {
    let (grammar, diagnostics) = Grammar::read(&Source::new("a.grammar", text));
    let errors: Vec<String> =
        diagnostics.iter().filter(|it| it.is_error()).map(ToString::to_string).collect();
    assert_eq!(grammar.is_some(), errors.is_empty());
    errors
}

#[test]
fn each_fault_is_reported_at_its_place() {
    assert_projects!("tests/faults", |files| Findings::of(GrammarFiles::default(), files));
}

#[test]
fn an_editor_gets_what_the_snapshots_show() {
    assert_editor!("tests/editor", GrammarFiles::default);
}

#[test]
fn the_front_end_passes_the_trials() {
    assert_trials!("tests/editor", GrammarFiles::default);
}

#[test]
fn the_code_is_fit_to_read() {
    let (grammar, _) = Grammar::read(&Source::new("a.grammar", SMALL));
    let code = grammar.unwrap().front_end("Small", &["check"]);
    // Between these two lies what is the same for every grammar.
    let (before, rest) = code.split_once("    pub type Binder").unwrap();
    let (_, after) = rest
        .split_once("        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ::sympool::Trace)]")
        .unwrap();
    insta::assert_snapshot!(format!("{before}…{after}"));
}

#[test]
fn a_grammar_as_people_save_it_gives_the_same_code() {
    let code = |bytes: Vec<u8>| {
        Grammar::read(&Source::decode("a.grammar", bytes).unwrap()).0.unwrap().front_end("A", &[])
    };
    let wide = format!("\u{feff}{SMALL}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [SMALL.replace('\n', "\r\n").into_bytes(), format!("\u{feff}{SMALL}").into_bytes(), wide]
    {
        assert_eq!(code(bytes), code(SMALL.into()));
    }
}

#[test]
fn a_grammar_in_windows_1252_is_read_with_a_warning() {
    let bytes = b"language \"a\"; name Name = /[a-z\xE9]+/; File = \"caf\xE9\" Name;".to_vec();
    let (grammar, diagnostics) = Grammar::read(&Source::decode("a.grammar", bytes).unwrap());
    assert!(grammar.unwrap().syntax_module().contains("\"café\""));
    let [warning] = &diagnostics[..] else { panic!("{diagnostics:?}") };
    assert!(warning.message().contains("Windows-1252"), "{warning}");
}

#[test]
fn what_is_too_large_is_refused() {
    let chain = |count: usize, rule: &dyn Fn(usize) -> String| {
        format!("language \"a\"; {}", (0..count).map(rule).collect::<String>())
    };
    for (text, wanted) in [
        (format!("language \"a\"; File = {};", "(".repeat(10_000)), "nested too deeply"),
        (" ".repeat(1 << 20), "at most 512 KiB"),
        (format!("File = {};", "a ".repeat(30_000)), "at most 20000 parts"),
        (chain(3000, &|n| format!("R{n} = \"a\";")), "at most 2000 rules"),
        (chain(300, &|n| format!("R{n} = l{n}:\"a\";")), "at most 255 different labels"),
        (
            chain(40, &|n| format!("R{n} = R{0} R{0};", n + 1)) + "R40 = \"a\";",
            "at most 1000 tokens",
        ),
        (
            format!(
                "File = r0; {} r100 = \"a\";",
                chain(100, &|n| format!("r{n} = \"a\" r{}?;", n + 1))
            ),
            "nest too deeply",
        ),
    ] {
        let errors = errors(&text);
        assert!(
            errors.iter().any(|error| error.contains(wanted)),
            "{wanted}: {:?}",
            errors.first()
        );
    }
}

#[test]
fn long_chains_of_rules_overflow_no_stack() {
    let rules: String =
        (0..900).map(|n| format!("R{n} = R{} \"a{n}\" | \"b\" \"c\";", n + 1)).collect();
    assert!(!errors(&format!("language \"a\"; {rules} R900 = \"b\";")).is_empty());
    let rules: String = (0..900).map(|n| format!("R{n} = \"a{n}\" R{}?;", n + 1)).collect();
    assert_eq!(errors(&format!("language \"a\"; {rules} R900 = \"b\";")), [""; 0]);
}
