//! `mini check` beside Langium, on one package in which each file calls functions all over the others.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use sympool_bench::{Race, report_at_least, root};

const FILES: usize = 2000;
const FUNCTIONS_PER_FILE: usize = 20;
const CALLS_PER_FUNCTION: usize = 5;

/// Reads, parses, links and validates the files in a folder. It prints the seconds that took, and how many names
/// resolved. Starting Node and loading the grammar are not counted, though starting `mini` is.
const DRIVER: &str = r#"
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { URI } from 'langium';
import { createServicesForGrammar } from 'langium/grammar';

const services = await createServicesForGrammar({
  grammar: String.raw`
    grammar Mini
    entry File: 'package' NAME ';' functions+=Definition*;
    Definition: 'pub' 'fn' name=NAME '(' ')' '{' calls+=Call* '}';
    Call: callee=[Definition:NAME] '(' ')' ';';
    hidden terminal SPACE: /\s+/;
    terminal NAME: /[A-Za-z_]\w*/;`,
  languageMetaData: { languageId: 'mini', fileExtensions: ['.mini'], caseInsensitive: false, mode: 'production' },
});
const { DocumentBuilder, LangiumDocumentFactory, LangiumDocuments } = services.shared.workspace;

const [folder, start, documents] = [process.argv[1], performance.now(), []];
for (const name of readdirSync(folder)) {
  const path = join(folder, name);
  const document = LangiumDocumentFactory.fromString(readFileSync(path, 'utf8'), URI.file(path));
  LangiumDocuments.addDocument(document);
  documents.push(document);
}
await DocumentBuilder.build(documents, { validation: true });
const seconds = (performance.now() - start) / 1000;

const sound = documents.filter(document => document.diagnostics.length == 0);
console.log(`${seconds} ${sound.flatMap(document => document.references).filter(use => use.ref).length}`);
"#;

fn main() {
    let folder = tempfile::tempdir().unwrap();
    write_package(folder.path());

    let mut race = Race::new();
    race.add("mini check", || {
        let mut mini = Command::new(root().join("target/release/mini"));
        assert!(mini.arg("check").arg(folder.path()).status().unwrap().success());
    });
    race.add_self_timed("Langium", || langium(folder.path()));
    let timings = race.run(5);
    timings.print(FILES, "file");
    let ratio = timings.seconds("Langium") / timings.seconds("mini check");
    report_at_least("speed over Langium", ratio, 75.0);
}

fn write_package(folder: &Path) {
    let mut random = fastrand::Rng::with_seed(1);
    for file in 0..FILES {
        let mut text = String::from("package p;\n");
        for function in 0..FUNCTIONS_PER_FILE {
            writeln!(text, "pub fn func_{file}_{function}() {{").unwrap();
            for _ in 0..CALLS_PER_FUNCTION {
                let (file, function) = (random.usize(..FILES), random.usize(..FUNCTIONS_PER_FILE));
                writeln!(text, "  func_{file}_{function}();").unwrap();
            }
            text.push_str("}\n");
        }
        fs::write(folder.join(format!("f{file}.mini")), text).unwrap();
    }
}

fn langium(folder: &Path) -> Duration {
    let mut node = Command::new("node");
    node.args(["--input-type=module", "--eval", DRIVER]).arg(folder);
    let output = node.current_dir(root().join("target/corpus/langium")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let output = String::from_utf8(output.stdout).unwrap();
    let (seconds, resolved) = output.trim().split_once(' ').unwrap();
    assert_eq!(resolved.parse(), Ok(FILES * FUNCTIONS_PER_FILE * CALLS_PER_FUNCTION));
    Duration::from_secs_f64(seconds.parse().unwrap())
}
