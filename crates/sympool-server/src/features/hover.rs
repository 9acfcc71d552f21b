//! Hover, and the form of all text about a name.

use serde::Serialize;
use sympool_diagnostics::{boundary, escape};
use sympool_workspace::{Hover, Questions};

use crate::protocol::{Answer, Markup};
use crate::{Context, Cursor, Handlers, Range};

/// How much of a long declaration or comment is shown.
const MAX_LINES: usize = 50;
const MAX_LINE_LEN: usize = 200;

#[derive(Serialize)]
struct Shown {
    contents: Markup,
    range: Range,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("hoverProvider", |_| true);
    handlers.request("textDocument/hover", hover);
}

fn hover<Q: Questions>(context: &mut Context<'_, Q>, cursor: Cursor) -> Answer<Option<Shown>> {
    let place = context.place(&cursor)?;
    let Some(hover) = context.questions().hover(&place) else { return Ok(None) };
    let (code, documentation) = (clip(&hover.code), clip(&hover.documentation));
    let (kind, mut parts) =
        if context.state.client.prefers_markdown("/textDocument/hover/contentFormat") {
            let text = if hover.markdown.is_empty() {
                Hover::escape(&documentation)
            } else {
                clip(&hover.markdown)
            };
            let language = context.questions().language_of(place.source().name());
            ("markdown", vec![fenced(&code, language), text])
        } else {
            ("plaintext", vec![code, documentation])
        };
    parts.retain(|part| !part.is_empty());
    let contents = Markup { kind, value: parts.join("\n\n") };
    Ok(Some(Shown { contents, range: context.range(place.source(), hover.range) }))
}

/// Cuts a text to size, and escapes its control characters.
pub(super) fn clip(text: &str) -> String {
    let clip_line = |line: &str| {
        let end = boundary::floor(line, MAX_LINE_LEN);
        let ellipsis = if end < line.len() { "…" } else { "" };
        format!("{}{ellipsis}", escape(&line[..end].replace('\t', "    ")))
    };
    let mut lines = text.lines().flat_map(|line| line.split('\r'));
    let mut shown: Vec<String> = lines.by_ref().take(MAX_LINES).map(clip_line).collect();
    shown.extend(lines.next().map(|_| "…".to_owned()));
    shown.join("\n")
}

/// A comment, unless it is empty. Some editors take plain text for Markdown, so those that have that get it.
pub(super) fn documentation(text: &str, is_markdown: bool) -> Option<Markup> {
    match is_markdown {
        _ if text.is_empty() => None,
        true => Some(Markup { kind: "markdown", value: Hover::escape(&clip(text)) }),
        false => Some(Markup { kind: "plaintext", value: clip(text) }),
    }
}

fn fenced(code: &str, language: &str) -> String {
    if code.is_empty() {
        return String::new();
    }
    // The fence must be longer than any run of backticks inside it.
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
