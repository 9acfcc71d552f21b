//! The candidates of an ambiguous name: their order, and how many are listed.

use std::collections::HashMap;

use sympool_diagnostics::{Diagnostic, TextRange};
use sympool_scope::{Declaration, Language, Sharing};
use sympool_workspace::{Binder, Check, FrontEnd, Problem, Workspace};

/// All files are one package. `+` declares its only name, `?` uses it, and any other word imports a file.
struct OneName;

impl Language for OneName {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

impl FrontEnd for OneName {
    type Language = OneName;
    type Tree = ();
    const NAME: &str = "one-name";
    const EXTENSIONS: &[&str] = &[];
    const ROOT: () = ();

    fn bind(&self, mut file: Binder<'_, OneName>) {
        let (name, range) = (file.pool.intern("x"), TextRange::up_to(1.into()));
        file.names.share_scope(Sharing::Everywhere);
        for word in file.source.text().split(' ') {
            match word {
                "+" => _ = file.declare(Declaration::new((), name, range, ()).exported()),
                "?" => _ = file.names.refer((), name, range),
                path => _ = file.imports.add(path, range),
            }
        }
    }

    fn describe<'w>(
        &self,
        problem: Problem<'w, OneName>,
        check: &mut Check<'w, OneName>,
    ) -> Option<Diagnostic> {
        let Problem::Ambiguous(_, candidates) = problem else { return None };
        let workspace = check.file().workspace();
        let files = candidates.iter().map(|it| workspace.file_by_id(it.file().id()).unwrap());
        Some(Diagnostic::error("files", Vec::from_iter(files.map(|it| it.name())).join(" ")))
    }
}

/// The files of the candidates that `main` is told of, when so many others declare the name.
fn candidates(count: usize, main: &str) -> Vec<String> {
    let mut files: HashMap<_, _> = numbered(0..count).map(|name| (name, "+".to_owned())).collect();
    files.insert("main".to_owned(), main.to_owned());
    let mut workspace = Workspace::new(OneName);
    for name in files.keys() {
        workspace.add(name);
    }
    workspace.update(&files);
    let diagnostics = workspace.file("main").unwrap().diagnostics();
    diagnostics[0].message().split(' ').map(String::from).collect()
}

fn numbered(numbers: impl IntoIterator<Item = usize>) -> impl Iterator<Item = String> {
    numbers.into_iter().map(|number| format!("{number:03}"))
}

#[test]
fn those_of_imported_files_come_first_and_the_rest_by_name() {
    assert_eq!(candidates(5, "003 001 ?"), Vec::from_iter(numbered([3, 1, 0, 2, 4])));
}

#[test]
fn a_long_list_is_cut_after_it_is_put_in_order() {
    for count in [257, 400] {
        let expected = numbered([count - 1, 7].into_iter().chain(0..7).chain(8..255));
        assert_eq!(candidates(count, &format!("{} 007 ?", count - 1)), Vec::from_iter(expected));
    }
}
