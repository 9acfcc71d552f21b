//! A parsed text.

use std::sync::OnceLock;

use rowan::GreenNode;
use sympool_diagnostics::{Diagnostic, Source, TextSize};
use sympool_intern::{LentPool, Trace, Tracer};

use crate::entry::Entry;
use crate::parser::{Mending, Plan, braces};
use crate::{Element, Parser, Syntax, SyntaxNode};

type Grammar<'g, K> = &'g dyn Fn(&mut Parser<'_, K>);

/// The syntax of one source, with its errors. Any text has one. The [crate's page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Tree<K> {
    source: Source,
    pub(crate) entries: Vec<Entry<K>>,
    diagnostics: Vec<Diagnostic>,
    green: OnceLock<GreenNode>,
}

impl<K: Syntax> Tree<K> {
    /// Parses a source with `grammar`, and interns its names. `pool` is a `&mut Pool`, a `&SharedPool` or a
    /// `&mut LentPool`. Tokens that the grammar leaves over are an error.
    ///
    /// # Panics
    ///
    /// If the grammar looks at one token a million times, which means that a loop of its own makes no progress. The
    /// loops of [`Parser`] always do.
    pub fn parse<'p>(
        source: &Source,
        pool: impl Into<LentPool<'p>>,
        grammar: impl FnOnce(&mut Parser<'_, K>),
    ) -> Tree<K> {
        let mut pool = pool.into();
        let mut parser = Parser::new(source, &mut pool, Mending::none(), Plan::new());
        grammar(&mut parser);
        Tree::of(parser)
    }

    /// Like [`parse`](Tree::parse), but a missing bracket or separator is found, reported as that, and parsed as if it
    /// were there. The signs are those of [`Syntax::SIGNS`]. Where a brace is missing, the indentation tells.
    ///
    /// A text with an error is parsed several times, and so are its [statements](Parser::statements). So the rules must
    /// have no effect but on the parser. The time is in line with the text's length, since after too many errors no
    /// more are mended.
    ///
    /// # Panics
    ///
    /// As for `parse`.
    pub fn parse_mending<'p>(
        source: &Source,
        pool: impl Into<LentPool<'p>>,
        grammar: impl Fn(&mut Parser<'_, K>),
    ) -> Tree<K> {
        let mut pool = pool.into();
        match Tree::if_sound(source, LentPool::from(&mut pool), &grammar) {
            Some(tree) => tree,
            None => Tree::best_mended(source, pool, &grammar),
        }
    }

    fn if_sound(source: &Source, pool: LentPool<'_>, grammar: Grammar<'_, K>) -> Option<Tree<K>> {
        let mut pool = pool;
        let mut parser = Parser::new(source, &mut pool, Mending::none(), Plan::new());
        parser.run_to_first_error(grammar).then(|| Tree::of(parser))
    }

    /// Indentation can mislead, so the braces that it asks for must not make for more errors.
    fn best_mended(source: &Source, mut pool: LentPool<'_>, grammar: Grammar<'_, K>) -> Tree<K> {
        let text = source.text();
        let surplus = braces::surplus::<K>(text);
        let mut parse = |plan: Plan<K>| {
            let surplus = surplus - surplus.signum() * plan.len() as isize;
            let mut pool = LentPool::from(&mut pool);
            let mut parser = Parser::new(source, &mut pool, Mending::new(text, surplus), plan);
            parser.run_mending(grammar);
            Tree::of(parser)
        };
        let plan = braces::plan::<K>(text, surplus);
        let planned = plan.len();
        let tree = parse(plan);
        if planned == 0 || tree.diagnostics.len() <= planned {
            return tree;
        }
        let other = parse(Plan::new());
        if other.diagnostics.len() < tree.diagnostics.len() { other } else { tree }
    }

    fn of(parser: Parser<'_, K>) -> Tree<K> {
        let source = parser.source().clone();
        let (entries, diagnostics) = parser.finish();
        Tree { source, entries, diagnostics, green: OnceLock::new() }
    }

    /// The source that was parsed.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The syntax errors, and a warning if the file's encoding was guessed and that matters.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The node that holds the whole text.
    #[inline]
    pub fn root(&self) -> Element<'_, K> {
        Element::at(self, 0)
    }

    /// The recorded tokens that an offset is in or touches, the later one first.
    pub fn tokens_at(&self, offset: TextSize) -> impl Iterator<Item = Element<'_, K>> {
        let begun = self.entries.partition_point(|entry| entry.range.start() <= offset);
        let earlier = (0..begun).rev().map(|index| Element::at(self, index));
        earlier.filter(|it| it.is_token()).take_while(move |token| token.range().end() >= offset)
    }

    /// The root of the lossless [`rowan`] tree, which has parents, siblings and trivia. The first call builds it.
    pub fn syntax(&self) -> SyntaxNode<K> {
        SyntaxNode::new_root(self.green.get_or_init(|| self.root().to_green()).clone())
    }

    /// The flat tree for a snapshot test: a line for each node and token, and then one for each diagnostic.
    pub fn dump(&self) -> String {
        let mut text = String::new();
        let mut ends = Vec::new();
        for (index, element) in self.root().descendants().enumerate() {
            while ends.pop_if(|end| *end < index).is_some() {}
            text += &format!("{}{element:?}", "  ".repeat(ends.len()));
            if element.is_token() {
                text += &format!(" {:?}", element.text());
            }
            text.push('\n');
            ends.push(index + element.entry.inner_len());
        }
        for diagnostic in &self.diagnostics {
            text += &format!("{diagnostic}\n");
        }
        text
    }
}

impl<K: Syntax> Trace for Tree<K> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        for entry in &self.entries {
            entry.symbol().trace(tracer);
        }
    }
}
