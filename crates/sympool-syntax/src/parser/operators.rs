//! Expressions, by the precedence of their operators.

use std::mem;

use crate::{Parser, Syntax};

/// The operators of one precedence, by their texts, and the kind of node that they make.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Operators<K: Syntax> {
    /// `a - b - c` is `(a - b) - c`.
    Left(&'static [&'static str], K),
    /// `a = b = c` is `a = (b = c)`.
    Right(&'static [&'static str], K),
    /// `-a`
    Prefix(&'static [&'static str], K),
    /// `a?`, `a.b` or `a(b)`. The function is called at the operator, and takes it with all that belongs to it.
    Postfix(&'static [&'static str], K, fn(&mut Parser<'_, K>)),
}

/// The first bytes of the operators in the table that is in use. They rule out most tokens at once.
#[derive(Default)]
pub(super) struct OperatorStarts {
    /// Its address and its length.
    table: (usize, usize),
    /// One bit for each byte. Those beyond ASCII share the bits of others.
    bytes: u128,
}

impl OperatorStarts {
    #[inline]
    fn of<K: Syntax>(table: (usize, usize), levels: &[Operators<K>]) -> OperatorStarts {
        let mut bytes = 0;
        for operators in levels {
            for first in operators.parts().0.iter().filter_map(|text| text.bytes().next()) {
                bytes |= 1 << (first % 128);
            }
        }
        OperatorStarts { table, bytes }
    }

    #[inline]
    fn has(&self, first: u8) -> bool {
        self.bytes & 1 << (first % 128) != 0
    }
}

impl<K: Syntax> Parser<'_, K> {
    /// Operands, with operators between and around them. `levels` starts with those that bind most loosely, and
    /// `operand` reports its own errors. It counts as [nested](Parser::nested).
    ///
    /// ```
    /// # use sympool_syntax::{Operators, Parser, Tree, kinds};
    /// # kinds! { enum Kind { #[regex("[a-z]+")] Name, #[regex("[-+*(),]")] Sign, Binary, Negation, Call } }
    /// # impl sympool_lex::TokenKind for Kind {
    /// #     const ERROR: Kind = Kind::Unknown;
    /// #     fn is_name(self) -> bool { self == Kind::Name }
    /// # }
    /// # let (source, mut pool) = (sympool_diagnostics::Source::new("a", "a+-f(b)*c"), sympool_intern::Pool::new());
    /// const LEVELS: &[Operators<Kind>] = &[
    ///     Operators::Left(&["+", "-"], Kind::Binary),
    ///     Operators::Left(&["*"], Kind::Binary),
    ///     Operators::Prefix(&["-"], Kind::Negation),
    ///     Operators::Postfix(&["("], Kind::Call, |parser| parser.list("(", ",", ")", expression)),
    /// ];
    ///
    /// fn expression(parser: &mut Parser<'_, Kind>) {
    ///     parser.expression(LEVELS, |parser| _ = parser.expect(Kind::Name));
    /// }
    ///
    /// let tree = Tree::parse(&source, &mut pool, expression);
    /// let nodes = tree.root().descendants().skip(1).filter(|it| !it.is_token());
    /// assert!(nodes.map(|node| node.text()).eq(["a+-f(b)*c", "-f(b)*c", "-f(b)", "f(b)"]));
    /// ```
    pub fn expression(&mut self, levels: &[Operators<K>], mut operand: impl FnMut(&mut Self)) {
        // While an outer expression borrows a table, no other table can have its address.
        let table = (levels.as_ptr().addr(), levels.len());
        if self.operator_starts.table == table {
            return self.expression_from(0, levels, &mut operand);
        }
        let outer = mem::replace(&mut self.operator_starts, OperatorStarts::of(table, levels));
        self.expression_from(0, levels, &mut operand);
        self.operator_starts = outer;
    }

    /// An expression whose operators, apart from prefixes, are of the level `loosest` or later.
    fn expression_from(
        &mut self,
        loosest: usize,
        levels: &[Operators<K>],
        operand: &mut impl FnMut(&mut Self),
    ) {
        self.nested(|parser| {
            let start = parser.mark();
            match parser.operator(levels, 0, true) {
                Some((level, Operators::Prefix(_, kind))) => {
                    parser.bump();
                    parser.expression_from(level, levels, operand);
                    parser.close(start, kind);
                }
                _ => operand(parser),
            }
            while let Some((level, operators)) = parser.operator(levels, loosest, false) {
                if let Operators::Postfix(_, _, rest) = operators {
                    rest(parser);
                } else {
                    parser.bump();
                    let is_left = matches!(operators, Operators::Left(..));
                    parser.expression_from(level + usize::from(is_left), levels, operand);
                }
                parser.close(start, operators.parts().1);
            }
        });
    }

    #[inline]
    fn operator(
        &self,
        levels: &[Operators<K>],
        loosest: usize,
        is_prefix: bool,
    ) -> Option<(usize, Operators<K>)> {
        let text = self.bytes();
        let first = text.first().filter(|&&first| self.operator_starts.has(first))?;
        let is_here = |operator: &&str| {
            operator.as_bytes().first() == Some(first) && operator.as_bytes() == text
        };
        for (level, &operators) in levels.iter().enumerate().skip(loosest) {
            if operators.parts().0.iter().any(is_here)
                && matches!(operators, Operators::Prefix(..)) == is_prefix
            {
                return Some((level, operators));
            }
        }
        None
    }
}

impl<K: Syntax> Operators<K> {
    fn parts(self) -> (&'static [&'static str], K) {
        match self {
            Operators::Left(texts, kind)
            | Operators::Right(texts, kind)
            | Operators::Prefix(texts, kind)
            | Operators::Postfix(texts, kind, _) => (texts, kind),
        }
    }
}
