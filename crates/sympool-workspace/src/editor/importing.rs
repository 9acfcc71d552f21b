//! Finding what another file could give, and writing the import for it.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Binding, Language, Reference, Scope, Unresolved};

use super::comments;
use crate::loader::Files;
use crate::paths::{relative_path, tails, with_slashes};
use crate::pieces::{self, Piece};
use crate::{Action, Edit, FrontEnd, Loader, SourceFile, words};

/// How many imports are offered for one name.
const MAX_IMPORTS: usize = 10;

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// The quick fixes that import what an undeclared name may be meant for.
    pub(super) fn missing_imports(
        self,
        reference: Reference<'w, F::Language>,
        loader: &dyn Loader,
    ) -> Vec<Action> {
        if !matches!(reference.binding(), Err(Unresolved::Undeclared)) {
            return Vec::new();
        }
        let path = self.path_through(reference);
        let names: Vec<Symbol> = path.iter().map(|segment| segment.name()).collect();
        let mut actions: Vec<Action> = Vec::new();
        for binding in self.importable(|name| names.contains(&name)) {
            let spelling = self.spelling_at(reference.range().start(), binding);
            let whole = binding.qualified_name();
            let is_meant = |&count: &usize| {
                let last = path[count - 1];
                whole.ends_with(&names[..count])
                    && last.namespace() == binding.namespace()
                    && last.skipped_marks() & binding.marks() == 0
            };
            let Some(count) = (1..=path.len()).find(is_meant).filter(|_| path[0].is_bare()) else {
                continue;
            };
            let Some(import) = self.new_import(binding, loader) else { continue };
            let title = format!("add `{}`", import.text.trim());
            let mut edits = vec![import];
            if spelling.len() > count {
                let start = self.source().span(TextRange::empty(path[0].range().start()));
                let owners = self.workspace.join(&spelling[..spelling.len() - count]);
                edits.push(Edit::new(start, owners + words::separator::<F>()));
                edits.sort_by_key(|edit| edit.span.range().start());
            }
            if actions.iter().all(|action| action.title != title) {
                actions.push(Action::new(title, edits));
            }
            if actions.len() == MAX_IMPORTS {
                break;
            }
        }
        actions
    }

    /// What the other files and their packages export directly, under names that are wanted. The user's files come
    /// first. There is nothing unless the language can write an import.
    pub(super) fn importable(
        self,
        is_wanted: impl Fn(Symbol) -> bool,
    ) -> Vec<Binding<'w, F::Language>> {
        let mut found = Vec::new();
        if self.front_end().assists().write_import.is_none() {
            return found;
        }
        for file in self.workspace.files().filter(|file| file.id() != self.id()) {
            for scope in file.symbols().scopes().filter(|&scope| is_outermost(scope)) {
                for binding in scope.bindings().filter(|binding| is_wanted(binding.name())) {
                    if binding.is_exported()
                        && binding.alias_of().is_none()
                        && !is_package(binding)
                        && self.front_end().extent(binding).is_some()
                    {
                        found.push(binding);
                    }
                }
            }
        }
        found.sort_by_key(|it| {
            self.workspace.file_by_id(it.file().id()).map(SourceFile::is_library)
        });
        found
    }

    /// A binding's qualified name, without the packages that an offset is in too.
    pub(super) fn spelling_at(
        self,
        offset: TextSize,
        binding: Binding<'w, F::Language>,
    ) -> Vec<Symbol> {
        let mut names = binding.qualified_name();
        let owner = self.symbols().scope_at(offset).ancestors().find_map(Scope::owner);
        let around = owner.map_or(Vec::new(), Binding::qualified_name);
        let shared =
            names[..names.len() - 1].iter().zip(&around).take_while(|(a, b)| a == b).count();
        names.split_off(shared)
    }

    /// The edit that imports another file's binding, if some path leads there.
    pub(super) fn new_import(
        self,
        binding: Binding<'w, F::Language>,
        loader: &dyn Loader,
    ) -> Option<Edit> {
        let target = self.workspace.file_by_id(binding.file().id())?;
        let write = self.front_end().assists().write_import?;
        let statement =
            write(binding, &self.workspace.pool[binding.name()], &self.path_to(target, loader)?)?;
        let text = self.source().text();
        let is_crlf = text[words::line(text, 0.into()).end().into()..].starts_with("\r\n");
        let line_break = if is_crlf { "\r\n" } else { "\n" };
        let (offset, text) = match self.end_of_imports() {
            Some(end) => (end, format!("{line_break}{statement}")),
            None => (self.start_of_code(), format!("{statement}{line_break}{line_break}")),
        };
        Some(Edit::new(self.source().span(TextRange::empty(offset)), text))
    }

    /// All segments of the path that a reference is in.
    fn path_through(
        self,
        reference: Reference<'w, F::Language>,
    ) -> Vec<Reference<'w, F::Language>> {
        let mut path: Vec<_> =
            std::iter::successors(Some(reference), |it| it.qualifier()).collect();
        path.reverse();
        let next = |last: Reference<'w, F::Language>| {
            let start = last.range().end() + TextSize::of(words::separator::<F>());
            self.symbols().reference_at(start).filter(|next| next.qualifier() == Some(last))
        };
        path.extend(std::iter::successors(next(reference), |&last| next(last)));
        path
    }

    /// A library is best named from a folder of imports, and one of the user's files from this one.
    fn path_to(self, target: SourceFile<'w, F>, loader: &dyn Loader) -> Option<String> {
        let [importer, name] = [self.name(), target.name()].map(with_slashes);
        let relative = relative_path(&importer, &name);
        let dotted = if relative.starts_with("../") { relative } else { format!("./{relative}") };
        let mut paths: Vec<&str> = tails(&name).collect();
        paths.insert(if target.is_library() { paths.len() - 1 } else { 0 }, &dotted);

        let quotes = self.front_end().assists().quotes;
        let needs_escape = |each: char| each == '\\' || each.is_control() || quotes.contains(each);
        let files = Files { opened: &self.workspace.opened, loader };
        let leads_there = |path: &str| {
            self.workspace.locate(self.name(), path, files).as_deref() == Some(target.name())
        };
        paths
            .into_iter()
            .find(|path| !path.contains(needs_escape) && leads_there(path))
            .map(str::to_owned)
    }

    /// The end of the line of the last import, or of its statement if more code follows there.
    fn end_of_imports(self) -> Option<TextSize> {
        let text = self.source().text();
        let is_outside = |range: &TextRange| is_outermost(self.symbols().scope_at(range.start()));
        let paths =
            self.entry.written_imports().map(|import| self.source().span(import.range).range());
        let path = paths.filter(is_outside).max_by_key(|range| range.end())?;
        let line = words::line(text, path.end());
        let mut signs =
            pieces::within(self.front_end(), text, TextRange::new(path.start(), line.end()));
        let semicolon = signs.find(|&(piece, _)| piece == Piece::Semicolon).map(|(_, at)| at.end());
        let has_more = |&end: &TextSize| {
            let rest = text[TextRange::new(end, line.end())].trim();
            let is_remark = F::LINE_COMMENT.is_some_and(|mark| rest.starts_with(mark));
            !rest.is_empty() && !is_remark
        };
        Some(semicolon.filter(has_more).unwrap_or(line.end()))
    }

    /// Where the first statement starts that declares or uses a name, with its comment. What comes before, such as a
    /// version or a package, must often stay first.
    fn start_of_code(self) -> TextSize {
        let (symbols, text) = (self.symbols(), self.source().text());

        let declared = symbols
            .bindings()
            .filter(|&it| !is_package(it))
            .filter_map(|it| self.front_end().extent(it));
        let used = symbols.references().map(Reference::range).filter(|range| !range.is_empty());
        let first = declared.chain(used).map(TextRange::start).min().unwrap_or(TextSize::of(text));
        let first = self.source().span(TextRange::empty(first)).range().start();

        // It may stand in a block that declares nothing.
        let mut depth = 0_usize;
        let mut line = TextSize::new(0);
        let mut statement = None;
        for (piece, range) in pieces::within(self.front_end(), text, TextRange::up_to(first)) {
            match piece {
                Piece::Open(_) => depth += 1,
                Piece::Close => depth = depth.saturating_sub(1),
                Piece::LineBreak if depth == 0 => (line, statement) = (range.end(), None),
                Piece::Semicolon if depth == 0 => statement = Some(range.end()),
                _ => {}
            }
        }
        statement.unwrap_or_else(|| comments::CommentMarks::of::<F>().start_above(text, line))
    }
}

/// Whether it is that of a file or of a package.
fn is_outermost<L: Language>(scope: Scope<'_, L>) -> bool {
    scope.parent().is_none() || scope.is_shared()
}

pub(super) fn is_package<L: Language>(binding: Binding<'_, L>) -> bool {
    binding.owned_scope().is_some_and(Scope::is_shared)
}
