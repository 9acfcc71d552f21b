//! Lays out a tree that has no errors.
//!
//! Tokens are copied in order with new white space between them. Only `,` and `;` are not copied:
//! they are written straight after the item that they end, so no comment ever precedes one.

use super::kind::Element;
use super::{SyntaxKind as Kind, SyntaxTree};

const INDENT: &str = "    ";

/// `None` if the result would be too long to parse.
pub(super) fn format(root: Element<'_>, text: &str) -> Option<String> {
    let mut printer = Printer {
        output: String::with_capacity(text.len()),
        line_end: line_ends(text).next().unwrap_or("\n"),
        level: 0,
        gap: Gap::Line,
        line_ends_seen: 1,
    };
    printer.statements(root);
    if !printer.output.is_empty() {
        printer.output += printer.line_end;
    }
    (!printer.is_full()).then_some(printer.output)
}

/// What goes before the next token, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    /// A line break that a comment forces in the middle of a statement.
    Continuation,
    Line,
    /// A line break, and an empty line if the source has one.
    Paragraph,
}

struct Printer {
    output: String,
    line_end: &'static str,
    level: usize,
    gap: Gap,
    /// The line ends in the source since the last token or comment that was copied.
    line_ends_seen: usize,
}

impl Printer {
    /// A file or a block.
    fn statements(&mut self, node: Element<'_>) {
        let is_empty = node.all_children().all(|child| {
            matches!(child.kind(), Kind::OpenBrace | Kind::CloseBrace | Kind::Whitespace)
        });
        for child in node.all_children() {
            match child.kind() {
                Kind::OpenBrace => self.open(child, !is_empty),
                Kind::CloseBrace => self.close(child, !is_empty),
                Kind::Whitespace | Kind::Comment => self.element(child),
                _ => {
                    self.element(child);
                    self.gap = self.gap.max(Gap::Paragraph);
                }
            }
        }
    }

    fn element(&mut self, element: Element<'_>) {
        let text = element.text();
        let children = || element.all_children().collect::<Vec<Element<'_>>>();
        match element.kind() {
            Kind::Whitespace => self.line_ends_seen += line_ends(text).count(),
            Kind::Comment => self.comment(text),
            Kind::Comma | Kind::Semicolon => {}
            Kind::Block => self.statements(element),
            Kind::Parameters | Kind::Array | Kind::Object => {
                self.list(element.kind(), &children(), "")
            }
            Kind::Call => {
                let children = children();
                let head_len =
                    children.iter().take_while(|it| it.kind() != Kind::OpenParen).count();
                for &child in &children[..head_len] {
                    self.element(child);
                }
                self.list(Kind::Call, &children[head_len..], ";");
            }
            Kind::Import | Kind::Op | Kind::Let | Kind::Sequence => self.words(&children(), ";"),
            Kind::Def | Kind::Member => self.words(&children(), ""),
            _ => self.copy(text),
        }
    }

    /// Parts with a space between them, and `terminator` after the last.
    fn words(&mut self, children: &[Element<'_>], terminator: &str) {
        let count = children.iter().filter(|&&child| is_item(child)).count();
        let mut written = 0;
        for &child in children {
            if is_item(child)
                && written > 0
                && !matches!(child.kind(), Kind::Parameters | Kind::Colon)
            {
                self.gap = self.gap.max(Gap::Space);
            }
            self.element(child);
            written += usize::from(is_item(child));
            if is_item(child) && written == count {
                self.terminate(terminator);
            }
        }
    }

    /// The children of a node from its opening bracket on.
    fn list(&mut self, kind: Kind, children: &[Element<'_>], terminator: &str) {
        let inside = || children[1..].iter().copied().take_while(|child| !child.kind().is_closer());
        let has_line_end = |child: Element<'_>| {
            child.kind() == Kind::Whitespace && child.text().contains(['\n', '\r'])
        };
        let count = inside().filter(|&child| is_item(child)).count();
        let is_tall = if inside().any(|child| child.kind() == Kind::Comment) {
            inside().any(has_line_end)
        } else {
            count > 0 && inside().next().is_some_and(has_line_end)
        };
        let is_json = matches!(kind, Kind::Array | Kind::Object);

        let mut written = 0;
        for (index, &child) in children.iter().enumerate() {
            if index == 0 {
                self.open(child, is_tall);
            } else if child.kind().is_closer() {
                self.close(child, is_tall);
                self.terminate(terminator);
            } else if is_item(child) {
                if written > 0 && is_tall && self.line_ends_seen > 0 {
                    self.gap = Gap::Paragraph;
                }
                self.element(child);
                written += 1;
                if written < count || (is_tall && !is_json && child.kind() != Kind::DotDot) {
                    self.output.push(',');
                    self.gap = Gap::Space;
                }
            } else {
                if written > 0
                    && is_tall
                    && child.kind() == Kind::Comment
                    && self.line_ends_seen > 0
                {
                    self.gap = Gap::Paragraph;
                }
                self.element(child);
            }
        }
    }

    fn terminate(&mut self, terminator: &str) {
        if !terminator.is_empty() {
            self.output += terminator;
            self.gap = Gap::Paragraph;
        }
    }

    fn open(&mut self, bracket: Element<'_>, is_tall: bool) {
        self.element(bracket);
        if is_tall {
            self.level += 1;
            self.gap = Gap::Line;
        }
    }

    fn close(&mut self, bracket: Element<'_>, is_tall: bool) {
        self.level -= usize::from(is_tall);
        self.gap = if is_tall { Gap::Line } else { Gap::None };
        self.element(bracket);
    }

    /// A comment stays on the line of the token before it, or on a line of its own.
    fn comment(&mut self, text: &str) {
        let wanted = self.gap;
        let starts_line = self.line_ends_seen > 0;
        if starts_line {
            self.gap = wanted.max(Gap::Continuation);
        } else if wanted != Gap::None || !self.output.ends_with(['(', '[', '{']) {
            self.gap = Gap::Space;
        }

        let lines: Vec<&str> =
            text.split("\r\n").flat_map(|part| part.split(['\n', '\r'])).collect();
        self.copy(lines.join(self.line_end).trim_end());

        let forced = if text.starts_with("//") { Gap::Continuation } else { Gap::Space };
        let is_between_lines = starts_line && wanted >= Gap::Line;
        self.gap = if is_between_lines { Gap::Paragraph } else { wanted.max(forced) };
    }

    fn is_full(&self) -> bool {
        self.output.len() > SyntaxTree::MAX_LEN
    }

    fn copy(&mut self, text: &str) {
        match self.gap {
            _ if self.is_full() => return,
            _ if self.output.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.output.push(' '),
            gap => {
                if gap == Gap::Paragraph && self.line_ends_seen > 1 {
                    self.output += self.line_end;
                }
                self.output += self.line_end;
                let level = self.level + usize::from(gap == Gap::Continuation);
                self.output.extend(std::iter::repeat_n(INDENT, level));
            }
        }
        self.output += text;
        (self.gap, self.line_ends_seen) = (Gap::None, 0);
    }
}

fn is_item(element: Element<'_>) -> bool {
    !matches!(element.kind(), Kind::Whitespace | Kind::Comment | Kind::Comma | Kind::Semicolon)
}

fn line_ends(text: &str) -> impl Iterator<Item = &'static str> {
    let mut bytes = text.bytes().peekable();
    std::iter::from_fn(move || {
        Some(match bytes.find(|byte| matches!(byte, b'\n' | b'\r'))? {
            b'\n' => "\n",
            _ => bytes.next_if_eq(&b'\n').map_or("\r", |_| "\r\n"),
        })
    })
}
