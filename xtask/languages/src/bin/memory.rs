//! The heap that binding typescript.js takes, beside oxc_semantic. Counting is slow, so this is apart from the timing.

use anyhow::Result;
use oxc_allocator::Allocator;
use oxc_semantic::SemanticBuilder;
use peak_alloc::PeakAlloc;
use sympool_languages::javascript::{bind_alone, corpus};
use sympool_languages::race::report_at_most;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> Result<()> {
    let (script, allocator) = (corpus::typescript()?, Allocator::default());
    let program = script.parse(&allocator).program;
    println!("\nheap for typescript.js");
    let ours = measure("sympool", || bind_alone(&program));
    let theirs = measure("oxc_semantic", || SemanticBuilder::new().build(&program));
    report_at_most("held, against oxc_semantic", ours[0] / theirs[0], 1.0);
    report_at_most("at the peak, against oxc_semantic", ours[1] / theirs[1], 1.0);
    Ok(())
}

/// The megabytes that the result holds, and the most that were in use.
fn measure<R>(name: &str, work: impl FnOnce() -> R) -> [f64; 2] {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let _result = work();
    let [held, peak] =
        [HEAP.current_usage(), HEAP.peak_usage()].map(|bytes| (bytes - before) as f64 / 1e6);
    println!("  {name:<14} {held:5.1} MB held {peak:5.1} MB at the peak");
    [held, peak]
}
