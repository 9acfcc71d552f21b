//! Turns the bytes of a file into text, and text back into bytes of the same kind.

use std::error::Error;
use std::fmt;

use crate::line_index::LineIndex;

/// How a file stores its text.
///
/// ```
/// use sympool_diagnostics::{Encoding, Source};
///
/// let source = Source::decode("menu.txt", b"caf\xE9".to_vec())?;
/// assert_eq!((source.text(), source.encoding()), ("café", Encoding::Windows1252));
/// assert_eq!(source.encoding().encode("thé")?, b"th\xE9");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8 with no byte order mark.
    #[default]
    Utf8,
    /// UTF-8 after a byte order mark.
    Utf8Bom,
    /// Little-endian UTF-16 after a byte order mark.
    Utf16Le,
    /// Big-endian UTF-16 after a byte order mark.
    Utf16Be,
    /// Windows-1252, which is assumed of any other text.
    Windows1252,
}

impl Encoding {
    /// The bytes of a file that holds `text` in this encoding, byte order mark included.
    ///
    /// # Errors
    ///
    /// When the encoding is Windows-1252 and lacks one of the characters.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let utf16 = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        Ok(match self {
            Encoding::Utf8 => text.as_bytes().to_vec(),
            Encoding::Utf8Bom => [UTF8_BOM, text.as_bytes()].concat(),
            Encoding::Utf16Le => utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => text.chars().map(to_windows_1252).collect::<Result<_, _>>()?,
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Encoding::Utf8 | Encoding::Utf8Bom => "UTF-8",
            Encoding::Utf16Le => "UTF-16LE",
            Encoding::Utf16Be => "UTF-16BE",
            Encoding::Windows1252 => "Windows-1252",
        })
    }
}

/// Why bytes could not be read as text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// The bytes do not look like text.
    Binary,
    /// The bytes look like UTF-16, but no byte order mark confirms it.
    Utf16WithoutBom,
    /// The bytes are UTF-32.
    Utf32,
    /// The bytes break the encoding that their byte order mark declares.
    #[non_exhaustive]
    Malformed {
        /// The declared encoding.
        encoding: Encoding,
        /// The line of the first fault, from 1.
        line: u32,
    },
    /// The text is longer than [`Source::MAX_LEN`](crate::Source::MAX_LEN).
    TooLarge,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DecodeError::Binary => f.write_str("this is a binary file, not text"),
            DecodeError::Utf16WithoutBom => f.write_str(
                "the file looks like UTF-16 without a byte order mark; save it as UTF-8",
            ),
            DecodeError::Utf32 => {
                f.write_str("the file is UTF-32, which is not supported; save it as UTF-8")
            }
            DecodeError::Malformed { encoding, line } => {
                write!(f, "the byte order mark says {encoding}, but line {line} is not valid in it")
            }
            DecodeError::TooLarge => f.write_str("the text is larger than the limit of 4 GiB"),
        }
    }
}

impl Error for DecodeError {}

/// A character that Windows-1252 cannot hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EncodeError {
    character: char,
}

impl EncodeError {
    /// The first character that could not be written.
    pub fn character(&self) -> char {
        self.character
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Windows-1252 has no character U+{:04X}", u32::from(self.character))
    }
}

impl Error for EncodeError {}

const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

/// How many leading bytes decide whether a file without a byte order mark is text.
const SAMPLE_LEN: usize = 4096;

/// The characters of bytes 0x80 to 0x9F; all others equal their code point. The five unassigned
/// bytes map to C1 controls, as in the WHATWG Encoding Standard, so that any file round-trips.
const WINDOWS_1252_HIGH: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), DecodeError> {
    match bytes.as_slice() {
        // The little-endian mark of UTF-32 starts with that of UTF-16, so it is tried first.
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(DecodeError::Utf32),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, Encoding::Utf16Le, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, Encoding::Utf16Be, u16::from_be_bytes),
        _ if bytes.starts_with(UTF8_BOM) => {
            bytes.drain(..UTF8_BOM.len());
            String::from_utf8(bytes).map(|text| (text, Encoding::Utf8Bom)).map_err(|error| {
                malformed(Encoding::Utf8Bom, &error.as_bytes()[..error.utf8_error().valid_up_to()])
            })
        }
        _ => decode_unmarked(bytes),
    }
}

fn decode_unmarked(bytes: Vec<u8>) -> Result<(String, Encoding), DecodeError> {
    let sample = &bytes[..bytes.len().min(SAMPLE_LEN)];
    let has_nul = sample.contains(&0);
    if has_nul {
        refuse_wide_text(sample)?;
        refuse_dense_controls(sample)?;
    }
    // A stray NUL in valid UTF-8 is left for the language to report at its place.
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, Encoding::Utf8)),
        Err(_) if has_nul => return Err(DecodeError::Binary),
        Err(error) => error.into_bytes(),
    };
    refuse_dense_controls(&bytes[..bytes.len().min(SAMPLE_LEN)])?;
    Ok((bytes.into_iter().map(from_windows_1252).collect(), Encoding::Windows1252))
}

/// Source code is mostly ASCII, so in a wide encoding most units are one ASCII byte and zeros.
fn refuse_wide_text(sample: &[u8]) -> Result<(), DecodeError> {
    if is_mostly_ascii(sample, 4) {
        Err(DecodeError::Utf32)
    } else if is_mostly_ascii(sample, 2) {
        Err(DecodeError::Utf16WithoutBom)
    } else {
        Ok(())
    }
}

/// Whether over half of the units of `width` bytes are ASCII, in one byte order or the other.
fn is_mostly_ascii(sample: &[u8], width: usize) -> bool {
    let ascii_units = |low_byte: usize| {
        let is_ascii = |unit: &&[u8]| {
            (unit[low_byte].is_ascii_graphic() || unit[low_byte].is_ascii_whitespace())
                && unit.iter().filter(|&&byte| byte != 0).count() == 1
        };
        sample.chunks_exact(width).filter(is_ascii).count()
    };
    2 * ascii_units(0).max(ascii_units(width - 1)) > sample.len() / width
}

/// About one random byte in nine is a control that text has no use for.
fn refuse_dense_controls(sample: &[u8]) -> Result<(), DecodeError> {
    let is_foreign = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let controls = sample.iter().filter(is_foreign).count();
    if controls >= 4 && controls * 16 > sample.len() { Err(DecodeError::Binary) } else { Ok(()) }
}

fn decode_utf16(
    bytes: &[u8],
    encoding: Encoding,
    read_unit: fn([u8; 2]) -> u16,
) -> Result<(String, Encoding), DecodeError> {
    let (units, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    for character in char::decode_utf16(units.iter().copied().map(read_unit)) {
        text.push(character.map_err(|_| malformed(encoding, text.as_bytes()))?);
    }
    if odd_byte.is_empty() {
        Ok((text, encoding))
    } else {
        Err(malformed(encoding, text.as_bytes()))
    }
}

fn malformed(encoding: Encoding, valid_prefix: &[u8]) -> DecodeError {
    if valid_prefix.len() > crate::Source::MAX_LEN {
        return DecodeError::TooLarge;
    }
    DecodeError::Malformed { encoding, line: LineIndex::new(valid_prefix).line_count() }
}

fn from_windows_1252(byte: u8) -> char {
    match byte {
        0x80..=0x9F => WINDOWS_1252_HIGH[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

fn to_windows_1252(character: char) -> Result<u8, EncodeError> {
    let mut candidates = u8::try_from(character).into_iter().chain(0x80..=0x9F);
    candidates.find(|&byte| from_windows_1252(byte) == character).ok_or(EncodeError { character })
}
