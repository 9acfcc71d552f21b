//! Deep input meets the stated limit, and long input works, on a small stack.

use std::thread;

use sympool_c::Analyzer;
use sympool_diagnostics::Source;
use sympool_intern::Pool;

const MILLION: usize = 1_000_000;

/// The codes of the diagnostics, and the number of names that are resolved.
fn analyze(text: String) -> (Vec<String>, usize) {
    let work = move || {
        let analysis = Analyzer::new().analyze(&Source::new("big.i", text), &mut Pool::new());
        let codes = analysis.diagnostics().iter().map(|found| found.code().to_owned()).collect();
        (codes, analysis.occurrences().filter(|found| found.entity.is_some()).count())
    };
    thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

fn function(body: &str) -> String {
    format!("int f(int a) {{ {body} }}")
}

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

/// Every way in which C nests: what comes before, opens, stands inside, closes and comes after.
const NESTS: [[&str; 5]; 20] = [
    ["", "(", "a", ")", ";"],
    ["", "a || a && a | a ^ a & a == a < a << a + a * (", "a", ")", ";"],
    ["", "f(", "a", ")", ";"],
    ["", "__builtin_abs(", "a", ")", ";"],
    ["", "(&a)[", "a", "]", ";"],
    ["", "a ? ", "a", " : a", ";"],
    ["", "({ ", "a", "; })", ";"],
    ["", "(int){", "a", "}", ";"],
    ["", "_Generic(", "a", ", default: a)", ";"],
    ["", "sizeof(int[", "a", "])", ";"],
    ["", "sizeof(enum { e = ", "1", "})", ";"],
    ["", "{", "a;", "}", ""],
    ["", "if (a) ", "a;", "", ""],
    ["", "do ", "a;", " while (a);", ""],
    ["", "void g(void) {", "a;", "}", ""],
    ["int b = ", "{", "a", "}", ";"],
    ["", "struct { ", "int m;", " } m;", ""],
    ["", "typeof(", "a", ")", " b;"],
    ["int g(", "int (", "int", ")", ");"],
    ["", "sizeof(int __attribute__((aligned(", "8", "))))", ";"],
];

fn nest([before, open, inside, close, after]: [&str; 5], depth: usize) -> String {
    function(&format!("{before}{}{inside}{}{after}", open.repeat(depth), close.repeat(depth)))
}

#[test]
fn deep_nesting_of_any_kind_meets_the_limit() {
    for parts in NESTS {
        assert_eq!(analyze(nest(parts, 5_000)).0, ["c-limit"], "{parts:?}");
    }
    assert_eq!(analyze(nest(NESTS[0], MILLION)).0, ["c-limit"]);
}

#[test]
fn nesting_below_the_limit_works() {
    for parts in NESTS.into_iter().filter(|parts| !parts[1].contains("enum")) {
        assert_eq!(analyze(nest(parts, 1_000)).0, [""; 0], "{parts:?}");
    }
    assert_eq!(analyze(nest(NESTS[0], 4_090)), (vec![], 3));
}

#[test]
fn a_million_prefixes_work() {
    assert_eq!(analyze(function(&format!("{}a;", "!".repeat(MILLION)))), (vec![], 3));
    assert_eq!(analyze(function(&format!("{}f;", "*".repeat(MILLION)))), (vec![], 3));
}

#[test]
fn a_declarator_may_have_a_million_pointers_or_parentheses() {
    assert_eq!(analyze(format!("int {}p;", "*".repeat(MILLION))), (vec![], 1));
    assert_eq!(analyze(format!("int {}p{};", "(".repeat(MILLION), ")".repeat(MILLION))).1, 1);
}

#[test]
fn a_sum_of_a_million_terms_works() {
    assert_eq!(analyze(function(&format!("0{};", "+a".repeat(MILLION)))), (vec![], MILLION + 2));
}

#[test]
fn a_hundred_thousand_else_if_work() {
    let chain = "if (a) { int b; } else ".repeat(100_000);
    assert_eq!(analyze(function(&format!("{chain};"))), (vec![], 200_002));
}

#[test]
fn long_flat_chains_work() {
    const N: usize = 20_000;
    let list = |item: fn(usize) -> String| numbered(N, item);
    let bodies = [
        format!("{}a;", "a = ".repeat(N)),
        format!("{}a;", "a, ".repeat(N)),
        format!("{}a;", "a ? 1 : ".repeat(N)),
        format!("{}a;", "(int)sizeof a + (int)".repeat(N)),
        format!("f({}a);", "a, ".repeat(N)),
        format!("struct s {{ struct s *n; }} *p; p{};", "->n".repeat(N)),
        format!("switch (a) {{ {}; }}", list(|n| format!("case {n}: l{n}: "))),
        list(|n| format!("goto l{n}; l{n}: ;")),
        format!("int {}last;", list(|n| format!("v{n}, "))),
        format!("int g({}...);", list(|n| format!("int p{n}, "))),
        format!("enum {{ {} }};", list(|n| format!("e{n} = {n}, "))),
        format!(
            "struct {{ {} }} s = {{ {} }};",
            list(|n| format!("union {{ int m{n}; }};")),
            list(|n| format!(".m{n} = 1, "))
        ),
    ];
    for body in bodies {
        let (codes, names) = analyze(function(&body));
        assert!(codes.is_empty() && names > N, "{}: {codes:?}, {names} names", &body[..40]);
    }
}

#[test]
fn a_designator_reaches_through_any_number_of_anonymous_records() {
    let (open, close) = ("struct { ".repeat(1_000), "}; ".repeat(1_000));
    let text =
        format!("struct {{ {open} struct {{ int x; }} m; {close} }} v = {{ .m = {{ .x = 1 }} }};");
    assert_eq!(analyze(text), (vec![], 5));
}

#[test]
fn a_record_is_never_an_anonymous_member_of_itself() {
    for keyword in ["typeof", "__typeof_unqual__", "_Atomic"] {
        let record = format!("struct s {{ struct {{ int a; }} {keyword}(struct s); }} v;");
        assert_eq!(analyze(format!("{record} int n = v.b;")).0, ["c-no-such-member"], "{keyword}");
    }
}

#[test]
fn diagnostics_end_at_their_limit() {
    let (codes, _) = analyze("@;".repeat(260_000));
    assert_eq!((codes.len(), codes.last().unwrap().as_str()), (250_001, "c-limit"));
}

#[test]
fn a_pool_that_refuses_a_name_ends_the_check() {
    let source = Source::new("a.i", format!("int a = b; int {}; int c = d;", "x".repeat(41)));
    let found = Analyzer::new().check(&source, &mut Pool::builder().max_length(40).build());
    let codes: Vec<&str> = found.iter().map(|found| found.code()).collect();
    assert_eq!(codes, ["c-undeclared", "c-limit"]);
}

#[test]
fn directives_are_skipped_wherever_a_batch_of_tokens_ends() {
    let line =
        |n| format!("int a{n};\n# pragma {} /* \n */ no \\\n such // names\n", "x ".repeat(n));
    assert_eq!(analyze(numbered(600, line)), (vec![], 600));
    let last = format!("{} #include {}", numbered(30, line), "x ".repeat(2000));
    assert_eq!(analyze(last), (vec!["c-not-preprocessed".to_owned()], 30));
}
