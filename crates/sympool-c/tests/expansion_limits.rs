//! Runaway includes and macros meet the stated limits, and long input works, on a small stack.

mod support;

use std::thread;

use sympool_c::Options;
use sympool_diagnostics::Source;

/// The messages for the first file.
fn messages(files: &[(&str, &str)]) -> Vec<String> {
    let work = || {
        let unit =
            support::project(files).analyze(&Source::new(files[0].0, files[0].1), &Options::new());
        unit.diagnostics().iter().map(|found| found.message().to_owned()).collect()
    };
    thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(512 << 10)
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    })
}

fn of_text(text: &str) -> Vec<String> {
    messages(&[("a.c", text)])
}

fn nested(name: &str, depth: usize) -> String {
    format!("{}1{}", format!("{name}(").repeat(depth), ")".repeat(depth))
}

#[test]
fn an_exponential_macro_is_refused_and_what_came_before_is_checked() {
    for body in ["x+x+x+x+x+x+x+x", "Q(x x x x x x x x)", "J(x,x)"] {
        let macros = format!(
            "#define S(x) #x\n#define Q(x) S(x)\n#define J(x,y) x##y\n#define F(x) {body}\n"
        );
        let text = format!("{macros}int f(void) {{ a; goto end; {}; end: b; }}", nested("F", 40));
        assert_eq!(
            of_text(&text),
            ["`a` is not declared", "expanding this takes more than 16777216 steps"]
        );
    }
}

#[test]
fn many_uses_that_are_each_within_the_limit_are_refused_together() {
    let text = format!(
        "#define F(x) x x x x x x x x\n#define DROP(x)\n#define G(x) DROP(x)\n{}",
        format!("G({})\n", nested("F", 7)).repeat(100)
    );
    assert!(
        matches!(&of_text(&text)[..], [only] if only.starts_with("the macros and includes of this unit take more"))
    );
}

#[test]
fn a_long_token_that_is_repeated_is_paid_for() {
    let (long, repeated) = ("x".repeat(60_000), nested("F", 5).replace('1', "S"));
    let macros = format!("#define S \"{long}\"\n#define F(x) x x x x x x x x\n");
    for text in [
        format!("{macros}char *s = {repeated};"),
        format!("{macros}#define H < {repeated} >\n#include H"),
        format!(
            "#if __INCLUDE_LEVEL__ < 99\n#ident {long}\n#undef {long}\n#include __FILE__\n#include __FILE__\n#endif"
        ),
    ] {
        assert!(matches!(&of_text(&text)[..], [only] if only.ends_with(" steps")));
    }
}

#[test]
fn includes_without_end_are_refused() {
    assert_eq!(
        of_text("#include __FILE__\n#include __FILE__"),
        ["includes are nested more than 200 deep"]
    );
    let text = format!(
        "#if __INCLUDE_LEVEL__ < 100\n#include \"{0}a.c\"\n#include \"{0}a.c\"\n#endif",
        "/".repeat(900)
    );
    let files = [("/a.c", &*text)];
    assert!(
        matches!(&messages(&files)[..], [only] if only.starts_with("the macros and includes of this unit"))
    );
}

#[test]
fn arguments_nest_up_to_the_limit() {
    let text = |depth| format!("#define F(x) x\nint a = {};", nested("F", depth));
    assert_eq!(of_text(&text(1000)), [""; 0]);
    assert_eq!(of_text(&text(1100)), ["macros are nested more than 1024 deep in arguments"]);
}

#[test]
fn questions_to_the_compiler_are_limited() {
    let text: String = (0..500).map(|n| format!("#if __has_builtin(b{n})\n#endif\n")).collect();
    assert_eq!(of_text(&text), ["this unit asks the compiler more than 400 things"]);
}

#[test]
fn long_and_deep_directives_have_no_limit() {
    const MANY: usize = 50_000;
    let chain: String = (0..MANY).map(|n| format!("#define M{n} M{} + z\n", n + 1)).collect();
    let parameters = (0..MANY).map(|n| format!("p{n}")).collect::<Vec<_>>().join(",");
    for text in [
        format!("{}int a = b;\n{}", "#if 1\n".repeat(MANY), "#endif\n".repeat(MANY)),
        format!("#if 0\n{}#else\nint a = b;\n#endif", "#elif 0\n".repeat(MANY)),
        format!("#if {}\nint a = b;\n#endif", nested("-", MANY)),
        format!("{chain}#define M{MANY} b\nint z, a = M0;"),
        format!(
            "#define F({parameters}) p0 + p{}\nint a = F({}b);",
            MANY - 1,
            "1,".repeat(MANY - 1)
        ),
        format!("#define S(x) #x\nchar *s = S(\"{}\"), a = b;", "x".repeat(2 * MANY)),
    ] {
        assert_eq!(of_text(&text), ["`b` is not declared"], "{}", &text[..20]);
    }
}
