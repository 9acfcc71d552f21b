//! Seeded changes to one file, after which we and protoc must agree on whether it or one of its importers has an error.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use anyhow::Result;
use fastrand::Rng;
use proto_names::{Meaning, Proto};
use sympool::scope::{Binding, Reference, TextRange, TextSize};

use super::references::type_references;
use super::{File, accepts, short_name};
use crate::{Tally, protos};

const MUTATIONS: usize = 500;

/// What to put in place of some ranges that do not overlap.
type Edits = Vec<(TextRange, String)>;

/// It gives `None` if the file has no place for it.
type Mutation = fn(File<'_>, &mut Rng) -> Option<Edits>;

const KINDS: [(&str, Mutation); 10] = [
    ("a removed import", remove_import),
    ("another import", add_import),
    ("a misspelt name", misspell),
    ("a moved type", move_type),
    ("a moved type", move_type),
    ("a duplicate", duplicate),
    ("another prefix of a path", requalify),
    ("a name that may hide a path's start", shadow),
    ("another package", repackage),
    ("a lost character", drop_character),
];

pub(super) fn agree(files: &[File<'_>]) -> Result<Vec<Tally>> {
    let (mut tallies, mut faults) = (BTreeMap::new(), 0);
    for seed in 0..MUTATIONS {
        let ((kind, mutate), mut random) = (KINDS[seed % KINDS.len()], Rng::with_seed(seed as u64));
        let (file, mut edits) = loop {
            let file = files[random.usize(..files.len())];
            if let Some(edits) = mutate(file, &mut random) {
                break (file, edits);
            }
        };
        edits.sort_by_key(|(range, _)| (range.start(), range.end()));
        let mut text = file.source().text().to_owned();
        for (range, new) in edits.iter().rev() {
            text.replace_range(std::ops::Range::<usize>::from(*range), new);
        }
        let overlay = tempfile::tempdir()?;
        let changed = overlay.path().join(short_name(file));
        fs::create_dir_all(changed.parent().unwrap())?;
        fs::write(&changed, text)?;

        let importer = random.choice(file.importers().collect::<Vec<_>>()).map(short_name);
        let verdict = |command: &mut Command| {
            accepts(command.arg("-I").arg(overlay.path()).arg("-I.").arg(&changed).args(importer))
        };
        let ours = verdict(protos::proto_names().args(["check", "--format", "short"]))?;
        let theirs = verdict(protos::protoc().args(["-o", "/dev/null"]))?;
        faults += usize::from(!theirs.0);
        let tally =
            tallies.entry(kind).or_insert_with(|| Tally::new(format!(".proto files with {kind}")));
        tally.compare(ours.0, theirs.0, || {
            format!("seed {seed}, {edits:?}\n{}{}", ours.1, theirs.1)
        });
    }
    println!("protoc finds an error after {faults} of {MUTATIONS} mutations");
    Ok(tallies.into_values().collect())
}

fn remove_import(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let (path, _) = random.choice(file.imports().collect::<Vec<_>>())?;
    let start = file.source().text()[..path.start().into()].rfind("import")?;
    Some(vec![(TextRange::new(start.try_into().ok()?, path.end()), String::new())])
}

/// It may come twice, or close a cycle.
fn add_import(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let (path, imported) = random.choice(file.imports().collect::<Vec<_>>())?;
    let near = imported
        .imports()
        .map(|(_, other)| other)
        .chain(file.importers().take(2))
        .chain([imported]);
    let (other, word) = (random.choice(near.collect::<Vec<_>>())?, random.choice(["", "public"])?);
    Some(vec![insertion(path.end(), format!("; import {word} \"{}\"", short_name(other)))])
}

/// A type where it is declared, or any segment of any path.
fn misspell(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let range = match random.bool() {
        true => any_type(file, random)?.range(),
        false => random.choice(file.symbols().references().collect::<Vec<_>>())?.range(),
    };
    Some(vec![insertion(range.end(), "x".to_owned())])
}

/// Into another message, or to the end of the file.
fn move_type(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let (moved, home) = (any_type(file, random)?.extent(), any_type(file, random)?);
    let place =
        match home.data().meaning == Meaning::Message && !moved.contains_range(home.extent()) {
            true => home.extent().end() - TextSize::of('}'),
            false => TextSize::of(file.source().text()),
        };
    Some(vec![
        (moved, String::new()),
        insertion(place, format!("\n{}\n", &file.source().text()[moved])),
    ])
}

/// Beside a type: another of its name, or of a name from an import, or an enum with a value that is in use.
fn duplicate(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let near: Vec<_> = file.imports().map(|(_, other)| other).chain([file; 3]).collect();
    let source = random.choice(near)?;
    let name = random.choice(source.symbols().bindings().collect::<Vec<_>>())?.name();
    let declaration = declaration(&file.workspace().pool()[name], random.usize(..2));
    Some(vec![insertion(any_type(file, random)?.extent().end(), declaration)])
}

/// Some of the last segments of the full name, perhaps after a dot.
fn requalify(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let last = random.choice(type_references(file))?;
    let mut path = first_segment(last).range().cover(last.range());
    if file.source().text()[..path.start().into()].ends_with('.') {
        path = path.cover_offset(path.start() - TextSize::of('.'));
    }
    let full = last.binding().ok()?.qualified_name();
    let segments =
        full[random.usize(..full.len())..].iter().map(|&it| &file.workspace().pool()[it]);
    let dot = if random.u8(..4) == 0 { "." } else { "" };
    Some(vec![(path, format!("{dot}{}", segments.collect::<Vec<_>>().join(".")))])
}

/// In a message around a path, or in one around that.
fn shadow(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let ends = file.symbols().references().filter(|reference| reference.tag() != 0);
    let first = first_segment(random.choice(ends.collect::<Vec<_>>())?);
    let around = file.symbols().bindings().filter(|binding| {
        binding.data().meaning == Meaning::Message && binding.extent().contains_range(first.range())
    });
    let place = random.choice(around.collect::<Vec<_>>())?.extent().end() - TextSize::of('}');
    Some(vec![insertion(
        place,
        declaration(&file.workspace().pool()[first.name()], random.usize(..3)),
    )])
}

/// One segment deeper, or without its last.
fn repackage(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let segments =
        file.symbols().bindings().filter(|binding| binding.data().meaning == Meaning::Package);
    let [.., before, last] = segments.map(|it| it.range().end()).collect::<Vec<_>>()[..] else {
        return None;
    };
    let inner = random.choice([".inner", ".google", ".api", ".protobuf"])?;
    Some(vec![if random.bool() {
        insertion(last, inner.to_owned())
    } else {
        (TextRange::new(before, last), String::new())
    }])
}

/// The first or the last of any declaration.
fn drop_character(file: File<'_>, random: &mut Rng) -> Option<Edits> {
    let binding = random.choice(file.symbols().bindings().collect::<Vec<_>>())?;
    let is_written = !matches!(binding.data().meaning, Meaning::Package | Meaning::Entry);
    let extent = is_written.then(|| binding.extent())?;
    let start = if random.bool() { extent.start() } else { extent.end() - TextSize::new(1) };
    let is_value = binding.data().meaning == Meaning::Value && start == extent.start();
    (!is_value).then(|| vec![(TextRange::at(start, 1.into()), String::new())])
}

/// A message, a value or a field of some name.
fn declaration(name: &str, sort: usize) -> String {
    match sort {
        0 => format!("\nmessage {name} {{}}\n"),
        1 => format!("\nenum Mutated {{ {name} = 0; }}\n"),
        _ => format!("\nrepeated bool {name} = 18999 [json_name = \"mutated\"];\n"),
    }
}

fn any_type<'w>(file: File<'w>, random: &mut Rng) -> Option<Binding<'w, Proto>> {
    let types = file
        .symbols()
        .bindings()
        .filter(|it| matches!(it.data().meaning, Meaning::Message | Meaning::Enum));
    random.choice(types.collect::<Vec<_>>())
}

fn first_segment(last: Reference<'_, Proto>) -> Reference<'_, Proto> {
    std::iter::successors(Some(last), |segment| segment.qualifier()).last().unwrap_or(last)
}

fn insertion(offset: TextSize, text: String) -> (TextRange, String) {
    (TextRange::empty(offset), text)
}
