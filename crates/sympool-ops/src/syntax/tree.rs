//! A parsed file.

use sympool_diagnostics::{Diagnostic, Source, TextRange, TextSize};
use sympool_intern::{LentPool, Pool, Trace, Tracer};
use sympool_syntax::Tree;

use super::kind::Element;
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
    tree: Tree<SyntaxKind>,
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
        self.tree.diagnostics()
    }

    /// The typed statements and declarations at the top level.
    pub fn statements(&self) -> impl Iterator<Item = ast::Statement<'_>> {
        self.tree.root().views()
    }

    /// The root of the untyped [`rowan`] tree, which the first call builds.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.tree.syntax().green().into_owned())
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
        Outcome::try_new(self.diagnostics().to_vec(), || {
            format::format(self.tree.root(), self.source.text()).ok_or_else(|| {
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
        self.tree.root().children().find_map(ast::Literal::cast)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics().iter().any(Diagnostic::is_error)
    }

    /// The operation string that an offset is in or touches.
    pub(crate) fn operation_string_at(&self, offset: TextSize) -> Option<TextRange> {
        let string = self.tree.tokens_at(offset).find(|token| token.kind() == SyntaxKind::OpString);
        string.map(Element::range)
    }

    fn parse_with(
        source: &Source,
        pool: LentPool<'_>,
        grammar: fn(&mut Parser<'_, '_>),
    ) -> SyntaxTree {
        let tree = if source.text().len() > SyntaxTree::MAX_LEN {
            let error = size::too_large(&format!("{} is", source.name()));
            Tree::parse(&Source::new(source.name(), ""), pool, |parser| parser.report(|_| error))
        } else {
            Tree::parse(source, pool, |cursor| Parser::run(cursor, grammar))
        };
        SyntaxTree { source: source.clone(), tree }
    }
}

impl Trace for SyntaxTree {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.tree.trace(tracer);
    }
}
