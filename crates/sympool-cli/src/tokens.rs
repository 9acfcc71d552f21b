//! `sympool tokens`.

use std::io::Write;
use std::path::Path;

use serde::Serialize;
use sympool::Pool;
use sympool::diagnostics::{Source, escape};
use sympool::lex::Trivia;
use sympool::tool::{Console, Failure, read_source};

use crate::language::Language;
use crate::lexicon::lex;

#[derive(Serialize)]
struct TokenRecord<'a> {
    kind: &'static str,
    start: u32,
    end: u32,
    text: &'a str,
}

pub(crate) fn run(
    file: &Path,
    language: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let language = Language::of(file, language)?;
    let source = read_source(file, Source::MAX_LEN)?;
    let warning = lex(&source, language, &mut Pool::new(), Trivia::Keep, |token| {
        let (kind, text) = (token.kind, &source.text()[token.range]);
        let (start, end) = (token.range.start().into(), token.range.end().into());
        if console.is_json() {
            console.print_json(&TokenRecord { kind, start, end, text })
        } else {
            console.print(|output| {
                writeln!(output, "{start:>8}..{end:<8} {kind:<12} {}", escape(text))
            })
        }
    })?;
    console.report(&warning)
}
