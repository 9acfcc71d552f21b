//! Where names lead and which errors they get, in a workspace with no disk.

use std::collections::{BTreeMap, HashMap};

use solidity_names::Solidity;
use sympool::diagnostics::{Format, Source, Span, TextSize};
use sympool::scope::Relation;
use sympool::workspace::{SourceFile, Workspace};
use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};

type Files = BTreeMap<String, String>;

fn files_of(fixture: &str) -> Files {
    let files = fixture.split("//- ").filter_map(|file| file.split_once('\n'));
    files.map(|(name, text)| (name.trim().to_owned(), text.to_owned())).collect()
}

fn checked(files: &Files) -> Workspace<Solidity> {
    let mut workspace = Workspace::new(Solidity::default());
    for (name, text) in files {
        workspace.open(Source::new(name, text));
    }
    workspace.update(&HashMap::new());
    workspace
}

fn report(workspace: &Workspace<Solidity>) -> String {
    workspace
        .files()
        .flat_map(|file| file.diagnostics())
        .map(|it| it.render(Format::Short))
        .collect()
}

/// The place just after some text in a file.
fn after<'w>(
    workspace: &'w Workspace<Solidity>,
    name: &str,
    text: &str,
) -> (SourceFile<'w, Solidity>, TextSize) {
    let file = workspace.file(name).unwrap();
    (file, TextSize::new(file.source().text().find(text).unwrap() as u32) + TextSize::of(text))
}

fn lines(spans: Vec<Span>) -> Vec<String> {
    spans.iter().map(|span| format!("{}:{}", span.location().file, span.location().line)).collect()
}

#[test]
fn fixtures_resolve_and_fail_as_they_say() {
    assert_projects!("tests/projects", |files| Findings::of(Solidity::default(), files));
}

#[test]
fn an_editor_gets_what_the_snapshots_show() {
    assert_editor!("tests/editor", Solidity::default);
}

#[test]
fn the_front_end_passes_the_trials() {
    assert_trials!("tests/projects", Solidity::default);
}

#[test]
fn overrides_bases_and_types_are_related() {
    let workspace = checked(&files_of(
        "//- a.sol
        interface I { function f() external; function f(uint) external; }
        interface J { function f() external; }
        //- b.sol
        import './a.sol';
        contract C is I, J { function f() external virtual override(I, J) {} }
        contract D is C { function f() external override {} }
        function run(mapping(uint => D[]) storage all) { all[0][0].f(); }",
    ));
    let (b, f) = after(&workspace, "b.sol", "function f");
    assert_eq!(lines(b.related(f, Relation::Overrides)), ["a.sol:1", "a.sol:2"]);
    let (a, f) = after(&workspace, "a.sol", "function f");
    assert_eq!(lines(a.related_by(f, Relation::Overrides)), ["b.sol:2"]);
    assert_eq!(lines(a.implementations(f)), ["b.sol:2", "b.sol:3"]);
    assert_eq!(lines(a.implementations(after(&workspace, "a.sol", "; function f").1)), [""; 0]);
    let c = after(&workspace, "b.sol", "contract C").1;
    assert_eq!(lines(b.related(c, Relation::Extends)), ["a.sol:1", "a.sol:2"]);
    assert_eq!(lines(b.related_by(c, Relation::Extends)), ["b.sol:3"]);
    assert_eq!(
        lines(b.related(after(&workspace, "b.sol", "{ all").1, Relation::HasType)),
        ["b.sol:3"]
    );
}

#[test]
fn a_defined_operator_is_a_use_that_no_rename_edits() {
    let mut workspace = checked(&files_of(include_str!("projects/using.sol")));
    let (file, subtract) = after(&workspace, "functions.sol", "function subtract");
    let binding = file.occurrence_at(subtract).unwrap().binding.unwrap();
    assert_eq!(
        lines(workspace.references(binding, false)),
        ["fixed.sol:3", "functions.sol:5", "main.sol:38"]
    );
    let (file, sign) = after(&workspace, "functions.sol", "wrap(0) ");
    assert!(file.renamable_at(sign).is_none());
    let edits = workspace.rename("functions.sol", subtract, "minus", &HashMap::new()).unwrap();
    let spans = edits.into_iter().map(|edit| edit.span).collect();
    assert_eq!(lines(spans), ["fixed.sol:3", "functions.sol:4"]);
}

#[test]
fn an_alias_of_overloads_is_renamed_by_itself() {
    let mut workspace = checked(&files_of(include_str!("projects/imports.sol")));
    let (file, print) = after(&workspace, "main.sol", "    print");
    assert_eq!(lines(file.definitions(print)), ["text.sol:1"]);
    let edits = workspace.rename("main.sol", print, "write", &HashMap::new()).unwrap();
    let spans = edits.into_iter().map(|edit| edit.span).collect();
    assert_eq!(lines(spans), ["main.sol:4", "main.sol:13", "main.sol:14"]);
}

#[test]
fn completion_offers_what_can_follow_any_expression() {
    let start = "struct Item { uint price; } library L { function cost(Item storage) internal {} }
        contract A { using L for Item; Item[] items; function buy(uint id, uint amount) public { ";
    let mut workspace = checked(&Files::new());
    for (typed, wanted) in [
        ("items[id].", "price cost"),
        ("(items).", "length push pop"),
        ("this.b", "buy"),
        ("items[id].is", "price cost"),
        ("type(uint).", "min max"),
        ("buy({a", "id amount"),
    ] {
        workspace.open(Source::new("a.sol", format!("{start}{typed}\n}} }}")));
        let found =
            workspace.complete("a.sol", TextSize::of(start) + TextSize::of(typed), &HashMap::new());
        assert_eq!(
            found.items.into_iter().map(|item| item.name).collect::<Vec<_>>().join(" "),
            wanted,
            "{typed}"
        );
    }
}

#[test]
fn an_edit_in_a_body_or_a_comment_does_one_file() {
    let files = files_of(include_str!("projects/inheritance.sol"));
    let mut workspace = checked(&files);
    let mut edit = |old: &str, new: &str| {
        workspace.open(Source::new("bases.sol", files["bases.sol"].replace(old, new)));
        workspace.update(&HashMap::new())
    };
    assert_eq!(
        edit("secret(); }", "Entry memory e; e.holder.outer(); secret(); } /// New."),
        ["bases.sol"]
    );
    assert_eq!(edit("Root holder", "Sized holder"), ["bases.sol", "main.sol"]);
    assert!(report(&workspace).contains("cannot find `outer`"));
}

#[test]
fn deep_nesting_is_refused() {
    for open in [
        "{",
        "(",
        "a(",
        "a[",
        "-",
        "a + ",
        "a.",
        "if (a) ",
        "a ? a : ",
        "mapping(a => ",
        "assembly { a(",
        "for (;;)",
    ] {
        let text = format!("function f(uint a) {{ {} a; }}", open.repeat(5000));
        let report = report(&checked(&Files::from([("a.sol".into(), text)])));
        assert!(
            !report.contains("internal-error") && report.contains("error["),
            "{open}: {report}"
        );
    }
}

#[test]
fn a_chain_of_conditions_can_be_any_length() {
    let text = format!("function f(bool a) {{ {} {{}} }}", "if (a) {} else ".repeat(5000));
    assert_eq!(report(&checked(&Files::from([("a.sol".into(), text)]))), "");
}

#[test]
fn a_contract_has_at_most_255_bases() {
    let report = |count: usize| {
        let heirs: String =
            (0..count).map(|n| format!("contract C{} is C{n} {{}}", n + 1)).collect();
        report(&checked(&Files::from([("a.sol".into(), format!("contract C0 {{}} {heirs}"))])))
    };
    assert_eq!(report(255), "");
    assert!(report(256).ends_with("a contract has at most 255 bases, with theirs\n"));
}
