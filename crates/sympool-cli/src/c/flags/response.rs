//! `@file`, which stands for the words in that file.

use std::path::Path;

use sympool::tool::index::Inputs;
use sympool::tool::{Failure, read_source};

use crate::c::refuse_stream;
use crate::c::words::{Quoting, split};

/// How many `@file`s one command may read, which also ends a cycle of them.
const MOST_FILES: usize = 64;
const LONGEST_FILE: usize = 16 << 20;

/// As in GCC, this comes before any flag is read, and a word stays as it is if there is no such file.
pub(super) fn expand(
    words: Vec<String>,
    directory: &Path,
    quoting: Quoting,
    inputs: &Inputs,
) -> Result<Vec<String>, Failure> {
    if !words.iter().any(|word| word.starts_with('@')) {
        return Ok(words);
    }
    let (mut expanded, mut files) = (Vec::new(), 0);
    let mut pending: Vec<String> = words.into_iter().rev().collect();
    while let Some(word) = pending.pop() {
        let Some(file) = word.strip_prefix('@') else {
            expanded.push(word);
            continue;
        };
        let path = match quoting {
            Quoting::Microsoft => directory.join(file.replace('\\', "/")),
            _ => directory.join(file),
        };
        inputs.watch(&path);
        if !path.exists() {
            expanded.push(word);
            continue;
        }
        files += 1;
        if files > MOST_FILES {
            return Err(Failure::file(
                "read",
                &path,
                format!("the flags name more than {MOST_FILES} files of flags"),
            ));
        }
        refuse_stream(&path)?;
        let text = read_source(&path, LONGEST_FILE)?;
        pending.extend(split(text.text(), quoting).unwrap_or_default().into_iter().rev());
    }
    Ok(expanded)
}

/// For such a word that was left, and is the value of no flag.
pub(super) fn absent(file: &str, directory: &Path) -> Failure {
    Failure::file("read", &directory.join(file), "there is no such file")
}
