//! The Protocol Buffers example on Google's files: `check` beside protoc, and the server beside buf's.

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use sympool_bench::editor::Editor;
use sympool_bench::{Race, protos, report_at_least, report_at_most};

/// The file that most others import.
const EDITED: &str = "google/api/field_behavior.proto";

/// Runs a command, and prints its seconds and its peak of memory in KiB. Rust's library cannot tell the latter.
const MEASURE: &str = "
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
";

fn main() {
    command_line();
    let root = tempfile::tempdir().unwrap();
    protos::copy_to(root.path());
    fs::write(root.path().join("buf.yaml"), "version: v2\n").unwrap();

    let mut ours = protos::proto_names();
    ours.arg("lsp");
    let (load, edit) = server("proto-names lsp", ours, root.path(), 300);
    report_at_most("seconds to load", load, 2.0);
    report_at_most("milliseconds for an edit, 99th percentile", edit * 1e3, 20.0);

    let (mut buf, cache) =
        (Command::new(protos::tools().join("bin/buf")), tempfile::tempdir().unwrap());
    buf.args(["lsp", "serve"]).env("BUF_CACHE_DIR", cache.path()).stderr(Stdio::null());
    server("buf lsp serve", buf, root.path(), 5);
}

fn command_line() {
    let files = protos::files();
    let contenders: [(&str, Command, &[&str]); 3] = [
        ("proto-names check", protos::proto_names(), &["check"]),
        ("proto-names check --jobs 1", protos::proto_names(), &["check", "--jobs", "1"]),
        // protoc refuses to run with no output. This is the cheapest.
        ("protoc", protos::protoc(), &["-I.", "-o", "/dev/null"]),
    ];
    let (peaks, mut race) = ([const { Cell::new(0.0) }; 3], Race::new());
    for ((name, command, flags), peak) in contenders.iter().zip(&peaks) {
        let files = &files;
        race.add_self_timed(*name, move || {
            let mut measured = protos::python();
            measured.args(["-c", MEASURE]).arg(command.get_program()).args(command.get_args());
            let output = measured.args(*flags).args(files).output().unwrap();
            assert!(output.status.success(), "{name} failed");
            let output = String::from_utf8(output.stdout).unwrap();
            let (seconds, kibibytes) = output.trim().split_once(' ').unwrap();
            peak.set(kibibytes.parse::<f64>().unwrap() * 1024.0 / 1e6);
            Duration::from_secs_f64(seconds.parse().unwrap())
        });
    }
    let timings = race.run(5);
    timings.print(files.len(), "file");
    let (ours, theirs) = (peaks[0].get(), peaks[2].get());
    println!("peak of memory: {ours:.0} MB, and protoc {theirs:.0} MB");
    let ratio = |name: &str| timings.seconds("protoc") / timings.seconds(name);
    println!("speed over protoc, on one thread: {:.2}", ratio("proto-names check --jobs 1"));
    report_at_least("speed over protoc", ratio("proto-names check"), 20.0);
    report_at_least("protoc's memory over ours", theirs / ours, 3.0);
}

/// The seconds until the first diagnostics, and from an edit of a comment to the next, at the 99th percentile.
fn server(name: &str, mut command: Command, root: &Path, edits: usize) -> (f64, f64) {
    let (path, start) = (root.join(EDITED), Instant::now());
    command.current_dir(root);
    let uri = format!("file://{}", path.display());
    let mut editor = Editor::open(command, Some(root), &uri, &fs::read_to_string(&path).unwrap());
    let load = start.elapsed().as_secs_f64();

    let text = fs::read_to_string(path).unwrap();
    let edit = |number: usize| {
        let start = Instant::now();
        editor.replace_text(&format!("// {number}\n{text}"));
        start.elapsed().as_secs_f64()
    };
    let mut times: Vec<f64> = (0..edits).map(edit).collect();
    times.sort_by(f64::total_cmp);
    let (median, slow) = (times[edits / 2], times[edits * 99 / 100]);
    let memory = editor.resident_megabytes();
    println!("{name}: loaded in {load:.2} s, an edit in {:.2} ms, {memory:.0} MB", median * 1e3);
    (load, slow)
}
