//! What `idents` prints. Nothing in it depends on the hash seed or the number of threads.

use std::cmp::Reverse;
use std::io::{self, Write};

use serde::Serialize;
use sympool::diagnostics::escape;
use sympool::tool::{Console, Failure, Output};

use super::census::{Census, Counts};

#[derive(Serialize)]
pub(super) struct Summary<'a> {
    #[serde(flatten)]
    counts: Counts,
    distinct: usize,
    pool: PoolSize,
    #[serde(skip_serializing_if = "Option::is_none")]
    top: Option<Vec<Common<'a>>>,
}

#[derive(Serialize)]
struct PoolSize {
    text_bytes: usize,
    reserved_bytes: usize,
    wasted_bytes: usize,
    load: f64,
}

#[derive(Serialize)]
struct Common<'a> {
    name: &'a str,
    count: u64,
}

impl<'a> Summary<'a> {
    pub(super) fn of(census: &'a Census, top: Option<usize>) -> Summary<'a> {
        let sympool::Stats {
            names,
            predefined,
            text_bytes,
            reserved_bytes,
            wasted_bytes,
            load,
            ..
        } = census.pool.stats();
        Summary {
            counts: census.counts,
            distinct: names - predefined,
            pool: PoolSize { text_bytes, reserved_bytes, wasted_bytes, load },
            top: top.map(|wanted| commonest(census, wanted)),
        }
    }

    pub(super) fn print(&self, console: &mut Console) -> Result<(), Failure> {
        if console.is_json() {
            console.print_json(self)
        } else {
            console.print(|output| self.write_text(output))
        }
    }

    fn write_text(&self, output: &mut Output) -> io::Result<()> {
        let Counts { files, bytes, tokens, identifiers } = self.counts;
        let PoolSize { text_bytes, reserved_bytes, wasted_bytes, load } = self.pool;
        let rows =
            [("files", files), ("bytes", bytes), ("tokens", tokens), ("identifiers", identifiers)];
        for (label, count) in rows.into_iter().chain([("distinct", self.distinct as u64)]) {
            writeln!(output, "{label:<12}{count:>12}")?;
        }
        writeln!(
            output,
            "\npool: {text_bytes} bytes of text in {reserved_bytes} reserved, {wasted_bytes} of them spare; load {load:.2}"
        )?;
        if let Some(top) = &self.top {
            writeln!(output)?;
            for Common { name, count } in top {
                writeln!(output, "{count:>12}  {}", escape(name))?;
            }
        }
        Ok(())
    }
}

/// Most frequent first, and by text among equals.
fn commonest(census: &Census, wanted: usize) -> Vec<Common<'_>> {
    let uses = census.uses.iter().flat_map(|uses| uses.iter());
    let mut ranked: Vec<_> =
        uses.map(|(symbol, &count)| (Reverse(count), census.pool.resolve(symbol))).collect();
    if wanted < ranked.len() {
        ranked.select_nth_unstable(wanted);
        ranked.truncate(wanted);
    }
    ranked.sort_unstable();
    ranked.into_iter().map(|(Reverse(count), name)| Common { name, count }).collect()
}
