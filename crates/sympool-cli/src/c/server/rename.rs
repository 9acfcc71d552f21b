//! Renaming where that is whole. Whatever might be missed or captured is a reason to refuse.

mod checks;

use std::collections::HashMap;
use std::path::Path;

use sympool::c::{Options, Project, Standard};
use sympool::diagnostics::{Source, Span, TextRange};
use sympool::tool::{Search, read_source};
use sympool::workspace::{Edit, Inquiry, Loader, Reach, Record, RenameError, Work, path_to_name};

use self::checks::Renaming;
use super::CServer;
use crate::c::LONGEST_HEADER;

/// The files that may name something of C's.
const EXTENSIONS: [&str; 10] = ["c", "h", "inc", "def", "s", "cc", "cpp", "cxx", "hpp", "m"];

impl CServer {
    pub(super) fn renamable_range(&self, place: &Span) -> Option<TextRange> {
        let (file, offset) = (place.source().name(), place.range().start());
        let mut inquiry = Inquiry::new(self);
        let thing = inquiry.things_at(file, offset, Reach::Near).ok()?.things.into_iter().next()?;
        let is_here = |it: &&Record| {
            &inquiry.pool()[it.place.file] == file && it.place.range.contains_inclusive(offset)
        };
        let is_the_users = thing.head().usage.declares() && !thing.head().is_library;
        let here = thing.places.iter().find(is_here)?;
        (is_the_users && !here.is_pasted).then_some(here.place.range)
    }

    pub(super) fn rename(
        &self,
        place: &Span,
        new_name: &str,
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        let mut renaming = Renaming::new(self, place)?;
        let old_name = renaming.inquiry.pool()[renaming.places[0].name].to_owned();
        if !self.analyses.values().all(|analysis| is_free_identifier(new_name, &analysis.options)) {
            return Err(RenameError::InvalidName);
        } else if new_name == old_name {
            return Ok(Vec::new());
        }
        let mut edits = Vec::new();
        for record in renaming.places.clone() {
            let span = renaming.span(record.place)?;
            if record.is_pasted || span.text() != old_name {
                return Err(RenameError::Pasted(span));
            } else if record.is_library || is_library(work.loader, span.source().name()) {
                return Err(RenameError::Library(span));
            }
            edits.push(Edit::new(span, new_name));
        }
        renaming.check_old_name(&old_name)?;
        renaming.check_pasting(&old_name)?;
        renaming.check_new_name(new_name)?;
        if !renaming.is_local {
            self.check_other_files(&old_name, work)?;
        }
        Ok(edits)
    }

    /// Refuses if a file of the editor's folders has the word, and no unit reads that file.
    fn check_other_files(&self, word: &str, work: Work<'_>) -> Result<(), RenameError> {
        let is_indexed = self.updater.as_ref().is_some_and(|updater| updater.failure.is_none());
        if let Some(database) = self.database.as_ref().filter(|_| !is_indexed) {
            return Err(RenameError::Unchecked(path_to_name(database)));
        }
        for folder in &self.folders {
            for path in Search::new(&EXTENSIONS).in_folder(Path::new(folder)) {
                if (work.progress)(0, 1).is_break() {
                    return Err(RenameError::Stopped);
                }
                let path = path.map_err(|_| RenameError::Unchecked(folder.clone()))?;
                let name = work.loader.locate("", &path_to_name(&path)).unwrap_or_default();
                if self.live_source(&name).is_some()
                    || self.snapshot().is_some_and(|index| index.has_file(&name))
                {
                    continue;
                }
                let source =
                    read_source(&path, LONGEST_HEADER).map_err(|_| RenameError::Unchecked(name))?;
                if let Some(range) = find_word(source.text(), word) {
                    return Err(RenameError::NotUnderstood(source.span(range)));
                }
            }
        }
        Ok(())
    }
}

/// A loader knows only the files that it has located.
fn is_library(loader: &dyn Loader, file: &str) -> bool {
    loader.locate("", file).map_or(true, |name| loader.is_library(&name))
}

/// Whether it is no keyword in any standard, and no macro of the compiler or of its flags.
fn is_free_identifier(name: &str, options: &Options) -> bool {
    let text = format!("#ifndef {name}\nint {name}; int *{name}_ = &{name};\n#endif\n");
    let (source, project) = (Source::new("", text), Project::new(HashMap::new()));
    name.chars().all(is_in_word)
        && !project.preprocess(&source, options).0.is_empty()
        && project.check(&source, &Options::new().with_standard(Standard::Gnu23)).is_empty()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn find_word(text: &str, word: &str) -> Option<TextRange> {
    let is_whole = |&(start, _): &(usize, &str)| {
        !text[..start].ends_with(is_in_word) && !text[start + word.len()..].starts_with(is_in_word)
    };
    let (start, _) = text.match_indices(word).find(is_whole)?;
    Some(TextRange::at(u32::try_from(start).ok()?.into(), u32::try_from(word.len()).ok()?.into()))
}
