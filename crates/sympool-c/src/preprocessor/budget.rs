//! The limit on work. A step is a token that is copied, or a byte that is made, and other work is priced to match.

use sympool_diagnostics::{Site, TextSize};

use super::{Preprocessor, Token};
use crate::codes;

/// One use of a macro, or one directive, may take this many.
const STEPS_OF_A_USE: u64 = 1 << 24;
/// A unit may take this many, and more for each token and byte of each different file that it reads.
const STEPS_OF_A_UNIT: u64 = 1 << 25;
const STEPS_OF_A_TOKEN: u64 = 64;
/// The index of a token must fit in half of 32 bits.
const MOST_STEPS: u64 = 1 << 30;

/// What the parser will spend on a token that a macro gives.
const STEPS_OF_A_RESULT: usize = 4;
pub(super) const STEPS_OF_AN_ORIGIN: usize = 4;
pub(super) const STEPS_OF_A_DIRECTIVE: usize = 4;
pub(super) const STEPS_OF_A_SEARCH: usize = 256;

/// Text is read this much faster than tokens are moved.
pub(super) const BYTES_OF_A_STEP: usize = 8;

/// A limit has been reported, and the rest of the unit is not read.
pub(super) struct Refused;

pub(super) type Within<T = ()> = Result<T, Refused>;

pub(super) struct Budget {
    spent: u64,
    unit_ceiling: u64,
    /// Never above that of the unit.
    pub(super) use_ceiling: u64,
}

impl Budget {
    pub(super) fn new() -> Budget {
        Budget { spent: 0, unit_ceiling: STEPS_OF_A_UNIT, use_ceiling: 0 }
    }

    /// Allows for a file of this many tokens and bytes.
    pub(super) fn allow(&mut self, tokens: u64, bytes: usize) {
        self.unit_ceiling =
            MOST_STEPS.min(self.unit_ceiling + STEPS_OF_A_TOKEN * tokens + bytes as u64);
    }

    /// Counts steps that are not refused, though the next may be.
    #[inline]
    pub(super) fn count(&mut self, steps: usize) {
        self.spent += steps as u64;
    }
}

impl Preprocessor<'_> {
    /// Starts to count the steps of one use or directive.
    #[inline]
    pub(super) fn blame(&mut self, culprit: Site) {
        self.culprit = culprit;
        self.budget.use_ceiling = self.budget.unit_ceiling.min(self.budget.spent + STEPS_OF_A_USE);
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Within {
        self.budget.count(steps);
        if self.budget.spent > self.budget.use_ceiling { Err(self.refuse_steps()) } else { Ok(()) }
    }

    /// For tokens whose text will be read. A macro can repeat a long one as cheaply as a short one.
    #[inline]
    pub(super) fn spend_on_text(&mut self, tokens: &[Token]) -> Within {
        const LONG: TextSize = TextSize::new(64);
        let mut long = tokens.iter().filter(|token| token.range().len() > LONG);
        long.try_for_each(|&token| self.spend(self.out.written(token).len() / BYTES_OF_A_STEP))
    }

    /// Ends a use that has given these tokens. Only the unit pays for them.
    #[inline]
    pub(super) fn spend_on_result(&mut self, tokens: &[Token]) -> Within {
        self.budget.use_ceiling = self.budget.unit_ceiling;
        self.spend(STEPS_OF_A_RESULT * tokens.len())?;
        self.spend_on_text(tokens)
    }

    #[cold]
    pub(super) fn refuse(&mut self, message: String) -> Refused {
        let span = self.out.origins.span(self.culprit);
        let limit = codes::LIMIT.at(span, message, "nothing from here on is checked");
        self.out.report(limit, self.culprit.origin);
        Refused
    }

    #[cold]
    fn refuse_steps(&mut self) -> Refused {
        let Budget { spent, unit_ceiling, .. } = self.budget;
        self.refuse(if spent > unit_ceiling {
            format!("the macros and includes of this unit take more than {unit_ceiling} steps")
        } else {
            format!("expanding this takes more than {STEPS_OF_A_USE} steps")
        })
    }
}
