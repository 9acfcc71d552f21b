//! Which files are the user's, and what the server refuses to edit.

use std::fs;

use serde_json::{Value, json};

use crate::files::{LIBRARY, files, in_folder, user};
use crate::languages::connect_to_ops;
use crate::support::client::Client;

const UNUSED: &str = "op dot(x); def f(a) { let b = 1; dot(a); }";

fn will_rename(client: &mut Client, old: &str, new: &str) -> Value {
    let files = json!([{"oldUri": client.uri(old), "newUri": client.uri(new)}]);
    let reply = client.request("workspace/willRenameFiles", json!({ "files": files }));
    reply.get("result").unwrap_or(&reply["error"]["message"]).clone()
}

#[test]
fn a_file_outside_the_editors_folders_is_a_library_until_it_is_opened() {
    let mut client = in_folder("ws", &[("ws/notes", ""), ("out/lib.ops", UNUSED)]);
    client.open("ws/a.ops", &user("../out/lib.ops"));
    assert!(client.rename("ws/a.ops", (1, 0)).unwrap_err().starts_with("it would edit a library"));
    assert_eq!(client.ask("prepareRename", "ws/a.ops", (1, 0), json!({})), Value::Null);
    let found = client.ask("definition", "ws/a.ops", (1, 0), json!({}));
    assert_eq!(client.place(&found), "out/lib.ops 0:3-0:6");

    // Had the warning been published before, this would be that message, which has no version.
    let document = json!({"uri": client.uri("out/lib.ops"), "version": 7, "text": UNUSED});
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let uri = client.uri("out/lib.ops");
    let first = client.wait_for(|message| message["params"]["uri"] == uri)["params"].take();
    assert_eq!((&first["version"], first["diagnostics"].as_array().unwrap().len()), (&json!(7), 1));
    assert_eq!(
        files(client.rename("ws/a.ops", (1, 0))),
        ["out/lib.ops", "out/lib.ops", "ws/a.ops"]
    );

    client.scratch.write("out/below/b.ops", user("../lib.ops"));
    assert!(client.rename("ws/a.ops", (1, 0)).unwrap_err().contains("out/below/b.ops:2:1"));
    let added = json!({"added": [{"uri": client.uri("out")}], "removed": []});
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": added}));
    assert_eq!(files(client.rename("ws/a.ops", (1, 0))).len(), 4);
}

#[test]
fn with_no_folders_those_of_the_documents_stand_in() {
    let mut client = connect_to_ops();
    client
        .scratch
        .write("mine/below/a.ops", user("../lib.ops"))
        .write("out/lib.ops", "op ring(x);");
    client.request("initialize", json!({"capabilities": {}}));
    client.scratch.write("mine/lib.ops", LIBRARY);
    client.open("mine/lib.ops", "op dot(x);\nimport \"../out/lib.ops\";\nring(1);");
    assert_eq!(files(client.rename("mine/lib.ops", (0, 4))), ["mine/below/a.ops", "mine/lib.ops"]);
    assert!(client.rename("mine/lib.ops", (2, 0)).unwrap_err().contains("a library"));
}

#[test]
fn a_read_only_file_is_not_edited() {
    let mut client = in_folder("", &[("lib.inc", LIBRARY), ("a.ops", &user("lib.inc"))]);
    client.open("a.ops", &user("lib.inc"));
    let path = client.scratch.path("lib.inc");
    for (is_read_only, outcome) in [(true, Err(true)), (false, Ok(2))] {
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(is_read_only);
        fs::set_permissions(&path, permissions).unwrap();
        let edits = client.rename("a.ops", (1, 0)).map(|edits| edits.len());
        assert_eq!(edits.map_err(|refusal| refusal.ends_with("the file is read-only")), outcome);
    }
}

#[test]
fn the_search_honours_gitignore_and_stays_out_of_nested_checkouts() {
    let importer = user("../lib.ops");
    let mut client = in_folder(
        "repo/ws",
        &[
            ("repo/.git/HEAD", ""),
            ("repo/.gitignore", "\u{feff}build/\r\n*.gen.ops\r\n"),
            ("repo/ws/lib.ops", LIBRARY),
            ("repo/ws/build/a.ops", &importer),
            ("repo/ws/nested/.git", "gitdir: elsewhere"),
            ("repo/ws/nested/a.ops", &importer),
            ("repo/ws/src/.gitignore", "!kept.gen.ops"),
            ("repo/ws/src/kept.gen.ops", &importer),
            ("repo/ws/src/left.gen.ops", &importer),
        ],
    );
    #[cfg(unix)]
    std::os::unix::fs::symlink("build", client.scratch.path("repo/ws/latest")).unwrap();
    client.open("repo/ws/lib.ops", LIBRARY);
    let edited = |client: &mut Client| {
        files(client.rename("repo/ws/lib.ops", (0, 4))).join(" ").replace("repo/ws/", "")
    };
    assert_eq!(edited(&mut client), "lib.ops src/kept.gen.ops");
    client.scratch.write("repo/.gitignore", "*.gen.ops");
    assert_eq!(edited(&mut client), "build/a.ops lib.ops src/kept.gen.ops");
    // The editor's own folder is searched, whatever is said of it.
    client.scratch.write("repo/.gitignore", "*");
    assert_eq!(edited(&mut client), "build/a.ops lib.ops src/kept.gen.ops src/left.gen.ops");
}

#[test]
fn among_checkouts_those_are_searched_that_have_an_open_document() {
    let mut client = in_folder(
        "",
        &[
            ("one/.git/HEAD", ""),
            ("one/lib/lib.ops", LIBRARY),
            ("one/a.ops", &user("lib/lib.ops")),
            ("two/.git/HEAD", ""),
            ("two/a.ops", &user("../one/lib/lib.ops")),
        ],
    );
    client.open("one/lib/lib.ops", LIBRARY);
    assert_eq!(files(client.rename("one/lib/lib.ops", (0, 4))), ["one/a.ops", "one/lib/lib.ops"]);
}

#[test]
fn a_rename_is_refused_while_a_folder_cannot_be_read() {
    let mut client = in_folder("", &[("lib.ops", LIBRARY)]);
    // No permission stops the superuser, but a path that is too long does.
    let deep = format!("{}/", "d".repeat(200)).repeat(11);
    client.scratch.write(format!("a/{deep}notes"), "").write(format!("b/{deep}notes"), "");
    fs::rename(client.scratch.path("b"), client.scratch.path(format!("a/{deep}b"))).unwrap();
    client.open("lib.ops", LIBRARY);
    assert!(client.rename("lib.ops", (0, 4)).unwrap_err().contains("cannot be read"));
    assert_eq!(files(client.rename("lib.ops", (0, 7))), ["lib.ops"]);
}

#[test]
fn a_closed_file_of_a_legacy_encoding_is_edited_only_where_all_editors_count_alike() {
    let mut client = in_folder("", &[("lib.ops", LIBRARY)]);
    client.open("lib.ops", LIBRARY);
    client.scratch.write("a.ops", b"import \"lib.ops\"; // \x93one\x94\ndot(1); // \x93two\x94");
    assert_eq!(files(client.rename("lib.ops", (0, 4))), ["a.ops", "lib.ops"]);
    let refusal = client.ask("rename", "lib.ops", (0, 4), json!({"newName": "été"}));
    assert!(refusal["message"].as_str().unwrap().contains("not in UTF-8"));

    client.scratch.write("a.ops", b"import \"lib.ops\";\n/* \x93one\x94 */ dot(1);");
    assert!(client.rename("lib.ops", (0, 4)).unwrap_err().ends_with("a.ops:2:13"));
    client.open("a.ops", "import \"lib.ops\";\n/* “one” */ dot(1);");
    assert_eq!(client.rename("lib.ops", (0, 4)).unwrap()[0], "a.ops 1:12-1:15");
}

#[test]
fn moving_a_file_or_a_folder_edits_the_imports() {
    let mut client = in_folder(
        "",
        &[
            ("lib/dot.ops", LIBRARY),
            ("lib/a.ops", &user("dot.ops")),
            ("b.ops", &user("lib/dot.ops")),
        ],
    );
    let mut texts = |old: &str, new: &str| {
        let reply = will_rename(&mut client, old, new);
        let changes = reply["changes"].as_object().into_iter().flatten();
        let text = |(uri, edits): (&String, &Value)| {
            format!("{} {}", uri.rsplit('/').next().unwrap(), edits[0]["newText"].as_str().unwrap())
        };
        changes.map(text).collect::<Vec<String>>()
    };
    assert_eq!(
        texts("lib/dot.ops", "new/spot.ops"),
        [r#"b.ops "new/spot.ops""#, r#"a.ops "../new/spot.ops""#]
    );
    assert_eq!(texts("lib", "src/shapes"), [r#"b.ops "src/shapes/dot.ops""#]);
    assert_eq!(texts("b.ops", "lib/b.ops"), [r#"b.ops "dot.ops""#]);
    assert_eq!(will_rename(&mut client, "b.ops", "c.ops"), Value::Null);
    assert!(
        will_rename(&mut client, "b.ops", "lib/a.ops")
            .as_str()
            .unwrap()
            .contains("two files would be named")
    );
}
