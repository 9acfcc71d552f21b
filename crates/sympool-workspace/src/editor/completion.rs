//! What can be written at a place, in text that is still being typed.
//!
//! | step | in | does |
//! | --- | --- | --- |
//! | mend | [`mending`] | binds the file with a name put in, if its parser needs one there |
//! | look | [`readings`] | finds what the word could become: a value, a call, or the start of a path |
//! | gather | [`names`] | asks the table for the names that fit, and the other files for what they could give |
//! | finish | [`finishing`] | adds keywords, paths and imports, for an editor |

mod finishing;
mod mending;
mod names;
mod readings;

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Binding, BindingId, Language};

use self::names::Site;
use self::readings::Reading;
use super::calls::one_line;
use crate::{Edit, FrontEnd, Kind, SourceFile, pieces, words};

type Namespace<F> = <<F as FrontEnd>::Language as Language>::Namespace;

/// A name to put where one is still missing.
const STAND_IN: &str = "x";

/// The rank of a name that is nothing like what is typed.
const UNLIKE: u8 = u8::MAX;

/// What can be written at a place, best first.
///
/// [`Workspace::complete`](crate::Workspace::complete) gives all names, nearest first, whatever is typed so far.
/// [`Questions::completions_at`](crate::Questions::completions_at) gives what an editor shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The word that one of them replaces. It holds the cursor, and may be empty.
    pub range: TextRange,
    /// The names.
    pub items: Vec<Completion>,
    /// Whether there are too many, so that only those are given which are most like the word.
    pub is_cut: bool,
    /// Whether other files would be searched for another word, as they are for names to import.
    pub depends_on_word: bool,
    /// Whether the word is looked up among the members of something, so that no keyword fits.
    is_member: bool,
}

/// One thing that can be written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The name.
    pub name: String,
    /// How it is written here, if that is not the name itself. For a [snippet](Completion::snippet) it is the body.
    pub spelling: Option<String>,
    /// What kind of thing it is.
    pub kind: Kind,
    /// The language's word for that.
    pub noun: &'static str,
    /// Its declaration on one line, or nothing. Like the next two, it is filled in only for an editor.
    pub signature: String,
    /// Plain text, or nothing.
    pub documentation: String,
    /// The import that it needs.
    pub import: Option<Edit>,
    /// What `import` has yet to be written for.
    unseen: Option<BindingId>,
}

/// Which completions an editor wants.
pub(crate) struct Shortlist {
    /// The word, as far as the cursor.
    typed: String,
    limit: usize,
}

impl Completions {
    /// The default: the names that the front end [offers](crate::Answers::offer) at an offset, or else those that would
    /// resolve there, as the word stands or if a call or a path went on from it.
    ///
    /// There are none in a comment or a string, or where only a new name can stand. If the parser passes over the word,
    /// they are as for [`in_namespaces`](Completions::in_namespaces), with any namespace.
    pub fn at<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> Completions {
        let site = Site::new(file, file.source().text(), offset);
        let is_misplaced = readings::has_error_at(&file.entry.parsed, site.word);
        let reference = file
            .symbols()
            .reference_at(offset)
            .filter(|it| it.range() == site.word && !is_misplaced);
        if reference.is_none() && !is_in_code(file, offset) {
            return Completions::new(file, site.word, []);
        }
        let offer = reference.and_then(|it| file.offers([it.id()].into_iter()).remove(&it.id())?);
        // A use that the language has routed itself, as in an import, can be read in no other way.
        let is_routed = reference.is_some_and(|it| !it.is_bare() && it.qualifier().is_none());
        let found = match offer {
            Some(offer) => Completions::new(file, site.word, offer),
            None if is_routed => site.completions(reference, &[]),
            None => {
                site.completions(reference, &site.readings().unwrap_or_else(|| Reading::any(file)))
            }
        };
        Completions { is_member: reference.is_some_and(|it| !it.is_bare()), ..found }
    }

    /// The names of some namespaces that are visible at an offset. After a path and a
    /// [separator](FrontEnd::SEPARATORS), they are the members of what that path leads to. There are none in a comment
    /// or a string.
    pub fn in_namespaces<F: FrontEnd>(
        file: SourceFile<'_, F>,
        offset: TextSize,
        namespaces: &[Namespace<F>],
    ) -> Completions {
        let wanted = namespaces.iter().copied().map(Reading::all_in);
        let readings: Vec<Reading<F>> =
            if is_in_code(file, offset) { wanted.collect() } else { Vec::new() };
        Site::new(file, file.source().text(), offset).completions(None, &readings)
    }

    /// Completions of your own choice, each a name with its binding. For an editor, a long list is cut here.
    pub fn new<'w, F: FrontEnd>(
        file: SourceFile<'w, F>,
        range: TextRange,
        names: impl IntoIterator<Item = (Symbol, Binding<'w, F::Language>)>,
    ) -> Completions {
        let mut names: Vec<_> = names.into_iter().collect();
        let mut is_cut = false;
        if let Some(shortlist) = &file.workspace.shortlist {
            let pool = &file.workspace.pool;
            is_cut = shortlist.cut(&mut names, |&(name, _)| shortlist.rank(&pool[name]));
        }
        let items = names.into_iter().map(|(name, binding)| Completion::of(file, name, binding));
        Completions { range, items: items.collect(), is_cut, ..Completions::default() }
    }
}

impl Completion {
    /// A keyword, or any other word that is no binding's name.
    pub fn keyword(word: impl Into<String>) -> Completion {
        Completion::plain(word.into(), Kind::Keyword)
    }

    /// A text with blanks, written as in the Language Server Protocol: `${1:name}` is the first, and `$0` is where the
    /// cursor ends. An editor that has no snippets is offered `name` as a keyword.
    pub fn snippet(name: impl Into<String>, body: impl Into<String>) -> Completion {
        Completion { spelling: Some(body.into()), ..Completion::plain(name.into(), Kind::Snippet) }
    }

    fn plain(name: String, kind: Kind) -> Completion {
        Completion {
            name,
            spelling: None,
            kind,
            noun: kind.as_str(),
            signature: String::new(),
            documentation: String::new(),
            import: None,
            unseen: None,
        }
    }

    fn of<F: FrontEnd>(
        file: SourceFile<'_, F>,
        name: Symbol,
        binding: Binding<'_, F::Language>,
    ) -> Completion {
        let (workspace, front_end) = (file.workspace, file.front_end());
        let mut item = Completion::plain(workspace.pool[name].to_owned(), front_end.kind(binding));
        item.noun = front_end.noun(binding.namespace(), Some(binding));
        if workspace.shortlist.is_none() {
            return item;
        }
        // The line of a name with no extent is mostly about other things.
        if front_end.extent(binding).is_some_and(|it| it != binding.range()) {
            item.signature = one_line(front_end, &workspace.header(binding).unwrap_or_default());
        }
        item.documentation = workspace.documentation(binding);
        item
    }
}

impl Shortlist {
    fn rank(&self, name: &str) -> u8 {
        words::distance(name, &self.typed).unwrap_or(UNLIKE)
    }

    /// A short list stays whole, so that an editor need not ask again. Of a long one, only those stay that are most
    /// like what is typed. It tells whether any is gone.
    fn cut<T>(&self, items: &mut Vec<T>, rank: impl Fn(&T) -> u8) -> bool {
        if items.len() <= self.limit {
            return false;
        }
        items.retain(|item| rank(item) != UNLIKE);
        items.sort_by_cached_key(&rank);
        items.truncate(self.limit);
        true
    }
}

fn is_in_code<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> bool {
    pieces::literal_at(file.front_end(), file.source().text(), offset).is_none()
}
