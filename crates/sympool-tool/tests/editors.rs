//! What `editor` writes for VS Code, for a language whose names and tokens are all trouble.

use clap::Parser;
use sympool_intern::Predefined;
use sympool_scope::Language;
use sympool_tool::{Console, Editor, OutputFlags};
use sympool_workspace::{Assists, Binder, FrontEnd, TokenClass, TokenShape};

struct Odd(&'static [(TokenClass, TokenShape)]);

impl Language for Odd {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

impl FrontEnd for Odd {
    type Language = Odd;
    type Tree = ();
    const NAME: &str = "../c++ \"$&\"";
    const EXTENSIONS: &[&str] = &["c++"];
    const ROOT: () = ();
    const KEYWORDS: Predefined = Predefined::new(&["if", "set!"]);
    const LINE_COMMENT: Option<&str> = Some("\\");
    const BLOCK_COMMENT: Option<(&str, &str)> = Some(("(*", "*)"));

    fn bind(&self, _: Binder<'_, Odd>) {}

    fn is_name_character(&self, character: char) -> bool {
        character.is_alphanumeric() || "!]".contains(character)
    }

    fn assists(&self) -> Assists<Odd> {
        let mut assists = Assists::default();
        assists.tokens = self.0;
        assists
    }
}

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    editor: Editor,
    #[command(flatten)]
    output: OutputFlags,
}

fn written(language: Odd, names: &[&str]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let Arguments { editor, output } =
        Arguments::parse_from(["odd", "vscode", folder.path().to_str().unwrap()]);
    let outcome = editor.run(&language, &["lsp"], &mut Console::new(&output, false));
    assert!(outcome.is_ok() || folder.path().read_dir().unwrap().next().is_none());
    outcome.map_err(|failure| failure.to_string())?;
    Ok(names
        .iter()
        .map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap())
        .collect())
}

#[test]
fn without_tokens_the_rest_of_the_front_end_gives_the_colours() {
    let names = ["syntax.tmLanguage.json", "language-configuration.json"];
    insta::assert_snapshot!(written(Odd(&[]), &names).unwrap());
}

#[test]
fn the_first_rule_that_matches_is_that_of_the_longest_token() {
    let language = Odd(&[
        (TokenClass::Name, TokenShape::Pattern("[a-z]+")),
        (TokenClass::Sign, TokenShape::CaselessTexts(&[":", ":=", "#[", "!"])),
        (TokenClass::Keyword, TokenShape::CaselessTexts(&["in", "into"])),
        (TokenClass::Comment, TokenShape::Line("#")),
        (TokenClass::Comment, TokenShape::Line("rem")),
        (TokenClass::String, TokenShape::Quoted("r?['\"]")),
        (TokenClass::String, TokenShape::Through("'''", "'''")),
        (TokenClass::Number, TokenShape::Pattern("[0-9]+")),
        (TokenClass::Number, TokenShape::Pattern("0x[0-9a-f]+")),
    ]);
    insta::assert_snapshot!(written(language, &["syntax.tmLanguage.json"]).unwrap());
}

#[test]
fn the_name_stays_text() {
    let manifest: serde_json::Value =
        serde_json::from_str(&written(Odd(&[]), &["package.json"]).unwrap()).unwrap();
    assert_eq!(manifest["displayName"], Odd::NAME);
    assert_eq!(manifest["name"], "language-2e-2e-2fc-2b-2b--22-24-26-22");
    assert!(!written(Odd(&[]), &["extension.js", "README.md"]).unwrap().contains("$&"));
}

#[test]
fn a_bad_pattern_writes_nothing() {
    let failure = written(Odd(&[(TokenClass::Number, TokenShape::Pattern("[0-9"))]), &[]);
    assert_eq!(
        failure.unwrap_err(),
        "the pattern `[0-9` of a token is not valid: unclosed character class"
    );
}
