//! A small language with modules, and with it `tiny check`, `tiny symbols` and `tiny lsp`.

struct Tiny;

#[sympool::grammar("src/tiny.grammar")]
impl sympool::workspace::FrontEnd for Tiny {}

fn main() -> std::process::ExitCode {
    sympool::tool::main(Tiny)
}

#[test]
fn fixtures() {
    use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};
    assert_projects!("tests/projects", |files| Findings::of(Tiny, files));
    assert_editor!("tests/editor", || Tiny);
    assert_trials!("tests/projects", || Tiny);
}
