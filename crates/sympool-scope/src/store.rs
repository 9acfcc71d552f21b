//! What is stored: the records of each file, and the registry of the packages that files share. Nothing here looks
//! from one file into another.

mod binding;
mod chains;
mod connect;
mod contents;
mod edges;
mod extras;
mod fingerprint;
mod given;
mod index;
mod keyed;
mod reference;
mod registry;
mod roster;
mod scope;
mod scratch;
mod slots;
pub(crate) mod sync;

pub(crate) use self::binding::{BindingRecord, Succession};
pub(crate) use self::chains::Chains;
pub(crate) use self::contents::{Contents, END_OF_TEXT, ROOT, Trust};
pub(crate) use self::edges::Edges;
pub(crate) use self::extras::{ScopeExtras, Shared};
pub(crate) use self::fingerprint::{Fingerprint, Fingerprinter};
pub(crate) use self::given::{Detour, Given, GivenAnswer, GivenRelation, Lineage};
pub(crate) use self::index::Index;
pub(crate) use self::reference::{Mode, ReferenceRecord, Target};
pub(crate) use self::registry::{FileOrder, Holding, Registry, Topic};
pub(crate) use self::roster::{Member, NameFilter, Names, Roster, RosterPart};
pub(crate) use self::scope::ScopeRecord;
pub(crate) use self::scratch::{OpenScope, Scratch, Seals};
pub(crate) use self::slots::Link;
