//! Decoding, lines and columns.

use sympool_diagnostics::{DecodeError, Encoding, LineMarker, Source, TextRange};

fn decode(bytes: &[u8]) -> Result<Source, DecodeError> {
    Source::decode("file", bytes.to_vec())
}

#[test]
fn each_encoding_is_recognised_and_written_back() {
    let cases: [(&[u8], Encoding); 5] = [
        (b"a\xE2\x82\xAC", Encoding::Utf8),
        (b"\xEF\xBB\xBFa\xE2\x82\xAC", Encoding::Utf8Bom),
        (b"\xFF\xFEa\0\xAC\x20", Encoding::Utf16Le),
        (b"\xFE\xFF\0a\x20\xAC", Encoding::Utf16Be),
        (b"a\x80", Encoding::Windows1252),
    ];
    for (bytes, encoding) in cases {
        let source = decode(bytes).unwrap();
        assert_eq!((source.text(), source.encoding()), ("a€", encoding));
        assert_eq!(encoding.encode("a€").unwrap(), bytes);
    }
}

#[test]
fn windows_1252_round_trips_every_byte_and_refuses_other_characters() {
    let bytes: Vec<u8> = (0x20..=0xFF).collect();
    assert_eq!(Encoding::Windows1252.encode(decode(&bytes).unwrap().text()).unwrap(), bytes);
    for character in ['中', '\u{80}'] {
        let error = Encoding::Windows1252.encode(&character.to_string()).unwrap_err();
        assert_eq!(error.character(), character);
    }
}

#[test]
fn refusals_name_their_cause() {
    let text = "let é = \"中\";\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let utf32 = |text: &str, unit: fn(u32) -> [u8; 4]| {
        text.chars().map(u32::from).flat_map(unit).collect::<Vec<_>>()
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let cases = [
        (utf16(u16::to_le_bytes), DecodeError::Utf16WithoutBom),
        (utf16(u16::to_be_bytes), DecodeError::Utf16WithoutBom),
        (utf32(text, u32::to_le_bytes), DecodeError::Utf32),
        (utf32(text, u32::to_be_bytes), DecodeError::Utf32),
        (utf32("\u{feff}中", u32::to_le_bytes), DecodeError::Utf32),
        (utf32("\u{feff}中", u32::to_be_bytes), DecodeError::Utf32),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".to_vec(), DecodeError::Binary),
        (vec![0; 100], DecodeError::Binary),
        ((0..1000).map(|_| rng.u8(1..)).collect(), DecodeError::Binary),
    ];
    for (bytes, error) in cases {
        assert_eq!(decode(&bytes), Err(error), "{bytes:?}");
    }
}

#[test]
fn a_broken_promise_of_the_byte_order_mark_names_the_line() {
    for bytes in [&b"\xEF\xBB\xBFa\n\xE9"[..], b"\xFF\xFE\n\0\0\xD8a\0", b"\xFE\xFF\0\na"] {
        assert!(matches!(decode(bytes), Err(DecodeError::Malformed { line: 2, .. })), "{bytes:?}");
    }
}

#[test]
fn an_empty_file_and_a_stray_nul_are_text() {
    assert_eq!(decode(b"").unwrap().text(), "");
    assert_eq!(decode(b"int a;\0 int b;").unwrap().text(), "int a;\0 int b;");
}

#[test]
fn the_encoding_warning_skips_comments() {
    let source = decode(b"/*\xE9*/ /*\xE9*/\xE8").unwrap();
    let comments = [0, 7].map(|start| TextRange::at(start.into(), 6.into()));
    assert_eq!(source.encoding_warning(comments).unwrap().span().unwrap().text(), "è");
    assert_eq!(decode("é".as_bytes()).unwrap().encoding_warning([]), None);
}

#[test]
fn positions_agree_with_counting_from_the_start() {
    let mut rng = fastrand::Rng::with_seed(2);
    for line_len in [2, 20, 2000] {
        let mut text = String::new();
        for _ in 0..5000 {
            let pieces =
                if rng.usize(..line_len) == 0 { ["\n", "\r\n", "\r"] } else { ["a", "é", "😀"] };
            text += pieces[rng.usize(..3)];
        }
        let source = Source::new("file", text.as_str());
        let mut expected = (1, 1, 1);
        for (at, character) in text.char_indices() {
            let found = source.position((at as u32).into());
            assert_eq!((found.line, found.column, found.utf16_column), expected);
            let (line, column, utf16) = expected;
            expected = match character {
                '\n' => (line + 1, 1, 1),
                '\r' if !text[at..].starts_with("\r\n") => (line + 1, 1, 1),
                _ => (line, column + 1, utf16 + character.len_utf16() as u32),
            };
        }
    }
}

#[test]
fn line_ranges_leave_out_line_ends() {
    let source = Source::new("file", "a\r\nbc\r\rd\n");
    let lines: Vec<_> = (0..7).map(|n| source.line_range(n).map(|r| &source.text()[r])).collect();
    assert_eq!(lines, [None, Some("a"), Some("bc"), Some(""), Some("d"), Some(""), None]);
}

#[test]
fn line_markers_are_read_lazily_and_in_any_order() {
    let unused = Source::new("a.i", "x").with_line_markers(|_| panic!("no location was asked for"));
    assert_eq!(unused.position(1.into()).column, 2);

    let source = Source::new("a.i", "a\nb\nc\nd\n").with_line_markers(|_| {
        vec![LineMarker::new(6.into(), "<built-in>", 0), LineMarker::new(2.into(), "b.h", 10)]
    });
    let shown = [0, 2, 5, 6].map(|offset| source.location(offset.into()).to_string());
    assert_eq!(shown, ["a.i:1:1", "b.h:10:1", "b.h:11:2", "<built-in>:1:1"]);
}
