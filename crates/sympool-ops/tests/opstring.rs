//! The results recorded from OpString 0.5.1.

use serde_json::{Value as Json, json};
use sympool_diagnostics::Source;
use sympool_ops::{EntryId, RunError, Runtime, Table};

fn cases(file: &str) -> Vec<Json> {
    let path = format!("{}/../../test_data/opstring/{file}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn read(json: String) -> Table {
    Table::from_json(&Source::new("case.json", json)).into_result().unwrap()
}

fn calls_made(table: &Table) -> Json {
    let as_json = table.try_map(|value| serde_json::from_str::<Json>(&value.to_string()));
    let mut runtime: Runtime<Vec<Json>, Json> = Runtime::from(as_json.unwrap());
    for (_, name) in table.operations() {
        let op = name.to_owned();
        runtime.bind(name, move |calls, args| {
            calls.push(json!({ "op": op, "args": args }));
            Ok(())
        });
    }
    let mut calls = Vec::new();
    let outcome = runtime.execute_sequence(&mut calls);
    assert!(outcome.is_ok() || matches!(outcome, Err(RunError::Refused(_))) && table.is_strict());
    calls.into()
}

#[test]
fn executing_makes_the_recorded_calls() {
    let cases = cases("execute.jsonl");
    assert_eq!(cases.len(), 120);
    for case in cases {
        let table = read(case["table"].to_string());
        assert_eq!(calls_made(&table), case["calls"], "{case}");
        assert_eq!(calls_made(&read(table.to_json())), case["calls"], "{case}");
    }
}

#[test]
fn editing_gives_the_recorded_ids_and_strings() {
    let cases = cases("edit.jsonl");
    assert_eq!(cases.len(), 60);
    for case in cases {
        let mut table = read(case["table"].to_string());
        for step in case["steps"].as_array().unwrap() {
            let character = |json: &Json| json.as_str().unwrap().parse::<char>().unwrap();
            let op = || character(&step["op"]);
            let values = || step["values"].as_array().unwrap().iter().map(character);
            let id = || EntryId::from(step["id"].as_u64().unwrap());
            let returned = match step["do"].as_str().unwrap() {
                "append" => json!(u64::from(table.append(op(), values()).unwrap())),
                "prepend" => json!(u64::from(table.prepend(op(), values()).unwrap())),
                "insert" => {
                    let index = step["index"].as_u64().unwrap() as usize;
                    json!(u64::from(table.insert(index, op(), values()).unwrap()))
                }
                "remove" => json!(table.remove(id())),
                "index" => json!(table.index_of(id())),
                "set_sequence" => {
                    json!(table.set_sequence(step["text"].as_str().unwrap()).unwrap())
                }
                other => panic!("unknown step {other}"),
            };
            assert_eq!(returned, step["returns"], "{step}");
            assert_eq!(table.sequence(), step["sequence"], "{step}");
            assert_eq!(u64::from(table.next_id()), step["next_id"], "{step}");
        }
        assert_eq!(calls_made(&table), case["calls"], "{case}");
    }
}
