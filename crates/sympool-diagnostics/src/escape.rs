//! Makes text from users safe to print.

use std::borrow::Cow;

/// Returns `text` with every character that [`needs_escape`] written as an escape, so that it
/// stays on one line and cannot drive or reorder a terminal.
///
/// Rendering already does this to all parts of a diagnostic. Use it for other output.
///
/// ```
/// use sympool_diagnostics::escape;
///
/// assert_eq!(escape("naïve.c"), "naïve.c");
/// assert_eq!(escape("\x1b[2J\n\u{202e}"), r"\u{1b}[2J\n\u{202e}");
/// ```
pub fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        push_escaped(&mut escaped, character);
    }
    Cow::Owned(escaped)
}

/// Whether a character would act on a terminal or hide in it: a control character, a
/// bidirectional control, a line or paragraph separator, or an invisible space.
///
/// ```
/// use sympool_diagnostics::needs_escape;
///
/// assert!(needs_escape('\u{202e}'));
/// assert!(!needs_escape('é'));
/// ```
pub fn needs_escape(character: char) -> bool {
    let is_bidirectional = matches!(
        character,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    let is_separator = matches!(character, '\u{2028}' | '\u{2029}');
    let is_invisible = matches!(character, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}');
    character.is_control() || is_bidirectional || is_separator || is_invisible
}

pub(crate) fn push_escaped(output: &mut String, character: char) {
    if needs_escape(character) {
        output.extend(character.escape_default());
    } else {
        output.push(character);
    }
}
