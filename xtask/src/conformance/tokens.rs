//! Token boundaries. How white space is divided does not count.

use std::collections::BTreeSet;
use std::ops::Range;

use logos::Logos;
use sympool_c::Kind;
use sympool_diagnostics::Source;

use super::Tally;

pub(super) fn compare(source: &Source, clang: &[Range<u32>], tally: &mut Tally) {
    let text = |(start, end): (u32, u32)| {
        source.text().get(start as usize..end as usize).unwrap_or("part of a character")
    };
    let tokens =
        Kind::lexer(source.text()).spanned().filter(|token| token.0 != Ok(Kind::Whitespace));
    let ours: BTreeSet<(u32, u32)> =
        tokens.map(|(_, span)| (span.start as u32, span.end as u32)).collect();
    let theirs: BTreeSet<(u32, u32)> = clang
        .iter()
        .map(|span| (span.start, span.end))
        .filter(|&span| !is_blank(text(span)))
        .collect();

    tally.tokens += theirs.len();
    for &span in ours.symmetric_difference(&theirs) {
        let owner = if ours.contains(&span) { "we have" } else { "Clang has" };
        tally.disagree(
            source.location(span.0.into()),
            format_args!("only {owner} the token {:?}", text(span)),
        );
    }
}

/// Clang's raw lexer gives white space the same kind as a stray character, so the text must tell.
fn is_blank(token: &str) -> bool {
    let is_space =
        |character: char| character.is_whitespace() || matches!(character, '\0' | '\u{180E}');
    token.split_inclusive(['\n', '\r']).all(|line| {
        let rest = line.trim_matches(is_space);
        rest.is_empty() || rest == "\\" && line.ends_with(['\n', '\r'])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_that_is_split_differently_is_found() {
        let disagreements = |clang: &[Range<u32>]| {
            let mut tally = Tally::default();
            compare(&Source::new("a.c", "a  ++"), clang, &mut tally);
            tally.disagreements
        };
        assert_eq!(disagreements(&[0..1, 1..2, 2..3, 3..5]), 0);
        assert_eq!(disagreements(&[0..1, 1..3, 3..4, 4..5]), 3);
    }
}
