//! The parser's state: a cursor over tokens that builds the tree as it moves.

mod attempts;
pub(crate) mod braces;
mod errors;
mod lists;
mod nodes;
mod operators;
mod recovery;
mod repairs;
mod runs;
mod window;

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use sympool_diagnostics::{Diagnostic, Source, Span, TextRange, TextSize};
use sympool_intern::{LentPool, Symbol};
use sympool_lex::Token;

use self::attempts::Mode;
use self::operators::OperatorStarts;
pub use self::operators::Operators;
pub(crate) use self::repairs::Mending;
use self::window::{MAX_LOOKAHEAD, Repair, Slot, Window};
use crate::recorder::Recorder;
use crate::{Pattern, Syntax};

/// How often the grammar may look at one token.
const MAX_LOOKS: u32 = 1_000_000;

/// Signs to put in at some offsets, in the order of the text.
pub(crate) type Plan<K> = Vec<(TextSize, K, Repair)>;

/// A cursor over tokens, which builds a [`Tree`](crate::Tree) as it moves. It never stands on trivia. The
/// [crate's page](crate) has an example.
///
/// No method stops at an error. The first one in a statement is reported, and those that it causes are not, so a rule
/// can simply go on as if what it expected had been there.
pub struct Parser<'a, K: Syntax> {
    source: &'a Source,
    text: &'a str,
    window: Window<'a, K>,
    current: Slot<K>,
    previous: Slot<K>,
    looks_left: Cell<u32>,
    recorder: Recorder<K>,
    /// As many as a list of them would keep.
    diagnostics: Vec<Diagnostic>,
    /// How many there would be without that limit.
    reported: usize,
    /// How many rules are under way.
    depth: usize,
    /// [`Syntax::MAX_DEPTH`], or 0 if the grammar may be stuck.
    max_depth: usize,
    /// The position of the latest error, and how many it has had.
    failures: (usize, usize),
    was_too_deep: bool,
    /// Whether errors are kept back, as caused by an earlier one.
    is_recovering: bool,
    statement: Statement,
    /// What ends each of the open delimiters, without repeats.
    closers: Vec<&'static str>,
    operator_starts: OperatorStarts,
    mode: Mode,
    /// The position of the error at which the parser has halted.
    halted_at: Option<usize>,
    /// How many more tokens attempts may read again, and where the first was refused.
    retries_left: usize,
    gave_up_at: Option<TextRange>,
    mending: Mending<K>,
    /// For a text that may go on: the statements that another follows in the same list.
    passed_statements: Option<Vec<TextRange>>,
    /// Whether a look past the end of such a text sees whatever it looks for.
    is_hopeful: bool,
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
        if self.current.range.is_empty() {
            return self.absent_text();
        }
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
        self.previous.token()
    }

    /// The tokens after the current one, up to 256 of them.
    pub fn lookahead(&self) -> impl Iterator<Item = Token<K>> {
        self.window.ahead()
    }

    /// Whether the kind of a later token fits. The next one is at the distance 1.
    ///
    /// # Panics
    ///
    /// If the distance is over 256.
    #[inline]
    pub fn peek(&self, distance: usize, fits: impl FnOnce(K) -> bool) -> bool {
        assert!(distance <= MAX_LOOKAHEAD, "a parser sees {MAX_LOOKAHEAD} tokens ahead");
        let kind = self.window.kind_ahead(distance);
        fits(kind) || kind == K::END && self.is_hopeful
    }

    /// The text of the token after the current one, or nothing at the end.
    pub fn next_text(&self) -> &'a str {
        self.window.text_ahead(1)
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
        if !self.current.range.is_empty() {
            self.recorder.token(self.current.token());
            self.previous = self.current;
            self.advance();
        } else if self.kind() != K::END {
            self.take_repair();
        }
    }

    /// Moves the current token into the tree as another kind, such as a keyword that is a name here. It is interned if
    /// that kind is a name's.
    #[inline]
    pub fn bump_as(&mut self, kind: K) {
        if self.current.kind != kind && !self.current.range.is_empty() {
            self.change_kind(kind);
        }
        self.bump();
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

    pub(crate) fn new(
        source: &'a Source,
        pool: &'a mut LentPool<'a>,
        mending: Mending<K>,
        plan: Plan<K>,
    ) -> Parser<'a, K> {
        let text = source.text();
        let window = Window::new(text, pool, plan);
        Parser {
            source,
            text,
            current: window.current(),
            previous: Slot::end(0.into()),
            window,
            looks_left: Cell::new(MAX_LOOKS),
            recorder: Recorder::new(TextSize::of(text)),
            diagnostics: Vec::new(),
            reported: 0,
            depth: 0,
            max_depth: K::MAX_DEPTH,
            failures: (0, 0),
            was_too_deep: false,
            is_recovering: false,
            statement: Statement::default(),
            closers: Vec::new(),
            operator_starts: OperatorStarts::default(),
            mode: Mode::Recover,
            halted_at: None,
            retries_left: allowance(text),
            gave_up_at: None,
            mending,
            passed_statements: None,
            is_hopeful: false,
        }
    }

    /// The current token's text, with no look at the bounds of its characters.
    #[inline]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        self.look();
        if self.current.range.is_empty() {
            return self.absent_text().as_bytes();
        }
        &self.text.as_bytes()[Range::<usize>::from(self.current.range)]
    }

    /// The text of the end, or of a repair.
    #[cold]
    fn absent_text(&self) -> &'a str {
        if self.current.kind == K::END { "" } else { self.window.text_ahead(0) }
    }

    #[inline(never)]
    fn change_kind(&mut self, kind: K) {
        self.current.kind = kind;
        if !kind.is_name() || self.current.symbol.is_some() {
            return;
        }
        match self.window.lexer.interner_mut().try_intern(&self.text[self.current.range]) {
            Ok(symbol) => self.current.symbol = Some(symbol),
            Err(cause) => self.report(|parser| errors::refused(parser.span(), &cause)),
        }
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
        self.window.advance();
        self.current = self.window.current();
    }
}

/// How many tokens of a text may be read again by attempts, and how many by repairs.
fn allowance(text: &str) -> usize {
    text.len().saturating_mul(4).saturating_add(100_000)
}

impl<K: Syntax> fmt::Debug for Parser<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("current", &self.current.token()).finish_non_exhaustive()
    }
}
