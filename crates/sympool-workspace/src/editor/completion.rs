//! What can be written at a place, in text that is still being typed.

use rustc_hash::FxHashSet;
use sympool_diagnostics::{Source, TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Binding, Language};

use crate::{FrontEnd, Kind, Loader, SourceFile, Workspace, catch_panic, words};

type Namespace<F> = <<F as FrontEnd>::Language as Language>::Namespace;

/// A name to put where one is still missing.
const STAND_IN: &str = "x";

/// The names that can be written at a place, nearest first. They are not filtered by what is typed so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The word that one of them replaces. It holds the cursor, and may be empty.
    pub range: TextRange,
    /// The names.
    pub items: Vec<Completion>,
}

/// One name that can be written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The name.
    pub name: String,
    /// How it is written here, if that is not the name itself.
    pub spelling: Option<String>,
    /// What kind of thing it is.
    pub kind: Kind,
    /// The language's word for that.
    pub noun: &'static str,
}

impl Completions {
    /// The default. If the front end has recorded a reference at the offset, they are the names that it
    /// [offers](crate::Answers::offer) there, or else those that would resolve in its place. Otherwise they are as for
    /// [`in_namespaces`](Completions::in_namespaces), with any namespace.
    pub fn at<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> Completions {
        let word = words::around(file.front_end(), file.source().text(), offset);
        let Some(reference) = file.symbols().reference_at(offset).filter(|it| it.range() == word)
        else {
            return Completions::in_namespaces(file, offset, &namespaces(file));
        };
        match file.offers([reference.id()].into_iter()).remove(&reference.id()).flatten() {
            Some(offer) => Completions::new(file, word, offer),
            None => Completions::new(file, word, reference.alternatives()),
        }
    }

    /// The names of some namespaces that are visible at an offset. After a path and a
    /// [separator](FrontEnd::SEPARATORS), they are the members of what that path leads to.
    pub fn in_namespaces<F: FrontEnd>(
        file: SourceFile<'_, F>,
        offset: TextSize,
        namespaces: &[Namespace<F>],
    ) -> Completions {
        from_text(file, file.source().text(), offset, namespaces)
    }

    /// Completions of your own choice, each a name with its binding.
    pub fn new<'w, F: FrontEnd>(
        file: SourceFile<'w, F>,
        range: TextRange,
        names: impl IntoIterator<Item = (Symbol, Binding<'w, F::Language>)>,
    ) -> Completions {
        let front_end = file.front_end();
        let items = names.into_iter().map(|(name, binding)| Completion {
            name: file.workspace.pool[name].to_owned(),
            spelling: None,
            kind: front_end.kind(binding),
            noun: front_end.noun(binding.namespace(), Some(binding)),
        });
        Completions { range, items: items.collect() }
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// What can be written at an offset of a file. It applies any changes first.
    ///
    /// Some parsers give nothing at all for a text with an error. An open file that has such a parser is bound with a
    /// name put in at the cursor, or else without the cursor's line, and then put back as it was. So is one in which
    /// nothing follows a [separator](FrontEnd::SEPARATORS) yet, if the language [answers](FrontEnd::ANSWER).
    pub fn complete(
        &mut self,
        name: &str,
        offset: TextSize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        self.update(loader);
        let Some(file) = self.file(name).filter(|file| file.tree().is_some()) else {
            return Completions::default();
        };
        let has_given_up = file.has_syntax_errors() && file.symbols().bindings().next().is_none();
        let lacks_member = F::ANSWER.is_some() && is_after_separator(file, offset);
        if !(has_given_up || lacks_member) || !self.opened.contains_key(name) {
            return self.front_end.complete(file, offset);
        }
        let original = file.source().clone();
        let offset = original.span(TextRange::empty(offset)).range().start();
        let found = catch_panic(|| {
            if has_given_up {
                self.complete_mended(&original, offset, loader)
            } else {
                self.complete_member(&original, offset, loader)
            }
        });
        self.open(original);
        self.update(loader);
        found.unwrap_or_else(|panic| std::panic::resume_unwind(Box::new(panic)))
    }

    /// Only the language knows what may follow an expression, and it can say so only for a use.
    fn complete_member(
        &mut self,
        source: &Source,
        offset: TextSize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        let (before, after) = source.text().split_at(offset.into());
        self.open(Source::new(source.name(), [before, STAND_IN, after].concat()));
        self.update(loader);
        let file = self.file(source.name()).filter(|file| file.tree().is_some());
        let items = file.map_or(Vec::new(), |file| self.front_end.complete(file, offset).items);
        Completions { range: TextRange::empty(offset), items }
    }

    fn complete_mended(
        &mut self,
        source: &Source,
        offset: TextSize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        let (text, line) = (source.text(), words::line(source.text(), offset));
        let blank = " ".repeat(line.len().into());
        for (range, patch) in [(TextRange::empty(offset), STAND_IN), (line, blank.as_str())] {
            let mended = [&text[..range.start().into()], patch, &text[range.end().into()..]];
            self.open(Source::new(source.name(), mended.concat()));
            self.update(loader);
            if let Some(file) = self.file(source.name()).filter(|file| !file.has_syntax_errors()) {
                return from_text(file, text, offset, &namespaces(file));
            }
        }
        let file = self.file(source.name());
        file.map(|file| from_text(file, text, offset, &namespaces(file))).unwrap_or_default()
    }
}

fn is_after_separator<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> bool {
    let text = file.source().text();
    let word = words::around(file.front_end(), text, offset);
    let before = text[..word.start().into()].trim_end();
    word.is_empty() && F::SEPARATORS.iter().any(|separator| before.ends_with(separator))
}

/// Reads the word and the path before it from `text`, and looks them up in `file`.
fn from_text<F: FrontEnd>(
    file: SourceFile<'_, F>,
    text: &str,
    offset: TextSize,
    wanted: &[Namespace<F>],
) -> Completions {
    let (symbols, word) = (file.symbols(), words::around(file.front_end(), text, offset));
    let path = path_before(file.front_end(), text, word.start());
    let Some((first, rest)) = path.split_first() else {
        let visible = wanted.iter().flat_map(|&namespace| symbols.visible_at(offset, namespace));
        // A name that is being declared is no completion of itself.
        let others =
            visible.filter(|(_, it)| it.file() != symbols || it.range() != word || word.is_empty());
        return Completions::new(file, word, others);
    };
    let (scope, all, pool) = (symbols.scope_at(offset), namespaces(file), &file.workspace.pool);
    let start = pool.get(first).and_then(|name| {
        all.iter().find_map(|&namespace| symbols.lookup_at(offset, namespace, name).ok())
    });
    let owner = rest.iter().fold(start, |owner, segment| {
        let (owner, name) = owner.zip(pool.get(segment))?;
        all.iter().find_map(|&namespace| scope.member_of(owner, namespace, name).ok())
    });
    let members = owner.into_iter().flat_map(|owner| {
        wanted.iter().flat_map(move |&namespace| scope.members_of(owner, namespace))
    });
    Completions::new(file, word, members)
}

/// The segments that lead up to a word. One that is no name, as in `f().`, is empty.
fn path_before<'a, F: FrontEnd>(front_end: &F, text: &'a str, mut start: TextSize) -> Vec<&'a str> {
    let mut segments = Vec::new();
    while let Some(before) =
        F::SEPARATORS.iter().find_map(|separator| text[..start.into()].strip_suffix(separator))
    {
        let segment = words::around(front_end, before, TextSize::of(before));
        segments.push(&text[segment]);
        start = segment.start();
        if segment.is_empty() {
            break;
        }
    }
    segments.reverse();
    segments
}

/// A language does not list its namespaces, so these are the ones in use in and around a file.
fn namespaces<F: FrontEnd>(file: SourceFile<'_, F>) -> Vec<Namespace<F>> {
    let builtins = file.workspace.table.file(file.workspace.builtins);
    let imported = file.imports().map(|(_, imported)| imported.symbols());
    let files = [file.symbols(), builtins].into_iter().chain(imported);
    let declared = files.flat_map(|file| file.bindings()).map(Binding::namespace);
    let used = file.symbols().references().map(|reference| reference.namespace());
    let mut seen = FxHashSet::default();
    declared.chain(used).filter(|&namespace| seen.insert(namespace)).collect()
}
