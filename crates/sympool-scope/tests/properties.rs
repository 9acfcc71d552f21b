//! What must hold of any program with modules, on seeded random ones.

mod modular;

use fastrand::Rng;
use modular::{Modular, PLAIN, Project, feed, random};
use sympool_scope::{Binding, File, Reference, Scope, Unresolved};

const SEEDS: u64 = 400;

fn each_seed(mut check: impl FnMut(&mut Rng, Project)) {
    for seed in 0..SEEDS {
        let mut random = Rng::with_seed(seed);
        let project = Project::new(&random::texts(&mut random));
        check(&mut random, project);
    }
}

fn references(project: &Project) -> Vec<Reference<'_, Modular>> {
    project.table.files().flat_map(File::references).collect()
}

/// The same for equal texts, whatever the ids.
fn place(project: &Project, binding: Binding<'_, Modular>) -> (usize, u32) {
    (project.index(binding.file()), *binding.data())
}

#[test]
fn at_every_reference_all_questions_agree() {
    let mut found = 0;
    each_seed(|_, project| {
        let texts = &project.texts;
        for used in references(&project) {
            let (file, at, namespace, name) =
                (used.file(), used.range().start(), used.namespace(), used.name());
            let answer = used.binding();
            for binding in [&answer, &used.direct_binding()].into_iter().flatten() {
                assert_eq!(
                    binding.references().filter(|&other| other == used).count(),
                    1,
                    "{texts:?} {used:?}"
                );
            }
            if used.tag() != PLAIN {
                continue;
            }
            let is_name = |offer: &(_, _)| offer.0 == name;
            let listed = answer.clone().ok().map(|binding| (name, binding));
            assert_eq!(used.alternatives().find(is_name), listed, "{texts:?} {used:?}");
            if let Ok(binding) = answer {
                found += 1;
                let is_read =
                    used.access().reads() && !used.is_recursive() && binding.file() == file;
                let is_direct = used.direct_binding() == Ok(binding);
                assert!(
                    !(is_read && is_direct && file.unused_bindings().any(|it| it == binding)),
                    "{texts:?} {used:?}"
                );
                assert!(
                    file.unused_aliases().all(|alias| Ok(alias) != used.direct_binding()),
                    "{texts:?} {used:?}"
                );
            }
            let word = texts[project.index(file)][..at.into()].rsplit(' ').next().unwrap();
            if matches!(word, "" | "=") {
                assert_eq!(file.lookup_at(at, namespace, name), answer, "{texts:?} {used:?}");
                assert_eq!(used.scope().lookup(namespace, name), answer, "{texts:?} {used:?}");
                assert_eq!(
                    file.visible_at(at, namespace).find(is_name),
                    listed,
                    "{texts:?} {used:?}"
                );
            } else if let Some(Ok(owner)) =
                used.qualifier().map(Reference::binding).filter(|_| !word.starts_with('\''))
            {
                assert_eq!(
                    used.scope().member_of(owner, namespace, name),
                    answer,
                    "{texts:?} {used:?}"
                );
                assert_eq!(
                    used.scope().members_of(owner, namespace).find(is_name),
                    listed,
                    "{texts:?} {used:?}"
                );
            }
        }
        for binding in
            project.table.files().flat_map(File::bindings).filter(|it| it.alias_of().is_none())
        {
            let is_it = |found: Binding<'_, Modular>| binding.parts().any(|part| part == found);
            assert!(
                binding.references().all(|used| used.binding().is_ok_and(is_it)),
                "{texts:?} {binding:?}"
            );
        }
    });
    assert!(found > SEEDS * 2, "{found}");
}

#[test]
fn nothing_is_unknowable_without_a_cause() {
    let mut unknowable = 0;
    each_seed(|_, project| {
        let is_unknowable =
            |used: &Reference<'_, Modular>| used.binding() == Err(Unresolved::Unknowable);
        if references(&project).iter().any(is_unknowable) && !project.texts.concat().contains("@?")
        {
            unknowable += 1;
            assert!(
                project.table.files().any(|file| file.unresolved_references().count() > 0),
                "{:?}",
                project.texts
            );
        }
    });
    assert!(unknowable > SEEDS / 10, "{unknowable}");
}

#[test]
fn an_allowed_rename_leaves_every_reference_with_its_binding() {
    let (mut allowed, mut refused) = (0, 0);
    each_seed(|random, mut project| {
        for _ in 0..6 {
            let new = if random.bool() { "z" } else { random::name(random) };
            let symbol = project.pool.intern(new);
            let bindings: Vec<_> = project.table.files().flat_map(File::bindings).collect();
            let Some(binding) = random.choice(bindings) else { return };
            // Which declarations this language merges depends on those between them, which the table cannot know.
            let has_namesakes = |scope: Scope<'_, Modular>| {
                let own = scope.file().bindings().filter(|it| it.scope() == scope);
                let namesakes = own.filter(|it| it.name() == binding.name());
                namesakes.filter(|it| it.alias_of().is_none()).count() > 1
            };
            if project.table.files().flat_map(File::scopes).any(has_namesakes) {
                continue;
            }
            let Ok(edits) = binding.rename_edits(symbol) else {
                refused += 1;
                continue;
            };
            allowed += 1;
            let after = Project::new(&project.edited(&edits, new));
            let context = (&project.texts, &after.texts);
            assert_eq!(references(&project).len(), references(&after).len());
            for (old, new) in references(&project).into_iter().zip(references(&after)) {
                let places = |project, found: Binding<'_, Modular>| {
                    found.parts().map(|it| place(project, it)).min()
                };
                match (old.binding(), new.binding()) {
                    (Ok(old), Ok(new)) => {
                        assert_eq!(places(&project, old), places(&after, new), "{context:?}")
                    }
                    // A rename may end an ambiguity, and the rest of that path then resolves.
                    (Err(Unresolved::Ambiguous(_)), _) | (Err(_), Err(_)) => {}
                    (Err(Unresolved::Unknowable), _)
                        if old.qualifier().is_some_and(|it| it.binding().is_err()) => {}
                    answers => panic!("{context:?} {old:?} {answers:?}"),
                }
            }
        }
    });
    assert!(allowed > SEEDS && refused > SEEDS, "{allowed} {refused}");
}

/// What one file is told, with other files' bindings by name, since their offsets may move.
fn answers(project: &Project, file: usize) -> Vec<String> {
    let file = project.file(file);
    let unused = (
        file.unused_edges().map(|edge| edge.range()),
        file.unused_imports().map(|import| import.range()),
    );
    let unused = (
        unused.0.collect::<Vec<_>>(),
        unused.1.collect::<Vec<_>>(),
        file.unresolved_references().count(),
    );
    file.references().map(|used| project.answer(used)).chain([format!("{unused:?}")]).collect()
}

fn everything(project: &Project, file: usize) -> String {
    let file = project.file(file);
    let places = |all: &mut dyn Iterator<Item = Binding<'_, Modular>>| {
        all.map(|it| place(project, it)).collect::<Vec<_>>()
    };
    let uses = |binding: Binding<'_, Modular>| {
        binding.references().map(|it| (project.index(it.file()), it.range())).collect()
    };
    let uses: Vec<Vec<_>> = file.bindings().map(uses).collect();
    let dependents: Vec<_> = file.dependents().map(|it| project.index(it)).collect();
    let targets = places(&mut file.references().filter_map(|used| used.binding().ok()));
    let unused = places(&mut file.unused_bindings().chain(file.unused_aliases()));
    format!("{:?}", (answers(project, project.index(file)), targets, unused, uses, dependents))
}

#[test]
fn after_any_edits_the_table_equals_one_built_afresh_and_only_affected_files_change() {
    let (mut spared, mut changed) = (0, 0);
    each_seed(|random, mut project| {
        for _ in 0..4 {
            let edited = random.usize(..random::FILES);
            let before: Vec<_> = (0..random::FILES)
                .map(|file| answers(&project, file).split_last().unwrap().1.to_vec())
                .collect();
            let (face, old) = (project.file(edited).face(), project.texts.clone());
            let mut words: Vec<String> =
                old[edited].split_whitespace().map(str::to_owned).collect();
            let at = random.usize(..=words.len());
            words.splice(
                at..words.len().min(at + random.usize(..2)),
                random.bool().then(|| random::word(random)),
            );
            project.write(edited, &words.join(" "));

            let affected: Vec<_> =
                project.table.affected(&face, &project.file(edited).face()).collect();
            for file in (0..random::FILES).filter(|&file| file != edited) {
                let is_same = answers(&project, file).split_last().unwrap().1 == before[file];
                assert!(
                    is_same || affected.contains(&project.file(file)),
                    "{old:?} {:?} {file}",
                    project.texts
                );
                changed += u64::from(!is_same);
                spared +=
                    u64::from(affected.is_empty() && project.file(edited).dependents().count() > 0);
            }
        }

        // From drafts, put in and asked in the other order.
        let mut fresh = Project::empty(random::FILES);
        let mut drafts: Vec<_> = fresh.ids.iter().map(|&id| fresh.table.draft(id)).collect();
        for (draft, text) in drafts.iter_mut().zip(&project.texts).rev() {
            feed(&mut draft.build(), &mut fresh.pool, &fresh.ids, text);
        }
        assert!(drafts.into_iter().rev().all(|draft| fresh.table.insert(draft)));
        fresh.texts.clone_from(&project.texts);
        references(&fresh).into_iter().rev().for_each(|used| _ = used.binding());
        for file in 0..random::FILES {
            assert_eq!(everything(&project, file), everything(&fresh, file), "{:?}", project.texts);
        }
    });
    assert!(spared > SEEDS && changed > SEEDS / 10, "{spared} {changed}");
}

#[cfg(feature = "serde")]
#[test]
fn a_saved_table_answers_as_it_did() {
    each_seed(|_, mut project| {
        let ask = |project: &Project| {
            (0..random::FILES)
                .map(|file| (everything(project, file), project.file(file).face()))
                .collect::<Vec<_>>()
        };
        let (before, saved) = (ask(&project), serde_json::to_string(&project.table).unwrap());
        project.table = serde_json::from_str(&saved).unwrap();
        assert_eq!(ask(&project), before, "{:?}", project.texts);
        assert_eq!(serde_json::to_string(&project.table).unwrap(), saved);
    });
}
