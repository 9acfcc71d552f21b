//! From what the user has typed to things.

use std::path::Path;

use rustc_hash::FxHashSet;
use sympool_diagnostics::{Source, TextSize};
use sympool_workspace::{Found, Reach, Record, Thing, ThingId, Wanted};
use wildmatch::WildMatch;

use super::rows::Asking;
use crate::Failure;

/// A name or a pattern for each segment of a qualified name.
pub(super) struct Pattern {
    /// Outermost first. They must be the last segments of a thing's container.
    owners: Vec<WildMatch>,
    name: WildMatch,
    /// The last segment, unless it has wildcards.
    exact: Option<String>,
    separators: &'static [&'static str],
}

impl Pattern {
    pub(super) fn new(text: &str, separators: &'static [&'static str]) -> Pattern {
        let mut owners = segments(text, separators);
        let name = owners.pop().unwrap_or_default();
        Pattern {
            owners: owners.into_iter().map(WildMatch::new).collect(),
            name: WildMatch::new(name),
            exact: (!name.contains(['*', '?'])).then(|| name.to_owned()),
            separators,
        }
    }

    pub(super) fn matches_name(&self, name: &str) -> bool {
        self.name.matches(name)
    }

    fn matches_container(&self, container: &str) -> bool {
        let mut around = segments(container, self.separators);
        self.owners
            .iter()
            .rev()
            .all(|owner| around.pop().is_some_and(|segment| owner.matches(segment)))
    }
}

impl Asking<'_> {
    pub(super) fn select(&mut self, what: &str) -> Result<Found, Failure> {
        if let Some((path, line, column)) = split_position(what) {
            return self.select_at(Path::new(path), line, column);
        }
        let pattern = Pattern::new(what, self.separators);
        if pattern.exact.as_deref() != Some(what) {
            // A name may have such signs in it.
            let found = self.whole(Wanted::Named(what))?;
            if !found.things.is_empty() {
                return Ok(found);
            }
        }
        let mut found = match &pattern.exact {
            Some(name) => self.whole(Wanted::Named(name))?,
            None => self.whole(Wanted::Matching(&|name| pattern.matches_name(name)))?,
        };
        if !pattern.owners.is_empty() {
            found.things.retain(|thing| self.is_in_container(thing, &pattern));
            let names: FxHashSet<_> = found.things.iter().map(|thing| thing.id.name).collect();
            found.doubts.retain(|doubt| names.contains(&doubt.name));
        }
        Ok(found)
    }

    pub(super) fn is_in_container(&self, thing: &Thing, pattern: &Pattern) -> bool {
        let matches = |record: &Record| {
            record.container.is_some_and(|it| pattern.matches_container(&self.inquiry.pool()[it]))
        };
        pattern.owners.is_empty() || thing.records.iter().any(matches)
    }

    /// An alias leads to a thing of another name, which has more records.
    fn whole(&mut self, wanted: Wanted<'_>) -> Result<Found, Failure> {
        let mut found = self.inquiry.things(wanted).map_err(Failure::new)?;
        let is_by_alias =
            |thing: &Thing| thing.records.iter().all(|record| record.name != thing.id.name);
        if found.things.iter().any(is_by_alias) {
            let ids: FxHashSet<ThingId> = found.things.iter().map(|thing| thing.id).collect();
            let names: FxHashSet<String> =
                ids.iter().map(|id| self.inquiry.pool()[id.name].to_owned()).collect();
            found.things = self
                .inquiry
                .things(Wanted::Matching(&|name| names.contains(name)))
                .map_err(Failure::new)?
                .things;
            found.things.retain(|thing| ids.contains(&thing.id));
        }
        Ok(found)
    }

    fn select_at(&mut self, path: &Path, line: u32, column: u32) -> Result<Found, Failure> {
        let file = self.naming.name_of(path);
        let failure = |cause: String| Failure::file("find a name in", path, cause);
        let source = self
            .questions
            .source(&file)
            .ok_or_else(|| failure("it is no file of the program".to_owned()))?;
        let offset = offset_of(&source, line, column);
        let offset = offset
            .ok_or_else(|| failure(format!("it has no line {line} with a column {column}")))?;
        let found = self.inquiry.things_at(&file, offset, Reach::All).map_err(Failure::new)?;
        if found.things.is_empty() && found.doubts.is_empty() {
            return Err(failure(format!("there is none at line {line}, column {column}")));
        }
        Ok(found)
    }
}

pub(super) fn segments<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mut segments = vec![text];
    for separator in separators {
        segments = segments.into_iter().flat_map(|segment| segment.split(separator)).collect();
    }
    segments.retain(|segment| !segment.is_empty());
    segments
}

/// `file:line:column`, perhaps with the `:` that follows it in an answer.
fn split_position(text: &str) -> Option<(&str, u32, u32)> {
    let (rest, column) = text.strip_suffix(':').unwrap_or(text).rsplit_once(':')?;
    let (path, line) = rest.rsplit_once(':')?;
    Some((path, line.parse().ok()?, column.parse().ok()?))
}

/// Columns are characters, counted from 1. The place after the last of a line is one.
fn offset_of(source: &Source, line: u32, column: u32) -> Option<TextSize> {
    let range = source.line_range(line)?;
    let text = &source.text()[range];
    let mut starts = text.char_indices().map(|(start, _)| start).chain([text.len()]);
    Some(range.start() + TextSize::new(starts.nth(column.checked_sub(1)? as usize)? as u32))
}
