//! What the target and the flags change. `support::mentions` explains the notation.

mod support;

use support::{mentions, predefining, project};
use sympool_c::{Feature, Options};
use sympool_diagnostics::Source;

const MSVC: &str = "__clang__ 1, _MSC_VER 1933, _MSC_EXTENSIONS 1, _WIN32 1, __SIZEOF_LONG__ 4, __STDC_VERSION__ 201710L";
const AVR: &str = "__GNUC__ 5, __AVR__ 1, __FLASH 1, __MEMX 1, __INT24_MAX__ 8388607L, __FRACT_FBIT__ 15, __SIZEOF_INT__ 2, \
                   __SIZEOF_POINTER__ 2, __BIGGEST_ALIGNMENT__ 1, __SIZE_TYPE__ unsigned int";

fn is_accepted(text: &str, options: &Options) -> bool {
    project(&[]).check(&Source::new("a.c", text), options).is_empty()
}

#[track_caller]
fn within(text: &str, options: &Options, name: &str) -> String {
    mentions(&[("a.c", text)], options, name).replace("a.c:", "")
}

#[test]
fn a_dialect_has_its_own_keywords_and_leaves_them_to_the_others_as_names() {
    let microsoft = Options::new().with_feature(Feature::Microsoft, true);
    for (options, text, names) in [
        (
            predefining(MSVC),
            "unsigned __int64 a; __forceinline void f(char * __ptr32 p) {} size_t s; static_assert(1, \"\");",
            "__int64, __ptr32",
        ),
        (
            microsoft.clone(),
            "void f(int a) { __try { __leave; } __except (a) {} __try {} __finally { __assume(a); } }",
            "__try",
        ),
        (
            microsoft,
            "void f(void) { __pragma(warning(push)) __asm { mov eax, 1 }\n__asm int 3\nint a; }",
            "__pragma",
        ),
        (
            predefining(AVR),
            "const __flash char t[2]; __uint24 w; int f(const __memx char *p); _Sat _Fract h = 0.5r;",
            "__flash, __uint24",
        ),
        (
            Options::new().with_feature(Feature::FixedPoint, true),
            "unsigned long _Accum g = 1.5ulk;",
            "_Accum",
        ),
        (
            predefining("__VEC__ 10206"),
            "vector bool int a = (vector unsigned){0}; __vector pixel b; int vector;",
            "vector, __pixel",
        ),
        (predefining("__STDC_VERSION__ 202311L"), "bool b = true;", "true"),
    ] {
        assert!(is_accepted(text, &options) && !is_accepted(text, &Options::new()), "{text}");
        assert!(is_accepted(&format!("int {names};"), &Options::new()), "{names}");
    }
    assert!(is_accepted(
        "int asm, typeof;",
        &Options::new().with_feature(Feature::GnuKeywords, false)
    ));
    assert!(is_accepted(
        "int __int64;",
        &predefining("__GNUC__ 12").with_feature(Feature::Microsoft, true)
    ));
}

#[test]
fn sizes_are_those_of_the_target() {
    let holds = |condition: &str, options: &Options| {
        let text = format!(
            "struct {{ int m; }} a;\nstruct {{ int m; }} b;\nint c = __builtin_choose_expr({condition}, a, b).m;"
        );
        within(&text, options, "m").ends_with("#1")
    };
    for (macros, condition) in [
        (MSVC, "sizeof(long) == 4"),
        (AVR, "sizeof(struct { char c; int *p; }) == 3"),
        (
            AVR,
            "_Generic(40000, long: 1, default: 0) && _Generic(sizeof 1, unsigned: 1, default: 0)",
        ),
        (AVR, "_Generic(+(unsigned short)1, unsigned: 1, default: 0)"),
        (
            "__i386__ 1, __SIZEOF_LONG_DOUBLE__ 12",
            "sizeof(struct { int i; long long l; long double d; }) == 24",
        ),
        ("__CHAR_UNSIGNED__ 1", "(char)-1 > 0"),
        ("__WCHAR_TYPE__ short unsigned int", "sizeof L\"ab\" == 6"),
        ("__ARM_SIZEOF_MINIMAL_ENUM 1", "sizeof(enum { e }) == 1"),
    ] {
        assert!(
            holds(condition, &predefining(macros)) && !holds(condition, &Options::new()),
            "{condition}"
        );
    }
}

#[test]
fn microsoft_lets_any_struct_be_an_anonymous_member() {
    let text = "typedef struct s { int id; } t;\nstruct a { struct s; } a = { .id = 1 };\nstruct b { union { t; }; } b;\nint n = a.id + b.id;";
    for options in [
        Options::new().with_feature(Feature::Microsoft, true),
        predefining("__GNUC__ 12, __MINGW32__ 1"),
    ] {
        assert_eq!(within(text, &options, "id"), "1:24#1D 2:31#1 4:11#1 4:18#1");
    }
    assert!(!is_accepted(text, &Options::new()));
}

#[test]
fn the_arguments_of_attributes_name_things() {
    let options = Options::new();
    let text = "int old(void) __attribute__((alias(\"new\")));\nint new(void) { return 0; }";
    assert!(!is_accepted(
        "void f(char *, ...) __attribute__((format(printf, FIRST, 2)));",
        &options
    ));
    let tag = "typedef int t; int n __attribute__((type_tag_for_datatype(t, t, must_be_null)));";
    assert_eq!(within(tag, &options, "t"), "1:13#1D 1:62#1");
    assert_eq!(within(text, &options, "new"), "1:37#1 2:5#1D");
    let text = "int lock;\nstruct s { int a __attribute__((guarded_by(lock))); };\n\
                void f(void) __attribute__((requires_capability(!lock), annotate(\"a\", &lock)));";
    assert_eq!(within(text, &options, "lock"), "1:5#1D 2:44#1 3:50#1 3:72#1");
    assert_eq!(
        within("struct s { int a __attribute__((guarded_by(&lock))), lock; };", &options, "lock"),
        "1:45#1 1:54#1D"
    );
    let text = "void f(void (*g)(int), int n) __attribute__((callback(g, n), callback(g, __)));";
    assert_eq!(within(text, &options, "n"), "1:28#1d 1:58#1");
    assert_eq!(
        within("enum { N }; __declspec(dllexport align(N) section(N)) int a;", &options, "N"),
        "1:8#1D 1:40#1"
    );
    assert_eq!(
        within("int iOS = __builtin_available(macOS 12.3.1, iOS 15, *);", &options, "iOS"),
        "1:5#1D"
    );
}

#[test]
fn an_overload_is_named_only_where_it_is_sure() {
    let chosen = |first: &str, second: &str, usage: &str| {
        let declare = |rest: &str| {
            format!(
                "__attribute__((overloadable)) int f{};\n",
                rest.replace("IF", "__attribute__((enable_if").replace('$', ", \"\")))")
            )
        };
        let text = format!(
            "typedef int v __attribute__((vector_size(16)));\n{}{}void g(v u, int i) {{ {usage}; }}",
            declare(first),
            declare(second)
        );
        within(&text, &Options::new(), "f").pop().unwrap()
    };
    assert_eq!(chosen("(int x)", "(long x)", "f(4L)"), '2');
    assert_eq!(chosen("(int x) IF(0$", "(long x)", "f(4)"), '2');
    assert_eq!(chosen("(int x) IF(1$", "(int x)", "f(4)"), '1');
    assert_eq!(chosen("(int x)", "(long x) IF(x > 0$", "f(4)"), '1');
    assert_eq!(chosen("(v x)", "(v x, v y)", "f(u, u)"), '2');
    for (first, second, usage) in [
        ("(int x) IF(x > 0$", "(long x)", "f(i)"),
        ("(v x)", "(long x)", "f(u)"),
        ("(short x)", "(long x)", "f(i)"),
        ("(int x, long y)", "(long x, int y)", "f(i, i)"),
        ("(int x)", "(long x)", "int (*p)(int) = f"),
    ] {
        assert_eq!(chosen(first, second, usage), '0', "{first} and {second}");
    }
}
