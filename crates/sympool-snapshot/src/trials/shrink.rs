//! Taking away from a case all that it can fail without.

use std::collections::BTreeSet;

use sympool_workspace::FrontEnd;

use super::case::{Case, Step, pieces};
use super::verdict::{Failure, judge};

/// How many smaller cases are tried at most.
const MAX_TRIES: usize = 2000;

struct Shrinker<'a, M> {
    case: Case,
    failure: Failure,
    front_end: &'a M,
    tries: usize,
    has_shrunk: bool,
}

/// The smallest case that was found to fail in the same way, with its failure.
pub(super) fn shrink<F: FrontEnd>(
    case: Case,
    failure: Failure,
    front_end: &impl Fn() -> F,
) -> (Case, Failure) {
    let mut shrinker = Shrinker { case, failure, front_end, tries: 0, has_shrunk: true };
    while std::mem::take(&mut shrinker.has_shrunk) {
        shrinker.skip_steps();
        let Case { files, steps } = shrinker.case.clone();
        shrinker.thin_out(steps, |case, steps| case.steps = steps);
        shrinker.thin_out(files, |case, files| case.files = files);
        shrinker.shorten_texts(|text| text.split_inclusive('\n').collect());
        shrinker.shorten_texts(pieces);
    }
    (shrinker.case, shrinker.failure)
}

impl<F: FrontEnd, M: Fn() -> F> Shrinker<'_, M> {
    /// Takes a case in place of the present one, if it fails too.
    fn try_case(&mut self, case: Case) -> bool {
        self.tries += 1;
        if self.tries > MAX_TRIES {
            return false;
        }
        match judge(&case, self.front_end) {
            Err(failure) if failure.kind == self.failure.kind => {
                (self.case, self.failure, self.has_shrunk) = (case, failure, true);
                true
            }
            _ => false,
        }
    }

    /// Starts from the files as the first steps leave them. A text that fails by itself so becomes a plain fixture.
    fn skip_steps(&mut self) {
        while let Some(Step::Type(file) | Step::Save(file)) = self.case.steps.first().cloned() {
            let mut case = self.case.clone();
            case.steps.remove(0);
            case.files.retain(|other| other.name != file.name);
            case.files.push(file);
            if !self.try_case(case) {
                return;
            }
        }
    }

    /// Removes runs of items: long ones first, and at last single items.
    fn thin_out<T: Clone>(&mut self, mut items: Vec<T>, put: impl Fn(&mut Case, Vec<T>)) {
        let mut run = items.len();
        while run > 0 && self.tries < MAX_TRIES {
            let mut start = 0;
            while start < items.len() && self.tries < MAX_TRIES {
                let fewer = [&items[..start], &items[items.len().min(start + run)..]].concat();
                let mut case = self.case.clone();
                put(&mut case, fewer.clone());
                if self.try_case(case) {
                    items = fewer;
                } else {
                    start += run;
                }
            }
            run /= 2;
        }
    }

    /// A fault may need two texts to be alike. So each part is first removed from all at once, and then from each.
    fn shorten_texts(&mut self, split: fn(&str) -> Vec<&str>) {
        let all: Vec<String> = texts(&mut self.case).iter().map(|text| text.to_string()).collect();
        let distinct: BTreeSet<&str> = all.iter().flat_map(|text| split(text)).collect();
        self.thin_out(Vec::from_iter(distinct), |case, kept| {
            for (text, whole) in texts(case).into_iter().zip(&all) {
                let parts = split(whole).into_iter();
                *text = parts.filter(|part| kept.binary_search(part).is_ok()).collect();
            }
        });
        for index in 0..texts(&mut self.case).len() {
            let text = texts(&mut self.case)[index].clone();
            self.thin_out(split(&text), |case, parts| *texts(case)[index] = parts.concat());
        }
    }
}

fn texts(case: &mut Case) -> Vec<&mut String> {
    let mut texts: Vec<&mut String> = case.files.iter_mut().map(|file| &mut file.text).collect();
    for step in &mut case.steps {
        if let Step::Type(file) | Step::Save(file) = step {
            texts.push(&mut file.text);
        }
    }
    texts
}
