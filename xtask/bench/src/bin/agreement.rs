//! Times nothing: checks that every way of lexing C gives the same tokens and symbols on the whole corpus.

use sympool::c::Kind;
use sympool::lex::assert_blocks_agree;
use sympool_bench::corpus::{self, Corpus};

fn main() {
    let folders = ["sqlite", "lua", "zlib"].into_iter().chain(corpus::linux().map(|_| "linux"));
    for corpus in folders.map(Corpus::folder).chain([Corpus::preprocessed_sqlite()]) {
        assert_blocks_agree::<Kind>(&Vec::from_iter(corpus.files.iter().map(String::as_str)));
        println!(
            "{}: blocks and logos agree on {} files, {} bytes",
            corpus.name,
            corpus.files.len(),
            corpus.bytes()
        );
    }
}
