//! The JavaScript binder beside oxc_semantic, on one large file and on many modules. Parsing is not timed.

use std::hint::black_box;
use std::sync::{Barrier, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_semantic::SemanticBuilder;
use sympool::SharedPool;
use sympool::scope::{FileId, SymbolTable};
use sympool_languages::javascript::binder::{JavaScript, Kind, bind};
use sympool_languages::javascript::{bind_alone, corpus};
use sympool_languages::race::{Race, report_at_least};

fn main() -> Result<()> {
    one_file()?;
    many_files()
}

fn one_file() -> Result<()> {
    let (script, allocator) = (corpus::typescript()?, Allocator::default());
    let program = script.parse(&allocator).program;
    // With the counts known, oxc_semantic spares the walk in which it would take them.
    let counts = SemanticBuilder::new().build(&program).semantic.stats();
    let timings = Race::new()
        .add("sympool", || bind_alone(&program))
        .add("oxc_semantic", || SemanticBuilder::new().build(&program))
        .add("oxc_semantic, given its counts", || {
            SemanticBuilder::new().with_stats(counts).build(&program)
        })
        .run(31);
    println!("typescript.js");
    timings.print(counts.references as usize, "reference");
    let against = |peer: &str| timings.seconds(peer) / timings.seconds("sympool");
    report_at_least("against oxc_semantic", against("oxc_semantic"), 1.5);
    println!(
        "against oxc_semantic, given its counts: {:.2}",
        against("oxc_semantic, given its counts")
    );
    Ok(())
}

fn many_files() -> Result<()> {
    let scripts = &corpus::modules()?;
    let mut race = Race::new();
    for threads in [1, 2] {
        race.add_self_timed(format!("sympool on {threads}"), move || {
            let (pool, mut table) = (SharedPool::new(), SymbolTable::<JavaScript>::new());
            let ids: Vec<FileId> = scripts.iter().map(|_| table.add_file(Kind::Function)).collect();
            let table = Mutex::new(table);
            on_threads(threads, scripts, |share| {
                let mut drafts: Vec<_> = {
                    let mut table = table.lock().unwrap();
                    share.iter().map(|&(index, _)| table.draft(ids[index])).collect()
                };
                for (draft, (index, program)) in drafts.iter_mut().zip(share) {
                    let mut locate = |source: &str, _| {
                        scripts[*index].imports.get(source).map(|&index| ids[index])
                    };
                    bind(draft.build(), |name| pool.intern(name), &mut locate, program);
                }
                let mut table = table.lock().unwrap();
                assert!(drafts.into_iter().all(|draft| table.insert(draft)));
            })
        });
        race.add_self_timed(format!("oxc_semantic on {threads}"), move || {
            on_threads(threads, scripts, |share| {
                let built = share.iter().map(|(_, program)| SemanticBuilder::new().build(program));
                built.map(|built| built.semantic.into_scoping()).collect::<Vec<_>>()
            })
        });
    }
    let timings = race.run(41);
    println!("\n{} modules, by the number of threads", scripts.len());
    timings.print(scripts.len(), "file");
    let against = |other: &str| timings.seconds(other) / timings.seconds("sympool on 2");
    report_at_least("two threads against one", against("sympool on 1"), 1.6);
    report_at_least("against oxc_semantic on two", against("oxc_semantic on 2"), 1.0);
    Ok(())
}

/// Each thread parses its share of the files, since a tree cannot change threads. Then all start `work` together.
fn on_threads<R>(
    threads: usize,
    scripts: &[corpus::Script],
    work: impl Fn(&[(usize, Program<'_>)]) -> R + Sync,
) -> Duration {
    // The files are dealt out largest first, which makes the shares even.
    let mut order: Vec<usize> = (0..scripts.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(scripts[index].text.len()));
    let barrier = Barrier::new(threads);
    let share = |thread: usize| {
        let allocator = Allocator::default();
        let indices = order.iter().copied().skip(thread).step_by(threads);
        let programs: Vec<_> =
            indices.map(|index| (index, scripts[index].parse(&allocator).program)).collect();
        barrier.wait();
        let start = Instant::now();
        let _kept = black_box(work(&programs));
        let span = (start, Instant::now());
        barrier.wait();
        span
    };
    let (starts, ends): (Vec<_>, Vec<_>) = thread::scope(|scope| {
        let running: Vec<_> =
            (0..threads).map(|thread| scope.spawn(move || share(thread))).collect();
        running.into_iter().map(|thread| thread.join().unwrap()).unzip()
    });
    ends.into_iter().max().unwrap() - starts.into_iter().min().unwrap()
}
