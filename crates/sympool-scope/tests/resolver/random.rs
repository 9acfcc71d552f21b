//! Random programs, with one statement on each line. They have so few names that cycles and clashes are common.

use fastrand::Rng;

pub(crate) const FILES: [&str; 3] = ["one", "two", "three"];

pub(crate) fn program(random: &mut Rng) -> String {
    let mut program = String::new();
    for file in FILES {
        let start = ["", "", "", "", "shared by import;", "shared everywhere;", "nested in one;"];
        program += &format!("// file {file}\n{}\n", pick(random, &start));
        for _ in 0..random.usize(..24) {
            program += &(statement(random) + "\n");
        }
    }
    program
}

pub(crate) fn statement(random: &mut Rng) -> String {
    let visibility =
        pick(random, &["pub ", "pub ", "pub ", "pub ", "", "pub(super) ", "pub(outside_only) "]);
    let name = name(random);
    match random.u8(..32) {
        0..4 => format!("{visibility}let {name}{};", pick(random, &["", "", " marked"])),
        4 => format!("hoisted let {name};"),
        5..9 => {
            let kinds =
                ["", "", "", "sealed ", "skipped ", "shared by import ", "shared everywhere "];
            format!("{visibility}mod {name} {}{{", pick(random, &kinds))
        }
        9 => pick(random, &["{", "sealed {", "skipped {", "joined {"]).to_owned(),
        10..16 => "}".to_owned(),
        16..19 => {
            let rename = format!(" as {name}");
            let (rename, path) = (pick(random, &["", &rename]), path(random, false));
            format!("{visibility}use {path}{rename}{};", pick(random, &["", " optional"]))
        }
        19 => format!("{visibility}let {name}: {};", path(random, true)),
        20..23 => {
            let options = [
                "",
                "",
                "",
                " rank 0 last",
                " first",
                " rank 3",
                " rank 255",
                " lifted",
                " skipping marked",
                " except a",
            ];
            format!("{visibility}use {}.*{};", path(random, true), pick(random, &options))
        }
        23 => {
            let (visibility, file) = (pick(random, &["", "pub "]), pick(random, &FILES));
            format!("{visibility}import {} from {file};", pick(random, &["*", "*", "a", "b"]))
        }
        _ => {
            let option = pick(random, &["", "", "", " = 1", " skipping marked"]);
            format!("{}{option};", path(random, false))
        }
    }
}

pub(crate) fn name(random: &mut Rng) -> &'static str {
    pick(random, &["a", "b", "c", "d"])
}

fn path(random: &mut Rng, may_be_file: bool) -> String {
    let mut segments = Vec::new();
    if random.u8(..3) == 0 {
        let file = pick(random, &["one", "two", "three", "one", "two", "three", "two", "unknown"]);
        segments.push(format!("file({file})"));
    }
    let fewest_names = usize::from(segments.is_empty() || !may_be_file);
    for _ in 0..fewest_names + random.usize(..5) / 2 {
        segments.push(name(random).to_owned());
    }
    segments.join(".")
}

pub(crate) fn pick<'a>(random: &mut Rng, among: &[&'a str]) -> &'a str {
    among[random.usize(..among.len())]
}
