//! Any text, as C that is still to be preprocessed, gives diagnostics that render and names that lie where they are
//! written. Form feeds part it into `main.c` and the headers `1`, `2` and so on.

#![no_main]

use std::collections::HashMap;

use libfuzzer_sys::fuzz_target;
use sympool::c::{Compiler, Feature, Folder, Index, Options, Project, Standard};
use sympool::diagnostics::{Diagnostic, Format, Source};

const COMPILERS: [&str; 3] =
    ["#define __GNUC__ 12\n", "#define __clang__ 1\n", "#define _MSC_VER 1933\n"];

fn short(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|diagnostic| diagnostic.render(Format::Short)).collect()
}

fuzz_target!(|text: &str| {
    let (main, headers) = text.split_once('\x0C').unwrap_or((text, ""));
    let files =
        headers.split('\x0C').zip(1..).map(|(text, number)| (format!("{number}"), text.to_owned()));
    let project = Project::new(
        files.chain([("main.c".to_owned(), main.to_owned())]).collect::<HashMap<_, _>>(),
    );
    let standard = [Standard::Gnu17, Standard::Gnu23, Standard::C89][text.len() % 3];
    let mut options = Options::new().with_standard(standard).with_folder(Folder::User, ".");
    if let Some(&macros) = COMPILERS.get(text.len() % 4) {
        options = options.with_compiler(Compiler::new(move |_| Ok(macros.to_owned())).unwrap());
        options = options.with_feature(Feature::Microsoft, text.len() % 4 == 2);
    }
    let source = Source::new("main.c", main);

    let unit = project.analyze(&source, &options);
    // Each run up to a limit takes seconds under the sanitizer.
    if unit.diagnostics().iter().any(|diagnostic| diagnostic.code() == "c-limit") {
        return;
    }
    assert_eq!(short(unit.diagnostics()), short(&project.check(&source, &options)));
    project.preprocess(&source, &options);
    for diagnostic in unit.diagnostics().iter().take(4) {
        assert!(diagnostic.render(Format::Rich).contains(diagnostic.code()));
    }

    let (mut once, mut twice) = (Index::new(), Index::new());
    once.add(unit.mentions(None));
    for _ in 0..2 {
        twice.add(unit.mentions(None));
    }
    let mentions: Vec<_> = once.finish().collect();
    assert!(twice.finish().eq(mentions.iter().cloned()), "a unit that is added again adds nothing");
    for mention in mentions {
        let (written, name) = (mention.span.text(), &project.pool()[mention.name]);
        assert!(
            mention.is_pasted || written == name || written.contains(['\\', '?']),
            "{written} is not {name}"
        );
    }
});
