//! The parser's state: a cursor over tokens that builds the tree as it moves.

mod errors;
mod lists;
mod operators;
mod recovery;

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use sympool_diagnostics::{Diagnostic, DiagnosticList, Source, Span, TextRange, TextSize};
use sympool_intern::{LentPool, Symbol};
use sympool_lex::{LexError, Lexer, Token, TokenBuffer, Trivia};

use self::operators::OperatorStarts;
pub use self::operators::Operators;
use crate::entry::Entry;
use crate::recorder::Recorder;
use crate::{Marker, Pattern, Syntax, lossless};

/// How often the grammar may look at one token.
const MAX_LOOKS: u32 = 1_000_000;
/// No batch of tokens but the last has fewer.
const MAX_LOOKAHEAD: usize = 256;

/// A cursor over tokens, which builds a [`Tree`](crate::Tree) as it moves. It never stands on trivia. The
/// [crate's page](crate) has an example.
///
/// No method stops at an error. The first one in a statement is reported, and those that it causes are not, so a rule
/// can simply go on as if what it expected had been there.
pub struct Parser<'a, K: Syntax> {
    source: &'a Source,
    text: &'a str,
    lexer: Lexer<'a, 'a, K, LentPool<'a>>,
    batch: TokenBuffer<K>,
    /// The batch after that one, so that looking ahead needs no lexing.
    following: TokenBuffer<K>,
    current: Token<K>,
    previous: Token<K>,
    looks_left: Cell<u32>,
    recorder: Recorder<K>,
    diagnostics: DiagnosticList,
    /// How many rules are under way.
    depth: usize,
    was_too_deep: bool,
    /// Whether errors are kept back, as caused by an earlier one.
    is_recovering: bool,
    statement: Statement,
    /// What ends each of the open delimiters, without repeats.
    closers: Vec<&'static str>,
    operator_starts: OperatorStarts,
}

/// The innermost statement that is under way.
#[derive(Clone, Copy, Default)]
struct Statement {
    start: TextSize,
    terminator: Option<&'static str>,
    has_failed: bool,
}

impl<'a, K: Syntax> Parser<'a, K> {
    /// The source that is being parsed.
    #[inline]
    pub fn source(&self) -> &'a Source {
        self.source
    }

    /// The kind of the current token, or after the last, [`Syntax::END`].
    #[inline]
    pub fn kind(&self) -> K {
        self.look();
        self.current.kind
    }

    /// The text of the current token. At the end it is empty.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.look();
        &self.text[self.current.range]
    }

    /// The symbol of the current token, if it is a name. [`Predefined::contains`](sympool_intern::Predefined::contains)
    /// tells from it whether the name is reserved.
    #[inline]
    pub fn symbol(&self) -> Option<Symbol> {
        self.look();
        self.current.symbol
    }

    /// Where the current token is.
    #[inline]
    pub fn range(&self) -> TextRange {
        self.current.range
    }

    /// The same as a span, for a diagnostic.
    pub fn span(&self) -> Span {
        self.source.span(self.range())
    }

    /// The empty span just after the previous token, where something missing belongs.
    pub fn gap(&self) -> Span {
        self.source.span(TextRange::empty(self.previous.range.end()))
    }

    /// The token before the current one. Before the first, it is an empty one of the kind [`Syntax::END`].
    #[inline]
    pub fn previous(&self) -> Token<K> {
        self.previous
    }

    /// The tokens after the current one, up to 256 of them.
    pub fn lookahead(&self) -> impl Iterator<Item = Token<K>> {
        let rest = (0..).map_while(|distance| self.batch.peek_nth(distance));
        rest.chain(self.following.iter()).take(MAX_LOOKAHEAD)
    }

    /// The text of the token after the current one, or nothing at the end.
    pub fn next_text(&self) -> &'a str {
        self.lookahead().next().map_or("", |token| &self.text[token.range])
    }

    /// Whether the current token fits a pattern.
    #[inline]
    pub fn at(&self, pattern: impl Pattern<K>) -> bool {
        pattern.matches(self)
    }

    /// Whether a line ends between the previous token and the current one.
    #[inline]
    pub fn at_line_start(&self) -> bool {
        let between: Range<usize> = self.previous.range.end().into()..self.range().start().into();
        self.text.as_bytes()[between].iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// Moves the current token into the tree. At the end it does nothing.
    #[inline]
    pub fn bump(&mut self) {
        if self.kind() != K::END {
            self.recorder.token(self.current);
            self.previous = self.current;
            self.advance();
        }
    }

    /// Takes the current token if it fits a pattern, and tells whether it did.
    #[inline]
    pub fn eat(&mut self, pattern: impl Pattern<K>) -> bool {
        let found = self.at(pattern);
        if found {
            self.bump();
        }
        found
    }

    /// Makes a node of the tokens that `inside` takes. It counts as [nested](Parser::nested).
    #[inline]
    pub fn node(&mut self, kind: K, inside: impl FnOnce(&mut Self)) {
        self.nested(|parser| {
            let start = parser.mark();
            inside(parser);
            parser.close(start, kind);
        });
    }

    /// Runs a rule, unless [`Syntax::MAX_DEPTH`] others are under way. Then it reports that, and skips what the rule
    /// would have taken.
    ///
    /// A rule that calls itself must go through this, or through a method that does: [`node`](Parser::node),
    /// [`delimited`](Parser::delimited), [`list`](Parser::list) or [`expression`](Parser::expression).
    #[inline]
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.depth == K::MAX_DEPTH {
            return self.skip_too_deep();
        }
        self.depth += 1;
        rule(self);
        self.depth -= 1;
    }

    /// Notes the current token as the start of nodes whose kind is not yet known, or that may not be needed.
    #[inline]
    pub fn mark(&mut self) -> Marker {
        self.recorder.mark(self.range().start())
    }

    /// Makes a node of all that was taken since a marker. Each further call wraps the nodes that came before, as in
    /// `a.b.c`. The markers that were made in between must not be used again.
    #[inline]
    pub fn close(&mut self, start: Marker, kind: K) {
        self.recorder.close(start, kind);
    }

    pub(crate) fn new(source: &'a Source, pool: &'a mut LentPool<'a>) -> Parser<'a, K> {
        let (text, nothing) = (source.text(), Token::new(K::END, TextRange::default(), None));
        let mut parser = Parser {
            diagnostics: DiagnosticList::default(),
            source,
            text,
            lexer: Lexer::new(text, pool).expect("a source is shorter than the lexer's limit"),
            batch: TokenBuffer::default(),
            following: TokenBuffer::default(),
            current: nothing,
            previous: nothing,
            looks_left: Cell::new(MAX_LOOKS),
            recorder: Recorder::new(TextSize::of(text)),
            depth: 0,
            was_too_deep: false,
            is_recovering: false,
            statement: Statement::default(),
            closers: Vec::new(),
            operator_starts: OperatorStarts::default(),
        };
        parser.lexer.next_batch(&mut parser.following, Trivia::Skip);
        parser.advance();
        parser
    }

    pub(crate) fn finish(mut self) -> (Vec<Entry<K>>, Vec<Diagnostic>) {
        if !self.at(K::END) {
            self.expected("the end of the file");
            self.skip_while(|_| true);
        }
        let (entries, too_deep) = self.recorder.finish();
        if let Some(offset) = too_deep.filter(|_| !self.was_too_deep) {
            self.diagnostics
                .push(errors::too_deep::<K>(self.source.span(TextRange::empty(offset))));
        }
        let mut diagnostics = self.diagnostics.finish();
        // The errors are those of names that lexed as unknown tokens, and would only mislead.
        if let Some(LexError::NameRefused { range, cause }) = self.lexer.refusal() {
            let error =
                Diagnostic::error("limit-exceeded", format!("the pool refuses this name: {cause}"));
            diagnostics = vec![error.with_primary(self.source.span(range), "")];
        }
        diagnostics.extend(self.source.encoding_warning(lossless::comments::<K>(self.text)));
        (entries, diagnostics)
    }

    /// The current token's text, with no look at the bounds of its characters.
    #[inline]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        self.look();
        &self.text.as_bytes()[Range::<usize>::from(self.current.range)]
    }

    #[inline]
    fn look(&self) {
        match self.looks_left.get().checked_sub(1) {
            Some(left) => self.looks_left.set(left),
            None => self.give_up(),
        }
    }

    #[cold]
    fn give_up(&self) -> ! {
        panic!("the grammar makes no progress at {}", self.span().location())
    }

    #[inline]
    fn advance(&mut self) {
        self.looks_left.set(MAX_LOOKS);
        // With one assignment for both arms, every token would pass through the stack.
        match self.batch.advance() {
            Some(token) => self.current = token,
            None => self.start_next_batch(),
        }
    }

    #[inline(never)]
    fn start_next_batch(&mut self) {
        std::mem::swap(&mut self.batch, &mut self.following);
        self.lexer.next_batch(&mut self.following, Trivia::Skip);
        let end = Token::new(K::END, TextRange::empty(TextSize::of(self.text)), None);
        self.current = self.batch.advance().unwrap_or(end);
    }
}

impl<K: Syntax> fmt::Debug for Parser<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("current", &self.current).finish_non_exhaustive()
    }
}
