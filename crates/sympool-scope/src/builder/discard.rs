//! Forgetting a scope with all that is in it.

use super::Builder;
use crate::Language;
use crate::contents::{Contents, Mode, ScopeRecord, Target};
use crate::slots::Key;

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
        let key = self.close_current_scope();
        let parent = self.current;
        let contents = self.contents_mut();
        contents.has_discards = true;
        if is_last {
            let ScopeRecord { bindings_start, references_start, .. } = contents.scopes[key];
            contents.scopes.truncate(key.index());
            contents.bindings.truncate(bindings_start);
            contents.references.truncate(references_start);
        } else {
            discard(contents, key, parent);
            // A scope that was entered again frees slots from before the scopes around it were.
            let end = contents.references.len();
            let later = self.open.iter_mut().rev().take_while(|open| open.references_start > end);
            later.for_each(|open| open.references_start = end);
        }
        // What takes over the freed slots must not answer to the old ids.
        self.table.next_stamp();
    }
}

/// Removes a closed scope and all that is in it. All of that is newer than the scope.
#[inline(never)]
fn discard<L: Language>(contents: &mut Contents<L>, scope: Key, parent: Key) {
    let Contents { scopes, bindings, references, extras, .. } = contents;
    let ends = [scopes.len(), bindings.len()];
    let ScopeRecord { bindings_start, references_start, .. } = scopes[scope];

    scopes.remove(scope);
    for key in (scope.index() + 1..scopes.len()).map(Key::new) {
        let Some(record) = scopes.get(key) else { continue };
        if record.parent.is_some_and(|parent| scopes.get(parent).is_none()) {
            scopes.remove(key);
        } else {
            // A survivor may be entered again, and then fill slots that are freed below.
            let record = &mut scopes[key];
            record.bindings_start = record.bindings_start.min(bindings_start);
            record.references_start = record.references_start.min(references_start);
        }
    }
    scopes.reclaim_down_to(scope.index());

    bindings.retain_from(bindings_start, |binding| scopes.get(binding.scope).is_some());
    references.retain_from(references_start, |reference| {
        let inside = scopes.get(reference.scope).is_none();
        match reference.target() {
            Target::Free if inside && reference.mode == Mode::Deferred => {
                reference.scope = parent;
                true
            }
            Target::Local(key) if inside && reference.mode == Mode::Merged => {
                let Some(binding) = bindings.get(key) else { return false };
                reference.scope = binding.scope;
                reference.range != binding.range || reference.range.is_empty()
            }
            Target::Local(binding) => !inside && bindings.get(binding).is_some(),
            _ => !inside,
        }
    });

    let Some(extras) = extras else { return };
    let keys = |start: u32, end: u32| (start..end).map(Key::new);
    for key in keys(scope.index(), ends[0]).filter(|&key| scopes.get(key).is_none()) {
        extras.remove_scope(key);
    }
    for key in keys(bindings_start, ends[1]).filter(|&key| bindings.get(key).is_none()) {
        extras.bindings.remove(&key);
        extras.marks.get_mut(key.index() as usize).into_iter().for_each(|marks| *marks = 0);
    }
    extras.extents.retain_from(bindings_start, |key| bindings.get(key).is_some());
    extras.routes.retain_from(references_start, |key| references.get(key).is_some());
}
