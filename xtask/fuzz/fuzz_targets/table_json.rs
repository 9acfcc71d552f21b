//! Packed tables: reading them beside `serde_json`, writing them back, running and unpacking them.

#![no_main]

use libfuzzer_sys::fuzz_target;
use serde_json::Value as Json;
use sympool::diagnostics::{Format, Source};
use sympool::ops::{Options, Program, Runtime, Table, Value};

fuzz_target!(|text: &str| {
    let read = Table::from_json(&Source::new("table.json", text));
    let diagnostics = read.value().map_or(read.diagnostics().to_vec(), Table::diagnostics);
    for diagnostic in diagnostics.iter().take(4) {
        assert!(diagnostic.render(Format::Rich).contains(diagnostic.code()));
    }
    let Ok(table) = read.into_result() else { return };

    let written = table.to_json();
    let reread = Table::from_json(&Source::new("", &written)).into_result().unwrap();
    assert_eq!(reread.to_json(), written);
    assert!(reread.values().eq(table.values()) && reread.labels().eq(table.labels()));
    // Ours also takes comments, and deeper nesting.
    if let Ok(theirs) = serde_json::from_str::<Json>(text) {
        assert_eq!(theirs["sequence"].as_str().unwrap_or_default(), table.sequence());
        assert!(serde_json::from_str::<Json>(&written).is_ok());
    }

    let calls = table.calls(table.sequence());
    let expected: Vec<String> = calls.map(|call| call.to_string()).collect();
    let is_refused = diagnostics.iter().any(|diagnostic| diagnostic.is_error());
    assert_eq!(count_calls(&table), (!is_refused).then_some(expected.len()));

    let Ok(source) = table.unpack().into_result() else { return };
    let program = Program::compile(&Source::new("", source), Options::new()).into_result().unwrap();
    assert!(program.calls().map(|call| call.to_string()).eq(expected));
});

fn count_calls(table: &Table) -> Option<usize> {
    let mut runtime: Runtime<usize, Value> = Runtime::from(table.clone());
    for (_, name) in table.operations() {
        runtime.bind(name, |count, _| {
            *count += 1;
            Ok(())
        });
    }
    let mut count = 0;
    runtime.execute_sequence(&mut count).ok().map(|_| count)
}
