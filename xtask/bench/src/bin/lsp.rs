//! The language server's memory while names are typed, and its delay from an edit to diagnostics.
//!
//! It drives the real binary over pipes, and reads its memory from Linux's /proc.

use std::fs;
use std::time::Instant;

use serde_json::json;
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
            let warm = samples[WARM_UP_EDITS / EDITS_PER_SAMPLE];
            let last = samples[samples.len() - 1];
            println!(
                "  {name}: {warm:.1} MB resident after {WARM_UP_EDITS}, {last:.1} MB at the end"
            );
            samples
        });
    let later = &purged[WARM_UP_EDITS / EDITS_PER_SAMPLE..];
    let growth = later.iter().copied().fold(0.0, f64::max) - later[0];
    report_at_most("most growth with purging, MB", growth, 2.0);
    // `cargo xtask chart` draws these.
    let samples = json!({
        "edits_per_sample": EDITS_PER_SAMPLE,
        "names_per_edit": NAMES_PER_EDIT,
        "purged": purged,
        "unpurged": unpurged,
    });
    fs::write(root().join("target/lsp.json"), samples.to_string()).unwrap();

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
