//! What one unit knows of its names, as records that hold in any other.
//!
//! A unit is mostly headers that other units have read in the same way. So its records come in small *pieces*, each
//! with a fingerprint that is far quicker to work out than the records are.
//!
//! | module | says |
//! | --- | --- |
//! | `places` | where a token is written |
//! | `keys` | by what an entity is known in other units |
//! | `pieces` | what the pieces are, and their fingerprints |
//! | `records` | the records of a piece |

mod keys;
mod pieces;
mod places;
mod records;

use std::fmt;

use sympool_diagnostics::Diagnostic;
use sympool_intern::{SharedPool, Symbol};
use sympool_workspace::Record;

use self::keys::Keys;
use self::pieces::Pieces;
pub(crate) use self::places::Files;
use crate::log::Log;
use crate::preprocessor::{Expansion, Noted};
use crate::text::Text;

/// The names of one unit, as [`Project::record`](crate::Project::record) lends them.
pub struct Recording<'a> {
    text: Text<'a>,
    log: &'a Log,
    files: &'a Files,
    diagnostics: &'a [Diagnostic],
    keys: Keys,
    pieces: Pieces,
}

impl<'a> Recording<'a> {
    pub(crate) fn new(
        text: Text<'a>,
        log: &'a Log,
        files: &'a Files,
        diagnostics: &'a [Diagnostic],
    ) -> Recording<'a> {
        let mut recording = Recording {
            text,
            log,
            files,
            diagnostics,
            keys: Keys::default(),
            pieces: Pieces::default(),
        };
        recording.keys = recording.find_keys();
        recording
    }

    pub(crate) fn with_pieces(mut self, pool: &SharedPool) -> Recording<'a> {
        self.pieces = self.cut_into_pieces(pool);
        self
    }

    /// The errors and warnings, in the order in which the text is read.
    pub fn diagnostics(&self) -> &'a [Diagnostic] {
        self.diagnostics
    }

    /// Each path at which a header was looked for, be it there or not, as the loader was given it. Some are repeated.
    pub fn paths(&self) -> &'a [Symbol] {
        match self.text {
            Text::Plain(_) => &[],
            Text::Expanded(expansion) => &expansion.paths,
        }
    }

    /// The loader's name for each file that was read. Some are repeated.
    pub fn files(&self) -> impl Iterator<Item = Symbol> {
        self.files.readings.iter().map(|reading| reading.name)
    }

    /// One for each piece. Pieces with the same fingerprint have the same records, in any unit and in any process.
    pub fn fingerprints(&self) -> &[u64] {
        &self.pieces.fingerprints
    }

    /// Hands over the records of the piece of this index. Their texts are in the [project's pool](crate::Project::pool).
    ///
    /// # Panics
    ///
    /// If there is no such piece.
    pub fn records(&self, piece: usize, take: &mut dyn FnMut(Record)) {
        self.visit(&self.pieces.all[piece], &mut |record, _| take(record));
    }

    #[inline]
    fn expansion(&self) -> &'a Expansion {
        let Text::Expanded(expansion) = self.text else {
            unreachable!("only the preprocessor has macros and tokens")
        };
        expansion
    }

    #[inline]
    fn notes(&self) -> &'a [Noted] {
        match self.text {
            Text::Plain(_) => &[],
            Text::Expanded(expansion) => &expansion.notes,
        }
    }
}

impl fmt::Debug for Recording<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recording").field("pieces", &self.pieces.all.len()).finish_non_exhaustive()
    }
}
