//! The commands that one line in `main` gives. They print to the process's own streams, so these run the binary.

#[path = "../../../crates/sympool-tool/tests/support/mod.rs"]
mod support;

use serde_json::json;
use support::client::Client;
use support::{Run, Scratch};

const SHAPES: &str = "pub mod circle { pub fn arc(radius) { print(radius); } }";
const MAIN: &str = "import \"shapes.mini\" as shapes;\nshapes.circle.arc(1);\n";

#[test]
fn check_takes_folders_and_flags_and_has_the_usual_statuses() {
    let scratch = Scratch::new();
    scratch
        .write("library/shapes.mini", SHAPES)
        .write("src/a.mini", MAIN)
        .write("src/b/c.MINI", "prnt(1);");
    for jobs in ["1", "3"] {
        let run = scratch.run(&["check", "src", "-Ilibrary", "--format", "short", "--jobs", jobs]);
        let error = "src/b/c.MINI:1:1: error[unresolved-name]: cannot find `prnt`\n";
        assert_eq!(run, Run { status: 1, stdout: String::new(), stderr: error.into() });
    }
    assert_eq!(scratch.run(&["check", "src/a.mini", "-I", "library"]).status, 0);
    let run = scratch.run(&["check", "gone.mini", "src/a.mini", "--format", "json"]);
    assert_eq!((run.status, &run.json()[0]["code"]), (2, &json!("import-failed")));
    assert!(run.stderr.starts_with("error: cannot read gone.mini: "));
    assert_eq!(
        Run::of(&mut scratch.command(&["check", "-"]), b"import \"library/shapes.mini\"; circle;")
            .status,
        0
    );
    let help = scratch.run(&["check", "--help"]).stdout;
    assert!(
        help.starts_with("Report errors and warnings") && help.contains("Also look for imports"),
        "{help}"
    );
}

#[test]
fn the_questions_follow_aliases_and_qualified_names() {
    let scratch = Scratch::new();
    scratch.write("shapes.mini", format!("{SHAPES}\npub fn arc() {{}}"));
    scratch.write(
        "main.mini",
        format!("{MAIN}use shapes.circle.arc as bow;\nfn draw() {{ bow(2); }}\n"),
    );
    let ask = |command: &str| scratch.run(&command.split(' ').collect::<Vec<_>>()).stdout;
    let calls = "main.mini:2:15: reference function arc (#1) call: shapes.circle.arc(1);\n\
                 main.mini:4:13: reference function bow (#1) call within draw: fn draw() { bow(2); }\n";
    for what in ["circle.arc", "bow", "main.mini:4:13", "c*.a*"] {
        assert_eq!(ask(&format!("callers {what}")), calls, "{what}");
    }
    assert!(
        ask("definition bow")
            .starts_with("shapes.mini:1:25: declaration function arc (#1) definition: pub mod")
    );
    assert_eq!(ask("callees draw").trim_end(), calls.lines().nth(1).unwrap());
    let unused = scratch.run(&["unused", "--format", "json"]).json();
    let places: Vec<_> = unused.iter().map(|it| format!("{} {}", it["name"], it["line"])).collect();
    assert_eq!(places, ["\"draw\" 4", "\"arc\" 2"]);
    assert_eq!(
        [
            scratch.run(&["check", "."]).status,
            scratch.run(&["check", ".", "--deny-warnings"]).status
        ],
        [0, 1]
    );
}

#[test]
fn symbols_numbers_one_thing_alike_in_all_files() {
    let scratch = Scratch::new();
    scratch
        .write("a.mini", "package p; pub let x = y;")
        .write("b.mini", "package p; pub let y = z; use x as z;");
    let found = scratch.run(&["symbols", ".", "--format", "json"]).json();
    let found: Vec<_> = found
        .iter()
        .map(|it| format!("{}{}", it["name"].as_str().unwrap(), it["entity"]))
        .collect();
    assert_eq!(found, ["p0", "x1", "y2", "p0", "y2", "z1", "x1", "z1"]);
    assert_eq!(
        scratch.run(&["symbols", "a.mini", "b.mini", "--name", "y"]).stdout,
        "a.mini:1:24: reference constant y (#2)\nb.mini:1:20: declaration constant y (#2)\n"
    );
    assert_eq!(
        scratch.run(&["symbols", "a.mini"]).stdout,
        "file a.mini\n  module p at 1:9\n  package scope at 1:10\n    constant x at 1:20\n"
    );
}

#[test]
fn lsp_serves_the_language() {
    let mut client = Client::spawn(Scratch::new(), &[]);
    client.initialize("", json!({}));
    assert_eq!(client.open("a.mini", "prnt(1);"), ["unresolved-name 0:0-0:4"]);
}

#[test]
fn the_lines_for_an_editor_keep_any_flag_as_text() {
    let lines =
        |editor| Scratch::new().run(&["editor", editor, "--", "--clientProcessId=\"\\\n1é"]).stdout;
    assert_eq!(
        lines("neovim"),
        r#"vim.filetype.add({ extension = { ["mini"] = "mini" } })
vim.lsp.config("mini", { cmd = { "mini", "lsp", "--clientProcessId=\"\\\0101\195\169" }, filetypes = { "mini" }, root_markers = { ".git" } })
vim.lsp.enable("mini")
vim.api.nvim_create_autocmd("FileType", {
  pattern = "mini",
  callback = function() vim.bo.commentstring = "// %s" end,
})
"#
    );
    assert_eq!(
        lines("helix"),
        r#"[language-server.mini]
command = "mini"
args = ["lsp", "--clientProcessId=\"\\\U0000000A1\U000000E9"]

[[language]]
name = "mini"
scope = "source.mini"
file-types = ["mini"]
language-servers = ["mini"]
comment-token = "//"
block-comment-tokens = { start = "/*", end = "*/" }
"#
    );
    assert_eq!(Scratch::new().run(&["editor", "helix", "--", "--nothing"]).status, 2);
}
