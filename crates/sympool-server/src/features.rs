//! The built-in features. Each registers its handlers and capabilities, and asks only the trait of questions.

mod assists;
mod completion;
mod editing;
mod hierarchy;
mod hover;
mod life_cycle;
mod navigation;
mod renaming;
mod structure;
mod synchronization;
mod tokens;

use sympool_workspace::Questions;

use crate::Handlers;

pub(crate) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    life_cycle::register(handlers);
    synchronization::register(handlers);
    navigation::register(handlers);
    hierarchy::register(handlers);
    structure::register(handlers);
    tokens::register(handlers);
    hover::register(handlers);
    assists::register(handlers);
    completion::register(handlers);
    editing::register(handlers);
    renaming::register(handlers);
}
