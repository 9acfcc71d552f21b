//! Tables and the runtime, where they go beyond what OpString does.

use std::error::Error;

use sympool_diagnostics::Source;
use sympool_ops::{Handler, ProblemKind, Program, RunError, Runtime, Table, TableError};

type Log = Vec<String>;

fn logger(name: &'static str) -> Handler<Log, i32> {
    Box::new(move |log, arguments| {
        log.push(format!("{name}{arguments:?}"));
        Ok(())
    })
}

fn runtime() -> Runtime<Log, i32> {
    let mut runtime = Runtime::new();
    runtime.register_operations([('A', "a", logger("a")), ('😀', "b", logger("b"))]).unwrap();
    runtime.table_mut().register_values([('x', 0), ('5', 5)]).unwrap();
    runtime
}

fn compile(runtime: &Runtime<Log, i32>, text: &str) -> Program {
    Program::compile(&Source::new("test.ops", text), runtime.options()).into_result().unwrap()
}

#[test]
fn lenient_mode_runs_and_warns_with_positions() {
    let (mut runtime, mut log) = (runtime(), Log::new());
    runtime.table_mut().set_max_length(Some(5));
    let warnings = runtime.execute("x?😀5éA", &mut log).unwrap();
    assert_eq!(log, ["b[Some(5), None]", "a[]"]);
    let places: Vec<_> = warnings.iter().map(|w| (w.index(), w.range())).collect();
    assert_eq!(places, [(5, 9..10), (0, 0..2), (4, 7..9)]);
    assert!(matches!(warnings[0].kind(), ProblemKind::TooLong { length: 6, max_length: 5, .. }));
    assert_eq!(warnings[1].kind(), ProblemKind::BeforeFirstOperation);
    assert_eq!(warnings[2].kind(), ProblemKind::UnknownCharacter('é'));

    assert_eq!(runtime.execute("😀😀😀😀😀", &mut log).unwrap(), []);
    runtime.table_mut().set_ignore_warnings(true);
    assert_eq!(runtime.execute("x?😀5éA", &mut log).unwrap(), []);
}

#[test]
fn strict_mode_runs_nothing_even_with_warnings_off() {
    let (mut runtime, mut log) = (runtime(), Log::new());
    let table = runtime.table_mut();
    table.set_strict(true);
    table.set_ignore_warnings(true);
    table.set_max_length(Some(3));
    for text in ["xA", "AA?", "AAAA"] {
        assert!(
            matches!(runtime.execute(text, &mut log), Err(RunError::Refused(p)) if p.len() == 1)
        );
        assert!(matches!(runtime.table_mut().set_sequence(text), Err(TableError::Refused(_))));
    }
    assert!(log.is_empty());
}

#[test]
fn a_refused_change_leaves_the_table_as_it_was() {
    let mut table = runtime().table().clone();
    table.set_max_length(Some(3));
    table.append('A', ['?']).unwrap();
    table.set_strict(true);
    let before = format!("{table:?}");
    assert_eq!(table.register_values([('y', 1), ('A', 2)]), Err(TableError::IsOperation('A')));
    assert_eq!(table.register_operations([('B', "b"), ('x', "x")]), Err(TableError::IsValue('x')));
    assert_eq!(table.append('x', []), Err(TableError::IsValue('x')));
    assert_eq!(table.append('?', []), Err(TableError::UnknownCharacter('?')));
    assert_eq!(table.append('A', ['A']), Err(TableError::IsOperation('A')));
    assert_eq!(table.append('A', ['?']), Err(TableError::UnknownCharacter('?')));
    assert!(matches!(table.prepend('A', ['x']), Err(TableError::TooLong { length: 4, .. })));
    assert_eq!(format!("{table:?}"), before);
}

#[test]
fn skipped_characters_never_become_arguments() {
    let mut table = runtime().table().clone();
    table.set_sequence("xxA5").unwrap();
    let id = table.prepend('😀', ['x']).unwrap();
    let entries: Vec<_> =
        table.entries().map(|e| (u64::from(e.id), e.operation, e.arguments)).collect();
    assert_eq!(entries, [(2, '😀', "x"), (1, 'A', "5")]);
    assert!(table.remove(id));
    assert_eq!(table.sequence(), "xxA5");
}

#[test]
fn registering_again_replaces() {
    let (mut runtime, mut log) = (runtime(), Log::new());
    runtime.execute("Ax", &mut log).unwrap();
    assert_eq!(runtime.table_mut().register_value('x', 7), Ok(Some(0)));
    runtime.bind("a", logger("new"));
    runtime.execute("Ax", &mut log).unwrap();
    assert_eq!(runtime.table_mut().register_operation('A', "b"), Ok(Some("a".into())));
    runtime.execute("Ax", &mut log).unwrap();
    assert_eq!(log, ["a[Some(0)]", "new[Some(7)]", "b[Some(7)]"]);

    let table = runtime.table_mut();
    table.register_labels([("five", '5')]);
    assert_eq!(table.character_for_label("five"), table.character_for_value(&5));
    assert!(table.unregister('A'));
    assert_eq!(table.character_for_operation("b"), Some('😀'));
}

#[test]
fn running_stops_at_a_failed_or_unbound_operation() {
    let (mut runtime, mut log) = (runtime(), Log::new());
    runtime.register_operation('F', "fail", |_, _| Err("out of ink".into())).unwrap();
    runtime.table_mut().register_operation('U', "unbound").unwrap();
    let error = runtime.execute("AFA", &mut log).unwrap_err();
    assert_eq!(error.to_string(), "call 2, to `fail`, failed");
    assert_eq!(error.source().unwrap().to_string(), "out of ink");
    assert!(matches!(runtime.execute("U", &mut log), Err(RunError::Unbound { index: 0, .. })));
    assert_eq!(log, ["a[]"]);
}

#[test]
fn a_program_sees_the_host_and_runs_many_times() {
    let (mut runtime, mut log) = (runtime(), Log::new());
    runtime.table_mut().register_label("five", '5');
    let program = compile(&runtime, "a(five, null); `😀x`");
    for _ in 0..2 {
        runtime.run(&program, &mut log).unwrap();
    }
    assert_eq!(log, ["a[Some(5), None]", "b[Some(0)]", "a[Some(5), None]", "b[Some(0)]"]);

    let error = runtime.run(&compile(&runtime, "a(1.5)"), &mut log).unwrap_err();
    assert_eq!(
        error.source().unwrap().to_string(),
        "expected a whole number in the range of i32, found 1.5"
    );
}

#[test]
fn json_keeps_digits_labels_and_rules() {
    let mut table: Table = Table::new();
    table.register_values([('5', "\u{1b}\"".into()), ('😀', false.into())]).unwrap();
    table.register_label("five", '5');
    table.set_max_length(Some(9));
    table.set_strict(true);
    table.set_ignore_warnings(true);
    let json = table.to_json();
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&json).unwrap(),
        serde_json::json!({
            "sequence": "", "values": { "53": "\u{1b}\"", "😀": false },
            "labels": { "five": "53" },
            "maxSequenceLength": 9, "strictMode": true, "ignoreWarnings": true,
        })
    );
    assert_eq!(Table::from_json(&Source::new("t", &json)).into_result().unwrap().to_json(), json);
}

#[test]
fn each_of_many_operations_reaches_its_own_closure() {
    let mut runtime: Runtime<String> = Runtime::new();
    for letter in 'A'..='G' {
        let record = move |seen: &mut String, _: &[Option<&_>]| {
            seen.push(letter);
            Ok(())
        };
        runtime.register_operation(letter, &letter.to_string(), record).unwrap();
    }
    let mut seen = String::new();
    runtime.execute("GADBFCEA", &mut seen).unwrap();
    assert_eq!(seen, "GADBFCEA");
}
