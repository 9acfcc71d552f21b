//! Sets of ASCII bytes that can be built at compile time.

/// Bit `n` says whether the byte `n` is in the set.
#[derive(Clone, Copy)]
pub(super) struct ByteSet(u128);

/// What a vector shuffle looks up in: one entry for each value of half a byte.
pub(super) type NibbleTable = [u8; 16];

impl ByteSet {
    pub(super) const EMPTY: ByteSet = ByteSet(0);
    pub(super) const ASCII: ByteSet = ByteSet(u128::MAX);

    /// Empty for a byte that is not ASCII.
    pub(super) const fn of(byte: u8) -> ByteSet {
        ByteSet(1_u128.unbounded_shl(byte as u32))
    }

    /// Reads the notation that [`Blocks`](super::Blocks) describes.
    pub(super) const fn parse(text: &str) -> ByteSet {
        assert!(text.is_ascii(), "a set of bytes must be ASCII");
        let (is_negated, mut rest) = match text.as_bytes() {
            [b'^', rest @ ..] if !rest.is_empty() => (true, rest),
            all => (false, all),
        };
        let mut bits = 0;
        loop {
            let (low, high);
            (low, high, rest) = match *rest {
                [low, b'-', high, ref rest @ ..] => (low, high, rest),
                [byte, ref rest @ ..] => (byte, byte, rest),
                [] => break,
            };
            assert!(low <= high, "a range of bytes runs backward: put a plain `-` last");
            bits |= (u128::MAX << low) & (u128::MAX >> (127 - high));
        }
        ByteSet(if is_negated { !bits } else { bits })
    }

    #[inline]
    pub(super) const fn contains(self, byte: u8) -> bool {
        self.0.unbounded_shr(byte as u32) & 1 != 0
    }

    pub(super) const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) const fn union(self, other: ByteSet) -> ByteSet {
        ByteSet(self.0 | other.0)
    }

    pub(super) const fn intersection(self, other: ByteSet) -> ByteSet {
        ByteSet(self.0 & other.0)
    }

    pub(super) const fn without(self, other: ByteSet) -> ByteSet {
        ByteSet(self.0 & !other.0)
    }

    /// Takes out the lowest byte.
    pub(super) const fn pop(&mut self) -> Option<u8> {
        if self.is_empty() {
            return None;
        }
        let byte = self.0.trailing_zeros() as u8;
        self.0 &= self.0 - 1;
        Some(byte)
    }

    /// Every byte whose low half is that of a byte in the set, and whose high half is too.
    pub(super) const fn closed_under_nibbles(self) -> ByteSet {
        let mut columns = 0;
        let mut rows = 0;
        let mut shift = 0;
        while shift < 128 {
            let row = (self.0 >> shift) as u16;
            columns |= row;
            rows |= ((row != 0) as u128) << shift;
            shift += 16;
        }
        ByteSet(rows * columns as u128)
    }

    /// The entry for a byte's low half has a bit for each high half that completes it to a byte of the set.
    pub(super) const fn nibble_table(mut self) -> NibbleTable {
        let mut table = [0; _];
        while let Some(byte) = self.pop() {
            table[byte as usize % 16] |= 1 << (byte / 16);
        }
        table
    }
}
