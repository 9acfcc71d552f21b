//! Compiles the seeded grammars that are accepted, for src/lib.rs to test.

#[expect(dead_code, reason = "the tests need more of it")]
#[path = "src/seeded.rs"]
mod seeded;

use std::path::Path;
use std::{env, fs, io};

use sympool_diagnostics::Source;
use sympool_grammar::Grammar;

const USUAL_COUNT: usize = 12;

const TEST: &str = "
#[test]
fn keeps_the_laws() {
    let parse = |source: &_| parse(source, &mut ::sympool::Pool::new());
    crate::check::<Kind>(SEED, parse, |text| words_after(text, KEYWORDS));
}
";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=SYMPOOL_GRAMMARS");
    let count =
        env::var("SYMPOOL_GRAMMARS").map_or(USUAL_COUNT, |it| it.parse().expect("a number"));
    let (mut code, mut accepted) = (String::new(), 0);
    for seed in 0.. {
        let text = seeded::Language::new(seed).to_string();
        let (Some(grammar), _) = Grammar::read(&Source::new("seeded.grammar", text)) else {
            continue;
        };
        // Each call of a rule is counted, so that no clock is needed to see how the work grows.
        let module = grammar
            .syntax_module()
            .replace("(p: &mut Parser<'_>) {", "(p: &mut Parser<'_>) { crate::count_call();");
        code += &format!("mod seed_{seed} {{\n{module}\nconst SEED: u64 = {seed};\n{TEST}}}\n");
        accepted += 1;
        if accepted == count {
            break;
        }
    }
    fs::write(
        Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("seeded.rs"),
        code,
    )
}
