//! Executing operation strings beside a hand-written loop, and checking `.ops` source.

use std::alloc::System;
use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use sympool::diagnostics::Source;
use sympool::ops::analysis::{NoImports, OpsFrontEnd};
use sympool::ops::{HostError, Options, Runtime};
use sympool::workspace::Workspace;
use sympool_bench::{Race, ops_source, report_at_least, report_at_most, root, sympool_binary};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const CALLS: usize = 1_000_000;
const VALUES: [f64; 3] = [30.0, 20.0, 55.0];

fn main() {
    let mut random = Rng::with_seed(0);
    let shuffled: String = (0..CALLS)
        .flat_map(|_| {
            let (operation, count) = random.choice([('A', 3), ('B', 4)]).unwrap();
            let arguments: Vec<char> = (0..count).map(|_| random.char('a'..='c')).collect();
            [operation].into_iter().chain(arguments)
        })
        .collect();
    execute("repeating", &"AaabBabcc".repeat(CALLS / 2));
    execute("random", &shuffled);
    let letters = |pick: &mut dyn FnMut(usize) -> usize| -> String {
        (0..CALLS).flat_map(|call| [char::from(b'A' + pick(call) as u8), 'a', 'b']).collect()
    };
    execute_twelve("repeating", &letters(&mut |call| call % 12));
    execute_twelve("random", &letters(&mut |_| random.usize(..12)));
    check();
    unknown_names();
}

fn circle(total: &mut f64, arguments: &[Option<&f64>]) -> Result<(), HostError> {
    let [Some(x), Some(y), Some(d)] = arguments else { return Err("bad circle".into()) };
    *total += *x + *y * *d;
    Ok(())
}

fn rect(total: &mut f64, arguments: &[Option<&f64>]) -> Result<(), HostError> {
    let [Some(x), Some(y), Some(w), Some(h)] = arguments else { return Err("bad rect".into()) };
    *total += *x + *y + *w * *h;
    Ok(())
}

fn scaled<const FACTOR: u8>(total: &mut f64, arguments: &[Option<&f64>]) -> Result<(), HostError> {
    let [Some(x), Some(y)] = arguments else { return Err("bad arguments".into()) };
    *total += *x * f64::from(FACTOR) + *y;
    Ok(())
}

/// Defines a function that races the runtime against a loop that knows these operations at compile time, so that the
/// compiler may inline them.
#[rustfmt::skip]
macro_rules! contest {
    ($name:ident: $($character:literal => $operation:expr),+) => {
        fn $name(shape: &str, text: &str) {
            let by_hand = |text: &str| -> Result<f64, HostError> {
                let mut total = 0.0;
                let mut call = |operation: Option<char>, arguments: &[Option<&f64>]| match operation {
                    $(Some($character) => $operation(&mut total, arguments),)+
                    _ => Ok(()),
                };
                let (mut operation, mut arguments) = (None, Vec::new());
                for character in text.chars() {
                    match character {
                        $($character)|+ => {
                            call(operation.replace(character), &arguments)?;
                            arguments.clear();
                        }
                        'a'..='c' => arguments.push(Some(&VALUES[character as usize - 'a' as usize])),
                        _ => arguments.push(None),
                    }
                }
                call(operation, &arguments)?;
                Ok(total)
            };
            let mut runtime = Runtime::new();
            $(runtime.register_operation($character, concat!("op", $character), $operation).unwrap();)+
            race(&format!("{shape} string over {} operations", [$($character),+].len()), text, runtime, by_hand);
        }
    };
}

contest!(execute: 'A' => circle, 'B' => rect);
contest!(execute_twelve:
    'A' => scaled::<2>, 'B' => scaled::<3>, 'C' => scaled::<4>, 'D' => scaled::<5>, 'E' => scaled::<6>, 'F' => scaled::<7>,
    'G' => scaled::<8>, 'H' => scaled::<9>, 'I' => scaled::<10>, 'J' => scaled::<11>, 'K' => scaled::<12>, 'L' => scaled::<13>
);

fn race(
    title: &str,
    text: &str,
    mut runtime: Runtime<f64, f64>,
    by_hand: impl Fn(&str) -> Result<f64, HostError>,
) {
    runtime.table_mut().register_values(('a'..).zip(VALUES)).unwrap();
    let mut run = || {
        let mut total = 0.0;
        runtime.execute(black_box(text), &mut total).unwrap();
        total
    };

    let region = Region::new(ALLOCATOR);
    let total = run();
    let allocations = region.change().allocations + region.change().reallocations;
    assert_eq!(total, by_hand(text).unwrap());

    println!("a {title}, of {CALLS} calls, run with {allocations} allocations in all");
    let timings =
        Race::new().add("sympool", run).add("match", || by_hand(black_box(text)).unwrap()).run(21);
    timings.print(CALLS, "call");
    let ratio = timings.seconds("sympool") / timings.seconds("match");
    report_at_most("time over the hand-written loop's", ratio, 2.0);
}

fn check() {
    let texts = [100_000, 1_000_000].map(ops_source::program);
    let mut race = Race::new();
    for (name, text) in ["small", "large"].into_iter().zip(&texts) {
        let path = root().join(format!("target/bench-{name}.ops"));
        fs::write(&path, text).unwrap();
        race.add(name, move || run_check(&path, 0));
    }
    let timings = race.run(5);

    println!("`sympool check`, as a whole process");
    let [small, large] = [("small", &texts[0]), ("large", &texts[1])].map(|(name, text)| {
        let megabytes = text.len() as f64 / 1e6;
        let seconds = timings.seconds(name);
        let heap = heap(text);
        println!("  {megabytes:.1} MB: {:.0} ms, {:.0} MB of heap", seconds * 1e3, heap / 1e6);
        report_at_least("  MB/s", megabytes / seconds, 20.0);
        [megabytes, seconds, heap]
    });
    let [source, time, memory] = [0, 1, 2].map(|index| large[index] / small[index]);
    println!(
        "{source:.1} times the source takes {time:.1} times the time, {memory:.1} times the heap"
    );
}

/// Each unknown name is near a known one, so each search for a suggestion has work to do.
fn unknown_names() {
    const COUNTS: [usize; 2] = [10_000, 100_000];
    let mut race = Race::new();
    for count in COUNTS {
        let lets = (0..count).map(|n| format!("let known-name-{n} = 1;\n"));
        let calls = (0..count).map(|n| format!("f(knwon-name-{n});\n"));
        let path = root().join(format!("target/bench-unknown-{count}.ops"));
        fs::write(&path, lets.chain(calls).collect::<String>() + "op f(x);").unwrap();
        race.add(count.to_string(), move || run_check(&path, 1));
    }
    let timings = race.run(3);
    let [few, many] = COUNTS.map(|count| {
        let seconds = timings.seconds(&count.to_string());
        println!("{count} unknown names among as many known: {:.0} ms", seconds * 1e3);
        seconds
    });
    report_at_most("time for ten times the names", many / few, 15.0);
}

fn run_check(path: &Path, status: i32) {
    let output = Command::new(sympool_binary()).arg("check").arg(path).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.is_empty()), (Some(status), status == 0));
}

/// The bytes that the analysis of a text holds.
fn heap(text: &str) -> f64 {
    let region = Region::new(ALLOCATOR);
    let mut workspace = Workspace::new(OpsFrontEnd::new(Options::new()));
    workspace.open(Source::new("bench.ops", text));
    workspace.update(&NoImports);
    let change = region.change();
    (change.bytes_allocated - change.bytes_deallocated) as f64
}
