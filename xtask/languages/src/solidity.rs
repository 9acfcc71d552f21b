//! Holds examples/solidity-names to solc: on two libraries and on its own fixtures, and again with other file names.

mod renames;
mod solc;

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use solidity_names::Solidity;
use sympool::diagnostics::{Source, Span};
use sympool::scope::Relation;
use sympool::workspace::Workspace;
use walkdir::WalkDir;

use self::solc::Solc;
use crate::Tally;

/// Texts by their names.
type Files = BTreeMap<String, String>;

/// A file and an offset.
type Place = (String, u32);

pub fn agree() -> Result<Vec<Tally>> {
    let (mut solc, mut tallies) = (Solc::start()?, Vec::new());
    for (name, files) in projects()? {
        let workspace = load(&files);
        tallies.extend(compare(name, &workspace, &files, &mut solc)?);
        let (name, shuffled) = (format!("{name}, shuffled"), with_shuffled_names(&workspace));
        tallies.extend(compare(&name, &load(&shuffled), &shuffled, &mut solc)?);
    }
    Ok(tallies)
}

/// In all the projects at once.
pub fn rename() -> Result<Vec<Tally>> {
    Ok(vec![renames::agree(&all_files()?, &mut Solc::start()?)?])
}

/// Each project's are in a folder with its name.
pub(crate) fn all_files() -> Result<Files> {
    let mut all = Files::new();
    for (project, files) in projects()? {
        all.extend(files.into_iter().map(|(name, text)| (format!("{project}/{name}"), text)));
    }
    Ok(all)
}

fn projects() -> Result<[(&'static str, Files); 3]> {
    Ok([
        ("OpenZeppelin", read_folder(&packages().join("@openzeppelin/contracts"))?),
        ("PRBMath", read_folder(&packages().join("@prb/math/src"))?),
        ("the fixtures", fixtures()?),
    ])
}

fn compare(
    project: &str,
    workspace: &Workspace<Solidity>,
    files: &Files,
    solc: &mut Solc,
) -> Result<Vec<Tally>> {
    let mut quiet = Tally::new(format!("{project}: files with no diagnostic"));
    for file in workspace.files() {
        let first = file.diagnostics().first().map(ToString::to_string);
        quiet.compare(first, None, || file.name().to_owned());
    }

    let mut tallies: BTreeMap<String, Tally> = BTreeMap::new();
    let mut overridden: BTreeMap<Place, Vec<Place>> = BTreeMap::new();
    for (what, name, offset, target_file, target_offset) in
        solc.ask(files)?.map_err(anyhow::Error::msg)?
    {
        let theirs = target_file.zip(target_offset);
        if what == "overrides" {
            overridden.entry((name, offset)).or_default().extend(theirs);
            continue;
        }
        let file = workspace.file(&name).context("solc names a file that it was not given")?;
        let binding = file.occurrence_at(offset.into()).and_then(|found| found.binding);
        // A builtin has a binding, which is declared nowhere.
        let ours = binding.map(|binding| workspace.declaration(binding.target()).map(place));
        let tally =
            tallies.entry(what.clone()).or_insert_with(|| Tally::new(format!("{project}: {what}")));
        tally.compare(ours, Some(theirs), || file.source().location(offset.into()).to_string());
    }

    let mut overrides = Tally::new(format!("{project}: members that override"));
    for file in workspace.files() {
        for binding in file.symbols().bindings() {
            let start = binding.range().start();
            let related = binding.related(Relation::Overrides).into_iter();
            let mut ours: Vec<Place> =
                related.filter_map(|it| workspace.declaration(it)).map(place).collect();
            let mut theirs =
                overridden.remove(&(file.name().to_owned(), start.into())).unwrap_or_default();
            if !ours.is_empty() || !theirs.is_empty() {
                ours.sort();
                theirs.sort();
                overrides.compare(ours, theirs, || file.source().location(start).to_string());
            }
        }
    }
    ensure!(overridden.is_empty(), "solc knows members that we do not: {overridden:?}");
    let has_contracts = files.values().any(|text| text.contains(" override"));
    Ok([quiet]
        .into_iter()
        .chain(tallies.into_values())
        .chain(has_contracts.then_some(overrides))
        .collect())
}

fn load(files: &Files) -> Workspace<Solidity> {
    let mut workspace = Workspace::new(Solidity::default());
    for (name, text) in files {
        workspace.open(Source::new(name, text));
    }
    workspace.update(&HashMap::new());
    workspace
}

/// The same files in one folder, under numbers that are drawn at random.
fn with_shuffled_names(workspace: &Workspace<Solidity>) -> Files {
    let mut names: Vec<&str> = workspace.file_names().collect();
    Rng::with_seed(0).shuffle(&mut names);
    let numbers: HashMap<&str, usize> = names.into_iter().zip(0..).collect();
    let mut files = Files::new();
    for file in workspace.files() {
        let mut text = file.source().text().to_owned();
        for (path, imported) in file.imports().collect::<Vec<_>>().into_iter().rev() {
            text.replace_range(
                Range::<usize>::from(path),
                &format!("'./{}.sol'", numbers[imported.name()]),
            );
        }
        files.insert(format!("{}.sol", numbers[file.name()]), text);
    }
    files
}

fn read_folder(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    for entry in WalkDir::new(folder) {
        let path = entry?.into_path();
        if path.is_file() && path.extension().is_some_and(|extension| extension == "sol") {
            files.insert(
                path.strip_prefix(folder)?.display().to_string(),
                fs::read_to_string(&path)?,
            );
        }
    }
    Ok(files)
}

/// Those that expect no error, each as a folder.
fn fixtures() -> Result<Files> {
    let mut files = Files::new();
    for (fixture, text) in read_folder(&root().join("examples/solidity-names/tests/projects"))? {
        if !text.contains("ERROR") {
            for (name, text) in text.split("//- ").filter_map(|file| file.split_once('\n')) {
                files.insert(
                    format!("{}/{name}", fixture.trim_end_matches(".sol")),
                    text.to_owned(),
                );
            }
        }
    }
    Ok(files)
}

fn place(span: Span) -> Place {
    (span.source().name().to_owned(), span.range().start().into())
}

fn packages() -> PathBuf {
    root().join("target/corpus/solidity")
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}
