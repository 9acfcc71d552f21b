//! `sympool explain`.

use std::collections::BTreeSet;
use std::io::Write;

use sympool::Pool;
use sympool::scope::Suggester;
use sympool::tool::{Console, Failure};

pub(crate) fn run(code: Option<&str>, console: &mut Console) -> Result<(), Failure> {
    // Languages may share a code.
    let codes = || sympool::ops::CODES.iter().chain(sympool::c::CODES);
    let names: BTreeSet<&str> = codes().map(|known| known.name()).collect();
    let Some(code) = code else {
        return console.print(|out| names.iter().try_for_each(|name| writeln!(out, "{name}")));
    };
    let texts: Vec<String> = codes()
        .filter(|known| known.name().eq_ignore_ascii_case(code))
        .map(ToString::to_string)
        .collect();
    if texts.is_empty() {
        return Err(unknown(code, &names));
    }
    console.print(|out| writeln!(out, "{}", texts.join("\n\n")))
}

fn unknown(code: &str, names: &BTreeSet<&str>) -> Failure {
    let mut pool = Pool::new();
    let known: Vec<sympool::Symbol> = names.iter().map(|name| pool.intern(name)).collect();
    let asked = pool.intern(code);
    let advice = match Suggester::new().among_in(&pool, asked, known) {
        Some(nearest) => format!("did you mean `{}`?", pool.resolve(nearest)),
        None => "`sympool explain` lists them".to_owned(),
    };
    Failure::new(format_args!("there is no diagnostic code `{code}`; {advice}"))
}
