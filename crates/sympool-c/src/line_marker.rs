//! The marks by which a preprocessor says where its lines came from.

use std::collections::HashSet;
use std::sync::Arc;

use logos::Logos;
use sympool_diagnostics::{LineMarker, Source, TextSize};

use crate::Kind;

/// The same text, with locations that follow its `# 12 "file"` and `#line 12 "file"` lines.
pub(crate) fn follow_line_markers(source: &Source) -> Source {
    let name: Arc<str> = source.name().into();
    source.clone().with_line_markers(move |text| find(text, name))
}

fn find(text: &str, mut file: Arc<str>) -> Vec<LineMarker> {
    let mut markers = Vec::new();
    let mut files: HashSet<Arc<str>> = HashSet::new();
    let mut lexer = Kind::lexer(text);
    let mut at_line_start = true;
    // Lexing, and not searching, keeps out what only looks like a marker in a comment.
    while let Some(Ok(kind)) = lexer.next() {
        if kind == Kind::Hash && at_line_start {
            let rest = lexer.remainder();
            let line_end = rest.find(['\n', '\r']).unwrap_or(rest.len());
            if let Some((line, named)) = parse(&rest[..line_end]) {
                if let Some(named) = named {
                    file = files.get(named.as_str()).cloned().unwrap_or_else(|| named.into());
                    files.insert(Arc::clone(&file));
                }
                let ending = if rest[line_end..].starts_with("\r\n") { 2 } else { 1 };
                let next_line = (lexer.span().end + line_end + ending).min(text.len());
                markers.push(LineMarker::new(
                    TextSize::new(next_line as u32),
                    Arc::clone(&file),
                    line,
                ));
            }
        }
        at_line_start = match kind {
            Kind::Whitespace => at_line_start || lexer.slice().contains(['\n', '\r']),
            Kind::Comment => at_line_start,
            _ => false,
        };
    }
    markers
}

/// The line and the file of a marker, given what follows its `#`.
fn parse(directive: &str) -> Option<(u32, Option<String>)> {
    let directive = directive.trim_start();
    let directive = directive.strip_prefix("line").unwrap_or(directive).trim_start();
    let digits = directive.bytes().take_while(u8::is_ascii_digit).count();
    let line = directive[..digits].parse().ok()?;
    Some((line, directive[digits..].trim_start().strip_prefix('"').map(unquote)))
}

/// A file name up to its closing quote. Clang writes the bytes beyond ASCII in octal.
fn unquote(quoted: &str) -> String {
    let mut name = Vec::new();
    let mut bytes = quoted.bytes().peekable();
    let octal = |byte: &u8| (b'0'..=b'7').contains(byte);
    while let Some(byte) = bytes.next().filter(|&byte| byte != b'"') {
        name.push(match byte {
            b'\\' if bytes.peek().is_some_and(octal) => (0..3)
                .map_while(|_| bytes.next_if(octal))
                .fold(0_u8, |code, digit| code.wrapping_mul(8) + (digit - b'0')),
            b'\\' => match bytes.next() {
                Some(b'n') => b'\n',
                Some(b't') => b'\t',
                escaped => escaped.unwrap_or(b'\\'),
            },
            byte => byte,
        });
    }
    String::from_utf8_lossy(&name).into_owned()
}
