//! What a front end is given to answer the uses that depend on types.

mod inference;

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Diagnostic, DiagnosticList};
use sympool_intern::{SharedPool, Symbol};
use sympool_scope::{
    AnswerSheet, Binding, File, FileId, ReferenceId, Relation, SymbolTable, Unresolved,
};

use self::inference::Descent;
pub(crate) use self::inference::Inferences;
pub use self::inference::Inferred;
use crate::check::checked_file;
use crate::entry::Findings;
use crate::visits::Visit;
use crate::{FrontEnd, SourceFile, Workspace, catch_panic, panics};

/// Once the offers for one file hold so many names, no others are wanted.
const MAX_OFFERED_NAMES: usize = 1_000_000;

/// Names that could be written in place of some use, each with its binding.
pub(crate) type Offer<'w, F> = Vec<(Symbol, Binding<'w, <F as FrontEnd>::Language>)>;

/// One file whose uses are being answered, for [`FrontEnd::ANSWER`]. All files are bound by now.
///
/// Read what you need of any file that this one leads to, by imports or shared scopes, however far away: its
/// bindings through the [`table`](Answers::table), and its tree through
/// [`infer`](Answers::infer). This file is answered again when one of those changes, so keep nothing from one call to
/// the next. No answer can be seen from here, so none depends on the order of files or threads.
///
/// ```
/// # use sympool_diagnostics::{Source, TextRange};
/// # use sympool_scope::{BindingId, Declaration, Language, ReferenceId, Use};
/// # use sympool_workspace::{Answers, Binder, FrontEnd, Workspace};
/// # struct Pair;
/// # impl Language for Pair { type Namespace = (); type ScopeKind = (); type Data = (); }
/// impl FrontEnd for Pair {
/// #   type Language = Pair;
/// #   const NAME: &str = "pair"; const EXTENSIONS: &[&str] = &[]; const ROOT: () = ();
///     type Tree = (BindingId, ReferenceId);
///     const ANSWER: Option<fn(&mut Answers<'_, Pair>)> = Some(answer);
///
///     /// The text is `x x`: a declaration, and a use that is left open.
///     fn bind(&self, mut file: Binder<'_, Pair>) -> Self::Tree {
///         let (x, at) = (file.pool.intern("x"), |start: u32| TextRange::at(start.into(), 1.into()));
///         (file.declare(Declaration::new((), x, at(0), ())), file.names.record(Use::new((), x, at(2)).open()))
///     }
/// }
///
/// fn answer(answers: &mut Answers<'_, Pair>) {
///     let (binding, usage) = *answers.tree();
///     answers.set(usage, Ok(answers.table().binding(binding)));
/// }
///
/// let mut workspace = Workspace::new(Pair);
/// workspace.open(Source::new("a", "x x"));
/// workspace.update(&std::collections::HashMap::new());
/// assert_eq!(workspace.file("a").unwrap().definitions(2.into())[0].location().to_string(), "a:1:1");
/// ```
pub struct Answers<'w, F: FrontEnd> {
    /// The file that is being answered.
    file: SourceFile<'w, F>,
    descent: Descent<'w, F>,
    sheet: AnswerSheet,
    diagnostics: DiagnosticList,
    /// The files of the bindings that [`FrontEnd::choose`] has picked.
    chosen_in: Vec<FileId>,
    visits: Vec<Visit>,
    /// The uses whose offers are wanted, each with the one that was made.
    offers: FxHashMap<ReferenceId, Option<Offer<'w, F>>>,
    offered_names: usize,
}

/// What came of answering a file.
pub(crate) struct Answered {
    pub(crate) sheet: AnswerSheet,
    pub(crate) findings: Findings,
    pub(crate) visits: Vec<Visit>,
}

impl<'w, F: FrontEnd> Answers<'w, F> {
    /// The names of all files.
    pub fn table(&self) -> &'w SymbolTable<F::Language> {
        self.file.workspace.table()
    }

    /// The part of it that holds the [builtins](FrontEnd::builtins).
    pub fn builtins(&self) -> File<'w, F::Language> {
        self.table().file(self.file.workspace.builtins)
    }

    /// The pool that they are in.
    pub fn pool(&self) -> &'w SharedPool {
        self.file.workspace.pool()
    }

    /// The front end, with its settings.
    pub fn front_end(&self) -> &'w F {
        self.file.front_end()
    }

    /// The file that is being answered. Inside [`Inferred::infer`] it is the file of that binding, and whoever needs
    /// the value is then answered again after any edit there.
    ///
    /// # Panics
    ///
    /// While a value is inferred for a builtin, which is in no file.
    pub fn file(&mut self) -> SourceFile<'w, F> {
        let id = self.descent.file().unwrap_or(self.file.id());
        self.note_read(id);
        self.file.workspace.file_by_id(id).expect("a builtin is in no file")
    }

    /// What [`FrontEnd::bind`] returned for that [`file`](Answers::file).
    ///
    /// # Panics
    ///
    /// As for `file`.
    pub fn tree(&mut self) -> &'w F::Tree {
        self.file().tree().expect("only a file that was bound has bindings, or is answered")
    }

    /// Says what one of this file's uses means, or why it means nothing. That is then reported, unless it is
    /// [unknowable](Unresolved::Unknowable). The use may be [open](sympool_scope::Use::open), or one that a lookup
    /// resolves to another overload.
    ///
    /// Inside [`Inferred::infer`] this does nothing, and nor do the methods below. So one function can both find the
    /// type of an expression and answer its uses.
    ///
    /// # Panics
    ///
    /// If the use is in another file, or the answer is ambiguous with fewer than two candidates, or holds a stale id.
    #[track_caller]
    pub fn set(
        &mut self,
        usage: ReferenceId,
        mut answer: Result<Binding<'w, F::Language>, Unresolved>,
    ) {
        if self.descent.is_under_way() {
            return;
        }
        let reference = self.table().reference(usage);
        if let Err(Unresolved::Ambiguous(all)) = &answer
            && let Some(chosen) = self.front_end().choose(reference, all)
        {
            answer = Ok(self.table().binding(chosen));
        }
        if let Ok(binding) = answer {
            self.visits.extend(Visit::of(reference, binding));
        }
        self.sheet.set(reference, answer);
    }

    /// Says that a use means `target`, thanks to another binding: the alias that has its name, or the trait that must
    /// be in sight for it. That binding, and the import that brings it, then count as used.
    ///
    /// # Panics
    ///
    /// If the use is in another file.
    #[track_caller]
    pub fn set_through(
        &mut self,
        usage: ReferenceId,
        through: Binding<'w, F::Language>,
        target: Binding<'w, F::Language>,
    ) {
        if !self.descent.is_under_way() {
            let reference = self.table().reference(usage);
            self.visits.extend(Visit::of(reference, target));
            self.sheet.set_through(reference, through, target);
        }
    }

    /// Whether an [`offer`](Answers::offer) is wanted for a use. That is only so when this file is answered once more,
    /// for a completion or a suggestion.
    pub fn wants_offer(&self, usage: ReferenceId) -> bool {
        !self.descent.is_under_way() && self.offers.contains_key(&usage)
    }

    /// Says which names could be written in place of a use, each with its binding. Without an offer they are those that
    /// a lookup would find. Of several with one name, the first is kept.
    pub fn offer(
        &mut self,
        usage: ReferenceId,
        names: impl IntoIterator<Item = (Symbol, Binding<'w, F::Language>)>,
    ) {
        if !self.wants_offer(usage) {
            return;
        }
        let mut met = FxHashSet::default();
        let mut offer = Vec::new();
        for (name, binding) in names {
            if met.insert(name) {
                offer.push((name, binding));
            }
        }
        self.offered_names += offer.len();
        self.offers.insert(usage, Some(offer));
        if self.offered_names >= MAX_OFFERED_NAMES {
            self.offers.retain(|_, offer| offer.is_some());
        }
    }

    /// Says that one of this file's bindings overrides, extends or has the type of another.
    ///
    /// # Panics
    ///
    /// If `from` is in another file.
    #[track_caller]
    pub fn relate(
        &mut self,
        from: Binding<'w, F::Language>,
        relation: Relation,
        to: Binding<'w, F::Language>,
    ) {
        if !self.descent.is_under_way() {
            self.sheet.relate(from, relation, to);
        }
    }

    /// Adds a diagnostic to the file.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.descent.is_under_way() {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Gives `None` if the file could not be bound.
    pub(crate) fn run(file: SourceFile<'w, F>) -> Option<Answered> {
        file.tree()?;
        let mut answers = Answers::new(file);
        let outcome = answers.guarded(|answers| {
            answers.take_choices();
            if let Some(answer) = F::ANSWER {
                answer(answers);
            }
        });
        // In a language that only chooses, the check meets the same panic.
        if let (Err(panic), Some(_)) = (outcome, F::ANSWER) {
            answers.diagnostics.push(panics::describe(file.source(), &panic));
        }
        let Answers { sheet, diagnostics, chosen_in, visits, .. } = answers;
        // Without an interface, no answer is carried over an edit.
        let consulted = if F::ANSWER.is_some() { Vec::new() } else { chosen_in };
        let findings =
            Findings { diagnostics: diagnostics.finish(), consulted, ..Findings::default() };
        Some(Answered { sheet, findings: file.workspace.with_quoted(file.id(), findings), visits })
    }

    fn new(file: SourceFile<'w, F>) -> Answers<'w, F> {
        Answers {
            file,
            descent: Descent::default(),
            sheet: AnswerSheet::new(file.symbols()),
            diagnostics: DiagnosticList::default(),
            chosen_in: Vec::new(),
            visits: Vec::new(),
            offers: FxHashMap::default(),
            offered_names: 0,
        }
    }

    /// Runs the front end's code, with the answers that were given before out of its sight.
    fn guarded<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> Result<R, String> {
        self.table().without_answers(|| catch_panic(|| work(self)))
    }

    fn take_choices(&mut self) {
        for reference in self.file.symbols().ambiguous_references() {
            let all = reference.candidates().expect("it is ambiguous");
            if let Some(chosen) = self.file.choose(reference, &all) {
                self.sheet.set(reference, Ok(chosen));
                self.chosen_in.push(chosen.file().id());
            }
        }
    }

    /// Notes that what is being worked out depends on all of a file, and not just on its interface.
    fn note_read(&mut self, id: FileId) {
        if id == self.file.id() && self.descent.file().is_none_or(|file| file == id) {
            self.descent.note_own_file_read();
        } else if let Some(entry) = self.file.workspace.entries.get(&id) {
            entry.is_read_by_others.store(true, Relaxed);
        }
    }
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// Answers the file once more, to learn what the language offers in place of some of its uses.
    pub(crate) fn offers(
        self,
        uses: impl Iterator<Item = ReferenceId>,
    ) -> FxHashMap<ReferenceId, Option<Offer<'w, F>>> {
        let (Some(answer), Some(_)) = (F::ANSWER, self.tree()) else { return FxHashMap::default() };
        let mut answers = Answers::new(self);
        answers.offers.extend(uses.map(|usage| (usage, None)));
        // A panic was reported when the file was answered.
        let _ = answers.guarded(answer);
        answers.offers
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// What [`Answers::infer`] gives, for a check or a hover. It is `None` for a builtin too.
    pub fn infer<T: Inferred<F>>(&self, binding: Binding<'_, F::Language>) -> Option<T> {
        let file = self.file_by_id(binding.file().id())?;
        let (mut answers, binding) = (Answers::new(file), self.table.binding(binding.id()));
        let value = self.table.without_answers(|| answers.infer(binding));
        // The caller may be the check of another file.
        if answers.descent.has_read_own_file() && checked_file().is_some_and(|id| id != file.id()) {
            file.entry.is_read_by_others.store(true, Relaxed);
        }
        value
    }
}

impl<F: FrontEnd> fmt::Debug for Answers<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answers").field("file", &self.file).finish_non_exhaustive()
    }
}
