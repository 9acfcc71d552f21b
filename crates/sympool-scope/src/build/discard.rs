//! Forgetting a scope with all that is in it.

use super::Builder;
use crate::describe::{BindingIdx, Language, Numbered, ScopeIdx};
use crate::store::{Contents, Mode, ScopeRecord, Target};

impl<L: Language> Builder<'_, L> {
    /// Closes the current scope and forgets it, with the scopes, bindings and references inside, as
    /// a batch compiler does after each function. Their ids go stale, their memory is used again,
    /// and the next purge can free their names.
    ///
    /// Deferred references that are still unresolved move to the scope around, and outer bindings
    /// that were used stay marked as used. Paths are forgotten, resolved or not.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut pool = Pool::new();
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let file = table.add_file(());
    /// # let mut builder = table.build(file);
    /// let local = pool.intern("local");
    /// builder.enter_scope((), 0.into());
    /// builder.declare(Declaration::new((), local, TextRange::default(), ())).unwrap();
    /// builder.discard_scope();
    ///
    /// pool.purge(&builder);
    /// assert_eq!(pool.get("local"), None);
    /// ```
    ///
    /// # Panics
    ///
    /// In the outermost scope.
    #[inline(always)]
    #[track_caller]
    pub fn discard_scope(&mut self) {
        let is_last = self.open.last().is_some_and(|scope| scope.detours == self.detours);
        let idx = self.close_current_scope();
        let parent = self.current;
        let contents = self.contents_mut();
        contents.has_discards = true;
        if is_last {
            let ScopeRecord { bindings_start, references_start, .. } = contents.scopes[idx];
            contents.scopes.truncate(idx.number());
            contents.bindings.truncate(bindings_start);
            contents.references.truncate(references_start);
        } else {
            discard(contents, idx, parent);
            // A scope that was entered again frees slots from before the scopes around it were.
            let end = contents.references.len();
            let later = self.open.iter_mut().rev().take_while(|open| open.references_start > end);
            for open in later {
                open.references_start = end;
            }
        }
        // What takes over the freed slots must not answer to the old ids.
        self.table.next_stamp();
    }
}

/// Removes a closed scope and all that is in it. All of that is newer than the scope.
#[inline(never)]
fn discard<L: Language>(contents: &mut Contents<L>, scope: ScopeIdx, parent: ScopeIdx) {
    let Contents { scopes, bindings, references, extras, .. } = contents;
    let bindings_end = bindings.len();
    let ScopeRecord { bindings_start, references_start, .. } = scopes[scope];

    for idx in (scope.number()..scopes.len()).map(ScopeIdx::with_number) {
        let Some(record) = scopes.get(idx) else { continue };
        if idx == scope || record.parent.get().is_some_and(|parent| scopes.get(parent).is_none()) {
            let gone = scopes.remove(idx).and_then(|record| record.extras);
            if let (Some(extras), Some(gone)) = (extras.as_mut(), gone) {
                extras.remove_part(idx, &gone);
            }
        } else {
            // A survivor may be entered again, and then fill slots that are freed below.
            let record = &mut scopes[idx];
            record.bindings_start = record.bindings_start.min(bindings_start);
            record.references_start = record.references_start.min(references_start);
        }
    }
    scopes.reclaim_down_to(scope.number());

    bindings.retain_from(bindings_start, |binding| scopes.get(binding.scope).is_some());
    references.retain_from(references_start, |reference| {
        let inside = scopes.get(reference.scope).is_none();
        match reference.target() {
            Target::Free if inside && reference.mode == Mode::Deferred => {
                reference.scope = parent;
                true
            }
            Target::Local(idx) if inside && reference.mode == Mode::Merged => {
                let Some(binding) = bindings.get(idx) else { return false };
                reference.scope = binding.scope;
                reference.range != binding.range || reference.range.is_empty()
            }
            Target::Local(binding) => !inside && bindings.get(binding).is_some(),
            _ => !inside,
        }
    });

    let Some(extras) = extras else { return };
    for idx in (bindings_start..bindings_end).map(BindingIdx::with_number) {
        if bindings.get(idx).is_none() {
            extras.details.remove(&idx);
            if let Some(marks) = extras.marks.get_mut(idx.number() as usize) {
                *marks = 0;
            }
        }
    }
    extras.extents.retain_from(bindings_start, |idx| bindings.get(idx).is_some());
    extras.routes.retain_from(references_start, |idx| references.get(idx).is_some());
}
