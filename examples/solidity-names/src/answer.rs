//! Finds the types of a file's expressions, and from those what its members, overloads and labels mean.

mod declarations;
mod expressions;
mod inheritance;
mod members;
mod overloads;
mod types;

use sympool::Symbol;
use sympool::scope::ReferenceId;
use sympool::workspace::Answers;

pub(crate) use self::inheritance::Lineage;
use crate::meaning::Using;
use crate::{Namespace, Solidity};

type Binding<'w> = sympool::scope::Binding<'w, Solidity>;
type Reference<'w> = sympool::scope::Reference<'w, Solidity>;

/// Works in one contract, or outside any.
struct Typer<'a, 'w> {
    answers: &'a mut Answers<'w, Solidity>,
    contract: Option<Binding<'w>>,
    /// The directives of the file and of the contract.
    usings: Vec<&'w Using>,
}

pub(crate) fn file(answers: &mut Answers<'_, Solidity>) {
    let bodies = answers.tree();
    let mut typer =
        Typer { answers, contract: None, usings: bodies.outside.usings.iter().collect() };
    typer.declarations();
    for expression in &bodies.outside.expressions {
        typer.expression(expression);
    }
    for (contract, body) in &bodies.contracts {
        typer.contract = Some(typer.answers.table().binding(*contract));
        typer.usings.truncate(bodies.outside.usings.len());
        typer.usings.extend(&body.usings);
        for expression in &body.expressions {
            typer.expression(expression);
        }
    }
}

impl<'w> Typer<'_, 'w> {
    fn reference(&self, id: ReferenceId) -> Reference<'w> {
        self.answers.table().reference(id)
    }
}

/// What a contract, a struct or the like declares itself, in the order of the text: all of it, or what has one name.
fn declared_in(owner: Binding<'_>, name: Option<Symbol>) -> Vec<Binding<'_>> {
    let Some(scope) = owner.owned_scope() else { return Vec::new() };
    let Some(name) = name else { return scope.bindings().collect() };
    let mut overloads: Vec<_> =
        scope.get(Namespace::Ordinary, name).into_iter().flat_map(Binding::overloads).collect();
    overloads.reverse();
    overloads
}
