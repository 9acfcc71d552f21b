//! Which file a document is, and which files a rename reaches.

use std::fs;
#[cfg(unix)]
use std::os::unix::fs::symlink;

use serde_json::json;

use crate::languages::connect_to_ops;
use crate::support::client::Client;

const NONE: [&str; 0] = [];
pub(crate) const LIBRARY: &str = "op dot(x);";

pub(crate) fn user(path: &str) -> String {
    format!("import \"{path}\";\ndot(1);")
}

pub(crate) fn in_folder(root: &str, files: &[(&str, &str)]) -> Client {
    let mut client = connect_to_ops();
    for (name, text) in files {
        client.scratch.write(name, text);
    }
    client.initialize(root, json!({}));
    client
}

pub(crate) fn files(places: Result<Vec<String>, String>) -> Vec<String> {
    places.unwrap().iter().map(|place| place.split(' ').next().unwrap().to_owned()).collect()
}

#[cfg(unix)]
#[test]
fn a_rename_reaches_importers_wherever_they_are() {
    let mut client = in_folder(
        "ws",
        &[
            ("ws/lib.ops", LIBRARY),
            ("ws/UPPER.OPS", &user("lib.ops")),
            ("ws/.drafts/a.ops", &user("../lib.ops")),
            ("ws/._resource.ops", "\0\0\0\0"),
            ("elsewhere/a.ops", &user("../ws/lib.ops")),
            ("second/a.ops", &user("../ws/lib.ops")),
        ],
    );
    symlink("../elsewhere", client.scratch.path("ws/linked")).unwrap();
    symlink(".", client.scratch.path("ws/loop")).unwrap();
    client.open("ws/lib.ops", LIBRARY);
    client.scratch.write("ws/later/a.ops", user("../lib.ops"));
    let added = json!({"added": [{"uri": client.uri("second")}], "removed": []});
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": added}));
    assert_eq!(
        files(client.rename("ws/lib.ops", (0, 4))),
        [
            "second/a.ops",
            "ws/.drafts/a.ops",
            "ws/UPPER.OPS",
            "ws/later/a.ops",
            "ws/lib.ops",
            "ws/linked/a.ops"
        ]
    );
}

#[cfg(unix)]
#[test]
fn a_rename_finds_what_has_appeared_in_folders_that_had_long_been_as_they_were() {
    let mut client =
        in_folder("ws", &[("ws/lib.ops", LIBRARY), ("ws/sub/notes", ""), ("out/notes", "")]);
    symlink("../out/b.ops", client.scratch.path("ws/b.ops")).unwrap();
    client.open("ws/lib.ops", LIBRARY);
    for (count, new) in [(2, "ws/sub/a.ops"), (3, "out/b.ops")] {
        for folder in ["ws", "ws/sub"] {
            let folder = fs::File::open(client.scratch.path(folder)).unwrap();
            folder.set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
        }
        assert_eq!(files(client.rename("ws/lib.ops", (0, 4))).len(), count - 1);
        client.scratch.write(new, user(client.scratch.path("ws/lib.ops").to_str().unwrap()));
        assert_eq!(files(client.rename("ws/lib.ops", (0, 4))).len(), count);
    }
}

#[test]
fn references_outside_the_root_are_searched_for_around_the_declaration() {
    let (near, below) = (user("lib.ops"), user("../lib.ops"));
    let mut client =
        in_folder("ws", &[("b/lib.ops", LIBRARY), ("b/a.ops", &near), ("b/c/a.ops", &below)]);
    client.open("ws/a.ops", &user("../b/lib.ops"));
    let found = client.ask("references", "ws/a.ops", (1, 0), json!({}));
    let places = found.as_array().unwrap().iter().map(|it| client.place(it)).collect();
    assert_eq!(files(Ok(places)), ["b/a.ops", "b/c/a.ops", "ws/a.ops"]);
}

#[test]
fn a_rename_is_refused_while_an_importer_might_be_missed() {
    let mut client = connect_to_ops();
    client.scratch.write("lib.ops", LIBRARY);
    // With so many folders, the disk is not looked at before every request, and the rename must look for itself.
    for index in 0..2000 {
        fs::create_dir(client.scratch.path(index.to_string())).unwrap();
    }
    client.initialize("", json!({}));

    client.open("lib.ops", LIBRARY);
    for unread in [&b"import \"lib.ops\"; [dot(1)"[..], b"i\0m\0p\0o\0r\0t\0 \0"] {
        client.scratch.write("a.ops", unread);
        assert!(client.rename("lib.ops", (0, 4)).unwrap_err().contains("a.ops may use the name"));
        // No other file can use a parameter.
        assert_eq!(files(client.rename("lib.ops", (0, 7))), ["lib.ops"]);
    }
    fs::remove_file(client.scratch.path("a.ops")).unwrap();
    fs::hard_link(client.scratch.path("lib.ops"), client.scratch.path("twin.ops")).unwrap();
    assert!(client.rename("lib.ops", (0, 4)).unwrap_err().contains("hard links"));
}

#[cfg(unix)]
#[test]
fn a_file_that_is_open_under_two_names_is_renamed_in_both_or_neither() {
    let mut client = in_folder("", &[("lib.ops", LIBRARY), ("a.ops", &user("lib.ops"))]);
    symlink("lib.ops", client.scratch.path("link.ops")).unwrap();
    client.open("lib.ops", LIBRARY);
    client.open("link.ops", LIBRARY);
    for from in ["lib.ops", "link.ops"] {
        assert_eq!(files(client.rename(from, (0, 4))), ["a.ops", "lib.ops", "link.ops"]);
    }
    assert_eq!(
        client.change("link.ops", json!([{"text": "op ring(x); dot(1);"}])),
        ["unknown-operation 0:12-0:15"]
    );
    assert_eq!(client.ask("hover", "lib.ops", (0, 4), json!({}))["contents"]["value"], LIBRARY);
    assert!(client.rename("lib.ops", (0, 4)).unwrap_err().contains("under another name"));
    client.close("link.ops");
    assert_eq!(files(client.rename("lib.ops", (0, 4))), ["a.ops", "lib.ops"]);
}

#[cfg(unix)]
#[test]
fn imports_and_documents_follow_a_link_that_is_changed() {
    let mut client = in_folder("", &[("old.ops", LIBRARY), ("new.ops", "op ring(x);")]);
    let point = |client: &Client, target: &str| {
        symlink(target, client.scratch.path("next")).unwrap();
        fs::rename(client.scratch.path("next"), client.scratch.path("link.ops")).unwrap();
    };
    point(&client, "old.ops");
    assert_eq!(client.open("a.ops", &user("link.ops")), NONE);
    point(&client, "new.ops");
    assert_eq!(client.diagnostics("a.ops"), ["unknown-operation 1:0-1:3"]);

    assert_eq!(client.open("b.ops", "import \"new.ops\"; ring(1);"), NONE);
    client.open("link.ops", "op unsaved();");
    assert_eq!(client.diagnostics("b.ops"), ["unknown-operation 0:18-0:22"]);
    point(&client, "old.ops");
    assert_eq!(client.diagnostics("b.ops"), NONE);
}

#[test]
fn a_uri_comes_back_as_it_was_sent() {
    let mut client = in_folder("", &[]);
    let signs = if cfg!(windows) { "a^c.ops" } else { "a|b^c.ops" };
    for name in ["[id].ops", signs, "é a.ops", "100%.ops"] {
        client.scratch.write(name, "");
        assert_eq!(client.open(name, "op f(); g();"), ["unknown-operation 0:8-0:9"]);
        assert_eq!(
            client.open("a.ops", &format!("import \"{name}\";\nf();")).last(),
            Some(&format!("unknown-operation 0:7-0:{}", name.chars().count() + 9))
        );
        let found = client.ask("definition", "a.ops", (1, 0), json!({}));
        assert_eq!(client.place(&found), format!("{name} 0:3-0:4"));
    }
}

#[test]
fn a_view_of_another_version_can_be_read_and_changes_nothing() {
    let mut client = in_folder("", &[("lib.ops", LIBRARY), ("a.ops", &user("lib.ops"))]);
    let view = format!("git:{}?%7B%22ref%22%3A%22~%22%7D", client.scratch.path("a.ops").display());
    assert_eq!(client.open(&view, &format!("\n\n{} gone();", user("lib.ops"))), NONE);
    let found = client.ask("definition", &view, (3, 0), json!({}));
    assert_eq!(client.place(&found), "lib.ops 0:3-0:6");
    assert!(client.rename(&view, (3, 0)).unwrap_err().contains("only a view"));
    client.open("lib.ops", LIBRARY);
    assert_eq!(client.rename("lib.ops", (0, 4)).unwrap(), ["a.ops 1:0-1:3", "lib.ops 0:3-0:6"]);
}
