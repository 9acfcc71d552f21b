//! Trying a rename out: what is spelled either way is resolved again, as it would be afterwards.

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;

use super::RenameConflict;
use crate::describe::{FileId, Language, Selection};
use crate::remember::Failure;
use crate::resolve::{Answer, Resolver, Respelling, Trial};
use crate::table::{File, Reference, SymbolTable};

pub(super) struct Proof<'t, L: Language> {
    old: Symbol,
    new: Symbol,
    /// The files that may be affected, and their references that are spelled either way.
    files: Vec<File<'t, L>>,
    references: Vec<Reference<'t, L>>,
    /// The files that declare the new name. An edited reference that cannot meet it need not be tried out.
    rival_files: FxHashSet<FileId>,
    /// Whether the new name is a member of something, or an edge might let one of the names pass and not the other.
    is_rival_everywhere: bool,
    /// The imports that bring the old name in under that name, by file and index. Each is such an edge, unless it is
    /// renamed too.
    imports: Vec<(FileId, u32)>,
}

impl<'t, L: Language> Proof<'t, L> {
    pub(super) fn new(old: Symbol, new: Symbol) -> Self {
        Proof {
            old,
            new,
            files: Vec::new(),
            references: Vec::new(),
            rival_files: FxHashSet::default(),
            is_rival_everywhere: false,
            imports: Vec::new(),
        }
    }

    /// For each file that may be affected.
    pub(super) fn look_in(&mut self, file: File<'t, L>) {
        self.files.push(file);
        self.note_rivals(file);
    }

    pub(super) fn add(&mut self, reference: Reference<'t, L>) {
        self.references.push(reference);
    }

    /// `is_local` says that only the files which were looked in can name what is renamed.
    pub(super) fn check(
        mut self,
        table: &'t SymbolTable<L>,
        respelling: Respelling,
        is_local: bool,
    ) -> Result<(), RenameConflict> {
        // Where paths rest on one another in a cycle, those with other names can change too.
        if self.references.iter().any(|reference| reference.is_defining()) {
            let all = self.files.iter().flat_map(|file| file.references());
            let names = [self.old, self.new];
            self.references
                .extend(all.filter(|it| it.is_defining() && !names.contains(&it.name())));
        }
        // For a local, trying all its uses is quicker than looking through the table.
        if !is_local {
            let affected: FxHashSet<FileId> = self.files.iter().map(|file| file.id).collect();
            for file in table.files().filter(|file| !affected.contains(&file.id)) {
                self.note_rivals(file);
            }
        }
        let may_meet_anywhere = is_local
            || self.is_rival_everywhere
            || self.imports.iter().any(|import| !respelling.imports.contains(import));

        let trial = Trial::new(respelling);
        let (after, respelling) = (Resolver::trying(table, &trial), &trial.respelling);
        let (edited, others): (Vec<_>, Vec<_>) =
            self.references.into_iter().partition(|it| respelling.references.contains(&it.id()));
        for reference in edited {
            if may_meet_anywhere
                || reference.is_defining()
                || self.rival_files.contains(&reference.file.id)
            {
                check_edited(reference, after.answer(reference), respelling)?;
            }
        }
        for reference in others {
            if !is_unchanged(reference, &after.answer(reference), respelling) {
                return Err(RenameConflict::Captures(reference.id()));
            }
        }
        Ok(())
    }

    fn note_rivals(&mut self, file: File<'t, L>) {
        for binding in file.bindings().filter(|binding| binding.name() == self.new) {
            self.is_rival_everywhere |= binding.is_member();
            self.rival_files.insert(file.id);
        }
        let mut edges = file.scopes().flat_map(|scope| scope.edges());
        self.is_rival_everywhere |= edges.any(|edge| edge.excepted.contains(&self.new));
        for (index, import) in (0..).zip(file.imports()) {
            let Selection::One { name, alias, .. } = import.selection else { continue };
            if alias == self.old && name == self.old {
                self.imports.push((file.id, index));
            } else if alias == self.old || alias == self.new {
                self.is_rival_everywhere = true;
            }
        }
    }
}

fn check_edited<'t, L: Language>(
    reference: Reference<'t, L>,
    after: Answer<'t, L>,
    respelling: &Respelling,
) -> Result<(), RenameConflict> {
    if is_unchanged(reference, &after, respelling) {
        return Ok(());
    }
    let rival = match after {
        Ok(found) => Some(found.direct.id()),
        Err(Failure::Ambiguous(candidates)) => {
            candidates.in_order().into_iter().find(|id| !respelling.bindings.contains(id))
        }
        Err(Failure::Private(binding)) => Some(binding),
        Err(_) => None,
    };
    Err(match rival {
        Some(by) => RenameConflict::Hidden { reference: reference.id(), by },
        None => RenameConflict::Lost(reference.id()),
    })
}

fn is_unchanged<'t, L: Language>(
    reference: Reference<'t, L>,
    after: &Answer<'t, L>,
    respelling: &Respelling,
) -> bool {
    let before = reference.looked_up();
    // The language picks among what a lookup finds. It is trusted to pick the same again, if that is still on offer.
    if reference.name() == respelling.old && matches!(reference.given(), Some(Ok(_))) {
        return match after {
            _ if !respelling.references.contains(&reference.id()) => true,
            Ok(found) => respelling.bindings.contains(&found.direct.id()),
            Err(failure) => {
                !matches!(failure, Failure::Ambiguous(_)) && before.err().as_ref() == Some(failure)
            }
        };
    }
    // Renaming one of the candidates is how an ambiguity is put right, and it has no meaning to lose.
    let is_put_right = reference.name() == respelling.old && !reference.is_defining();
    match (&before, after) {
        (Ok(before), Ok(after)) => before.identity() == after.target.identity(),
        (Err(Failure::Ambiguous(_)), _) if is_put_right => true,
        (Err(Failure::Ambiguous(before)), Err(Failure::Ambiguous(after))) => {
            before.in_order() == after.in_order()
        }
        (Err(Failure::Ambiguous(_)), _) | (_, Err(Failure::Ambiguous(_))) => false,
        (Err(before), Err(after)) => {
            !reference.route().optional || before.is_absence() == after.is_absence()
        }
        (Ok(_), Err(_)) | (Err(_), Ok(_)) => false,
    }
}
