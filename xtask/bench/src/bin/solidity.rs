//! The Solidity example on OpenZeppelin's contracts: `check` beside solar and solc, a load on two threads beside one,
//! edits in a body of a file that many import, and renames of locals.

use std::collections::HashMap;
use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use solidity_names::Solidity;
use sympool::diagnostics::Source;
use sympool::workspace::Workspace;
use sympool_bench::editor::Editor;
use sympool_bench::{Race, local_rename, report_at_least, report_at_most, root};
use walkdir::WalkDir;

const EDITED: &str = "utils/math/SafeCast.sol";
/// The last statement of one of its functions.
const STATEMENT: &str = "return uint128(value);";
const EDITS: usize = 1000;

const TWO: &str = "solidity-names check --jobs 2";
const ONE: &str = "solidity-names check --jobs 1";
const SOLAR: &str = "solar -j2";
const SOLAR_TYPES: &str = "solar -j2 -Ztypeck";

/// It asks for no output, so solc stops after its analysis. It prints the seconds, without loading the compiler.
const SOLC: &str = "
const [fs, solc] = [require('fs'), require('solc')];
const sources = Object.fromEntries(process.argv.slice(1).map(name => [name, { content: fs.readFileSync(name, 'utf8') }]));
const start = performance.now();
const output = JSON.parse(solc.compile(JSON.stringify({ language: 'Solidity', sources })));
if (output.errors?.some(error => error.severity == 'error')) throw new Error('solc refuses the files');
console.log((performance.now() - start) / 1000);
";

fn main() {
    let mut files = HashMap::new();
    for entry in WalkDir::new(folder()) {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "sol") {
            let name = path.strip_prefix(folder()).unwrap().display().to_string();
            files.insert(name, fs::read_to_string(path).unwrap());
        }
    }
    let mut names: Vec<&String> = files.keys().collect();
    names.sort();
    command_line(&names);
    load(&files);
    edits(&files);
    local_rename::report(
        loaded(&files, 2),
        &files,
        "utils/math/Math.sol",
        "unchecked {\n            uint256 ",
    );
    local_rename::report(loaded(&files, 2), &files, "token/ERC20/ERC20.sol", "{\n        address ");
}

fn command_line(names: &[&String]) {
    let solar = || Command::new(root().join("target/corpus/solar/bin/solar"));
    let contenders: [(&str, Command, &[&str]); 5] = [
        (TWO, ours(), &["check", "--jobs", "2"]),
        (SOLAR, solar(), &["-j2"]),
        (ONE, ours(), &["check", "--jobs", "1"]),
        ("solar -j1", solar(), &["-j1"]),
        (SOLAR_TYPES, solar(), &["-j2", "-Ztypeck"]),
    ];
    let mut race = Race::new();
    for (name, mut command, flags) in contenders {
        command.args(flags).args(names).current_dir(folder()).stderr(Stdio::null());
        // solar's type checker is unfinished, and refuses some of the files.
        race.add(name, move || assert!(command.status().unwrap().success() || name == SOLAR_TYPES));
    }
    let timings = race.run(61);
    timings.print(names.len(), "file");
    report_at_least("speed over solar", timings.seconds(SOLAR) / timings.seconds(TWO), 1.0);
    println!(
        "  over solar with its type checker: {:.2}",
        timings.seconds(SOLAR_TYPES) / timings.seconds(TWO)
    );
    report_at_least(
        "speed of two threads over one",
        timings.seconds(ONE) / timings.seconds(TWO),
        1.6,
    );

    let mut node = Command::new("node");
    node.args(["-e", SOLC]).args(names).env("NODE_PATH", root().join("target/corpus/solidity"));
    let output = node.current_dir(folder()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    println!(
        "solc takes {:.2} s",
        String::from_utf8(output.stdout).unwrap().trim().parse::<f64>().unwrap()
    );
}

/// With the texts in memory, and no process to start.
fn load(files: &HashMap<String, String>) {
    let mut race = Race::new();
    race.add("a load on two threads", || loaded(files, 2));
    race.add("a load on one", || loaded(files, 1));
    let timings = race.run(61);
    timings.print(files.len(), "file");
    let speed = timings.seconds("a load on one") / timings.seconds("a load on two threads");
    report_at_least("speed of two threads over one, in a process that runs on", speed, 1.6);
}

fn edits(files: &HashMap<String, String>) {
    let edited = |number: usize| {
        let statements = format!("uint128 next = toUint64(value) + {number}; return next;");
        files[EDITED]
            .replace(STATEMENT, &format!("{}{statements}", "toUint8(value);".repeat(number % 3)))
    };
    let mut workspace = loaded(files, 2);
    let update = slowest_percent(|number| {
        workspace.open(Source::new(EDITED, edited(number)));
        assert_eq!(workspace.update(files), [EDITED]);
    });
    report_at_most("milliseconds to bind, answer and check an edit, 99th percentile", update, 5.0);

    let (mut server, uri) = (ours(), format!("file://{}", folder().join(EDITED).display()));
    server.arg("lsp").current_dir(folder());
    let mut editor = Editor::open(server, Some(&folder()), &uri, &files[EDITED]);
    let reply = slowest_percent(|number| assert_eq!(editor.replace_text(&edited(number)), 0));
    report_at_most("the same through the server", reply, 5.0);
}

/// The milliseconds that all but the slowest hundredth of the edits stay within.
fn slowest_percent(mut edit: impl FnMut(usize)) -> f64 {
    let mut times = Vec::new();
    for number in 0..EDITS {
        let start = Instant::now();
        edit(number);
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    times[EDITS * 99 / 100]
}

fn loaded(files: &HashMap<String, String>, jobs: usize) -> Workspace<Solidity> {
    let mut workspace = Workspace::new(Solidity::default()).with_jobs(NonZeroUsize::new(jobs));
    for name in files.keys() {
        workspace.add(name);
    }
    assert_eq!(workspace.update(files).len(), files.len());
    workspace
}

fn ours() -> Command {
    Command::new(root().join("target/release/solidity-names"))
}

fn folder() -> PathBuf {
    root().join("target/corpus/solidity/@openzeppelin/contracts")
}
