//! The rich format, drawn by `codespan-reporting` from excerpts that are safe to print.

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};

use super::context::{Context, align_gutter};
use super::excerpt::{Excerpt, Excerpts, LINES_AFTER_START, LINES_BEFORE_END, labelled_lines};
use super::{Style, printable};
use crate::{Diagnostic, Label, Severity, Span};

/// Drawing takes time quadratic in the number of labels, and nobody reads more than these.
const MAX_LABELS: usize = 32;

pub(super) fn render(diagnostic: &Diagnostic, Style { color, context_lines }: Style) -> String {
    let mut shown: Vec<&Label> = diagnostic.labels().iter().collect();
    shown.sort_by_key(|label| !label.is_primary());
    shown.truncate(MAX_LABELS);
    let mut context = Context { before: context_lines, after: context_lines };
    for label in &shown {
        context = context.narrowed(label.span().source(), labelled_lines(label.span()));
    }

    let mut excerpts = Excerpts::default();
    let mut labels = Vec::new();
    for group in group_by_file(&shown) {
        let spans: Vec<&Span> = group.iter().map(|label| label.span()).collect();
        let (excerpt, ranges) = Excerpt::new(&spans, context);
        let file = excerpts.push(excerpt);
        for (label, range) in group.iter().zip(ranges) {
            let drawn = if label.is_primary() {
                codespan::Label::primary(file, range)
            } else {
                codespan::Label::secondary(file, range)
            };
            labels.push(drawn.with_message(printable(label.message())));
        }
    }

    let severity = match diagnostic.severity() {
        Severity::Note => codespan::Severity::Note,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Error => codespan::Severity::Error,
    };
    let drawing = codespan::Diagnostic::new(severity)
        .with_code(printable(diagnostic.code()))
        .with_message(printable(diagnostic.message()))
        .with_labels(labels)
        .with_notes(footers(diagnostic));
    let config = Config {
        start_context_lines: LINES_AFTER_START,
        end_context_lines: LINES_BEFORE_END,
        before_label_lines: context.before,
        after_label_lines: context.after,
        ..Config::default()
    };
    let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
    term::emit_to_write_style(&mut buffer, &config, &excerpts, &drawing)
        .expect("every label lies within its excerpt, and a buffer takes any write");
    let drawing = String::from_utf8_lossy(buffer.as_slice());
    if context.after == 0 { drawing.into_owned() } else { align_gutter(&drawing) }
}

/// Line markers can spread one source over several presumed files, each drawn under its own name.
fn group_by_file<'a>(labels: &[&'a Label]) -> Vec<Vec<&'a Label>> {
    let file_of = |label: &'a Label| (label.span().location().file, label.span().source());
    let mut groups: Vec<Vec<&Label>> = Vec::new();
    for &label in labels {
        match groups.iter_mut().find(|group| file_of(group[0]) == file_of(label)) {
            Some(group) => group.push(label),
            None => groups.push(vec![label]),
        }
    }
    groups
}

fn footers(diagnostic: &Diagnostic) -> Vec<String> {
    let footer = |kind: &str, text: &str| format!("{kind}: {}", printable(text));
    let hidden = diagnostic.labels().len().saturating_sub(MAX_LABELS);
    let hidden = (hidden > 0).then(|| format!("note: labels not shown: {hidden}"));
    let notes = diagnostic.notes().iter().map(|note| footer("note", note));
    let help = diagnostic.help().iter().map(|help| footer("help", help));
    let fixes = diagnostic.suggestions().iter().map(|fix| footer("help", &fix.to_string()));
    hidden.into_iter().chain(notes).chain(fixes).chain(help).collect()
}
