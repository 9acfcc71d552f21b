//! What an editor gets beside the names: keywords, the imports that names need, and the paths of imports.

use sympool_diagnostics::{TextRange, TextSize, boundary};

use super::readings::Sketch;
use super::{Completion, Completions, STAND_IN, Shortlist};
use crate::loader::Files;
use crate::pieces::{self, Piece};
use crate::{
    Dependency, FrontEnd, Kind, Loader, Locator, SourceFile, Workspace, catch_panic, words,
};

impl<F: FrontEnd> Workspace<F> {
    /// See [`Questions::completions_at`](crate::Questions::completions_at).
    pub(crate) fn complete_for_editor(
        &mut self,
        name: &str,
        offset: TextSize,
        limit: usize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        self.update(loader);
        let Some(file) = self.file(name).filter(|file| file.tree().is_some()) else {
            return Completions::default();
        };
        let source = file.source().clone();
        let (text, offset) = (source.text(), source.span(TextRange::empty(offset)).range().start());
        let literal = pieces::literal_at(self.front_end(), text, offset);
        if let Some((Piece::String { is_closed }, string)) = literal
            && file.is_import_path(string, is_closed)
        {
            return file.complete_path(string, offset, limit, loader);
        }

        let word = words::around(self.front_end(), text, offset);
        self.shortlist =
            Some(Shortlist { typed: text[TextRange::new(word.start(), offset)].to_owned(), limit });
        let found = catch_panic(|| self.complete(name, offset, loader));
        self.shortlist = None;
        let mut found = found.unwrap_or_else(|panic| std::panic::resume_unwind(Box::new(panic)));

        let Some(file) = self.file(name).filter(|file| file.tree().is_some()) else { return found };
        found.items.retain_mut(|item| {
            let Some(id) = item.unseen.take() else { return true };
            item.import = self.table.try_binding(id).and_then(|it| file.new_import(it, loader));
            item.import.is_some()
        });
        if let Some(keywords) = self.front_end.assists().keywords
            && literal.is_none()
            && !found.is_member
            && words::path_before(self.front_end(), text, word.start()).is_empty()
        {
            found.items.extend(keywords(file, word.start()));
        }
        found
    }
}

impl<F: FrontEnd> SourceFile<'_, F> {
    fn is_import_path(self, string: TextRange, is_closed: bool) -> bool {
        let is_here =
            |import: &Dependency| !import.is_implied && string.contains(import.range.start());
        if self.entry.parsed.imports.iter().any(is_here) {
            return true;
        }
        // Many a parser makes no import of a string that is empty, or still open.
        let text = self.source().text();
        let quote = &text[string][..boundary::ceil(&text[string], 1)];
        let after = if is_closed { "" } else { ";" };
        let mended = [
            &text[..string.start().into()],
            quote,
            STAND_IN,
            quote,
            after,
            &text[string.end().into()..],
        ];
        let start = TextRange::at(string.start(), TextSize::of(quote) + TextSize::of(STAND_IN));
        Sketch::new(self, mended.concat()).is_some_and(|sketch| {
            sketch
                .parsed
                .imports
                .iter()
                .any(|it| !it.is_implied && start.contains(it.range.start()))
        })
    }

    /// The files and folders in each folder where the front end would look for a path that starts so.
    fn complete_path(
        self,
        string: TextRange,
        offset: TextSize,
        limit: usize,
        loader: &dyn Loader,
    ) -> Completions {
        let text = self.source().text();
        let quote = text[string].chars().next().expect("a string starts with a quote");
        let typed = &text[TextRange::new(string.start() + TextSize::of(quote), offset)];
        let (folder, begun) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
        let rest = text[TextRange::new(offset, string.end())]
            .split(['/', quote])
            .next()
            .unwrap_or_default();
        let range = TextRange::new(offset - TextSize::of(begun), offset + TextSize::of(rest));

        let (files, mut probes) = (Files { opened: &self.workspace.opened, loader }, Vec::new());
        let mut locator = Locator { importer: self.name(), files, probes: &mut probes };
        // No such file is there, so every folder is tried.
        let missing = format!("{folder}no-such-file.{}", F::EXTENSIONS.first().unwrap_or(&""));
        let last = self.front_end().locate(&missing, &mut locator).ok().flatten();
        let tried = probes.into_iter().map(|(name, _)| name).chain(last);
        let mut names: Vec<String> = tried.flat_map(|name| loader.list_beside(&name)).collect();
        names.retain(|name| is_importable::<F>(name, quote));
        names.sort();
        names.dedup();

        let shortlist = Shortlist { typed: begun.to_owned(), limit };
        let is_cut = shortlist.cut(&mut names, |name| shortlist.rank(name));
        let item = |name: String| match name.strip_suffix('/') {
            Some(folder) => Completion::plain(folder.to_owned(), Kind::Folder),
            None => Completion::plain(name, Kind::File),
        };
        Completions {
            range,
            items: names.into_iter().map(item).collect(),
            is_cut,
            ..Completions::default()
        }
    }
}

fn is_importable<F: FrontEnd>(name: &str, quote: char) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let is_ours = F::EXTENSIONS.iter().any(|ours| ours.eq_ignore_ascii_case(extension));
    let needs_escape = |each: char| each == quote || each == '\\' || each.is_control();
    (is_ours || name.ends_with('/')) && !name.starts_with('.') && !name.contains(needs_escape)
}
