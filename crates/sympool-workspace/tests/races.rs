//! An inferred value is the same at whichever step of its search another search finishes, as on another thread.

mod typed;

use std::cell::Cell;
use std::collections::HashMap;

use sympool_diagnostics::Source;
use sympool_scope::{Binding, BindingId};
use sympool_workspace::{Answers, Inferred, Workspace};

use crate::typed::{Meaning, Typed};

thread_local! {
    /// After how many more steps the other search runs, and what it asks for.
    static OTHER: Cell<Option<(usize, BindingId)>> = const { Cell::new(None) };
}

/// All that the run for a binding was told.
#[derive(Clone, Debug, PartialEq)]
struct Replies(Vec<Option<Replies>>);

impl Inferred<Typed> for Replies {
    fn infer<'w>(binding: Binding<'w, Typed>, answers: &mut Answers<'w, Typed>) -> Replies {
        let Meaning::Let(values) = binding.data() else { panic!("all names here are of a `let`") };
        let mut replies = Vec::new();
        for value in values {
            step(answers);
            replies.push(answers.infer(answers.table().reference(value[0]).binding().unwrap()));
        }
        step(answers);
        Replies(replies)
    }
}

fn step(answers: &mut Answers<'_, Typed>) {
    match OTHER.take() {
        Some((0, id)) => {
            answers.file().workspace().infer::<Replies>(answers.table().binding(id));
        }
        Some((steps, id)) => OTHER.set(Some((steps - 1, id))),
        None => {}
    }
}

/// All values, if the search for `first` has one for `second` run after so many steps. `None` if it has fewer.
fn values(text: &str, first: usize, second: usize, steps: usize) -> Option<Vec<Option<Replies>>> {
    let mut workspace = Workspace::new(Typed);
    workspace.open(Source::new("a", text));
    workspace.update_here(&HashMap::<String, String>::new());
    let bindings: Vec<_> = workspace.file("a").unwrap().symbols().bindings().collect();
    OTHER.set(Some((steps, bindings[second].id())));
    workspace.infer::<Replies>(bindings[first]);
    if OTHER.take().is_some() {
        return None;
    }
    Some(bindings.iter().map(|&binding| workspace.infer(binding)).collect())
}

#[test]
fn values_do_not_depend_on_when_another_search_ends() {
    let leaf = || Some(Replies(Vec::new()));
    let on = |replies: &[Option<Replies>]| Some(Replies(replies.to_vec()));
    for (text, expected) in [
        ("let a b; let b c; let c a; let d a;", [None, None, None, on(&[None])]),
        ("let a b c; let b a; let c b d; let d;", [None, None, None, leaf()]),
        ("let a b c; let b b; let c d; let d c;", [on(&[None, None]), None, None, None]),
        ("let a b; let b c d; let c b; let d a;", [None, None, None, None]),
        (
            "let a b c; let b c; let c; let d;",
            [on(&[on(&[leaf()]), leaf()]), on(&[leaf()]), leaf(), leaf()],
        ),
    ] {
        for first in 0..4 {
            for second in 0..4 {
                let mut steps = 0;
                while let Some(found) = values(text, first, second, steps) {
                    assert_eq!(
                        found, expected,
                        "{text} {first}, then {second} after {steps} steps"
                    );
                    steps += 1;
                }
                assert!(steps > 0);
            }
        }
    }
}
