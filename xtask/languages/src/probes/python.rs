//! Questions about Python.

use sympool::scope::Unresolved;

use super::{A, B, C, Probe, Project, locate};
use crate::python::binder::{Kind, Python, bind};

fn py(texts: &[&'static str]) -> Project<Python> {
    let mut project = Project::new(Kind::Module, texts);
    let Project { pool, table, files } = &mut project;
    for &(id, text) in &*files {
        let parsed = ruff_python_parser::parse_module(text).expect("the probe is valid");
        bind(table.build(id), pool, &|_, name| locate(files, name), &parsed.syntax().body);
    }
    project
}

impl Project<Python> {
    fn lookup_x(&self, at: &str) -> String {
        self.place(self.file(A).lookup_at(self.at(A, at), (), self.name("x")))
    }
}

#[rustfmt::skip]
pub(super) fn probes() -> Vec<Probe> {
    let class = py(&["x = 1\nclass C:\n  x = 2\n  def m(self): return x #"]);
    let class_scope = class.file(A).scopes().find(|scope| scope.kind() == Kind::Class).unwrap();
    let mut global = py(&["x = 1\ndef f():\n  x = 2\n  def g():\n    global x; y = 3\n    return x #"]);
    let (at, x) = (global.at(A, "x #"), global.name("x"));
    let completion = global.file(A).visible_at(at, ()).find(|&(name, _)| name == x);
    let iterable = py(&["def f(x):\n  return [x\n    for x in\n    x ] #"]);
    let private = py(&["_p = 1", "from a import *\n_p #", "from a import _p\n_p #"]);
    vec![
        ("a method skips its class: definition", class.definition(A, "x #"), "a:1"),
        ("a method skips its class: lookup", class.lookup_x("x #"), "a:1"),
        ("a method is a child of its class", class_scope.children().count().to_string(), "1"),
        ("a method is not offered its class's names",
            py(&["class C:\n  total = 2\n  def m(self): return totl"]).suggestion(A), ""),
        ("nor is a comprehension",
            py(&["class C:\n  total = 2\n  m = [totl for _ in ()]"]).suggestion(A), ""),
        ("`global`: definition", global.definition(A, "x #"), "a:1"),
        ("`global`: lookup by offset", global.lookup_x("x #"), "a:1"),
        ("`global`: lookup from the scope", global.place(global.file(A).scope_at(at).lookup((), x)), "a:1"),
        ("`global`: completion", global.place(completion.map(|it| it.1).ok_or(Unresolved::Undeclared)), "a:1"),
        ("`global`: the module's variable takes a local's name", global.rename(A, "x = 1", "y"), "refused"),
        ("`global`: a local takes its name", global.rename(A, "y = 3", "x"), "refused"),
        ("the first iterable is outside: definition", iterable.definition(A, "x ]"), "a:1"),
        ("the first iterable is outside: lookup", iterable.lookup_x("x ]"), "a:1"),
        ("a walrus takes the name of the loop's variable",
            py(&["def f(v):\n  return [(y := i)\n    for i in v]"]).rename(A, "y :=", "i"), "refused"),
        ("a variable that is only written through `nonlocal` is unused",
            py(&["def f():\n  n = 0\n  def g():\n    nonlocal n\n    n = 1\n  return g"]).unused(A), "n"),
        ("an import stays in its function",
            py(&["k = 1", "def f():\n  from a import k\ndef g():\n  return k #"]).definition(B, "k #"), "Undeclared"),
        ("an import in a function hides the module's name",
            py(&["k = 1", "k = 2\ndef f():\n  from a import k\n  return k #"]).definition(B, "k #"), "a:1"),
        ("the last of two star imports counts",
            py(&["k = 1", "k = 2", "from a import *\nfrom b import *\nk #"]).definition(C, "k #"), "b:1"),
        ("a star import replaces an earlier variable",
            py(&["k = 1", "k = 2\nfrom a import *\nk #"]).definition(B, "k #"), "a:1"),
        ("a name with an underscore can be imported by name", private.definition(C, "_p #"), "a:1"),
        ("but not by a star", private.definition(B, "_p #"), "Undeclared"),
    ]
}
