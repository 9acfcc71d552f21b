//! The order of a contract's bases, and which of their members it inherits.

use std::sync::Arc;

use sympool::Symbol;
use sympool::scope::BindingId;
use sympool::workspace::{Answers, Inferred};

use super::types::Value;
use super::{Binding, Typer, declared_in};
use crate::meaning::{CallableKind, Location};
use crate::{Meaning, Solidity};

/// Ordering them takes the square of this, for each contract.
pub(super) const MAX_BASES: usize = 255;

/// A contract and all its bases, the most derived first.
#[derive(Clone)]
pub(crate) struct Lineage {
    pub(crate) contracts: Arc<[BindingId]>,
    /// If not, the contract may have any member.
    pub(super) is_complete: bool,
    /// What is wrong with the contract's own list of bases.
    pub(super) fault: Option<Fault>,
}

#[derive(Clone, Copy)]
pub(super) enum Fault {
    Cycle,
    NoOrder,
    TooMany,
}

impl Lineage {
    fn broken(contract: Binding<'_>, fault: Fault) -> Lineage {
        Lineage { contracts: Arc::new([contract.id()]), is_complete: false, fault: Some(fault) }
    }
}

impl Inferred<Solidity> for Lineage {
    fn infer<'w>(contract: Binding<'w>, answers: &mut Answers<'w, Solidity>) -> Lineage {
        let paths = match contract.data() {
            Meaning::Contract(contract) => &contract.bases[..],
            _ => &[],
        };
        if paths.len() > MAX_BASES {
            return Lineage::broken(contract, Fault::TooMany);
        }
        let mut bases = Vec::new();
        let mut lineages = Vec::new();
        let mut is_complete = true;
        for &path in paths.iter().rev() {
            let base = answers.table().reference(path).binding().ok();
            let base = base.filter(|base| matches!(base.data(), Meaning::Contract(_)));
            match base.and_then(|base| answers.infer::<Lineage>(base)) {
                Some(lineage) => {
                    bases.push(lineage.contracts[0]);
                    is_complete &= lineage.is_complete;
                    lineages.push(lineage.contracts);
                }
                None => is_complete = false,
            }
        }
        let mut lists: Vec<&[BindingId]> = lineages.iter().map(|lineage| &lineage[..]).collect();
        lists.push(&bases);
        match merge(contract.id(), lists) {
            Ok(contracts) => Lineage { contracts: contracts.into(), is_complete, fault: None },
            Err(fault) => Lineage::broken(contract, fault),
        }
    }
}

/// C3: again and again, take the first head of a list that no list has further on.
fn merge(first: BindingId, mut lists: Vec<&[BindingId]>) -> Result<Vec<BindingId>, Fault> {
    let mut merged = vec![first];
    loop {
        lists.retain(|list| !list.is_empty());
        if lists.is_empty() {
            return Ok(merged);
        }
        if merged.len() > MAX_BASES {
            return Err(Fault::TooMany);
        }
        let is_ready =
            |head: &BindingId| lists.iter().all(|list| list[0] == *head || !list.contains(head));
        let next = lists.iter().map(|list| list[0]).find(is_ready).ok_or(Fault::NoOrder)?;
        merged.push(next);
        for list in &mut lists {
            *list = list.strip_prefix(&[next]).unwrap_or(list);
        }
    }
}

impl<'w> Typer<'_, 'w> {
    pub(super) fn lineage(&mut self, contract: Binding<'w>) -> Lineage {
        self.answers.infer(contract).unwrap_or_else(|| Lineage::broken(contract, Fault::Cycle))
    }

    /// The members of some contracts that count, without those that an earlier one overrides.
    pub(super) fn inherited(
        &self,
        contracts: &[BindingId],
        name: Option<Symbol>,
        counts: impl Fn(Binding<'w>) -> bool,
    ) -> Vec<Binding<'w>> {
        let mut members: Vec<Binding<'w>> = Vec::new();
        for &contract in contracts {
            let derived = members.len();
            for member in declared_in(self.answers.table().binding(contract), name) {
                let is_overridden =
                    || members[..derived].iter().any(|&it| self.overrides(it, member));
                if counts(member) && !member.data().is(CallableKind::Special) && !is_overridden() {
                    members.push(member);
                }
            }
        }
        members
    }

    /// Whether a member of a contract would take the place of one in a base.
    pub(super) fn overrides(&self, member: Binding<'w>, other: Binding<'w>) -> bool {
        if member.name() != other.name() {
            return false;
        }
        let ours = self.outer_type(member).parameters;
        let theirs = self.outer_type(other).parameters;
        // Memory and calldata count as one.
        let is_stored = |value: &Value<'w>| value.location == Location::Storage;
        ours.len() == theirs.len()
            && ours
                .iter()
                .zip(&theirs)
                .all(|(a, b)| a.of.is_same(&b.of) && is_stored(a) == is_stored(b))
    }
}
