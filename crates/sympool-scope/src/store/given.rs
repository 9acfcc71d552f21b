//! The answers that a language has given for one file. The resolver never sees them, so no lookup rests on one.

use rustc_hash::FxHashMap;

use crate::describe::{BindingId, BindingIdx, Numbered, ReferenceIdx, Relation, Unresolved};

/// It names each binding by its *first id*: the one that it had when its file last got another interface.
#[derive(Default)]
pub(crate) struct Given {
    /// By the number of the reference, the position of its answer plus one, or 0 for none.
    positions: Vec<u32>,
    answers: Vec<GivenAnswer>,
    /// Sorted by `from`, once the file has them.
    pub(crate) relations: Vec<GivenRelation>,
    /// The slots of the other files that its answers lead into. Sorted, once the file has them.
    pub(crate) files: Vec<u32>,
    /// Whether any leads to a binding there that is no member.
    pub(crate) has_foreign_locals: bool,
}

/// What is rare is boxed, which halves the size of the rest.
pub(crate) enum GivenAnswer {
    Binding(BindingId),
    Through(Box<Detour>),
    Failure(Box<Unresolved>),
}

pub(crate) struct Detour {
    pub(crate) through: BindingId,
    pub(crate) target: BindingId,
}

pub(crate) struct GivenRelation {
    pub(crate) from: BindingIdx,
    pub(crate) relation: Relation,
    pub(crate) to: BindingId,
}

/// The first ids of a file's bindings, once it has been built again with the same interface.
#[derive(Default)]
pub(crate) struct Lineage {
    pub(crate) first_ids: FxHashMap<BindingIdx, BindingId>,
    pub(crate) heirs: FxHashMap<BindingId, BindingIdx>,
}

impl Given {
    #[inline]
    pub(crate) fn answer(&self, reference: ReferenceIdx) -> Option<&GivenAnswer> {
        let position = self.positions.get(reference.number() as usize)?.checked_sub(1)?;
        Some(&self.answers[position as usize])
    }

    /// `count` is how many references the file has.
    pub(crate) fn set_answer(&mut self, reference: ReferenceIdx, count: u32, answer: GivenAnswer) {
        self.positions.resize(count as usize, 0);
        let position = &mut self.positions[reference.number() as usize];
        if *position == 0 {
            self.answers.push(answer);
            *position = self.answers.len() as u32;
        } else {
            self.answers[*position as usize - 1] = answer;
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.answers.is_empty() && self.relations.is_empty()
    }

    pub(crate) fn finish(&mut self) {
        self.answers.shrink_to_fit();
        self.relations.sort_by_key(|relation| relation.from);
        self.files.sort_unstable();
        self.files.dedup();
        self.files.shrink_to_fit();
    }
}
