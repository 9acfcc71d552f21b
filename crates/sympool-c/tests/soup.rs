//! Any jumble of directives, macros and C is checked and analysed alike, and its names lie where they are written.

mod support;

use sympool_c::{Feature, Index, Options, Standard};
use sympool_diagnostics::{Diagnostic, Format, Source};

/// Parted by `~`.
const PIECES: &str = "\n#define A ~\n#define F(x,y) ~\n#define V(x,...) ~\n#undef A\n~\n#if ~\n#ifdef F\n~\n#elif ~\n#else\n~\n#endif\n~\
    \n#include \"h\"\n~\n#include ~\n#embed \"h\" ~\n#line ~\n#pragma ~\n#assert ~\n~\n~\n~A~A~F(~F~V(~V~x~x~y~é~__VA_ARGS__~__VA_OPT__(~\
    #~##~##~(~)~)~)~,~,~{~}~;~;~*~=~?~:~<~>~/~.~0~1~'a'~'~\"h\"~\"~\\\n~??=~??/~/*~int~int~struct~goto~typedef~defined~limit(~\
    __LINE__~__FILE__~_Pragma(~push_macro(\"A\")~pop_macro(\"A\")~once~__has_include(~__has_embed(~__has_builtin(~\
    __attribute__((~overloadable~alias(\"x\")~guarded_by(~__try~__asm~__declspec(~void x(void) {";

fn jumble(random: &mut fastrand::Rng) -> String {
    let pieces: Vec<&str> = PIECES.split('~').collect();
    (0..random.usize(..50))
        .flat_map(|_| [pieces[random.usize(..pieces.len())], [" ", " ", ""][random.usize(..3)]])
        .collect()
}

fn rendered(all: &[Diagnostic]) -> String {
    all.iter().map(|diagnostic| diagnostic.render(Format::Json)).collect()
}

#[test]
fn a_jumble_is_checked_and_analysed_alike() {
    let dialects = [
        Options::new().with_standard(Standard::C89),
        support::predefining("__clang__ 1").with_define("A=F(x,"),
        support::predefining("_MSC_VER 1933")
            .with_feature(Feature::Microsoft, true)
            .with_macros_of("h"),
    ];
    let seeds = std::env::var("SYMPOOL_SEEDS").map_or(600, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = jumble(&mut random);
        let header = jumble(&mut random).replace("#include", "#warning");
        let project = support::project(&[("h", &header)]);
        let options = &dialects[seed as usize % 3];
        let source = Source::new("a.c", &text);
        let unit = project.analyze(&source, options);
        assert_eq!(
            rendered(unit.diagnostics()),
            rendered(&project.check(&source, options)),
            "{text}\n---\n{header}"
        );

        project.record(&source, options, |recording| {
            assert_eq!(rendered(unit.diagnostics()), rendered(recording.diagnostics()), "{text}");
            for piece in 0..recording.fingerprints().len() {
                recording.records(piece, &mut |record| {
                    let file =
                        if &project.pool()[record.place.file] == "h" { &header } else { &text };
                    let is_spelled =
                        |it: &str| it == &project.pool()[record.name] || it.contains(['\\', '?']);
                    assert!(
                        record.is_pasted || is_spelled(&file[record.place.range]),
                        "{text}\n---\n{header}"
                    );
                });
            }
        });

        let mut index = Index::new();
        index.add(unit.mentions(None));
        for mention in index.finish().filter(|mention| !mention.is_pasted) {
            let written = mention.span.text();
            assert!(
                written == &project.pool()[mention.name] || written.contains(['\\', '?']),
                "{written} in {text}\n---\n{header}"
            );
        }
    }
}
