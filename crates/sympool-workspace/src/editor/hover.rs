//! What is shown when the pointer rests on a name.

use sympool_diagnostics::{TextRange, TextSize, boundary};
use sympool_scope::Binding;

use super::comments::{self, CommentMarks};
use super::importing::is_package;
use crate::pieces::{self, Piece};
use crate::{FrontEnd, Item, Kind, SourceFile, Workspace};

/// On a line that goes on and on, what stands further than this before a declaration is about something else.
const MAX_LEAD: usize = 100;

/// How much of a declaration is read to find the end of its header.
const MAX_HEADER: u32 = 4096;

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
    /// What an editor that takes Markdown shows in place of the documentation, unless it is empty. It is passed on as
    /// it is, so [escape](Hover::escape) whatever comes from a file.
    pub markdown: String,
}

impl Hover {
    /// A hover with no documentation.
    pub fn new(range: TextRange, code: impl Into<String>) -> Hover {
        Hover { range, code: code.into(), documentation: String::new(), markdown: String::new() }
    }

    /// The default: the declaration of the name at an offset up to its body, and the comment above that. For a name
    /// with no [extent](FrontEnd::extent) beyond itself, it is the line.
    pub fn at<F: FrontEnd>(file: SourceFile<'_, F>, offset: TextSize) -> Option<Hover> {
        let found = file.occurrence_at(offset)?;
        let binding = found.binding?.target();
        let summary = || file.front_end().summary(binding, &file.workspace.pool[binding.name()]);
        let code = file.workspace.header(binding).unwrap_or_else(summary);
        Some(Hover {
            documentation: file.workspace.documentation(binding),
            ..Hover::new(found.range, code)
        })
    }

    /// Markdown that shows as this very text, with its indentation. So a comment can bring no link, image or HTML into
    /// the editor.
    ///
    /// ```
    /// assert_eq!(sympool_workspace::Hover::escape("a <b>\n- c"), "a \\<b\\>  \n\\- c");
    /// ```
    pub fn escape(text: &str) -> String {
        let is_block_mark = |character: char| "#+-=".contains(character);
        let mut markdown = String::new();
        let mut was_indented = false;
        for (index, line) in text.split('\n').enumerate() {
            let words = line.trim_start_matches([' ', '\t']);
            let is_indented = words.len() < line.len();
            if index > 0 {
                // Markdown joins lines, unless one ends in two spaces.
                let is_set_off = is_indented
                    || was_indented
                    || words.starts_with(is_block_mark)
                    || words.starts_with(['*', '@']);
                markdown += if is_set_off { "  \n" } else { "\n" };
            }
            was_indented = is_indented;
            markdown +=
                &line[..line.len() - words.len()].replace('\t', "    ").replace(' ', "\u{a0}");
            for (at, character) in words.char_indices() {
                if at == 0 && is_block_mark(character) || "\\`*_[]<>&|~$".contains(character) {
                    markdown.push('\\');
                }
                markdown.push(character);
            }
        }
        markdown
    }
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// What to show when the pointer rests at an offset.
    pub fn hover(self, offset: TextSize) -> Option<Hover> {
        self.tree().and_then(|_| self.front_end().hover(self, offset))
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// The comment above a binding's declaration.
    pub(super) fn documentation(&self, binding: Binding<'_, F::Language>) -> String {
        let file = self.file_by_id(binding.file().id());
        file.map(|file| file.doc_comment(self.table.binding(binding.id()))).unwrap_or_default()
    }

    /// A binding's declaration without its body, unless it is written nowhere.
    pub(super) fn header(&self, binding: Binding<'_, F::Language>) -> Option<String> {
        let place = self.declaration(binding)?;
        let (source, name) = (place.source(), place.range());
        let text = source.text();
        let extent = source.span(self.front_end.extent(binding)?.cover(name)).range();
        let rest = source.span(TextRange::at(name.end(), MAX_HEADER.into())).range();
        // A package holds its whole file.
        let range = if extent == name || is_package(binding) {
            let line = text[rest].split(['\n', '\r']).next().unwrap_or_default();
            TextRange::new(lead(text, name.start()).start(), name.end() + TextSize::of(line))
        } else {
            let before = lead(text, extent.start());
            let signs = pieces::within(self.front_end(), text, before);
            let ends =
                signs.filter(|(piece, _)| *piece != Piece::LineBreak).map(|(_, at)| at.end());
            let start = ends.last().unwrap_or(before.start());
            TextRange::new(start, self.header_end(text, rest.intersect(extent)?, &text[extent]))
        };
        let lines = comments::dedented(comments::split_lines(&text[range]).collect());
        Some(lines.join("\n").trim().to_owned())
    }

    /// Where the body starts, after a declared name. With no braces or `;`, it starts on the next line.
    fn header_end(&self, text: &str, rest: TextRange, declaration: &str) -> TextSize {
        let is_delimited = declaration.trim_end().ends_with(['}', ';']);
        let mut depth = 0_usize;
        for (piece, at) in pieces::within(self.front_end(), text, rest) {
            let is_value = || text[..at.start().into()].trim_end().ends_with('=');
            match piece {
                Piece::Open(b'{') if depth == 0 && !is_value() => return at.start(),
                Piece::LineBreak if depth == 0 && !is_delimited => return at.start(),
                Piece::Open(_) => depth += 1,
                Piece::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        rest.end()
    }
}

/// For an item of which only the extent is known: its lines up to a body in braces, and the comment above them.
pub(crate) fn declaration_without_body(item: &Item, marks: CommentMarks) -> (String, String) {
    let (source, name) = (item.span.source(), item.span.range());
    let (text, start) = (source.text(), lead(source.text(), item.extent.start()).start());
    let rest = &text[source.span(TextRange::at(name.end(), MAX_HEADER.into())).range()];
    let len = match item.kind {
        _ if item.extent == name => rest.find(['\n', '\r']),
        Kind::Macro => None,
        _ => rest.find('{'),
    };
    let end = name.end() + TextSize::of(&rest[..len.unwrap_or(rest.len())]);
    let end = if item.extent == name { end } else { end.min(item.extent.end()) };
    let lines =
        comments::dedented(comments::split_lines(&text[TextRange::new(start, end)]).collect());
    // The comment above a function is not about its parameters.
    let documentation =
        if item.kind == Kind::Parameter { String::new() } else { marks.text_above(text, start) };
    (lines.join("\n").trim().to_owned(), documentation)
}

/// What stands before an offset on its line, or nothing if that is long.
pub(super) fn lead(text: &str, offset: TextSize) -> TextRange {
    let near =
        &text[boundary::floor(text, usize::from(offset).saturating_sub(MAX_LEAD))..offset.into()];
    let on_line = near.rsplit(['\n', '\r']).next().unwrap_or_default();
    let is_whole = on_line.len() < near.len() || near.len() == usize::from(offset);
    TextRange::new(if is_whole { offset - TextSize::of(on_line) } else { offset }, offset)
}
