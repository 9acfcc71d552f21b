//! The tutorial shows this program unchanged, and what it says of the program is true.

#[path = "../../../crates/sympool-tool/tests/support/mod.rs"]
mod support;

use serde_json::json;
use support::Scratch;
use support::client::{Client, strings};

fn blocks(language: &str) -> Vec<&'static str> {
    let page = include_str!("../../../docs/framework/tutorial.md");
    let fence = format!("```{language}\n");
    page.split(&fence).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

fn sample() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("geometry.tiny", blocks("text")[0]).write("main.tiny", blocks("text")[1]);
    scratch
}

#[test]
fn the_page_shows_the_program_its_output_and_its_fixture() {
    assert_eq!(blocks("rust,ignore").join("\n"), include_str!("../src/main.rs"));
    assert_eq!(blocks("grammar").join("\n"), include_str!("../src/tiny.grammar"));
    assert_eq!(blocks("text")[2].trim_end(), sample().run(&["check", "."]).stderr.trim_end());
    assert_eq!(blocks("text")[3], include_str!("projects/modules.tiny"));
    assert_eq!(blocks("text")[4], include_str!("editor/completion.tiny"));
}

#[test]
fn the_server_completes_explains_and_renames() {
    let mut client = Client::spawn(sample(), &[]);
    client.initialize("", json!({}));
    assert_eq!(client.open("main.tiny", blocks("text")[1]).len(), 2);
    assert_eq!(
        strings(&client.ask("completion", "main.tiny", (4, 18), json!({})), "label"),
        ["area"]
    );

    let fixed = blocks("text")[1].replace("= 3", "= 3;").replace("aera", "area");
    assert_eq!(client.change("main.tiny", json!([{"text": fixed}])), [""; 0]);
    let hover = client.ask("hover", "main.tiny", (4, 18), json!({}));
    assert!(hover.to_string().contains("The area of a rectangle."), "{hover}");
    let edits = client.rename("main.tiny", (4, 18)).unwrap();
    assert_eq!(edits, ["geometry.tiny 2:7-2:11", "main.tiny 4:18-4:22"]);
    let refusal = client.ask("rename", "main.tiny", (4, 18), json!({"newName": "let"}));
    assert!(refusal["message"].is_string(), "{refusal}");
}

#[test]
fn deep_nesting_is_refused() {
    for open in ["f(", "(", "mod m {", "fn f() {", "{", "1 + "] {
        let run = Scratch::new().write("a.tiny", open.repeat(100_000)).run(&["check", "a.tiny"]);
        assert!(run.status == 1 && run.stderr.contains("nesting-too-deep"), "{open}");
    }
}
