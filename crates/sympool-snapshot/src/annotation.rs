//! Reads the diagnostics that a fixture expects, and compares them with those it got.

use std::cmp::Reverse;

use sympool_diagnostics::{Diagnostic, Severity, Source, escape};

/// Everything that is wrong with a fixture's annotations, given its diagnostics.
pub(crate) fn mismatches(source: &Source, marker: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    let (mut annotations, mut problems) = parse(source, marker);
    // The most demanding choose first, so that a loose annotation cannot take their diagnostic.
    annotations.sort_by_key(|annotation| Reverse(annotation.message_part.len()));

    let mut unclaimed: Vec<&Diagnostic> = diagnostics.iter().collect();
    for annotation in &annotations {
        match unclaimed.iter().position(|diagnostic| annotation.matches(source, diagnostic)) {
            Some(index) => drop(unclaimed.remove(index)),
            None => problems.push(annotation.describe_missing()),
        }
    }
    problems.extend(unclaimed.iter().map(|diagnostic| format!("unexpected: {diagnostic}")));
    problems
}

struct Annotation<'a> {
    /// `None` expects a diagnostic outside this file.
    line: Option<u32>,
    severity: Severity,
    code: &'a str,
    message_part: &'a str,
}

impl Annotation<'_> {
    fn matches(&self, source: &Source, diagnostic: &Diagnostic) -> bool {
        let span = diagnostic.span().filter(|span| span.source().name() == source.name());
        span.map(|span| span.source().position(span.range().start()).line) == self.line
            && diagnostic.severity() == self.severity
            && diagnostic.code() == self.code
            && diagnostic.message().contains(self.message_part)
    }

    fn describe_missing(&self) -> String {
        let place =
            self.line.map_or("outside the file".to_owned(), |line| format!("on line {line}"));
        let wording = match self.message_part {
            "" => String::new(),
            part => format!(" that says `{}`", escape(part)),
        };
        format!("missing: {}[{}] {place}{wording}", self.severity, escape(self.code))
    }
}

fn parse<'a>(source: &'a Source, marker: &str) -> (Vec<Annotation<'a>>, Vec<String>) {
    let mut annotations: Vec<Annotation<'a>> = Vec::new();
    let mut problems = Vec::new();
    let (opener, spaced_opener) = (format!("{marker}~"), format!("{marker} ~"));
    for (line, range) in (1..).map_while(|line| Some((line, source.line_range(line)?))) {
        let text = &source.text()[range];
        let read = |rest: &'a str| parse_one(source, rest, line, annotations.last());
        let parsed = if let Some((_, rest)) = text.split_once(&opener) {
            read(rest)
        } else if text.split_once(&spaced_opener).is_some_and(|(_, rest)| read(rest).is_ok()) {
            Err("there is a space before the `~`")
        } else {
            continue;
        };
        match parsed {
            Ok(annotation) => annotations.push(annotation),
            Err(cause) => problems.push(format!("malformed annotation on line {line}: {cause}")),
        }
    }
    (annotations, problems)
}

/// Reads what follows the `~`.
fn parse_one<'a>(
    source: &Source,
    text: &'a str,
    line: u32,
    previous: Option<&Annotation<'_>>,
) -> Result<Annotation<'a>, &'static str> {
    let rest = text.trim_start_matches(['^', 'v', '|', '?']);
    let pointer = &text[..text.len() - rest.len()];
    let existing = |line: Option<u32>| {
        line.filter(|&line| source.line_range(line).is_some()).ok_or("it points outside the file")
    };
    let distance = pointer.len() as u32;
    let line = match pointer {
        "?" => None,
        "|" => previous.ok_or("`|` follows no other annotation")?.line,
        _ if pointer.bytes().all(|byte| byte == b'^') => {
            Some(existing(line.checked_sub(distance))?)
        }
        _ if pointer.bytes().all(|byte| byte == b'v') => {
            Some(existing(line.checked_add(distance))?)
        }
        _ => return Err("it mixes `^`, `v`, `|` and `?`"),
    };

    let (head, message_part) = rest.split_once(": ").unwrap_or((rest, ""));
    let mut words = head.split_whitespace();
    let severity = match words.next() {
        Some("ERROR") => Severity::Error,
        Some("WARNING" | "WARN") => Severity::Warning,
        Some("NOTE") => Severity::Note,
        _ => return Err("expected `ERROR`, `WARNING` or `NOTE`"),
    };
    let code = words.next().ok_or("expected a code after the severity")?;
    match words.next() {
        None => Ok(Annotation { line, severity, code, message_part: message_part.trim() }),
        Some(_) => Err("expected `: ` between the code and a part of the message"),
    }
}

#[cfg(test)]
mod tests {
    use sympool_diagnostics::TextRange;

    use super::*;

    /// The problems of a fixture in which each `!` is an error.
    fn problems(text: &str) -> Vec<String> {
        let source = Source::new("f", text);
        let found = text.match_indices('!').map(|(at, _)| {
            let span = source.span(TextRange::empty((at as u32).into()));
            Diagnostic::error("bang", format!("at {at}")).with_primary(span, "")
        });
        mismatches(&source, "//", &found.collect::<Vec<_>>())
    }

    #[test]
    fn every_pointer_finds_its_line() {
        for text in [
            "! //~ ERROR bang",
            "!\r\n\r\n//~^^ ERROR bang",
            "//~v ERROR bang\r!",
            "!! //~ ERROR bang\n//~| ERROR bang: at 0",
            "// ~5 ms, and no annotation",
        ] {
            assert_eq!(problems(text), [""; 0], "{text}");
        }
    }

    #[test]
    fn a_difference_in_any_part_is_both_missing_and_unexpected() {
        for (text, missing) in [
            ("! //~ ERROR boom", "error[boom] on line 1"),
            ("! //~ WARNING bang", "warning[bang] on line 1"),
            ("!\n//~ ERROR bang", "error[bang] on line 2"),
            ("! //~? ERROR bang", "error[bang] outside the file"),
            ("! //~ ERROR bang: at 9", "error[bang] on line 1 that says `at 9`"),
        ] {
            let unexpected = "unexpected: f:1:1: error[bang]: at 0".to_owned();
            assert_eq!(problems(text), [format!("missing: {missing}"), unexpected]);
        }
    }

    #[test]
    fn one_annotation_covers_one_diagnostic() {
        assert_eq!(problems("!! //~ ERROR bang"), ["unexpected: f:1:2: error[bang]: at 1"]);
    }

    #[test]
    fn malformed_annotations_fail() {
        for text in [
            "//~",
            "//~ error bang",
            "//~ ERROR",
            "//~ ERROR bang words",
            "//~^ ERROR bang",
            "//~v ERROR bang",
            "//~| ERROR bang",
            "//~^v ERROR bang",
            "// ~ ERROR bang",
        ] {
            let found = problems(text);
            assert!(found.len() == 1 && found[0].starts_with("malformed"), "{text}: {found:?}");
        }
    }
}
