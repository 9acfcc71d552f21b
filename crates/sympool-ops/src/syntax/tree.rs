//! A parsed file.

use std::sync::OnceLock;

use rowan::GreenNode;
use sympool_diagnostics::{Diagnostic, Source, TextRange, TextSize};
use sympool_intern::{LentPool, Pool, Trace, Tracer};

use super::flat::{Element, Entry, Recorder};
use super::parser::Parser;
use super::{SyntaxKind, SyntaxNode, ast, format};
use crate::{Outcome, codes, size};

/// The lossless syntax tree of one source, with its syntax errors. Any text has one.
///
/// ```
/// use sympool_diagnostics::Source;
/// use sympool_intern::Pool;
/// use sympool_ops::syntax::{SyntaxTree, ast::Statement};
///
/// let mut pool = Pool::new();
/// let text = "circle(1 2); // no comma\nlet size = 3;";
/// let tree = SyntaxTree::parse(&Source::new("a.ops", text), &mut pool);
/// assert_eq!(tree.syntax().text(), text);
/// assert_eq!(tree.diagnostics().len(), 1);
///
/// let Some(Statement::Let(declaration)) = tree.statements().last() else { panic!() };
/// assert_eq!(declaration.name().unwrap().symbol(), pool.get("size"));
/// ```
#[derive(Clone, Debug)]
pub struct SyntaxTree {
    source: Source,
    entries: Vec<Entry>,
    green: OnceLock<GreenNode>,
    diagnostics: Vec<Diagnostic>,
}

impl SyntaxTree {
    /// The longest text that is parsed, in bytes. A longer one gets an error and an empty tree.
    pub const MAX_LEN: usize = 128 << 20;

    /// How deep blocks may nest, and how deep a value may.
    pub const MAX_DEPTH: usize = 256;

    /// Parses `.ops` source, and interns its names into `pool`.
    pub fn parse(source: &Source, pool: &mut Pool) -> SyntaxTree {
        SyntaxTree::parse_into(source, LentPool::Alone(pool))
    }

    /// The source that was parsed.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The syntax errors, and any warning about the encoding.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The typed statements and declarations at the top level.
    pub fn statements(&self) -> impl Iterator<Item = ast::Statement<'_>> {
        self.root().statements()
    }

    /// The root of the untyped [`rowan`] tree, which the first call builds.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.get_or_init(|| self.root().to_green()).clone())
    }

    /// The text in the standard layout, unless it has syntax errors or would grow past
    /// [`SyntaxTree::MAX_LEN`].
    ///
    /// Comments, single empty lines, the line breaks in a list that starts on a new line, and the
    /// kind of line end are kept.
    ///
    /// ```
    /// use sympool_diagnostics::Source;
    /// use sympool_intern::Pool;
    /// use sympool_ops::syntax::SyntaxTree;
    ///
    /// let source = Source::new("a.ops", "def f(x){g(x,1)} // one");
    /// let formatted = SyntaxTree::parse(&source, &mut Pool::new()).format().into_result()?;
    /// assert_eq!(formatted, "def f(x) {\n    g(x, 1);\n} // one\n");
    /// # Ok::<(), sympool_ops::InputError>(())
    /// ```
    pub fn format(&self) -> Outcome<String> {
        Outcome::try_new(self.diagnostics.clone(), || {
            format::format(self.root(), self.source.text()).ok_or_else(|| {
                size::too_large(&format!("formatted, {} would be", self.source.name()))
            })
        })
    }

    /// The syntax errors, or else an error at the first place that [`SyntaxTree::format`] would
    /// change, if there is one.
    pub fn format_diagnostics(&self) -> Vec<Diagnostic> {
        let (text, formatted) = (self.source.text(), self.format());
        let unformatted =
            formatted.value().filter(|&formatted| formatted != text).map(|formatted| {
                let same = text.bytes().zip(formatted.bytes()).take_while(|(a, b)| a == b).count();
                let place = self.source.span(TextRange::empty((same as u32).into()));
                codes::UNFORMATTED.at(place, "the file is not formatted", "the first difference")
            });
        formatted.diagnostics().iter().cloned().chain(unformatted).collect()
    }

    pub(crate) fn parse_into(source: &Source, pool: LentPool<'_>) -> SyntaxTree {
        SyntaxTree::parse_with(source, pool, |parser| parser.file())
    }

    /// Parses one JSON value. Its names are all mistakes, so they go to a pool of their own.
    pub(crate) fn parse_json(source: &Source) -> SyntaxTree {
        SyntaxTree::parse_with(source, LentPool::Alone(&mut Pool::new()), |parser| {
            parser.json_file()
        })
    }

    /// The value of a tree from [`SyntaxTree::parse_json`].
    pub(crate) fn json(&self) -> Option<ast::Literal<'_>> {
        self.root().parts().find_map(ast::Literal::cast)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The operation string that an offset is in or touches.
    pub(crate) fn operation_string_at(&self, offset: TextSize) -> Option<TextRange> {
        let begun = self.entries.partition_point(|entry| entry.range.start() <= offset);
        let nearest = self.entries[..begun].iter().rev().filter(|entry| entry.is_token()).take(2);
        let strings = nearest.filter(|entry| entry.kind() == SyntaxKind::OpString);
        strings.map(|entry| entry.range).find(|range| range.contains_inclusive(offset))
    }

    pub(super) fn new(
        source: Source,
        entries: Vec<Entry>,
        diagnostics: Vec<Diagnostic>,
    ) -> SyntaxTree {
        SyntaxTree { source, entries, green: OnceLock::new(), diagnostics }
    }

    fn root(&self) -> Element<'_> {
        Element::root(&self.entries, self.source.text())
    }

    fn parse_with(source: &Source, pool: LentPool<'_>, grammar: fn(&mut Parser<'_>)) -> SyntaxTree {
        if source.text().len() > SyntaxTree::MAX_LEN {
            let errors = vec![size::too_large(&format!("{} is", source.name()))];
            return SyntaxTree::new(source.clone(), Recorder::new().finish(0.into()), errors);
        }
        // Rebinding shortens the lifetime to that of the parser.
        let mut pool = pool;
        let mut parser = Parser::new(source, &mut pool);
        grammar(&mut parser);
        parser.finish()
    }
}

impl Trace for SyntaxTree {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.entries.iter().for_each(|entry| entry.symbol().trace(tracer));
    }
}
