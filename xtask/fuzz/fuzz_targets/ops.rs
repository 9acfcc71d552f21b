//! The whole `.ops` pipeline. A NUL separates the main file from `lib.ops`, which it may import.

#![no_main]

use std::collections::HashMap;

use libfuzzer_sys::fuzz_target;
use sympool::Pool;
use sympool::diagnostics::{Format, Source};
use sympool::ops::analysis::{CheckedFile, OpsFrontEnd};
use sympool::ops::syntax::{SyntaxKind, SyntaxTree};
use sympool::ops::{Options, Program, Table};
use sympool::workspace::Workspace;

fuzz_target!(|text: &str| {
    let (main, library) = text.split_once('\0').unwrap_or((text, ""));
    let mut workspace = analyze(main, library);
    let mut pool = Pool::new();
    workspace.swap_pool(&mut pool);
    pool.purge(&workspace);
    workspace.swap_pool(&mut pool);
    let file = main_file(&workspace);
    assert_eq!(file.tree().syntax().text(), main);

    for diagnostic in file.diagnostics().iter().take(4) {
        assert!(diagnostic.render(Format::Rich).contains(diagnostic.code()));
    }
    for found in file.occurrences().into_iter().take(32) {
        assert!(workspace.pool().try_resolve(found.name).is_some());
        assert!(file.occurrence_at(found.range.start()).is_some());
        file.calls_at(found.range.start()).into_iter().flat_map(|(_, calls)| calls).for_each(drop);
    }

    let Ok(formatted) = file.tree().format().into_result() else { return };
    let again = SyntaxTree::parse(&Source::new("", &formatted), &mut Pool::new());
    assert_eq!(again.format().into_result().unwrap(), formatted);
    assert_eq!(words(&again), words(file.tree()));

    let Ok(program) = file.compile().into_result() else { return };
    assert!(compile(&formatted, library).calls().eq(program.calls()));
    let json = program.pack().into_result().unwrap().to_json();
    let table = Table::from_json(&Source::new("", json)).into_result().unwrap();
    assert!(table.diagnostics().is_empty());
    assert!(table.calls(table.sequence()).eq(program.calls()));
    assert!(compile(&table.unpack().into_result().unwrap(), "").calls().eq(program.calls()));
});

fn analyze(main: &str, library: &str) -> Workspace<OpsFrontEnd> {
    let files = HashMap::from([("lib.ops".to_owned(), library.to_owned())]);
    // Inference lets more inputs get to the end. Without it, more get suggestions.
    let options = Options::new().with_inference(!library.starts_with('/'));
    let mut workspace = Workspace::new(OpsFrontEnd::new(options.with_max_expansion(10_000)));
    workspace.open(Source::new("main.ops", main));
    workspace.update_here(&files);
    workspace
}

fn main_file(workspace: &Workspace<OpsFrontEnd>) -> CheckedFile<'_> {
    workspace.file("main.ops").and_then(CheckedFile::new).unwrap()
}

fn compile(main: &str, library: &str) -> Program {
    main_file(&analyze(main, library)).compile().into_result().unwrap()
}

/// What formatting must keep: all tokens but separators, and the words of the comments.
fn words(tree: &SyntaxTree) -> Vec<String> {
    let tokens = tree.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
    let kept = tokens.filter_map(|token| match token.kind() {
        SyntaxKind::Whitespace | SyntaxKind::Comma | SyntaxKind::Semicolon => None,
        SyntaxKind::Comment => Some(token.text().split_whitespace().collect()),
        _ => Some(token.text().to_owned()),
    });
    kept.collect()
}
