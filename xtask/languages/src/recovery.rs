//! Takes one token out of a real file, and sees what that does to the errors and to the names.

mod tokens;

use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroUsize;
use std::ops::Range;

use anyhow::{Context, Result};
use fastrand::Rng;
use proto_names::Proto;
use solidity_names::Solidity;
use sympool::diagnostics::{Diagnostic, Source};
use sympool::workspace::{FrontEnd, SourceFile, Workspace};

use crate::{Tally, protos, solidity};

/// For each kind of token.
const TRIES: usize = 200;
/// How many of them must go well, for a bracket or a separator.
const PERCENT: usize = 90;

const BRACKETS: [&str; 6] = ["{", "}", "(", ")", "[", "]"];
const SEPARATORS: [&str; 3] = [";", ",", "."];
/// Stands for all words, numbers, strings and operators. It is only reported.
const OTHER: &str = "other token";

const SYNTAX_ERRORS: [&str; 6] = [
    "unexpected-token",
    "missing-token",
    "unclosed-delimiter",
    "stray-character",
    "not-allowed",
    "syntax",
];

/// Its files are there to be imported. Some are tests that import what the corpus lacks, so none is tried.
const WELL_KNOWN: &str = "google/protobuf/";

/// Texts by their names.
type Files = HashMap<String, String>;

struct Tiny;

#[sympool::grammar("../../examples/tiny/src/tiny.grammar")]
impl FrontEnd for Tiny {}

pub fn agree() -> Result<Vec<Tally>> {
    let tiny =
        Files::from([("shapes.tiny".to_owned(), include_str!("recovery/shapes.tiny").to_owned())]);
    let mut tallies = remove_tokens(Tiny, &tiny, &["="])?;

    let mut protos = Files::new();
    for name in protos::files() {
        let text = std::fs::read_to_string(protos::folder().join(&name))?;
        protos.insert(name, text);
    }
    for entry in std::fs::read_dir(protos::folder().join(WELL_KNOWN))? {
        let path = entry?.path();
        if let (Some(name), Ok(text)) = (path.file_name(), std::fs::read_to_string(&path)) {
            protos.insert(format!("{WELL_KNOWN}{}", name.display()), text);
        }
    }
    let proto = Proto { folders: vec![".".to_owned()], protoc_folder: None };
    tallies.extend(remove_tokens(proto, &protos, &["<", ">", ":", "="])?);

    let contracts =
        solidity::all_files()?.into_iter().filter(|(name, _)| !name.starts_with("the fixtures"));
    tallies.extend(remove_tokens(
        Solidity::default(),
        &contracts.collect(),
        &[":", "=", ":=", "=>"],
    )?);
    Ok(tallies)
}

/// `more` has the language's own brackets and separators.
fn remove_tokens<F: FrontEnd>(front_end: F, files: &Files, more: &[&str]) -> Result<Vec<Tally>> {
    let kinds = [&BRACKETS[..], &SEPARATORS, more].concat();
    let mut places: BTreeMap<&str, Vec<(&str, Range<usize>)>> = BTreeMap::new();
    for (name, text) in
        files.iter().filter(|(name, _)| !name.starts_with(WELL_KNOWN)).collect::<BTreeMap<_, _>>()
    {
        for range in tokens::of(text) {
            let kind = kinds.iter().find(|&&kind| kind == &text[range.clone()]).unwrap_or(&OTHER);
            places.entry(kind).or_default().push((name, range));
        }
    }

    let mut workspace = Workspace::new(front_end).with_jobs(NonZeroUsize::new(1));
    let mut tallies = Vec::new();
    for (kind, places) in places {
        let (mut random, mut still_valid) = (Rng::with_seed(0), 0);
        let percent = if kind == OTHER { 0 } else { PERCENT };
        let mut tally =
            Tally::new(format!("{}: tries without one `{kind}`", F::NAME)).needing(percent);
        for _ in 0..TRIES {
            let (name, range) = random.choice(&places).context("a kind has a place")?.clone();
            let mut text = files[name].clone();
            let before = with_text(&mut workspace, name, &text, files, declarations)?;
            // With a space in its place, no two tokens become one, and no other moves.
            text.replace_range(range.clone(), &" ".repeat(range.len()));
            match with_text(&mut workspace, name, &text, files, |file| {
                fault(file, range.start, &before)
            })? {
                Outcome::StillValid => still_valid += 1,
                Outcome::Judged(fault) => {
                    tally.compare(fault, None, || {
                        Source::new(name, &text).location((range.start as u32).into()).to_string()
                    });
                }
            }
            workspace.close(name);
        }
        if still_valid > 0 {
            println!(
                "{}: without one `{kind}`, {still_valid} of {TRIES} texts still have no syntax error",
                F::NAME
            );
        }
        tallies.push(tally);
    }
    Ok(tallies)
}

enum Outcome {
    StillValid,
    /// With what went wrong, if anything did.
    Judged(Option<String>),
}

fn with_text<F: FrontEnd, T>(
    workspace: &mut Workspace<F>,
    name: &str,
    text: &str,
    files: &Files,
    look: impl FnOnce(SourceFile<'_, F>) -> T,
) -> Result<T> {
    workspace.open(Source::new(name, text));
    workspace.update(files);
    Ok(look(workspace.file(name).context("the file is open")?))
}

/// There must be one or two errors, both of syntax, and all that other lines declare must have its full name still.
fn fault<F: FrontEnd>(
    file: SourceFile<'_, F>,
    removed: usize,
    before: &BTreeMap<u32, String>,
) -> Outcome {
    if !file.has_syntax_errors() {
        return Outcome::StillValid;
    }
    let mut errors = file.diagnostics();
    errors.retain(|error| error.is_error());
    let is_syntax = |error: &&Diagnostic| SYNTAX_ERRORS.contains(&error.code());
    if errors.len() > 2 || !errors.iter().all(is_syntax) {
        let first: Vec<String> = errors.iter().take(3).map(ToString::to_string).collect();
        return Outcome::Judged(Some(format!("{} errors: {}", errors.len(), first.join("; "))));
    }
    let after = declarations(file);
    let line = |offset: u32| file.source().position(offset.into()).line;
    let mut others = before.iter().filter(|&(&offset, _)| line(offset) != line(removed as u32));
    let lost = others.find(|&(offset, name)| after.get(offset) != Some(name));
    Outcome::Judged(lost.map(|(_, name)| format!("`{name}` is lost")))
}

/// The full names of a file's bindings, by their offsets.
fn declarations<F: FrontEnd>(file: SourceFile<'_, F>) -> BTreeMap<u32, String> {
    let (pool, mut names) = (file.workspace().pool(), BTreeMap::new());
    for binding in file.symbols().bindings().filter(|binding| !binding.range().is_empty()) {
        let segments: Vec<&str> =
            binding.qualified_name().into_iter().map(|name| &pool[name]).collect();
        names.insert(binding.range().start().into(), segments.join("."));
    }
    names
}
