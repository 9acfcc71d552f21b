//! Each trial fails for a front end that has its fault, and shows a small case.

use std::fs;
use std::sync::Mutex;
use std::thread::{self, ThreadId};
use std::time::Duration;

use sympool_diagnostics::{Diagnostic, TextRange, TextSize};
use sympool_scope::{Declaration, Edge, Language};
use sympool_snapshot::assert_trials;
use sympool_workspace::{Binder, Check, FrontEnd, catch_panic};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// On an `(` with no `)`.
    Panics,
    /// It reads the text of an import, and does not say so.
    ReadsImports,
    /// Likewise, and minds only a name that a rename makes.
    MindsRenames,
    MindsThreads,
}

/// `+name` declares, `<path` imports, and any other word is a use.
struct Words(Fault, Mutex<Option<ThreadId>>);

impl Language for Words {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

impl FrontEnd for Words {
    type Language = Words;
    type Tree = ();
    const NAME: &str = "words";
    const EXTENSIONS: &[&str] = &["words"];
    const ROOT: () = ();

    fn bind(&self, mut file: Binder<'_, Words>) {
        let whole = file.source.text();
        assert!(self.0 != Fault::Panics || !whole.contains('(') || whole.contains(')'), "no `)`");
        if self.0 == Fault::MindsThreads {
            thread::sleep(Duration::from_millis(1));
            let this = thread::current().id();
            if *self.1.lock().unwrap().get_or_insert(this) != this {
                file.syntax_error(TextRange::default(), "another thread");
            }
        }
        let mut end = TextSize::new(0);
        for word in whole.split([' ', '\n']) {
            end += TextSize::of(word);
            let text = word.trim_start_matches(['+', '<', '#']);
            let range = TextRange::new(end - TextSize::of(text), end);
            let name = file.pool.intern(text);
            match word.chars().next() {
                None | Some('(' | ')') => {}
                Some('+') => _ = file.declare(Declaration::new((), name, range, ()).exported()),
                Some('#') => _ = file.declare(Declaration::new((), name, range, ())),
                Some('<') => file.names.add_edge(Edge::new(file.imports.add(text, range), range)),
                _ => _ = file.names.refer_later((), name, range),
            }
            end += TextSize::of(' ');
        }
    }

    fn check(&self, check: &mut Check<'_, Words>) {
        check.defaults();
        for (range, imported) in check.file().imports() {
            let text = imported.source().text();
            if self.0 == Fault::ReadsImports && !text.contains("#own")
                || self.0 == Fault::MindsRenames && text.contains("ownx")
            {
                let place = check.file().source().span(range);
                check.report(Diagnostic::error("odd", "odd import").with_primary(place, ""));
            }
        }
    }
}

fn outcome(fault: Fault) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("shapes"), "+circle +square\n#own\n( circle )\nown\n").unwrap();
    fs::write(folder.path().join("main"), "<shapes\ncircle\n+size\nsize square\n").unwrap();
    let outcome = catch_panic(|| assert_trials!(folder.path(), || Words(fault, Mutex::default())));
    outcome.map_err(|message| message.split_once("failed: ").unwrap().1.to_owned())
}

#[test]
fn a_sound_front_end_passes() {
    assert_eq!(outcome(Fault::None), Ok(()));
}

#[test]
fn a_panic_is_shrunk_to_a_fixture() {
    let message = outcome(Fault::Panics).unwrap_err();
    assert!(message.starts_with("the front end panics") && message.contains("no `)`"), "{message}");
    assert!(message.ends_with("\n\n//- shapes\n(\n"), "{message}");
}

#[test]
fn a_read_that_is_not_declared_shows_after_an_edit() {
    let message = outcome(Fault::ReadsImports).unwrap_err();
    assert!(message.starts_with("a workspace that was edited differs"), "{message}");
    assert!(message.contains("error[odd]") && message.contains("//- main\n<shapes\n"), "{message}");
    assert!(!message.contains("circle") && message.matches("Then").count() == 1, "{message}");
}

#[test]
fn a_rename_that_brings_an_error_is_caught() {
    let message = outcome(Fault::MindsRenames).unwrap_err();
    assert!(message.starts_with("a rename was accepted that changes the meaning"), "{message}");
    assert!(message.ends_with("\nThen `own` is renamed to `ownx`.\n"), "{message}");
}

#[test]
fn a_result_that_depends_on_threads_is_caught() {
    let message = outcome(Fault::MindsThreads).unwrap_err();
    assert!(message.contains("another thread"), "{message}");
}
