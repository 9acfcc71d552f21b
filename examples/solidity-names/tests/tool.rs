//! The commands and the server, tried on the real binary.

#[path = "../../../crates/sympool-tool/tests/support/mod.rs"]
mod support;

use serde_json::json;
use support::Scratch;
use support::client::Client;

#[test]
fn an_import_is_remapped_and_then_searched_for() {
    let scratch = Scratch::new();
    scratch.write(
        "src/Main.sol",
        "import {New} from '@dep/Dep.sol'; import {Near} from 'package/Near.sol';",
    );
    scratch.write("lib/new/Dep.sol", "contract New {}").write("lib/old/Dep.sol", "contract Old {}");
    scratch.write("node_modules/package/Near.sol", "contract Near {}");
    let status = |flags: &[&str]| scratch.run(&[&["check", "src"], flags].concat()).status;
    assert_eq!(status(&[]), 1);
    assert_eq!(status(&["--remap", "@dep/=lib/new/"]), 0);
    assert_eq!(status(&["--remap", "@dep/=new/", "-I", "lib"]), 0);
    assert_eq!(status(&["--remap", "@dep/=lib/new/", "--remap", "@=lib/old/"]), 0);
    assert_eq!(status(&["--remap", "src:@dep/=lib/new/", "--remap", "@dep/=lib/old/"]), 0);
    assert_eq!(status(&["--remap", "test:@dep/=lib/new/", "--remap", "@dep/=lib/old/"]), 1);

    scratch.write("remappings.txt", "\u{FEFF}a=b\r@dep/=lib/new/\r\n\r\n");
    assert_eq!(status(&[]), 0);
    scratch.write("remappings.txt", "\n@dep/");
    assert!(
        scratch.run(&["check", "src"]).stderr.contains("remappings.txt:2: a remapping is written")
    );
}

#[test]
fn the_server_follows_types_into_files_that_are_not_open() {
    let library = "interface I { function pay(uint amount) external; }\nfunction run(I payer) {}";
    let mut client = Client::spawn(Scratch::new(), &[]);
    let user = "import './I.sol';\ncontract C is I { function pay(uint) external { I(this).pay({amount: 1}); } }";
    client.scratch.write("I.sol", library).write("C.sol", user);
    client.initialize("", json!({}));
    assert_eq!(client.open("I.sol", library), [""; 0]);
    // This leaves C.sol to be answered when a question needs it.
    client.change("I.sol", json!([{"text": format!("{library} struct S {{ uint n; }}")}]));

    assert_eq!(client.rename("I.sol", (0, 33)).unwrap().len(), 2);
    let implementations = client.ask("implementation", "I.sol", (0, 24), json!({}));
    assert_eq!(client.place(&implementations[0]), "C.sol 1:27-1:30");
    let types = client.ask("typeDefinition", "I.sol", (1, 16), json!({}));
    assert_eq!(client.place(&types[0]), "I.sol 0:10-0:11");
}

#[test]
fn each_of_the_editors_folders_has_its_own_remappings_which_are_watched() {
    let mut client = Client::spawn(Scratch::new(), &[]);
    client.scratch.write("remappings.txt", "not for the server, which only happens to run here");
    client
        .scratch
        .write("a/remappings.txt", "src:@dep/=lib/")
        .write("a/lib/Dep.sol", "contract Dep {}");
    client.scratch.write("b/vendor/Dep.sol", "contract Dep {}").write("b/lib/Dep.sol", "");
    let folders = ["a", "b"].map(|name| json!({"uri": client.uri(name), "name": name}));
    client.request("initialize", json!({"capabilities": {}, "workspaceFolders": folders}));
    let text = "import {Dep} from '@dep/Dep.sol';";
    assert_eq!(client.open("a/src/Main.sol", text), [""; 0]);
    assert_eq!(client.open("b/src/Main.sol", text), ["import-failed 0:18-0:32"]);

    client.scratch.write("draft", "@dep/=vendor/");
    std::fs::rename(client.scratch.path("draft"), client.scratch.path("b/remappings.txt")).unwrap();
    assert_eq!(client.diagnostics("b/src/Main.sol"), [""; 0]);

    let settings = json!({"solidity-names": {"remappings": ["@dep/=lib/"]}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    assert_eq!(client.diagnostics("b/src/Main.sol"), ["unresolved-name 0:8-0:11"]);
}
