//! Whether a binding can take another name without changing what the program means.

mod collisions;

use std::error::Error;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;
use text_size::TextRange;

use crate::contents::Target;
use crate::dependents::Through;
use crate::extras::ScopeExtras;
use crate::resolve::{Answer, Memo, Resolver, Respelling};
use crate::{
    Binding, BindingId, File, FileId, Import, Language, Reference, ReferenceId, Unresolved,
};

/// Why [`Binding::check_rename`] turns a name down.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameConflict {
    /// This binding has the new name in the same scope, in one that is [joined](crate::Rule::Joined) to it, or in one
    /// that a hoisted declaration passes through.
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
    /// Text that would be edited is also this reference to something else. In `import { k }`, rename the target of
    /// the reference, or first write the alias out as `k as k`.
    AlsoNames(ReferenceId),
    /// This reference to the renamed binding would find nothing, because an edge leaves the new name out.
    Lost(ReferenceId),
}

impl<'t, L: Language> Binding<'t, L> {
    /// Checks that every reference in the table would mean what it does now if this binding were
    /// called `new_name`.
    ///
    /// [`rename_edits`](Self::rename_edits) also gives the places to edit.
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
        self.rename_edits(new_name).map(drop)
    }

    /// Checks a rename as [`check_rename`](Self::check_rename) does, and gives the places where the new name must be
    /// written, by file and then by offset.
    ///
    /// An alias with a name of its own keeps it, and renaming such an alias leaves its target alone. One that is
    /// written as its target's name, like `import { k }`, is renamed with the target, and so are its uses.
    ///
    /// # Errors
    ///
    /// The first conflict found.
    pub fn rename_edits(
        self,
        new_name: Symbol,
    ) -> Result<Vec<(FileId, TextRange)>, RenameConflict> {
        let table = self.file.table;
        let files = table.with_users(self.parts().map(Binding::file), Through::Any);
        let names = [self.name(), new_name];
        // With many files, the time goes to fetching each from memory. So one visit does all that it can.
        let (mut references, mut naming) = (Vec::new(), Naming::default());
        let mut rivals = Rivals::default();
        for &file in &files {
            rivals.look_in(file, names);
            for reference in file.references().filter(|it| names.contains(&it.name())) {
                let named =
                    (reference.name() == self.name()).then(|| named_by(reference)).flatten();
                named
                    .into_iter()
                    .for_each(|named| naming.entry(named).or_default().push(reference));
                references.push(reference);
            }
        }
        let edit = Edit::starting_from(self, naming);
        if new_name != self.name() {
            edit.check_text()?;
            collisions::check(&edit.bindings, new_name)?;
            // The rename is tried out: what is spelled either way is resolved again, as it would be afterwards.
            let (respelling, memo) = (edit.respelling(new_name), Memo::default());
            let after = Resolver::trying(table, (&respelling, &memo));
            let is_edited =
                |reference: &Reference<'t, L>| respelling.references.contains(&reference.id());
            // Where paths rest on one another in a cycle, those with other names can change too.
            if references.iter().any(|reference| reference.is_support()) {
                let others = files.iter().flat_map(|file| file.references());
                references.extend(
                    others.filter(|other| other.is_support() && !names.contains(&other.name())),
                );
            }
            let seen: FxHashSet<FileId> = files.iter().map(|file| file.id).collect();
            let others = table.files().filter(|file| !seen.contains(&file.id));
            others.for_each(|file| rivals.look_in(file, names));
            references.retain(|it| !is_edited(it) || rivals.may_meet(it.file) || it.is_support());
            references.sort_by_key(|reference| !is_edited(reference));
            for reference in references {
                compare(reference, is_edited(&reference), &respelling, after.answer(reference))?;
            }
        }
        let mut places: Vec<_> = edit.places.into_iter().collect();
        places.sort_by_key(|&(file, range)| (file, range.start(), range.end()));
        Ok(places)
    }
}

/// The references that name each binding.
type Naming<'t, L> = FxHashMap<BindingId, Vec<Reference<'t, L>>>;

/// Where the new name is in use already. An edited reference that cannot meet it need not be tried out.
#[derive(Default)]
struct Rivals {
    /// Whether it is a member of something, or an edge might let one of the two names pass and not the other.
    is_everywhere: bool,
    files: FxHashSet<FileId>,
}

impl Rivals {
    fn look_in<L: Language>(&mut self, file: File<'_, L>, [old, new]: [Symbol; 2]) {
        for binding in file.bindings().filter(|binding| binding.name() == new) {
            self.is_everywhere |= binding.is_member();
            self.files.insert(file.id);
        }
        let scopes = file.contents.extras.iter().flat_map(|extras| extras.scopes.values());
        self.is_everywhere |=
            scopes.flat_map(ScopeExtras::edges).any(|it| it.excepted.contains(&new))
                || file.imports().filter_map(Import::name).any(|name| name == old || name == new);
    }

    fn may_meet<L: Language>(&self, file: File<'_, L>) -> bool {
        self.is_everywhere || self.files.contains(&file.id)
    }
}

/// All that has to change with one binding's name.
struct Edit<'t, L: Language> {
    bindings: Vec<Binding<'t, L>>,
    is_renamed: FxHashSet<BindingId>,
    references: Vec<Reference<'t, L>>,
    /// Those of them that are edited only because they share their text with another.
    bystanders: Vec<Reference<'t, L>>,
    places: FxHashSet<(FileId, TextRange)>,
}

impl<'t, L: Language> Edit<'t, L> {
    fn starting_from(first: Binding<'t, L>, mut naming: Naming<'t, L>) -> Self {
        let mut edit = Edit {
            bindings: Vec::new(),
            is_renamed: FxHashSet::default(),
            references: Vec::new(),
            bystanders: Vec::new(),
            places: FxHashSet::default(),
        };
        edit.add_binding(first);
        let mut next = 0;
        while let Some(&binding) = edit.bindings.get(next) {
            binding.declarations().for_each(|range| edit.add_place(binding.file, range, None));
            for reference in naming.remove(&binding.id()).into_iter().flatten() {
                edit.references.push(reference);
                edit.add_place(reference.file, reference.range(), Some(reference));
            }
            next += 1;
        }
        edit.references.extend(&edit.bystanders);
        edit
    }

    fn add_binding(&mut self, binding: Binding<'t, L>) {
        if !self.is_renamed.contains(&binding.id()) {
            self.bindings.extend(binding.parts().filter(|part| self.is_renamed.insert(part.id())));
        }
    }

    /// Whatever else is written with the same text changes with it.
    fn add_place(&mut self, file: File<'t, L>, range: TextRange, cause: Option<Reference<'t, L>>) {
        let name = self.bindings[0].name();
        if !range.is_empty() && self.places.insert((file.id, range)) {
            let declared = file.index().declarations.all_at(range).map(|key| file.binding(key));
            declared
                .filter(|binding| binding.name() == name)
                .for_each(|binding| self.add_binding(binding));
            let used = file.index().references.all_at(range).map(|key| file.reference(key));
            self.bystanders
                .extend(used.filter(|&other| Some(other) != cause && other.name() == name));
        }
    }

    fn check_text(&self) -> Result<(), RenameConflict> {
        let is_foreign = |&&reference: &&Reference<'t, L>| {
            let is_absent = reference.binding().is_err_and(|cause| cause.is_absence());
            let reading = if is_absent { reference.best_reading() } else { reference };
            named_by(reading).is_none_or(|binding| !self.is_renamed.contains(&binding))
        };
        self.bystanders
            .iter()
            .find(is_foreign)
            .map_or(Ok(()), |other| Err(RenameConflict::AlsoNames(other.id())))
    }

    fn respelling(&self, new: Symbol) -> Respelling {
        let imports =
            self.references.iter().filter_map(|reference| match reference.record.target() {
                Target::Imported(index) => Some((reference.file.id, Some(index))),
                _ => None,
            });
        Respelling {
            old: self.bindings[0].name(),
            new,
            bindings: self.is_renamed.clone(),
            references: self.references.iter().map(|reference| reference.id()).collect(),
            imports: imports.collect(),
        }
    }
}

/// The binding that a reference names, even if it may not.
fn named_by<L: Language>(reference: Reference<'_, L>) -> Option<BindingId> {
    match reference.direct_binding() {
        Ok(binding) => Some(binding.id()),
        Err(Unresolved::Private(binding)) => Some(binding),
        Err(_) => None,
    }
}

fn compare<'t, L: Language>(
    reference: Reference<'t, L>,
    is_edited: bool,
    respelling: &Respelling,
    after: Answer<'t, L>,
) -> Result<(), RenameConflict> {
    let before = reference.binding();
    let is_same = match (&before, &after) {
        (Ok(before), Ok(after)) => before.identity() == after.target.identity(),
        // Renaming one of the candidates is how an ambiguity is put right, and it has no meaning to lose.
        (Err(Unresolved::Ambiguous(_)), _)
            if reference.name() == respelling.old && !reference.is_support() =>
        {
            true
        }
        (Err(Unresolved::Ambiguous(before)), Err(Unresolved::Ambiguous(after))) => before == after,
        (Err(Unresolved::Ambiguous(_)), _) => false,
        (Err(_), Err(Unresolved::Ambiguous(_))) => false,
        (Err(before), Err(after)) => {
            !reference.route().optional || before.is_absence() == after.is_absence()
        }
        _ => false,
    };
    let rival = match after {
        Ok(found) => Some(found.direct.id()),
        Err(Unresolved::Ambiguous(all)) => {
            all.into_iter().find(|id| !respelling.bindings.contains(id))
        }
        Err(Unresolved::Private(binding)) => Some(binding),
        Err(_) => None,
    };
    match (is_same, is_edited, rival) {
        (true, ..) => Ok(()),
        (_, false, _) => Err(RenameConflict::Captures(reference.id())),
        (_, true, Some(by)) => Err(RenameConflict::Hidden { reference: reference.id(), by }),
        (_, true, None) => Err(RenameConflict::Lost(reference.id())),
    }
}

impl fmt::Display for RenameConflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            RenameConflict::Collides(_) => "the name is already declared in the same scope",
            RenameConflict::Hidden { .. } => "another declaration of the name would hide this one",
            RenameConflict::Captures(_) => "another use of the name would change its meaning",
            RenameConflict::AlsoNames(_) => "the same text also names something else",
            RenameConflict::Lost(_) => "an import would leave the new name out",
        })
    }
}

impl Error for RenameConflict {}
