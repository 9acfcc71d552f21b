//! Where each type reference leads, and which imports are unused.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use proto_names::Meaning;
use sympool::scope::Reference;

use super::{File, accepts, short_name};
use crate::{Tally, protos};

pub(super) fn agree(files: &[File<'_>]) -> Result<Vec<Tally>> {
    let descriptors = tempfile::NamedTempFile::new()?;
    let mut protoc = protos::protoc();
    protoc.args(["-I.", "--include_source_info", "-o"]).arg(descriptors.path());
    let (is_sound, warnings) = accepts(protoc.args(files.iter().map(|&file| short_name(file))))?;
    ensure!(is_sound, "protoc refuses the files:\n{warnings}");
    let listing = protos::python()
        .args(["-c", include_str!("references.py")])
        .arg(descriptors.path())
        .output()?;
    ensure!(listing.status.success(), "{}", String::from_utf8_lossy(&listing.stderr));

    let mut theirs: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (name, row) in str::from_utf8(&listing.stdout)?.lines().filter_map(|it| it.split_once(' '))
    {
        theirs.entry(name).or_default().push(row.to_owned());
    }
    let mut references = Tally::new("type references in Protocol Buffers");
    let mut sound = Tally::new(".proto files with no error");
    let mut unused = BTreeSet::new();
    for (&file, diagnostics) in files.iter().zip(files[0].workspace().diagnostics(files)) {
        let (ours, theirs) = (rows(file), theirs.remove(short_name(file)).unwrap_or_default());
        for index in 0..ours.len().max(theirs.len()) {
            references.compare(ours.get(index), theirs.get(index), || file.name().to_owned());
        }
        let error = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
        sound.compare(error.map(ToString::to_string), None, || file.name().to_owned());
        for span in file.diagnostics().into_iter().filter_map(|diagnostic| diagnostic.span()) {
            let line = file.source().position(span.range().start()).line;
            unused.insert(format!("{}:{line}", short_name(file)));
        }
    }

    let warnings = warnings.lines().filter(|line| line.ends_with("is unused."));
    let theirs =
        warnings.map(|line| line.split(':').take(2).collect::<Vec<_>>().join(":")).collect();
    let mut imports = Tally::new("unused imports in Protocol Buffers");
    for place in unused.union(&theirs) {
        imports.compare(unused.contains(place), theirs.contains(place), || place.clone());
    }
    Ok(vec![sound, references, imports])
}

/// The last segments of the paths to types, in the order of the text.
pub(super) fn type_references<'w>(file: File<'w>) -> Vec<Reference<'w, proto_names::Proto>> {
    let mut references: Vec<_> = file.symbols().references().filter(|it| it.tag() != 0).collect();
    references.retain(|it| {
        !it.binding().is_ok_and(|binding| binding.data().meaning == Meaning::Extension)
    });
    references.sort_by_key(|reference| reference.range().start());
    references
}

fn rows(file: File<'_>) -> Vec<String> {
    let rows = type_references(file).into_iter().map(|reference| {
        let segments = reference.binding().map_or(Vec::new(), |binding| binding.qualified_name());
        let segments: Vec<&str> = segments.iter().map(|&it| &file.workspace().pool()[it]).collect();
        format!("{} {}", file.source().position(reference.range().end()).line, segments.join("."))
    });
    rows.collect()
}
