//! Finding where a brace is missing, from how the text is indented.
//!
//! The parser cannot tell: without its `}`, a block takes in all that follows, and the error shows at the end.

use sympool_diagnostics::TextSize;

use super::repairs::{brace_count, kind_of};
use super::window::Repair;
use crate::Syntax;

/// A text that lacks more was probably cut short, or is not in the language.
const MAX_MISSING: usize = 8;

struct Token<'t> {
    text: &'t str,
    /// Where the token before it ends.
    gap: TextSize,
    starts_line: bool,
    /// That of its line.
    indent: usize,
}

/// An open `{`. A `}` that starts a line fits it if its indent is from `outer` to `inner`.
#[derive(Clone, Copy)]
struct Block {
    /// The index of its token.
    open: usize,
    /// The indent of the statement that it belongs to.
    outer: usize,
    /// The indent of its own line, which is deeper after a condition of several lines.
    inner: usize,
}

/// How many more `{` than `}` a text has.
pub(crate) fn surplus<K: Syntax>(text: &str) -> isize {
    let mut lexer = K::lexer(text);
    let mut surplus = 0;
    while lexer.next().is_some() {
        surplus += brace_count(lexer.slice());
    }
    surplus
}

/// The braces that would even out a surplus, in the order of the text. There may be too few.
pub(crate) fn plan<K: Syntax>(text: &str, surplus: isize) -> Vec<(TextSize, K, Repair)> {
    let (missing, brace) = (surplus.unsigned_abs(), if surplus > 0 { "}" } else { "{" });
    let sign = K::SIGNS.iter().zip(0..=u8::MAX).find(|&(&sign, _)| sign == brace);
    let (Some((_, sign)), Some(kind), 1..=MAX_MISSING) = (sign, kind_of(brace), missing) else {
        return Vec::new();
    };
    let tokens = tokens::<K>(text);
    let mut places =
        if surplus > 0 { closings(&tokens, missing) } else { openings(&tokens, missing) };
    places.sort_unstable();
    let repair = Repair { sign, is_guess: true };
    places.into_iter().map(|index| (tokens[index].gap, kind, repair)).collect()
}

/// The last is empty, and stands for the end.
fn tokens<K: Syntax>(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut end = 0;
    let mut indent = 0;
    for (kind, range) in K::lexer(text).spanned() {
        if kind.is_ok_and(K::is_trivia) || text[range.clone()].trim().is_empty() {
            continue;
        }
        let line = text[end..range.start].rfind(['\n', '\r']).map(|at| end + at + 1);
        let starts_line = line.is_some() || end == 0;
        if starts_line {
            let before = &text[line.unwrap_or(0)..range.start];
            indent = before.len() - before.trim_start().len();
        }
        let gap = TextSize::new(end as u32);
        end = range.end;
        tokens.push(Token { text: &text[range], gap, starts_line, indent });
    }
    tokens.push(Token { text: "", gap: TextSize::new(end as u32), starts_line: true, indent: 0 });
    tokens
}

/// Walks the tokens, and calls `close` at each `}` with its index and the blocks that are open. Gives those that are
/// left.
fn match_braces(tokens: &[Token<'_>], mut close: impl FnMut(usize, &mut Vec<Block>)) -> Vec<Block> {
    let (mut blocks, mut statement) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "{" => {
                let outer = tokens[statement].indent.min(token.indent);
                blocks.push(Block { open: index, outer, inner: token.indent });
            }
            "}" => close(index, &mut blocks),
            ";" => {}
            _ => continue,
        }
        statement = index + 1;
    }
    blocks
}

/// The indices of the tokens before which a `}` is missing.
fn closings(tokens: &[Token<'_>], missing: usize) -> Vec<usize> {
    let mut unclosed = Vec::new();
    let left_open = match_braces(tokens, |index, blocks| {
        // A `}` that stands further out than its block belongs to one around that.
        let token = &tokens[index];
        while unclosed.len() < missing && token.starts_line && blocks.len() > 1 {
            match blocks.pop_if(|block| token.indent < block.outer) {
                Some(block) => unclosed.push(block),
                None => break,
            }
        }
        blocks.pop();
    });
    unclosed.extend(left_open.into_iter().rev());

    let mut places = Vec::new();
    for block in unclosed.into_iter().take(missing) {
        let is_outside = |token: &Token<'_>| token.starts_line && token.indent <= block.outer;
        let inside = tokens[block.open + 1..].iter().take_while(|token| !is_outside(token));
        places.push(block.open + 1 + inside.count());
    }
    places
}

/// The indices of the tokens before which a `{` is missing.
fn openings(tokens: &[Token<'_>], missing: usize) -> Vec<usize> {
    let mut places = Vec::new();
    match_braces(tokens, |index, blocks| {
        // The last line of a block may end with its `}`, but then the next stands no further in than the block.
        let (token, next) = (&tokens[index], &tokens[index + 1]);
        let is_too_deep = |block: &Block| {
            let goes_on =
                next.indent > block.inner || next.text == "}" && next.indent >= block.outer;
            token.indent > block.inner && (token.starts_line || goes_on)
        };
        if places.len() < missing && blocks.last().is_none_or(is_too_deep) {
            places.push(opening(tokens, index));
        } else {
            blocks.pop();
        }
    });
    places
}

/// Where the `{` belongs for the `}` at an index: after the line that stands as far out as it does, or if both are on
/// one line, after the first `)`.
fn opening(tokens: &[Token<'_>], close: usize) -> usize {
    let is_header = |token: &Token<'_>| token.starts_line && token.indent <= tokens[close].indent;
    let header = tokens[..close].iter().rposition(is_header).unwrap_or(0);
    let mut depth = 0;
    for index in header..close {
        match tokens[index].text {
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
        let ends_header = if tokens[close].starts_line {
            tokens[index + 1].starts_line
        } else {
            tokens[index].text == ")"
        };
        if ends_header && depth <= 0 {
            return index + 1;
        }
    }
    close
}
