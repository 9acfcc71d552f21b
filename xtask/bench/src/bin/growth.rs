//! How time and memory grow from one size of a project to ten times that, for each [shape](sympool_bench::shapes).
//!
//! Each measurement is a process of its own, which is this program given the shape's number and the size. It works on
//! one thread, with the files in memory. With one argument, only the shapes whose names hold it are measured.

use std::num::NonZeroUsize;
use std::process::{self, Command};
use std::time::Instant;
use std::{env, mem};

use mini::Mini;
use proto_names::Proto;
use sympool::diagnostics::TextSize;
use sympool::workspace::{FrontEnd, Workspace};
use sympool_bench::editor::process_megabytes;
use sympool_bench::report_at_most;
use sympool_bench::shapes::{SHAPES, Shape, Syntax};

const SIZES: [usize; 2] = [4_000, 40_000];
const ROUNDS: usize = 7;

/// What is measured, each with the most that it may grow.
const MEASURES: [(&str, f64); 4] = [
    ("load and check, ms", 13.0),
    ("references, ms", 13.0),
    ("rename, ms", 13.0),
    ("peak of memory, MB", 11.0),
];

/// As many errors as the command line shows.
const SHOWN: usize = 100;

type Figures = [f64; MEASURES.len()];

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let [number, size] = &arguments[..] {
        let (shape, size) = (&SHAPES[number.parse::<usize>().unwrap()], size.parse().unwrap());
        let figures = match shape.syntax {
            Syntax::Mini => measure(Mini::default(), shape, size),
            Syntax::Proto => {
                measure(Proto { folders: vec![String::new()], protoc_folder: None }, shape, size)
            }
        };
        println!("{}", serde_json::to_string(&figures).unwrap());
        return;
    }
    for (number, shape) in SHAPES.iter().enumerate() {
        if arguments.iter().all(|wanted| shape.name.contains(wanted)) {
            println!("{}, of {} files and of {}", shape.name, SIZES[0], SIZES[1]);
            compare_sizes(number);
        }
    }
}

fn compare_sizes(shape: usize) {
    let (mut small, mut large) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        small.push(measure_apart(shape, SIZES[0]));
        large.push(measure_apart(shape, SIZES[1]));
    }
    for (index, (name, most)) in MEASURES.into_iter().enumerate() {
        let (small, large) = (median(&small, index), median(&large, index));
        report_at_most(&format!("  {name}: {small:.1} and {large:.1}, ratio"), large / small, most);
    }
}

fn median(rounds: &[Figures], index: usize) -> f64 {
    let mut figures: Vec<f64> = rounds.iter().map(|round| round[index]).collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

fn measure_apart(shape: usize, size: usize) -> Figures {
    let mut command = Command::new(env::current_exe().unwrap());
    let output = command.args([shape.to_string(), size.to_string()]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn measure<F: FrontEnd>(front_end: F, shape: &Shape, size: usize) -> Figures {
    let files = (shape.files)(size);
    let mut names: Vec<&String> = files.keys().collect();
    names.sort();
    let mut workspace = Workspace::new(front_end).with_jobs(Some(NonZeroUsize::MIN));

    let start = Instant::now();
    for name in &names {
        workspace.add(name);
    }
    workspace.update_here(&files);
    let roots: Vec<_> = names.iter().map(|name| workspace.file(name).unwrap()).collect();
    let diagnostics = workspace.diagnostics_to_show(&roots, SHOWN);
    let check = milliseconds_since(start);
    let errors = diagnostics.iter().flatten().filter(|it| it.is_error()).count();
    assert_eq!(errors, if shape.has_errors { size } else { 0 });

    let file = workspace.file("0").unwrap();
    let offset = TextSize::try_from(files["0"].find("common").unwrap()).unwrap();
    let start = Instant::now();
    let common = file.occurrence_at(offset).and_then(|it| it.binding).unwrap();
    assert_eq!(workspace.references(common, false).len(), size);
    let references = milliseconds_since(start);

    // The rename is tried on a copy of the workspace, which doubles it for a moment.
    let peak = process_megabytes(process::id(), "VmHWM:");
    let start = Instant::now();
    assert_eq!(workspace.rename("0", offset, "renamed", &files).unwrap().len(), size + 1);
    let rename = milliseconds_since(start);

    mem::forget(workspace);
    [check, references, rename, peak]
}

fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}
