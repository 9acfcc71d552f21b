//! Random files of the language, whose names are single letters.

use fastrand::Rng;

pub(crate) const FILES: usize = 3;

pub(crate) fn name(random: &mut Rng) -> &'static str {
    pick(random, &["a", "b", "c", "d"])
}

fn pick(random: &mut Rng, among: &[&'static str]) -> &'static str {
    among[random.usize(..among.len())]
}

fn path(random: &mut Rng, may_be_file: bool) -> String {
    let file = (random.u8(..3) == 0)
        .then(|| pick(random, &["@0", "@1", "@2", "@0", "@1", "@2", "@1", "@?"]));
    let shortest = usize::from(file.is_none() || !may_be_file);
    let names: Vec<_> = (0..shortest + random.usize(..5) / 2).map(|_| name(random)).collect();
    file.into_iter().chain(names).collect::<Vec<_>>().join(".")
}

pub(crate) fn word(random: &mut Rng) -> String {
    let (sign, own) = (pick(random, &["^", "^", "^", "^", "+", "-", ">"]), name(random));
    match random.u8(..32) {
        0..4 => format!("{sign}{own}{}", pick(random, &["", "", "'"])),
        4 => format!("<{own}"),
        5..9 => format!("{sign}{own}{{{}", pick(random, &["", "", "", "!", "~", "%", "%%"])),
        9 => format!("{{{}", pick(random, &["", "!", "~", "&"])),
        10..16 => "}".to_owned(),
        16..19 => format!(
            "{sign}{}={}{}",
            pick(random, &["", own]),
            path(random, false),
            pick(random, &["", "?"])
        ),
        19 => format!("{sign}{own}:{}", path(random, true)),
        20..23 => format!(
            "{sign}*{}/{}",
            path(random, true),
            pick(random, &["", "", "", "0l", "f", "3", "9", "u", "m", "x"])
        ),
        23 => format!(
            "{}{}{}",
            pick(random, &["#", "##"]),
            random.usize(..FILES),
            pick(random, &["", "", ".a", ".b"])
        ),
        _ => format!("{}{}", pick(random, &["", "", "", "=", "'"]), path(random, false)),
    }
}

pub(crate) fn text(random: &mut Rng) -> String {
    let start = pick(random, &["", "", "", "", "%", "%%", "(0"]).to_owned();
    (0..random.usize(..24)).fold(start, |text, _| text + " " + &word(random))
}

pub(crate) fn texts(random: &mut Rng) -> Vec<String> {
    (0..FILES).map(|_| text(random)).collect()
}
