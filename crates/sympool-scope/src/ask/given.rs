//! What the language has said that a reference means.

use crate::describe::{BindingId, Language, Unresolved};
use crate::remember::{Candidates, Failure};
use crate::resolve::{Answer, Found};
use crate::store::{GivenAnswer, Mode, Target};
use crate::table::{Binding, Reference, SymbolTable};

/// How many aliases with given answers are followed in a row. They may form a ring.
const MOST_ALIASES: usize = 64;

impl<'t, L: Language> Reference<'t, L> {
    /// Whether the language has said what it means, by an [answer](crate::AnswerSheet) or by
    /// [`refer_to`](crate::Builder::refer_to). An answer that only repeats what a lookup finds does not count, unless
    /// the binding overloads another.
    #[doc(hidden)]
    pub fn is_picked(self) -> bool {
        self.is_direct() || self.given_answer().is_some()
    }

    /// The answer that it was given, if any. One that leads to a binding which is gone is unknowable.
    #[inline]
    pub(crate) fn given(self) -> Option<Answer<'t, L>> {
        let answer = self.given_answer()?;
        Some(self.restore(answer).unwrap_or(Err(Failure::Unknowable)))
    }

    /// The bindings that the language has picked for it, by an answer or by
    /// [`refer_to`](crate::Builder::refer_to): where it leads, and what it came through.
    pub(super) fn picked(self) -> impl Iterator<Item = Binding<'t, L>> {
        let table = self.file.table;
        let picked = match self.given_answer() {
            Some(GivenAnswer::Binding(id)) => [table.heir(*id), None],
            Some(GivenAnswer::Through(detour)) => {
                [table.heir(detour.target), table.heir(detour.through)]
            }
            None if self.is_direct() => [self.found(), None],
            Some(GivenAnswer::Failure(_)) | None => [None, None],
        };
        picked.into_iter().flatten()
    }

    #[inline]
    fn given_answer(self) -> Option<&'t GivenAnswer> {
        self.file.given()?.answer(self.idx)
    }

    fn is_direct(self) -> bool {
        self.record.mode == Mode::Direct && !matches!(self.record.target(), Target::Imported(_))
    }

    #[inline(never)]
    fn restore(self, answer: &GivenAnswer) -> Option<Answer<'t, L>> {
        let table = self.file.table;
        Some(match answer {
            GivenAnswer::Binding(id) => Ok(Found::itself(table.heir(*id)?)),
            GivenAnswer::Through(detour) => {
                let (through, target) = (table.heir(detour.through)?, table.heir(detour.target)?);
                let is_named = through.alias_of().is_some() && through.name() == self.name();
                Ok(Found { direct: if is_named { through } else { target }, target, limit: None })
            }
            GivenAnswer::Failure(failure) => Err(table.restore_failure(failure)?),
        })
    }
}

impl<L: Language> Binding<'_, L> {
    /// A lookup ends at an alias whose path it cannot resolve. The language may have answered that path.
    #[inline(never)]
    pub(super) fn past_answered_aliases(mut self) -> Self {
        for _ in 0..MOST_ALIASES {
            let Some(Ok(found)) = self.alias_of().and_then(Reference::given) else { break };
            self = found.target;
        }
        self
    }
}

impl<L: Language> SymbolTable<L> {
    fn restore_failure(&self, failure: &Unresolved) -> Option<Failure> {
        let heir = |&id: &BindingId| self.heir(id).map(Binding::id);
        Some(match failure {
            Unresolved::Undeclared => Failure::Undeclared,
            Unresolved::Ambiguous(all) => {
                let all = all.iter().map(heir).collect::<Option<_>>()?;
                Failure::Ambiguous(Candidates { all, first: 0 })
            }
            Unresolved::Private(id) => Failure::Private(heir(id)?),
            Unresolved::Cyclic => Failure::Cyclic,
            Unresolved::Unknowable => Failure::Unknowable,
        })
    }
}
