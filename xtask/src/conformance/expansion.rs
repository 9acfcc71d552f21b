//! What the preprocessor gives. Its tokens must be those of the compiler that it takes its facts from.

use std::borrow::Cow;

use anyhow::Result;
use logos::Logos;
use sympool_c::Kind;
use sympool_lex::TokenKind;

use super::Tally;
use super::outside::{accepted, output};
use super::unit::Unit;

/// How many tokens are shown on each side of a difference.
const CONTEXT: usize = 8;

pub(super) fn compare(unit: &Unit, compiler: &str, tally: &mut Tally) -> Result<()> {
    let Some(theirs) = accepted(unit.compiler(compiler).args(["-E", "-P", "-w"]), "")? else {
        println!("{}: skipped, because {compiler} -E rejects it", unit.file.display());
        tally.skipped += 1;
        return Ok(());
    };
    let ours = output(&mut unit.ours(compiler, &["preprocess"]), "")?;
    let (text, theirs) = (String::from_utf8(ours.stdout)?, tokens(&theirs));
    tally.expanded += theirs.len();
    let fault = if ours.status.success() {
        difference(&tokens(&text), &theirs)
    } else {
        Some(format!("we report\n{}", String::from_utf8_lossy(&ours.stderr)))
    };
    if let Some(fault) = fault {
        tally.disagree(format_args!("{} with {compiler}", unit.file.display()), fault);
    }
    Ok(())
}

/// The spellings of the tokens. The pragmas that a compiler passes on are left out.
pub(super) fn tokens(text: &str) -> Vec<Cow<'_, str>> {
    let mut all = Vec::new();
    let mut is_in_directive = false;
    let mut starts_line = true;
    for (kind, span) in Kind::lexer(text).spanned() {
        let (kind, written) = (kind.unwrap_or(Kind::Error), &text[span]);
        if kind.is_trivia() {
            starts_line |= written.contains('\n');
            continue;
        }
        if std::mem::take(&mut starts_line) {
            is_in_directive = kind == Kind::Hash;
        }
        if !is_in_directive {
            all.push(
                kind.spelling(written, &mut String::new())
                    .map_or(written.into(), |name| name.to_owned().into()),
            );
        }
    }
    all
}

/// The first difference, in words.
pub(super) fn difference(ours: &[Cow<'_, str>], theirs: &[Cow<'_, str>]) -> Option<String> {
    let first =
        (0..ours.len().max(theirs.len())).find(|&index| ours.get(index) != theirs.get(index))?;
    let around = |all: &[Cow<'_, str>]| {
        all[first.saturating_sub(CONTEXT)..all.len().min(first + CONTEXT)].join(" ")
    };
    Some(format!("token {first} differs\n  ours:   {}\n  theirs: {}", around(ours), around(theirs)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spacing_and_pragmas_do_not_count_and_all_else_does() {
        let differs =
            |ours: &str, theirs: &str| difference(&tokens(ours), &tokens(theirs)).is_some();
        assert!(!differs("a + é", "a\n#pragma pack(1)\n+\\U000000e9"));
        assert!(
            differs("a + + b", "a ++ b") && differs("\"a b\"", "\"a  b\"") && differs("a", "a b")
        );
    }
}
