//! What the editor's user sees, apart from completion.

use std::io;

use mini::Mini;
use serde_json::{Value, json};
use solidity_names::Solidity;
use sympool_diagnostics::Source;
use sympool_ops::Options;
use sympool_ops::analysis::OpsFrontEnd;
use sympool_server::{Core, Host};
use sympool_workspace::{Loader, Workspace};

use crate::editor::{Editor, strings, uri};

const BASES: &str = "\
interface Payer { function pay(uint amount) external; }
contract Base is Payer {
    /// @notice Pays <b>now</b>.
    /// @param amount in wei
    function pay(
        uint amount // all of it
    ) public virtual {
        log(amount);
    }
    function log(uint amount) internal {}
    function log(uint amount, bool loud) internal {}
}
library Sums { function plus(uint a, uint b) internal returns (uint) { return a + b; } }
";
const SHOP: &str = "\
import {Base, Sums} from \"./bases.sol\";
contract Shop is Base {
    using Sums for uint;
    Base partner;
    function pay(uint amount) public override { log(amount.plus(1), true); log(2); log(3); }
}
";

fn shop() -> Editor<Solidity> {
    let mut editor =
        Editor::start(Solidity::default(), &[("bases.sol", BASES), ("shop.sol", SHOP)]);
    editor.open("shop.sol", None);
    assert_eq!(editor.diagnostics("shop.sol"), [""; 0]);
    editor
}

fn places(locations: &Value) -> Vec<String> {
    let place = |it: &Value| {
        format!(
            "{} {}",
            &it["uri"].as_str().unwrap()[uri("").len()..],
            it["range"]["start"]["line"]
        )
    };
    locations.as_array().unwrap().iter().map(place).collect()
}

#[test]
fn a_name_leads_to_its_import_its_definition_its_type_and_its_implementations() {
    let mut editor = shop();
    assert_eq!(places(&editor.ask("declaration", "shop.sol", "is |Base")), ["shop.sol 0"]);
    assert_eq!(places(&editor.ask("declaration", "shop.sol", "|log(2")), ["bases.sol 9"]);
    assert_eq!(places(&json!([editor.ask("definition", "shop.sol", "is |Base")])), ["bases.sol 1"]);
    assert_eq!(places(&editor.ask("typeDefinition", "shop.sol", "|partner")), ["bases.sol 1"]);
    // This file is not open.
    assert_eq!(
        places(&editor.ask("implementation", "bases.sol", "|pay(")),
        ["bases.sol 4", "shop.sol 4"]
    );
    let links = editor.ask("documentLink", "shop.sol", "|");
    assert_eq!(strings(&links, "/target"), [uri("bases.sol")]);
    assert_eq!(editor.text("shop.sol", &links[0]["range"]), "\"./bases.sol\"");
}

#[test]
fn calls_can_be_followed_both_ways() {
    let mut editor = shop();
    let log = editor.ask("prepareCallHierarchy", "shop.sol", "|log(2")[0].take();
    let callers = editor.request("callHierarchy/incomingCalls", json!({"item": log}));
    assert_eq!(strings(&callers, "/from/detail"), ["Base", "Shop"]);
    assert_eq!(callers[1]["fromRanges"].as_array().unwrap().len(), 2);
    let callees =
        editor.request("callHierarchy/outgoingCalls", json!({"item": callers[1]["from"]}));
    assert_eq!(strings(&callees, "/to/name"), ["log", "plus", "log"]);
    assert_eq!(editor.text("shop.sol", &callees[1]["fromRanges"][0]), "plus");
    assert_eq!(editor.ask("prepareCallHierarchy", "shop.sol", "|partner"), Value::Null);
}

#[test]
fn a_call_outside_any_definition_comes_from_its_file() {
    let mut editor = Editor::start(Mini::default(), &[("a.mini", "fn f() {} f(); let g = f;")]);
    let f = editor.ask("prepareCallHierarchy", "a.mini", "fn |f")[0].take();
    let callers = editor.request("callHierarchy/incomingCalls", json!({"item": f}));
    assert_eq!(strings(&callers, "/from/name"), ["a.mini"]);
    assert_eq!(
        editor.request("callHierarchy/incomingCalls", json!({"item": callers[0]["from"]})),
        json!([])
    );
}

#[test]
fn types_can_be_followed_both_ways() {
    let mut editor = shop();
    let base = json!({"item": editor.ask("prepareTypeHierarchy", "shop.sol", "is |Base")[0]});
    assert_eq!(
        strings(&editor.request("typeHierarchy/supertypes", base.clone()), "/name"),
        ["Payer"]
    );
    assert_eq!(strings(&editor.request("typeHierarchy/subtypes", base), "/name"), ["Shop"]);
}

#[test]
fn a_selection_grows_by_brackets_and_declarations() {
    let mut editor =
        Editor::start(Mini::default(), &[("a.mini", "fn f(a) { print(a, \")\", (a)); }\nf(1);")]);
    let mut params = editor.cursor("a.mini", "(|a))");
    params["positions"] = json!([params["position"]]);
    let mut selection = &editor.request("textDocument/selectionRange", params)[0];
    let mut texts = Vec::new();
    while !selection.is_null() {
        texts.push(editor.text("a.mini", &selection["range"]));
        selection = &selection["parent"];
    }
    assert_eq!(
        texts[..5],
        ["a", "(a)", "a, \")\", (a)", "(a, \")\", (a))", " print(a, \")\", (a)); "]
    );
    assert_eq!(
        texts[texts.len() - 2..],
        ["fn f(a) { print(a, \")\", (a)); }", &editor.texts["a.mini"]]
    );
}

#[test]
fn symbols_are_found_by_their_qualified_names() {
    let mut editor = shop();
    for (query, containers) in
        [("pay", &["Payer", "Base", "Shop", ""][..]), ("shp.pay", &["Shop"]), ("Sums.", &["Sums"])]
    {
        let found = editor.request("workspace/symbol", json!({"query": query}));
        let found: Vec<_> = found
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["containerName"].as_str().unwrap_or(""))
            .collect();
        assert_eq!(found, containers, "{query}");
    }
}

#[test]
fn hover_has_the_whole_header_and_the_markdown_of_the_language() {
    let shown = "```solidity\nfunction pay(\n    uint amount // all of it\n) public virtual\n```\n\n\
        Pays \\<b\\>now\\</b\\>.\n- **amount**: in wei";
    assert_eq!(shop().ask("hover", "bases.sol", "|pay(\n")["contents"]["value"], shown);
}

#[test]
fn hover_keeps_the_indentation_of_a_comment() {
    for comment in [
        "  // So:\n  //   f(1)\n",
        "/**\n * So:\n *   f(1)\n */\n",
        "/*\r\n    So:\r\n      f(1)\r\n*/\r\n",
    ] {
        let mut editor = Editor::start(
            OpsFrontEnd::new(Options::new()),
            &[("a.ops", &format!("{comment}def f(x) {{ }}"))],
        );
        let shown = "```ops\ndef f(x) { }\n```\n\nSo:  \n\u{a0}\u{a0}f(1)";
        assert_eq!(editor.ask("hover", "a.ops", "def |f")["contents"]["value"], shown, "{comment}");
    }
}

#[test]
fn signature_help_follows_the_arguments_overloads_and_attached_functions() {
    let mut editor = shop();
    for (around, labels, active) in [
        (
            "log(|2",
            &[
                "function log(uint amount) internal",
                "function log(uint amount, bool loud) internal",
            ][..],
            "uint amount",
        ),
        (
            "), tr|ue",
            &[
                "function log(uint amount, bool loud) internal",
                "function log(uint amount) internal",
            ],
            "bool loud",
        ),
        ("plus(|1", &["function plus(uint a, uint b) internal returns (uint)"], "uint b"),
    ] {
        let help = editor.ask("signatureHelp", "shop.sol", around);
        assert_eq!(strings(&help["signatures"], "/label"), labels, "{around}");
        let offsets = &help["signatures"][0]["parameters"]
            [help["activeParameter"].as_u64().unwrap() as usize]["label"];
        assert_eq!(
            &labels[0]
                [offsets[0].as_u64().unwrap() as usize..offsets[1].as_u64().unwrap() as usize],
            active
        );
    }
    assert_eq!(editor.ask("signatureHelp", "shop.sol", "log(2);|"), Value::Null);
}

#[test]
fn hints_and_lenses_are_announced_only_by_a_language_that_has_them() {
    let mut editor = shop();
    let mut params = editor.cursor("shop.sol", "|import");
    params["range"]["end"] = editor.cursor("shop.sol", "|log(3")["position"].take();
    let hints = editor.request("textDocument/inlayHint", params);
    assert_eq!(strings(&hints, "/label"), ["amount: ", "b: ", "loud: ", "amount: "]);
    assert_eq!(
        strings(&editor.ask("codeLens", "shop.sol", "|"), "/command/title"),
        ["Shop → Base → Payer"]
    );

    let announced = Editor::new(Solidity::default(), &[]).initialize(json!({}));
    assert_eq!(
        [&announced["inlayHintProvider"], &announced["codeLensProvider"]],
        [&json!(true), &json!({})]
    );
    let announced = Editor::new(Mini::default(), &[]).initialize(json!({}));
    assert_eq!(
        [announced.get("inlayHintProvider"), announced.get("codeLensProvider")],
        [Some(&json!(false)), None]
    );
}

#[test]
fn a_missing_import_is_added_after_the_others_or_before_the_code() {
    let mut editor = shop();
    let import = "import {Sums} from \"../bases.sol\";";
    for (text, fixed) in [
        (
            "pragma x;\n\n// A.\ncontract A { using Sums for uint; }",
            "pragma x;\n\n@\n\n// A.\ncontract A { using Sums for uint; }",
        ),
        (
            "import {\r\n} from '../shop.sol'; // S.\r\nusing Sums for uint;",
            "import {\r\n} from '../shop.sol'; // S.\r\n@\r\nusing Sums for uint;",
        ),
        (
            "import {Shop} from '../shop.sol'; using Sums for uint;",
            "import {Shop} from '../shop.sol';\n@ using Sums for uint;",
        ),
    ] {
        let text = &text.replace("{\r\n}", "{\r\nShop\r\n}");
        editor.open("sub/a.sol", &**text);
        let actions = editor.ask("codeAction", "sub/a.sol", "using S|ums");
        assert_eq!(actions[0]["title"], format!("add `{import}`"));
        let after = editor.edited(
            "sub/a.sol",
            actions[0]["edit"]["changes"][uri("sub/a.sol")].as_array().unwrap(),
        );
        assert_eq!(after, fixed.replace("{\r\n}", "{\r\nShop\r\n}").replace('@', import));
        editor.open("sub/a.sol", &*after);
        assert!(!editor.diagnostics("sub/a.sol").contains(&"unresolved-name".to_owned()));
    }
}

#[test]
fn an_action_of_the_language_is_no_quick_fix() {
    let mut editor = shop();
    editor.open("a.sol", "import './bases.sol'; contract A is Base { Payer payer; }");
    let mut params = editor.cursor("a.sol", "./|bases");
    let actions = editor.request("textDocument/codeAction", params.clone());
    let after =
        editor.edited("a.sol", actions[0]["edit"]["changes"][uri("a.sol")].as_array().unwrap());
    assert!(after.starts_with("import {Base, Payer} from './bases.sol';"), "{after}");
    params["context"] = json!({"only": ["quickfix"]});
    assert_eq!(editor.request("textDocument/codeAction", params), json!([]));
}

#[test]
fn formatting_edits_only_what_changes() {
    let text = "op a(x);\nlet   b = 1;\na(b);\na( 2);\n";
    let mut editor = Editor::start(OpsFrontEnd::new(Options::new()), &[("a.ops", text)]);
    let edits = editor.ask("formatting", "a.ops", "|");
    let replaced: Vec<_> =
        edits.as_array().unwrap().iter().map(|edit| editor.text("a.ops", &edit["range"])).collect();
    assert_eq!((replaced, strings(&edits, "/newText")), (vec!["  ", " "], vec![String::new(); 2]));
}

#[test]
fn other_documents_are_refreshed_only_when_an_edit_affects_them() {
    let mut editor = shop();
    editor.open("bases.sol", None);
    editor.take_methods();
    editor.open("bases.sol", &*BASES.replace("log(amount);", "log(1);"));
    editor.ask("hover", "shop.sol", "|Shop");
    assert_eq!(editor.take_methods(), ["textDocument/publishDiagnostics"]);
    editor.open("bases.sol", &*BASES.replace("bool loud", "bool shout"));
    let refreshes =
        ["semanticTokens", "inlayHint", "codeLens"].map(|it| format!("workspace/{it}/refresh"));
    assert!(editor.take_methods().ends_with(&refreshes));
}

#[test]
fn asking_about_a_closed_file_leaves_it_closed() {
    let mut editor =
        Editor::start(Mini::default(), &[("a.mini", "fn f() {} missing;"), ("b.mini", "")]);
    editor.open("b.mini", None);
    editor.take_methods();
    assert_eq!(strings(&editor.ask("documentSymbol", "a.mini", "|"), "/name"), ["f"]);
    assert_eq!(editor.take_methods(), [""; 0]);
    let refusal = editor
        .request("textDocument/documentSymbol", json!({"textDocument": {"uri": uri("c.mini")}}));
    assert_eq!(refusal["message"], "file:///root/c.mini cannot be read: no such file");
}

#[test]
fn a_rename_from_an_import_that_ties_reaches_files_whose_checks_were_put_off() {
    let files = [
        ("a.sol", "function f(uint) {}"),
        ("b.sol", "function f(bool) {}"),
        ("both.sol", "import './a.sol'; import './b.sol';"),
        ("main.sol", "import {f} from './both.sol'; function g() { f(1); }"),
        ("other.sol", "import './a.sol'; function h() { f(1); }"),
    ];
    let mut editor = Editor::start(Solidity::default(), &files);
    editor.open("main.sol", None);
    editor.open("a.sol", "function f(int) {} function f(uint) {}");
    let mut params = editor.cursor("main.sol", "{|f}");
    params["newName"] = json!("k");
    let edit = editor.request("textDocument/rename", params);
    let edits = edit["changes"][uri("other.sol")].as_array().unwrap_or_else(|| panic!("{edit}"));
    assert_eq!(editor.edited("other.sol", edits), "import './a.sol'; function h() { k(1); }");
}

#[test]
fn a_name_is_not_renamed_in_what_the_host_calls_a_library() {
    struct Files;
    impl Loader for Files {
        fn load(&self, name: &str) -> io::Result<Source> {
            Ok(Source::new(name, "pub let one = 1;"))
        }

        fn is_library(&self, name: &str) -> bool {
            name.ends_with("library.mini")
        }
    }
    impl Host for Files {
        fn files(&self) -> Vec<String> {
            Vec::new()
        }
    }

    for (file, is_refused) in [("library.mini", true), ("own.mini", false)] {
        let mut editor = Editor::new(Mini::default(), &[]);
        editor.core = Core::new(Workspace::new(Mini::default()), Files);
        editor.initialize(json!({}));
        editor.open("main.mini", &*format!("import \"{file}\"; print(one);"));
        let mut params = editor.cursor("main.mini", "(|one");
        params["newName"] = json!("two");
        let reply = editor.request("textDocument/rename", params);
        assert_eq!(reply.to_string().contains("not the user's"), is_refused, "{reply}");
        assert_eq!(reply["changes"][uri(file)].is_array(), !is_refused, "{reply}");
    }
}
