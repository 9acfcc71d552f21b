//! Growing seeded programs, and asking a compiler about them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::process::Command;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use fastrand::Rng;
use wait_timeout::ChildExt;

use crate::Tally;

const PROGRAMS: usize = 2000;
const PATIENCE: Duration = Duration::from_secs(5);

/// The fault of a program about which the compiler is known to be wrong. No such program is kept.
pub(crate) const DISPUTED: &str = "disputed";

/// A made-up program in which each item has a constant of its own.
pub(crate) trait Program: Clone {
    const LANGUAGE: &str;

    /// Items, and nothing that refers to them.
    fn skeleton(random: &mut Rng) -> Self;

    /// Adds something that refers to an item, anywhere.
    fn add_any(&mut self, random: &mut Rng);

    /// Removes the item with this number in preorder, or else counts `number` down by how many there are.
    fn remove(&mut self, number: &mut usize) -> bool;

    /// The same items in another order, if the language gives their order no meaning.
    fn reordered(&self, _: &mut Rng) -> Option<Self> {
        None
    }

    /// The constant that each probe leads to, in order, or the kind of the first fault.
    fn check(&self) -> Result<Vec<u32>, &'static str>;

    /// The source. With the probes' constants, it asserts them.
    fn text(&self, constants: Option<&[u32]>) -> String;

    /// Reads the source from its standard input.
    fn compiler() -> Command;
}

/// Most additions are faults, so a valid program is grown by keeping those that we accept. Every other program then
/// gets one that we refuse. So the compiler is asked about both sides of our line, with no fault to hide another.
fn grow<P: Program>(seed: usize) -> (P, Additions) {
    let mut random = Rng::with_seed(seed as u64);
    let mut program = P::skeleton(&mut random);
    let mut faults: Vec<(&str, P)> = Vec::new();
    let mut additions = Additions { tried: random.usize(100..400), disputed: 0 };
    for _ in 0..additions.tried {
        let mut next = program.clone();
        next.add_any(&mut random);
        match next.check() {
            Ok(_) => program = next,
            Err(DISPUTED) => additions.disputed += 1,
            Err(kind) => {
                // The latest of each kind, or nearly all would be names that are missing.
                faults.retain(|fault| fault.0 != kind);
                faults.push((kind, next));
            }
        }
    }
    let fault = random.choice(faults).filter(|_| seed % 2 == 1);
    (fault.map_or(program, |fault| fault.1), additions)
}

pub(crate) fn agree<P: Program>() -> Result<Vec<Tally>> {
    let threads = thread::available_parallelism()?.get();
    let outcomes = thread::scope(|scope| {
        let share = |first: usize| {
            (first..PROGRAMS).step_by(threads).map(try_program::<P>).collect::<Vec<_>>()
        };
        let running: Vec<_> = (0..threads).map(|first| scope.spawn(move || share(first))).collect();
        running.into_iter().flat_map(|thread| thread.join().unwrap()).collect::<Result<Vec<_>>>()
    })?;
    let sum = |count: fn(&Outcome) -> usize| outcomes.iter().map(count).sum::<usize>();
    println!(
        "{}: {} programs got no verdict and were replaced; {} of {} additions were left out as disputed",
        P::LANGUAGE,
        sum(|outcome| outcome.seed / PROGRAMS),
        sum(|outcome| outcome.additions.disputed),
        sum(|outcome| outcome.additions.tried),
    );
    let paths = sum(|outcome| outcome.ours.as_ref().map_or(0, Vec::len));
    let mut valid = Tally::new(format!(
        "valid {} programs, with {paths} paths that name what we say",
        P::LANGUAGE
    ));
    let mut invalid = BTreeMap::new();
    for Outcome { ours, compiles, seed, .. } in outcomes {
        let tally = match ours {
            Ok(_) => &mut valid,
            Err(kind) => invalid
                .entry(kind)
                .or_insert_with(|| Tally::new(format!("invalid {} programs: {kind}", P::LANGUAGE))),
        };
        tally.compare(ours.is_ok(), compiles, || {
            let report =
                shrink(grow::<P>(seed).0, compiles).unwrap_or_else(|error| error.to_string());
            format!("seed {seed}, cut down\n{report}")
        });
    }
    Ok([valid].into_iter().chain(invalid.into_values()).collect())
}

struct Outcome {
    ours: Result<Vec<u32>, &'static str>,
    compiles: bool,
    seed: usize,
    additions: Additions,
}

struct Additions {
    tried: usize,
    disputed: usize,
}

/// Where the compiler gives no verdict, another seed takes over.
fn try_program<P: Program>(number: usize) -> Result<Outcome> {
    for seed in (number..).step_by(PROGRAMS).take(5) {
        let (program, additions) = grow::<P>(seed);
        if let Some(compiles) = verdict(&program)? {
            return Ok(Outcome { ours: program.check(), compiles, seed, additions });
        }
    }
    bail!("the compiler keeps giving no verdict")
}

/// On a few cycles of imports rustc does not finish, says that it cannot decide, or goes by the order of the items.
fn verdict<P: Program>(program: &P) -> Result<Option<bool>> {
    let is_valid = program.check().is_ok();
    let (compiles, messages) = compile(program)?;
    if compiles != Some(!is_valid) {
        return Ok(compiles);
    }
    let mut random = Rng::with_seed(0);
    for other in (0..20).filter_map(|_| program.reordered(&mut random)) {
        if compile(&other)?.0 == Some(is_valid) {
            return Ok(None);
        }
    }
    Ok(compiles.filter(|_| !messages.contains("cannot determine resolution")))
}

/// Removes what it can from a program while both verdicts stay, and gives its text with the compiler's messages.
fn shrink<P: Program>(mut program: P, compiles: bool) -> Result<String> {
    let fault = program.check().err();
    let mut number = 0;
    let mut has_shrunk = false;
    loop {
        let mut smaller = program.clone();
        if !smaller.remove(&mut { number }) {
            if !has_shrunk {
                return Ok(text(&program) + &compile(&program)?.1);
            }
            (number, has_shrunk) = (0, false);
        } else if smaller.check().err() == fault && compile(&smaller)?.0 == Some(compiles) {
            (program, has_shrunk) = (smaller, true);
        } else {
            number += 1;
        }
    }
}

fn text(program: &impl Program) -> String {
    program.text(program.check().ok().as_deref())
}

/// Whether the compiler accepts a program, unless it takes too long to say, and its messages.
fn compile<P: Program>(program: &P) -> Result<(Option<bool>, String)> {
    let folder = tempfile::tempdir()?;
    let (source, messages) = (folder.path().join("source"), folder.path().join("messages"));
    fs::write(&source, text(program))?;
    let mut command = P::compiler();
    command.current_dir(&folder).stdin(File::open(source)?).stderr(File::create(&messages)?);
    let mut compiler = command
        .spawn()
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let status = compiler.wait_timeout(PATIENCE)?;
    if status.is_none() {
        compiler.kill()?;
        compiler.wait()?;
    }
    Ok((status.map(|status| status.success()), fs::read_to_string(messages)?))
}
