//! The index of a default build of Linux, beside those of cscope, GNU global and clangd. It needs Debian's cscope,
//! global, clangd-19 and time, and `cargo xtask corpus --linux-build`. It adds a line to one file of the corpus, and
//! takes it away again.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;
use sympool_bench::linux::{Clangd, build, entries};
use sympool_bench::{Race, Timings, report_at_most, sympool_binary};

const NAME: &str = "kmalloc";
const EDITED: &str = "../linux/kernel/fork.c";

const SYMPOOL: &str = "sympool";
const CSCOPE: &str = "cscope";
const GLOBAL: &str = "GNU global";

/// What one run of a program took and gave.
struct Outcome {
    seconds: f64,
    megabytes: f64,
    output: String,
}

fn main() {
    let Some(entries) = entries() else { return };
    let folder = tempfile::tempdir().unwrap();
    let [ours, cscope, global] = ["ours", "cscope", "global"].map(|name| folder.path().join(name));
    let sympool = |words: &str| {
        let mut command = Command::new(sympool_binary());
        command.args(words.split(' ')).args(["--project", "."]).current_dir(build());
        if words != "check" {
            command.arg("--index").arg(&ours);
        }
        command
    };

    println!("\nall {} units of Linux, on every core", entries.len());
    let before = run(sympool("check"));
    let index = run(sympool("index"));
    let after = run(sympool("check"));
    println!("  check, before and after: {:.1} and {:.1} s", before.seconds, after.seconds);
    print_index(SYMPOOL, &index, &ours);
    report_at_most(
        "the index's time over that of check",
        2.0 * index.seconds / (before.seconds + after.seconds),
        1.5,
    );
    report_at_most("its megabytes at the peak", index.megabytes, 1000.0);
    report_at_most("its megabytes on the disk", megabytes_in(&ours), 600.0);

    // The peers get just the files that the build reads. Each also has a way to look for changes first, as we always do.
    let list = folder.path().join("files");
    fs::write(&list, files_read(&entries).join("\n")).unwrap();
    let with_cscope = |flags: &[&str]| {
        let mut command = Command::new("cscope");
        command.args(["-k", "-q", "-i"]).arg(&list).args(flags).current_dir(&cscope);
        command
    };
    let with_global = |program: &str, flags: &[&str]| {
        let mut command = Command::new(program);
        command.args(flags).current_dir("/").env("GTAGSROOT", "/").env("GTAGSDBPATH", &global);
        if program == "gtags" {
            command.arg("-f").arg(&list).arg(&global);
        }
        command
    };
    fs::create_dir(&cscope).and_then(|()| fs::create_dir(&global)).unwrap();
    print_index(CSCOPE, &run(with_cscope(&["-b"])), &cscope);
    print_index(GLOBAL, &run(with_global("gtags", &[])), &global);

    let ask_ours = || run(sympool(&format!("references {NAME}"))).output;
    let ask_cscope = |more: &[&str]| run(with_cscope(&[more, &["-L", "-0", NAME]].concat())).output;
    let ask_global = || run(with_global("global", &["-rx", NAME])).output;
    let counts =
        [ask_ours(), ask_cscope(&["-d"]), ask_global()].map(|output| output.lines().count());
    println!("\nthe references of {NAME}, as a whole process: {counts:?} lines");
    let mut race = Race::new();
    race.add(SYMPOOL, ask_ours);
    race.add("cscope, with no look for changes", || ask_cscope(&["-d"]));
    race.add(CSCOPE, || ask_cscope(&[]));
    race.add("GNU global, with no look for changes", ask_global);
    race.add(GLOBAL, || (run(with_global("gtags", &["-i"])), ask_global()));
    let timings = race.run(9);
    print_answers(&timings);
    report_at_most("seconds", timings.seconds(SYMPOOL), 0.2);

    println!("\nthe same after an edit of one .c file");
    let original = fs::read_to_string(build().join(EDITED)).unwrap();
    let renew_ours = || drop(ask_ours());
    let renew_cscope = || drop(ask_cscope(&[]));
    let renew_global = || drop((run(with_global("gtags", &["-i"])), ask_global()));
    let mut race = Race::new();
    let contenders: [(&str, &dyn Fn()); 3] =
        [(SYMPOOL, &renew_ours), (CSCOPE, &renew_cscope), (GLOBAL, &renew_global)];
    for (name, renew) in contenders {
        let (original, mut round) = (&original, 0);
        let edit = move || {
            // The peers tell changes by whole seconds.
            std::thread::sleep(Duration::from_millis(1100));
            round += 1;
            fs::write(build().join(EDITED), format!("{original}int edit_{round};\n")).unwrap();
        };
        race.add_prepared(name, edit, move |()| renew());
    }
    let timings = race.run(3);
    fs::write(build().join(EDITED), &original).unwrap();
    print_answers(&timings);
    report_at_most("seconds", timings.seconds(SYMPOOL), 1.0);

    beside_clangd(&entries);
}

fn beside_clangd(entries: &[Value]) {
    let (start, jobs) = (Instant::now(), std::thread::available_parallelism().unwrap().get());
    let mut clangd = Clangd::index(&entries.iter().collect::<Vec<_>>(), jobs);
    let (seconds, peak) = (start.elapsed().as_secs_f64(), clangd.peak_megabytes());
    let (time, count) = clangd.references(&build().join("../linux/kernel/params.c"), NAME);
    println!(
        "\n  clangd: {seconds:.1} s, {peak:.0} MB at the peak, {:.0} MB on the disk",
        megabytes_in(clangd.folder())
    );
    println!(
        "  as a server with a file open, it finds {count} references in {:.1} ms",
        time.as_secs_f64() * 1e3
    );
}

/// The real path of each unit, and of each header that its build has noted beside it.
fn files_read(entries: &[Value]) -> Vec<String> {
    let mut spelled: BTreeSet<PathBuf> =
        entries.iter().map(|entry| entry["file"].as_str().unwrap().into()).collect();
    for entry in
        walk(&build()).into_iter().filter(|path| path.to_string_lossy().ends_with(".o.cmd"))
    {
        let text = fs::read_to_string(entry).unwrap();
        let headers = text.lines().filter_map(|line| line.strip_prefix("  ")?.strip_suffix(" \\"));
        spelled.extend(
            headers.filter(|path| path.ends_with(".h") || path.ends_with(".c")).map(PathBuf::from),
        );
    }
    let real: BTreeSet<PathBuf> =
        spelled.iter().filter_map(|path| build().join(path).canonicalize().ok()).collect();
    real.iter().map(|path| path.display().to_string()).collect()
}

fn run(command: Command) -> Outcome {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    timed.envs(command.get_envs().map(|(name, value)| (name, value.unwrap())));
    let start = Instant::now();
    let output = timed.current_dir(command.get_current_dir().unwrap()).output().unwrap();
    let (seconds, said) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}: {said}");
    let megabytes = said.lines().last().unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6;
    Outcome { seconds, megabytes, output: String::from_utf8_lossy(&output.stdout).into_owned() }
}

fn print_index(name: &str, Outcome { seconds, megabytes, .. }: &Outcome, folder: &Path) {
    println!(
        "  {name}: {seconds:.1} s, {megabytes:.0} MB at the peak, {:.0} MB on the disk",
        megabytes_in(folder)
    );
}

fn print_answers(timings: &Timings) {
    for timing in &timings.0 {
        println!("  {}: {:.3} s", timing.name, timing.seconds);
    }
}

fn megabytes_in(folder: &Path) -> f64 {
    walk(folder).iter().map(|file| file.metadata().unwrap().len()).sum::<u64>() as f64 / 1e6
}

fn walk(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        match entry.file_type().unwrap() {
            kind if kind.is_dir() => files.extend(walk(&entry.path())),
            kind if kind.is_file() => files.push(entry.path()),
            _ => {}
        }
    }
    files
}
