//! Renaming names and files: what is edited, and what is refused.

use std::collections::HashMap;
use std::io;

use mini::Mini;
use sympool_diagnostics::{Diagnostic, Source, TextRange, TextSize};
use sympool_scope::{Binding, Declaration, Language, Role, Use};
use sympool_workspace::{
    Binder, Edit, FrontEnd, Loader, Locator, RenameError, RenameRules, SourceFile, Workspace,
    catch_panic,
};

/// The files under `vendor/` are libraries.
struct Disk(HashMap<String, String>);

impl Loader for Disk {
    fn load(&self, name: &str) -> io::Result<Source> {
        self.0.load(name)
    }

    fn is_library(&self, name: &str) -> bool {
        name.starts_with("vendor/")
    }
}

struct Project<F: FrontEnd>(Workspace<F>, Disk);

impl<F: FrontEnd> Project<F> {
    fn new(front_end: F, files: &[(&str, &str)]) -> Project<F> {
        let disk = Disk(files.iter().map(|&(name, text)| (name.into(), text.into())).collect());
        let mut workspace = Workspace::new(front_end);
        for (name, _) in files.iter().filter(|(name, _)| !name.starts_with("skipped/")) {
            workspace.add(name);
        }
        workspace.update(&disk);
        Project(workspace, disk)
    }

    /// The edited texts, or the refusal. The name is the one that starts the first `place` in a file.
    fn rename(&mut self, file: &str, place: &str, new_name: &str) -> String {
        let offset = TextSize::new(self.1.0[file].find(place).unwrap() as u32);
        outcome(self.0.rename(file, offset, new_name, &self.1))
    }

    fn rename_files(&mut self, moves: &[(&str, &str)]) -> String {
        outcome(self.0.rename_files(moves, &self.1))
    }
}

fn outcome(edits: Result<Vec<Edit>, RenameError>) -> String {
    match edits {
        Ok(edits) => Edit::apply(&edits).iter().map(Source::text).collect::<Vec<_>>().join(" | "),
        Err(refusal) => refusal.to_string(),
    }
}

fn mini(files: &[(&str, &str)]) -> Project<Mini> {
    Project::new(Mini { library: Some("lib".into()) }, files)
}

/// `+a` declares a variable and `*a` a field. `a` and `.a` use them, and `{a` or `{a:b` both. `'…` is not understood,
/// `(` and `)` make a scope, and `<a.b` imports the file `a/b`.
struct Records;

impl Language for Records {
    type Namespace = bool;
    type ScopeKind = ();
    type Data = ();
}

const FIELDS: bool = true;

impl FrontEnd for Records {
    type Language = Records;
    type Tree = ();
    const NAME: &str = "records";
    const EXTENSIONS: &[&str] = &[];
    const ROOT: () = ();
    const SKIPPED_FOLDERS: &[&str] = &["skipped"];

    fn bind(&self, mut file: Binder<'_, Records>) {
        let whole = file.source.text();
        let range = |part: &str| {
            let start = part.as_ptr().addr() - whole.as_ptr().addr();
            TextRange::at(TextSize::new(start as u32), TextSize::of(part))
        };
        for word in whole.split_whitespace() {
            let text = word.trim_start_matches(['+', '*', '.', '{', '\'', '<']);
            let (key, value) = text.split_once(':').unwrap_or((text, text));
            let [field, variable] = [key, value].map(|part| file.pool.intern(part));
            let field_use = Use::new(FIELDS, field, range(key));
            let variable_use = Use::new(!FIELDS, variable, range(value));
            match word.as_bytes()[0] {
                _ if text == "unlisted" => file.syntax_error(range(text), "this is a keyword"),
                b'+' => _ = file.declare(Declaration::new(!FIELDS, variable, range(text), ())),
                b'*' => _ = file.declare(Declaration::new(FIELDS, field, range(text), ())),
                b'.' => _ = file.names.record(field_use),
                b'{' => _ = [field_use, variable_use].map(|usage| file.names.record(usage)),
                b'\'' => file.not_understood(range(word)),
                b'<' => _ = file.imports.add(text, range(text)),
                b'(' => _ = file.names.enter_scope((), range(word).start()),
                b')' => file.names.leave_scope(range(word).end()),
                _ => _ = file.names.record(variable_use),
            }
        }
    }

    fn locate(&self, path: &str, _: &mut Locator<'_>) -> io::Result<Option<String>> {
        Ok(Some(path.replace('.', "/")))
    }

    fn is_library(&self, name: &str) -> bool {
        name == "standard"
    }

    fn rename_rules(&self) -> &dyn RenameRules<Records> {
        self
    }
}

impl RenameRules<Records> for Records {
    fn faults(&self, _: SourceFile<'_, Records>, name: &str) -> Vec<Diagnostic> {
        assert!(name != "fatal", "a fault in the rules");
        Vec::new()
    }

    fn write_out(
        &self,
        file: SourceFile<'_, Records>,
        range: TextRange,
        _: Role,
        renamed: Binding<'_, Records>,
        new: &str,
    ) -> Option<String> {
        let (before, rest) = file.source().text().split_at(range.start().into());
        let (old, after) = rest.split_at(range.len().into());
        if !before.ends_with('{') || after.starts_with(':') {
            return None;
        }
        // For one name it is wrong, which the trial must find.
        let is_key = (renamed.namespace() == FIELDS) != (new == "swapped");
        Some(if is_key { format!("{new}:{old}") } else { format!("{old}:{new}") })
    }

    fn write_import(
        &self,
        _: SourceFile<'_, Records>,
        _: TextRange,
        _: &str,
        target: &str,
    ) -> Option<String> {
        Some(target.replace('/', "."))
    }
}

#[test]
fn a_rename_follows_imports_and_refuses_bad_names() {
    let user = "import 'library' as l; use l.size; use l.size as own; print(size, own);"
        .replace('\'', "\"");
    let mut project = mini(&[("library", "pub let size = 1; let _taken = 2;"), ("user", &user)]);
    assert_eq!(
        project.rename("user", "size, own", "width"),
        format!("pub let width = 1; let _taken = 2; | {}", user.replace("size", "width"))
    );
    assert_eq!(project.rename("user", "own)", "mine"), user.replace("own", "mine"));
    assert_eq!(project.rename("user", "print", "show"), RenameError::NotRenamable.to_string());
    for name in ["let", "2d", "", "a b"] {
        assert_eq!(project.rename("user", "size", name), RenameError::InvalidName.to_string());
    }
    assert_eq!(
        project.rename("user", "size", "_taken"),
        "the name is already declared in the same scope, at library:1:23"
    );
}

#[test]
fn a_rename_puts_an_ambiguity_or_a_duplicate_right() {
    let mut project = mini(&[
        ("a", "pub let size = 1; let twice = 1; let twice = 2;"),
        ("b", "pub let size = 2;"),
        ("main", r#"import "a"; import "b"; print(size);"#),
    ]);
    assert_eq!(project.rename("b", "size", "width"), "pub let width = 2;");
    assert_eq!(
        project.rename("a", "twice", "once"),
        "pub let size = 1; let once = 1; let twice = 2;"
    );
}

#[test]
fn a_rename_is_refused_where_a_use_might_be_unseen() {
    let library = ("library", "pub let size = 1; fn _f(own) { own; }");
    for (other, refusal) in [
        (
            r#"import "library"; lte a = size;"#,
            "other may use the name, but cannot be read or has syntax errors",
        ),
        (
            r#"import "library"; lte a = width;"#,
            "other may use the name, but cannot be read or has syntax errors",
        ),
        (
            r#"import "lirbary"; size;"#,
            "`size` may mean the same, but cannot be resolved, at other:1:19",
        ),
        (
            r#"import "broken"; size;"#,
            "`size` may mean the same, but cannot be resolved, at other:1:18",
        ),
        (
            r#"import "lirbary" as l; use l.size;"#,
            "`size` may mean the same, but cannot be resolved, at other:1:30",
        ),
    ] {
        let mut project = mini(&[library, ("other", other), ("broken", r#"pub import "gone";"#)]);
        assert_eq!(project.rename("library", "size", "width"), refusal);
        assert_eq!(project.rename("library", "own", "size"), library.1.replace("own", "size"));
    }
    // With every import there, this one is known to be something else.
    assert!(
        mini(&[library, ("other", "size;")])
            .rename("library", "size", "width")
            .starts_with("pub let width")
    );
}

#[test]
fn a_name_in_text_that_is_not_understood_is_neither_renamed_nor_unused() {
    let mut project = Project::new(Records, &[("a", "( +x +y y 'x+z ) ( +x x )")]);
    let refusal = |word: &str, column: u32| {
        format!("`{word}` stands in text that is not understood, at a:1:{column}")
    };
    assert_eq!(project.rename("a", "x", "w"), refusal("x", 12));
    assert_eq!(project.rename("a", "y", "z"), refusal("z", 14));
    assert_eq!(project.rename("a", "x x", "w"), "( +x +y y 'x+z ) ( +w w )");
    assert_eq!(project.0.file("a").unwrap().diagnostics(), [] as [&Diagnostic; 0]);
}

#[test]
fn a_shorthand_is_written_out() {
    let mut project = Project::new(Records, &[("a", "*k +k {k .k k")]);
    assert_eq!(project.rename("a", "k +", "key"), "*key +k {key:k .key k");
    assert_eq!(project.rename("a", "k {", "value"), "*k +value {k:value .k value");
    assert_eq!(
        project.rename("a", "k +", "swapped"),
        "there would be an error at a:1:8: cannot find `k`"
    );
}

#[test]
#[expect(deprecated)]
fn the_older_rename_has_the_same_refusals() {
    let project = Project::new(Records, &[("a", "+x x *k +k {k")]);
    let rename = |offset: u32, name: &str| project.0.file("a").unwrap().rename(offset.into(), name);
    assert_eq!(rename(1, "y").unwrap().len(), 2);
    assert_eq!(rename(1, "unlisted"), Err(RenameError::InvalidName));
    assert!(matches!(rename(6, "key"), Err(RenameError::ChangesMeaning(_))));
}

#[test]
fn a_trial_that_fails_or_panics_leaves_the_workspace_as_it_was() {
    let mut project = Project::new(Records, &[("a", "+x x")]);
    assert_eq!(
        project.rename("a", "x", "unlisted"),
        "there would be a syntax error at a:1:2: this is a keyword"
    );
    assert_eq!(
        catch_panic(|| project.rename("a", "x", "fatal")),
        Err("a fault in the rules".into())
    );
    let file = project.0.file("a").unwrap();
    assert_eq!((file.source().text(), file.diagnostics().len()), ("+x x", 0));
}

#[test]
fn a_library_is_never_edited_and_has_only_errors() {
    let mut project = mini(&[
        ("main", r#"import "vendor/a"; pub let mine = theirs;"#),
        ("vendor/a", "pub let theirs = 1; let unused = missing;"),
        ("vendor/b", r#"import "../main"; mine;"#),
    ]);
    assert_eq!(project.rename("main", "theirs", "x"), "it would edit a library, at vendor/a:1:9");
    assert_eq!(project.rename("main", "mine", "x"), "it would edit a library, at vendor/b:1:19");
    assert_eq!(
        project.rename_files(&[("main", "moved")]),
        "it would edit a library, at vendor/b:1:8"
    );
    let main = project.0.file("main").unwrap();
    assert!(main.renamable_at(36.into()).is_none() && main.definitions(36.into()).len() == 1);
    let codes = project.0.diagnostics(&[main]).remove(0).into_iter().map(|it| it.code().to_owned());
    assert_eq!(codes.collect::<Vec<_>>(), ["unresolved-name"]);

    let files = [("a", "+x <standard <skipped.b"), ("standard", "+x"), ("skipped/b", "+x")];
    let mut project = Project::new(Records, &files);
    let warned = |workspace: &Workspace<Records>| {
        let files = workspace.files().filter(|file| !file.diagnostics().is_empty());
        files.map(|file| file.name().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(warned(&project.0), ["a"]);
    project.0.add("skipped/b");
    assert_eq!(project.0.update(&project.1), ["skipped/b"]);
    assert_eq!(warned(&project.0), ["a", "skipped/b"]);
}

#[test]
fn moving_files_keeps_each_path_in_its_manner() {
    let files = [
        ("lib/x/far.mini", "pub let far = 1;"),
        ("src/near.mini", r#"import "x/far.mini"; pub let near = far;"#),
        (
            "src/main.mini",
            r#"import "near.mini"; import "./near.mini" as n; import "../lib/x/far.mini"; near(far, n.near);"#,
        ),
    ];
    let imports = |moves: &[(&str, &str)]| {
        let texts = mini(&files).rename_files(moves);
        texts.split('"').skip(1).step_by(2).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        imports(&[("src/near.mini", "src/a/b.mini")]),
        "a/b.mini ./a/b.mini ../lib/x/far.mini"
    );
    assert_eq!(
        imports(&[("src/main.mini", "a/b/main.mini")]),
        "../../src/near.mini ../../src/near.mini ../lib/x/far.mini"
    );
    assert_eq!(
        imports(&[("lib/x/far.mini", "lib/y.mini")]),
        "near.mini ./near.mini ../lib/y.mini y.mini"
    );
    assert_eq!(
        imports(&[("src/main.mini", "new/main.mini"), ("src/near.mini", "new/near.mini")]),
        ""
    );
    // At its new place, a file would be found in the stead of one that is not moved.
    assert_eq!(
        imports(&[("src/main.mini", "src/x/far.mini")]),
        "../near.mini ../near.mini ../lib/x/far.mini ../lib/x/far.mini"
    );

    let mut project = Project::new(Records, &[("main", "<a.b"), ("a/b", "")]);
    assert_eq!(project.rename_files(&[("a/b", "c/d/e")]), "<c.d.e");
}

#[test]
fn a_move_is_refused_if_it_cannot_be_proved() {
    let (library, user) =
        (("a.mini", "pub let size = 1;"), ("main.mini", r#"import "a.mini"; size;"#));
    let moved = |other: &str, new: &str| {
        mini(&[library, user, ("other", other)]).rename_files(&[("a.mini", new)])
    };
    assert_eq!(
        moved("", "other"),
        "there would be an error at other:1:1: two files would be named other"
    );
    assert!(moved("", "b\".mini").starts_with("there would be a syntax error at main.mini:1:"));
    assert!(moved(r#"improt "a.mini";"#, "b.mini").starts_with("other may use the name"));
    assert_eq!(
        moved(r#"import "wrong/a.mini";"#, "b.mini"),
        r#"`"wrong/a.mini"` may mean the same, but cannot be resolved, at other:1:8"#
    );
    // Neither a fault elsewhere in an importer is in the way, nor an import that the move puts right.
    assert_eq!(
        moved(r#"import "a.mini"; lte"#, "b.mini"),
        r#"import "b.mini"; size; | import "b.mini"; lte"#
    );
    assert_eq!(moved(r#"import "b/a.mini"; size;"#, "b/a.mini"), r#"import "b/a.mini"; size;"#);
}
