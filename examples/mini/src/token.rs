//! The tokens, for `logos` and for the lexer's blocks.

use logos::Logos;
use sympool::lex::{Blocks, TokenKind};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+", skip(r"//[^\r\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Number,
    #[regex(r#""[^"\r\n]*""#)] Path,
    #[token("as")] As, #[token("fn")] Fn, #[token("import")] Import, #[token("let")] Let,
    #[token("mod")] Mod, #[token("package")] Package, #[token("pub")] Pub, #[token("use")] Use,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token("=")] Equals, #[token(",")] Comma, #[token(".")] Dot, #[token(";")] Semicolon,
    #[token(".*")] DotStar,
    Error,
}

impl TokenKind for Token {
    const ERROR: Token = Token::Error;
    #[rustfmt::skip]
    const BLOCKS: Option<Blocks<Token>> = Some(
        Blocks::names(Token::Name, "A-Za-z_", "A-Za-z0-9_")
            .numbers(Token::Number, "0-9", "0-9")
            .skip(" \t\r\n")
            .fixed(&[
                ("as", Token::As), ("fn", Token::Fn), ("import", Token::Import), ("let", Token::Let),
                ("mod", Token::Mod), ("package", Token::Package), ("pub", Token::Pub), ("use", Token::Use),
                ("(", Token::OpenParen), (")", Token::CloseParen), ("{", Token::OpenBrace), ("}", Token::CloseBrace),
                ("=", Token::Equals), (",", Token::Comma), (".", Token::Dot), (";", Token::Semicolon),
                (".*", Token::DotStar),
            ]),
    );

    fn is_name(self) -> bool {
        self == Token::Name
    }
}

#[test]
fn blocks_agree_with_logos() {
    let text =
        "package p; import \"a.mini\" as a; use a.*; pub fn f(x, y) { let z = a.g(1); } // the end";
    sympool::lex::assert_blocks_agree::<Token>(&[text]);
}
