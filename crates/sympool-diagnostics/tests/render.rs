//! The three formats, on ordinary and on awkward sources.

use insta::assert_snapshot;
use serde_json::json;
use sympool_diagnostics::{
    Diagnostic, Format, LineMarker, Reporter, Source, Span, TextRange, needs_escape,
};

fn span(source: &Source, start: usize, end: usize) -> Span {
    source.span(TextRange::new((start as u32).into(), (end as u32).into()))
}

fn find(source: &Source, text: &str) -> Span {
    let start = source.text().find(text).unwrap();
    span(source, start, start + text.len())
}

fn error_at(span: Span) -> Diagnostic {
    Diagnostic::error("code", "message").with_primary(span, "here")
}

#[test]
fn controls_are_escaped_with_the_carets_in_place() {
    let source = Source::new("a\x1b[2J.c", "\x1b[31m\t\u{202e}中 name\0");
    assert_snapshot!(error_at(find(&source, "name")).with_note("a\nb").render(Format::Rich));
}

#[test]
fn a_long_line_is_shown_as_windows() {
    let filler = "0123456789".repeat(100_000);
    let source = Source::new("long", format!("{filler} first {filler} second {filler}"));
    let diagnostic =
        error_at(find(&source, "second")).with_secondary(find(&source, "first"), "there");
    assert_snapshot!(diagnostic.render(Format::Rich));
}

#[test]
fn spans_at_the_end_of_the_file_render() {
    let rendered = ["", "call(", "call(\r\n"].map(|text| {
        error_at(span(&Source::new("end", text), text.len(), text.len() + 5)).render(Format::Rich)
    });
    assert_snapshot!(rendered.concat());
}

#[test]
fn a_label_over_many_lines_shows_its_ends() {
    let source = Source::new("tall", format!("a {{\r{}}} b\r", "line\r".repeat(100_000)));
    assert_snapshot!(error_at(span(&source, 2, source.text().len() - 3)).render(Format::Rich));
}

#[test]
fn labels_are_grouped_by_presumed_file() {
    let source = Source::new("a.i", "int x;\nfloat x;\n").with_line_markers(|_| {
        vec![LineMarker::new(0.into(), "a.h", 120), LineMarker::new(7.into(), "a.c", 3)]
    });
    let diagnostic = Diagnostic::error("conflict", "`x` has two types")
        .with_secondary(span(&source, 4, 5), "first")
        .with_primary(span(&source, 13, 14), "second");
    assert_eq!(diagnostic.to_string(), "a.c:3:7: error[conflict]: `x` has two types");
    assert_snapshot!(diagnostic.render(Format::Rich));
}

#[test]
fn json_holds_every_part() {
    let source = Source::new("a\"\u{9b}", "é\né b");
    let diagnostic = error_at(find(&source, "b"))
        .with_note("note\n")
        .with_help("help\\")
        .with_suggestion(find(&source, "b"), "c", "try");
    let file = source.name();
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&diagnostic.render(Format::Json)).unwrap(),
        json!({
            "severity": "error", "code": "code", "message": "message",
            "file": file, "line": 2, "column": 3, "offset": 6, "end": 7,
            "labels": [{"primary": true, "message": "here",
                        "file": file, "line": 2, "column": 3, "offset": 6, "end": 7}],
            "notes": ["note\n"], "help": ["help\\"],
            "suggestions": [{"replacement": "c", "message": "try",
                             "file": file, "line": 2, "column": 3, "offset": 6, "end": 7}],
        })
    );
}

fn with_context(diagnostic: &Diagnostic, lines: usize, color: bool) -> String {
    let mut reporter = Reporter::new(Vec::new()).with_context_lines(lines).with_color(color);
    reporter.report(diagnostic).unwrap();
    String::from_utf8(reporter.into_inner()).unwrap()
}

#[test]
fn context_keeps_the_gutter_straight_and_ends_with_the_source() {
    let source =
        Source::new("lines", (1..=10).map(|line| format!("line {line}\n")).collect::<String>());
    let diagnostic = error_at(find(&source, "line 9"))
        .with_secondary(find(&source, "line 1"), "first")
        .with_note("a note");
    let plain = with_context(&diagnostic, 2, false);
    assert_snapshot!(plain);
    let colored = with_context(&diagnostic, 2, true);
    let without_colors: String =
        colored.split('\x1b').filter_map(|piece| Some(piece.split_once('m')?.1)).collect();
    assert_eq!(without_colors, plain);
    assert_eq!(with_context(&diagnostic, usize::MAX, false).matches("│ line").count(), 10);
}

#[test]
fn context_stops_at_a_line_marker() {
    let source = Source::new("main.i", "a\nb\nc\nd\ne\n").with_line_markers(|_| {
        vec![LineMarker::new(2.into(), "a.h", 1), LineMarker::new(8.into(), "a.h", 90)]
    });
    assert_snapshot!(with_context(&error_at(find(&source, "c")), 3, false));
}

#[test]
fn any_spans_of_any_text_render_safely() {
    let long = "é".repeat(200);
    let pieces = ["a", " ", "\n", "\r", "\r\n", "\t", "\0", "\x1b", "\u{202e}", "中", "😀", &long];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..1500 {
        let mut text = |len| (0..rng.usize(..len)).map(|_| rng.choice(pieces).unwrap()).collect();
        let (name, message, body): (String, String, String) = (text(3), text(6), text(40));
        let source = Source::new(name, body);
        let mut diagnostic = Diagnostic::warning("code", &message).with_help(&message);
        for _ in 0..rng.usize(..4) {
            let start = rng.usize(..source.text().len() + 3);
            let len = if rng.bool() { rng.usize(..4) } else { rng.usize(..2000) };
            diagnostic = diagnostic.with_primary(span(&source, start, start + len), &message);
        }
        for format in [Format::Rich, Format::Short, Format::Json] {
            let rendered = diagnostic.render(format);
            assert!(!rendered.contains(|c| c != '\n' && needs_escape(c)), "{rendered:?}");
            assert!(format == Format::Rich || rendered.lines().count() == 1);
        }
        let rendered = with_context(&diagnostic, rng.usize(1..4), false);
        let gutter = |line: &str| line.find(['│', '┌', '·', '=']);
        let mut gutters = rendered.lines().skip(1).filter_map(gutter);
        assert!(
            gutters.next().is_none_or(|first| gutters.all(|other| other == first)),
            "{rendered}"
        );
        let json: serde_json::Value =
            serde_json::from_str(&diagnostic.render(Format::Json)).unwrap();
        assert_eq!(json["message"], message);
    }
}

#[test]
fn output_stays_small_for_many_diagnostics_on_a_huge_line() {
    let source = Source::new("huge", "é".repeat(5_000_000));
    for column in (1..5_000_000).step_by(2500) {
        let rendered = error_at(span(&source, 2 * column - 2, 2 * column)).render(Format::Rich);
        assert!(rendered.contains(&format!("huge:1:{column}\n")) && rendered.len() < 400);
    }
}

#[test]
fn huge_messages_and_label_lists_are_cut() {
    let source = Source::new("many", "x\n".repeat(1000));
    let diagnostic = (0..1000).fold(Diagnostic::error("code", "n".repeat(1 << 20)), |d, line| {
        d.with_secondary(span(&source, 2 * line, 2 * line + 1), "")
    });
    let rendered = diagnostic.render(Format::Rich);
    assert!(rendered.len() < 3000 && rendered.contains("labels not shown: 968"), "{rendered}");
}

#[test]
fn warnings_do_not_use_up_the_limit_on_errors() {
    let mut reporter = Reporter::new(Vec::new()).with_format(Format::Short).with_limit(1);
    for make in [Diagnostic::warning, Diagnostic::warning, Diagnostic::error, Diagnostic::error] {
        reporter.report(&make("code", "text")).unwrap();
    }
    assert_eq!(
        reporter.omitted().unwrap().to_string(),
        "1 more error and 1 more warning not shown"
    );
    assert_eq!(reporter.into_inner(), b"warning[code]: text\nerror[code]: text\n");
}

#[test]
fn colour_is_written_only_on_request() {
    for color in [false, true] {
        let mut reporter = Reporter::new(Vec::new()).with_color(color);
        reporter.report(&Diagnostic::error("code", "text")).unwrap();
        assert_eq!(reporter.into_inner().contains(&0x1b), color);
    }
}
