//! Generated names.

/// Names end to end in one buffer, as they would be in a source file.
pub struct NameList {
    text: String,
    ends: Vec<usize>,
}

impl NameList {
    /// `write` appends the name with the given number.
    pub fn new(count: usize, mut write: impl FnMut(usize, &mut String)) -> NameList {
        let mut text = String::new();
        let end_of = |number| {
            write(number, &mut text);
            text.len()
        };
        NameList { ends: (0..count).map(end_of).collect(), text }
    }

    /// Seeded random letters and digits. From eight characters on, repeats are negligible.
    pub fn random(count: usize, lengths: std::ops::RangeInclusive<usize>) -> NameList {
        let mut random = fastrand::Rng::with_seed(1);
        NameList::new(count, |_, text| {
            text.extend((0..random.usize(lengths.clone())).map(|_| random.alphanumeric()))
        })
    }

    /// Random names of 8 to 24 characters.
    pub fn usual(count: usize) -> NameList {
        NameList::random(count, 8..=24)
    }

    pub fn slices(&self) -> Vec<&str> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.text[start..end]).collect()
    }
}
