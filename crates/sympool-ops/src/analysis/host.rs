//! Declares the host's operations and values, as a file that has no text.

use sympool_diagnostics::TextRange;
use sympool_intern::Pool;
use sympool_scope::{Builder, Declaration};
use unicode_normalization::UnicodeNormalization;

use super::entity::{Arity, Entity, EntityKind, Ops, Sense};
use super::module::{Callable, Constant, Module, Operand};
use crate::Options;
use crate::char_map::CharMap;
use crate::table::Meaning;

pub(super) fn declare(options: &Options, mut builder: Builder<'_, Ops>, pool: &mut Pool) -> Module {
    let mut declare = |kind: EntityKind, name: &str, sense: Sense| {
        // A name that the pool refuses cannot be written in a program either.
        let Ok(name) = pool.try_intern(name) else { return };
        let entity = Entity { kind, sense, extent: None };
        let declaration = Declaration::new(kind.namespace(), name, TextRange::default(), entity);
        // A table can give one name to several characters. The first has it.
        let _ = builder.declare(declaration.exported());
    };
    let normalized = |name: &str| name.nfc().collect::<String>();

    let mut module = Module::default();
    let mut values: CharMap<Sense> = CharMap::default();
    for (character, meaning) in options.table.meanings() {
        let sense = match meaning {
            Meaning::Operation(name) => {
                let sense = add_operation(&mut module, name, Some(character));
                declare(EntityKind::Operation, &normalized(name), sense);
                sense
            }
            Meaning::Value(value) => {
                let constant = Constant { value: value.clone(), character: Some(character) };
                let sense = Sense::Value(Operand::Constant(module.add_constant(constant)));
                values.insert(character, sense);
                sense
            }
        };
        declare(EntityKind::Character, &character.to_string(), sense);
    }
    for (label, character) in options.table.labels() {
        if let Some(&sense) = values.get(character) {
            declare(EntityKind::Value, &normalized(label), sense);
        }
    }
    for name in &options.operations {
        declare(EntityKind::Operation, &normalized(name), add_operation(&mut module, name, None));
    }
    module
}

fn add_operation(module: &mut Module, name: &str, character: Option<char>) -> Sense {
    let index = module.add_callable(Callable::Operation { name: name.to_owned(), character });
    Sense::Callable(index, Arity::ANY)
}
