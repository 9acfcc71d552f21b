//! Lexing by blocks, in languages unlike C.

use std::panic::catch_unwind;

use logos::Logos;
use string_interner::DefaultStringInterner;
use sympool_intern::{Pool, Predefined, SharedPool, Symbol, predefined};
use sympool_lex::{
    Blocks, Instructions, Interner, Lexer, TokenBuffer, TokenKind, Trivia, assert_blocks_agree,
};

type Text = &'static str;

/// A language whose fixed tokens are listed once, for logos and for the blocks.
macro_rules! language {
    (
        $(#[$attribute:meta])* $name:ident { $($patterns:tt)* }
        fixed [$($text:literal)*]
        blocks $blocks:expr;
        $($items:item)*
    ) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq)]
        $(#[$attribute])*
        enum $name {
            $($patterns)*
            $(#[token($text, |_| $text)])*
            Fixed(Text),
            Error,
        }

        impl TokenKind for $name {
            const ERROR: Self = Self::Error;
            const BLOCKS: Option<Blocks<Self>> = Some($blocks.fixed(&[$(($text, Self::Fixed($text))),*]));
            $($items)*
        }
    };
}

language! {
    #[logos(skip r"[ \t\r]+")]
    Script {
        #[regex(r"[A-Za-z_$\u{c0}-\u{2ff}][A-Za-z0-9_$\u{c0}-\u{2ff}]*")] Name,
        #[regex(r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?|0x[0-9a-f]+")] Number,
        #[regex(r#""[^"\n]*""#)] String,
        #[regex("//[^\n]*", allow_greedy = true)] Comment,
    }
    fixed [
        "\n" "(" ")" "{" "}" "," ";" "." "..." "?" "?." "??" "??=" "=" "==" "===" "=>" "!" "!=" "!==" "+" "++" "+=" "-"
        "--" "-=" "*" "**" "**=" "/" "/=" "<" "<=" "<<" ">" ">=" ">>" ">>>" ">>>=" "&&" "||" "#!" "@@iterator"
        "if" "in" "of" "do" "let" "new" "for" "else" "const" "return" "function" "instanceof" "fifteen_letters"
        "exactly_16_bytes"
    ]
    blocks Blocks::names(Self::Name, "A-Za-z_$", "A-Za-z0-9_$")
        .numbers(Self::Number, "0-9", "0-9")
        .skip(" \t\r")
        .hard("/", "/")
        .hard_after_number(".");
    fn is_name(self) -> bool { self == Self::Name }
    fn is_trivia(self) -> bool { matches!(self, Self::Comment | Self::Fixed("\n")) }
}

predefined! { mod keyword { SELECT = "select", REM = "rem" } }

language! {
    Query {
        #[regex("[A-Za-z@][A-Za-z-]*")] Name,
        #[regex(r"\[[^\]\n]*\]")] Quoted,
        #[regex("[0-9][0-9_:]*")] Number,
        #[regex("[ \n]+")] Space,
        Select,
        Remark,
    }
    fixed ["-" "->" ":" "::" ":=" ".." "..=" "<=>" "<" "→" "group by" "0_" "\n\n"]
    blocks Blocks::names(Self::Name, "A-Za-z@", "A-Za-z-")
        .numbers(Self::Number, "0-9", "0-9_:")
        .space(Self::Space, " \n");
    const KEYWORDS: Predefined = keyword::ALL;
    const FOLD_CASE: bool = true;
    fn is_name(self) -> bool { matches!(self, Self::Name | Self::Quoted | Self::Number | Self::Fixed("::")) }
    fn is_trivia(self) -> bool { matches!(self, Self::Space | Self::Remark | Self::Fixed("::")) }
    fn keyword(symbol: Symbol) -> Option<Self> {
        Some(if symbol == keyword::SELECT { Self::Select } else { Self::Remark })
    }
    fn spelling<'a>(self, text: &'a str, _: &'a mut String) -> Option<&'a str> {
        (self == Self::Quoted).then(|| &text[1..text.len() - 1])
    }
}

language! {
    Crowded { #[regex("[a-z]+")] Name, }
    fixed [
        "!" "#" "%" "&" "*" ":" "<" "@" "^" "|" "~" "!#" "#%" "%&" "&*" "*:" ":<" "<@" "@^" "^|" "|~" "~!" "~@" "@!"
        "!#!" "#%#" "%&%" "&*&" "*:*" ":<:" "<@<" "@^@" "^|^" "|~|" "~!~"
    ]
    blocks Blocks::names(Self::Name, "a-z", "a-z");
    fn is_name(self) -> bool { self == Self::Name }
}

const SCRIPT: &str = "function área(w, h) { return w?.x ** 2.5e-3 >>> 0x1f; } // \"c\"\nlet s = \"text\" === letter;\n";

#[test]
fn keywords_with_patterns_long_operators_and_skipped_space() {
    assert_blocks_agree::<Script>(&[SCRIPT]);
}

#[test]
fn folded_names_and_tokens_that_overlap_names_numbers_and_space() {
    assert_blocks_agree::<Query>(&["SeLeCt a-B, [Order By] @x REM 1_0:2 x1 group by a::b\n\n"]);
}

#[test]
fn more_pairs_than_the_tables_hold() {
    assert_blocks_agree::<Crowded>(&[]);
}

#[test]
fn words_that_share_a_slot_are_told_apart() {
    const WORDS: [u8; 500] = {
        let (mut letters, mut index) = ([0; 500], 0);
        while index < 250 {
            (letters[2 * index], letters[2 * index + 1]) =
                (b'a' + index as u8 % 26, b'a' + index as u8 / 26);
            index += 1;
        }
        letters
    };
    #[derive(Logos, Clone, Copy, Debug, PartialEq)]
    #[logos(skip " +")]
    enum Words {
        #[regex("[a-z]+", |lexer| WORDS.chunks(2).position(|word| word == lexer.slice().as_bytes()).unwrap_or(250))]
        Word(usize),
    }
    impl TokenKind for Words {
        const ERROR: Self = Self::Word(251);
        const BLOCKS: Option<Blocks<Self>> = {
            let mut blocks = Blocks::names(Self::Word(250), "a-z", "a-z").skip(" ");
            let mut index = 0;
            while index < 250 {
                let Ok(word) = str::from_utf8(&WORDS.as_chunks::<2>().0[index]) else { panic!() };
                blocks = blocks.fixed(&[(word, Self::Word(index))]);
                index += 1;
            }
            Some(blocks)
        };
        fn is_name(self) -> bool {
            false
        }
    }
    let source =
        String::from_utf8(WORDS.as_chunks::<2>().0.join(&b' ')).unwrap() + &" other".repeat(20);
    let tokens = TokenBuffer::<Words>::new(Lexer::new(&source, &mut Pool::new()).unwrap()).unwrap();
    assert!(
        tokens.iter().map(|token| token.kind).eq((0..270).map(|index| Words::Word(index.min(250))))
    );
}

fn failure(check: fn()) -> String {
    *catch_unwind(check).unwrap_err().downcast().unwrap()
}

#[test]
fn a_wrong_declaration_is_reported_at_the_first_token_that_differs() {
    language! {
        Forgetful { #[regex("[a-z]+")] Name, #[regex("[ \n]+")] Space, #[token("<=")] AtMost, }
        fixed ["<" "="]
        blocks Blocks::names(Self::Name, "a-z", "a-z").space(Self::Space, " \n");
        fn is_name(self) -> bool { self == Self::Name }
    }
    let in_source = failure(|| assert_blocks_agree::<Forgetful>(&["a < b", "a\né <= b <= c"]));
    let expected = "blocks and logos disagree in sources[1], line 2, column 3, between \"é \" and \"<= b <= c           \"\n  \
        logos:  AtMost \"<=\" at 5..7\n  blocks: Fixed(\"<\") \"<\" at 5..6 (";
    assert!(in_source.starts_with(expected), "{in_source}");

    let generated = failure(|| assert_blocks_agree::<Forgetful>(&[]));
    assert!(
        generated.contains("in generated text") && generated.contains("logos:  AtMost"),
        "{generated}"
    );
}

#[test]
fn a_forgotten_exponent_and_a_respelled_name_are_found_unaided() {
    language! {
        Exponent { #[regex("[a-z]+")] Name, #[regex("[0-9]([0-9a-z]|e-[0-9])*")] Number, #[regex(" +")] Space, }
        fixed ["-"]
        blocks Blocks::names(Self::Name, "a-z", "a-z").numbers(Self::Number, "0-9", "0-9a-z").space(Self::Space, " ");
        fn is_name(self) -> bool { self == Self::Name }
    }
    assert!(failure(|| assert_blocks_agree::<Exponent>(&[])).contains("logos:  Number"));

    language! {
        Trimmed { #[regex("[a-z_]+")] Name, #[regex(" +")] Space, }
        fixed ["-"]
        blocks Blocks::names(Self::Name, "a-z_", "a-z_").space(Self::Space, " ");
        fn is_name(self) -> bool { self == Self::Name }
        fn spelling<'a>(self, text: &'a str, _: &'a mut String) -> Option<&'a str> { text.strip_prefix('_') }
    }
    assert!(failure(|| assert_blocks_agree::<Trimmed>(&[])).contains("interned as"));
}

#[test]
fn a_declaration_that_contradicts_itself_is_refused() {
    fn names() -> Blocks<()> {
        Blocks::names((), "a-z", "a-z0-9")
    }
    let cases: [(fn() -> _, &str); 6] = [
        (|| names().skip(" 0"), "as space"),
        (|| names().numbers((), "0-9a", "0-9a"), "both a name and a number"),
        (|| names().hard("é", "a"), "ASCII"),
        (|| names().hard_after_number("+-*"), "backward"),
        (|| names().fixed(&[("", ())]), "empty"),
        (|| names().fixed(&[("+", ()); 251]), "more than 250"),
    ];
    for (declare, cause) in cases {
        let message: &str = *catch_unwind(declare).unwrap_err().downcast().unwrap();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn batches_a_used_buffer_and_single_tokens_mix_freely() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut buffer = TokenBuffer::default();
    for round in 0..60 {
        let lines = (0..round * 2).map(|_| format!("n{} {SCRIPT}", random.u32(..500)));
        let source = String::from_iter(lines);
        let expected: Vec<_> = Lexer::<Script>::new(&source, &mut Pool::new()).unwrap().collect();
        let mut pool = Pool::new();
        let (mut lexer, mut found) = (Lexer::new(&source, &mut pool).unwrap(), Vec::new());
        for _ in 0..round % 5 {
            found.extend(lexer.by_ref().take(random.usize(..4)));
            assert_eq!(lexer.next_batch(&mut buffer, Trivia::Keep), found.len() < expected.len());
            assert!(buffer.len() < 1024);
            found.extend(std::iter::from_fn(|| buffer.advance()));
        }
        lexer.fill(&mut buffer, Trivia::Keep).unwrap();
        found.extend(std::iter::from_fn(|| buffer.advance()));
        assert_eq!(found, expected);
        assert_eq!(usize::from(buffer.range().start()), source.len());
        assert!(!lexer.next_batch(&mut buffer, Trivia::Keep) && buffer.is_empty());
    }
}

#[test]
fn a_long_run_of_trivia_does_not_end_the_batches() {
    let (source, mut pool) = ("\n".repeat(5_000) + "last", Pool::new());
    let mut lexer = Lexer::<Script>::new(&source, &mut pool).unwrap();
    let mut batch = TokenBuffer::default();
    assert!(lexer.next_batch(&mut batch, Trivia::Skip));
    assert_eq!(Vec::from_iter(batch.iter().map(|token| &source[token.range])), ["last"]);
}

#[test]
fn every_interner_gives_the_symbols_and_the_refusal_of_single_tokens() {
    fn check<I: Interner<Symbol: PartialEq + std::fmt::Debug>>(mut ours: I, mut theirs: I) -> bool {
        let source = String::from_iter((0..400).map(|n| format!("SELECT Name {} ", n % 90)));
        let mut single = Lexer::<Query, I>::new(&source, &mut theirs).unwrap();
        let expected: Vec<_> = single.by_ref().collect();
        let mut tokens = TokenBuffer::default();
        let filled = Lexer::new(&source, &mut ours).unwrap().fill(&mut tokens, Trivia::Keep);
        assert_eq!((Vec::from_iter(tokens.iter()), filled.err()), (expected, single.refusal()));
        assert_eq!(tokens.peek().unwrap().kind, Query::Select);
        filled.is_ok()
    }
    let small = || Pool::builder().max_names(30).build();
    assert!(check(Pool::new(), Pool::new()));
    assert!(!check(small(), small()));
    assert!(check(&SharedPool::new(), &SharedPool::new()));
    assert!(check(DefaultStringInterner::default(), DefaultStringInterner::default()));
}

#[test]
fn the_best_instructions_of_this_processor_come_first() {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let expected = [
        ("AVX2", is_x86_feature_detected!("avx2")),
        ("SSE4.2", is_x86_feature_detected!("sse4.2")),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let expected =
        [("NEON", cfg!(target_feature = "neon")), ("SIMD128", cfg!(target_feature = "simd128"))];
    let expected = expected.into_iter().filter(|&(_, is_there)| is_there).map(|(name, _)| name);
    assert!(Instructions::available().map(|(name, _)| name).eq(expected));
}
