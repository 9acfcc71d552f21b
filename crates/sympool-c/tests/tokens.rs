//! The preprocessing tokens. The expected splits are those of `clang -std=gnu23`.

use logos::Logos;
use sympool_c::Kind;
use sympool_intern::Pool;
use sympool_lex::{Instructions, Lexer, TokenBuffer, Trivia, assert_blocks_agree};

fn lex(text: &str) -> Vec<(Kind, &str)> {
    let tokens = Kind::lexer(text).spanned().map(|(kind, span)| (kind.unwrap(), &text[span]));
    tokens.filter(|token| token.0 != Kind::Whitespace).collect()
}

#[test]
fn each_of_these_is_one_token() {
    let cases: [(Kind, &[&str]); 9] = [
        (
            Kind::Number,
            &["0xE+1", "1'000", ".5e-3f", "1.2.3", "0x1p-3", "1e\\\n+2", "1é", ".\\\n5"],
        ),
        (Kind::Identifier, &["$a$", "größe", "a😀", "u8", "LR"]),
        (Kind::EscapedIdentifier, &["a\\\nb", "\\\r\na", "a\\ \t\nb", "\\u00e9", "a\\U0001F600"]),
        (
            Kind::String,
            &["\"\"", "u8\"a\\\"b\"", "L\\\n\"a\\\nb\"", "R\"x(a\n)\")x\"", "\"\\\\\n\"\""],
        ),
        (Kind::Character, &["'a'", "'\\''", "u8'a'", "U'\"'", "'ab'"]),
        (Kind::Comment, &["/**/", "/*/*/", "// a\\\nb", "/\\\n* a *\\\r\n\\\n/", "/\\\n/"]),
        (
            Kind::Error,
            &["''", "L\"open", "'\\", "/* open", "R\"(open\n", "@", "\\", "😀", "\\u0041"],
        ),
        (Kind::HashHash, &["##", "%:%:", "%:%\\\n:", "#\\\n#"]),
        (Kind::Ellipsis, &["...", "..\\\n.", ".\\\n.\\\n."]),
    ];
    for (kind, texts) in cases {
        for &text in texts {
            assert_eq!(lex(text), [(kind, text)]);
        }
    }
}

#[test]
fn tokens_end_where_clang_ends_them() {
    let cases: [(&str, &[&str]); 10] = [
        ("a+++b", &["a", "++", "+", "b"]),
        ("1+2-x", &["1", "+", "2", "-", "x"]),
        ("1$", &["1", "$"]),
        ("%:%..<::", &["%:", "%", ".", ".", "<:", ":"]),
        ("a\\\n+\\\n b", &["a", "\\\n+", "b"]),
        ("x\"s\"R'c'", &["x", "\"s\"", "R", "'c'"]),
        ("\"open\r\nx", &["\"open", "x"]),
        ("a\\u12 b\u{A0}c", &["a", "\\", "u12", "b", "c"]),
        ("// a\rb", &["// a", "b"]),
        ("/* *\n/ */;", &["/* *\n/ */", ";"]),
    ];
    for (text, expected) in cases {
        assert_eq!(lex(text).iter().map(|token| token.1).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn every_spelling_of_a_name_is_one_symbol() {
    let mut pool = Pool::new();
    let text = "café ca\\\nfé caf\\u00e9 caf\\U000000E9 caf\\u{e9} \\\ncaf\\u00\\\r\ne9";
    let symbols: Vec<_> =
        Lexer::<Kind>::new(text, &mut pool).unwrap().filter_map(|t| t.symbol).collect();
    assert_eq!(symbols, [pool.get("café").unwrap(); 6]);
}

#[test]
fn a_splice_anywhere_changes_no_token() {
    let pieces =
        "a u8 L 1 e . + - < > : % = # & / * \" ' \\ \\u00e9 é".split(' ').chain([" ", "\n"]);
    let pieces: Vec<&str> = pieces.collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5_000 {
        let plain: String = (0..12).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        if plain.replace(' ', "").contains("\\\n") {
            continue;
        }
        let spliced: String = plain
            .chars()
            .map(|c| if rng.u8(..3) == 0 { format!("\\\n{c}") } else { c.into() })
            .collect();
        let unspliced = |text| -> Vec<_> {
            lex(text)
                .into_iter()
                .map(|(kind, text)| (kind.class(), text.replace("\\\n", "")))
                .collect()
        };
        assert_eq!(unspliced(&spliced), unspliced(&plain), "{spliced:?}");
    }
}

#[test]
fn huge_tokens_need_no_stack() {
    let ten_megabytes = |piece: &str| piece.repeat(10_000_000 / piece.len());
    let cases = [
        (format!("\"{}\"", ten_megabytes("text \\n")), Kind::String, 1),
        (format!("/*{}*/", ten_megabytes("* text / \n")), Kind::Comment, 1),
        (format!("//{}", ten_megabytes("text \\\n")), Kind::Comment, 1),
        (ten_megabytes("name"), Kind::Identifier, 1),
        ("1e+".repeat(300_000), Kind::Number, 1),
        (format!("+{}+", "\\\n".repeat(300_000)), Kind::PlusPlus, 1),
        ("/**/".repeat(1_000_000), Kind::Comment, 1_000_000),
    ];
    for (text, kind, count) in cases {
        let kinds: Vec<Kind> =
            Lexer::new(&text, &mut Pool::new()).unwrap().map(|t| t.kind).collect();
        assert!(kinds == vec![kind; count], "{kind:?}");
    }
}

/// One or more of each kind, as it is usually written and as it rarely is.
const TOKENS: &str = "x $y_1 größe a\\\nb \\u00e9 0 1.5e+3f .5 0x1p-3 1'000 'c' L'c' \"s\\\"\" u8\"s\" R\"(\n)\" /*\n*/ //c\n @ \
    \t\r\n\0 \u{A0} ( ) [ ] { } <: :> <% %> , ; ? ~ . ... -> : :: # ## %: %:%: + ++ - -- * / % & && | || ^ ! < > << >> \
    <= >= == != = += -= *= /= %= &= |= ^= <<= >>= +\\\n+ .\\\n..";

#[test]
fn blocks_agree_with_the_patterns() {
    assert_blocks_agree::<Kind>(&[TOKENS]);
}

#[test]
fn every_token_is_the_same_at_every_offset_of_a_block_and_at_the_end() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut filler =
        |length| String::from_iter((0..length).map(|_| random.choice(['a', ' ', ';']).unwrap()));
    let (mut ours, mut theirs, mut tokens) = (Pool::new(), Pool::new(), TokenBuffer::default());
    for token in TOKENS.split(' ') {
        for offset in 0..=64 {
            let at_offset = format!("{}{token}{}", filler(offset), filler(80));
            for text in [at_offset, format!("{}{token}", filler(80 + offset))] {
                let expected: Vec<_> = Lexer::<Kind>::new(&text, &mut theirs).unwrap().collect();
                for (name, instructions) in Instructions::available() {
                    let lexer = Lexer::new(&text, &mut ours).unwrap();
                    lexer
                        .with_instructions(Some(instructions))
                        .fill(&mut tokens, Trivia::Keep)
                        .unwrap();
                    assert_eq!(Vec::from_iter(tokens.iter()), expected, "{name}: {text:?}");
                }
            }
        }
    }
}
