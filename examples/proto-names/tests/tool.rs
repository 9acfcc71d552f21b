//! The commands and the server, tried on the real binary.

#[path = "../../../crates/sympool-tool/tests/support/mod.rs"]
mod support;

use serde_json::json;
use support::client::{Client, between, strings};
use support::{Run, Scratch};

const TIME: &str = "\
syntax = 'proto3';
package google.protobuf;
// A point in time.
message Timestamp {
  int64 seconds = 1;
  map<string, string> zones = 2;
}
";
const SALE: &str = "\
syntax = 'proto3';
import 'google/protobuf/timestamp.proto';
message Sale { google.protobuf.Timestamp time = 1; }
";

#[test]
fn imports_are_looked_for_in_the_folders_in_order() {
    let scratch = Scratch::new();
    scratch.write("sale.proto", SALE).write("include/google/protobuf/timestamp.proto", TIME);
    scratch.write("empty/google/protobuf/timestamp.proto", "");
    let check = |flags: &str| {
        let arguments = ["check", "sale.proto"].into_iter().chain(flags.split_whitespace());
        Run::of(scratch.command(&arguments.collect::<Vec<_>>()).env("PROTOC", "none"), b"")
    };
    let joined = if cfg!(windows) { "-I.;include" } else { "-I.:include" };
    for flags in ["-I include", "-I. -Iinclude -Iempty", joined, "--proto_path=include"] {
        let run = check(flags);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{flags}");
    }
    assert!(check("-Iempty -Iinclude").stderr.contains("cannot find `google`"));
    assert!(check("").stderr.contains("pass its `include` folder with -I"));
}

#[test]
fn the_well_known_files_are_found_beside_protoc() {
    let scratch = Scratch::new();
    let descriptor =
        "package google.protobuf; message FileOptions { optional string go_package = 11; }";
    scratch
        .write(format!("tools/bin/protoc{}", std::env::consts::EXE_SUFFIX), "")
        .write("tools/include/google/protobuf/timestamp.proto", TIME);
    scratch.write("tools/include/google/protobuf/descriptor.proto", descriptor);
    // A copy that nothing imports clashes with no file that is only implied.
    scratch
        .write("src/copy.proto", descriptor)
        .write("src/sale.proto", format!("{SALE}option go_pakage = 'a';"));
    let mut command = scratch.command(&["check", "src", "--format", "short"]);
    let run = Run::of(command.env_remove("PROTOC").env("PATH", scratch.path("tools/bin")), b"");
    assert_eq!(run.stderr.matches("error[").count(), 1, "{run:?}");
    assert!(
        run.stderr.contains("sale.proto:4:8: error[unresolved-name]: cannot find `go_pakage`"),
        "{run:?}"
    );
}

#[test]
fn symbols_lists_a_declaration_with_its_uses() {
    let scratch = Scratch::new();
    scratch.write("sale.proto", SALE).write("google/protobuf/timestamp.proto", TIME);
    let rows = scratch.run(&["symbols", ".", "--name", "Timestamp", "--format", "json"]).json();
    assert_eq!(rows.len(), 2, "{rows:?}");
    assert!(rows[0]["entity"].is_number() && rows[0]["entity"] == rows[1]["entity"], "{rows:?}");
}

#[test]
fn the_server_answers_across_files() {
    let mut client = Client::spawn(Scratch::new(), &[]);
    client.scratch.write("google/protobuf/timestamp.proto", TIME);
    let nested = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
    client.initialize("", json!({"textDocument": nested}));
    assert_eq!(client.open("sale.proto", SALE), [""; 0]);

    let hover = client.ask("hover", "sale.proto", (2, 33), json!({}));
    assert!(hover.to_string().contains("A point in time."), "{hover}");
    let offers = client.ask("completion", "sale.proto", (2, 31), json!({}));
    assert_eq!(strings(&offers, "label"), ["Timestamp"]);
    assert_eq!(client.rename("sale.proto", (2, 33)).unwrap().len(), 2);

    client.open("google/protobuf/timestamp.proto", TIME);
    let outline =
        client.ask("documentSymbol", "google/protobuf/timestamp.proto", (0, 0), json!({}));
    let package = &outline[0]["children"][0];
    assert_eq!(strings(&outline, "name"), ["google"]);
    assert_eq!(strings(&package["children"][0]["children"], "name"), ["seconds", "zones"]);
    let hover = client.ask("hover", "sale.proto", (2, 24), json!({}));
    assert!(hover.to_string().contains("package google.protobuf;"), "{hover}");
}

#[test]
fn the_server_looks_for_imports_from_the_editors_folder_and_as_its_settings_say() {
    let mut client = Client::spawn(Scratch::new(), &[]);
    client
        .scratch
        .write("shop/google/protobuf/timestamp.proto", TIME)
        .write("google/protobuf/timestamp.proto", "");
    client.initialize("shop", json!({}));
    assert_eq!(client.open("shop/sale.proto", SALE), [""; 0]);
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"protoPath": [".."]}}));
    assert_eq!(client.diagnostics("shop/sale.proto"), ["unresolved-name 2:15-2:21"]);
}

#[test]
fn hints_and_lenses_give_full_names() {
    let mut client = Client::spawn(Scratch::new(), &[]);
    client.scratch.write("google/protobuf/timestamp.proto", TIME);
    client.initialize("", json!({}));
    let text = "syntax = 'proto3'; package google.shop; import 'google/protobuf/timestamp.proto';
        message Sale {} service Till { rpc Ring(Sale) returns (protobuf.Timestamp); }";
    assert_eq!(client.open("a.proto", text), [""; 0]);
    let hints =
        client.ask("inlayHint", "a.proto", (0, 0), json!({"range": between((0, 0), (2, 0))}));
    assert_eq!(hints, json!([{"position": {"line": 1, "character": 63}, "label": "google."}]));
    let lenses = client.ask("codeLens", "a.proto", (0, 0), json!({}));
    assert_eq!(lenses[0]["command"]["title"], "/google.shop.Till/Ring");
}
