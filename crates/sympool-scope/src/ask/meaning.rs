//! What a reference means.

use std::sync::Arc;

use sympool_intern::Symbol;
use text_size::TextSize;

use crate::describe::{BindingId, Language, Numbered, Unresolved};
use crate::remember::Failure;
use crate::resolve::{Answer, Query, Resolver};
use crate::store::{GivenAnswer, Trust};
use crate::table::{Binding, File, Reference, Scope};

impl<'t, L: Language> Reference<'t, L> {
    /// The binding that the name means, at the end of any aliases. One in another file is found in that file as it is
    /// now. An answer that the language has given comes before any lookup.
    ///
    /// # Errors
    ///
    /// If the name leads to no single binding that can be seen from here.
    #[inline]
    #[doc(alias("resolve", "definition"))]
    pub fn binding(self) -> Result<Binding<'t, L>, Unresolved> {
        Ok(self.target()?)
    }

    /// Like [`binding`](Self::binding), but stops at the first alias.
    ///
    /// # Errors
    ///
    /// As for `binding`.
    pub fn direct_binding(self) -> Result<Binding<'t, L>, Unresolved> {
        Ok(self.direct()?)
    }

    /// If the name is [ambiguous](Unresolved::Ambiguous), the bindings that it may mean, in no set order.
    ///
    /// When thousands of a package's files declare one name, [`binding`](Self::binding) copies the list for each use.
    /// This gives them all the same `Arc`, so whatever you work out from it can be done once.
    pub fn candidates(self) -> Option<Arc<[BindingId]>> {
        let Err(Failure::Ambiguous(candidates)) = self.target() else { return None };
        Some(candidates.all)
    }

    /// The outermost scope from which the name could be found the same way, if the binding or an edge to it is
    /// [exported to](crate::Declaration::exported_to) a place. Rust forbids a re-export that reaches further.
    pub fn limit(self) -> Option<Scope<'t, L>> {
        let query = Query { wants_limit: true, ..Query::of(self) };
        Some(self.file.table.scope(query.answer(self.name()).ok()?.limit?))
    }

    /// Whether it is written inside the [extent](Binding::extent) of its own binding, and is not the declared name.
    pub fn is_recursive(self) -> bool {
        let Some(binding) = self.found() else { return false };
        binding.file == self.file
            && binding.extent().contains_range(self.range())
            && !binding.range().contains_range(self.range())
    }

    /// Each name that would resolve if it were written in place of this one, nearest first, with its binding. These
    /// are the completions for a name that is half typed, in a path or not.
    #[doc(alias = "completion")]
    pub fn alternatives(self) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        self.alternatives_by(|_| 0)
    }

    /// The same [`alternatives`](Self::alternatives), with those of the lowest rank first. Only those that are taken
    /// are looked up, so the best few of very many come quickly.
    #[doc(hidden)]
    pub fn alternatives_by(
        self,
        rank: impl FnMut(Symbol) -> u8,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        Query::of(self).alternatives(rank)
    }

    /// The binding at the end of any aliases, if there is one.
    #[inline]
    pub(crate) fn found(self) -> Option<Binding<'t, L>> {
        self.target().ok()
    }

    /// Like [`binding`](Self::binding), with no copy of the candidates.
    #[inline]
    pub(crate) fn target(self) -> Result<Binding<'t, L>, Failure> {
        if !self.file.table.shows_answers() {
            return self.looked_up();
        }
        let target = match self.given() {
            Some(answer) => answer?.target,
            None => self.looked_up()?,
        };
        Ok(target.past_answered_aliases())
    }

    /// Like [`direct_binding`](Self::direct_binding), with no copy of the candidates.
    pub(crate) fn direct(self) -> Result<Binding<'t, L>, Failure> {
        match self.given() {
            Some(answer) => Ok(answer?.direct),
            None => self.looked_up_direct(),
        }
    }

    /// The [`target`](Self::target) that a lookup finds, whatever answer was given.
    #[inline]
    pub(crate) fn looked_up(self) -> Result<Binding<'t, L>, Failure> {
        if let Some(binding) = self.settled() {
            return Ok(binding);
        }
        self.remembered_target().unwrap_or_else(|| Ok(self.resolve()?.target))
    }

    /// Likewise the binding of the name itself.
    pub(crate) fn looked_up_direct(self) -> Result<Binding<'t, L>, Failure> {
        if let Some(binding) = self.settled() {
            return Ok(binding);
        }
        self.remembered_direct().unwrap_or_else(|| Ok(self.resolve()?.direct))
    }

    /// Whether, as an optional use, it has found nothing.
    pub(crate) fn is_absent(self) -> bool {
        self.target().is_err_and(|failure| failure.is_absence())
    }

    /// The first of the readings that say most about this one's text.
    pub(crate) fn best_reading(self) -> Self {
        if !self.route().optional {
            return self;
        }
        let vagueness = |reading: &Self| match reading.target() {
            Ok(_) => 0,
            Err(Failure::Ambiguous(_) | Failure::Unknowable) => 1,
            Err(Failure::Cyclic) => 2,
            Err(Failure::Private(_)) => 3,
            Err(Failure::Undeclared) => 4,
        };
        self.readings().into_iter().min_by_key(vagueness).unwrap_or(self)
    }

    #[inline(never)]
    fn resolve(self) -> Answer<'t, L> {
        if self.record.is_open() {
            return Err(Failure::Unknowable);
        }
        Resolver::new(self.file.table).answer(self)
    }

    fn is_to_be_reported(self) -> bool {
        let is_cyclic = |reading: &Self| matches!(reading.target(), Err(Failure::Cyclic));
        match self.target() {
            Ok(_) | Err(Failure::Unknowable) => false,
            Err(Failure::Ambiguous(_)) => true,
            Err(Failure::Cyclic) => self.readings().into_iter().find(is_cyclic) == Some(self),
            Err(Failure::Undeclared | Failure::Private(_)) => self.best_reading() == self,
        }
    }
}

impl<'t, L: Language> File<'t, L> {
    /// The references to report: those that lead to no binding, or to several. One that is
    /// [unknowable](Unresolved::Unknowable) is left out, since its cause lies elsewhere.
    #[doc(alias("undefined", "undeclared"))]
    pub fn unresolved_references(self) -> impl Iterator<Item = Reference<'t, L>> {
        // The resolver is quicker with many references at once.
        let replies = if self.needs_resolver() { &self.answers().replies[..] } else { &[] };
        let given = self.given();
        self.references().filter(move |reference| {
            let is_found = match given.and_then(|given| given.answer(reference.idx)) {
                Some(answer) => !matches!(answer, GivenAnswer::Failure(_)),
                None => replies
                    .get(reference.idx.number() as usize)
                    .is_some_and(|reply| reply.is_found()),
            };
            !is_found && reference.is_to_be_reported()
        })
    }

    /// Those of the [`unresolved_references`](Self::unresolved_references) that are
    /// [ambiguous](Unresolved::Ambiguous). It takes no lookup in a plain file that imports only a plain prelude.
    #[doc(hidden)]
    pub fn ambiguous_references(self) -> impl Iterator<Item = Reference<'t, L>> {
        let suspects = self.may_have_ties().then(|| self.unresolved_references());
        suspects.into_iter().flatten().filter(|reference| reference.candidates().is_some())
    }

    /// Whether the builder has left more to the resolver than the names that the file imports.
    fn needs_resolver(self) -> bool {
        self.contents.trust < Trust::Full
            || self.contents.extras.as_ref().is_some_and(|extras| extras.has_routes)
    }

    fn may_have_ties(self) -> bool {
        if self.needs_resolver() || self.given().is_some() {
            return true;
        }
        let offers_more =
            |file: File<'t, L>| file.root().passes_on() || file.root().shared().is_some();
        match self.contents.imports() {
            [] => false,
            [only] => self.table.try_file(only.source).is_some_and(offers_more),
            _ => true,
        }
    }

    /// The reference that is written at an offset. A cursor just after the name counts.
    pub fn reference_at(self, offset: TextSize) -> Option<Reference<'t, L>> {
        self.index().references.at(offset).map(|idx| self.reference(idx).best_reading())
    }
}
