//! What the preprocessor gives. Where C leaves a choice, the values are those of GCC 12 and Clang 19.

mod support;

use std::sync::{Arc, Mutex};

use logos::Logos;
use support::{predefining, project};
use sympool_c::{Compiler, Feature, Folder, Kind, Options, Standard};
use sympool_diagnostics::Source;
use sympool_lex::TokenKind;

/// The tokens of `main.c`, which is the first file, with one space between each two.
#[track_caller]
fn tokens_with(files: &[(&str, &str)], options: &Options) -> String {
    let (text, diagnostics) =
        project(files).preprocess(&Source::new(files[0].0, files[0].1), options);
    assert_eq!(diagnostics.first().map(ToString::to_string), None);
    let tokens = Kind::lexer(&text).spanned().filter(|token| !token.0.is_ok_and(Kind::is_trivia));
    tokens.map(|(_, span)| &text[span]).collect::<Vec<_>>().join(" ")
}

/// `;;` stands for the end of a line.
#[track_caller]
fn tokens(text: &str) -> String {
    tokens_with(&[("main.c", &text.replace(";; ", "\n"))], &Options::new())
}

#[test]
fn a_macro_is_not_expanded_inside_itself() {
    assert_eq!(tokens("#define a b a;; #define b a b;; a b"), "a b a b a b");
    assert_eq!(tokens("#define f(x) x f;; f(1)(2)"), "1 f ( 2 )");
    assert_eq!(tokens("#define id(x) x;; #define a id(a);; id(id(a))"), "a");
    // The name is read inside the expansion, which has ended by the time that the argument is expanded.
    assert_eq!(tokens("#define id(x) x;; #define a id(a;; a)"), "a");
    assert_eq!(tokens("#define f(x) x*g;; #define g(x) f(x);; f(2)(9)"), "2 * 9 * g");
}

#[test]
fn a_name_is_a_call_only_before_a_parenthesis() {
    assert_eq!(tokens("#define f() 1;; #define E;; f f E() f;; ()"), "f f ( ) 1");
    assert_eq!(tokens("#define f (x) x;; f"), "( x ) x");
    assert_eq!(tokens("#define f() 1;; f;; #define g;; ()"), "f ( )");
}

#[test]
fn arguments_are_expanded_first_unless_they_are_quoted_or_pasted() {
    let macros = "#define N 4;; #define S(x) #x;; #define XS(x) S(x);; #define CAT(a,b) a##b;; ";
    assert_eq!(
        tokens(&format!("{macros}S(N) XS(N) CAT(N,N) CAT(,N) CAT(,) CAT(<,<=)")),
        r#""N" "4" NN 4 <<="#
    );
    assert_eq!(
        tokens(&format!(r#"{macros}S( a/**/+;; b "\n" '"' ) S()"#)),
        r#""a + b \"\\n\" '\"'" """#
    );
    assert_eq!(tokens("#define TWICE(x) x x;; TWICE(__COUNTER__) __COUNTER__"), "0 0 1");
}

#[test]
fn variable_arguments_take_all_their_forms() {
    assert_eq!(
        tokens("#define f(a, ...) g(a, ## __VA_ARGS__);; f(1) f(1,) f(1,2,3)"),
        "g ( 1 ) g ( 1 , ) g ( 1 , 2 , 3 )"
    );
    assert_eq!(tokens("#define f(rest...) [0, ##rest];; f() f(1)"), "[ 0 ] [ 0 , 1 ]");
    assert_eq!(
        tokens("#define E;; #define f(...) [0 __VA_OPT__(, __VA_ARGS__)];; f() f(E) f(1)"),
        "[ 0 ] [ 0 ] [ 0 , 1 ]"
    );
    assert_eq!(
        tokens("#define f(x, ...) __VA_OPT__(a x ## x) ## b #__VA_OPT__(x  y);; f(, 1) f(q)"),
        r#"a b "y" b """#
    );
    let lone = [("main.c", "#define f(...) [0, ##__VA_ARGS__]\nf()")];
    assert_eq!(tokens_with(&lone, &Options::new().with_standard(Standard::C99)), "[ 0 , ]");
}

#[test]
fn where_the_compilers_differ_each_is_followed() {
    let text =
        "#define E\n#define S(x) #x\n#define XS(x) S([x])\n#define L(x) __LINE__\nXS(a E) L(\n)";
    assert_eq!(tokens_with(&[("main.c", text)], &predefining("__GNUC__ 12")), r#""[a ]" 5"#);
    assert_eq!(tokens_with(&[("main.c", text)], &predefining("__clang__ 1")), r#""[a]" 6"#);
    let text =
        "#define S(x) #x\n#define XS(x) S(x)\n#define ID(x) x\n#define G(x) ID(S)x\nXS(G( a))";
    assert_eq!(tokens_with(&[("main.c", text)], &predefining("__GNUC__ 12")), r#""S a""#);
    assert_eq!(tokens_with(&[("main.c", text)], &predefining("__clang__ 1")), r#""Sa""#);
}

#[test]
fn conditions_follow_the_arithmetic_of_the_widest_integers() {
    let holds = |condition: &str| {
        tokens(&format!("#define D defined D;; #if {condition};; 1;; #else;; 0;; #endif")) == "1"
    };
    for truth in [
        "2 + 3 * 4 == 14 && 1 << 2 + 1 == 8 && 7 - 2 - 1 == 4",
        "-1 > 0u && -1 < 0 && (1 ? -1 : 0u) > 0 && 0xffffffffffffffff > 0 && -7 / 2 == -3",
        "(0 ? 1 : 0 ? 2 : 3) == 3 && (1 ? 0 ? 1 : 2 : 3) == 2 && (1, 2) == 2",
        "1 || 1 / 0",
        r"'a' == 97 && '\377' < 0 && '\n' == 10 && 'ab' == 0x6162 && L'é' == 233",
        "0b11 == 3 && 010 == 8 && 1'000ull == 1000 && !unknown && !true",
        "D && defined(D) && !defined E && !defined(defined)",
    ] {
        assert!(holds(truth) && !holds(&format!("!({truth})")), "{truth}");
    }
    assert_eq!(
        tokens_with(
            &[("main.c", "#if true\nyes\n#endif")],
            &Options::new().with_standard(Standard::C23)
        ),
        "yes"
    );
    assert_eq!(
        tokens_with(
            &[("main.c", "#if '\\377' > 0\nyes\n#endif")],
            &predefining("__CHAR_UNSIGNED__ 1")
        ),
        "yes"
    );
}

#[test]
fn only_the_first_branch_that_holds_is_read() {
    assert_eq!(
        tokens(
            "#if 0;; #if 1;; a;; #endif;; #elifdef B;; b;; #elifndef B;; c;; #elif 1 / 0;; #else;; d;; #endif;; e"
        ),
        "c e"
    );
    assert_eq!(tokens("#define f(x) [x];; f(;; #ifdef f;; 1;; #else;; 2);; #endif;; )"), "[ 1 ]");
    assert_eq!(
        tokens(
            "#assert cpu(vax);; #if #cpu(vax) && #cpu && !#cpu(z80);; a;; #endif;; #unassert cpu;; #if !#cpu;; b;; #endif"
        ),
        "a b"
    );
}

#[test]
fn a_directive_starts_a_line_and_ends_with_it() {
    assert_eq!(
        tokens("/* a\n */ # /* b\n */ define A 1 \\\n+ \\\r\n2 // c\nA /* d\n */ # x"),
        "1 + 2 # x"
    );
    assert_eq!(tokens("%:define lo\\\nng(x) %:x\rlong(1\\\n2)"), "\"12\"");
    let trigraphs = [("main.c", "??=define A ??< ??/\n \"??!\" ??>\nA")];
    assert_eq!(tokens_with(&trigraphs, &Options::new().with_standard(Standard::C89)), "{ \"|\" }");
    assert_eq!(
        tokens_with(&trigraphs, &Options::new().with_feature(Feature::Trigraphs, true)),
        "{ \"|\" }"
    );
    assert_eq!(tokens("\"??!\""), "\"??!\"");
}

#[test]
fn builtin_macros_know_the_place() {
    let files = [
        ("src/main.c", "#include \"a.h\"\n#line 40 \"x\\\\y.c\"\n__LINE__ __FILE__"),
        ("src/a.h", "\n__LINE__ __FILE__ __FILE_NAME__ __BASE_FILE__ __INCLUDE_LEVEL__"),
    ];
    assert_eq!(
        tokens_with(&files, &Options::new()),
        r#"2 "src/a.h" "a.h" "src/main.c" 1 40 "x\\y.c""#
    );
    assert_eq!(tokens("__STDC_VERSION__"), "201710L");
}

#[test]
fn pragmas_save_macros_and_leave_no_tokens() {
    let text = r#"#define A 1;; #pragma push_macro("A");; #undef A;; A _Pragma("pop_macro(\"A\")") A;; #pragma weak A"#;
    assert_eq!(tokens(text), "A 1");
    assert_eq!(
        tokens(r#"#define S(x) #x;; #define XS(x) S(x);; XS(_Pragma("a"))"#),
        r#""_Pragma(\"a\")""#
    );
}

#[test]
fn headers_are_searched_in_the_order_of_their_kinds() {
    let next =
        |word: &str| format!("{word}\n#if __has_include_next(<a.h>)\n#include_next <a.h>\n#endif");
    let texts = ["quoted", "user", "system", "after"].map(next);
    let mut files = vec![
        ("main.c", "#include \"a.h\"\n|\n#define H <a.h>\n#include H\n#include <Kit/k.h>"),
        ("f/Kit.framework/Headers/k.h", "kit"),
    ];
    files.extend(
        ["q/a.h", "u/a.h", "s/a.h", "z/a.h"].into_iter().zip(texts.iter().map(String::as_str)),
    );
    let folders = [
        (Folder::After, "z"),
        (Folder::User, "s"),
        (Folder::System, "s"),
        (Folder::User, "u"),
        (Folder::User, "./u"),
        (Folder::Quoted, "q"),
        (Folder::Frameworks, "f"),
    ];
    let options = folders
        .into_iter()
        .fold(Options::new(), |options, (kind, path)| options.with_folder(kind, path));
    assert_eq!(tokens_with(&files, &options), "quoted user system after | user system after kit");
}

#[test]
fn a_header_is_read_again_unless_it_says_otherwise() {
    let files = [
        ("main.c", "#include \"all.h\"\n#include \"d/../all.h\"\n#undef G\n#include \"guard.h\""),
        (
            "all.h",
            "#include \"plain.h\"\n#include \"once.h\"\n#include \"guard.h\"\n#include \"else.h\"\n#import \"import.h\"",
        ),
        ("plain.h", "plain"),
        ("once.h", "#pragma once\nonce"),
        ("guard.h", "#if !defined(G)\n#define G\nguard\n#endif"),
        ("else.h", "#ifndef E\n#define E\nfirst\n#else\nsecond\n#endif"),
        ("import.h", "import"),
    ];
    assert_eq!(
        tokens_with(&files, &Options::new()),
        "plain once guard first import plain second guard"
    );
}

#[test]
fn the_name_of_a_header_is_not_made_of_tokens() {
    let files = [
        (
            "main.c",
            "#define linux 1\n#include <linux//it's.h>\n#if __has_include(<linux/b.h>) && !__has_include(\"c.h\")\nb\n#endif",
        ),
        ("i/linux/it's.h", "a"),
        ("i/linux/b.h", ""),
    ];
    assert_eq!(tokens_with(&files, &Options::new().with_folder(Folder::User, "i")), "a b");
}

#[test]
fn flags_come_before_the_text() {
    let files = [
        ("src/main.c", "A B F(1) C M"),
        ("first.h", "first A"),
        ("macros.h", "#define M m\nhidden"),
    ];
    let options = Options::new()
        .with_include("first.h")
        .with_macros_of("macros.h")
        .with_define("A")
        .with_define("B=b\n#error");
    let options = options.with_define("F(x)=[x]").with_define("C=c").with_undefine("C");
    assert_eq!(tokens_with(&files, &options), "first 1 1 b [ 1 ] C m");
}

#[test]
fn a_file_is_embedded_as_numbers() {
    let text = "#define N 2\n#embed \"d\" limit(N) prefix(a,) suffix(,z)\n#embed \"e\" prefix(no) if_empty(none)\n#embed \"d\" clang::offset(2)\n\
                __has_embed(\"d\") __has_embed(\"e\") __has_embed(\"f\") __has_embed(\"d\" odd(1))";
    assert_eq!(
        tokens_with(&[("main.c", text), ("d", "ABC"), ("e", "")], &Options::new()),
        "a , 65 , 66 , z none 67 1 2 0 0"
    );
}

#[test]
fn the_compiler_is_asked_once_for_a_file_of_questions() {
    let inputs = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&inputs);
    let run = move |input: &str| {
        log.lock().unwrap().push(input.to_owned());
        let known = input.split("#endif").filter(|part| part.contains("#ifdef __has_builtin"));
        Ok(known
            .collect::<String>()
            .replace("__has_builtin(odd)", "7")
            .replace("__has_builtin(even)", "0"))
    };
    let options = Options::new().with_compiler(Compiler::new(run).unwrap());
    let text = "#if __has_builtin(odd) == 7\na\n#endif\n#if __has_builtin(even) || defined __has_feature\nb\n#endif";
    for _ in 0..3 {
        assert_eq!(tokens_with(&[("main.c", text)], &options), "a");
    }
    assert_eq!(inputs.lock().unwrap().len(), 2);
}
