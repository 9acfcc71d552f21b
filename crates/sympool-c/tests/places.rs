//! Where names are written, and which are one entity across units. `support::mentions` explains the notation.

mod support;

use support::{mentions, project};
use sympool_c::{Folder, Options};
use sympool_diagnostics::{Format, Source};

#[track_caller]
fn across(files: &[(&str, &str)], name: &str) -> String {
    mentions(files, &Options::new(), name)
}

#[track_caller]
fn within(text: &str, name: &str) -> String {
    across(&[("a.c", text)], name).replace("a.c:", "")
}

#[test]
fn a_name_is_placed_where_it_is_written() {
    assert_eq!(
        within("int   a,  /* é */ b;\n#line 9 \"x.y\"\n\tint *c = &\\\nb;", "b"),
        "1:19#1D 4:1#1"
    );
    assert_eq!(
        within("#define GET(x) (x + n + x)\nint n, m = GET(n) + GET(1);", "n"),
        "1:21#1 2:5#1D 2:16#1"
    );
}

#[test]
fn a_name_in_a_body_has_a_mention_for_each_thing_that_it_means() {
    let text = "#define N n\nint f(int n) { return N + N; }\nint g(int n) { return N; }";
    assert_eq!(within(text, "n"), "1:11#1 1:11#2 2:11#1D 3:11#2D");
    assert_eq!(
        within("#define TWICE(x) x x\nvoid f(void) { TWICE({ int i; }) }", "i"),
        "2:28#1D 2:28#2D"
    );
}

#[test]
fn a_name_that_is_written_nowhere_is_placed_at_the_outermost_use() {
    let text = "#define CAT(a, b) a##b\n#define DECLARE(x) int CAT(x, _id)\n  DECLARE(my);\nint *p = &my_id;";
    assert_eq!(within(text, "my_id"), "3:3#1Dp 4:11#1");
    assert_eq!(
        mentions(&[("a.c", "int n, *p = &N;")], &Options::new().with_define("N=n"), "n"),
        "a.c:1:5#1D a.c:1:14#1p"
    );
}

#[test]
fn macros_are_used_in_code_in_macros_and_in_conditions() {
    let text = "#define N 1\n#define USED N\n#define IDLE (N)\n#if N && defined N\n#ifdef N\nint a = USED, b = N;\n#endif\n#endif";
    assert_eq!(within(text, "N"), "1:9#1D 2:14#1 3:15#1 4:5#1 4:18#1 5:8#1 6:19#1");
    let text = "#if N\n#endif\n#define N 1\n#define N 1\n#undef N\n#define N 2\nint a = N;";
    assert_eq!(within(text, "N"), "1:5#1 3:9#1D 4:9#1D 5:8#1 6:9#2D 7:9#2");
    assert_eq!(within("#define M n\n#define M n\nint M;", "n"), "2:11#1D");
    assert_eq!(within("#ifdef N\n#endif\n#define S(x) #x\nchar *s = S(N);", "N"), "1:8#0");
    assert_eq!(
        within("#define F(x) #x x\n#define G(y, x...) y##x\nint x;", "x"),
        "1:11#1D 1:15#1 1:17#1 2:14#2D 2:23#2 3:5#3D"
    );
    assert_eq!(
        within("#define f(x) f(x)\nint (f)(int), (*p)(int) = f;", "f"),
        "1:9#1D 2:6#2d 2:27#2"
    );
}

#[test]
fn a_definition_is_told_from_a_declaration() {
    assert_eq!(within("extern int a; int a; extern int a = 1;", "a"), "1:12#1d 1:19#1D 1:33#1D");
    assert_eq!(within("int f(int a); inline int f(int a) { return a; }", "f"), "1:5#1d 1:26#1D");
    assert_eq!(
        within("int f(int a); inline int f(int a) { return a; }", "a"),
        "1:11#1d 1:32#2D 1:44#2"
    );
    assert_eq!(
        within("struct s *p; struct s; struct s { int m; };", "s"),
        "1:8#1d 1:21#1d 1:31#1D"
    );
    assert_eq!(within("void f(void) { __label__ l; l: goto l; }", "l"), "1:26#1d 1:29#1D 1:37#1");
}

#[test]
fn linkage_decides_what_is_one_entity() {
    let files = [
        ("a.c", "int n; static int s; enum { e };"),
        ("b.c", "static int s; enum { e }; int f(void) { extern int n, s; return n; }"),
        ("c.c", "static int n(void); int n(void) { return s(); }"),
    ];
    assert_eq!(across(&files, "n"), "a.c:1:5#1D b.c:1:52#1d b.c:1:65#1 c.c:1:12#2d c.c:1:25#2D");
    assert_eq!(across(&files, "s"), "a.c:1:19#1D b.c:1:12#2D b.c:1:55#2d c.c:1:42#3");
    assert_eq!(across(&files, "e"), "a.c:1:29#1D b.c:1:22#2D");
}

#[test]
fn what_a_header_declares_is_listed_once() {
    let header = "#ifndef H\n#define H\ntypedef struct { int m; } t;\nstatic inline int get(t *p) { return p->m; }\n#endif";
    let user = "#include \"h.h\"\n#include \"h.h\"\nint f(t v) { return get(&v) + v.m; }";
    let files = [("h.h", header), ("a.c", user), ("b.c", user)];
    assert_eq!(across(&files, "m"), "h.h:3:22#1D h.h:4:41#1 a.c:3:33#1 b.c:3:33#1");
    assert_eq!(across(&files, "get"), "h.h:4:19#1D a.c:3:21#1 b.c:3:21#1");
    assert_eq!(across(&files, "H"), "h.h:1:9#1 h.h:2:9#1D");
}

#[test]
fn a_static_function_that_each_unit_defines_is_one_for_each() {
    let user = "#include \"h.h\"\nstatic void own(void) {}";
    let files = [("h.h", "static void own(void);"), ("a.c", user), ("b.c", user)];
    assert_eq!(across(&files, "own"), "h.h:1:13#1d h.h:1:13#2d a.c:2:13#1D b.c:2:13#2D");
}

#[test]
fn an_incomplete_tag_is_the_one_that_completes_it_elsewhere() {
    let mut files = vec![
        ("api.h", "struct s *open(void);"),
        ("user.c", "#include \"api.h\""),
        ("impl.c", "struct s { int m; };\n#include \"api.h\""),
        ("alone.c", "struct s;"),
    ];
    assert_eq!(across(&files, "s"), "api.h:1:8#1d impl.c:1:8#1D alone.c:1:8#1d");
    files.push(("other.c", "struct s { char c; };"));
    assert_eq!(across(&files, "s"), "api.h:1:8#1d impl.c:1:8#1D alone.c:1:8#2d other.c:1:8#3D");
}

#[test]
fn a_diagnostic_shows_the_chains_of_macros_and_includes() {
    let project = project(&[
        ("a.h", "#define INNER missing\n#include \"b.h\""),
        ("b.h", "#define OUTER INNER\nint n = OUTER;"),
    ]);
    let errors = project.check(&Source::new("main.c", "\n#include \"a.h\""), &Options::new());
    let expected = "\
error[c-undeclared]: `missing` is not declared
  ┌─ a.h:1:15
  │
1 │ #define INNER missing
  │               ^^^^^^^ not found in this scope
  │
  ┌─ b.h:1:15
  │
1 │ #define OUTER INNER
  │               ----- in this use of the macro `INNER`
2 │ int n = OUTER;
  │         ----- in this use of the macro `OUTER`
  │
  = note: included from a.h:2
  = note: included from main.c:2

";
    assert_eq!(errors.iter().map(|error| error.render(Format::Rich)).collect::<String>(), expected);
}

#[test]
fn a_system_header_gives_errors_but_no_warnings() {
    let (project, source) = (
        project(&[("i/a.h", "#warning old\nint a = b;")]),
        Source::new("main.c", "#include <a.h>"),
    );
    let count = |kind| project.check(&source, &Options::new().with_folder(kind, "i")).len();
    assert_eq!((count(Folder::User), count(Folder::System)), (2, 1));
}
