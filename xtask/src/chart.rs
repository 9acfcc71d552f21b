//! Draws the last run of the `intern` benchmark as docs/images/interning.svg.

use std::fmt::Write;

use anyhow::{Context, Result};
use xshell::Shell;

/// A contender, and its nanoseconds per name.
type Bar = (String, f64);

const WIDTH: u32 = 720;
const LABEL_WIDTH: u32 = 240;
const LONGEST_BAR: f64 = 420.0;
const ROW_HEIGHT: u32 = 22;

pub(crate) fn run(shell: &Shell) -> Result<()> {
    let json =
        shell.read_file("target/intern.json").context("run `cargo xtask bench intern` first")?;
    let panels: Vec<(String, Vec<Bar>)> = serde_json::from_str(&json)?;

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
    Ok(shell.write_file(
        "docs/images/interning.svg",
        format!("<svg {frame}>\n{background}\n{body}</svg>\n"),
    )?)
}

/// Fastest first, and each peer only with its best hasher, which follows the comma in its name.
fn best_of_each(mut bars: Vec<Bar>) -> Vec<Bar> {
    bars.sort_by(|left, right| left.1.total_cmp(&right.1));
    let mut seen = std::collections::HashSet::new();
    bars.retain(|(name, _)| seen.insert(name.split(',').next().map(str::to_owned)));
    bars
}
