//! What each question lists.

use protobuf::Message;
use serde_json::json;

use crate::support::{Run, Scratch};
use crate::{ask, project, words};

const HEADER: &str = "\
struct ops { int (*read)(int); int flags; };
typedef struct { int flags; } object;
int log_it(int);
#define LOG(x) log_it(x)
#define CLEAR(p) ((p)->flags = 0)
#define NEVER(p) log_it(p)
";
const A: &str = "\
#include \"ops.h\"
static int first(int n) { return n; }
static int second(int n) { return LOG(n); }
struct ops named = { .read = first }, in_order = { &second };
void pick(struct ops *o, int c) { o->read = c ? first : second; CLEAR(o); o->read(1); }
#if 0
log_it(0);
#endif
";
const B: &str = "\
#include \"ops.h\"
int log_it(int n) { object o; o.flags = n; return o.flags; }
int other(int) __attribute__((alias(\"log_it\")));
static int idle(void) { return idle() + log_it(1); }
";

fn small() -> Scratch {
    project(&[("inc/ops.h", HEADER), ("a.c", A), ("b.c", B)])
}

#[test]
fn callers_are_found_through_macros_and_what_was_not_examined_comes_last() {
    let run = small().run(&words("callers log_it"));
    let expected = "\
a.c:3:35: reference function log_it (#1) call through LOG within second: static int second(int n) { return LOG(n); }
b.c:4:41: reference function log_it (#1) call within idle: static int idle(void) { return idle() + log_it(1); }
a.c:7:1: unexamined log_it: log_it(0);
inc/ops.h:6:18: unexamined log_it within NEVER: #define NEVER(p) log_it(p)
";
    assert_eq!(run.stdout, expected);
    assert_eq!(
        run.stderr,
        "note: the last 2 places have that spelling, but what they mean is not known\n"
    );
}

#[test]
fn a_thing_is_chosen_by_a_qualified_name_a_pattern_or_a_place() {
    let scratch = small();
    let of_object = [
        "b.c:2:33 reference member flags (#1) write within log_it",
        "b.c:2:53 reference member flags (#1) read within log_it",
        "inc/ops.h:2:22 declaration member flags (#1) definition within object",
    ];
    for what in ["object.flags", "obj*.fl?gs", "object->flags", "b.c:2:35", "./inc/../b.c:2:53:"] {
        assert_eq!(ask(&scratch, &format!("references {what}")), of_object, "{what}");
    }
    assert_eq!(ask(&scratch, "references object.flags --in inc"), of_object[2..]);
    assert_eq!(ask(&scratch, "definition flags").len(), 2);
    assert_eq!(
        ask(&scratch, "definition o* --kind function"),
        ["b.c:3:5 declaration function other (#1) definition"]
    );
    assert_eq!(
        ask(&scratch, "references ops.flags --writes"),
        ["a.c:5:65 reference member flags (#1) write through CLEAR within pick"]
    );
    for (what, status, said) in [
        ("nobody.flags", 0, "note: nothing is named `nobody.flags`"),
        ("b.c:2:19", 2, "error: cannot find a name in b.c: there is none at line 2, column 19"),
        ("b.c:9:1", 2, "error: cannot find a name in b.c: it has no line 9 with a column 1"),
        ("c.c:1:1", 2, "error: cannot find a name in c.c: it is no file of the program"),
    ] {
        let run = scratch.run(&["references", what]);
        assert_eq!((run.status, &*run.stdout, run.stderr.trim_end()), (status, "", said));
    }
}

#[test]
fn the_callees_of_a_member_are_the_functions_that_are_stored_in_it() {
    let scratch = small();
    let stored = [
        "a.c:4:30 reference function first (#1) address stored in read within named",
        "a.c:4:53 reference function second (#2) address stored in read within in_order",
        "a.c:5:49 reference function first (#1) address stored in read within pick",
        "a.c:5:57 reference function second (#2) address stored in read within pick",
    ];
    assert_eq!(ask(&scratch, "callees ops.read"), stored);
    let called = [
        "a.c:5:65 reference macro CLEAR (#1) call within pick",
        "a.c:5:78 reference member read (#2) call within pick",
    ];
    assert_eq!(ask(&scratch, "callees pick"), called);
}

#[test]
fn what_only_uses_itself_is_unused() {
    let unused = [
        "a.c:5:6 declaration function pick (#1) definition",
        "b.c:3:5 declaration function other (#2) definition",
        "b.c:4:12 declaration function idle (#3) definition",
    ];
    let scratch = small();
    assert_eq!(ask(&scratch, "unused --kind function"), unused);
    scratch.write("b.c", [B, "#ifdef TESTS\nidle();\n#endif\n"].concat());
    let run = scratch.run(&words("unused --name i* --kind function"));
    assert_eq!((&*run.stdout, run.stderr.starts_with("note: not listed: 1 more")), ("", true));
}

#[test]
fn each_operator_gives_its_access() {
    let declarations = "int x, a[2][2], *p, f(int), (*g)(int); struct { int m, *q; } s, *t;\n\
                        #define ONCE(v) (*(volatile __typeof__(v) *)&(v))\n#define TWICE(v) (v = v + 1)\n";
    let cases = [
        ("x = 1", "write"),
        ("x += x", "update read"),
        ("x++, --x", "update update"),
        ("p = &x", "write address"),
        ("*p = p[x]", "read read read"),
        ("a[0][1] = a[1][0], a[0], a", "write read address address"),
        ("s.m = t->m", "write write read read"),
        ("*s.q = 0, t->m++, &s.m", "read read read update address address"),
        ("f(1), (*f)(1), (&f)(1), f, ((int (*)(int))f)(1)", "call call call address address"),
        ("g(1), (**g)(1), g = 0", "call call write"),
        ("sizeof f(x = 1), _Generic(x, int: f)(1)", "null null null call"),
        ("struct { int _m[1 ? 2 : f(1)]; } _s; int _v[f(1)]", "null call"),
        ("ONCE(x) = ONCE(s.m)", "write read read"),
        ("TWICE(x)", "update"),
        (r#"__asm__("" : "=r"(x), "+r"(x) : "r"(x))"#, "write update read"),
    ];
    let body: String = cases.iter().map(|case| format!("{};\n", case.0)).collect();
    let scratch = Scratch::new();
    let run = scratch
        .write("a.c", format!("{declarations}void run(void) {{\n{body}}}"))
        .run(&words("references ? a.c --format json"));
    for (line, (code, expected)) in (5..).zip(cases) {
        let records = run.json().into_iter().filter(|it| it["line"] == line);
        let found: Vec<String> =
            records.map(|it| it["access"].to_string().replace('"', "")).collect();
        assert_eq!(found.join(" "), expected, "{code}");
    }
    let expected = json!({
        "name": "x", "role": "reference", "kind": "variable", "file": "a.c", "line": 5, "column": 1, "offset": 164,
        "entity": 1, "definition": false, "pasted": false, "access": "write", "within": "run", "text": "x = 1;",
    });
    assert!(run.json().contains(&expected), "{run:?}");
}

#[test]
fn a_file_as_people_save_it_is_quoted_as_text() {
    let text = "/* é \u{1b}[31m */\tint n;\r\n";
    let utf16: Vec<u8> =
        "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|it| it as u8).collect();
    for bytes in [text.as_bytes(), &utf16, &latin1] {
        let run = Scratch::new().write("a.c", bytes).run(&words("definition a.c:1:19"));
        assert_eq!(
            run.stdout,
            "a.c:1:19: declaration variable n (#1) definition: /* é \\u{1b}[31m */ int n;\n"
        );
    }
}

#[test]
fn errors_make_a_note_and_no_failure() {
    let run =
        project(&[("a.c", "int n;"), ("b.c", "#include <lost.h>\n")]).run(&words("definition n"));
    let note =
        "note: answers may be incomplete, since 1 of 2 units have errors, such as b.c:1:10: error";
    assert!(
        run.status == 0 && run.stdout.lines().count() == 1 && run.stderr.starts_with(note),
        "{run:?}"
    );
}

#[test]
fn ops_has_the_same_answers_from_memory_and_from_an_index() {
    let scratch = Scratch::new();
    scratch.write("lib.ops", "op dot(x) as '.'; def idle() { dot(0); }");
    for main in [
        "import \"lib.ops\"; def twice(a) { dot(a); dot(a); } twice(1);",
        "import \"lib.ops\";\ndot(2);",
    ] {
        scratch.write("main.ops", main);
        for question in
            ["references *", "callers dot", "callees idle", "definition lib.ops:1:32", "unused"]
        {
            let from_memory = ask(&scratch, &format!("{question} lib.ops main.ops"));
            assert!(!from_memory.is_empty(), "{question}");
            assert_eq!(
                ask(&scratch, &format!("{question} lib.ops main.ops --index kept")),
                from_memory
            );
        }
    }
    assert_eq!(ask(&scratch, "index lib.ops main.ops --index kept"), ["indexed 0 of 1 units"]);
}

#[test]
fn scip_has_a_symbol_for_each_thing() {
    let scratch = small();
    let output = scratch
        .write("b.c", [B, "static int first;"].concat())
        .command(&["scip"])
        .output()
        .unwrap();
    let index = scip::types::Index::parse_from_bytes(&output.stdout).unwrap();
    let paths: Vec<_> = index.documents.iter().map(|it| &it.relative_path).collect();
    assert_eq!(paths, ["a.c", "b.c", "inc/ops.h"]);
    let all = index.documents.iter().flat_map(|it| &it.occurrences);
    assert!(all.clone().all(|it| scip::symbol::parse_symbol(&it.symbol).is_ok()));
    let places = |end: &str| -> Vec<_> {
        all.clone()
            .filter(|it| it.symbol.ends_with(end))
            .map(|it| (it.range.clone(), it.symbol_roles))
            .collect()
    };
    assert_eq!(
        places(" object/flags."),
        [(vec![1, 32, 37], 4), (vec![1, 52, 57], 8), (vec![1, 21, 26], 1)]
    );
    assert_eq!((places(" first().").len(), places(" first.").len()), (3, 1));
}

#[test]
fn warnings_fail_a_check_only_if_they_are_denied() {
    let scratch = Scratch::new();
    let status = |command: &str| -> i32 {
        let Run { status, stderr, .. } =
            scratch.write("a.c", "#warning old\n").run(&words(command));
        assert!(stderr.contains("#warning old"));
        status
    };
    assert_eq!([status("check a.c"), status("check a.c --deny-warnings")], [0, 1]);
}
