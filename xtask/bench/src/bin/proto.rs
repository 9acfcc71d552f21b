//! The Protocol Buffers example on Google's files: `check` beside protoc, and the server beside buf's.

use std::cell::RefCell;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use sympool_bench::editor::Editor;
use sympool_bench::{Race, protos, report_at_least, report_at_most};

/// The file that most others import.
const EDITED: &str = "google/api/field_behavior.proto";

const BUF: &str = "buf lsp serve";
const APART: &str = "two of `--jobs 1` at once";

/// Runs a command, and prints its [`Cost`], with the memory in KiB. Rust's library can tell only the seconds.
const MEASURE: &str = "
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
";

/// What one run of a command took.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    /// Of all its threads, in the kernel too.
    processor_seconds: f64,
    megabytes: f64,
}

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

    let mut buf = Command::new(protos::tools().join("bin/buf"));
    let cache = tempfile::tempdir().unwrap();
    buf.args(["lsp", "serve"]).env("BUF_CACHE_DIR", cache.path()).stderr(Stdio::null());
    server(BUF, buf, root.path(), 5);
}

fn command_line() {
    let files = protos::files();
    let contenders: [(&str, Command, &[&str]); 3] = [
        ("proto-names check --jobs 2", protos::proto_names(), &["check", "--jobs", "2"]),
        ("proto-names check --jobs 1", protos::proto_names(), &["check", "--jobs", "1"]),
        // protoc refuses to run with no output. This is the cheapest.
        ("protoc", protos::protoc(), &["-I.", "-o", "/dev/null"]),
    ];
    let (costs, mut race) = ([const { RefCell::new(Vec::new()) }; 3], Race::new());
    for ((name, command, flags), costs) in contenders.iter().zip(&costs) {
        let files = &files;
        race.add_self_timed(*name, move || {
            let cost = measure(command, flags, files);
            costs.borrow_mut().push(cost);
            Duration::from_secs_f64(cost.seconds)
        });
    }
    // What the machine gives to two threads that share nothing.
    race.add_self_timed(APART, || {
        let (_, command, flags) = &contenders[1];
        let run = || measure(command, flags, &files).seconds;
        thread::scope(|scope| {
            let other = scope.spawn(run);
            Duration::from_secs_f64(run().max(other.join().unwrap()))
        })
    });
    let timings = race.run(7);
    timings.print(files.len(), "file");
    let [two, one, protoc] = costs.each_ref().map(|costs| median(&mut costs.borrow_mut()));

    println!("speed over protoc, on one thread: {:.2}", protoc.seconds / one.seconds);
    report_at_least("speed over protoc", protoc.seconds / two.seconds, 25.0);
    report_at_least("speed of two threads over one", one.seconds / two.seconds, 1.7);
    println!("  of two processes over one: {:.2}", 2.0 * one.seconds / timings.seconds(APART));
    report_serial_share(one, two);
    report_at_most("MB at the peak", two.megabytes, 167.0);
    println!("protoc takes {:.0} MB", protoc.megabytes);
    report_at_least("protoc's memory over ours", protoc.megabytes / two.megabytes, 3.0);
}

/// With the files in the cache and two cores to itself, a run on two threads always has one or both running. So its
/// seconds are `alone + both`, and those of the processor are `alone + 2 * both`. Waiting for a lock or for a core
/// counts as `alone`, so the share errs on the high side. The prediction keeps the extra work of two threads, and
/// supposes that sixteen add no more.
fn report_serial_share(one: Cost, two: Cost) {
    let both = (two.processor_seconds - two.seconds).max(0.0);
    let alone = two.seconds - both;
    let share = 100.0 * alone / two.seconds;
    println!("one of the two threads runs alone for {:.0} ms, {share:.0}% of the run", alone * 1e3);
    let extra = two.processor_seconds / one.processor_seconds;
    println!("processor time of two threads over one: {extra:.2}");
    let predicted = one.seconds / (alone + 2.0 * both / 16.0);
    println!("speed of 16 cores over one, by Amdahl's law: {predicted:.1}");
}

fn measure(command: &Command, flags: &[&str], files: &[String]) -> Cost {
    let mut measured = protos::python();
    measured.args(["-c", MEASURE]).arg(command.get_program()).args(command.get_args());
    let output = measured.args(flags).args(files).output().unwrap();
    assert!(output.status.success(), "{command:?} failed");
    let output = String::from_utf8(output.stdout).unwrap();
    let figures: Vec<f64> = output.split_whitespace().map(|it| it.parse().unwrap()).collect();
    let [seconds, processor_seconds, kibibytes] = figures[..] else { panic!("{output}") };
    Cost { seconds, processor_seconds, megabytes: kibibytes * 1024.0 / 1e6 }
}

/// The run that took the median time.
fn median(costs: &mut [Cost]) -> Cost {
    costs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
    costs[costs.len() / 2]
}

/// The seconds until the first diagnostics, and from an edit of a comment to the next, at the 99th percentile.
fn server(name: &str, mut command: Command, root: &Path, edits: usize) -> (f64, f64) {
    let (path, start) = (root.join(EDITED), Instant::now());
    command.current_dir(root);
    let uri = format!("file://{}", path.display());
    let mut editor = Editor::open(command, Some(root), &uri, &fs::read_to_string(&path).unwrap());
    let load = start.elapsed().as_secs_f64();
    editor.may_repeat = name == BUF;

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
