//! Many files, and keeping them up to date.

#![expect(deprecated, reason = "`Analysis` must keep working, and runs all of a workspace")]

use std::collections::HashMap;

use sympool_diagnostics::Source;
use sympool_intern::Pool;
use sympool_ops::analysis::RenameError;
use sympool_ops::{Analysis, Options, Program};

#[derive(Default)]
struct Project {
    analysis: Analysis,
    pool: Pool,
    disk: HashMap<String, String>,
}

impl Project {
    fn new(main: &str, files: &[(&str, &str)]) -> Project {
        let mut project = Project::default();
        project.disk.extend(files.iter().map(|&(name, text)| (name.into(), text.into())));
        project.analysis.open(Source::new("main", main));
        project.update();
        project
    }

    fn update(&mut self) -> Vec<String> {
        let checked = self.analysis.update(&mut self.pool, &mut self.disk);
        self.pool.purge(&self.analysis);
        checked
    }

    fn save(&mut self, name: &str, text: &str) -> Vec<String> {
        self.disk.insert(name.into(), text.into());
        self.analysis.reload(name);
        self.update()
    }

    /// The file and code of each diagnostic, then the calls.
    fn result(&self) -> Vec<String> {
        let outcome = self.analysis.file("main").unwrap().compile();
        let diagnostics = outcome.diagnostics().iter();
        let codes =
            diagnostics.map(|d| format!("{}: {}", d.span().unwrap().source().name(), d.code()));
        codes
            .chain(outcome.value().into_iter().flat_map(Program::calls).map(|c| c.to_string()))
            .collect()
    }
}

fn result(main: &str, files: &[(&str, &str)]) -> Vec<String> {
    Project::new(main, files).result()
}

#[test]
fn an_import_shows_its_own_names_and_runs_nothing() {
    let files = [
        ("lib/a", r#"import "b"; let x = y as 'x'; def g(v) { f(v, y) } f(0, 0);"#),
        ("lib/b", "op f(a, b) as 'F'; let y = 2;"),
    ];
    assert_eq!(result(r#"g(x); import "lib/a"; let x = 5; g(x)"#, &files), ["f(2, 2)", "f(5, 2)"]);
    assert_eq!(
        result(r#"import "lib/a"; f(y, 1); `Fxx`"#, &files),
        ["main: unknown-operation", "main: unknown-value", "main: unknown-character"]
    );
}

#[test]
fn one_file_along_two_paths_is_one_file() {
    let files = [("a", r#"import "./x/../b"; def g() { `F` }"#), ("b", "op f() as 'F';")];
    assert_eq!(result(r#"import "a"; import "b"; g(); `F`"#, &files), ["f()", "f()"]);
    assert_eq!(result(r#"import "b"; import "./b"; f()"#, &files), ["main: unused-import", "f()"]);
}

#[test]
fn a_name_from_two_imports_is_an_error_only_where_it_is_used() {
    let files = [("a", "op f(); op g();"), ("b", "op f(); op h();")];
    assert_eq!(result(r#"import "a"; import "b"; g(); h()"#, &files), ["g()", "h()"]);
    assert_eq!(result(r#"import "a"; import "b"; f()"#, &files), ["main: ambiguous-name"]);
}

#[test]
fn a_character_has_one_meaning_even_where_it_is_not_visible() {
    let main = r#"import "a"; op f(..) as 'F'; let _ = 1 as 'x'; g(); `Fx`"#;
    let a = ("a", r#"import "b"; def g() { h() }"#);
    assert_eq!(
        result(main, &[a, ("b", "op h(); let _ = 2 as 'x';")]),
        ["main: character-conflict"]
    );
    assert_eq!(result(main, &[a, ("b", "op h(); let _ = 1.0 as 'x';")]), ["h()", "f(1)"]);
}

#[test]
fn a_cycle_is_one_error_that_lists_its_files() {
    let files = [("a", r#"import "b"; def f() { g() }"#), ("b", r#"import "a"; def g() { f() }"#)];
    let mut project = Project::new(r#"import "a"; f()"#, &files);
    assert_eq!(project.result(), ["b: import-cycle"]);
    let diagnostics = project.analysis.file("main").unwrap().diagnostics();
    assert_eq!(diagnostics[0].notes(), ["the cycle is a → b → a"]);
    project.save("b", "op g();");
    assert_eq!(project.result(), ["g()"]);
}

#[test]
fn the_default_loads_nothing() {
    let source = Source::new("main", r#"import "Cargo.toml";"#);
    let error = Program::compile(&source, Options::new()).into_result().unwrap_err();
    assert!(error.to_string().contains("the host allows no imports"), "{error}");
}

#[test]
fn only_a_changed_file_and_its_dependents_are_checked_again() {
    let files = [("a", r#"import "c"; def f() { h(v) }"#), ("b", "op g();")];
    let mut project = Project::new(r#"import "a"; import "b"; f(); g()"#, &files);
    assert_eq!(project.result(), ["a: import-failed"]);
    assert_eq!(project.save("c", "op h(x); let v = 1;"), ["c", "a", "main"]);
    assert_eq!(project.result(), ["h(1)", "g()"]);

    project.analysis.open(Source::new("c", "op h(x); let v = 2;"));
    assert_eq!(project.save("c", "op h(x); let v = 3;"), ["c", "a", "main"]);
    assert_eq!(project.save("c", "op h(x); let v = 4;"), [""; 0]);
    assert_eq!(project.result(), ["h(2)", "g()"]);
    project.analysis.close("c");
    project.update();
    assert_eq!(project.result(), ["h(4)", "g()"]);

    project.analysis.close("main");
    project.update();
    assert_eq!((project.analysis.file_names().count(), project.pool.len()), (0, 0));
}

#[test]
fn updating_agrees_with_starting_afresh() {
    let mut rng = fastrand::Rng::with_seed(1);
    let main = r#"import "0"; import "1"; d0(v1); d1(v0)"#;
    let mut project = Project::new(main, &[]);
    let mut sound_rounds = 0;
    for round in 0..400 {
        let (own, other) = (rng.usize(..4), rng.usize(..4));
        let text = match rng.usize(..3) {
            0 => format!(
                r#"import "{other}"; let v{own} = v{other}; def d{own}(x) {{ d{other}(x) }}"#
            ),
            _ => format!("let v{own} = {round}; op d{own}(x);"),
        };
        project.save(&own.to_string(), &text);
        let files: Vec<_> = project.disk.iter().map(|(name, text)| (&**name, &**text)).collect();
        // A cycle is reported at whichever of its imports was followed last.
        let blur = |lines: Vec<String>| {
            let mut lines: Vec<_> = lines
                .into_iter()
                .map(|line| if line.ends_with("cycle") { "cycle".into() } else { line })
                .collect();
            lines.sort();
            lines
        };
        assert_eq!(blur(project.result()), blur(result(main, &files)), "{files:?}");
        sound_rounds += usize::from(project.result()[0].ends_with(')'));
    }
    assert!(sound_rounds > 100, "{sound_rounds}");
}

#[test]
fn renaming_reaches_importers_and_refuses_to_change_meaning() {
    let files = [("a", "op f(x) as 'F'; let size = 1; let taken = 2;")];
    let main = r#"import "a"; f(size); { let inner = 3; f(size); f(inner) }"#;
    let Project { analysis, mut pool, .. } = Project::new(main, &files);
    let at = |offset: u32| {
        analysis.file("a").unwrap().occurrence_at(offset.into()).unwrap().binding.unwrap()
    };
    let mut rename = |offset, name| analysis.rename(&mut pool, at(offset).id(), name);

    let places: Vec<_> =
        rename(20, "width").unwrap().iter().map(|s| s.location().to_string()).collect();
    assert_eq!(places, ["a:1:21", "main:1:15", "main:1:41"]);
    assert!(matches!(rename(20, "taken"), Err(RenameError::Conflict(_))));
    assert!(matches!(rename(20, "inner"), Err(RenameError::Conflict(_))));
    assert_eq!(rename(20, "let"), Err(RenameError::InvalidName));
    assert_eq!(rename(12, "G"), Err(RenameError::NotRenamable));
}

#[test]
fn renaming_is_refused_where_a_use_might_be_missed() {
    for (main, cause) in [
        (r#"import "a"; [f(size)"#, "main may use the name"),
        (r#"import "a"; import "b";"#, "cannot be resolved, at b:1:18"),
    ] {
        let files = [("a", "op f(x); let size = 1;"), ("b", r#"import "gone"; f(size);"#)];
        let Project { analysis, mut pool, .. } = Project::new(main, &files);
        let size = analysis.file("a").unwrap().occurrence_at(14.into()).unwrap().binding.unwrap();
        let refusal = analysis.rename(&mut pool, size.id(), "width").unwrap_err();
        assert!(
            matches!(refusal, RenameError::Unsafe(_)) && refusal.to_string().contains(cause),
            "{refusal}"
        );
    }
}
