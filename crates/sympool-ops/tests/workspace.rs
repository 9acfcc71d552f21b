//! `.ops` in a workspace, where each file is bound after those that it imports.

use std::collections::{BTreeSet, HashMap};
use std::num::NonZeroUsize;

use fastrand::Rng;
use sympool_diagnostics::{Format, Source};
use sympool_ops::Options;
use sympool_ops::analysis::{CheckedFile, OpsFrontEnd};
use sympool_workspace::Workspace;

type Files = HashMap<String, String>;

fn workspace(jobs: usize, infers: bool) -> Workspace<OpsFrontEnd> {
    let options = Options::new().with_max_expansion(12).with_inference(infers);
    Workspace::new(OpsFrontEnd::new(options)).with_jobs(NonZeroUsize::new(jobs))
}

/// The diagnostics and the calls of the program that starts at each of some files.
fn report(workspace: &Workspace<OpsFrontEnd>, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines = Vec::new();
    for file in workspace.files().filter(|file| is_wanted(file.name())) {
        let outcome = CheckedFile::new(file).unwrap().compile();
        lines.extend(outcome.diagnostics().iter().map(|it| it.render(Format::Json)));
        lines.extend(outcome.value().iter().flat_map(|it| it.calls()).map(|it| it.to_string()));
    }
    lines
}

/// File `n` mostly declares the names that end in `n`, and imports the next.
fn random_text(rng: &mut Rng, own: u32) -> String {
    let next = if rng.u32(..8) == 0 { rng.u32(..5) } else { own + 1 };
    let import = own < 3 || rng.u32(..4) == 0;
    let used = if import { next } else { own };
    let value = if import && rng.bool() { format!("v{next}") } else { rng.u32(..2).to_string() };
    let body = format!("f{used}(x);").repeat(rng.usize(..3)) + if import { "" } else { "f3(x);" };
    let letter = |file: u32| ['a', 'b', 'c', 'd'][file as usize % 4];
    let mut lines = vec![
        if import { format!("import \"{next}\";") } else { String::new() },
        "// moved\n".repeat(rng.usize(..2)),
        format!("op f{own}(x) as '{own}'; let v{own} = {value} as '{}';", letter(own)),
        format!(
            "def d{own}(x) {{ {body} {} }}",
            if import { format!("d{next}(x)") } else { String::new() }
        ),
        format!("d{used}(v{used}); `{used}{}`;", letter(used)),
    ];
    match rng.u32(..16) {
        0 => drop(lines.remove(rng.usize(..lines.len()))),
        1 => lines[2] = lines[2].replace("(x)", "(x, y)"),
        2 => lines[2] = lines[2].replace("let", "[ let"),
        3 => lines.swap(2, 3),
        4 => lines.push(format!("import \"{}\";", rng.u32(..5))),
        _ => {}
    }
    lines.concat()
}

#[test]
fn after_any_changes_the_programs_are_those_of_a_fresh_workspace() {
    let (mut calls, mut codes) = (0, BTreeSet::new());
    for seed in 0..std::env::var("SYMPOOL_SEEDS").map_or(30, |count| count.parse().unwrap()) {
        let (mut rng, infers) = (Rng::with_seed(seed), seed % 4 == 0);
        let (mut disk, mut opened) = (Files::new(), Files::new());
        let mut edited = workspace(1 + seed as usize % 3, infers);
        let added = ["0", "3"].into_iter().filter(|_| seed % 3 > 0);
        for name in added.clone() {
            edited.add(name);
        }
        for step in 0..40 {
            for _ in 0..rng.choice([1, 1, 3]).unwrap() {
                let number = rng.u32(..5);
                let (name, text) = (number.to_string(), random_text(&mut rng, number));
                match rng.u32(..12) {
                    0..4 => {
                        edited.open(Source::new(&name, &text));
                        opened.insert(name, text);
                    }
                    4..6 => {
                        opened.remove(&name);
                        edited.close(&name);
                    }
                    6 => {
                        disk.remove(&name);
                        edited.reload(&name);
                    }
                    _ => {
                        edited.reload(&name);
                        disk.insert(name, text);
                    }
                }
            }
            edited.defer_others(seed % 2 == 1);
            edited.update(&disk);
            let mut fresh = workspace(1, infers);
            for (name, text) in &opened {
                fresh.open(Source::new(name, text));
            }
            for name in added.clone() {
                fresh.add(name);
            }
            fresh.update(&disk);

            let is_wanted = |name: &str| seed % 2 == 0 || opened.contains_key(name);
            let found = report(&edited, is_wanted);
            assert_eq!(
                found,
                report(&fresh, is_wanted),
                "seed {seed}, step {step}: {opened:#?} {disk:#?}"
            );
            calls += found.iter().filter(|line| line.starts_with('f')).count();
            codes.extend(found.iter().filter_map(|line| line.split('"').nth(7).map(String::from)));
        }
    }
    let wanted = ["argument-count", "character-conflict", "expansion-too-large", "import-cycle"];
    assert!(calls > 500 && wanted.iter().all(|&code| codes.contains(code)), "{calls} {codes:?}");
}

#[test]
fn an_edit_in_a_body_checks_one_file_and_still_counts_toward_the_limit() {
    let (mut workspace, disk) = (workspace(1, false), Files::new());
    workspace.open(Source::new("main", "import \"library\"; twice(size)"));
    let mut edit = |body: &str| {
        workspace.open(Source::new(
            "library",
            format!("op dot(x); def twice(x) {{ {body} }} let size = 1;"),
        ));
        (workspace.update(&disk), report(&workspace, |_| true))
    };
    assert_eq!(edit("dot(x)").0, ["library", "main"]);
    assert_eq!(
        edit("dot(7); dot(x)"),
        (vec!["library".into()], vec!["dot(7)".into(), "dot(1)".into()])
    );
    assert_eq!(edit("dot(x); dot(").0, ["library"]);
    let (checked, lines) = edit(&"dot(x);".repeat(6));
    assert!(checked == ["library"] && lines[0].contains("expansion-too-large"), "{lines:?}");
}
