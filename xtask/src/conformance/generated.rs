//! Macros and conditions made at random from seeds. We must reject the cases that a compiler rejects, and give its
//! tokens for the rest.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use sympool_c::Standard;

use super::Tally;
use super::expansion::{difference, tokens};
use super::outside::output;
use super::unit::Unit;

const CASES_OF_A_SEED: usize = 200;

/// The head of each macro, and its parameters.
const MACROS: [(&str, &[&str]); 8] = [
    ("A", &[]),
    ("B", &[]),
    ("Z()", &[]),
    ("F(x)", &["x"]),
    ("G(x,y)", &["x", "y"]),
    ("V(x,...)", &["x", "__VA_ARGS__"]),
    ("W(...)", &["__VA_ARGS__"]),
    ("N(x,rest...)", &["x", "rest"]),
];
/// Each macro takes two lines, then come two uses, a conditional of five, and the line that ends the case.
const LINES_OF_A_CASE: usize = 2 * MACROS.len() + 8;
const PRELUDE: &str =
    "#define E\n#define LP (\n#define S(...) #__VA_ARGS__\n#define XS(...) S(__VA_ARGS__)\n";

pub(super) fn compare(seed: u64, folder: &Path, compiler: &str, tally: &mut Tally) -> Result<()> {
    let mut random = Rng::with_seed(seed);
    let mut cases: Vec<String> = (0..CASES_OF_A_SEED).map(|_| case(&mut random)).collect();
    let file = folder.join(format!("generated-{seed}.c"));
    let unit =
        Unit { file, folder: folder.to_owned(), standard: Standard::Gnu23, flags: Vec::new() };

    // Chance can make a macro explode, and a compiler has no limit at which it would stop.
    let ours = loop {
        std::fs::write(&unit.file, [PRELUDE, &cases.concat()].concat())?;
        let ours = output(&mut unit.ours(compiler, &["preprocess", "--format=json"]), "")?;
        let said = String::from_utf8_lossy(&ours.stderr).into_owned();
        let Some(index) = said.lines().find(|line| line.contains("c-limit")).and_then(case_of)
        else {
            break ours;
        };
        println!(
            "case {index} of seed {seed} with {compiler}: skipped, because it is past our limit"
        );
        cases[index] = case(&mut random);
        tally.skipped += 1;
    };
    let no_limit = if compiler == "gcc" { "-fmax-errors=0" } else { "-ferror-limit=0" };
    let theirs = output(unit.compiler(compiler).args(["-E", "-P", "-w", no_limit]), "")?;
    let printed: serde_json::Value = serde_json::from_slice(&ours.stdout)?;
    let our_text = printed["text"].as_str().unwrap_or_default();
    let their_text = String::from_utf8_lossy(&theirs.stdout);
    let [our_errors, their_errors] =
        [&ours, &theirs].map(|run| rejected(&String::from_utf8_lossy(&run.stderr)));
    let (mut ours, mut theirs) = (our_text.split("END"), their_text.split("END"));
    for (index, case) in cases.iter().enumerate() {
        let [ours, theirs] =
            [ours.next(), theirs.next()].map(|text| tokens(text.unwrap_or("nothing")));
        // Clang lets space from inside a `__VA_OPT__` show in strings, even where it gives nothing.
        let ignores_space = compiler != "gcc" && case.contains("__VA_OPT__");
        let squeezed = |token: Cow<'_, str>| {
            if ignores_space { token.replace(' ', "") } else { token.into_owned() }
        };
        let [ours, theirs] = [ours, theirs]
            .map(|all| all.into_iter().map(squeezed).map(Cow::Owned).collect::<Vec<_>>());
        let fault = match (our_errors.contains(&index), their_errors.contains(&index)) {
            (true, true) => None,
            (true, false) => Some("only we reject it".to_owned()),
            (false, true) => Some("only the compiler rejects it".to_owned()),
            (false, false) => {
                tally.cases += 1;
                tally.expanded += theirs.len();
                difference(&ours, &theirs)
            }
        };
        if let Some(fault) = fault {
            tally.disagree(
                format_args!("case {index} of seed {seed} with {compiler}"),
                format_args!("{fault}\n{case}"),
            );
        }
    }
    std::fs::remove_file(&unit.file)?;
    Ok(())
}

/// The cases in which errors, or their notes, are placed.
fn rejected(complaint: &str) -> BTreeSet<usize> {
    complaint
        .lines()
        .filter(|line| line.contains("error") || line.contains("note:"))
        .filter_map(case_of)
        .collect()
}

/// The case that a line of diagnostics is about. Ours are JSON, and name the outermost use of a macro last.
fn case_of(line: &str) -> Option<usize> {
    let number = match serde_json::from_str::<serde_json::Value>(line) {
        Ok(ours) => ours["labels"].as_array()?.last()?["line"].as_u64()? as usize,
        Err(_) => line.split_once(".c:")?.1.split(':').next()?.parse().ok()?,
    };
    Some(number.checked_sub(PRELUDE.lines().count() + 1)? / LINES_OF_A_CASE)
}

fn case(random: &mut Rng) -> String {
    let mut text = String::new();
    for (head, parameters) in MACROS {
        _ = writeln!(text, "#undef {}\n#define {head} {}", &head[..1], body(random, parameters, 2));
    }
    let used = phrase(random, &[], 3);
    // Whatever `LP` has opened is closed before the next directive.
    let closers = ")".repeat(40);
    _ = writeln!(text, "{used} {closers}\nXS([{used}]) {closers}");
    _ = writeln!(text, "#if {}\nyes\n#else\nno\n#endif\nEND", condition(random, 4));
    text
}

fn body(random: &mut Rng, parameters: &[&str], depth: u32) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(0..4) {
        let word = |random: &mut Rng| {
            if random.bool() {
                random.choice(parameters).copied().unwrap_or("p")
            } else {
                pick(random, "a 1 A F")
            }
        };
        let others = parameters.last().filter(|last| last.len() > 1);
        let part = match (random.u8(0..12), random.choice(parameters), others) {
            (0, Some(parameter), _) => format!("#{parameter}"),
            (1, ..) => {
                format!("{}{}##{}{}", word(random), space(random), space(random), word(random))
            }
            // GCC alone rejects variable arguments in the middle of a chain after a comma.
            (2, ..) => format!(
                "{} ## {} ## {}",
                word(random),
                Some(word(random)).filter(|word| word.len() == 1).unwrap_or("v"),
                word(random)
            ),
            (3, _, Some(others)) => format!("a,{}##{}{others}", space(random), space(random)),
            (4, _, Some(&"__VA_ARGS__")) if depth > 1 => {
                let inside = body(random, parameters, 1);
                format!("{}__VA_OPT__({inside}){}", pick(random, "  # a##"), pick(random, "  ##b"))
            }
            _ => phrase(random, parameters, depth),
        };
        join(&mut text, &part, random);
    }
    text
}

/// Tokens whose parentheses are balanced, but for those that `LP` gives.
fn phrase(random: &mut Rng, parameters: &[&str], depth: u32) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(0..4) {
        let part = match (random.u8(0..16), random.choice(parameters)) {
            (0..5, Some(parameter)) => (*parameter).to_owned(),
            (5..10, _) if depth > 0 => {
                let (name, least, most) = random
                    .choice([
                        ("Z", 0, 0),
                        ("F", 1, 1),
                        ("G", 2, 2),
                        ("V", 1, 3),
                        ("W", 0, 2),
                        ("N", 1, 3),
                        ("XS", 1, 1),
                        ("", 1, 1),
                    ])
                    .unwrap_or_default();
                let arguments: Vec<String> = (0..random.usize(least..=most))
                    .map(|_| phrase(random, parameters, depth - 1))
                    .collect();
                format!(
                    "{name}{}({})",
                    space(random),
                    arguments.join([",", ", ", " ,"][random.usize(0..3)])
                )
            }
            (10, _) if random.u8(0..8) == 0 => "LP".to_owned(),
            _ => pick(random, r#"A B E E F W V a b 1 0x + ; "s\n" '\\' __LINE__"#).to_owned(),
        };
        join(&mut text, &part, random);
    }
    text
}

fn condition(random: &mut Rng, depth: u32) -> String {
    let operand = |random: &mut Rng| condition(random, depth.saturating_sub(1));
    match if depth == 0 { 0 } else { random.u8(0..10) } {
        0 | 1 => pick(random, r"0 1 2 7 63 0u 3U 010 0b11 1'0L 0x7fffffffffffffff 0xffffffffffffffff 'a' '\377' '\0' 'ab' L'\xffff' u'é' q defined(A) !defined(q)").to_owned(),
        2 => format!("{} {}", pick(random, "- + ~ !"), operand(random)),
        3 | 4 => format!("({})", operand(random)),
        5 => format!("{} ? {} : {}", operand(random), operand(random), operand(random)),
        // Where a division by zero is not evaluated, GCC forgets whether the divisor was unsigned.
        7 => {
            let divisor = if random.u8(0..4) == 0 { "0".to_owned() } else { format!("(({}) | 1)", operand(random)) };
            format!("{} {} {divisor}", operand(random), pick(random, "/ %"))
        }
        // What a shift by more than the width gives is the compiler's choice.
        6 => format!("(({}) {} {})", operand(random), pick(random, "<< >>"), random.u8(0..64)),
        _ => format!("{} {} {}", operand(random), pick(random, "+ - * < > <= >= == != & | ^ && ||"), operand(random)),
    }
}

fn pick(random: &mut Rng, words: &'static str) -> &'static str {
    words.split(' ').nth(random.usize(0..words.split(' ').count())).unwrap_or_default()
}

fn space(random: &mut Rng) -> &'static str {
    ["", "", " ", " ", "/**/"][random.usize(0..5)]
}

/// Adds a part, with space before it wherever the two might else be one token.
fn join(text: &mut String, part: &str, random: &mut Rng) {
    let is_apart =
        text.is_empty() || text.ends_with([')', ';', ' ']) || part.starts_with(['(', ';']);
    text.extend([if is_apart { space(random) } else { " " }, part]);
}
