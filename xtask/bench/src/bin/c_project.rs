//! `sympool check --project` on a default build of Linux: a sample on one thread beside other tools, and then all of
//! it. It needs Debian's gcc, tcc, clangd-19 and time, and `cargo xtask corpus --linux-build`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use sympool_bench::{Race, report_at_most, root, sympool_binary};

const SAMPLE: usize = 24;
const CHECK: &str = "sympool check --jobs 1";
const GCC: &str = "gcc -E";

fn build() -> PathBuf {
    root().join("target/corpus/linux-build")
}

fn main() {
    let Ok(database) = fs::read(build().join("compile_commands.json")) else {
        return println!(
            "\nLinux as a project is skipped: run `cargo xtask corpus --linux-build` first"
        );
    };
    let mut entries: Vec<Value> = serde_json::from_slice(&database).unwrap();
    entries.sort_by_key(|entry| entry["file"].to_string());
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
        let (lines, said) =
            (output.stdout.lines().count(), String::from_utf8(output.stderr).unwrap());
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
    // TCC and Clang refuse many flags of GCC. TCC passes for GCC once it has GCC's macros.
    let portable = |word: &str| {
        ["-D", "-I", "-include", "-nostdinc", "/", "./"].iter().any(|start| word.starts_with(start))
    };
    let as_gcc = [
        "-D__GNUC__=12",
        "-D__GNUC_MINOR__=2",
        "-D__GNUC_PATCHLEVEL__=0",
        "-D__has_attribute(x)=1",
    ];
    let units: Vec<Vec<String>> = sample.iter().map(|entry| flags(entry)).collect();
    let portable: Vec<Vec<String>> = units
        .iter()
        .map(|all| all.iter().filter(|word| portable(word)).cloned().collect())
        .collect();

    let each = |program: &str, more: &[&str], units: &[Vec<String>]| {
        units.iter().for_each(|flags| run(Command::new(program).args(flags).args(more)));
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
    race.add_self_timed("clangd's index, -j=1", || clangd(sample, &portable));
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

/// The words of a command, less its compiler and what would write a file.
fn flags(entry: &Value) -> Vec<String> {
    let mut words = shlex::split(entry["command"].as_str().unwrap()).unwrap().split_off(1);
    let output = words.iter().position(|word| word == "-o").unwrap();
    words.drain(output..output + 2);
    words.retain(|word| word != "-c" && !word.starts_with("-Wp,"));
    words
}

fn run(command: &mut Command) {
    let output = command.current_dir(build()).stdout(Stdio::null()).output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
}

/// From its start until it has indexed every unit in the background, with nothing cached.
fn clangd(sample: &[&Value], flags: &[Vec<String>]) -> Duration {
    let folder = tempfile::tempdir().unwrap();
    let entry = |(entry, flags): (&&Value, &Vec<String>)| {
        let arguments =
            [&["clang", "-w", "-std=gnu11", "-O2"].map(String::from)[..], flags].concat();
        json!({"directory": entry["directory"], "file": entry["file"], "arguments": arguments})
    };
    let entries: Vec<Value> = sample.iter().zip(flags).map(entry).collect();
    fs::write(folder.path().join("compile_commands.json"), json!(entries).to_string()).unwrap();

    let (start, mut clangd) = (Instant::now(), Command::new("clangd-19"));
    clangd
        .args(["-j=1", "--background-index", "--background-index-priority=normal"])
        .env("XDG_CACHE_HOME", folder.path());
    clangd.arg(format!("--compile-commands-dir={}", folder.path().display()));
    let mut child =
        clangd.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    // It reads the database when a file is first opened.
    let empty = json!({"uri": uri(&folder.path().join("empty.c")), "languageId": "c", "version": 1, "text": ""});
    for message in [
        json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}),
        json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": empty}}),
    ] {
        let body = message.to_string();
        write!(child.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }
    let log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(
        log.filter(|line| line.contains("] Indexed /")).take(sample.len()).count(),
        sample.len()
    );
    let elapsed = start.elapsed();
    child.kill().and_then(|()| child.wait()).unwrap();
    elapsed
}

fn uri(path: &Path) -> String {
    format!("file://{}", path.display())
}
