//! Which names are one entity. In each case, names that are spelled alike must share an entity
//! exactly when they have the same superscript, or none.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use logos::Logos;
use sympool_c::{Analyzer, Entity, Kind, NameKind, Role, ScopeKind, Standard};
use sympool_diagnostics::{Format, Source, TextSize};
use sympool_intern::Pool;

const MARKS: [char; 5] = ['¹', '²', '³', '⁴', '⁵'];

#[track_caller]
fn agree_in(standard: Standard, marked: &str) {
    let mut text = String::new();
    let mut marks: HashMap<TextSize, char> = HashMap::new();
    for character in marked.chars() {
        if MARKS.contains(&character) {
            marks.insert(TextSize::of(&text), character);
        } else {
            text.push(character);
        }
    }
    let (source, mut pool) = (Source::new("case.i", text), Pool::new());
    let analysis = Analyzer::new().with_standard(standard).analyze(&source, &mut pool);
    let errors = analysis.diagnostics().iter().filter(|found| found.is_error());
    assert_eq!(errors.map(|error| error.render(Format::Rich)).collect::<String>(), "");

    let mut by_spelling: HashMap<(&str, Option<char>), Entity> = HashMap::new();
    let mut by_entity: HashMap<Entity, (&str, Option<char>)> = HashMap::new();
    for found in analysis.occurrences() {
        let spelling = (pool.resolve(found.name), marks.remove(&found.range.end()));
        let place = format!("{spelling:?} at {}", source.location(found.range.start()));
        let entity = found.entity.unwrap_or_else(|| panic!("{place} is unresolved"));
        assert_eq!(*by_spelling.entry(spelling).or_insert(entity), entity, "{place}");
        assert_eq!(*by_entity.entry(entity).or_insert(spelling), spelling, "{place}");
    }
    assert!(marks.is_empty(), "no name ends at {marks:?}");
}

#[track_caller]
fn agree(marked: &str) {
    agree_in(Standard::default(), marked);
}

/// Two records with a member `x`, so that only the right type gives the right entity.
#[track_caller]
fn members(body: &str) {
    agree(&format!(
        "struct A {{ int x¹; }} a, *pa, make(void); struct B {{ int x²; struct A in[2]; }} b, *pb;
         void test(int i) {{ {body}; }}"
    ));
}

#[test]
#[should_panic(expected = "(\"a\", None) at case.i:1:18")]
fn a_case_that_is_marked_wrongly_fails() {
    agree("int a; int f(int a);");
}

#[test]
fn the_four_namespaces_are_apart() {
    agree("struct s¹ { int s²; } s³; void f(void) { s⁴: s³.s² = sizeof(struct s¹); goto s⁴; }");
}

#[test]
fn a_typedef_name_is_hidden_and_comes_back() {
    for body in [
        "T * x; { int T¹, x¹; T¹ * x¹; } T * y;",
        "int a, T¹; a = T¹;",
        "T T¹; T¹ = 1;",
        "T *T¹ = f(sizeof *T¹);",
        "T (T¹); T¹++;",
        "unsigned T¹; T¹ = 1;",
        "int T¹[sizeof(T)];",
        "{ enum { T¹ = sizeof(T), U = T¹ }; } T t;",
        "struct { T T¹; T : 3; T after; } s; s.T¹ = (T)1;",
        "struct { unsigned T¹ : 3; const T : 3; } s;",
        "int g(T T¹, int a[T¹]); T t;",
        "int g(int (T), T last);",
        "for (int T¹ = 0; T¹;) ; T t;",
        "if (sizeof(enum { T¹ })) f(T¹); else f(T¹); T t;",
        "do (void)(enum { T¹ })0; while ((T)0);",
        "T¹: goto T¹;",
    ] {
        agree(&format!("typedef int T; void *f(long); void test(void) {{ {body} }}"));
    }
}

#[test]
fn a_body_sees_its_own_parameters_and_no_others() {
    agree("int a; int (*f(int a¹))(int a²) { return (void *)(long)a¹; } int *p = &a;");
    agree("void f(struct s¹ { int m; } *p) { struct s¹ *q = p; q->m++; } struct s² *r;");
}

#[test]
fn redeclarations_are_one_entity() {
    agree("int n; int n; extern int n; int n = 1; static int f(); int f(void) { return n; }");
    agree("void f(void) { extern int n; } void g(int n¹) { { extern int n; } n¹++; } int n;");
    agree("int n; void f(void) { static int n¹; { extern int n; n++; } n¹++; }");
    agree("typedef int T; typedef int T; typedef T T;");
    agree("struct s; struct s *p; struct s { int m; }; struct s; int f(void) { return p->m; }");
    agree("struct s { int m; }; void f(void) { struct s *p; struct s¹; struct s¹ *q; }");
    agree("struct o { struct i { enum e { E } m; } n; }; struct i v = { E }; enum e w;");
}

#[test]
fn a_member_is_found_through_any_expression() {
    members("a.x¹, pb->x², (*pb).in[1].x¹, pb->in->x¹, 1[pb->in].x¹, (&a)->x¹, make().x¹");
    members("(pa + 1)->x¹, (1 + pb)->x², (pa++)->x¹, (pb += 1)->x², (pa, pb)->x², (*make)().x¹");
    members("((struct B *)pa)->x², (struct A){ .x¹ = 1 }.x¹, ({ pa; pb; })->x²");
    members("(i ? pa : 0)->x¹, (i ? (void *)0 : pb)->x², (pb ?: 0)->x², (i ? a : a).x¹");
    members("typeof(*pa) t; t.x¹; __auto_type u = b.in; u->x¹");
    members("_Generic(1L, int: a, default: b).x², _Generic(\"\", char *: a, default: b).x¹");
    members("__builtin_choose_expr(sizeof(b) == 12, a, b).x¹, __atomic_load_n(&pb, 0)->x²");
    members("__builtin_offsetof(struct B, in[1].x¹), __builtin_offsetof(struct B, x²)");
    members("struct { struct { union { int x³; struct A n; }; }; } s; s.x³, s.n.x¹");
}

#[test]
fn a_choice_by_type_or_by_constant_gives_the_right_record() {
    for test in [
        r#"sizeof "a\n\x41\101é" == 7 && sizeof(u"\U0001F600" "é") == 8"#,
        "__builtin_offsetof(struct B, in[1]) == 8",
        "__builtin_offsetof(struct { char c; struct { char d; long e; }; }, e) == 16",
        "__builtin_classify_type(pa) == 5",
        "_Generic((struct { unsigned u : 3; }){ 0 }.u + 0, int: 1, default: 0)",
        "_Generic(__builtin_strlen(\"\"), unsigned long: 1, default: 0)",
        "_Generic((__int128_t)0, __int128: 1, default: 0)",
        "_Generic((__float128)0, double: 0, default: 1)",
    ] {
        members(&format!("__builtin_choose_expr({test}, a, b).x¹"));
    }
    members("struct { struct A p; struct B q; } v = { __builtin_inf(), { .x² = 1 } }");
}

#[test]
fn a_designator_names_a_member_of_the_current_object() {
    members("struct B v = { .x² = 1, .in[1].x¹ = 2, .in = { { .x¹ = 3 } } }");
    members("struct { int n[2]; struct A p; struct B q; } v = { 1, 2, { .x¹ = 3 }, { .x² = 4 } }");
    members("struct { struct A p; struct B q; } v = { .q.x² = 1, { { .x¹ = 2 } } }");
    members(
        "struct { struct A p; struct B q; } v = { a, { x²: 1 } }, w[] = { [0 ... 2].p.x¹ = 1 }",
    );
    members("struct { char s[4]; int : 1; struct B q; } v = { \"abc\", { .x² = 1 } }");
}

#[test]
fn labels_belong_to_their_function_or_to_their_block() {
    agree("void f(void) { void *p = &&l; { l: goto l; } } void g(void) { l¹: goto l¹; }");
    agree("void f(void) { ({ __label__ l¹; goto l¹; l¹: 0; }); l: asm goto(\"\" :::: l); }");
}

#[test]
fn extensions_have_their_names_resolved() {
    agree("enum { N = 8 }; void f(int n) { switch (n) case 1 ... N: asm(\"\" : \"+r\"(n)); }");
    agree("void done(int *); void f(void) { int n __attribute__((cleanup(done), aligned(8))); }");
    agree("#pragma pack(1)\n__builtin_va_list v; __int128_t n; int m = __builtin_abs(1);");
    agree("void f(void) { __label__ out; void g(void) { goto out; goto out; } out: ; }");
    agree("int f(int n) { int g(int n¹) { return n¹; } return g(n); }");
    agree("int f(int n, int (^ _Nonnull b)(int)) { b = ^int (int n¹) { return n¹; }; ^{ n++; }; }");
    agree("#pragma one \\\r\n line\nint n; int *p = &n;");
    agree("int café, a$b; int f(void) { return caf\\u00e9 + a$\\\nb; }");
}

#[test]
fn old_c_has_its_own_rules() {
    let old = |marked: &str| agree_in(Standard::C89, marked);
    old("struct s { int m; }; f(p, n) struct s *p; { return p->m + n + g(); } g() { return 0; }");
    old("static n; inline = 1; f() { auto restrict; return n + inline + restrict; }");
    old("typedef int T; f() { if (sizeof(enum { T¹ })) ; return T¹; }");
}

#[test]
fn c23_infers_types_and_repeats_definitions() {
    let new = |marked: &str| agree_in(Standard::C23, marked);
    new("struct s { int m; } v; int f(void) { auto p = &v; [[maybe_unused]] l: return p->m; }");
    new("typedef int T; void f(void) { auto T¹ = 1; T¹ * 2; }");
    new("struct s { int m; }; struct s { int m; } v = { .m = 1 }; enum e : long { E }; bool b;");
}

/// `cargo xtask conformance` holds these files to Clang.
#[test]
fn every_identifier_of_the_samples_is_resolved() {
    let samples = ["entities", "extensions", "members", "modern.c23", "old.c89", "typedefs"];
    for name in samples {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../test_data/c/{name}.c"));
        let source = Source::new(name, fs::read_to_string(path).unwrap());
        let standard = name.split_once('.').map_or(Standard::Gnu17, |(_, s)| s.parse().unwrap());
        let analysis = Analyzer::new().with_standard(standard).analyze(&source, &mut Pool::new());
        assert!(!analysis.diagnostics().iter().any(|found| found.is_error()), "{analysis:?}");
        assert!(analysis.occurrences().all(|found| found.entity.is_some()), "{name}");
        let identifiers = Kind::lexer(source.text()).filter(|kind| *kind == Ok(Kind::Identifier));
        assert!(analysis.occurrences().len() > identifiers.count() / 4, "{name}");
    }
}

#[test]
fn occurrences_have_roles_kinds_and_original_places() {
    let text =
        "# 10 \"d\\\\\\303\\251.h\" 1\nenum e { E };\n#line 3\nint f(int p) { l: return q; }";
    let analysis = Analyzer::new().analyze(&Source::new("a.i", text), &mut Pool::new());
    let found: Vec<(Role, NameKind, String)> = analysis
        .occurrences()
        .map(|name| (name.role, name.kind, analysis.source().location(name.range.start())))
        .map(|(role, kind, place)| (role, kind, place.to_string()))
        .collect();
    let expected = [
        (Role::Declaration, NameKind::Enum, "10:6"),
        (Role::Declaration, NameKind::Enumerator, "10:10"),
        (Role::Declaration, NameKind::Function, "3:5"),
        (Role::Declaration, NameKind::Parameter, "3:11"),
        (Role::Declaration, NameKind::Label, "3:16"),
        (Role::Reference, NameKind::Unknown, "3:26"),
    ];
    assert_eq!(found, expected.map(|(role, kind, place)| (role, kind, format!("d\\é.h:{place}"))));
    let last = TextSize::of(text) - TextSize::new(3);
    assert_eq!(analysis.file().scope_at(last).kind(), ScopeKind::Function);
}

#[test]
fn an_analysis_keeps_its_names_through_a_purge() {
    let (source, mut pool) = (Source::new("a.i", "int f(int p) { return q.m; }"), Pool::new());
    let analysis = Analyzer::new().analyze(&source, &mut pool);
    pool.purge(&analysis);
    let names: Vec<&str> = analysis.occurrences().map(|found| pool.resolve(found.name)).collect();
    assert_eq!((names, pool.len()), (vec!["f", "p", "q", "m"], 4));
}

#[test]
fn keywords_are_known_however_many_names_came_before_them() {
    let mut pool = Pool::from_iter(["int"]);
    pool.extend((0..70_000).map(|number| number.to_string()));
    let analysis = Analyzer::new()
        .analyze(&Source::new("a.i", "static int f(int p) { return p; }"), &mut pool);
    let names: Vec<&str> = analysis.occurrences().map(|found| pool.resolve(found.name)).collect();
    assert_eq!((names, analysis.diagnostics().len()), (vec!["f", "p", "p"], 0));
}
