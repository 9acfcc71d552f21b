//! The commands `check`, `symbols`, `lsp` and `editor`, for the language in mylang.grammar.

struct Language;

#[sympool::grammar("src/mylang.grammar")]
impl sympool::workspace::FrontEnd for Language {}

fn main() -> std::process::ExitCode {
    sympool::tool::main(Language)
}

#[test]
fn fixtures() {
    use sympool_snapshot::{Findings, assert_editor, assert_projects, assert_trials};
    assert_projects!("tests/projects", |files| Findings::of(Language, files));
    assert_editor!("tests/editor", || Language);
    assert_trials!("tests/projects", || Language);
}
