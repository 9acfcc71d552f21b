//! Tokens from lexers that are no plain `TokenKind`.

use logos::Logos;
use sympool_intern::{BytePool, InternError, Pool};
use sympool_lex::{AnyLexer, Blocks, LexError, Lexer, TextRange, Token, TokenBuffer, TokenKind};

fn range(start: u32, end: u32) -> TextRange {
    TextRange::new(start.into(), end.into())
}

#[test]
fn a_lexer_of_your_own_fills_a_buffer() {
    let mut pool = Pool::new();
    pool.intern("garbage");
    let name = Token::new(1_u8, range(0, 1), Some(pool.intern("x")));
    let mut tokens: TokenBuffer<u8> = [name].into_iter().collect();
    tokens.extend([Token::new(2, range(2, 4), None)]);
    assert_eq!(pool.purge(&tokens).kept, 1);

    assert_eq!((tokens.eat(1), tokens.range()), (Some(name), range(2, 4)));
    tokens.advance();
    assert_eq!(tokens.range(), range(4, 4));

    tokens.clear();
    assert_eq!((tokens.len(), tokens.range()), (0, range(0, 0)));
    tokens.push(name);
    assert_eq!(tokens.peek(), Some(name));
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false, skip " ")]
enum Bytes {
    #[regex(b"[a-z\x80-\xFF]+")]
    Name,
}

#[test]
fn names_of_bytes_must_be_utf8_except_in_a_byte_pool() {
    let source = b"caf\xC3\xA9 caf\xE9 end";
    let mut pool = Pool::new();
    let mut lexer = AnyLexer::new(Bytes::lexer(source), &mut pool, |_| true).unwrap();
    let tokens: Vec<_> = lexer.by_ref().map(|token| (token.kind, token.symbol)).collect();
    let cause = InternError::NotUtf8 { offset: 3 };
    assert_eq!(lexer.refusal(), Some(LexError::NameRefused { range: range(6, 10), cause }));
    assert_eq!(
        tokens,
        [(Ok(Bytes::Name), pool.get("café")), (Err(()), None), (Ok(Bytes::Name), pool.get("end"))]
    );

    let mut pool = BytePool::new();
    let tokens: Vec<_> =
        AnyLexer::new(Bytes::lexer(source), &mut pool, |_| true).unwrap().collect();
    assert!(
        tokens
            .iter()
            .map(|token| &pool[token.symbol.unwrap()])
            .eq(source.split(|&byte| byte == b' '))
    );
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Mistake {
    #[default]
    Stray,
    TooLarge,
}

#[test]
fn tokens_may_borrow_own_and_fail() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = Mistake, skip " ")]
    enum Borrowed<'s> {
        #[regex(r"[A-Za-z\u{301}]+")]
        Name(&'s str),
        #[regex("'[a-z]*'", |lexer| lexer.slice().replace('\'', ""))]
        Text(String),
        #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Mistake::TooLarge))]
        Byte(u8),
    }
    let mut pool = Pool::new();
    let scanner = Borrowed::lexer("Cafe\u{301} 'text' 256 ?");
    let lexer =
        AnyLexer::new(scanner, &mut pool, |kind| matches!(kind, Borrowed::Name(_))).unwrap();
    let tokens: Vec<_> = lexer.normalize().map(|token| (token.kind, token.symbol)).collect();
    let expected = [
        (Ok(Borrowed::Name("Cafe\u{301}")), Some(pool.get("Caf\u{e9}").unwrap())),
        (Ok(Borrowed::Text("text".into())), None),
        (Err(Mistake::TooLarge), None),
        (Err(Mistake::Stray), None),
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn an_error_of_your_own_type_reaches_the_buffer() {
    #[derive(Logos, Clone, Copy, Debug, PartialEq)]
    #[logos(error = Mistake, skip " +")]
    enum Kind {
        #[regex("[a-z]+")]
        Name,
        #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Mistake::TooLarge))]
        Byte(u8),
        Error(Mistake),
    }
    impl TokenKind for Kind {
        const ERROR: Kind = Kind::Error(Mistake::Stray);
        const BLOCKS: Option<Blocks<Kind>> =
            Some(Blocks::names(Kind::Name, "a-z", "a-z").skip(" "));
        fn is_name(self) -> bool {
            self == Kind::Name
        }
        fn on_error<'s>(
            error: <Kind as Logos<'s>>::Error,
            _: TextRange,
            _: &mut <Kind as Logos<'s>>::Extras,
        ) -> Kind {
            Kind::Error(error)
        }
    }
    let tokens =
        TokenBuffer::new(Lexer::new(&"x 7 256 ? ".repeat(30), &mut Pool::new()).unwrap()).unwrap();
    let expected =
        [Kind::Name, Kind::Byte(7), Kind::Error(Mistake::TooLarge), Kind::ERROR].repeat(30);
    assert_eq!(Vec::from_iter(tokens.iter().map(|token: Token<Kind>| token.kind)), expected);
}
