//! The host's operations and values, which are the builtins.

use sympool_diagnostics::TextRange;
use sympool_intern::Pool;
use sympool_scope::{Builder, Declaration};
use unicode_normalization::UnicodeNormalization;

use super::entity::{Arity, Entity, EntityKind, Ops, Sense};
use super::module::{Callable, Constant, Module, Operand};
use crate::Options;
use crate::char_map::CharMap;
use crate::table::Meaning;

/// What the host provides.
#[derive(Debug)]
pub(super) struct Host {
    pub(super) module: Module,
    names: Vec<(EntityKind, String, Sense)>,
}

impl Host {
    pub(super) fn declare(&self, builder: &mut Builder<'_, Ops>, pool: &mut Pool) {
        for &(kind, ref name, sense) in &self.names {
            // A name that the pool refuses cannot be written in a program either.
            let Ok(name) = pool.try_intern(name) else { continue };
            let entity = Entity { kind, sense, extent: None };
            let declaration =
                Declaration::new(kind.namespace(), name, TextRange::default(), entity);
            // A table can give one name to several characters. The first has it.
            let _ = builder.declare(declaration.exported());
        }
    }

    pub(super) fn new(options: &Options) -> Host {
        let (mut module, mut names) = (Module::default(), Vec::new());
        let mut declare =
            |kind: EntityKind, name: String, sense: Sense| names.push((kind, name, sense));
        let normalized = |name: &str| name.nfc().collect::<String>();

        let mut values: CharMap<Sense> = CharMap::default();
        for (character, meaning) in options.table.meanings() {
            let sense = match meaning {
                Meaning::Operation(name) => {
                    let sense = add_operation(&mut module, name, Some(character));
                    declare(EntityKind::Operation, normalized(name), sense);
                    sense
                }
                Meaning::Value(value) => {
                    let constant = Constant { value: value.clone(), character: Some(character) };
                    let sense = Sense::Value(Operand::Constant(module.add_constant(constant)));
                    values.insert(character, sense);
                    sense
                }
            };
            declare(EntityKind::Character, character.to_string(), sense);
        }
        for (label, character) in options.table.labels() {
            if let Some(&sense) = values.get(character) {
                declare(EntityKind::Value, normalized(label), sense);
            }
        }
        for name in &options.operations {
            declare(
                EntityKind::Operation,
                normalized(name),
                add_operation(&mut module, name, None),
            );
        }
        Host { module, names }
    }
}

fn add_operation(module: &mut Module, name: &str, character: Option<char>) -> Sense {
    let index = module.add_callable(Callable::Operation { name: name.to_owned(), character });
    Sense::Callable(index, Arity::ANY)
}
