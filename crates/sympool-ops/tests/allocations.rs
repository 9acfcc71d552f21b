//! Running allocates nothing per call. The counter is global, so this is the only test here.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use sympool_diagnostics::Source;
use sympool_ops::{Program, Runtime};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn many_calls_take_a_handful_of_allocations() {
    let mut runtime: Runtime<usize, f64> = Runtime::new();
    let count = |total: &mut usize, arguments: &[Option<&f64>]| {
        *total += arguments.len();
        Ok(())
    };
    runtime.register_operation('Ω', "count", count).unwrap();
    runtime.table_mut().register_value('a', 1.0).unwrap();
    let text = "Ωaaa".repeat(10_000);
    let source = format!("def f(x) {{ count(x, x, 2) }} {}", "f(1);".repeat(10_000));
    let program =
        Program::compile(&Source::new("f", source), runtime.options()).into_result().unwrap();

    let (region, mut total) = (Region::new(ALLOCATOR), 0);
    runtime.execute(&text, &mut total).unwrap();
    runtime.run(&program, &mut total).unwrap();
    let change = region.change();
    assert_eq!(total, 60_000);
    assert!(change.allocations + change.reallocations < 50, "{change:?}");
}
