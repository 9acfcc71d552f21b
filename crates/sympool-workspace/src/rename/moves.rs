//! Keeping imports leading to their files, when those get other names.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{TextRange, TextSize};

use super::trial::{Overlay, Trial};
use super::{Edit, RenameError};
use crate::loader::Files;
use crate::paths::{last_segment, relative_path, stem, tails, with_slashes};
use crate::update::{Report, go_on};
use crate::{Dependency, FrontEnd, Loader, SourceFile, Workspace, words};

impl<F: FrontEnd> Workspace<F> {
    /// The edits that keep every import leading to its file, if some files get other names. Each pair is an old name
    /// and a new. The edits are to the files as they are now, by file and then by offset. It applies any changes first.
    ///
    /// They are tried on a copy of the workspace, and held to the same as those of a [rename](Workspace::rename).
    ///
    /// ```
    /// # use sympool_ops::{Options, analysis::OpsFrontEnd};
    /// # let my_language = OpsFrontEnd::new(Options::new());
    /// # use sympool_diagnostics::Source;
    /// # use sympool_workspace::{Edit, Workspace};
    /// let files = std::collections::HashMap::from([("dot.ops".to_owned(), "op dot(x);".to_owned())]);
    /// let mut workspace = Workspace::new(my_language);
    /// workspace.open(Source::new("art/main.ops", r#"import "../dot.ops"; dot(1);"#));
    ///
    /// let edits = workspace.rename_files(&[("dot.ops", "art/lib/dot.ops")], &files)?;
    /// assert_eq!(Edit::apply(&edits)[0].text(), r#"import "./lib/dot.ops"; dot(1);"#);
    /// # Ok::<(), sympool_workspace::RenameError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When no path can be found for an import, or it lies in a [library](SourceFile::is_library); when the program
    /// would mean something else; and when an import might be missed.
    pub fn rename_files(
        &mut self,
        moves: &[(&str, &str)],
        loader: &(dyn Loader + Sync),
    ) -> Result<Vec<Edit>, RenameError> {
        self.rename_files_until(moves, loader, &mut go_on)
    }

    pub(crate) fn rename_files_until(
        &mut self,
        moves: &[(&str, &str)],
        loader: &(dyn Loader + Sync),
        report: Report<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        self.update_all(loader);
        let is_move = |&(old, new): &(&str, &str)| old != new && self.file(old).is_some();
        let moves: FxHashMap<&str, &str> = moves.iter().copied().filter(is_move).collect();
        if moves.is_empty() {
            return Ok(Vec::new());
        }
        let stems: FxHashSet<&str> = moves.keys().map(|name| stem(name)).collect();
        self.check_moves(&moves, &stems)?;

        let overlay = Overlay::moved(self, &moves, loader);
        let files = Files { opened: &FxHashMap::default(), loader: &overlay };
        let touched: FxHashSet<&str> = moves.iter().flat_map(|(&old, &new)| [old, new]).collect();
        let mut places = Vec::new();
        for file in self.files() {
            let importer = moves.get(file.name()).copied().unwrap_or(file.name());
            let mut probed = file.entry.parsed.probes.iter().map(|(name, _)| name.as_str());
            let may_stray = importer != file.name() || probed.any(|name| touched.contains(name));
            for import in file.entry.written_imports() {
                // One that has failed may be meant for a moved file, unless the move puts it right.
                if self.import_failure(import).is_some()
                    && stems.contains(stem(&import.path))
                    && !file.is_library()
                    && !self
                        .locate(importer, &import.path, files)
                        .is_some_and(|it| files.exists(&it))
                {
                    return Err(RenameError::Unresolved(file.source().span(import.range)));
                }
                let Some(old) = import.file().and_then(|id| self.file_by_id(id)) else { continue };
                let target = moves.get(old.name()).copied().unwrap_or(old.name());
                let route = Route { file, import, importer, old_target: old.name(), target, files };
                if (may_stray || target != old.name()) && !route.is_taken_by(&import.path) {
                    let (range, text) = route.rewrite()?;
                    places.push((file.id(), range, text));
                }
            }
        }
        // One path may be added as several imports.
        places.dedup();
        let edits = self.edits(places.into_iter())?;
        Trial::of_edits(self, &edits)?.run_moved(self, &moves, overlay, report)?;
        Ok(edits)
    }

    /// Refuses if a file would be overwritten, or some text might import a moved one unseen.
    fn check_moves(
        &self,
        moves: &FxHashMap<&str, &str>,
        stems: &FxHashSet<&str>,
    ) -> Result<(), RenameError> {
        let mut new_names = FxHashSet::default();
        for file in self.files() {
            let name = moves.get(file.name()).copied().unwrap_or(file.name());
            if !new_names.insert(name) {
                let start = file.source().span(TextRange::default());
                return Err(RenameError::NewError(
                    start,
                    format!("two files would be named {name}"),
                ));
            }
        }

        let last_word = |stem| Some(words::outside_comments(self.front_end(), stem).last()?.1);
        let stem_words: FxHashSet<&str> = stems.iter().copied().filter_map(last_word).collect();
        self.check_broken_files(|file| {
            let mut paths = file.entry.written_imports().map(|import| import.range).peekable();
            let whole = TextRange::up_to(TextSize::of(file.source().text()));
            file.unrecorded_words(vec![whole]).any(|(range, word)| {
                while paths.next_if(|path| path.end() <= range.start()).is_some() {}
                stem_words.contains(word)
                    && !paths.peek().is_some_and(|it| it.contains_range(range))
            })
        })
    }
}

/// One import, with the names that its two files will have.
struct Route<'a, F: FrontEnd> {
    file: SourceFile<'a, F>,
    import: &'a Dependency,
    importer: &'a str,
    old_target: &'a str,
    target: &'a str,
    files: Files<'a>,
}

impl<F: FrontEnd> Route<'_, F> {
    fn is_taken_by(&self, path: &str) -> bool {
        self.file.workspace.locate(self.importer, path, self.files).as_deref() == Some(self.target)
    }

    /// The range to replace, and the text for it.
    fn rewrite(&self) -> Result<(TextRange, String), RenameError> {
        let (range, rules) = (self.import.range, self.file.front_end().rename_rules());
        if let Some(text) = rules.write_import(self.file, range, self.importer, self.target) {
            return Ok((range, text));
        }
        let (written, old_path) = (self.file.source().span(range), &*self.import.path);
        let names = [self.importer, self.old_target, self.target].map(with_slashes);
        let found = paths_like(old_path, names.each_ref().map(|name| &**name))
            .into_iter()
            .find(|path| self.is_taken_by(path));
        match found.filter(|_| written.text().contains(old_path)) {
            Some(path) => Ok((range, written.text().replacen(old_path, &path, 1))),
            None => {
                let message = format!("no path was found that leads from here to {}", self.target);
                Err(RenameError::NewError(written, message))
            }
        }
    }
}

/// The paths that may lead from an importer to a target, with those first that are most like the old one.
fn paths_like(old_path: &str, [importer, old_target, target]: [&str; 3]) -> Vec<String> {
    // A path may leave the extension out.
    let has_extension = last_segment(old_path) != stem(old_target);
    let [old_target, target] = [old_target, target].map(|name| {
        if has_extension {
            name
        } else {
            &name[..name.len() - last_segment(name).len() + stem(name).len()]
        }
    });

    let relative = relative_path(importer, target);
    let mut relatives = vec![relative.clone()];
    if !relative.starts_with("../") {
        let position = usize::from(!old_path.starts_with('.'));
        relatives.insert(position, format!("./{relative}"));
    }

    // The old path ends as the old name does. What stands before that, such as `@lib/`, stands for some folder.
    let pairs = old_path.rsplit('/').zip(old_target.rsplit('/'));
    let shared: Vec<usize> =
        pairs.take_while(|(a, b)| a == b).map(|(it, _)| it.len() + 1).collect();
    let mut from_folders = Vec::new();
    for count in (1..=shared.len()).rev() {
        let len = shared[..count].iter().sum::<usize>() - 1;
        let prefix = &old_path[..old_path.len() - len];
        let folder = &old_target[..old_target.len() - len];
        from_folders.extend(target.strip_prefix(folder).map(|rest| format!("{prefix}{rest}")));
    }

    let mut paths = if old_path.starts_with('.') {
        [relatives, from_folders].concat()
    } else {
        [from_folders, relatives].concat()
    };
    paths.extend(tails(target).map(str::to_owned));
    paths
}
