//! Decoding any bytes, finding lines and columns in the text, and rendering any spans of it.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sympool::diagnostics::{Diagnostic, Format, LineMarker, Source, TextRange, needs_escape};

/// Six pairs of bytes choose the offsets, and the rest is the file.
const HEADER_LEN: usize = 12;

fuzz_target!(|data: &[u8]| {
    let Some((header, bytes)) = data.split_at_checked(HEADER_LEN) else { return };
    let Ok(source) = Source::decode("a\u{1b}.txt", bytes.to_vec()) else { return };
    assert_eq!(source.encoding().encode(source.text()).unwrap(), bytes);

    // Some fall inside a character or past the end.
    let modulus = source.text().len() as u32 + 3;
    let pairs = header.as_chunks::<2>().0.iter();
    let offsets: Vec<u32> =
        pairs.map(|&pair| u32::from(u16::from_le_bytes(pair)) % modulus).collect();
    for &offset in offsets.iter() {
        check_position(&source, offset);
    }

    let marker = LineMarker::new(offsets[5].into(), "b\n.txt", offsets[4].wrapping_sub(2));
    let source = match header[0] % 2 {
        0 => source,
        _ => source.with_line_markers(|_| vec![marker]),
    };
    let span = |index: usize| {
        let (one, other) = (offsets[index], offsets[index + 1]);
        source.span(TextRange::new(one.min(other).into(), one.max(other).into()))
    };
    let diagnostic = Diagnostic::error("fuzz", span(0).text())
        .with_primary(span(0), span(1).text())
        .with_secondary(span(2), "")
        .with_secondary(span(3), "second")
        .with_suggestion(span(4), span(2).text(), "write");
    for diagnostic in [diagnostic].into_iter().chain(source.encoding_warning([span(1).range()])) {
        let [rich, short, json] =
            [Format::Rich, Format::Short, Format::Json].map(|format| diagnostic.render(format));
        assert!(!rich.contains(|character| character != '\n' && needs_escape(character)));
        assert!(![&short, &json].iter().any(|line| line[..line.len() - 1].contains(needs_escape)));
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        assert_eq!(json["message"], diagnostic.message());
    }
});

/// Compares with counting from the start of the text.
fn check_position(source: &Source, offset: u32) {
    let (text, position) = (source.text(), source.position(offset.into()));
    let mut line = 1;
    let mut column = 1;
    let mut utf16_column = 1;
    for (at, character) in text[..text.floor_char_boundary(offset as usize)].char_indices() {
        if character == '\n' || (character == '\r' && !text[at..].starts_with("\r\n")) {
            (line, column, utf16_column) = (line + 1, 1, 1);
        } else {
            column += 1;
            utf16_column += character.len_utf16() as u32;
        }
    }
    assert_eq!(
        (position.line, position.column, position.utf16_column),
        (line, column, utf16_column)
    );
    assert!(!text[source.line_range(line).unwrap()].contains(['\n', '\r']));
}
