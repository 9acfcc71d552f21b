//! The names and counts of some files.

use std::path::PathBuf;

use serde::Serialize;
use sympool::diagnostics::{Diagnostic, Source};
use sympool::lex::Trivia;
use sympool::tool::{Failure, read_source};
use sympool::{Pool, SymbolMap};

use crate::language::Language;
use crate::lexicon::lex;

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) language: Language,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Counts {
    pub(super) files: u64,
    /// Of decoded text.
    pub(super) bytes: u64,
    /// White space and comments apart.
    pub(super) tokens: u64,
    /// Keywords included.
    pub(super) identifiers: u64,
}

impl Counts {
    fn add(&mut self, other: Counts) {
        self.files += other.files;
        self.bytes += other.bytes;
        self.tokens += other.tokens;
        self.identifiers += other.identifiers;
    }
}

pub(super) struct Census {
    pub(super) pool: Pool,
    pub(super) counts: Counts,
    /// How often each name occurs, if that is wanted.
    pub(super) uses: Option<SymbolMap<u64>>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) failures: Vec<Failure>,
}

impl Census {
    pub(super) fn new(pool: Pool, counts_uses: bool) -> Census {
        let uses = counts_uses.then(SymbolMap::new);
        Census { pool, counts: Counts::default(), uses, warnings: Vec::new(), failures: Vec::new() }
    }

    pub(super) fn add_file(&mut self, file: &File) {
        if let Err(failure) = self.try_add_file(file) {
            self.failures.push(failure);
        }
    }

    pub(super) fn merge(&mut self, part: Census) {
        self.counts.add(part.counts);
        self.warnings.extend(part.warnings);
        self.failures.extend(part.failures);
        match (self.pool.absorb(&part.pool), &mut self.uses, part.uses) {
            (Ok(mapping), Some(uses), Some(part_uses)) => {
                for (symbol, count) in part_uses.iter() {
                    *uses.get_or_insert_with(mapping[symbol], || 0) += count;
                }
            }
            (Ok(_), ..) => {}
            (Err(error), ..) => {
                self.failures.push(Failure::new(format_args!("cannot intern every name: {error}")))
            }
        }
    }

    fn try_add_file(&mut self, file: &File) -> Result<(), Failure> {
        let source = read_source(&file.path, Source::MAX_LEN)?;
        let mut counts =
            Counts { files: 1, bytes: source.text().len() as u64, ..Counts::default() };
        let warning = lex(&source, file.language, &mut self.pool, Trivia::Skip, |token| {
            counts.tokens += 1;
            counts.identifiers += u64::from(token.symbol.is_some());
            if let (Some(uses), Some(symbol)) = (&mut self.uses, token.symbol) {
                *uses.get_or_insert_with(symbol, || 0) += 1;
            }
            Ok(())
        })?;
        self.warnings.extend(warning);
        self.counts.add(counts);
        Ok(())
    }
}
