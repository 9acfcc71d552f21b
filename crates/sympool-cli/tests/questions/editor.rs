//! `sympool lsp` on C.

use std::fs::File;

use serde_json::{Value, json};

use crate::support::Scratch;
use crate::support::client::{Client, range, strings};
use crate::{ask, project};

const NONE: [&str; 0] = [];
const HEADER: &str = "\
/** Where it is. */
struct point { int x; int (*move)(int); };
int area(int side);
#define AREA(p) area((p)->x + margin)
";
const A: &str = "\
#include \"shape.h\"
int margin;
int of(struct point *p) { return AREA(p); }
";
const B: &str = "\
#include \"shape.h\"
int area(int side) { int half = side / 2; return half; }
struct point origin = { .x = 0, .move = area };
";

fn start(scratch: Scratch) -> Client {
    let mut client = Client::spawn(scratch, &[]);
    client.initialize("", json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    client
}

/// The index is there already, so that no answer depends on how soon it is built.
fn shapes() -> Client {
    let scratch = project(&[("inc/shape.h", HEADER), ("a.c", A), ("b.c", B)]);
    ask(&scratch, "index");
    start(scratch)
}

fn references(client: &mut Client, name: &str, cursor: (u32, u32)) -> Vec<String> {
    let found =
        client.ask("references", name, cursor, json!({"context": {"includeDeclaration": true}}));
    found.as_array().unwrap().iter().map(|it| client.place(it)).collect()
}

#[test]
fn diagnostics_follow_the_typing_in_a_unit_and_in_its_header_beside_ops() {
    let mut client = shapes();
    assert_eq!(client.open("a.c", A), NONE);
    assert_eq!(client.open("a.ops", "dot();"), ["unknown-operation 0:0-0:3"]);
    let without_margin = json!([{"text": A.replace("int margin;", "")}]);
    assert_eq!(
        client.change("a.c", without_margin),
        ["c-undeclared 2:33-2:37"],
        "at the macro's use"
    );
    assert_eq!(client.open("inc/shape.h", &HEADER.replace(" + margin", "")), NONE);
    assert_eq!(client.diagnostics("a.c"), NONE);
    client.close("inc/shape.h");
    assert_eq!(client.diagnostics("a.c").len(), 1);
    client.scratch.write("inc/shape.h", format!("{HEADER}int margin;"));
    assert_eq!(client.diagnostics("a.c"), NONE, "a change on the disk");
}

#[test]
fn a_file_that_another_includes_is_read_through_that() {
    let scratch = project(&[
        ("all.c", "typedef int size;\n#include \"part.inc\"\n"),
        ("part.inc", "size n;"),
    ]);
    ask(&scratch, "index");
    let mut client = start(scratch);
    client.open("all.c", "typedef int size;\n#include \"part.inc\"\n");
    assert_eq!(client.open("part.inc", "size n = m;"), ["c-undeclared 0:9-0:10"]);
}

#[test]
fn the_questions_reach_the_files_that_are_not_open() {
    let mut client = shapes();
    client.open("b.c", B);
    let hover = client.ask("hover", "b.c", (2, 9), json!({}));
    assert_eq!(hover["contents"]["value"], "```c\nstruct point\n```\n\nWhere it is.");
    let outline = client.request(
        "textDocument/documentSymbol",
        json!({"textDocument": {"uri": client.uri("b.c")}}),
    );
    assert_eq!(strings(&outline["result"], "name"), ["area", "origin"]);
    let found = client.request("workspace/symbol", json!({"query": "point.mo"}));
    assert_eq!(client.place(&found["result"][0]["location"]), "inc/shape.h 1:28-1:32");
    assert_eq!(
        references(&mut client, "b.c", (2, 25)),
        ["b.c 2:25-2:26", "inc/shape.h 1:19-1:20", "inc/shape.h 3:26-3:27"]
    );
    let stored = client.ask("implementation", "b.c", (2, 34), json!({}));
    assert_eq!(client.place(&stored[0]), "b.c 2:40-2:44");

    let item = client.ask("prepareCallHierarchy", "b.c", (1, 5), json!({}))[0].take();
    let incoming: Value =
        client.request("callHierarchy/incomingCalls", json!({"item": item}))["result"][0].take();
    assert_eq!(
        (&incoming["from"]["name"], &*range(&incoming["fromRanges"][0])),
        (&json!("of"), "2:33-2:37")
    );
    let outgoing = client.request("callHierarchy/outgoingCalls", json!({"item": incoming["from"]}));
    let callees: Vec<_> =
        outgoing["result"].as_array().unwrap().iter().map(|it| it["to"]["name"].clone()).collect();
    assert_eq!(callees, ["AREA", "area"]);
    let definition = client.ask("definition", "inc/shape.h", (2, 5), json!({}));
    assert_eq!(client.place(&definition), "b.c 1:4-1:8");
}

#[test]
fn an_unsaved_header_still_leads_to_the_uses_in_the_index() {
    let mut client = shapes();
    client.open("inc/shape.h", &format!("\n\n{HEADER}"));
    assert_eq!(
        references(&mut client, "inc/shape.h", (3, 29)),
        ["b.c 2:33-2:37", "inc/shape.h 3:28-3:32"]
    );
}

#[test]
fn the_last_index_answers_while_the_next_is_held_up() {
    let mut client = shapes();
    let lock = File::open(client.scratch.path(".sympool/compile_commands.json/sympool-index.lock"))
        .unwrap();
    lock.lock().unwrap();
    client.scratch.write("b.c", format!("{B}extern int margin;")).write("inc/shape.h", HEADER);
    client.open("a.c", A);
    assert_eq!(references(&mut client, "a.c", (1, 5)), ["a.c 1:4-1:10", "inc/shape.h 3:30-3:36"]);
    drop(lock);
    assert_eq!(
        client.rename("a.c", (1, 5)).unwrap(),
        ["a.c 1:4-1:10", "b.c 3:11-3:17", "inc/shape.h 3:30-3:36"]
    );
}

#[test]
fn a_rename_is_made_only_where_it_is_whole() {
    let mut client = start(project(&[("a.c", ""), ("b.c", "extern int shared;")]));
    client.scratch.write("unbuilt.h", "int ported;");
    client.open("a.c", "");
    for (text, expected) in [
        ("int |shared;", Ok(2)),
        ("void f(int |n) { n++; } void g(int renamed) {}\n#if 0\nn\n#endif", Ok(2)),
        ("struct a { int |m; }; struct b { int m, renamed; }; int renamed;", Ok(1)),
        ("#define |N 1\nint a = N;", Ok(2)),
        ("int |n;\n#if 0\nn\n#endif", Err("not understood, at")),
        ("#define DROP(x)\nvoid f(int |n) { DROP(n); }", Err("not understood, at")),
        ("int |ported;", Err("unbuilt.h:1:5")),
        ("int |n; void f(int renamed) { n++; }", Err("would change its meaning")),
        ("struct a { int |m, renamed; };", Err("would change its meaning")),
        ("struct a { int m; union { int |n; }; int renamed; };", Err("would change its meaning")),
        (
            "#define M(renamed) (renamed + n)\nint |n; int f(void) { return M(1); }",
            Err("would change its meaning"),
        ),
        (
            "#define M(p) p.m\nstruct a { int |m; } a; struct b { int m; } b; int f(void) { return M(a) + M(b); }",
            Err("would change its meaning"),
        ),
        ("#define TWO(x) int x, x##_too\nTWO(|n);", Err("a macro pastes the name")),
        ("#define GET(x) get_##x\nint |get_n; int *p = &GET(n);", Err("a macro pastes the name")),
        ("int |puts(const char *);", Err("only a name declared")),
    ] {
        let before: Vec<&str> = text.split('|').next().unwrap().split('\n').collect();
        client.change("a.c", json!([{"text": text.replace('|', "")}]));
        let outcome =
            client.rename("a.c", (before.len() as u32 - 1, before[before.len() - 1].len() as u32));
        match (outcome, expected) {
            (Ok(edits), Ok(count)) => assert_eq!(edits.len(), count, "{text}"),
            (Err(said), Err(part)) => assert!(said.contains(part), "{text}: {said}"),
            (outcome, _) => panic!("{text}: {outcome:?}"),
        }
    }
    client.change("a.c", json!([{"text": "int n;"}]));
    for name in ["int", "true", "__GNUC__", "1a", "a b", ""] {
        assert_eq!(
            client.ask("rename", "a.c", (0, 4), json!({"newName": name}))["message"],
            "the new name is not a valid name"
        );
    }
}
