//! The names that depend on types, and what the language picks by itself.

mod typed;

use std::collections::HashMap;
use std::num::NonZeroUsize;

use sympool_diagnostics::{Source, Span, TextRange, TextSize};
use sympool_scope::{BindingId, Declaration, Edge, Language, Reference, Relation};
use sympool_workspace::{Binder, FrontEnd, Imported, SourceFile, Workspace};
use typed::{Type, Typed};

fn with_files<F: FrontEnd>(front_end: F, files: &[(&str, &str)]) -> Workspace<F> {
    let mut workspace = Workspace::new(front_end);
    for &(name, text) in files {
        workspace.open(Source::new(name, text));
    }
    workspace.update(&HashMap::new());
    workspace
}

fn edit<F: FrontEnd>(workspace: &mut Workspace<F>, name: &str, text: &str) -> Vec<String> {
    workspace.open(Source::new(name, text));
    workspace.update(&HashMap::new())
}

/// A file, and the last place where its text has a word.
fn at<'w, F: FrontEnd>(
    workspace: &'w Workspace<F>,
    name: &str,
    word: &str,
) -> (SourceFile<'w, F>, TextSize) {
    let file = workspace.file(name).unwrap();
    (file, TextSize::new(file.source().text().rfind(word).unwrap() as u32))
}

fn places(spans: Vec<Span>) -> String {
    spans.iter().map(|span| span.location().to_string()).collect::<Vec<_>>().join(" ")
}

fn references<F: FrontEnd>(workspace: &Workspace<F>, name: &str, word: &str) -> String {
    let (file, offset) = at(workspace, name, word);
    places(workspace.references(file.occurrence_at(offset).unwrap().binding.unwrap(), false))
}

fn diagnostics<F: FrontEnd>(workspace: &Workspace<F>) -> Vec<String> {
    workspace.files().flat_map(|file| file.diagnostics()).map(ToString::to_string).collect()
}

fn shop() -> Workspace<Typed> {
    let files = [
        ("item", "type Money; type Item price Money"),
        ("order", "import item; type Order first Item; let latest Order"),
        ("main", "import order; use latest.first.price"),
    ];
    with_files(Typed, &files)
}

#[test]
fn every_question_sees_an_answer() {
    let mut workspace = shop();
    assert_eq!(diagnostics(&workspace), [""; 0]);
    assert_eq!(references(&workspace, "item", "price"), "main:1:32");
    let (file, price) = at(&workspace, "main", "price");
    assert_eq!(places(file.definitions(price)), "item:1:23");
    assert_eq!(places(file.related(price, Relation::HasType)), "item:1:6");
    assert_eq!(file.highlights(price).len(), 1);
    assert!(file.occurrence_at(price).unwrap().may_be_used_elsewhere());
    assert_eq!(renamed(&mut workspace, "main", "price"), "item:1:23 main:1:32");
}

fn renamed<F: FrontEnd>(workspace: &mut Workspace<F>, name: &str, text: &str) -> String {
    let offset = at(workspace, name, text).1;
    let edits = workspace.rename(name, offset, "fresh", &HashMap::new()).unwrap();
    places(edits.into_iter().map(|edit| edit.span).collect())
}

#[test]
fn an_edit_in_a_body_does_one_file_and_the_answers_follow_it() {
    let mut workspace = shop();
    for padding in 1..4 {
        let text = format!("{} type Money; type Item price Money", "use Item;".repeat(padding));
        assert_eq!(edit(&mut workspace, "item", &text), ["item"]);
        let (file, price) = at(&workspace, "main", "price");
        assert_eq!(file.definitions(price)[0].text(), "price");
        assert_eq!(references(&workspace, "item", "price"), "main:1:32");
    }
}

#[test]
fn a_change_reaches_a_file_that_does_not_import_it() {
    let mut workspace = shop();
    assert_eq!(
        edit(&mut workspace, "item", "type Money; type Item prize Money"),
        ["item", "order", "main"]
    );
    let error = workspace.file("main").unwrap().diagnostics()[0];
    assert_eq!(error.to_string(), "main:1:32: error[unresolved-name]: cannot find `price`");
    assert_eq!(error.suggestions()[0].replacement(), "prize");
}

#[test]
fn a_value_from_a_tree_makes_its_readers_depend_on_the_whole_file() {
    let types = "type A a A; type B b B;";
    let (first, second) = (format!("{types} lazy x A"), format!("{types} lazy x B"));
    let mut workspace =
        with_files(Typed, &[("library", &first), ("main", "import library; use A")]);
    assert_eq!(edit(&mut workspace, "library", &second), ["library"]);
    edit(&mut workspace, "main", "import library; use x.b");
    assert_eq!(edit(&mut workspace, "library", &first), ["library", "main"]);
    assert_eq!(workspace.file("main").unwrap().diagnostics()[0].message(), "cannot find `b`");
}

#[test]
fn a_field_is_unused_when_its_last_use_in_another_file_goes() {
    let mut workspace = shop();
    assert_eq!(edit(&mut workspace, "main", "import order; use latest.first"), ["item", "main"]);
    assert_eq!(
        diagnostics(&workspace),
        ["item:1:23: warning[unused-name]: the variable `price` is never used"]
    );
}

#[test]
fn completion_follows_any_value_and_leaves_the_text_as_it_was() {
    let mut workspace = shop();
    for text in ["import order; use latest.first.", "import order; use latest.first.pr"] {
        workspace.open(Source::new("main", text));
        let found = workspace.complete("main", TextSize::of(text), &HashMap::new());
        assert_eq!(found.items.iter().map(|item| &item.name).collect::<Vec<_>>(), ["price"]);
        assert_eq!(found.range, TextRange::new(31.into(), TextSize::of(text)));
        assert_eq!(workspace.file("main").unwrap().source().text(), text);
    }
}

#[test]
fn a_deferred_file_is_answered_for_a_question_and_checked_later() {
    let (disk, mut workspace) = (
        HashMap::from([("main".to_owned(), "import item; use Item.price".to_owned())]),
        Workspace::new(Typed),
    );
    workspace.add("main");
    workspace.defer_others(true);
    for text in ["type Item price Item", "type Other; type Item price Item"] {
        workspace.open(Source::new("item", text));
        workspace.update(&disk);
    }
    assert_eq!(references(&workspace, "item", "price"), "");
    assert_eq!(workspace.update_names(&disk), [""; 0]);
    assert_eq!(references(&workspace, "item", "price"), "main:1:23");
    workspace.defer_others(false);
    assert_eq!(workspace.update(&disk), ["main"]);
}

#[test]
fn every_member_of_a_cycle_is_unknown_wherever_it_is_entered() {
    // With a plain fallback, `a` would be a `T` or a `U`, whichever came first.
    let statements = ["let a b T", "let b a U", "let c a T", "let d c"];
    for first in 0..statements.len() {
        let text = format!(
            "type T; type U; {}; {}",
            statements[first..].join(";"),
            statements[..first].join(";")
        );
        let workspace = with_files(Typed, &[("main", &text)]);
        let root = workspace.file("main").unwrap().symbols().root();
        let [t, a, b, c, d] = ["T", "a", "b", "c", "d"]
            .map(|name| root.get((), workspace.pool().get(name).unwrap()).unwrap());
        let known = Some(Type(Some(t.id())));
        assert_eq!([a, b, c, d].map(|it| workspace.infer::<Type>(it)), [None, None, known, known]);
    }
}

#[test]
fn a_long_chain_and_a_long_ring_of_inferred_types_take_no_stack() {
    let links: String = (0..100_000).map(|n| format!("let v{n} v{};", n + 1)).collect();
    for (end, definitions) in [("T", 1), ("v0", 0)] {
        let text = format!("use v0.field; {links} let v100000 {end}; type T field T");
        let run = move || {
            let mut workspace = Workspace::new(Typed).with_jobs(NonZeroUsize::new(1));
            edit(&mut workspace, "main", &text);
            workspace.file("main").unwrap().definitions(7.into()).len()
        };
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap();
        assert_eq!(thread.join().unwrap(), definitions);
    }
}

/// `+a` exports, `-a` declares in the scope of the last export, `<a` imports, `@a` refers directly to that name in the
/// first import, and any other word is a use. Of several candidates it chooses the one in the last import.
struct Words<const IN_ORDER: bool>;

impl<const IN_ORDER: bool> Language for Words<IN_ORDER> {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

impl<const IN_ORDER: bool> FrontEnd for Words<IN_ORDER> {
    type Language = Self;
    type Tree = ();
    const NAME: &str = "words";
    const EXTENSIONS: &[&str] = &[];
    const ROOT: () = ();
    const BINDS_IN_ORDER: bool = IN_ORDER;

    fn bind(&self, mut file: Binder<'_, Self>) {
        for (_, path, range) in words(file.source).filter(|word| word.0 == "<") {
            file.imports.add(path, range);
        }
        if !IN_ORDER {
            bind_words(file);
        }
    }

    fn bind_in_order(&self, (): &mut (), file: Binder<'_, Self>, _: Imported<'_, Self>) {
        bind_words(file);
    }

    fn choose(&self, _: Reference<'_, Self>, candidates: &[BindingId]) -> Option<BindingId> {
        candidates.last().copied()
    }
}

fn words(source: &Source) -> impl Iterator<Item = (&str, &str, TextRange)> {
    let mut end = TextSize::new(0);
    source.text().split_inclusive(' ').map(move |spaced| {
        let (word, start) = (spaced.trim_end(), end);
        end += TextSize::of(spaced);
        let (sign, name) = word.split_at(usize::from(word.starts_with(['+', '-', '<', '@'])));
        (sign, name, TextRange::at(start + TextSize::of(sign), TextSize::of(name)))
    })
}

fn bind_words<const IN_ORDER: bool>(mut file: Binder<'_, Words<IN_ORDER>>) {
    let imports: Vec<_> = file.imports.list().iter().map(|import| import.file().unwrap()).collect();
    let (mut unused_imports, mut owner) = (imports.iter(), None);
    for (sign, text, range) in words(file.source) {
        let name = file.pool.intern(text);
        match sign {
            "+" => owner = Some(file.declare(Declaration::new((), name, range, ()).exported())),
            "-" => {
                file.names.enter_scope_of(owner.unwrap(), (), range.start());
                file.declare(Declaration::new((), name, range, ()));
                file.names.leave_scope(range.end());
            }
            "<" => file.names.add_edge(Edge::new(*unused_imports.next().unwrap(), range)),
            "@" => {
                let found =
                    file.names.table().file(imports[0]).bindings().find(|it| it.name() == name);
                file.names.refer_to(found.unwrap().id(), range);
            }
            _ => {
                file.names.refer_later((), name, range);
            }
        }
    }
}

#[test]
fn a_use_that_was_chosen_is_found_and_renamed_with_its_binding() {
    let mut workspace =
        with_files(Words::<false>, &[("a", "+f"), ("b", "+g +f"), ("main", "<a <b f")]);
    for text in ["+g +f", "+g +f g"] {
        edit(&mut workspace, "b", text);
        assert_eq!(diagnostics(&workspace), [""; 0]);
        assert_eq!(
            [references(&workspace, "a", "f"), references(&workspace, "b", "f")],
            ["", "main:1:7"]
        );
        assert_eq!(
            ["a", "b"].map(|name| renamed(&mut workspace, name, "f")),
            ["a:1:2", "b:1:5 main:1:7"]
        );
    }
}

#[test]
fn a_direct_reference_is_a_use_of_its_binding_and_of_the_import() {
    let mut workspace = with_files(
        Words::<true>,
        &[("library", "+pay -amount"), ("main", "<library @pay @amount")],
    );
    assert_eq!(diagnostics(&workspace), [""; 0]);
    assert_eq!(references(&workspace, "library", "amount"), "main:1:16");
    let found = workspace.complete("main", 17.into(), &HashMap::new());
    assert_eq!(found.items.iter().map(|item| &item.name).collect::<Vec<_>>(), ["amount"]);

    edit(&mut workspace, "main", "<library @pay");
    assert_eq!(
        diagnostics(&workspace),
        ["library:1:7: warning[unused-name]: the variable `amount` is never used"]
    );
}

#[test]
fn no_more_offers_are_kept_once_they_hold_a_million_names() {
    let fields: String = (0..10_000).map(|n| format!(" field{n} Small")).collect();
    for (uses, is_suggested) in [(99, true), (100, false)] {
        let big = "use Big.z;".repeat(uses);
        let text = format!("type Small width Small; type Big{fields}; {big} use Small.widht;");
        let workspace = with_files(Typed, &[("a", &text)]);
        let diagnostics = workspace.file("a").unwrap().diagnostics();
        let last = diagnostics.last().unwrap();
        assert_eq!(last.message(), "cannot find `widht`");
        assert_eq!(last.suggestions().len(), usize::from(is_suggested), "{uses}");
    }
}
