//! Names. Two occurrences must share an entity exactly when Clang gives them one canonical declaration.

use std::collections::{BTreeMap, HashMap};

use sympool_c::{Analysis, Entity, NameKind, Occurrence, Role};

use super::{Tally, clang};

pub(super) fn compare(
    analysis: &Analysis,
    expected: &[clang::Occurrence],
    verbose: bool,
    tally: &mut Tally,
) {
    let source = analysis.source();
    let mut ours: BTreeMap<u32, Occurrence> = analysis
        .occurrences()
        .map(|occurrence| (occurrence.range.start().into(), occurrence))
        .collect();
    // The tree can reach one name along several paths, and a declaration also as a use of its type.
    let mut theirs: BTreeMap<u32, &clang::Occurrence> = BTreeMap::new();
    for occurrence in expected {
        let kept = theirs.entry(occurrence.offset).or_insert(occurrence);
        if occurrence.role == Role::Declaration {
            *kept = occurrence;
        }
    }

    // The first occurrence of each entity, in each view. The views agree if these always do.
    let mut our_firsts: HashMap<Entity, u32> = HashMap::new();
    let mut their_firsts: HashMap<u64, u32> = HashMap::new();
    for (offset, expected) in theirs {
        let found = ours.remove(&offset);
        if expected.is_builtin {
            continue;
        }
        let Some(found) = found else {
            tally.disagree(source, offset, "Clang has a name here, and we have none");
            continue;
        };
        *match (expected.role, found.kind) {
            (Role::Declaration, _) => &mut tally.declarations,
            (_, NameKind::Member) => &mut tally.members,
            _ => &mut tally.references,
        } += 1;

        let name = &source.text()[found.range];
        let their_first = *their_firsts.entry(expected.entity).or_insert(offset);
        let our_first = found.entity.map(|entity| *our_firsts.entry(entity).or_insert(offset));
        if our_first != Some(their_first) {
            let place = |first: u32| source.location(first.into()).to_string();
            let (theirs, ours) =
                (place(their_first), our_first.map_or("nothing".to_owned(), place));
            tally.disagree(
                source,
                offset,
                format_args!("`{name}` goes with {theirs} in Clang, and with {ours} here"),
            );
        } else if found.role != expected.role {
            tally.disagree(
                source,
                offset,
                format_args!("`{name}` is a {} in Clang", expected.role),
            );
        }
    }

    for (offset, found) in ours
        .into_iter()
        .filter(|(_, found)| !matches!(found.kind, NameKind::Builtin | NameKind::BuiltinType))
    {
        tally.unmatched += 1;
        if verbose {
            let (place, name) = (source.location(offset.into()), &source.text()[found.range]);
            println!(
                "{place}: note: this {} of the {} `{name}` is not in Clang's tree",
                found.role, found.kind
            );
        }
    }
}
