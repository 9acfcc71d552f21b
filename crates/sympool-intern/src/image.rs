//! A pool as bytes, and back. A stored format: see docs/formats.md.

mod error;
#[cfg(feature = "std")]
mod file;

use alloc::string::ToString;
use alloc::vec::Vec;

pub use self::error::ImageError;
use crate::id::{GENERATION_BITS, LAST_GENERATION};
use crate::slots::{Slot, Stretch};
use crate::store::Store;
use crate::{Pool, PoolBuilder};

/// Like PNG's, it does not survive a transfer as text.
const MAGIC: [u8; 8] = *b"\x89SYMP\r\n\x1A";
/// The newest version. It differs from version 1 in that one word can stand for many vacant slots.
const VERSION: u32 = 2;
/// Where the word of a vacant slot has the number of further slots that it stands for.
const REPEATS_SHIFT: u32 = 2 * GENERATION_BITS;
const HEADER_BYTES: usize = 32;
const CHECKSUM_BYTES: usize = 4;

impl Pool {
    /// The pool as bytes that are the same on every platform, and that every later release loads.
    ///
    /// Every symbol keeps its value in the loaded pool, and stale ones stay stale. A child's image includes its
    /// base. Settings, pins and counters are not stored. Its size follows the live names, not those that have passed.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::new();
    /// let alpha = pool.intern("alpha");
    /// let loaded = Pool::builder().load_image(&pool.to_image())?;
    /// assert_eq!(loaded.resolve(alpha), "alpha");
    /// # Ok::<(), sympool_intern::ImageError>(())
    /// ```
    pub fn to_image(&self) -> Vec<u8> {
        let version = if self.store.is_mostly_vacant() { VERSION } else { 1 };
        let mut words = Vec::with_capacity(self.len());
        self.store.history(|stretch| encode_stretch(stretch, version, &mut words));
        let header = Header {
            version,
            predefined: self.store.predefined() as u32,
            words: words.len() as u32,
            text_bytes: self.store.layers().map(|entries| entries.text_bytes() as u64).sum(),
        };
        let mut image = Vec::with_capacity(header.image_bytes() as usize);
        header.write(&mut image);
        image.extend(words.into_iter().flat_map(u32::to_le_bytes));
        for (_, name) in self {
            image.extend(name.as_bytes());
        }
        image.extend(crc32fast::hash(&image[HEADER_BYTES..]).to_le_bytes());
        image
    }
}

impl PoolBuilder {
    /// Makes a pool with these settings and the names of an [image](Pool::to_image), which bypass the limits.
    ///
    /// What it allocates is in proportion to the length of `image`, whatever the header says.
    ///
    /// # Errors
    ///
    /// If the image is cut, altered or of a newer version, or its predefined names are not this builder's.
    pub fn load_image(self, image: &[u8]) -> Result<Pool, ImageError> {
        let header = Header::read(image)?;
        let (expected, found) = (header.image_bytes(), image.len() as u64);
        if found < expected {
            return Err(ImageError::Truncated { expected, found });
        }
        if found > expected {
            return Err(ImageError::TrailingBytes { expected });
        }
        let body = verify_checksum(&image[HEADER_BYTES..])?;
        let (slots, text) = body.split_at(4 * header.words as usize);

        let malformed = |cause: &dyn ToString| ImageError::Malformed { cause: cause.to_string() };
        let words =
            slots.chunks_exact(4).map(|it| u32::from_le_bytes([it[0], it[1], it[2], it[3]]));
        if let Some(bad) = words.clone().position(|word| !is_possible(word, header.version)) {
            let index: u64 = words.take(bad).map(|word| u64::from(decode(word).count)).sum();
            return Err(malformed(&format_args!("slot {index} has an impossible generation")));
        }
        let text = core::str::from_utf8(text)
            .map_err(|error| malformed(&format_args!("its text has {error}")))?;
        let store =
            Store::restore(self.settings, words.map(decode), text, header.predefined as usize);
        let pool = Pool::from_store(store.map_err(|error| malformed(&error))?);

        let mut stored = pool.iter().take(header.predefined as usize).map(|(_, name)| name);
        let mut wanted = self.predefined.names().iter().copied();
        for position in 0..(header.predefined as usize).max(wanted.len()) {
            let (found, expected) = (stored.next(), wanted.next());
            if found != expected {
                return Err(ImageError::OtherPredefined {
                    position,
                    expected,
                    found: found.map(ToString::to_string),
                });
            }
        }
        Ok(pool)
    }
}

struct Header {
    version: u32,
    predefined: u32,
    words: u32,
    text_bytes: u64,
}

impl Header {
    fn image_bytes(&self) -> u64 {
        self.text_bytes
            .saturating_add(4 * u64::from(self.words) + (HEADER_BYTES + CHECKSUM_BYTES) as u64)
    }

    fn write(&self, image: &mut Vec<u8>) {
        image.extend(MAGIC);
        image.extend(
            [self.version, self.predefined, self.words].into_iter().flat_map(u32::to_le_bytes),
        );
        image.extend(self.text_bytes.to_le_bytes());
        image.extend(crc32fast::hash(image).to_le_bytes());
    }

    /// The header has a checksum of its own, so that a damaged length is not taken for a cut file.
    fn read(image: &[u8]) -> Result<Header, ImageError> {
        if image.is_empty() || !image.iter().zip(MAGIC).all(|(&byte, expected)| byte == expected) {
            return Err(ImageError::NotAnImage);
        }
        let Some(header) = image.first_chunk::<HEADER_BYTES>() else {
            return Err(ImageError::Truncated {
                expected: HEADER_BYTES as u64,
                found: image.len() as u64,
            });
        };
        let word =
            |offset: usize| u32::from_le_bytes(core::array::from_fn(|byte| header[offset + byte]));
        if !(1..=VERSION).contains(&word(8)) {
            return Err(ImageError::UnknownVersion { version: word(8) });
        }
        verify_checksum(header)?;
        Ok(Header {
            version: word(8),
            predefined: word(12),
            words: word(16),
            text_bytes: u64::from(word(24)) << 32 | u64::from(word(20)),
        })
    }
}

/// Returns the bytes before the checksum that ends `section`.
fn verify_checksum(section: &[u8]) -> Result<&[u8], ImageError> {
    match section.split_last_chunk::<CHECKSUM_BYTES>() {
        Some((content, &checksum)) if crc32fast::hash(content) == u32::from_le_bytes(checksum) => {
            Ok(content)
        }
        _ => Err(ImageError::Altered),
    }
}

#[inline]
fn encode_stretch(Stretch { slot, mut count }: Stretch, version: u32, words: &mut Vec<u32>) {
    if slot.is_live() {
        return words.push((slot.length() as u32) << GENERATION_BITS | slot.generation());
    }
    while count > 0 {
        let repeats = (count - 1).min(max_repeats(version));
        words.push(repeats << REPEATS_SHIFT | slot.generation() << GENERATION_BITS);
        count -= repeats + 1;
    }
}

fn max_repeats(version: u32) -> u32 {
    if version == 1 { 0 } else { u32::MAX >> REPEATS_SHIFT }
}

fn is_possible(word: u32, version: u32) -> bool {
    let Stretch { slot, count } = decode(word);
    slot.generation() != 0 && count - 1 <= max_repeats(version)
}

#[inline]
fn decode(word: u32) -> Stretch {
    match (word >> GENERATION_BITS, word & LAST_GENERATION) {
        (rest, 0) => Stretch::vacant(rest & LAST_GENERATION, (word >> REPEATS_SHIFT) + 1),
        (length, generation) => Stretch::one(Slot::live(length as usize, generation)),
    }
}
