//! What a language tells the kit about its tokens and nodes.

use std::fmt::Debug;
use std::hash::Hash;

use logos::Logos;
use sympool_diagnostics::TextRange;
use sympool_lex::TokenKind;

/// One enum for the kinds of a language's tokens and nodes. [`kinds!`](crate::kinds) implements this.
pub trait Syntax:
    TokenKind + for<'source> Logos<'source, Extras: Default> + Debug + Hash + Ord + 'static
{
    /// Every kind, each at its [index](Syntax::index).
    const ALL: &'static [Self];

    /// The node that holds the whole text.
    const ROOT: Self;

    /// A node of tokens that fit nowhere. An empty one marks the place of something missing.
    const INVALID: Self;

    /// The token that the lossless tree has for text which `logos` skips.
    const SKIPPED: Self;

    /// What the parser is at after the last token. It is never in a tree.
    const END: Self;

    /// How deep nodes may nest, and rules of the grammar. What lies deeper gets an error, and is kept as bare tokens.
    /// On a stack of 2 MiB the default leaves 4 KiB for each level, which suits a parser or a walk in a debug build.
    const MAX_DEPTH: usize = 500;

    /// The signs that [`Tree::parse_mending`](crate::Tree::parse_mending) may take to be missing, the likeliest first.
    /// Those that are no token of the language are passed over, and so are all after the first 256.
    const SIGNS: &'static [&'static str] = &[";", ",", ")", "]", "}", "(", "[", "{", ":", "=", "."];

    /// A number for the kind, as rowan stores it.
    fn index(self) -> u16;

    /// The text of a kind of token that is always written the same. A fix can then put it in.
    fn fixed_text(self) -> Option<&'static str> {
        None
    }

    /// The kind of a token that was lexed as this one, at a range of a text. It suits families of keywords for which
    /// the lexer has only a name, such as `uint8` to `uint256`. It must go by the token's own text alone.
    #[inline]
    fn refined(self, text: &str, range: TextRange) -> Self {
        let _ = (text, range);
        self
    }

    /// The kind as a message names it. By default it is its fixed text, or else the variant in words, so `OpenBrace` is
    /// "an open brace".
    fn description(self) -> String {
        if let Some(text) = self.fixed_text() {
            return format!("`{text}`");
        }
        let name = format!("{self:?}");
        let article = if name.starts_with(['A', 'E', 'I', 'O']) { "an" } else { "a" };
        let mut words = article.to_owned();
        for letter in name.chars() {
            if letter.is_uppercase() {
                words.push(' ');
            }
            words.extend(letter.to_lowercase());
        }
        words
    }

    /// Whether the flat tree holds tokens of this kind that have no [label](crate::Label). Leaving out punctuation that
    /// says nothing once it is parsed makes it smaller and quicker. The lossless tree has every token.
    #[inline]
    fn is_recorded(self) -> bool {
        true
    }
}

/// Declares an enum of tokens and nodes, derives `Logos` for it and implements [`Syntax`]. The [crate's page](crate)
/// has an example.
///
/// It adds the variants `Root`, `Invalid`, `Skipped` and `End` for the constants of [`Syntax`], and `Unknown` for
/// [`TokenKind::ERROR`]. Any items after the enum replace the defaults of `Syntax`. If the first is `const ROOT`, it adds
/// no variant, and the other three constants must follow.
#[macro_export]
macro_rules! kinds {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident { $($(#[$pattern:meta])* $kind:ident),* $(,)? }
     const ROOT: $self:ty = $root:expr;
     $($setting:item)*) => {
        #[derive($crate::logos::Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[logos(crate = $crate::logos)]
        $(#[$attribute])*
        $visibility enum $name {
            $($(#[$pattern])* $kind,)*
        }

        impl $crate::Syntax for $name {
            const ALL: &'static [Self] = &[$(Self::$kind),*];
            const ROOT: $self = $root;

            fn index(self) -> u16 {
                self as u16
            }

            $($setting)*
        }
    };
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident { $($(#[$pattern:meta])* $kind:ident),* $(,)? }
     $($setting:item)*) => {
        $crate::kinds! {
            $(#[$attribute])*
            $visibility enum $name {
                $($(#[$pattern])* $kind,)*
                /// Text that no pattern matches.
                Unknown,
                /// Text that the lexer skips.
                Skipped,
                /// The end of the text.
                End,
                /// Tokens that fit nowhere, or the place of something missing.
                Invalid,
                /// The whole text.
                Root,
            }

            const ROOT: Self = Self::Root;
            const INVALID: Self = Self::Invalid;
            const SKIPPED: Self = Self::Skipped;
            const END: Self = Self::End;
            $($setting)*
        }
    };
}
