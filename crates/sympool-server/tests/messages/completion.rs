//! Completion, as the protocol has it. What fits where is in the fixtures of each language.

use mini::Mini;
use serde_json::{Value, json};
use solidity_names::Solidity;

use crate::editor::{Editor, strings};

fn item<'a>(list: &'a Value, label: &str) -> &'a Value {
    let items = list.get("items").unwrap_or(list).as_array().unwrap();
    items.iter().find(|item| item["label"] == label).unwrap_or_else(|| panic!("{list}"))
}

#[test]
fn an_item_has_its_signature_its_comment_and_its_import() {
    let library = "// Draws *one*.\npub fn circle(\n    radius\n) {}\nfn circus() {}";
    let mut editor = Editor::start(Mini::default(), &[("lib/shapes.mini", library)]);
    for (text, after) in [("let a = 1;\nci|", "@\n\nlet a = 1;\ncircle"), ("ci|", "@\n\ncircle")] {
        let list = editor.complete("a.mini", text);
        assert_eq!(
            (&list["isIncomplete"], strings(&list, "/label").contains(&"circus".into())),
            (&json!(true), false)
        );
        let circle = item(&list, "circle");
        assert_eq!(circle["detail"], "pub fn circle(radius)");
        assert_eq!(
            circle["documentation"],
            json!({"kind": "markdown", "value": "Draws \\*one\\*."})
        );
        let mut edits = circle["additionalTextEdits"].as_array().cloned().unwrap_or_default();
        edits.push(circle["textEdit"].clone());
        assert_eq!(
            editor.edited("a.mini", &edits),
            after.replace('@', "import \"./lib/shapes.mini\";")
        );
    }
    let list = editor.complete("a.mini", "import \"lib/shapes.mini\"; ci|");
    assert_eq!(strings(&list, "/label"), ["circle", "print"]);
    assert_eq!(item(&list, "circle").get("additionalTextEdits"), None);
}

#[test]
fn a_long_list_is_cut_to_what_is_most_like_the_word() {
    let names: String = (0..500).map(|n| format!("pub let a{n} = 1; pub let ba{n} = 1;")).collect();
    let mut editor =
        Editor::start(Mini::default(), &[("lib.mini", &format!("pub mod m {{ {names} }}"))]);
    let mut labels = |typed: &str| {
        let list = editor.complete("a.mini", &format!("import \"lib.mini\"; print(m.{typed}|);"));
        assert_eq!(list["isIncomplete"], true);
        assert!(strings(&list, "/sortText").is_sorted());
        strings(&list, "/label")
    };
    assert_eq!(labels("").len(), 200);
    assert_eq!(labels("A499"), ["a499", "ba499"]);
    assert_eq!(labels("b499"), ["ba499"]);
}

#[test]
fn a_string_has_only_the_paths_of_imports() {
    let files = [
        ("src/near.sol", ""),
        ("src/notes.txt", ""),
        ("src/deep/x.sol", ""),
        ("node_modules/@oz/Token.sol", ""),
    ];
    let mut editor = Editor::start(Solidity::default(), &files);
    for (text, labels) in [
        ("import './|';", &["deep", "near.sol"][..]),
        ("import {A} from \"./deep/|\ncontract C {}", &["x.sol"]),
        ("import '|';", &["@oz", "node_modules", "src"]),
        ("import '@oz/T|';", &["Token.sol"]),
        ("string constant s = './|';", &[]),
        ("contract C {} // C|", &[]),
        ("contract C {} /* \n C| */", &[]),
    ] {
        assert_eq!(strings(&editor.complete("src/a.sol", text), "/label"), labels, "{text}");
    }
    let list = editor.complete("src/a.sol", "import './ne|w.sol';");
    assert_eq!(
        editor.edited("src/a.sol", &[item(&list, "near.sol")["textEdit"].clone()]),
        "import './near.solw.sol';"
    );
    let after_comment = editor.complete("src/a.sol", "contract C {} /* '// */ contract D is /**/|");
    assert!(strings(&after_comment, "/label").contains(&"C".to_owned()));
}

#[test]
fn a_division_sign_shows_no_names() {
    let mut editor = Editor::start(Mini::default(), &[("a.mini", "let a = 1; print(a /);")]);
    let mut params = editor.cursor("a.mini", "/|");
    params["context"] = json!({"triggerKind": 2, "triggerCharacter": "/"});
    assert_eq!(editor.request("textDocument/completion", params), json!([]));
}

#[test]
fn a_snippet_is_a_keyword_for_a_client_that_has_none() {
    let list = Editor::start(Solidity::default(), &[]).complete("a.sol", "con|");
    let snippet = item(&list, "contract");
    assert_eq!([&snippet["kind"], &snippet["insertTextFormat"]], [15, 2]);
    assert_eq!(snippet["textEdit"]["newText"], "contract ${1:Name} {\n\t$0\n}");

    let mut editor = Editor::new(Solidity::default(), &[]);
    editor.initialize(json!({"capabilities": {}}));
    let list = editor.complete("a.sol", "con|");
    assert_eq!(
        [&item(&list, "contract")["kind"], &item(&list, "contract")["textEdit"]["newText"]],
        [&json!(14), &json!("contract")]
    );
}
