//! Any bytes, as preprocessed C, give diagnostics that render and names that lie in the text.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sympool::Pool;
use sympool::c::{Analyzer, Standard};
use sympool::diagnostics::{Diagnostic, Format, Source};

fn short(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|diagnostic| diagnostic.render(Format::Short)).collect()
}

fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.i", bytes.to_vec()) else { return };
    let standard = [Standard::Gnu17, Standard::Gnu23, Standard::C89][bytes.len() % 3];
    let (analyzer, mut pool) = (Analyzer::new().with_standard(standard), Pool::new());

    let analysis = analyzer.analyze(&source, &mut pool);
    assert_eq!(short(analysis.diagnostics()), short(&analyzer.check(&source, &mut pool)));
    for diagnostic in analysis.diagnostics().iter().take(4) {
        assert!(diagnostic.render(Format::Rich).contains(diagnostic.code()));
        serde_json::from_str::<serde_json::Value>(&diagnostic.render(Format::Json)).unwrap();
    }

    pool.purge(&analysis);
    let mut end = 0.into();
    for occurrence in analysis.occurrences() {
        assert!(end <= occurrence.range.start(), "one identifier is one occurrence");
        end = occurrence.range.end();
        let (written, name) = (&source.text()[occurrence.range], &pool[occurrence.name]);
        assert!(written == name || written.contains('\\'));
        assert!(analysis.source().location(occurrence.range.start()).column > 0);
        assert!(analysis.file().scope_at(end).range().contains_inclusive(end));
    }
});
