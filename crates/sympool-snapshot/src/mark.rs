//! The marks that say where a name resolves: `DEF` on a declaration, and `USE` on each name that must lead there.

use std::num::NonZeroUsize;

use sympool_diagnostics::{Source, Span, TextRange, TextSize, escape};

pub(crate) struct Mark<'a> {
    is_declaration: bool,
    /// The name in the text.
    place: Span,
    /// What ties a use to a declaration.
    label: &'a str,
}

impl<'a> Mark<'a> {
    /// `words` are a name, and perhaps which of its occurrences on the line is meant. With no label, the name is one.
    pub(crate) fn new(
        source: &Source,
        opener: &str,
        line: u32,
        is_declaration: bool,
        mut words: impl Iterator<Item = &'a str>,
        label: &'a str,
    ) -> Result<Mark<'a>, &'static str> {
        let name = words.next().ok_or("expected a name")?;
        let number = match words.collect::<Vec<&str>>()[..] {
            [] => Some(NonZeroUsize::MIN),
            [word] => word.strip_prefix('#').and_then(|digits| digits.parse().ok()),
            _ => None,
        };
        let number =
            number.ok_or("expected `#2` or the like after the name, or `: ` and a label")?;

        let line = source.line_range(line).ok_or("it points outside the file")?;
        let code = source.text()[line].split(opener).next().unwrap_or_default();
        let is_in_word = |character: char| character == '_' || character.is_alphanumeric();
        let mut whole = code.match_indices(name).map(|(at, _)| at).filter(|&at| {
            !code[..at].ends_with(is_in_word) && !code[at + name.len()..].starts_with(is_in_word)
        });
        let at = whole.nth(number.get() - 1).ok_or("the line does not have that name")?;
        let place = source
            .span(TextRange::at(line.start() + TextSize::of(&code[..at]), TextSize::of(name)));
        Ok(Mark { is_declaration, place, label: if label.is_empty() { name } else { label } })
    }
}

/// `links` has each use with its declaration.
pub(crate) fn mismatches(marks: &[Mark<'_>], links: &[(Span, Span)]) -> Vec<String> {
    let with_label = |label: &str, is_declaration: bool| -> Vec<&Span> {
        let alike = marks
            .iter()
            .filter(|mark| (mark.label, mark.is_declaration) == (label, is_declaration));
        alike.map(|mark| &mark.place).collect()
    };
    let judge = |Mark { is_declaration, place, label }: &Mark<'_>| {
        let counterparts = with_label(label, !is_declaration);
        let found: Vec<&Span> =
            links.iter().filter(|(used, _)| used == place).map(|(_, to)| to).collect();
        let fault = match (is_declaration, &counterparts[..], &found[..]) {
            (true, [], _) => "is marked DEF, but no USE has its label".to_owned(),
            (true, ..) => return None,
            (false, [], _) => "is marked USE, but no DEF has its label".to_owned(),
            (false, [wanted], found) if found.contains(wanted) => return None,
            (false, [wanted], []) => format!("resolves to nothing, not to {}", wanted.location()),
            (false, [wanted], [other, ..]) => {
                format!("resolves to {}, not to {}", other.location(), wanted.location())
            }
            (false, ..) => "is marked USE, but more than one DEF has its label".to_owned(),
        };
        Some(escape(&format!("`{}` at {} {fault}", place.text(), place.location())).into_owned())
    };
    marks.iter().filter_map(judge).collect()
}

#[cfg(test)]
mod tests {
    use sympool_diagnostics::Diagnostic;

    use super::*;
    use crate::{Findings, annotation, project};

    /// Each `x` leads to the fixture's first, and each `!` is an error.
    fn problems(text: &str) -> Vec<String> {
        let files = project::split(&Source::new("f", text), "//").unwrap();
        let all = |letter: char| {
            let places = files.iter().flat_map(move |file| {
                file.text().match_indices(letter).map(move |it| (file, it.0))
            });
            places.map(|(file, at)| file.span(TextRange::at((at as u32).into(), 1.into())))
        };
        let errors = all('!').map(|place| Diagnostic::error("bang", "").with_primary(place, ""));
        let links = all('x').map(|used| (used, all('x').next().unwrap()));
        annotation::mismatches(&files, "//", &Findings::new(errors, links))
    }

    #[test]
    fn marks_and_annotations_hold_across_files() {
        let text =
            "x //~ DEF x: one\r\n//- b\r\nax x x ! //~ USE x #2: one\r\n//~| ERROR bang\r\n//- c";
        assert_eq!(problems(text), [""; 0]);
        let misplaced = problems("//- a\n!\n//- b\n//~ ERROR bang");
        assert_eq!(
            misplaced,
            ["missing: error[bang] on line 1 of b", "unexpected: a:1:1: error[bang]: "]
        );
    }

    #[test]
    fn a_mark_that_proves_nothing_fails() {
        for (text, problem) in [
            ("x x //~ DEF x #2\nx //~ USE x", "`x` at f:2:1 resolves to f:1:1, not to f:1:3"),
            ("y //~ DEF y\ny //~ USE y", "`y` at f:2:1 resolves to nothing, not to f:1:1"),
            ("x //~ DEF x", "`x` at f:1:1 is marked DEF, but no USE has its label"),
            ("x //~ USE x", "`x` at f:1:1 is marked USE, but no DEF has its label"),
            (
                "x //~ DEF x\nx //~ DEF x\nx //~ USE x",
                "`x` at f:3:1 is marked USE, but more than one DEF has its label",
            ),
            ("x //~ USE x #2", "malformed annotation on line 1: the line does not have that name"),
        ] {
            assert_eq!(problems(text), [problem]);
        }
        assert!(
            project::split(&Source::new("f", "//- a\n//- a\n"), "//")
                .unwrap_err()
                .contains("line 2")
        );
    }
}
