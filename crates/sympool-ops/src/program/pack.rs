//! Turns a program into a packed table.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use sympool_diagnostics::Diagnostic;

use super::alphabet::{self, Need};
use super::{ConstantId, OperationId, Program};
use crate::table::Meaning;
use crate::{Outcome, Table, codes, size};

impl Program {
    /// A table whose sequence makes the same calls as this program.
    ///
    /// Declared characters are kept, and the name of a `let` with one becomes its label. In order of
    /// first use, the other operations get `A`, `B`, … and the other values `a`, `b`, …, then other
    /// ASCII. If that runs out, the rarest get wider letters. It is an error if those run out too,
    /// which takes some 55,000 different values, or if the table's JSON would be longer than
    /// [`SyntaxTree::MAX_LEN`](crate::syntax::SyntaxTree::MAX_LEN).
    pub fn pack(&self) -> Outcome<Table> {
        Outcome::try_new(Vec::new(), || self.try_pack())
    }

    fn try_pack(&self) -> Result<Table, Diagnostic> {
        // Many characters can share one huge value, which the census would hash for each.
        require_fit(&self.declared)?;
        let mut census = Census::new(self);
        let mut expansion = self.expansion();
        while let Some((operation, constants)) = expansion.next_call() {
            census.count_operation(operation);
            for &constant in constants {
                census.count_constant(constant);
            }
        }

        let mut table = self.declared.clone();
        let Some(picked) = alphabet::pick(&census.needs, |key| table.meaning(key).is_some()) else {
            let count = census.needs.len();
            let message =
                format!("there are not enough characters for {count} operations and values");
            return Err(codes::LIMIT_EXCEEDED.diagnostic(message));
        };
        for (meaning, spelling) in census.by_meaning {
            if let Spelling::Picked(need) = spelling {
                table.define(picked[need], meaning);
            }
        }

        let spell = |spelling: Option<Spelling>| match spelling? {
            Spelling::Declared(character) => Some(character),
            Spelling::Picked(need) => Some(picked[need]),
        };
        let mut sequence = String::new();
        let mut expansion = self.expansion();
        while let Some((operation, constants)) = expansion.next_call() {
            sequence.extend(spell(census.operations[operation.index()]));
            sequence.extend(constants.iter().filter_map(|id| spell(census.constants[id.index()])));
        }
        table.store_sequence(sequence, None);
        require_fit(&table).map(|()| table)
    }
}

fn require_fit(table: &Table) -> Result<(), Diagnostic> {
    size::fits(table.json()).then_some(()).ok_or_else(|| size::too_large("the table would be"))
}

#[derive(Clone, Copy)]
enum Spelling {
    Declared(char),
    /// The character that is picked for the need with this index.
    Picked(usize),
}

/// Which operations and values the calls use, in what order and how often.
struct Census<'a> {
    program: &'a Program,
    by_meaning: FxHashMap<Meaning, Spelling>,
    /// The spelling of each operation and constant that was met, so that each is hashed once.
    operations: Vec<Option<Spelling>>,
    constants: Vec<Option<Spelling>>,
    needs: Vec<Need>,
}

impl<'a> Census<'a> {
    fn new(program: &'a Program) -> Census<'a> {
        let mut by_meaning = FxHashMap::default();
        for (character, meaning) in program.declared.meanings() {
            by_meaning.entry(meaning.clone()).or_insert(Spelling::Declared(character));
        }
        let operations = vec![None; program.operations.len()];
        let constants = vec![None; program.constants.len()];
        Census { program, by_meaning, operations, constants, needs: Vec::new() }
    }

    fn count_operation(&mut self, id: OperationId) {
        let operation = &self.program.operations[id.index()];
        let meaning = || Meaning::Operation(operation.name.clone());
        let known = self.operations[id.index()];
        self.operations[id.index()] = Some(self.count(known, operation.character, meaning));
    }

    fn count_constant(&mut self, id: ConstantId) {
        let constant = &self.program.constants[id.index()];
        let meaning = || Meaning::Value(constant.value.clone());
        let known = self.constants[id.index()];
        self.constants[id.index()] = Some(self.count(known, constant.character, meaning));
    }

    fn count(
        &mut self,
        known: Option<Spelling>,
        own_character: Option<char>,
        meaning: impl FnOnce() -> Meaning,
    ) -> Spelling {
        let spelling = known.unwrap_or_else(|| self.spell(own_character, meaning()));
        if let Spelling::Picked(need) = spelling {
            self.needs[need].uses += 1;
        }
        spelling
    }

    fn spell(&mut self, own_character: Option<char>, meaning: Meaning) -> Spelling {
        // A character from the host is lost if the program declares it for something else.
        let is_kept =
            |&character: &char| self.program.declared.meaning(character) == Some(&meaning);
        if let Some(character) = own_character.filter(is_kept) {
            return Spelling::Declared(character);
        }
        match self.by_meaning.entry(meaning) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let is_operation = matches!(entry.key(), Meaning::Operation(_));
                self.needs.push(Need { is_operation, uses: 0 });
                *entry.insert(Spelling::Picked(self.needs.len() - 1))
            }
        }
    }
}
