//! The editor's folders and settings reach the front end.

use mini::Mini;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::editor::{Editor, uri};

#[derive(Deserialize)]
struct Settings {
    library: Option<String>,
}

const MAIN: &str = "import \"x.mini\"; print(one);";

fn editor(params: Value) -> Editor<Mini> {
    let files = [("one/x.mini", "pub let one = 1;"), ("two/x.mini", ""), ("inner/one/x.mini", "")];
    let mut editor = Editor::new(Mini::default(), &files);
    editor.core = editor.core.with_setup(|setup, workspace| {
        let settings: Settings = setup.settings()?;
        workspace.set_front_end(Mini { library: settings.library });
        Ok(())
    });
    editor.initialize(params);
    editor.open("src/a.mini", MAIN);
    editor
}

#[test]
fn later_settings_lie_over_the_first() {
    let mut editor = editor(json!({"initializationOptions": {"library": "one"}}));
    assert_eq!(editor.diagnostics("src/a.mini"), [""; 0]);
    for (settings, codes) in [
        (json!({"mini": {"library": "two"}}), &["unresolved-name"][..]),
        (json!({"other": {"library": "two"}}), &[]),
        (json!({"library": "three"}), &["import-failed"]),
        (json!({"library": 3}), &["import-failed"]),
    ] {
        editor.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        assert_eq!(editor.diagnostics("src/a.mini"), codes, "{settings}");
    }
    let warning = editor.heard.iter().find(|it| it["method"] == "window/showMessage").unwrap();
    let message = warning["params"]["message"].as_str().unwrap();
    assert!(
        message.starts_with("the old settings stay in use: the settings are not valid"),
        "{message}"
    );
}

#[test]
fn settings_are_asked_for_and_only_the_last_reply_counts() {
    let mut editor = editor(json!({"capabilities": {"workspace": {"configuration": true}}}));
    editor.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    let asked: Vec<Value> = editor
        .heard
        .iter()
        .filter(|it| it["method"] == "workspace/configuration")
        .cloned()
        .collect();
    assert_eq!(asked[0]["params"]["items"], json!([{"section": "mini"}]));
    editor.send(json!({"id": asked[1]["id"], "result": [{"library": "one"}]}));
    editor.send(json!({"id": asked[0]["id"], "result": [{"library": "two"}]}));
    assert_eq!(editor.diagnostics("src/a.mini"), [""; 0]);
}

#[test]
fn a_relative_path_starts_at_the_innermost_folder_around_the_document() {
    let mut editor = editor(json!({"initializationOptions": {"library": "one"}}));
    editor.open("inner/src/b.mini", MAIN);
    assert_eq!(editor.diagnostics("inner/src/b.mini"), [""; 0]);
    let event = json!({"added": [{"uri": uri("inner"), "name": ""}], "removed": []});
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": event}));
    assert_eq!(
        [editor.diagnostics("src/a.mini").len(), editor.diagnostics("inner/src/b.mini").len()],
        [0, 1]
    );
}

#[test]
fn with_no_folder_it_starts_at_that_of_the_document() {
    let editor = editor(json!({"rootUri": null, "initializationOptions": {"library": "../one"}}));
    assert_eq!(editor.diagnostics("src/a.mini"), [""; 0]);
}
