//! `sympool check` and `sympool symbols`, which each language does in its own way.

use crate::arguments::{CheckOptions, SymbolsOptions};
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Language;
use crate::{c, ops};

pub(crate) fn check(
    options: &CheckOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let Some(mut ops) = ops::Session::new(&options.ops.host, console)? else { return Ok(()) };
    for file in &options.files {
        let outcome = Language::of(file, asked).and_then(|language| match language {
            Language::Ops | Language::Json => {
                ops.check(file, language, &options.ops.rules, console)
            }
            Language::C | Language::PreprocessedC => c::check(file, language, &options.c, console),
        });
        console.recover(outcome)?;
    }
    Ok(())
}

pub(crate) fn symbols(
    options: &SymbolsOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    match Language::of(&options.file, asked)? {
        Language::Ops => ops::symbols(options, console),
        Language::Json => {
            let cause = "a packed table has no scopes; `sympool unpack` turns it into source";
            Err(Failure::file("list the symbols of", &options.file, cause))
        }
        language @ (Language::C | Language::PreprocessedC) => {
            c::symbols(options, language, console)
        }
    }
}
