//! Whether a binding can take another name without changing what the program means.

use std::error::Error;
use std::fmt;

use sympool_intern::Symbol;

use crate::contents::{Mode, Name, Target};
use crate::import::Selection;
use crate::{Binding, BindingId, File, Language, Reference, ReferenceId};

/// Why [`Binding::check_rename`] turns a name down.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameConflict {
    /// The same scope already has this binding of the new name.
    Collides(BindingId),
    /// A reference to the renamed binding would meet another binding of the new name.
    Hidden {
        /// The reference that would change its meaning or become ambiguous.
        reference: ReferenceId,
        /// The binding that would come in its way.
        by: BindingId,
    },
    /// This use of the new name, which means something else or nothing now, would meet the renamed
    /// binding.
    Captures(ReferenceId),
}

impl<'t, L: Language> Binding<'t, L> {
    /// Checks that every reference in the table would mean what it does now if this binding were
    /// called `new_name`.
    ///
    /// The places to edit are its [`declarations`](Self::declarations), and those of its
    /// [`references`](Self::references) whose name is the binding's own and not an alias.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
    /// # let mut pool = Pool::new();
    /// # let (a, b, c) = (pool.intern("a"), pool.intern("b"), pool.intern("c"));
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let file = table.add_file(());
    /// // let a; { let b; a }
    /// let mut builder = table.build(file);
    /// builder.declare(Declaration::new((), a, at(4, 5), ())).unwrap();
    /// builder.enter_scope((), 7.into());
    /// let inner = builder.declare(Declaration::new((), b, at(13, 14), ())).unwrap();
    /// builder.refer((), a, at(16, 17)).unwrap();
    /// builder.finish();
    ///
    /// assert!(matches!(table.binding(inner).check_rename(a), Err(RenameConflict::Captures(_))));
    /// assert_eq!(table.binding(inner).check_rename(c), Ok(()));
    /// ```
    ///
    /// # Errors
    ///
    /// The first conflict found.
    pub fn check_rename(self, new_name: Symbol) -> Result<(), RenameConflict> {
        if new_name == self.name() {
            return Ok(());
        }
        let new = (self.namespace(), new_name);
        if let Some(other) = self.scope().get(new.0, new.1) {
            return Err(RenameConflict::Collides(other.id()));
        }
        for reference in self.references().filter(|reference| reference.name() == self.name()) {
            if let Some(by) = self.rival_for(reference, new) {
                return Err(RenameConflict::Hidden { reference: reference.id(), by });
            }
        }
        let mut uses = self.file.with_viewers().flat_map(File::references);
        match uses.find(|&r| (r.namespace(), r.name()) == new && self.would_capture(r, new)) {
            Some(reference) => Err(RenameConflict::Captures(reference.id())),
            None => Ok(()),
        }
    }

    /// The binding that a reference to this one would meet if it were spelled `new`.
    fn rival_for(self, reference: Reference<'t, L>, new: Name<L>) -> Option<BindingId> {
        let Reference { file, record, .. } = reference;
        let contents = file.contents;
        match record.target {
            Target::Local(_) if record.mode != Mode::Direct => contents
                .ancestors(record.scope)
                .take_while(|&scope| scope != self.record.scope)
                .find_map(|scope| contents.visible_in(scope, new, record.horizon()))
                .map(|key| file.binding(key).id()),
            Target::Free => match contents.visible_from(record.scope, new, record.horizon()) {
                Some(key) => Some(file.binding(key).id()),
                None => {
                    let (rank, rival) = first_offer(file, new, |offered| offered != self)?;
                    (rank <= self.rank_in(file)?).then(|| rival.id())
                }
            },
            Target::Imported(index) => {
                let source = file.table.try_file(contents.imports.get(index).source)?;
                source.exported(new).ok().filter(|_| source != self.file).map(Binding::id)
            }
            Target::Local(_) | Target::Foreign(_) => None,
        }
    }

    /// Whether a reference that is spelled `new` would meet this binding under that name.
    fn would_capture(self, reference: Reference<'t, L>, new: Name<L>) -> bool {
        let Reference { file, record, .. } = reference;
        if reference.binding().is_ok_and(|binding| binding == self) {
            return false;
        }
        if let Target::Imported(index) = record.target {
            let source = file.table.try_file(file.contents.imports.get(index).source);
            return source.is_some_and(|source| source.exported((new.0, self.name())) == Ok(self));
        }
        if record.mode == Mode::Direct {
            return false;
        }
        for scope in reference.scope().ancestors() {
            if scope == self.scope() && self.record.visible_from <= record.horizon() {
                return true;
            }
            if file.contents.visible_in(scope.key, new, record.horizon()).is_some() {
                return false;
            }
        }
        self.rank_in(file).is_some_and(|own| {
            first_offer(file, new, |_| true).is_none_or(|(present, _)| own <= present)
        })
    }

    /// The rank of the import through which `file` sees this binding under its own name.
    fn rank_in(self, file: File<'t, L>) -> Option<Rank> {
        let name = (self.namespace(), self.name());
        let imports = file.imports().filter(|import| import.name().is_none_or(|n| n == name.1));
        imports
            .filter(|import| {
                let source = file.table.try_file(import.source);
                source.is_some_and(|source| source.exported(name) == Ok(self))
            })
            .map(|import| Rank::of(import.selection))
            .min()
    }
}

/// An import shadows those of a greater rank.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    One,
    All,
    Prelude,
}

impl Rank {
    fn of<N>(selection: Selection<N>) -> Rank {
        match selection {
            Selection::One { .. } => Rank::One,
            Selection::All => Rank::All,
            Selection::Prelude => Rank::Prelude,
        }
    }
}

fn first_offer<'t, L: Language>(
    file: File<'t, L>,
    name: Name<L>,
    accept: impl Fn(Binding<'t, L>) -> bool,
) -> Option<(Rank, Binding<'t, L>)> {
    let mut first = None;
    file.offers(name, |(import, binding)| {
        if first.is_none() && accept(binding) {
            first = Some((Rank::of(file.contents.imports.get(import).selection), binding));
        }
    });
    first
}

impl fmt::Display for RenameConflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            RenameConflict::Collides(_) => "the name is already declared in the same scope",
            RenameConflict::Hidden { .. } => "another declaration of the name would hide this one",
            RenameConflict::Captures(_) => "another use of the name would change its meaning",
        })
    }
}

impl Error for RenameConflict {}
