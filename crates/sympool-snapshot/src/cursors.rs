//! Fixtures with cursors, and what an editor would get at each.

use std::collections::HashMap;
use std::ops::ControlFlow;

use sympool_diagnostics::{Source, Span, TextRange, TextSize, escape};
use sympool_workspace::{Edit, FrontEnd, Questions, Work, Workspace};

const CURSOR: &str = "<|>";

/// How many names a completion may list. It is more than a fixture should have.
const MAX_NAMES: usize = 200;

type Files = HashMap<String, String>;

enum Question {
    Complete,
    Hover,
    Signature,
    Rename(String),
    Fix,
}

struct Cursor {
    file: String,
    offset: TextSize,
    question: Question,
    /// The line with the cursor and the question, as it is written.
    line: String,
}

/// The snapshot of a fixture, or what is wrong with it.
pub(crate) fn answers<F: FrontEnd>(
    front_end: F,
    sources: &[Source],
    marker: &str,
) -> Result<String, String> {
    let (mut files, mut cursors) = (Files::new(), Vec::new());
    for source in sources {
        files.insert(source.name().to_owned(), take_cursors(source, marker, &mut cursors)?);
    }
    if cursors.is_empty() {
        return Err(format!("it has no cursor, which is written `{CURSOR}`"));
    }
    let mut workspace = Workspace::new(front_end);
    for (name, text) in &files {
        workspace.open(Source::new(name, text));
    }
    let mut snapshot = String::new();
    for Cursor { file, offset, question, line } in cursors {
        workspace.update(&files);
        let place = Source::new(&file, &files[&file]).span(TextRange::empty(offset));
        snapshot += &format!("{}: {}\n", escape(&file), escape(&line));
        let answer = answer(&mut workspace, &place, &question, &files);
        for line in if answer.is_empty() { "nothing" } else { &answer }.lines() {
            snapshot += format!("    {}", escape(&line.replace('\t', "    "))).trim_end();
            snapshot += "\n";
        }
        snapshot += "\n";
    }
    Ok(snapshot)
}

/// Gives the text without its cursors and their questions.
fn take_cursors(
    source: &Source,
    marker: &str,
    cursors: &mut Vec<Cursor>,
) -> Result<String, String> {
    let (opener, mut text) = (format!("{marker}~"), String::new());
    for (index, whole) in source.text().split_inclusive('\n').enumerate() {
        let line = whole.trim_end_matches(['\n', '\r']);
        let malformed =
            |cause: &str| format!("line {} of {}: {cause}", index + 1, escape(source.name()));
        let (code, asked) =
            line.split_once(&opener).map_or((line, None), |(code, it)| (code.trim_end(), Some(it)));
        match (code.split_once(CURSOR), asked) {
            (None, None) => text += line,
            (Some((before, after)), Some(asked)) if !after.contains(CURSOR) => {
                text += before;
                cursors.push(Cursor {
                    file: source.name().to_owned(),
                    offset: TextSize::of(&text),
                    question: parse(asked).map_err(malformed)?,
                    line: line.trim().replace('\t', " "),
                });
                text += after;
            }
            _ => {
                return Err(malformed(&format!(
                    "a line has one `{CURSOR}` and one `{opener}`, or neither"
                )));
            }
        }
        text += &whole[line.len()..];
    }
    Ok(text)
}

fn parse(text: &str) -> Result<Question, &'static str> {
    match text.split_whitespace().collect::<Vec<&str>>()[..] {
        ["COMPLETE"] => Ok(Question::Complete),
        ["HOVER"] => Ok(Question::Hover),
        ["SIGNATURE"] => Ok(Question::Signature),
        ["RENAME", name] => Ok(Question::Rename(name.to_owned())),
        ["FIX"] => Ok(Question::Fix),
        _ => Err("expected `COMPLETE`, `HOVER`, `SIGNATURE`, `FIX`, or `RENAME` and a name"),
    }
}

fn answer(
    questions: &mut dyn Questions,
    place: &Span,
    question: &Question,
    files: &Files,
) -> String {
    let mut text = String::new();
    match question {
        Question::Complete => {
            for item in questions.completions_at(place, MAX_NAMES, files).items {
                let about = if item.signature.is_empty() { item.noun } else { &item.signature };
                text += &format!("{}: {about}", item.name);
                if let Some(spelling) = item.spelling {
                    text += &format!(", written {spelling:?}");
                }
                if let Some(import) = item.import {
                    text += &format!(", with `{}`", import.text.trim());
                }
                text += "\n";
            }
        }
        Question::Hover => {
            if let Some(hover) = questions.hover(place) {
                let about =
                    if hover.markdown.is_empty() { hover.documentation } else { hover.markdown };
                text = format!("{}\n\n{about}", hover.code).trim_end().to_owned();
            }
        }
        Question::Signature => {
            for signature in questions.signatures(place) {
                let active =
                    signature.parameters.get(signature.active).map(|&it| &signature.label[it]);
                text += &format!("{}, at {}\n", signature.label, active.unwrap_or("no parameter"));
            }
        }
        Question::Rename(name) => {
            let mut go_on = |_, _| ControlFlow::Continue(());
            text = match questions.rename_at(place, name, Work::new(files, &mut go_on)) {
                Ok(edits) => texts_after(&edits),
                Err(refusal) => format!("refused: {refusal}"),
            };
        }
        Question::Fix => {
            for action in questions.actions(place, files) {
                text += &format!("{}\n{}", action.title, texts_after(&action.edits));
            }
        }
    }
    text
}

fn texts_after(edits: &[Edit]) -> String {
    let mut text = String::new();
    for source in Edit::apply(edits) {
        text += &format!("--> {}\n", source.name());
        for line in source.text().trim_end().lines() {
            text += &format!(" | {line}\n");
        }
    }
    text
}
