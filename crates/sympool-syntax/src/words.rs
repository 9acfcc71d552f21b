//! Which keywords may come next. Each is put at the end of the text, to see whether the grammar takes it.

use std::ops::Range;

use sympool_diagnostics::{Source, TextRange, TextSize};
use sympool_intern::{LentPool, Pool};

use crate::entry::Entry;
use crate::parser::{Mending, Plan};
use crate::{Parser, Syntax};

/// How much text may be parsed for each word.
const MAX_SHORTENED: usize = 32 << 10;

/// Those of some words that a grammar would take after a text, and not as a name. If a line starts there, so would be
/// those that could follow a `;`, since that may be yet to be typed.
///
/// The grammar is called many times. The statements before the last are left out of those calls, and there are no
/// words if over 32 KiB remain. A grammar that looks ahead should do so with [`Parser::peek`] or
/// [`Parser::looks_like`], to which anything may follow the word.
///
/// ```
/// # use sympool_syntax::{Parser, kinds, words_after};
/// # kinds! {
/// #     #[logos(skip " +")]
/// #     enum Kind { #[regex("[a-z]+")] Name, #[regex("let|be")] Keyword, #[token(";")] Sign }
/// # }
/// # impl sympool_lex::TokenKind for Kind {
/// #     const ERROR: Kind = Kind::Unknown;
/// #     fn is_name(self) -> bool { self == Kind::Name }
/// # }
/// fn file(parser: &mut Parser<'_, Kind>) {
///     parser.statements(";", "let", |parser| {
///         parser.expect("let");
///         parser.expect(Kind::Name);
///         parser.expect("be");
///         parser.expect(Kind::Name);
///         parser.expect(";");
///     });
/// }
///
/// assert_eq!(words_after("let a be b; ", &["be", "let"], file), ["let"]);
/// assert_eq!(words_after("let a be b; let c ", &["be", "let"], file), ["be"]);
/// ```
pub fn words_after<'w, K: Syntax>(
    text: &str,
    words: &[&'w str],
    grammar: impl Fn(&mut Parser<'_, K>),
) -> Vec<&'w str> {
    let mut prober = Prober { grammar: &grammar, pool: Pool::new() };
    let first = prober.parse(text, true);
    let gap = &text[first.end_of_tokens.into()..];
    let shortened = without(text, first.passed_statements);
    if shortened.len() > MAX_SHORTENED {
        return Vec::new();
    }
    let starts_line = gap.contains(['\n', '\r']) && K::SIGNS.contains(&";");
    let ended = format!("{shortened};");
    let mut fitting = words.to_vec();
    fitting.retain(|word| {
        prober.takes(&shortened, gap.len(), word) || starts_line && prober.takes(&ended, 0, word)
    });
    fitting
}

/// What a parser has made of a text that may go on.
pub(crate) struct OpenEnded<K> {
    pub(crate) entries: Vec<Entry<K>>,
    /// The statements that another follows in the same list.
    pub(crate) passed_statements: Vec<TextRange>,
    pub(crate) end_of_tokens: TextSize,
}

struct Prober<'g, K: Syntax> {
    grammar: &'g dyn Fn(&mut Parser<'_, K>),
    pool: Pool,
}

impl<K: Syntax> Prober<'_, K> {
    fn parse(&mut self, text: &str, is_hopeful: bool) -> OpenEnded<K> {
        let (source, mut pool) = (Source::new("", text), LentPool::from(&mut self.pool));
        let parser = Parser::new(&source, &mut pool, Mending::new(text, 0), Plan::new());
        parser.run_open_ended(self.grammar, is_hopeful)
    }

    /// `gap` is how many bytes of `before` follow its last token.
    fn takes(&mut self, before: &str, gap: usize, word: &str) -> bool {
        // A word that is a name if the right tokens follow may still be a keyword if they do not.
        for is_hopeful in [true, false] {
            let mut is_name = false;
            for entry in self.parse(&[before, word].concat(), is_hopeful).entries {
                let range = Range::<usize>::from(entry.range);
                if entry.kind() == K::INVALID
                    && range.end + gap >= before.len()
                    && range.start <= before.len()
                {
                    return false;
                }
                is_name |=
                    entry.is_token() && entry.kind().is_name() && range.start == before.len();
            }
            if !is_name {
                return true;
            }
        }
        false
    }
}

/// The ranges may overlap.
fn without(text: &str, mut ranges: Vec<TextRange>) -> String {
    ranges.sort_unstable_by_key(|range| range.start());
    let (mut rest, mut end) = (String::new(), TextSize::new(0));
    for range in ranges {
        if range.start() > end {
            rest.push_str(&text[TextRange::new(end, range.start())]);
        }
        end = end.max(range.end());
    }
    rest + &text[end.into()..]
}
