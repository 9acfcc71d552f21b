//! What must hold of any program with modules, on seeded random ones. `SYMPOOL_SEEDS` says how many.

use fastrand::Rng;
use sympool_scope::{Binding, File, Reference, Scope, Unresolved};

use crate::language::{PLAIN, Project, Toy, bind};
use crate::random::{self, FILES};

pub(crate) fn seeds() -> u64 {
    std::env::var("SYMPOOL_SEEDS").map_or(400, |count| count.parse().unwrap())
}

fn projects() -> impl Iterator<Item = (Rng, Project)> {
    (0..seeds()).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let project = Project::new(&random::program(&mut random));
        (random, project)
    })
}

fn references(project: &Project) -> Vec<Reference<'_, Toy>> {
    project.table.files().flat_map(File::references).collect()
}

/// The same for equal texts, whatever the ids.
fn place<'a>(project: &'a Project, binding: Binding<'_, Toy>) -> (&'a str, u32) {
    (project.file_name(binding.file()), *binding.data())
}

#[test]
fn references_and_their_bindings_list_each_other() {
    for (_, project) in projects() {
        for used in references(&project) {
            for binding in [used.binding(), used.direct_binding()].into_iter().flatten() {
                let listed = binding.references().filter(|&other| other == used);
                assert_eq!(listed.count(), 1, "{project}{used:?}");
            }
        }
        for binding in project.table.files().flat_map(File::bindings) {
            if binding.alias_of().is_none() {
                let is_it = |found| binding.parts().any(|part| part == found);
                let all_find_it = binding.references().all(|used| used.binding().is_ok_and(is_it));
                assert!(all_find_it, "{project}{binding:?}");
            }
        }
    }
}

#[test]
fn what_is_read_is_not_unused() {
    let mut found = 0;
    for (_, project) in projects() {
        for used in references(&project).into_iter().filter(|used| used.tag() == PLAIN) {
            let Ok(binding) = used.binding() else { continue };
            found += 1;
            let (file, direct) = (used.file(), used.direct_binding());
            let is_read = used.access().reads() && !used.is_recursive() && binding.file() == file;
            if is_read && direct == Ok(binding) {
                assert!(file.unused_bindings().all(|it| it != binding), "{project}{used:?}");
            }
            assert!(file.unused_aliases().all(|alias| Ok(alias) != direct), "{project}{used:?}");
        }
    }
    assert!(found > seeds() * 2, "{found}");
}

#[test]
fn at_every_reference_all_questions_agree() {
    for (_, project) in projects() {
        for used in references(&project).into_iter().filter(|used| used.tag() == PLAIN) {
            let (file, scope, at) = (used.file(), used.scope(), used.range().start());
            let (namespace, name, answer) = (used.namespace(), used.name(), used.binding());
            let is_name = |offer: &(_, _)| offer.0 == name;
            let listed = answer.clone().ok().map(|binding| (name, binding));
            assert_eq!(used.alternatives().find(is_name), listed, "{project}{used:?}");

            let text = project.text(file);
            if text[used.range().end().into()..].starts_with(" skipping") {
                continue;
            }
            if !text[..at.into()].ends_with('.') {
                assert_eq!(file.lookup_at(at, namespace, name), answer, "{project}{used:?}");
                assert_eq!(scope.lookup(namespace, name), answer, "{project}{used:?}");
                let visible = file.visible_at(at, namespace).find(is_name);
                assert_eq!(visible, listed, "{project}{used:?}");
            } else if let Some(Ok(owner)) = used.qualifier().map(Reference::binding) {
                assert_eq!(scope.member_of(owner, namespace, name), answer, "{project}{used:?}");
                let member = scope.members_of(owner, namespace).find(is_name);
                assert_eq!(member, listed, "{project}{used:?}");
            }
        }
    }
}

#[test]
fn nothing_is_unknowable_without_a_cause() {
    let mut unknowable = 0;
    for (_, project) in projects() {
        let has_unknowable =
            references(&project).iter().any(|used| used.binding() == Err(Unresolved::Unknowable));
        if has_unknowable && !project.to_string().contains("file(unknown)") {
            unknowable += 1;
            let reported = project.table.files().flat_map(File::unresolved_references);
            assert!(reported.count() > 0, "{project}");
        }
    }
    assert!(unknowable > seeds() / 10, "{unknowable}");
}

#[test]
fn an_allowed_rename_leaves_every_reference_with_its_binding() {
    let (mut allowed, mut refused) = (0, 0);
    for (mut random, mut project) in projects() {
        for _ in 0..6 {
            let new = if random.bool() { "z" } else { random::name(&mut random) };
            let symbol = project.pool.intern(new);
            let bindings: Vec<_> = project.table.files().flat_map(File::bindings).collect();
            let Some(binding) = random.choice(bindings) else { break };
            // Which declarations this language merges depends on those between them, which the table cannot know.
            let has_namesakes = |scope: Scope<'_, Toy>| {
                let own = scope.file().bindings().filter(|it| it.scope() == scope);
                let namesakes = own.filter(|it| it.name() == binding.name());
                namesakes.filter(|it| it.alias_of().is_none()).count() > 1
            };
            if project.table.files().flat_map(File::scopes).any(has_namesakes) {
                continue;
            }
            if let Ok(edits) = binding.rename_edits(symbol) {
                assert_same_bindings(&project, &project.edited(&edits, new));
                allowed += 1;
            } else {
                refused += 1;
            }
        }
    }
    assert!(allowed > seeds() && refused > seeds(), "{allowed} {refused}");
}

fn assert_same_bindings(before: &Project, after: &Project) {
    let first_part =
        |project, found: Binding<'_, Toy>| found.parts().map(|it| place(project, it)).min();
    assert_eq!(references(before).len(), references(after).len());
    for (old, new) in references(before).into_iter().zip(references(after)) {
        match (old.binding(), new.binding()) {
            (Ok(old), Ok(new)) => {
                assert_eq!(first_part(before, old), first_part(after, new), "{before}\n{after}");
            }
            // A rename may end an ambiguity, and the rest of that path then resolves.
            (Err(Unresolved::Ambiguous(_)), _) | (Err(_), Err(_)) => {}
            (Err(Unresolved::Unknowable), _)
                if old.qualifier().is_some_and(|it| it.binding().is_err()) => {}
            answers => panic!("{before}\n{after}{old:?} {answers:?}"),
        }
    }
}

#[test]
fn after_any_edits_the_table_equals_one_built_afresh_and_only_affected_files_change() {
    let (mut spared, mut changed) = (0, 0);
    for (mut random, mut project) in projects() {
        for _ in 0..4 {
            let edited = random::pick(&mut random, &FILES);
            let before = FILES.map(|file| project.answers(file));
            let (face, old) = (project.file(edited).face(), project.to_string());
            let text = edit(&mut random, project.text(project.file(edited)));
            project.write(edited, &text);

            let affected: Vec<_> =
                project.table.affected(&face, &project.file(edited).face()).collect();
            for (file, before) in FILES.into_iter().zip(before) {
                if file == edited {
                    continue;
                }
                if project.answers(file) != before {
                    assert!(affected.contains(&project.file(file)), "{file}\n{old}\n{project}");
                    changed += 1;
                }
                if affected.is_empty() && project.file(edited).dependents().count() > 0 {
                    spared += 1;
                }
            }
        }
        let fresh = built_backwards(&project);
        for file in FILES {
            assert_eq!(everything(&project, file), everything(&fresh, file), "{project}");
        }
    }
    assert!(spared > seeds() && changed > seeds() / 10, "{spared} {changed}");
}

#[cfg(feature = "serde")]
#[test]
fn a_saved_table_answers_as_it_did() {
    let ask = |project: &Project| {
        FILES.map(|file| (everything(project, file), project.file(file).face()))
    };
    for (_, mut project) in projects() {
        let (before, saved) = (ask(&project), serde_json::to_string(&project.table).unwrap());
        project.table = serde_json::from_str(&saved).unwrap();
        assert_eq!(ask(&project), before, "{project}");
        assert_eq!(serde_json::to_string(&project.table).unwrap(), saved);
    }
}

/// Removes a statement, adds one, or does both or neither.
fn edit(random: &mut Rng, text: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let at = random.usize(..=lines.len());
    if random.usize(..2) == 1 && at < lines.len() {
        lines.remove(at);
    }
    if random.bool() {
        lines.insert(at, random::statement(random));
    }
    lines.join("\n")
}

/// The same program from drafts, which are built, put in and asked in the other order.
fn built_backwards(project: &Project) -> Project {
    let mut fresh = Project::default();
    let mut drafts = FILES.map(|file| fresh.add(file)).map(|id| fresh.table.draft(id));
    for (draft, file) in drafts.iter_mut().zip(FILES).rev() {
        bind(&mut draft.build(), &mut fresh.pool, &fresh.ids, project.text(project.file(file)));
    }
    for draft in drafts.into_iter().rev() {
        assert!(fresh.table.insert(draft));
    }
    for used in references(&fresh).into_iter().rev() {
        let _ = used.binding();
    }
    fresh
}

/// All that can be asked of a file, without ids.
fn everything(project: &Project, name: &str) -> String {
    let file = project.file(name);
    let mut uses: Vec<Vec<_>> = Vec::new();
    for binding in file.bindings() {
        uses.push(
            binding.references().map(|it| (project.file_name(it.file()), it.range())).collect(),
        );
    }
    let dependents: Vec<_> = file.dependents().map(|it| project.file_name(it)).collect();
    let targets = file.references().filter_map(|used| used.binding().ok());
    let targets: Vec<_> = targets.map(|it| place(project, it)).collect();
    let unused = file.unused_bindings().chain(file.unused_aliases());
    let unused: Vec<_> = unused.map(|it| place(project, it)).collect();
    let edges: Vec<_> = file.unused_edges().map(|edge| edge.range()).collect();
    let imports: Vec<_> = file.unused_imports().map(|import| import.range()).collect();
    let (answers, unresolved) = (project.answers(name), file.unresolved_references().count());
    format!("{:?}", (answers, unresolved, targets, unused, edges, imports, uses, dependents))
}
