//! The ways in which one file can depend on another without naming what it exports.

use std::collections::HashMap;

use sympool_diagnostics::{Diagnostic, Source, TextRange};
use sympool_scope::{Declaration, Edge, Language};
use sympool_workspace::{Binder, Check, FrontEnd, Imported, Workspace};

/// `<path` imports, `^path` also nests this file in that one, `-name` declares in private, and a plain word is a use.
/// `?` asks for the length of each import's text, and `!` makes binding panic while an import's tree has `bad`.
struct Words;

impl Language for Words {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

impl FrontEnd for Words {
    type Language = Words;
    type Tree = Vec<String>;
    const NAME: &str = "words";
    const EXTENSIONS: &[&str] = &[];
    const ROOT: () = ();
    const BINDS_IN_ORDER: bool = true;

    fn bind(&self, mut file: Binder<'_, Words>) -> Vec<String> {
        let words: Vec<String> = file.source.text().split_whitespace().map(String::from).collect();
        for path in words.iter().filter_map(|word| word.strip_prefix(['<', '^'])) {
            file.imports.add(path, TextRange::default());
        }
        words
    }

    fn bind_in_order(
        &self,
        words: &mut Vec<String>,
        mut file: Binder<'_, Words>,
        mut others: Imported<'_, Words>,
    ) {
        let imports: Vec<_> =
            file.imports.list().iter().filter_map(|import| import.file()).collect();
        for &id in &imports {
            file.names.add_edge(Edge::new(id, TextRange::default()));
        }
        for (word, at) in words.iter().zip(0..) {
            let name = file.pool.intern(word.trim_start_matches('-'));
            let range = TextRange::at(at.into(), 1.into());
            let root = file.names.scope().id();
            match word.as_bytes()[0] {
                b'<' | b'?' => {}
                b'^' => file.names.nest_in(imports[0]),
                b'-' => _ = file.declare(Declaration::new((), name, range, ()).exported_to(root)),
                b'!' => {
                    others.depend_on(imports[0]);
                    assert!(
                        !others.tree(imports[0]).unwrap().contains(&"-bad".into()),
                        "it is bad"
                    );
                }
                _ => _ = file.names.refer((), name, range),
            }
        }
    }

    fn check(&self, check: &mut Check<'_, Words>) {
        check.defaults();
        for (_, imported) in check
            .file()
            .imports()
            .filter(|_| check.tree().contains(&"?".into()))
            .collect::<Vec<_>>()
        {
            check.depend_on(imported);
            check.report(Diagnostic::warning("length", imported.source().text().len().to_string()));
        }
    }
}

/// Opens a file, and gives the messages of the one called `watched`.
fn edit(workspace: &mut Workspace<Words>, name: &str, text: &str) -> Vec<String> {
    workspace.open(Source::new(name, text));
    workspace.update_here(&HashMap::<String, String>::new());
    workspace
        .file("watched")
        .unwrap()
        .diagnostics()
        .iter()
        .map(|it| it.message().to_owned())
        .collect()
}

#[test]
fn a_private_name_is_used_for_as_long_as_a_nested_file_uses_it() {
    let (mut workspace, unused) = (Workspace::new(Words), ["the variable `secret` is never used"]);
    assert_eq!(edit(&mut workspace, "watched", "-secret"), unused);
    assert_eq!(edit(&mut workspace, "stranger", "<watched secret"), unused);
    assert_eq!(edit(&mut workspace, "child", "^watched secret"), [""; 0]);
    assert_eq!(edit(&mut workspace, "child", "^watched"), unused);
    assert_eq!(edit(&mut workspace, "child", "^watched secret"), [""; 0]);
    workspace.close("child");
    assert_eq!(edit(&mut workspace, "stranger", ""), unused);
}

#[test]
fn a_pass_that_depends_on_a_file_follows_its_every_change() {
    let mut workspace = Workspace::new(Words);
    edit(&mut workspace, "watched", "<other ?");
    assert_eq!(edit(&mut workspace, "other", " "), ["1"]);
    assert_eq!(edit(&mut workspace, "other", "  "), ["2"]);
}

#[test]
fn a_file_whose_binding_panics_recovers_when_the_cause_is_gone() {
    let mut workspace = Workspace::new(Words);
    workspace.open(Source::new("other", ""));
    assert_eq!(edit(&mut workspace, "watched", "<other !"), [""; 0]);
    assert_eq!(
        edit(&mut workspace, "other", "-bad"),
        ["the front end panicked on this file: it is bad"]
    );
    assert!(workspace.file("watched").unwrap().tree().is_none());
    assert_eq!(edit(&mut workspace, "other", ""), [""; 0]);
}
