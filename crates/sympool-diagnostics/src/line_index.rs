//! Finds the line and column of an offset, in time that does not depend on the line's length.

use std::ops::Range;
use std::sync::OnceLock;

/// The distance in bytes between two running totals of characters.
const BLOCK_LEN: usize = 256;

/// An index over one UTF-8 text, which every method must be given again. Lines count from 0.
#[derive(Debug)]
pub(crate) struct LineIndex {
    /// Never empty: the first line starts at 0.
    starts: Vec<u32>,
    /// The width of the text before each block. Only a long line needs it.
    block_totals: OnceLock<Vec<Width>>,
}

/// The length of a piece of text in the units that columns are counted in.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Width {
    pub(crate) characters: u32,
    pub(crate) utf16_units: u32,
}

impl LineIndex {
    pub(crate) fn new(text: &[u8]) -> LineIndex {
        let ends = memchr::memchr2_iter(b'\n', b'\r', text)
            .filter(|&at| text[at] == b'\n' || text.get(at + 1) != Some(&b'\n'));
        let starts = std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect();
        LineIndex { starts, block_totals: OnceLock::new() }
    }

    pub(crate) fn line_count(&self) -> u32 {
        self.starts.len() as u32
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The bytes of a line, without its line end.
    pub(crate) fn line_range(&self, text: &[u8], line: usize) -> Range<usize> {
        let start = self.starts[line] as usize;
        let end = match self.starts.get(line + 1) {
            Some(&next) if text[start..next as usize].ends_with(b"\r\n") => next as usize - 2,
            Some(&next) => next as usize - 1,
            None => text.len(),
        };
        start..end
    }

    /// The width of the text from the start of `line` to `offset`.
    pub(crate) fn width_before(&self, text: &[u8], line: usize, offset: usize) -> Width {
        let start = self.starts[line] as usize;
        if offset - start <= 2 * BLOCK_LEN {
            return Width::default().extended(&text[start..offset]);
        }
        let totals = self.block_totals.get_or_init(|| {
            let mut total = Width::default();
            let mut totals = Vec::with_capacity(text.len() / BLOCK_LEN + 2);
            totals.push(total);
            for block in text.chunks(BLOCK_LEN) {
                total = total.extended(block);
                totals.push(total);
            }
            totals
        });
        let [from, to] = [start, offset]
            .map(|at| totals[at / BLOCK_LEN].extended(&text[at - at % BLOCK_LEN..at]));
        Width {
            characters: to.characters - from.characters,
            utf16_units: to.utf16_units - from.utf16_units,
        }
    }
}

impl Width {
    /// A character counts at its first byte, so `bytes` may be cut anywhere.
    fn extended(self, bytes: &[u8]) -> Width {
        let characters = bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32;
        let surrogate_pairs = bytes.iter().filter(|&&byte| byte >= 0xF0).count() as u32;
        Width {
            characters: self.characters + characters,
            utf16_units: self.utf16_units + characters + surrogate_pairs,
        }
    }
}
