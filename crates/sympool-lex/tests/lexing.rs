//! The lexer as a language's author uses it.

use logos::Logos;
use string_interner::StringInterner;
use string_interner::backend::{BufferBackend, StringBackend};
use sympool_intern::{InternError, Pool, Predefined, SharedPool, Symbol, predefined};
use sympool_lex::{Interner, LexError, Lexer, TextRange, TokenBuffer, TokenKind};

predefined! { mod keyword { SELECT = "select", FROM = "from", COUNT = "count" } }

macro_rules! language {
    ($name:ident, normalize: $normalize:literal, fold: $fold:literal) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq)]
        enum $name {
            #[regex(r"[A-Za-z\u{c0}-\u{1fff}]+")]
            Name,
            #[regex(r#""[^"]*""#)]
            Quoted,
            #[regex(" +")]
            Space,
            Select,
            From,
            Error,
        }

        impl TokenKind for $name {
            const ERROR: Self = Self::Error;
            const KEYWORDS: Predefined = keyword::ALL;
            const NORMALIZE: bool = $normalize;
            const FOLD_CASE: bool = $fold;

            fn is_name(self) -> bool {
                matches!(self, Self::Name | Self::Quoted)
            }
            fn is_trivia(self) -> bool {
                self == Self::Space
            }
            fn is_quoted_name(self) -> bool {
                self == Self::Quoted
            }
            fn keyword(symbol: Symbol) -> Option<Self> {
                match symbol {
                    keyword::SELECT => Some(Self::Select),
                    keyword::FROM => Some(Self::From),
                    _ => None,
                }
            }
            fn spelling<'a>(self, text: &'a str, _: &'a mut String) -> Option<&'a str> {
                (self == Self::Quoted).then(|| &text[1..text.len() - 1])
            }
        }
    };
}

language!(Plain, normalize: false, fold: false);
language!(Normal, normalize: true, fold: false);
language!(Folded, normalize: false, fold: true);
language!(Both, normalize: true, fold: true);

fn names<K: TokenKind + for<'a> Logos<'a, Extras = ()>>(source: &str) -> Vec<String> {
    let mut pool = Pool::with_predefined(keyword::ALL);
    let symbols: Vec<_> =
        Lexer::<K>::new(source, &mut pool).unwrap().filter_map(|token| token.symbol).collect();
    symbols.into_iter().map(|symbol| pool[symbol].to_owned()).collect()
}

#[test]
fn normalizing_and_folding_are_independent() {
    let source = "Cafe\u{301} STRAßE Σας plain";
    assert_eq!(names::<Plain>(source), ["Cafe\u{301}", "STRAßE", "Σας", "plain"]);
    assert_eq!(names::<Normal>(source), ["Caf\u{e9}", "STRAßE", "Σας", "plain"]);
    assert_eq!(names::<Folded>(source), ["cafe\u{301}", "strasse", "σασ", "plain"]);
    assert_eq!(names::<Both>(source), ["caf\u{e9}", "strasse", "σασ", "plain"]);
}

#[test]
fn equivalent_spellings_fold_to_one_name() {
    let names = names::<Both>("\u{3b1}\u{345}\u{301} \u{3b1}\u{301}\u{345} \u{1fb4}");
    assert_eq!(names, ["\u{3ac}\u{3b9}"; 3]);
}

#[test]
fn a_quoted_name_keeps_its_case_and_is_no_keyword() {
    let source = r#"FROM "from" "Cafe" "#;
    assert_eq!(names::<Both>(source), ["from", "from", "Cafe"]);
    let tokens = TokenBuffer::new(
        Lexer::<Both>::new(source, &mut Pool::with_predefined(keyword::ALL)).unwrap(),
    );
    assert!(tokens.unwrap().iter().map(|token| token.kind).eq([
        Both::From,
        Both::Quoted,
        Both::Quoted
    ]));
}

#[test]
fn keywords_are_told_in_every_interner() {
    fn check(mut interner: impl Interner) {
        let lexer =
            Lexer::<Folded, _>::new("first second FROM count select", &mut interner).unwrap();
        let kinds: Vec<_> =
            lexer.map(|token| token.kind).filter(|kind| !kind.is_trivia()).collect();
        assert_eq!(kinds, [Folded::Name, Folded::Name, Folded::From, Folded::Name, Folded::Select]);
    }
    check(Pool::with_predefined(keyword::ALL));
    check(Pool::with_predefined(keyword::ALL).freeze().child());
    check(&SharedPool::from(Pool::with_predefined(keyword::ALL)));
    check(&SharedPool::new());
    check(Pool::new());
    check(Pool::with_predefined(Predefined::new(&["from", "select", "first"])));
    check(StringInterner::<StringBackend>::new());
    check(StringInterner::<StringBackend>::from_iter(keyword::ALL.names()));
    check(StringInterner::<BufferBackend>::from_iter(keyword::ALL.names()));
}

#[test]
fn tokens_cover_any_text_and_agree_with_string_interner() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces =
        ["a", "bc", "averyveryverylongname", " ", "\"", "é", "中", "😀", "\0", "\n", "from"];
    for _ in 0..500 {
        let source: String =
            (0..random.usize(..30)).map(|_| random.choice(pieces).unwrap()).collect();
        let (mut pool, mut model) = (Pool::new(), StringInterner::<StringBackend>::new());
        let ours: Vec<_> = Lexer::<Plain>::new(&source, &mut pool).unwrap().collect();
        let theirs: Vec<_> = Lexer::<Plain, _>::new(&source, &mut model).unwrap().collect();
        assert_eq!(ours.iter().map(|token| &source[token.range]).collect::<String>(), source);
        assert!(
            ours.iter()
                .map(|t| t.symbol.map(|s| &pool[s]))
                .eq(theirs.iter().map(|t| model.resolve(t.symbol?)))
        );
    }
}

#[test]
fn a_refused_name_is_an_error_token_and_lexing_goes_on() {
    let mut pool = Pool::builder().max_length(3).build();
    let mut lexer = Lexer::<Plain>::new("a toolong b", &mut pool).unwrap();
    let kinds: Vec<_> = lexer.by_ref().map(|token| token.kind).collect();
    assert_eq!(kinds, [Plain::Name, Plain::Space, Plain::Error, Plain::Space, Plain::Name]);
    let range = TextRange::new(2.into(), 9.into());
    let refusal =
        LexError::NameRefused { range, cause: InternError::TooLong { length: 7, limit: 3 } };
    assert_eq!(lexer.refusal(), Some(refusal));
    assert_eq!(
        TokenBuffer::new(Lexer::<Plain>::new("a toolong b", &mut pool).unwrap()).unwrap_err(),
        refusal
    );
}

#[test]
fn a_buffer_moves_both_ways_and_keeps_its_names() {
    let mut pool = Pool::new();
    pool.intern("garbage");
    let mut tokens =
        TokenBuffer::with_trivia(Lexer::<Plain>::new("a b", &mut pool).unwrap()).unwrap();
    assert_eq!(pool.purge(&tokens).kept, 2);

    assert_eq!((tokens.len(), tokens.previous(), tokens.peek_nth(3)), (3, None, None));
    let first = tokens.advance();
    let mark = tokens.mark();
    assert_eq!(
        (tokens.previous(), tokens.eat(Plain::Name), tokens.peek_nth(usize::MAX)),
        (first, None, None)
    );
    while tokens.advance().is_some() {}
    assert_eq!(tokens.range(), TextRange::empty(3.into()));
    tokens.rewind(mark);
    assert_eq!(tokens.peek(), tokens.get(1));
}

#[test]
fn the_scanning_callbacks_stop_where_a_comment_or_a_string_does() {
    use sympool_lex::scan;

    #[derive(Logos)]
    enum Piece {
        #[token("#", scan::line)]
        #[token("(*", |lexer| scan::through(lexer, "*)"))]
        #[regex("[\"']", scan::quoted)]
        Any,
    }

    for (token, rest, is_sound) in [
        ("# é", "\r\n#", true),
        ("#", "", true),
        ("(*)\n*)", "*)", true),
        ("(* é *", "", false),
        (r#""a\"é'\\""#, "\"", true),
        (r"'\é'", "'", true),
        ("\"a\\", "\n\"", false),
        ("'a\\", "", false),
    ] {
        let text = format!("{token}{rest}");
        let mut lexer = Piece::lexer(&text);
        assert_eq!((lexer.next().unwrap().is_ok(), lexer.slice()), (is_sound, token));
    }
}
