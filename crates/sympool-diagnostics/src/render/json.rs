//! The JSON format. It is written here rather than by a JSON library, to keep this crate light and
//! to escape all that a terminal would act on, which is more than JSON demands.

use crate::{Diagnostic, Span, needs_escape};

pub(super) fn render(diagnostic: &Diagnostic) -> String {
    let labels = diagnostic.labels().iter().map(|label| {
        let (primary, message) = (label.is_primary(), string(label.message()));
        format!(r#"{{"primary":{primary},"message":{message},{}}}"#, place(Some(label.span())))
    });
    let suggestions = diagnostic.suggestions().iter().map(|suggestion| {
        format!(
            r#"{{"replacement":{},"message":{},{}}}"#,
            string(suggestion.replacement()),
            string(suggestion.message()),
            place(Some(suggestion.span()))
        )
    });
    format!(
        concat!(
            r#"{{"severity":"{}","code":{},"message":{},{},"#,
            r#""labels":{},"notes":{},"help":{},"suggestions":{}}}"#,
            "\n"
        ),
        diagnostic.severity(),
        string(diagnostic.code()),
        string(diagnostic.message()),
        place(diagnostic.span()),
        array(labels),
        array(diagnostic.notes().iter().map(|note| string(note))),
        array(diagnostic.help().iter().map(|help| string(help))),
        array(suggestions),
    )
}

fn place(span: Option<&Span>) -> String {
    let Some(span) = span else {
        return r#""file":null,"line":null,"column":null,"offset":null,"end":null"#.to_owned();
    };
    let location = span.location();
    format!(
        r#""file":{},"line":{},"column":{},"offset":{},"end":{}"#,
        string(location.file),
        location.line,
        location.column,
        u32::from(span.range().start()),
        u32::from(span.range().end())
    )
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<String>>().join(","))
}

fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            // All of these are in the Basic Multilingual Plane, so four digits hold them.
            _ if needs_escape(character) => quoted += &format!("\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
