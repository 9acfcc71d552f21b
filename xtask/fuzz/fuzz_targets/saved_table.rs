//! Any JSON is refused as a symbol table, or gives one that answers questions and can be built on.

#![no_main]

use libfuzzer_sys::fuzz_target;
use serde_json::Value;
use sympool::Pool;
use sympool::scope::{Declaration, File, FileId, Import, Language, Suggester, SymbolTable};

const SAMPLES: [&str; 2] = [
    include_str!("../../../crates/sympool-scope/tests/data/table-v1.json"),
    include_str!("../../../crates/sympool-scope/tests/data/table-v2.json"),
];

struct Toy;

impl Language for Toy {
    type Namespace = u8;
    type ScopeKind = u8;
    type Data = u32;
}

/// Few random edits leave JSON whole, so the bytes are also read as edits of a sample's values.
fn edit(value: &mut Value, byte: u8, bytes: &mut impl Iterator<Item = u8>) {
    let pick = |count: usize| usize::from(byte >> 1) % count;
    match value {
        Value::Array(items) if !items.is_empty() => {
            let (index, other) = (pick(items.len()), bytes.next().unwrap_or(0));
            match other {
                255 => items[index] = Value::Null,
                254 => drop(items.remove(index)),
                253 if items.len() < 16 => items.push(items[index].clone()),
                252 => items.swap(0, index),
                _ => edit(&mut items[index], other, bytes),
            }
        }
        Value::Object(fields) => {
            let index = pick(fields.len());
            edit(fields.values_mut().nth(index).unwrap(), bytes.next().unwrap_or(0), bytes);
        }
        Value::Bool(flag) => *flag = !*flag,
        Value::String(word) => {
            let words = "First Shadows Overloads Immediate Deferred Direct Merged Free All Prelude \
                         Routed Here Unknown Inside Outside Everywhere Imported Last Write";
            *word = words.split(' ').nth(pick(19)).unwrap().to_owned();
        }
        _ if byte.is_multiple_of(2) => *value = pick(12).into(),
        // The symbols of the sample.
        _ => *value = (pick(12) * 64 + 1).into(),
    }
}

fn ask(file: File<'_, Toy>, pool: &Pool) -> usize {
    let mut answers = file.dependents().count() + file.unused_bindings().count();
    answers += file.unused_imports().count() + file.import_cycle().map_or(0, |cycle| cycle.len());
    answers += file.scopes().map(|scope| scope.children().count() + scope.depth()).sum::<usize>();
    answers += file.unused_aliases().count()
        + file.unused_edges().count()
        + file.unresolved_references().count();
    assert_eq!(file.face(), file.face());
    for binding in file.bindings() {
        answers += file.root().members_of(binding, 0).count() + binding.qualified_name().len();
        answers += binding.references().count() + binding.declarations().count();
        answers += binding.overloads().count() + binding.shadowed().iter().count();
        answers += pool.iter().filter(|(name, _)| binding.check_rename(*name).is_ok()).count();
        answers += file.binding_at(binding.range().start()).iter().count();
    }
    for reference in file.references() {
        answers += file.visible_at(reference.range().start(), reference.namespace()).count();
        answers += reference.binding().iter().count()
            + reference.alternatives().count()
            + reference.limit().iter().count();
        answers += Suggester::new().for_reference_in(pool, reference).iter().count();
    }
    answers
}

fn check(mut table: SymbolTable<Toy>) {
    let mut pool = Pool::new();
    let names = ["gone", "a", "b", "member", "alias", "x", "y"].map(|name| pool.intern(name));
    let ask_all = |table: &SymbolTable<Toy>| table.files().map(|f| ask(f, &pool)).sum::<usize>();
    let again = serde_json::from_value(serde_json::to_value(&table).unwrap()).unwrap();
    assert_eq!(ask_all(&table), ask_all(&again));
    pool.clone().purge(&table);

    let added = table.add_file(0);
    let files: Vec<FileId> = table.files().map(File::id).collect();
    for &file in &files {
        let mut builder = table.build(file);
        builder.import(Import::all(added, Default::default()).exported());
        builder.declare(Declaration::new(0, names[1], Default::default(), 0).exported()).unwrap();
        builder.finish();
        ask_all(&table);
        assert!(table.remove_file(file));
    }
}

fuzz_target!(|bytes: &[u8]| {
    if let Ok(table) = serde_json::from_slice(bytes) {
        return check(table);
    }
    let mut bytes = bytes.iter().copied().take(200);
    let is_extended = bytes.next().is_some_and(|byte| byte > 63);
    let mut value: Value = serde_json::from_str(SAMPLES[usize::from(is_extended)]).unwrap();
    while let Some(byte) = bytes.next() {
        edit(
            &mut value[if is_extended && byte % 2 == 1 { "extensions" } else { "files" }],
            byte,
            &mut bytes,
        );
    }
    if let Ok(table) = serde_json::from_value(value) {
        check(table);
    }
});
