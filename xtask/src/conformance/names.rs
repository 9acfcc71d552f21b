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
            tally.disagree(
                source.location(offset.into()),
                "Clang has a name here, and we have none",
            );
            continue;
        };
        match (expected.role, found.kind) {
            (Role::Declaration, _) => tally.declarations += 1,
            (_, NameKind::Member) => tally.members += 1,
            _ => tally.references += 1,
        }

        let name = &source.text()[found.range];
        let their_first = *their_firsts.entry(expected.entity).or_insert(offset);
        let our_first = found.entity.map(|entity| *our_firsts.entry(entity).or_insert(offset));
        if our_first != Some(their_first) {
            let place = |first: u32| source.location(first.into()).to_string();
            let theirs = place(their_first);
            let ours = our_first.map_or("nothing".to_owned(), place);
            tally.disagree(
                source.location(offset.into()),
                format_args!("`{name}` goes with {theirs} in Clang, and with {ours} here"),
            );
        } else if found.role != expected.role {
            tally.disagree(
                source.location(offset.into()),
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

#[cfg(test)]
mod tests {
    use sympool_c::Analyzer;
    use sympool_diagnostics::Source;
    use sympool_intern::Pool;

    use super::*;

    /// Compares our view of a text that has `a` at 4, 17 and 29 with one that is made up.
    fn disagreements(theirs: &[(u32, Role, u64)]) -> usize {
        let source = Source::new("a.i", "int a; int f(int a) { return a; }");
        let analysis = Analyzer::new().analyze(&source, &mut Pool::new());
        let occurrence = |&(offset, role, entity)| clang::Occurrence {
            offset,
            role,
            entity,
            is_builtin: false,
            file: String::new(),
        };
        let mut tally = Tally::default();
        compare(&analysis, &theirs.iter().map(occurrence).collect::<Vec<_>>(), false, &mut tally);
        tally.disagreements
    }

    #[test]
    fn each_kind_of_difference_is_found() {
        use Role::{Declaration as D, Reference as R};
        assert_eq!(disagreements(&[(4, D, 7), (17, D, 8), (29, R, 8)]), 0);
        assert_eq!(disagreements(&[(4, D, 7), (17, D, 8), (29, R, 7)]), 1, "another target");
        assert_eq!(disagreements(&[(4, D, 7), (17, D, 8), (29, R, 9)]), 1, "we join two entities");
        assert_eq!(disagreements(&[(4, D, 7), (17, D, 7), (29, R, 7)]), 2, "we split one");
        assert_eq!(disagreements(&[(4, D, 7), (17, D, 8), (29, D, 8)]), 1, "another role");
        assert_eq!(disagreements(&[(4, D, 7), (22, R, 7)]), 1, "a name that we lack");
    }
}
