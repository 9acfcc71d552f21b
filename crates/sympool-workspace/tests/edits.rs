//! Seeded trials: after any changes, on any number of threads, a workspace says what a fresh one would.

mod typed;

use std::collections::{BTreeSet, HashMap};
use std::num::NonZeroUsize;

use fastrand::Rng;
use mini::Mini;
use sympool_diagnostics::{Diagnostic, Format, Source};
use sympool_scope::{Binding, Relation};
use sympool_workspace::{Edit, FrontEnd, Workspace};
use typed::Typed;

type Disk = HashMap<String, String>;

struct Trial<F> {
    front_end: fn() -> F,
    package: &'static str,
    statement: fn(&mut Rng) -> String,
}

const MINI: Trial<Mini> = Trial {
    front_end: || Mini { library: Some("lib".into()) },
    package: "package p;",
    statement: |rng| mini_statement(rng, 0),
};

const TYPED: Trial<Typed> =
    Trial { front_end: || Typed, package: "package;", statement: typed_statement };

#[test]
fn with_modules_and_packages() {
    let codes = assert_edits_equal_a_fresh_workspace(MINI);
    assert_eq!(codes.len(), 10, "{codes:?}");
}

#[test]
fn with_types_that_are_inferred_across_files_and_in_cycles() {
    let codes = assert_edits_equal_a_fresh_workspace(TYPED);
    assert!(codes.len() == 7 && !codes.contains("internal-error"), "{codes:?}");
}

#[test]
fn a_search_finds_the_references_that_the_table_lists() {
    assert_searches_agree(MINI);
    assert_searches_agree(TYPED);
}

#[test]
fn a_trial_in_place_and_one_on_a_copy_agree() {
    assert_trials_agree(MINI);
    assert_trials_agree(TYPED);
}

/// Every file's name, and its diagnostics with all their labels and suggestions.
fn report<F: FrontEnd>(workspace: &Workspace<F>) -> Vec<String> {
    let diagnostics = workspace.files().flat_map(|file| file.diagnostics());
    workspace
        .file_names()
        .map(String::from)
        .chain(diagnostics.map(|it| it.render(Format::Json)))
        .collect()
}

/// The diagnostics of the open files and of what they import. An answer in a deferred file may still count as a use.
fn shown<F: FrontEnd>(workspace: &Workspace<F>, opened: &Disk) -> Vec<String> {
    let all = opened
        .keys()
        .flat_map(|name| workspace.diagnostics(&[workspace.file(name).unwrap()]).remove(0));
    let is_sure =
        |diagnostic: &Diagnostic| F::ANSWER.is_none() || diagnostic.code() != "unused-name";
    all.filter(is_sure).map(|diagnostic| diagnostic.render(Format::Json)).collect()
}

/// Where each name leads, and where its type is declared.
fn meanings<F: FrontEnd>(workspace: &Workspace<F>) -> Vec<String> {
    let place = |binding: Binding<'_, F::Language>| {
        let parts = binding.parts().filter_map(|part| workspace.declaration(part));
        parts.map(|span| span.location().to_string()).min()
    };
    let mut meanings = Vec::new();
    for file in workspace.files() {
        for found in file.occurrences() {
            let target = found.binding.map(Binding::target);
            let types: Vec<_> =
                target.iter().flat_map(|it| it.related(Relation::HasType)).map(place).collect();
            meanings.push(format!(
                "{} {:?}: {:?} {types:?}",
                file.name(),
                found.range,
                target.map(place)
            ));
        }
    }
    meanings
}

fn mini_statement(rng: &mut Rng, depth: u32) -> String {
    let name = |rng: &mut Rng| rng.choice(["name", "game", "same", "tame", "other"]).unwrap();
    let path = |rng: &mut Rng| {
        (0..rng.choice([1, 1, 2]).unwrap()).map(|_| name(rng)).collect::<Vec<_>>().join(".")
    };
    let public = rng.choice(["pub ", "pub ", ""]).unwrap();
    match rng.u32(..if depth < 2 { 26 } else { 21 }) {
        0..4 => format!("{public}import \"{}\";", rng.u32(..5)),
        4..6 => format!("{public}import \"{}\" as {};", rng.u32(..5), name(rng)),
        6..8 => format!("{public}use {} as {};", path(rng), name(rng)),
        8..12 => format!("{public}let {} = 1;", name(rng)),
        12..18 => format!("{}({});", path(rng), rng.choice(["", "1"]).unwrap()),
        18..20 => "// a comment\n".into(),
        20 => format!("lte {};", name(rng)),
        21..23 => format!("{public}mod {} {{ {} }}", name(rng), mini_statement(rng, depth + 1)),
        _ => {
            let parameter = rng.choice(["", "x"]).unwrap();
            format!(
                "{public}fn {}({parameter}) {{ {} }}",
                name(rng),
                mini_statement(rng, depth + 1)
            )
        }
    }
}

fn typed_statement(rng: &mut Rng) -> String {
    let name =
        |rng: &mut Rng| rng.choice(["name", "game", "same", "tame", "Type", "Hype"]).unwrap();
    let field = |rng: &mut Rng| rng.choice(["left", "lift", "lift", "right"]).unwrap();
    let value = |rng: &mut Rng| {
        (0..rng.u8(..3)).fold(name(rng).to_owned(), |value, _| value + "." + field(rng))
    };
    let owner = rng.choice(["Type", "Hype", "tame"]).unwrap();
    let variable = rng.choice(["name", "game", "same"]).unwrap();
    match rng.u32(..26) {
        0..6 => format!("{} {};", rng.choice(["import", "export"]).unwrap(), rng.u32(..5)),
        6..11 => format!("type {owner} lift {} {} {owner};", name(rng), field(rng)),
        11..18 => format!(
            "{} {variable} {} {};",
            rng.choice(["let", "lazy"]).unwrap(),
            value(rng),
            value(rng)
        ),
        18..25 => format!("use {};", value(rng)),
        _ => format!("lte {variable};"),
    }
}

/// Gives the codes of the diagnostics that were met.
fn assert_edits_equal_a_fresh_workspace<F: FrontEnd>(language: Trial<F>) -> BTreeSet<String> {
    let workspace =
        |jobs| Workspace::new((language.front_end)()).with_jobs(NonZeroUsize::new(jobs));
    let (mut spared, mut codes) = (0, BTreeSet::new());
    for seed in 0..std::env::var("SYMPOOL_SEEDS").map_or(30, |count| count.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let (mut disk, mut opened, mut added) = (Disk::new(), Disk::new(), Vec::new());
        let mut statements: HashMap<String, Vec<String>> = HashMap::new();
        let mut edited = workspace(1 + seed as usize % 3);
        for step in 0..40 {
            for _ in 0..rng.choice([1, 1, 1, 4]).unwrap() {
                let name = format!("{}{}", rng.choice(["", "", "", "lib/"]).unwrap(), rng.u32(..5));
                let package = rng.choice([language.package, "", ""]).unwrap();
                let lines =
                    statements.entry(name.clone()).or_insert_with(|| vec![package.into(); 1]);
                match rng.usize(..12) {
                    0 => lines[0] = package.into(),
                    1..4 if lines.len() > 1 => drop(lines.remove(rng.usize(1..lines.len()))),
                    _ => {
                        for _ in 0..1 + 3 / lines.len() {
                            lines
                                .insert(rng.usize(1..=lines.len()), (language.statement)(&mut rng));
                        }
                    }
                }
                match rng.u32(..12) {
                    0..4 => {
                        opened.insert(name.clone(), lines.concat());
                        edited.open(Source::new(&name, lines.concat()));
                    }
                    4..6 => {
                        opened.remove(&name);
                        edited.close(&name);
                    }
                    6..9 => {
                        disk.insert(name.clone(), lines.concat());
                        edited.reload(&name);
                    }
                    9 => {
                        disk.remove(&name);
                        added.retain(|other| *other != name);
                        edited.remove(&name);
                    }
                    _ => {
                        edited.add(&name);
                        added.push(name);
                    }
                }
            }
            let defers = seed % 2 == 1 && step % 8 < 7;
            edited.defer_others(defers);
            let checked = edited.update(&disk);

            let mut fresh = workspace(1 + step % 2);
            for (name, text) in &opened {
                fresh.open(Source::new(name, text));
            }
            for name in &added {
                fresh.add(name);
            }
            spared += fresh.update(&disk).len() - checked.len();
            let [mut found, mut wanted] =
                [&edited, &fresh].map(|it| if defers { shown(it, &opened) } else { report(it) });
            if !defers || step % 3 == 0 {
                edited.update_names(&disk);
                found.extend(meanings(&edited));
                wanted.extend(meanings(&fresh));
            }
            let first = found.iter().zip(&wanted).find(|(found, wanted)| found != wanted);
            assert!(found == wanted, "seed {seed}, step {step}: {first:#?} {opened:#?} {disk:#?}");
            codes.extend(
                fresh.files().flat_map(|file| file.diagnostics()).map(|it| it.code().to_owned()),
            );
        }
    }
    assert!(spared > 500, "{spared}");
    codes
}

fn assert_searches_agree<F: FrontEnd>(language: Trial<F>) {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut workspace = Workspace::new((language.front_end)());
        for number in 0..5 {
            let statements: String = (0..8).map(|_| (language.statement)(&mut rng)).collect();
            let package = [language.package, ""][number % 2];
            workspace.open(Source::new(number.to_string(), format!("{package}{statements}")));
        }
        workspace.update(&Disk::new());
        for binding in workspace.files().flat_map(|file| file.symbols().bindings()) {
            let found: BTreeSet<_> = binding.search_references().iter().map(|it| it.id()).collect();
            assert_eq!(
                found,
                binding.target().references().map(|it| it.id()).collect(),
                "seed {seed}"
            );
        }
    }
}

/// With an edit that is still deferred, and whether or not the files are sound.
#[expect(deprecated)]
fn assert_trials_agree<F: FrontEnd>(language: Trial<F>) {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..std::env::var("SYMPOOL_SEEDS").map_or(100, |count| count.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let mut text = |number: usize| {
            let statements =
                (0..5).map(|_| (language.statement)(&mut rng)).filter(|it| !it.contains("lte"));
            [language.package, "", ""][number % 3].to_owned() + &statements.collect::<String>()
        };
        let disk: Disk = (0..8).map(|number| (number.to_string(), text(number))).collect();
        let [mut edited, mut fresh] = [(); 2].map(|()| Workspace::new((language.front_end)()));
        for name in disk.keys() {
            edited.add(name);
            fresh.add(name);
        }
        edited.update(&disk);
        edited.defer_others(true);
        let open = Source::new("1", text(1));
        edited.open(open.clone());
        fresh.open(open);
        fresh.update(&disk);

        for _ in 0..4 {
            let file = fresh.file(&rng.u32(..5).to_string()).unwrap();
            let Some(found) = rng.choice(file.occurrences()) else { continue };
            let new_name = rng.choice(["fresh", "fresh", "name", "lift", "Type"]).unwrap();
            let on_copy = file.rename(found.range.start(), new_name);
            let in_place = edited.rename(file.name(), found.range.start(), new_name, &disk);
            let spans =
                |edits: Vec<Edit>| edits.into_iter().map(|edit| edit.span).collect::<Vec<_>>();
            assert_eq!(
                in_place.clone().ok().map(spans),
                on_copy.clone().ok(),
                "seed {seed}: {in_place:?} {on_copy:?}"
            );
            *(if on_copy.is_ok() { &mut accepted } else { &mut refused }) += 1;
        }
        edited.defer_others(false);
        edited.update(&disk);
        assert_eq!(
            (report(&edited), meanings(&edited)),
            (report(&fresh), meanings(&fresh)),
            "seed {seed}"
        );
    }
    assert!(accepted > 50 && refused > 50, "{accepted} {refused}");
}
