//! Works out all that the generated code depends on, and finds the faults that lie between rules.
//!
//! | step | finds |
//! | --- | --- |
//! | [`structure`] | what can match nothing; left recursion, rules without end, and unused ones |
//! | [`shapes`] | the labelled children of each node |
//! | [`binding`] | the marks that cannot work |
//! | [`network`] | which tokens can come next at each place |
//! | [`decisions`] | for each alternative, the tokens that decide for it |
//! | [`statements`] | the lists at which parsing goes on after an error |

mod binding;
mod cycles;
pub(crate) mod decisions;
mod examples;
pub(crate) mod network;
pub(crate) mod shapes;
pub(crate) mod statements;
pub(crate) mod structure;

use std::collections::HashMap;

use self::decisions::Condition;
use self::network::Network;
use self::shapes::Shape;
use self::statements::StatementList;
use self::structure::Structure;
use crate::faults::Faults;
use crate::lexer::Automaton;
use crate::model::Grammar;

pub(crate) struct Analysis {
    pub(crate) structure: Structure,
    /// By rule.
    pub(crate) shapes: Vec<Shape>,
    pub(crate) network: Network,
    /// By fork of the network, and then by alternative.
    pub(crate) conditions: Vec<Vec<Condition>>,
    /// By choice.
    pub(crate) statement_lists: HashMap<usize, StatementList>,
}

/// Gives `None` after a fault that the later steps cannot get past.
pub(crate) fn analyze(
    grammar: &Grammar,
    automaton: &Automaton,
    faults: &mut Faults<'_>,
) -> Option<Analysis> {
    let structure = Structure::of(grammar, faults)?;
    let shapes = shapes::of(grammar, &structure, faults);
    binding::check(grammar, &structure, &shapes, faults);
    let network = Network::of(grammar, &structure);
    let conditions = decisions::decide(grammar, automaton, &structure, &network, faults);
    let statement_lists = statements::find(grammar, automaton, &structure, &network);
    Some(Analysis { structure, shapes, network, conditions, statement_lists })
}
