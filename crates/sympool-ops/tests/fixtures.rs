//! The diagnostics of the fixtures, the trees of the sound ones, and the page made from the codes.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use sympool_diagnostics::{Code, Diagnostic, Format, Source};
use sympool_intern::Pool;
use sympool_ops::analysis::{CheckedFile, OpsFrontEnd};
use sympool_ops::syntax::SyntaxTree;
use sympool_ops::{CODES, Options, Table};
use sympool_snapshot::{Fixtures, assert_fixtures, assert_trials};
use sympool_workspace::{Loader, Workspace};

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

struct FixtureFolder;

impl Loader for FixtureFolder {
    fn load(&self, name: &str) -> io::Result<Source> {
        // The system's own message differs between platforms.
        let text = fs::read_to_string(path("fixtures").join(name));
        Ok(Source::new(name, text.map_err(|_| io::Error::other("no such file"))?))
    }
}

fn check(source: &Source) -> Vec<Diagnostic> {
    if source.name().ends_with(".json") {
        let read = Table::from_json(source);
        let unpacked = read.value().map(|table| table.unpack().diagnostics().to_vec());
        return unpacked.unwrap_or(read.diagnostics().to_vec());
    }
    let mut workspace = Workspace::new(OpsFrontEnd::new(Options::new()));
    workspace.swap_pool(&mut Pool::builder().max_length(40).build());
    workspace.open(source.clone());
    workspace.update(&FixtureFolder);
    let file = workspace.file(source.name()).and_then(CheckedFile::new).unwrap();
    assert_eq!(file.tree().syntax().text(), source.text());
    if source.name().contains("unformatted") {
        file.tree().format_diagnostics()
    } else if source.name().contains("wide-character") {
        Vec::from_iter(file.compile().value().unwrap().pack().value().unwrap().opstring_warning())
    } else {
        file.diagnostics()
    }
}

fn example(code: &Code) -> Source {
    let name = format!("codes/{}.{}", code.name(), code.example_language());
    Source::decode(&name, fs::read(path("fixtures").join(&name)).unwrap()).unwrap()
}

#[test]
fn fixtures_give_the_diagnostics_that_they_state() {
    assert_fixtures!("fixtures", check);
}

#[test]
fn each_example_shows_its_own_code_and_no_other() {
    for code in CODES {
        let source = example(code);
        assert_eq!(source.text(), code.example());
        let mut found: Vec<_> =
            check(&source).iter().map(|d| (d.code().to_owned(), d.severity())).collect();
        found.dedup();
        assert_eq!(found, [(code.name().to_owned(), code.severity())]);
    }
}

#[test]
fn sound_fixtures_have_these_trees() {
    for name in ["declarations", "statements"] {
        let source = FixtureFolder.load(&format!("ok/{name}.ops")).unwrap();
        let tree = SyntaxTree::parse(&source, &mut Pool::new());
        insta::assert_snapshot!(name, format!("{:#?}", tree.syntax()));
    }
}

#[test]
fn the_page_of_diagnostics_is_up_to_date() {
    let mut page = String::from(
        "# Diagnostics of .ops and packed tables\n\n\
         <!-- Generated from crates/sympool-ops/src/codes.rs by \
         `UPDATE_DOCS=1 cargo test -p sympool-ops --test fixtures`. -->\n\n\
         This page is for someone who has met an error in [`.ops`](README.md). `sympool explain CODE` prints the \
         same\nentries. In an example, a `//~` comment marks the diagnostic.\n",
    );
    for code in CODES {
        let rendered = check(&example(code))[0].render(Format::Rich);
        let rendered: Vec<_> = rendered
            .trim_end()
            .lines()
            .map(|line| line.split(" //~").next().unwrap().trim_end())
            .collect();
        page += &format!(
            "\n## {}\n\n{}\n\n```{}\n{}```\n\n```text\n{}\n```\n",
            code.name(),
            code.explanation(),
            code.example_language().replace("json", "jsonc"),
            code.example(),
            rendered.join("\n")
        );
    }
    let file = path("../../docs/ops/diagnostics.md");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&file, &page).unwrap();
    }
    assert!(fs::read_to_string(file).unwrap() == page, "stale: run this test with UPDATE_DOCS=1");
}

#[test]
fn the_front_end_passes_the_trials() {
    for folder in ["fixtures", "tests/stored"] {
        let files = Fixtures::new(folder).with_extension("ops");
        assert_trials!(files, || OpsFrontEnd::new(Options::new()));
    }
}
