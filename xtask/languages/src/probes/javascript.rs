//! Questions about JavaScript.

use oxc_allocator::Allocator;

use super::{A, B, C, Probe, Project, locate};
use crate::javascript::binder::{JavaScript, Kind, Namespace, bind};
use crate::javascript::corpus::Script;

fn js(texts: &[&'static str]) -> Project<JavaScript> {
    let mut project = Project::new(Kind::Function, texts);
    let Project { pool, table, files } = &mut project;
    for &(id, text) in &*files {
        let script = Script::new(text.into(), text.into(), texts.len() > 1);
        let allocator = Allocator::default();
        let program = script.parse(&allocator).program;
        bind(
            table.build(id),
            |name| pool.intern(name),
            &mut |name, _| locate(files, name),
            &program,
        );
    }
    project
}

#[rustfmt::skip]
pub(super) fn probes() -> Vec<Probe> {
    const K: &str = "export const k = 1;";
    let renamed = js(&["const x = 1;\nexport { x as y };\ny;", "import { x } from 'a';"]);
    let alias = js(&[K, "import { k as m } from 'a';\nm;"]);
    let exported = js(&["const x = 1;\nexport { x as y };", "import { y } from 'a';"]);
    let uses_of_x = exported.file(A).binding_at(exported.at(A, "x = 1")).unwrap().references();
    vec![
        ("a var takes the name of a let that it is hoisted through",
            js(&["function f() {\n { let b = 1;\n { var a = 2; } }\n}"]).rename(A, "a = 2", "b"), "refused"),
        ("a var takes the name of the catch parameter around it",
            js(&["function f() {\n try { throw 0 } catch (e) { var a = 2; }\n return a;\n}"]).rename(A, "a = 2", "e"), "refused"),
        ("a let takes the name of a parameter with a default",
            js(&["function f(a = 1) {\n let b = 2;\n return b;\n}"]).rename(A, "b = 2", "a"), "refused"),
        ("a new name would be hidden by a local",
            js(&["let a = 1; function f() { let b; return a }"]).rename(A, "a = 1", "b"), "refused"),
        ("what is only written, or only calls itself, is unused",
            js(&["let n;\nn = 1;\nfunction f() { f() }"]).unused(A), "n f"),
        ("labels end at a function",
            js(&["out: for (;;) {\n (function () { break_here })\n}"]).visible(A, "break_here", Namespace::Label), ""),
        ("`export as` binds nothing in its file", renamed.unresolved(A), "y"),
        ("`export as` does not export the old name", renamed.unresolved(B), "x"),
        ("`default` is no completion",
            js(&["function f() {}\nexport default f;\n/*here*/", "import g from 'a'; g();"]).visible(A, "/*here", Namespace::Value), "f"),
        ("`export *` binds nothing in its file", js(&[K, "export * from 'a';\nk;"]).unresolved(B), "k"),
        ("one name is imported from one file and passed on from another",
            js(&[K, "export const k = 2;", "import { k } from 'a';\nexport { k } from 'b';\nk;"]).unresolved(C), ""),
        ("`export *` leaves out the default",
            js(&["export default 1;", "export * from 'a';", "import d from 'b';"]).unresolved(C), "default"),
        ("an alias is found where it is written",
            alias.list(alias.file(B).binding_at(alias.at(B, "m }")).map(|it| it.name()).into_iter()), "m"),
        ("a constant takes the name of an import",
            js(&[K, "import { k } from 'a';\nconst z = 2;"]).rename(B, "z =", "k"), "refused"),
        ("the importer's name for a default export is its own",
            js(&["export default function foo() {}", "import foo from 'a';\nfunction g(bar) { return foo(bar) }"]).rename(A, "foo", "bar"), "allowed"),
        ("`export { x as y }` is one use of x",
            uses_of_x.filter(|used| used.file() == exported.file(A)).count().to_string(), "1"),
        ("a new name would be hidden by an importer's parameter",
            js(&[K, "import { k } from 'a';\nfunction g(z) { return k }"]).rename(A, "k =", "z"), "refused"),
        ("a new name would capture an importer's global",
            js(&[K, "import { k } from 'a';\nconsole.log(k)"]).rename(A, "k =", "console"), "refused"),
        ("a new name would collide with an importer's other import",
            js(&[K, "export const z = 1;", "import { k } from 'a';\nimport { z } from 'b';\nk"]).rename(A, "k =", "z"), "refused"),
        ("a misspelt import is compared with the exports",
            js(&["export const width = 1;", "import { widht } from 'a';"]).suggestion(B), "width"),
    ]
}
