//! Some files and what is done with them, made up from a seed.

use std::collections::HashMap;

use fastrand::Rng;
use sympool_diagnostics::{boundary, escape};
use sympool_workspace::{FrontEnd, Workspace, catch_panic};

/// How many edits one case has.
const EDITS: usize = 8;

#[derive(Clone)]
pub(super) struct File {
    pub(super) name: String,
    pub(super) text: String,
}

#[derive(Clone)]
pub(super) struct Case {
    pub(super) files: Vec<File>,
    pub(super) steps: Vec<Step>,
}

#[derive(Clone)]
pub(super) enum Step {
    /// A file gets this text in an editor.
    Type(File),
    /// It is closed, and gets this text on the disk.
    Save(File),
    Delete(String),
    /// Each thing that is written `old` is renamed, from the files as they are.
    Rename {
        old: String,
        new: String,
    },
}

impl Case {
    pub(super) fn of_edits(files: &[File], random: &mut Rng) -> Case {
        let words: Vec<&str> = files.iter().flat_map(|file| pieces(&file.text)).collect();
        let mut steps = Vec::new();
        for _ in 0..EDITS {
            // Each starts from the sound text, so that faults come and go.
            let mut file = files[random.usize(..files.len())].clone();
            for _ in 0..random.usize(..4) {
                file.text = damaged(&file.text, &words, random);
            }
            steps.push(match random.usize(..10) {
                0 => Step::Delete(file.name),
                1..4 => Step::Save(file),
                _ => Step::Type(file),
            });
        }
        Case { files: files.to_vec(), steps }
    }

    /// Every other new name is one that the file has already. It gives `None` if the file has no names.
    pub(super) fn of_rename<F: FrontEnd>(
        front_end: F,
        files: &[File],
        random: &mut Rng,
    ) -> Option<Case> {
        let name = &files[random.usize(..files.len())].name;
        // A panic here is met again in the case of edits.
        let names = catch_panic(|| written_names(front_end, files, name)).ok()?;
        let old = random.choice(&names)?.clone();
        let new = if random.bool() { random.choice(&names)?.clone() } else { format!("{old}x") };
        Some(Case { files: files.to_vec(), steps: vec![Step::Rename { old, new }] })
    }

    /// The files as a fixture, and then the steps.
    pub(super) fn describe(&self, marker: &str) -> String {
        let mut text = String::new();
        for file in &self.files {
            text += &format!("{marker}- {}\n{}", escape(&file.name), shown(&file.text));
        }
        for step in &self.steps {
            text += &match step {
                Step::Type(File { name, text }) => {
                    format!("\nThen, in the editor:\n{marker}- {}\n{}", escape(name), shown(text))
                }
                Step::Save(File { name, text }) => {
                    format!("\nThen, on the disk:\n{marker}- {}\n{}", escape(name), shown(text))
                }
                Step::Delete(name) => format!("\nThen {} is deleted.\n", escape(name)),
                Step::Rename { old, new } => {
                    format!("\nThen `{}` is renamed to `{}`.\n", escape(old), escape(new))
                }
            };
        }
        text
    }
}

/// A workspace that has some files, and the disk that they are on.
pub(super) fn load<F: FrontEnd>(
    mut workspace: Workspace<F>,
    files: &[File],
) -> (Workspace<F>, HashMap<String, String>) {
    let disk: HashMap<String, String> =
        files.iter().map(|file| (file.name.clone(), file.text.clone())).collect();
    for file in files {
        workspace.add(&file.name);
    }
    workspace.update(&disk);
    (workspace, disk)
}

/// A text in words, runs of white space, and single other characters.
pub(super) fn pieces(text: &str) -> Vec<&str> {
    let is_in_word = |each: char| each == '_' || each.is_alphanumeric();
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let after = if is_in_word(first) {
            rest.trim_start_matches(is_in_word)
        } else if first.is_whitespace() {
            rest.trim_start()
        } else {
            &rest[first.len_utf8()..]
        };
        pieces.push(&rest[..rest.len() - after.len()]);
        rest = after;
    }
    pieces
}

fn written_names<F: FrontEnd>(front_end: F, files: &[File], name: &str) -> Vec<String> {
    let (workspace, _) = load(Workspace::new(front_end), files);
    let Some(file) = workspace.file(name) else { return Vec::new() };
    file.occurrences().iter().map(|it| file.source().span(it.range).text().to_owned()).collect()
}

/// Cuts or jumbles a text. Half the time that is by whole lines, which often leaves it sound.
fn damaged(text: &str, words: &[&str], random: &mut Rng) -> String {
    let by_lines = random.bool();
    let mut parts = if by_lines { text.split_inclusive('\n').collect() } else { pieces(text) };
    if parts.is_empty() {
        return String::new();
    }
    let (one, other) = (random.usize(..parts.len()), random.usize(..parts.len()));
    match random.usize(..8) {
        0 => parts.truncate(one),
        1 => return text[..boundary::floor(text, random.usize(..text.len()))].to_owned(),
        2 => _ = parts.drain(one..parts.len().min(one + 5)),
        3 => parts.swap(one, other),
        4 => parts.insert(one, parts[other]),
        5 | 6 if !by_lines => parts[one] = random.choice(words).unwrap_or(&""),
        _ => _ = parts.remove(one),
    }
    parts.concat()
}

/// A text that is safe for a terminal, with a line break after each line.
fn shown(text: &str) -> String {
    text.lines().map(|line| format!("{}\n", escape(&line.replace('\t', " ")))).collect()
}
