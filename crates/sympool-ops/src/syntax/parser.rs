//! The parser's state: a cursor over tokens that builds the tree as it moves.

use std::ops::Range;

use logos::Logos;
use sympool_diagnostics::{
    Diagnostic, DiagnosticList, Severity, Source, Span, TextRange, TextSize,
};
use sympool_intern::LentPool;
use sympool_lex::{Lexer, Token, TokenBuffer, TokenKind, Trivia};

use super::flat::{Recorder, Start};
use super::{SyntaxKind, SyntaxTree};
use crate::codes;

pub(super) struct Parser<'a> {
    pub(super) source: &'a Source,
    text: &'a str,
    lexer: Lexer<'a, 'a, SyntaxKind, LentPool<'a>>,
    batch: TokenBuffer<SyntaxKind>,
    /// Never trivia.
    current: Token<SyntaxKind>,
    previous: Token<SyntaxKind>,
    recorder: Recorder,
    pub(super) diagnostics: DiagnosticList,
    /// Set from a statement's first error to the start of the next, to keep back those it causes.
    pub(super) is_recovering: bool,
    /// An unterminated literal or comment may have swallowed a closing brace.
    pub(super) has_lost_text: bool,
    /// How many more `{` than `}` the text has, once that was needed.
    pub(super) surplus_braces: Option<usize>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a Source, pool: &'a mut LentPool<'a>) -> Parser<'a> {
        let text = source.text();
        let lexer = Lexer::new(text, pool).expect("a source is shorter than the lexer's limit");
        let nothing = Token::new(SyntaxKind::End, TextRange::default(), None);
        let mut parser = Parser {
            source,
            text,
            lexer,
            batch: TokenBuffer::default(),
            current: nothing,
            previous: nothing,
            recorder: Recorder::new(),
            diagnostics: DiagnosticList::default(),
            is_recovering: false,
            has_lost_text: false,
            surplus_braces: None,
        };
        parser.advance();
        parser
    }

    pub(super) fn finish(self) -> SyntaxTree {
        let mut diagnostics = self.diagnostics.finish();
        // The errors are those of names that lexed as unknown tokens, and would only mislead.
        if let Some(sympool_lex::LexError::NameRefused { range, cause }) = self.lexer.refusal() {
            let message = format!("the pool refuses this name: {cause}");
            diagnostics = vec![codes::LIMIT_EXCEEDED.at(self.source.span(range), message, "")];
        }
        let comments = comments(self.text, TextRange::up_to(TextSize::of(self.text)));
        diagnostics.extend(self.source.encoding_warning(comments));
        SyntaxTree::new(
            self.source.clone(),
            self.recorder.finish(TextSize::of(self.text)),
            diagnostics,
        )
    }

    #[inline]
    pub(super) fn kind(&self) -> SyntaxKind {
        self.current.kind
    }

    #[inline]
    pub(super) fn at(&self, kind: SyntaxKind) -> bool {
        self.current.kind == kind
    }

    pub(super) fn range(&self) -> TextRange {
        self.current.range
    }

    pub(super) fn text(&self) -> &'a str {
        &self.text[self.current.range]
    }

    /// The text from the start of the current token on.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.range().start().into()..]
    }

    pub(super) fn span(&self) -> Span {
        self.source.span(self.range())
    }

    pub(super) fn previous(&self) -> Token<SyntaxKind> {
        self.previous
    }

    /// The empty span just after the previous token, where something missing belongs.
    pub(super) fn gap(&self) -> Span {
        self.source.span(TextRange::empty(self.previous.range.end()))
    }

    #[inline]
    pub(super) fn at_line_start(&self) -> bool {
        let between: Range<usize> = self.previous.range.end().into()..self.range().start().into();
        self.text.as_bytes()[between].iter().any(|byte: &u8| matches!(byte, b'\n' | b'\r'))
    }

    /// The kinds of the tokens after the current one, with keywords as names. They are lexed anew,
    /// so this is for rare paths.
    pub(super) fn lookahead(&self) -> impl Iterator<Item = SyntaxKind> + use<'a> {
        let rest = SyntaxKind::lexer(&self.text[usize::from(self.range().end())..]);
        rest.map(|kind| kind.unwrap_or(SyntaxKind::Unknown)).filter(|kind| !kind.is_trivia())
    }

    /// Moves the current token into the tree. It must not be the end.
    #[inline]
    pub(super) fn bump(&mut self) {
        debug_assert!(!self.at(SyntaxKind::End));
        self.recorder.token(self.current);
        self.previous = self.current;
        self.advance();
    }

    #[inline]
    pub(super) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    #[inline]
    pub(super) fn start(&mut self) -> Start {
        self.recorder.start(self.range().start())
    }

    #[inline]
    pub(super) fn finish_node(&mut self, start: Start, kind: SyntaxKind) {
        self.recorder.finish_node(start, kind);
    }

    /// Marks the node being built as broken, and reports why unless an earlier error is the cause.
    pub(super) fn error(&mut self, describe: impl FnOnce(&Parser<'a>) -> Diagnostic) {
        self.recorder.empty_node(SyntaxKind::Error);
        if !std::mem::replace(&mut self.is_recovering, true) {
            self.report(describe);
        }
    }

    /// Reports an error that leaves the structure in no doubt.
    pub(super) fn report(&mut self, describe: impl FnOnce(&Parser<'a>) -> Diagnostic) {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.push_with(Severity::Error, || describe(self));
        self.diagnostics = diagnostics;
    }

    #[inline]
    fn advance(&mut self) {
        self.current = self.batch.advance().unwrap_or_else(|| self.first_of_next_batch());
    }

    #[inline(never)]
    fn first_of_next_batch(&mut self) -> Token<SyntaxKind> {
        self.lexer.next_batch(&mut self.batch, Trivia::Skip);
        self.batch.advance().unwrap_or_else(|| {
            // A comment that is left open runs to the end, so no other needs a look.
            let rest = TextRange::new(self.current.range.end(), TextSize::of(self.text));
            if let Some(last) = comments(self.text, rest).last() {
                self.validate_comment(&self.text[last], last);
            }
            Token::new(SyntaxKind::End, TextRange::empty(rest.end()), None)
        })
    }
}

/// The comments in a part of `text` that starts with a token.
fn comments(text: &str, part: TextRange) -> impl Iterator<Item = TextRange> {
    let tokens = SyntaxKind::lexer(&text[part]).spanned();
    tokens.filter(|(kind, _)| *kind == Ok(SyntaxKind::Comment)).map(move |(_, span)| {
        TextRange::new((span.start as u32).into(), (span.end as u32).into()) + part.start()
    })
}
