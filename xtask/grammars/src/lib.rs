//! What holds for any grammar that is accepted, tried on seeded ones. `SYMPOOL_GRAMMARS=200` compiles more of them.

#![cfg(test)]

mod meaning;
mod seeded;

use std::cell::Cell;

use fastrand::Rng;
use sympool::diagnostics::Source;
use sympool::syntax::{Element, Syntax, Tree};

use self::seeded::{BRACKETS, KEYWORDS, Language, SIGNS};

include!(concat!(env!("OUT_DIR"), "/seeded.rs"));

type Parse<K> = fn(&Source) -> Tree<K>;

thread_local!(static CALLS: Cell<usize> = const { Cell::new(0) });

fn count_call() {
    CALLS.set(CALLS.get() + 1);
}

fn check<K: Syntax>(seed: u64, parse: Parse<K>, words_after: fn(&str) -> Vec<&'static str>) {
    let language = Language::new(seed);
    println!("{language}");
    let mut random = Rng::with_seed(seed);
    let mut pieces =
        [&SIGNS[..], &KEYWORDS, &[language.name.1, language.number.1, "\"s\""]].concat();
    pieces.extend(BRACKETS.into_iter().flat_map(<[&str; 2]>::from));
    // Each piece must be one token. A grammar without `::` takes that for two.
    pieces.retain(|piece| piece.len() == 1 || !SIGNS.contains(piece) || language.has(piece));

    let sentences: Vec<Vec<&str>> =
        (0..100).filter_map(|_| language.sentence(&mut random)).collect();
    assert!(sentences.len() > 5, "the grammar makes too few short texts to test");
    for sentence in &sentences {
        accepts_what_its_rules_make(&language, sentence, parse);
        let mut changed = sentence.clone();
        let start = random.usize(..=changed.len());
        let end = random.usize(start..=changed.len().min(start + 1));
        changed.splice(start..end, random.choice(&pieces).copied().filter(|_| random.bool()));
        accepts_what_its_rules_make(&language, &changed, parse);
    }
    for sentence in sentences.iter().filter(|_| language.is_exact).take(10) {
        if let Some(index) = sentence.iter().rposition(|token| KEYWORDS.contains(token)) {
            let before = sentence[..index].join(" ") + " ";
            assert!(words_after(&before).contains(&sentence[index]), "{sentence:?} at {index}");
        }
    }

    pieces.extend([
        "\"", "/*", "*/", "//", "\n", "\r\n", "\n    ", " ", " ", " ", "§", "\0", "IF", "1.", "\\",
    ]);
    let jumble = |random: &mut Rng, count: usize| {
        (0..count).map(|_| pieces[random.usize(..pieces.len())]).collect::<String>()
    };
    for _ in 0..50 {
        lossless(&jumble(&mut random, 30), parse);
    }
    if K::BLOCKS.is_some() {
        sympool::lex::assert_blocks_agree::<K>(&[&jumble(&mut random, 300)]);
    }

    // The start of a text, again and again, nests if the grammar can, and else is all errors.
    for sentence in sentences.iter().filter(|sentence| sentence.len() > 3).take(2) {
        let start = random.usize(..sentence.len() / 2);
        let end = random.usize(sentence.len() / 2..sentence.len());
        let round = sentence[start..=end].join(" ") + " ";
        grows_in_line(
            &(sentence[..start].join(" ") + " " + &round.repeat(20_000 / round.len())),
            parse,
        );
    }
    grows_in_line(&jumble(&mut random, 5000), parse);
}

fn accepts_what_its_rules_make<K: Syntax>(language: &Language, tokens: &[&str], parse: Parse<K>) {
    let tree = lossless(&tokens.join(" "), parse);
    let (is_accepted, is_made) = (tree.diagnostics().is_empty(), language.can_make(tokens));
    assert!(is_accepted == is_made || is_made && !language.is_exact, "{tokens:?}\n{}", tree.dump());
}

fn lossless<K: Syntax>(text: &str, parse: Parse<K>) -> Tree<K> {
    let tree = parse(&Source::new("a", text));
    assert_eq!(tree.syntax().text(), tree.source().text());
    let is_broken = tree.root().descendants().any(Element::is_broken);
    assert!(!is_broken || !tree.diagnostics().is_empty(), "{text:?}\n{}", tree.dump());
    for node in
        tree.root().descendants().filter(|it| !it.is_token() && it.kind() != K::INVALID).take(50)
    {
        let there = node.syntax();
        assert_eq!((there.kind(), there.text_range()), (node.kind(), node.range()));
        let back: Element<'_, K> = tree.view(&there).unwrap();
        assert_eq!(
            (back.kind(), back.descendants().count()),
            (node.kind(), node.descendants().count())
        );
    }
    tree
}

/// The work that a text may take starts at that of 25,000 bytes. Its square would be far beyond this.
fn grows_in_line<K: Syntax>(text: &str, parse: Parse<K>) {
    CALLS.set(0);
    lossless(text, parse);
    assert!(CALLS.get() < 50 * (text.len() + 25_000), "{} calls for {text:.80}", CALLS.get());
}
