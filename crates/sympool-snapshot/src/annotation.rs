//! Reads what a fixture expects, and compares that with the diagnostics that it got.

use std::cmp::Reverse;

use sympool_diagnostics::{Diagnostic, Severity, Source, escape};

use crate::Findings;
use crate::mark::{self, Mark};

/// Everything that is wrong with the annotations in a fixture's files, given what was found in them.
pub(crate) fn mismatches(sources: &[Source], marker: &str, findings: &Findings) -> Vec<String> {
    let mut annotations = Vec::new();
    let mut marks = Vec::new();
    let mut problems = Vec::new();
    for source in sources {
        // With one file, the fixture's name says it all.
        let file = if sources.len() > 1 {
            format!(" of {}", escape(source.name()))
        } else {
            String::new()
        };
        for (line, parsed) in parse(source, marker) {
            match parsed {
                Ok(Parsed::Annotation(annotation)) => {
                    annotations.push((source, file.clone(), annotation))
                }
                Ok(Parsed::Mark(mark)) => marks.push(mark),
                Err(cause) => {
                    problems.push(format!("malformed annotation on line {line}{file}: {cause}"))
                }
            }
        }
    }
    // The most demanding choose first, so that a loose annotation cannot take their diagnostic.
    annotations.sort_by_key(|(.., annotation)| {
        (annotation.line.is_none(), Reverse(annotation.message_part.len()))
    });

    let mut unclaimed: Vec<&Diagnostic> = findings.diagnostics.iter().collect();
    for (source, file, annotation) in &annotations {
        match unclaimed.iter().position(|diagnostic| annotation.matches(source, diagnostic)) {
            Some(index) => drop(unclaimed.remove(index)),
            None => problems.push(annotation.describe_missing(file)),
        }
    }
    problems.extend(unclaimed.iter().map(|diagnostic| format!("unexpected: {diagnostic}")));
    problems.extend(mark::mismatches(&marks, &findings.links));
    problems
}

enum Parsed<'a> {
    Annotation(Annotation<'a>),
    Mark(Mark<'a>),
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

    fn describe_missing(&self, file: &str) -> String {
        let place =
            self.line.map_or("outside the file".to_owned(), |line| format!("on line {line}{file}"));
        let wording = match self.message_part {
            "" => String::new(),
            part => format!(" that says `{}`", escape(part)),
        };
        format!("missing: {}[{}] {place}{wording}", self.severity, escape(self.code))
    }
}

/// Each annotation, with the line that it is written on.
fn parse<'a>(source: &'a Source, marker: &str) -> Vec<(u32, Result<Parsed<'a>, &'static str>)> {
    let (mut all, mut previous) = (Vec::new(), None);
    let (opener, spaced_opener) = (format!("{marker}~"), format!("{marker} ~"));
    for (line, range) in (1..).map_while(|line| Some((line, source.line_range(line)?))) {
        let text = &source.text()[range];
        if let Some((_, rest)) = text.split_once(&opener) {
            all.push((line, parse_one(source, &opener, rest, line, &mut previous)));
        } else if let Some((_, rest)) = text.split_once(&spaced_opener) {
            // A plain comment such as `// ~5 ms` must not move a later `|`.
            let mut copy = previous;
            if parse_one(source, &opener, rest, line, &mut copy).is_ok() {
                all.push((line, Err("there is a space before the `~`")));
            }
        }
    }
    all
}

/// Reads what follows the `~`. `previous` is where the last annotation pointed.
fn parse_one<'a>(
    source: &Source,
    opener: &str,
    text: &'a str,
    line: u32,
    previous: &mut Option<Option<u32>>,
) -> Result<Parsed<'a>, &'static str> {
    let rest = text.trim_start_matches(['^', 'v', '|', '?']);
    let pointer = &text[..text.len() - rest.len()];
    let existing = |line: Option<u32>| {
        line.filter(|&line| source.line_range(line).is_some()).ok_or("it points outside the file")
    };
    let distance = pointer.len() as u32;
    let line = match pointer {
        "?" => None,
        "|" => previous.ok_or("`|` follows no other annotation")?,
        _ if pointer.bytes().all(|byte| byte == b'^') => {
            Some(existing(line.checked_sub(distance))?)
        }
        _ if pointer.bytes().all(|byte| byte == b'v') => {
            Some(existing(line.checked_add(distance))?)
        }
        _ => return Err("it mixes `^`, `v`, `|` and `?`"),
    };
    *previous = Some(line);

    let (head, message_part) = rest.split_once(": ").unwrap_or((rest, ""));
    let mut words = head.split_whitespace();
    let severity = match words.next() {
        Some("ERROR") => Severity::Error,
        Some("WARNING" | "WARN") => Severity::Warning,
        Some("NOTE") => Severity::Note,
        Some(role @ ("DEF" | "USE")) => {
            let line = line.ok_or("a mark needs a line")?;
            return Mark::new(source, opener, line, role == "DEF", words, message_part.trim())
                .map(Parsed::Mark);
        }
        _ => return Err("expected `ERROR`, `WARNING`, `NOTE`, `DEF` or `USE`"),
    };
    let code = words.next().ok_or("expected a code after the severity")?;
    match words.next() {
        None => Ok(Parsed::Annotation(Annotation {
            line,
            severity,
            code,
            message_part: message_part.trim(),
        })),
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
        mismatches(std::slice::from_ref(&source), "//", &Findings::new(found, []))
    }

    #[test]
    fn every_pointer_finds_its_line() {
        for text in [
            "! //~ ERROR bang",
            "!\r\n\r\n//~^^ ERROR bang",
            "//~v ERROR bang\r!",
            "!! //~ ERROR bang\n//~| ERROR bang: at 0",
            "// ~5 ms, and no annotation",
            "!! //~ ERROR bang\n// ~5 ms\n//~| ERROR bang",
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
