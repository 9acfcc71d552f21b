//! What is shown when the pointer rests on a name.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_scope::Binding;

use crate::{FrontEnd, SourceFile, words};

/// What to show for a range of text. A server cuts it to size.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The text that it is about.
    pub range: TextRange,
    /// Code in the language, such as a declaration.
    pub code: String,
    /// Plain text, or nothing.
    pub documentation: String,
}

impl Hover {
    /// A hover with no documentation.
    pub fn new(range: TextRange, code: impl Into<String>) -> Hover {
        Hover { range, code: code.into(), documentation: String::new() }
    }

    /// The default: the line on which the name at an offset is declared, and the comment above that.
    pub fn at<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> Option<Hover> {
        let (found, workspace) = (file.occurrence_at(offset)?, file.workspace());
        let binding = found.binding?.target();
        let Some(place) = workspace.declaration(binding) else {
            let summary = file.front_end().summary(binding, &workspace.pool[binding.name()]);
            return Some(Hover::new(found.range, summary));
        };
        let (text, name) = (place.source().text(), place.range());
        let line = words::line(text, name.start());
        // On a line that goes on and on, what stands far before the name is about something else.
        let start = if name.start() - line.start() > 100.into() { name } else { line }.start();
        let code = text[TextRange::new(start, line.end().max(name.end()))].trim();
        let documentation = workspace.file_by_id(binding.file().id())?.doc_comment(binding);
        Some(Hover { range: found.range, code: code.to_owned(), documentation })
    }
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// What to show when the pointer rests at an offset.
    pub fn hover(self, offset: TextSize) -> Option<Hover> {
        self.tree().and_then(|_| self.front_end().hover(self, offset))
    }

    /// The text of the comment that stands directly above the declaration of one of this file's bindings, without its
    /// marks. It belongs to the first thing that is declared on the line below it.
    fn doc_comment(self, binding: Binding<'w, F::Language>) -> String {
        let text = self.source().text();
        let Some(extent) = self.front_end().extent(binding) else { return String::new() };
        let line = words::line(text, extent.start());
        let is_earlier = |other: Binding<'w, F::Language>| {
            let (at, own) = (other.range(), binding.range());
            !at.is_empty() && line.start() <= at.start() && at.end() <= own.start()
        };
        if self.symbols().bindings().any(is_earlier) {
            return String::new();
        }
        let above = &text[..line.start().into()];
        let lines = block_above::<F>(above).unwrap_or_else(|| lines_above::<F>(above));
        lines.join("\n").trim().to_owned()
    }
}

/// The lines of a text that ends in a line break, last first.
fn lines_backwards(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.strip_suffix("\r\n").or(text.strip_suffix(['\n', '\r']))?;
        let line = text.rsplit(['\n', '\r']).next()?;
        text = &text[..text.len() - line.len()];
        Some(line.trim())
    })
}

fn lines_above<F: FrontEnd>(above: &str) -> Vec<&str> {
    let Some(mark) = F::LINE_COMMENT else { return Vec::new() };
    let comments = lines_backwards(above).map_while(|line| line.strip_prefix(mark));
    let mut lines: Vec<&str> = comments.map(|line| without_marks(line, mark)).collect();
    lines.reverse();
    lines
}

fn block_above<F: FrontEnd>(above: &str) -> Option<Vec<&str>> {
    let (open, close) = F::BLOCK_COMMENT?;
    let mut backwards = lines_backwards(above);
    let (mut line, mut lines) = (backwards.next()?.strip_suffix(close)?, Vec::new());
    while !line.contains(open) {
        lines.push(without_marks(line, open));
        line = backwards.next()?;
    }
    // After code, a comment is about that code.
    lines.push(without_marks(line.strip_prefix(open)?, open));
    lines.reverse();
    Some(lines)
}

/// Drops what repeats the end of a comment's mark, as in `///` and ` * `, and one space.
fn without_marks<'a>(line: &'a str, mark: &str) -> &'a str {
    let line = line.trim_start_matches(|each| mark.ends_with(each));
    line.strip_prefix(' ').unwrap_or(line).trim_end()
}
