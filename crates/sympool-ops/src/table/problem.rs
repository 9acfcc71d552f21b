//! What can be wrong with an operation string.

use std::error::Error;
use std::fmt;
use std::ops::Range;

use sympool_diagnostics::{Diagnostic, DiagnosticList, Severity, Source, TextRange};

use crate::Table;
use crate::codes;
use crate::syntax::literal::{self, quoted_character};

/// A fault in an operation string: a warning in lenient mode, an error in strict mode.
///
/// ```
/// use sympool_ops::{ProblemKind, Table};
///
/// let mut table = Table::new();
/// table.register_operation('Ω', "turn")?;
/// table.register_value('a', 90)?;
///
/// let problem = table.problems("Ωa?").next().unwrap();
/// assert_eq!(problem.kind(), ProblemKind::UnknownCharacter('?'));
/// assert_eq!((problem.index(), problem.range()), (2, 3..4));
/// # Ok::<(), sympool_ops::TableError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    kind: ProblemKind,
    index: usize,
    range: Range<usize>,
}

/// The kinds of [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// The string does not start with an operation. Lenient mode skips to the first one.
    BeforeFirstOperation,
    /// An argument stands for nothing. Lenient mode passes it as missing.
    UnknownCharacter(char),
    /// The string is longer than the maximum. Lenient mode runs all of it.
    #[non_exhaustive]
    TooLong {
        /// The characters that it has.
        length: usize,
        /// The maximum.
        max_length: usize,
    },
}

impl Problem {
    /// What is wrong.
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    /// How many characters come before the problem.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The bytes of the string that are at fault.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub(crate) fn write_refusal(problems: &[Problem], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("strict mode refuses the string")?;
        match problems {
            [] => Ok(()),
            [only] => write!(f, ": {only}"),
            [first, rest @ ..] => write!(f, ": {first}, and {} more", rest.len()),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (at character {})", self.kind, self.index + 1)
    }
}

impl Error for Problem {}

impl fmt::Display for ProblemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            ProblemKind::BeforeFirstOperation => {
                f.write_str("the string does not start with an operation")
            }
            ProblemKind::UnknownCharacter(character) => {
                write!(f, "the character {} stands for nothing", quoted_character(character))
            }
            ProblemKind::TooLong { length, max_length } => {
                write!(f, "the string's length is {length}, but the maximum is {max_length}")
            }
        }
    }
}

impl<V> Table<V> {
    /// The problems of a string, whatever the table's mode. Excess length comes first, and the
    /// others in order.
    pub fn problems<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Problem> {
        let too_long = self.max_length().and_then(|max_length| {
            let (start, _) = text.char_indices().nth(max_length)?;
            let kind = ProblemKind::TooLong { length: text.chars().count(), max_length };
            Some(Problem { kind, index: max_length, range: start..text.len() })
        });
        let first = self.find_first_operation(text);
        let kind = ProblemKind::BeforeFirstOperation;
        let skipped = (first > 0).then_some(Problem { kind, index: 0, range: 0..first });
        let unknown = text
            .char_indices()
            .enumerate()
            .filter(move |&(_, (at, character))| self.meaning(character).is_none() && at >= first)
            .map(|(index, (at, character))| Problem {
                kind: ProblemKind::UnknownCharacter(character),
                index,
                range: at..at + character.len_utf8(),
            });
        too_long.into_iter().chain(skipped).chain(unknown)
    }

    /// The problems of the stored sequence as errors or warnings, as the table's mode has it.
    ///
    /// They point into the JSON that the sequence was read from, or else into the sequence itself,
    /// under the name `<sequence>`.
    ///
    /// # Panics
    ///
    /// When the sequence is longer than [`Source::MAX_LEN`].
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let severity = match (self.is_strict(), self.ignores_warnings()) {
            (true, _) => Severity::Error,
            (false, false) => Severity::Warning,
            (false, true) => return Vec::new(),
        };
        let mut problems = self.problems(self.sequence()).peekable();
        if problems.peek().is_none() {
            return Vec::new();
        }
        // Escapes make the JSON's offsets differ from the sequence's.
        let (source, offsets) = match self.sequence.origin() {
            Some(origin) => (origin.source().clone(), Some(literal::byte_offsets(origin))),
            None => (Source::new("<sequence>", self.sequence()), None),
        };
        let locate = |at: usize| offsets.as_ref().map_or((at as u32).into(), |offsets| offsets[at]);

        let mut diagnostics = DiagnosticList::default();
        for Problem { kind, range, .. } in problems {
            let (code, consequence) = match kind {
                ProblemKind::BeforeFirstOperation => (&codes::MISSING_OPERATION, "skipped"),
                ProblemKind::UnknownCharacter(_) => (&codes::UNKNOWN_CHARACTER, "passed as `null`"),
                ProblemKind::TooLong { .. } => (&codes::SEQUENCE_TOO_LONG, "run all the same"),
            };
            let label = if self.is_strict() { "refused in strict mode" } else { consequence };
            diagnostics.push_with(severity, || {
                let span = source.span(TextRange::new(locate(range.start), locate(range.end)));
                code.at(span, kind.to_string(), label).with_severity(severity)
            });
        }
        diagnostics.finish()
    }

    /// The offset of the first operation, or the length of a text that has none.
    pub(crate) fn find_first_operation(&self, text: &str) -> usize {
        text.find(|character| self.is_operation(character)).unwrap_or(text.len())
    }
}
