//! The language server's memory while names are typed, and its delay from an edit to diagnostics.
//!
//! It drives the real binary over pipes, reads its memory from Linux's /proc, and draws
//! docs/images/lsp-memory.svg.

use std::fs;
use std::time::Instant;

use sympool_bench::editor::Editor;
use sympool_bench::{ops_server, ops_source, report_at_most, root};

const EDITS: usize = 20_000;
const WARM_UP_EDITS: usize = 2_000;
const NAMES_PER_EDIT: usize = 50;
const EDITS_PER_SAMPLE: usize = 100;
const URI: &str = "untitled:bench";

fn main() {
    println!("{EDITS} edits, each with {NAMES_PER_EDIT} new names");
    let [purged, unpurged] =
        [("with purging", &[][..]), ("without", &["--no-purge"])].map(|(name, flags)| {
            let samples = resident_megabytes(flags);
            let (warm, last) =
                (samples[WARM_UP_EDITS / EDITS_PER_SAMPLE], samples[samples.len() - 1]);
            println!(
                "  {name}: {warm:.1} MB resident after {WARM_UP_EDITS}, {last:.1} MB at the end"
            );
            samples
        });
    let later = &purged[WARM_UP_EDITS / EDITS_PER_SAMPLE..];
    let growth = later.iter().copied().fold(0.0, f64::max) - later[0];
    report_at_most("most growth with purging, MB", growth, 2.0);
    fs::write(root().join("docs/images/lsp-memory.svg"), plot(&purged, &unpurged)).unwrap();

    println!("edit to diagnostics in a file of 10,000 lines");
    latency("50 new declarations an edit", 0, new_declarations);
    latency("a half-typed name", 1, |edit| format!("rect(0, 0, 0, sise-{edit});"));
}

fn new_declarations(edit: usize) -> String {
    (0..NAMES_PER_EDIT).map(|n| format!("let typed-{edit}-{n} = 1;")).collect()
}

fn resident_megabytes(flags: &[&str]) -> Vec<f64> {
    let mut editor = Editor::open(ops_server(flags), None, URI, "");
    let mut samples = vec![editor.resident_megabytes()];
    for edit in 1..=EDITS {
        assert_eq!(editor.replace_line(0, &new_declarations(edit)), 0);
        if edit % EDITS_PER_SAMPLE == 0 {
            samples.push(editor.resident_megabytes());
        }
    }
    samples
}

/// The edits are enough for several purges in the first case.
fn latency(name: &str, diagnostic_count: usize, line: impl Fn(usize) -> String) {
    let text = ops_source::program(10_000);
    let mut editor = Editor::open(ops_server(&[]), None, URI, &text);
    let last_line = text.lines().count();
    let mut milliseconds: Vec<f64> = (0..1000)
        .map(|edit| {
            let (line, start) = (line(edit), Instant::now());
            assert_eq!(editor.replace_line(last_line, &line), diagnostic_count);
            start.elapsed().as_secs_f64() * 1e3
        })
        .collect();
    milliseconds.sort_by(f64::total_cmp);
    println!("  {name}: median {:.1} ms, slowest {:.1} ms", milliseconds[500], milliseconds[999]);
    report_at_most("  99th percentile, ms", milliseconds[989], 20.0);
}

fn plot(purged: &[f64], unpurged: &[f64]) -> String {
    let top = (unpurged.iter().copied().fold(0.0, f64::max) / 20.0).ceil() * 20.0;
    let x = |edits: usize| 60.0 + 460.0 * edits as f64 / EDITS as f64;
    let y = |megabytes: f64| 250.0 - 200.0 * megabytes / top;
    let text = |x: f64, y: f64, style: &str, words: &str| {
        format!("<text x=\"{x:.0}\" y=\"{y:.0}\" {style}>{words}</text>\n")
    };

    let mut svg = String::from(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"660\" height=\"300\" font-family=\"sans-serif\" \
         font-size=\"13\" fill=\"#333\">\n<rect width=\"660\" height=\"300\" fill=\"white\"/>\n",
    );
    svg += &text(
        60.0,
        26.0,
        "font-weight=\"bold\"",
        "Resident memory of sympool lsp, with 50 new names in each edit",
    );
    for step in 0..=4 {
        let (megabytes, edits) = (top * step as f64 / 4.0, EDITS * step / 4);
        svg += &format!("<path d=\"M60 {:.0}H520\" stroke=\"#ddd\"/>\n", y(megabytes));
        svg += &text(54.0, y(megabytes) + 4.0, "text-anchor=\"end\"", &format!("{megabytes} MB"));
        svg += &text(x(edits), 268.0, "text-anchor=\"middle\"", &edits.to_string());
    }
    svg += &text(290.0, 290.0, "text-anchor=\"middle\"", "edits");
    for (samples, colour, name) in
        [(unpurged, "#c8553d", "without purging"), (purged, "#1b7f79", "with purging")]
    {
        let point = |(index, &sample): (usize, &f64)| {
            format!("{:.1},{:.1} ", x(index * EDITS_PER_SAMPLE), y(sample))
        };
        let points: String = samples.iter().enumerate().map(point).collect();
        svg += &format!(
            "<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\"/>\n"
        );
        svg +=
            &text(528.0, y(samples[samples.len() - 1]) + 4.0, &format!("fill=\"{colour}\""), name);
    }
    svg + "</svg>\n"
}
