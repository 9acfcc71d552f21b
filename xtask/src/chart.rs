//! Draws the last runs of the benchmarks `intern` and `lsp` in docs/images.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use xshell::Shell;

/// A contender, and its nanoseconds per name.
type Bar = (String, f64);

const WIDTH: u32 = 720;
const LABEL_WIDTH: u32 = 240;
const LONGEST_BAR: f64 = 420.0;
const ROW_HEIGHT: u32 = 22;

/// The server's resident megabytes, at its start and then after every so many edits.
#[derive(Deserialize)]
struct Memory {
    edits_per_sample: usize,
    names_per_edit: usize,
    purged: Vec<f64>,
    unpurged: Vec<f64>,
}

pub(crate) fn run(shell: &Shell) -> Result<()> {
    let (intern, lsp) = (shell.read_file("target/intern.json"), shell.read_file("target/lsp.json"));
    ensure!(intern.is_ok() || lsp.is_ok(), "run `cargo xtask bench intern lsp` first");
    if let Ok(json) = intern {
        shell.write_file("docs/images/interning.svg", interning(serde_json::from_str(&json)?)?)?;
        eprintln!("drew docs/images/interning.svg");
    }
    if let Ok(json) = lsp {
        shell.write_file("docs/images/lsp-memory.svg", memory(&serde_json::from_str(&json)?))?;
        eprintln!("drew docs/images/lsp-memory.svg");
    }
    Ok(())
}

/// Each panel has the name of its corpus.
fn interning(panels: Vec<(String, Vec<Bar>)>) -> Result<String> {
    let (mut body, mut y) = (String::new(), 0);
    for (corpus, bars) in panels {
        y += ROW_HEIGHT * 3 / 2;
        writeln!(
            body,
            r#"<text x="12" y="{y}" font-weight="bold">Interning {corpus}: nanoseconds per identifier, less is better</text>"#
        )?;
        let bars = best_of_each(bars);
        let slowest = bars.last().context("the benchmark timed nothing")?.1;
        for (name, time) in bars {
            y += ROW_HEIGHT;
            let (length, top) = (time / slowest * LONGEST_BAR, y - 12);
            let colour = if name.starts_with("sympool") { "#1f6feb" } else { "#9aa4b0" };
            writeln!(
                body,
                r#"<text x="{}" y="{y}" text-anchor="end">{name}</text>"#,
                LABEL_WIDTH - 8
            )?;
            writeln!(
                body,
                r#"<rect x="{LABEL_WIDTH}" y="{top}" width="{length:.0}" height="15" fill="{colour}"/>"#
            )?;
            writeln!(
                body,
                r#"<text x="{:.0}" y="{y}">{time:.1}</text>"#,
                f64::from(LABEL_WIDTH) + length + 6.0
            )?;
        }
    }
    let height = y + ROW_HEIGHT;
    let frame = format!(
        r#"xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" font-family="sans-serif" font-size="13""#
    );
    let background = r#"<rect width="100%" height="100%" fill="white"/>"#;
    Ok(format!("<svg {frame}>\n{background}\n{body}</svg>\n"))
}

/// Fastest first, and each peer only with its best hasher, which follows the comma in its name.
fn best_of_each(mut bars: Vec<Bar>) -> Vec<Bar> {
    bars.sort_by(|left, right| left.1.total_cmp(&right.1));
    let mut seen = std::collections::HashSet::new();
    bars.retain(|(name, _)| seen.insert(name.split(',').next().map(str::to_owned)));
    bars
}

fn memory(Memory { edits_per_sample, names_per_edit, purged, unpurged }: &Memory) -> String {
    let all_edits = (purged.len() - 1) * edits_per_sample;
    let top = (unpurged.iter().copied().fold(0.0, f64::max) / 20.0).ceil() * 20.0;
    let x = |edits: usize| 60.0 + 460.0 * edits as f64 / all_edits as f64;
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
        &format!("Resident memory of sympool lsp, with {names_per_edit} new names in each edit"),
    );
    for step in 0..=4 {
        let (megabytes, edits) = (top * step as f64 / 4.0, all_edits * step / 4);
        svg += &format!("<path d=\"M60 {:.0}H520\" stroke=\"#ddd\"/>\n", y(megabytes));
        svg += &text(54.0, y(megabytes) + 4.0, "text-anchor=\"end\"", &format!("{megabytes} MB"));
        svg += &text(x(edits), 268.0, "text-anchor=\"middle\"", &edits.to_string());
    }
    svg += &text(290.0, 290.0, "text-anchor=\"middle\"", "edits");
    for (samples, colour, name) in
        [(unpurged, "#c8553d", "without purging"), (purged, "#1b7f79", "with purging")]
    {
        let point = |(index, &sample): (usize, &f64)| {
            format!("{:.1},{:.1} ", x(index * edits_per_sample), y(sample))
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
