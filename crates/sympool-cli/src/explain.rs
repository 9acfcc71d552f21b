//! `sympool explain`.

use std::collections::BTreeSet;
use std::io::Write;

use sympool::Pool;
use sympool::scope::Suggester;

use crate::console::Console;
use crate::failure::Failure;

pub(crate) fn run(code: Option<&str>, console: &mut Console) -> Result<(), Failure> {
    let names: BTreeSet<&str> = entries().map(|(name, _)| name).collect();
    let Some(code) = code else {
        return console.print(|out| names.iter().try_for_each(|name| writeln!(out, "{name}")));
    };
    let texts: Vec<String> = entries()
        .filter(|(name, _)| name.eq_ignore_ascii_case(code))
        .map(|(_, text)| text)
        .collect();
    if texts.is_empty() {
        return Err(unknown(code, &names));
    }
    console.print(|out| writeln!(out, "{}", texts.join("\n\n")))
}

/// Each code with its explanation. Languages may share a code.
fn entries() -> impl Iterator<Item = (&'static str, String)> {
    let c = sympool::c::Code::all().iter().map(|code| (code.name(), code.to_string()));
    sympool::ops::Code::all().iter().map(|code| (code.name(), code.to_string())).chain(c)
}

fn unknown(code: &str, names: &BTreeSet<&str>) -> Failure {
    let mut pool = Pool::new();
    let known: Vec<sympool::Symbol> = names.iter().map(|name| pool.intern(name)).collect();
    let asked = pool.intern(code);
    let advice = match Suggester::new().among(&pool, asked, known) {
        Some(nearest) => format!("did you mean `{}`?", pool.resolve(nearest)),
        None => "`sympool explain` lists them".to_owned(),
    };
    Failure::new(format_args!("there is no diagnostic code `{code}`; {advice}"))
}
