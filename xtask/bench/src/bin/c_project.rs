//! `sympool check --project` on a default build of Linux: a sample on one thread beside other tools, and then all of
//! it. It needs Debian's gcc, tcc, clangd-19 and time, and `cargo xtask corpus --linux-build`.

use std::fs;
use std::io::BufRead;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use sympool_bench::linux::{Clangd, build, entries, flags, portable_flags};
use sympool_bench::{Race, report_at_most, sympool_binary};

const SAMPLE: usize = 24;
const CHECK: &str = "sympool check --jobs 1";
const GCC: &str = "gcc -E";

fn main() {
    let Some(entries) = entries() else { return };
    let sample: Vec<&Value> =
        (0..SAMPLE).map(|index| &entries[(2 * index + 1) * entries.len() / (2 * SAMPLE)]).collect();
    beside_peers(&sample);

    println!("\nall {} units, on every core", entries.len());
    for command in ["check", "symbols --name kmalloc"] {
        let mut timed = Command::new("time");
        timed
            .args(["-f", "%e %M"])
            .arg(sympool_binary())
            .args(command.split(' '))
            .args(["--project", "."]);
        let output = timed.current_dir(build()).output().unwrap();
        let lines = output.stdout.lines().count();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && said.lines().count() == 1, "{said}");
        let (seconds, kibibytes) = said.trim().split_once(' ').unwrap();
        println!("{command}: {seconds} s, {lines} lines");
        report_at_most(
            "  megabytes at the peak",
            kibibytes.parse::<f64>().unwrap() * 1024.0 / 1e6,
            2000.0,
        );
    }
}

fn beside_peers(sample: &[&Value]) {
    let folder = tempfile::tempdir().unwrap();
    let ours = folder.path().join("sample.json");
    fs::write(&ours, json!(sample).to_string()).unwrap();
    // TCC passes for GCC once it has GCC's macros.
    let as_gcc = [
        "-D__GNUC__=12",
        "-D__GNUC_MINOR__=2",
        "-D__GNUC_PATCHLEVEL__=0",
        "-D__has_attribute(x)=1",
    ];
    let units: Vec<Vec<String>> = sample.iter().map(|entry| flags(entry)).collect();
    let portable: Vec<Vec<String>> = sample.iter().map(|entry| portable_flags(entry)).collect();

    let each = |program: &str, more: &[&str], units: &[Vec<String>]| {
        for flags in units {
            run(Command::new(program).args(flags).args(more));
        }
    };
    let mut race = Race::new();
    race.add(CHECK, || {
        run(Command::new(sympool_binary()).args(["check", "--jobs", "1", "--project"]).arg(&ours))
    });
    race.add(GCC, || each("gcc", &["-E", "-P", "-w", "-ftrack-macro-expansion=0"], &units));
    race.add("tcc -E", || each("tcc", &[&["-E", "-P", "-w"], &as_gcc[..]].concat(), &portable));
    race.add("gcc -fsyntax-only", || {
        each("gcc", &["-fsyntax-only", "-w", "-ftrack-macro-expansion=0"], &units)
    });
    race.add("clangd's index, -j=1", || Clangd::index(sample, 1));
    let timings = race.run(3);
    println!("\n{SAMPLE} units of Linux, on one thread");
    for timing in &timings.0 {
        println!(
            "  {:<28} {:>6.2} s, of which we take {:.3}",
            timing.name,
            timing.seconds,
            timings.seconds(CHECK) / timing.seconds
        );
    }
    report_at_most("time over that of gcc -E", timings.seconds(CHECK) / timings.seconds(GCC), 0.5);
}

fn run(command: &mut Command) {
    let output = command.current_dir(build()).stdout(Stdio::null()).output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
}
