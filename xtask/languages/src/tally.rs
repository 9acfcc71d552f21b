//! Counting agreements.

use std::fmt;

/// How many disagreements of one kind are shown.
const SHOWN: usize = 6;

/// The comparisons of one kind.
pub struct Tally {
    what: String,
    agreed: usize,
    total: usize,
    /// How many of a hundred must agree.
    percent: usize,
}

impl Tally {
    pub fn new(what: impl Into<String>) -> Tally {
        Tally { what: what.into(), agreed: 0, total: 0, percent: 100 }
    }

    pub fn needing(self, percent: usize) -> Tally {
        Tally { percent, ..self }
    }

    /// Counts one comparison, and prints it if it is among the first disagreements.
    pub fn compare<T: PartialEq + fmt::Debug>(
        &mut self,
        ours: T,
        theirs: T,
        place: impl FnOnce() -> String,
    ) {
        self.total += 1;
        if ours == theirs {
            self.agreed += 1;
        } else if self.total - self.agreed <= SHOWN {
            println!("{}: {}\n  we have {ours:?}, and it should be {theirs:?}", self.what, place());
        }
    }

    /// A check that compared nothing has not passed.
    pub fn passed(&self) -> bool {
        self.total > 0 && self.agreed * 100 >= self.total * self.percent
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:>8} of {:>8}  {}", self.agreed, self.total, self.what)
    }
}
