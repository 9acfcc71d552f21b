//! Completing where the file must first be bound with another text.

use sympool_diagnostics::{Source, TextRange, TextSize};

use super::names::Site;
use super::readings::Reading;
use super::{Completions, STAND_IN, is_in_code};
use crate::{FrontEnd, Loader, SourceFile, Workspace, catch_panic, words};

impl<F: FrontEnd> Workspace<F> {
    /// The names that can be written at an offset of a file. It applies any changes first.
    ///
    /// Some parsers give nothing at all for a text with an error. An open file that has such a parser is bound with a
    /// name put in at the cursor, or else without the cursor's line, and then put back as it was. So is one that has
    /// no use at the cursor yet, if the language [answers](FrontEnd::ANSWER).
    pub fn complete(
        &mut self,
        name: &str,
        offset: TextSize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        self.update(loader);
        let Some(file) = self.file(name).filter(|file| file.tree().is_some()) else {
            return Completions::default();
        };
        let original = file.source().clone();
        let offset = original.span(TextRange::empty(offset)).range().start();
        if !self.opened.contains_key(name) || !is_in_code(file, offset) {
            return self.front_end.complete(file, offset);
        }
        let word = words::around(self.front_end(), original.text(), offset);
        let is_recorded = file.occurrence_at(offset).is_some_and(|it| it.range == word);
        // The word may be empty, or a keyword that is still to grow into a name.
        let mut lacks_use = F::ANSWER.is_some() && !is_recorded;
        if !lacks_use && !has_given_up(file) {
            let found = self.front_end.complete(file, offset);
            // With no `;` yet, `a.b` may be read as the type of what is on the next line.
            lacks_use =
                F::ANSWER.is_some() && found.is_member && found.items.is_empty() && !found.is_cut;
            if !lacks_use {
                return found;
            }
        }
        let found = catch_panic(|| {
            if lacks_use {
                self.complete_stand_in(&original, word, offset, loader)
            } else {
                self.complete_mended(&original, offset, loader)
            }
        });
        self.open(original);
        self.update(loader);
        found.unwrap_or_else(|panic| std::panic::resume_unwind(Box::new(panic)))
    }

    /// Only the language knows what may follow an expression, and it can say so only for a use.
    fn complete_stand_in(
        &mut self,
        source: &Source,
        word: TextRange,
        offset: TextSize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        let (before, after) = source.text().split_at(word.end().into());
        let mut found = Completions::default();
        for ending in ["", ";"] {
            self.open(Source::new(source.name(), [before, STAND_IN, ending, after].concat()));
            self.update(loader);
            let file = self.file(source.name()).filter(|file| file.tree().is_some());
            let Some(file) = file.filter(|&file| !has_given_up(file)) else {
                return self.complete_mended(source, offset, loader);
            };
            found = self.front_end.complete(file, offset);
            if !found.is_member || !found.items.is_empty() {
                break;
            }
        }
        Completions { range: word, ..found }
    }

    fn complete_mended(
        &mut self,
        source: &Source,
        offset: TextSize,
        loader: &(dyn Loader + Sync),
    ) -> Completions {
        let (text, line) = (source.text(), words::line(source.text(), offset));
        let blank = " ".repeat(line.len().into());
        for (range, patch) in [(TextRange::empty(offset), STAND_IN), (line, blank.as_str())] {
            let mended = [&text[..range.start().into()], patch, &text[range.end().into()..]];
            self.open(Source::new(source.name(), mended.concat()));
            self.update(loader);
            if self.file(source.name()).is_some_and(|file| !file.has_syntax_errors()) {
                break;
            }
        }
        let Some(file) = self.file(source.name()) else { return Completions::default() };
        Site::new(file, text, offset).completions(None, &Reading::any(file))
    }
}

/// Whether the parser has made nothing of the file. One that recovers may look so too, in a file that is just begun.
fn has_given_up<F: FrontEnd>(file: SourceFile<'_, F>) -> bool {
    let symbols = file.symbols();
    file.has_syntax_errors()
        && symbols.bindings().next().is_none()
        && symbols.references().next().is_none()
}
