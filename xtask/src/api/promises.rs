//! What a library promises, as lines of which a later release may add more but may drop none.
//!
//! Some additions break a user too: a required item of a trait, a variant of an enum that can be matched whole, or a
//! field of a struct that can be built. So each such list is one line, which any change to it drops.

use std::collections::{BTreeSet, HashMap};

use public_api::PublicApi;
use rustdoc_types::{Attribute, Crate, Id, Item, ItemEnum, StructKind, VariantKind};

pub(super) fn of(api: &PublicApi, docs: &Crate) -> BTreeSet<String> {
    let is_inherent =
        |id: Id| matches!(&docs.index[&id].inner, ItemEnum::Impl(block) if block.trait_.is_none());
    let blocks: HashMap<Id, String> = (api.items())
        .filter(|item| docs.index.contains_key(&item.id()) && is_inherent(item.id()))
        .map(|block| (block.id(), block.to_string()))
        .collect();

    let mut promises = BTreeSet::new();
    for item in api.items().filter(|item| !blocks.contains_key(&item.id())) {
        // A method has the bounds of its block.
        let block = item.parent_id().and_then(|parent| blocks.get(&parent));
        promises.insert(match block.filter(|block| block.starts_with("impl<")) {
            Some(block) => format!("{item} in {block}"),
            None => item.to_string(),
        });
        let Some(documented) = docs.index.get(&item.id()) else { continue };
        if let Some(parts) = closed_list(documented, docs) {
            let mut names: Vec<&str> = parts.filter_map(|part| part.name.as_deref()).collect();
            names.sort_unstable();
            promises.insert(
                format!("{item} needs exactly: {}", names.join(", ")).trim_end().to_owned(),
            );
        }
        if matches!(&documented.inner, ItemEnum::Trait(it) if it.is_dyn_compatible) {
            promises.insert(format!("{item} can be dyn"));
        }
    }
    promises
}

/// All that a user must name to implement, match or build an item, if a user can.
fn closed_list<'a>(item: &'a Item, docs: &'a Crate) -> Option<impl Iterator<Item = &'a Item>> {
    let (ids, is_closed) = match &item.inner {
        ItemEnum::Trait(it) => (&it.items, true),
        ItemEnum::Enum(it) => (&it.variants, !it.has_stripped_variants),
        ItemEnum::Struct(it) => match &it.kind {
            StructKind::Plain { fields, has_stripped_fields } => (fields, !has_stripped_fields),
            StructKind::Unit => (const { &Vec::new() }, true),
            StructKind::Tuple(_) => return None,
        },
        ItemEnum::Variant(it) => match &it.kind {
            VariantKind::Struct { fields, has_stripped_fields } => (fields, !has_stripped_fields),
            VariantKind::Plain | VariantKind::Tuple(_) => return None,
        },
        _ => return None,
    };
    let is_required = |part: &&Item| match &part.inner {
        ItemEnum::Function(function) => !function.has_body,
        ItemEnum::AssocConst { value, .. } => value.is_none(),
        _ => true,
    };
    let parts = ids.iter().map(|id| &docs.index[id]).filter(is_required);
    (is_closed && !item.attrs.contains(&Attribute::NonExhaustive)).then_some(parts)
}
