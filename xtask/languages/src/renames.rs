//! Seeded renames in a real project, each judged by the language's compiler.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::{Result, ensure};
use fastrand::Rng;
use sympool::diagnostics::TextSize;
use sympool::scope::Role;
use sympool::workspace::{Edit, FrontEnd, SourceFile, Workspace};

use crate::Tally;

const RENAMES: usize = 300;

/// How many in a hundred of the renames to a new name must be accepted.
const LEAST_ACCEPTED: usize = 95;

/// A name is near if it is written within so many others.
const NEAR: usize = 20;

/// Texts by their names.
pub type Disk = HashMap<String, String>;

/// Where a name is declared: a file and an offset.
type Place = (String, TextSize);

/// `judge` is given the edits of an accepted rename, and the files that can tell: those that are edited, and all that
/// import them. It says what the compiler finds wrong, if anything.
pub fn agree<F: FrontEnd>(
    compiler: &str,
    mut workspace: Workspace<F>,
    disk: &Disk,
    mut judge: impl FnMut(&[Edit], Vec<SourceFile<'_, F>>) -> Result<Option<String>>,
) -> Result<Tally> {
    workspace.update(disk);
    let kinds = declarations_by_kind(&workspace);
    let mut tally =
        Tally::new(format!("accepted renames that {compiler} accepts and resolves alike"));
    let mut fresh = 0;
    let mut near = 0;
    let mut edit_count = 0;
    let first_seed = std::env::var("SYMPOOL_FIRST_SEED").map_or(Ok(0), |seed| seed.parse())?;
    for seed in first_seed..first_seed + RENAMES {
        let (mut random, is_fresh) = (Rng::with_seed(seed as u64), seed % 2 == 0);
        let (kind, places) = kinds.iter().nth(seed / 2 % kinds.len()).expect("it is in range");
        let declared = &places[random.usize(..places.len())];
        let ((name, offset), mut new_name) =
            cursor_and_near_name(&workspace, declared, &mut random);
        if is_fresh {
            new_name = format!("Fresh{seed}");
        }
        let file = workspace.file(&name).expect("a name is written there");
        let what = format!("the {kind} at {} to {new_name}", file.source().location(offset));
        match workspace.rename(&name, offset, &new_name, disk) {
            Ok(edits) => {
                *(if is_fresh { &mut fresh } else { &mut near }) += 1;
                edit_count += edits.len();
                tally.compare(judge(&edits, with_importers(&workspace, &edits))?, None, || what);
            }
            Err(refusal) if is_fresh => println!("refused: {what}: {refusal}"),
            Err(_) => {}
        }
    }
    let (half, kinds) = (RENAMES / 2, kinds.into_keys().collect::<Vec<&str>>().join(", "));
    println!(
        "for {compiler}, of {half} renames each, {fresh} to a new name were accepted and {near} to a near one"
    );
    println!("  they made {edit_count} edits; the kinds were {kinds}");
    ensure!(fresh * 100 >= half * LEAST_ACCEPTED, "too many renames to a new name were refused");
    Ok(tally)
}

/// Where the user's things are declared. A package that a library has a part of is not the user's.
fn declarations_by_kind<F: FrontEnd>(
    workspace: &Workspace<F>,
) -> BTreeMap<&'static str, Vec<Place>> {
    let mut theirs = BTreeSet::new();
    for file in workspace.files().filter(|file| file.is_library()) {
        theirs.extend(file.symbols().bindings().map(|binding| binding.qualified_name()));
    }
    let mut kinds: BTreeMap<&'static str, Vec<Place>> = BTreeMap::new();
    for file in workspace.files().filter(|file| !file.is_library()) {
        for found in file.occurrences().into_iter().filter(|it| it.role == Role::Declaration) {
            let binding = found.binding.expect("a declaration has one");
            let is_keyword = F::KEYWORDS.names().contains(&&workspace.pool()[found.name]);
            if !is_keyword && !theirs.contains(&binding.qualified_name()) {
                let kind = match binding.alias_of() {
                    Some(_) => "import",
                    None => workspace.front_end().noun(binding.namespace(), Some(binding)),
                };
                kinds.entry(kind).or_default().push((file.name().to_owned(), found.range.start()));
            }
        }
    }
    kinds
}

/// One of the places where a thing is written under its own name, and another name that is near one of them.
fn cursor_and_near_name<F: FrontEnd>(
    workspace: &Workspace<F>,
    (name, offset): &Place,
    random: &mut Rng,
) -> (Place, String) {
    let file = workspace.file(name).expect("the thing is declared there");
    let binding = file.symbols().binding_at(*offset).expect("the thing is declared there");
    let old_name = &workspace.pool()[binding.name()];
    let mut spans = workspace.references(binding, false);
    spans.retain(|span| span.text() == old_name);
    spans.push(file.source().span(binding.range()));
    let [cursor, anchor] = [(); 2].map(|()| &spans[random.usize(..spans.len())]);

    let all = workspace.file(anchor.source().name()).expect("it is a file").occurrences();
    let middle = all.partition_point(|found| found.range.start() < anchor.range().start());
    let around = &all[middle.saturating_sub(NEAR)..all.len().min(middle + NEAR)];
    let others: Vec<_> = around.iter().filter(|found| found.name != binding.name()).collect();
    let near = random.choice(others).map_or("alone", |found| &workspace.pool()[found.name]);
    ((cursor.source().name().to_owned(), cursor.range().start()), near.to_owned())
}

fn with_importers<'w, F: FrontEnd>(
    workspace: &'w Workspace<F>,
    edits: &[Edit],
) -> Vec<SourceFile<'w, F>> {
    let mut pending: Vec<_> =
        edits.iter().filter_map(|it| workspace.file(it.span.source().name())).collect();
    let (mut met, mut files) = (BTreeSet::new(), Vec::new());
    while let Some(file) = pending.pop() {
        if met.insert(file.name()) {
            pending.extend(file.importers());
            files.push(file);
        }
    }
    files
}
