//! Names where they are written.
//!
//! A place in a macro's body can name many things, so an entity is known here by the set of its places. Each of Clang's
//! must be one of ours that has all its places in the same roles, and no two may be the same one of ours.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::Deserialize;
use sympool_c::Role;
use sympool_diagnostics::Source;

use super::Tally;
use super::clang::{CLANG, Clang};
use super::outside::output;
use super::unit::Unit;

/// A file and an offset.
type Place = (usize, u32);

/// The places of one entity, and whether each declares it.
type Places = BTreeMap<Place, bool>;

#[derive(Deserialize)]
struct Record<'a> {
    role: &'a str,
    file: &'a str,
    offset: u32,
    entity: Option<u64>,
}

/// Numbers files by their real paths.
#[derive(Default)]
struct Files {
    real: Vec<PathBuf>,
    by_name: HashMap<String, usize>,
}

pub(super) fn compare(unit: &Unit, clang: &Clang, tally: &mut Tally) -> Result<()> {
    let Some(expected) = clang.written(unit)? else {
        println!("{}: skipped, because Clang rejects it", unit.file.display());
        tally.skipped += 1;
        return Ok(());
    };
    let mut files = Files::default();
    let mut theirs = HashMap::new();
    let mut ours = HashMap::new();
    let add = |all: &mut HashMap<u64, Places>, entity: u64, place: Place, declares: bool| {
        *all.entry(entity).or_default().entry(place).or_default() |= declares;
    };
    for name in expected.iter().filter(|name| !name.is_builtin) {
        let place = (files.number(&unit.folder, &name.file)?, name.offset);
        add(&mut theirs, name.entity, place, name.role == Role::Declaration);
    }

    let run = output(&mut unit.ours(CLANG, &["symbols", "--format=json"]), "")?;
    if !run.status.success() {
        tally.disagree(
            unit.file.display(),
            format_args!(
                "Clang accepts this, and we report\n{}",
                String::from_utf8_lossy(&run.stderr)
            ),
        );
    }
    for line in String::from_utf8(run.stdout)?.lines() {
        let Record { role, file, offset, entity } = serde_json::from_str(line)?;
        let place = (files.number(&unit.folder, file)?, offset);
        if let Some(entity) = entity {
            add(&mut ours, entity, place, role == "declaration");
        }
    }

    ensure!(!theirs.is_empty(), "Clang found no name");
    tally.written += theirs.values().map(Places::len).sum::<usize>();
    for ((file, offset), fault) in
        faults(ours.into_values().collect(), theirs.into_values().collect())
    {
        let source =
            Source::decode(files.real[file].to_string_lossy(), std::fs::read(&files.real[file])?)?;
        tally.disagree(
            source.location(offset.into()),
            format_args!("in {}: {fault}", unit.file.display()),
        );
    }
    Ok(())
}

fn faults(ours: Vec<Places>, mut theirs: Vec<Places>) -> Vec<(Place, &'static str)> {
    let mut by_place: HashMap<Place, Vec<usize>> = HashMap::new();
    for (index, places) in ours.iter().enumerate() {
        for &place in places.keys() {
            by_place.entry(place).or_default().push(index);
        }
    }
    // The larger sets fit fewer of ours, and so choose first.
    theirs.sort_by(|one, other| (Reverse(one.len()), one).cmp(&(Reverse(other.len()), other)));
    let ours_at = |place: &Place| by_place.get(place).map_or(&[][..], Vec::as_slice);
    let (mut faults, mut taken) = (Vec::new(), HashSet::new());
    for places in &theirs {
        let Some(rarest) = places.keys().min_by_key(|place| ours_at(place).len()) else { continue };
        // The first of these places that one of ours lacks, or has in another role.
        let lacking = |index: usize| {
            places.keys().copied().find(|place| ours[index].get(place) != places.get(place))
        };
        let mut fitting = ours_at(rarest).to_vec();
        fitting.retain(|&index| lacking(index).is_none());
        let free = fitting.iter().filter(|index| !taken.contains(*index));
        if let Some(&smallest) = free.min_by_key(|&&index| ours[index].len()) {
            taken.insert(smallest);
        } else if !fitting.is_empty() {
            faults.push((*rarest, "we join two of Clang's entities"));
        } else if let Some(place) = ours_at(rarest).first().and_then(|&index| lacking(index)) {
            faults.push((place, "this has another entity or role in Clang"));
        } else {
            faults.push((*rarest, "Clang has a name here, and we have none with an entity"));
        }
    }
    faults
}

impl Files {
    fn number(&mut self, folder: &Path, name: &str) -> Result<usize> {
        if let Some(&number) = self.by_name.get(name) {
            return Ok(number);
        }
        let real = folder.join(name).canonicalize()?;
        let number = self.real.iter().position(|known| *known == real).unwrap_or(self.real.len());
        if number == self.real.len() {
            self.real.push(real);
        }
        self.by_name.insert(name.to_owned(), number);
        Ok(number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each entity is declared at the first of its offsets.
    fn count(ours: &[&[u32]], theirs: &[&[u32]]) -> usize {
        let places = |offsets: &&[u32]| {
            offsets.iter().map(|&offset| ((0, offset), offset == offsets[0])).collect()
        };
        faults(ours.iter().map(places).collect(), theirs.iter().map(places).collect()).len()
    }

    #[test]
    fn each_kind_of_difference_is_found() {
        assert_eq!(
            count(&[&[1, 9], &[2, 9, 20]], &[&[1, 9], &[2, 9]]),
            0,
            "a macro's body names two things"
        );
        assert_eq!(count(&[&[1, 9], &[2]], &[&[1], &[2, 9]]), 1, "another target");
        assert_eq!(count(&[&[1, 9]], &[&[1, 9], &[1, 9]]), 1, "we join two entities");
        assert_eq!(count(&[&[1], &[9]], &[&[1, 9]]), 1, "we split one");
        assert_eq!(count(&[&[1, 9]], &[&[9, 1]]), 1, "another role");
        assert_eq!(count(&[&[1]], &[&[1], &[5]]), 1, "a name that we lack");
    }
}
