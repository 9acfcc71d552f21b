//! The checks that Protocol Buffers adds to the defaults.

use std::collections::HashSet;

use sympool::diagnostics::Diagnostic;
use sympool::scope::{Binding, TextRange};
use sympool::workspace::{Check, FrontEnd};

use crate::binder::LOCAL;
use crate::{Meaning, Proto, Wanted};

pub(crate) fn repeated_imports(check: &mut Check<'_, Proto>) {
    let mut imported = HashSet::new();
    for (path, other) in check.file().imports() {
        if !imported.insert(other.name()) {
            report(check, "duplicate-import", path, "this is imported twice".to_owned());
        }
    }
}

/// A path must lead to the right kind of thing, and to nothing that another file keeps to itself.
pub(crate) fn ends_of_paths(check: &mut Check<'_, Proto>) {
    let symbols = check.file().symbols();
    for reference in symbols.references() {
        let Some(wanted) = Wanted::from_tag(reference.tag()) else { continue };
        let Ok(binding) = reference.binding() else { continue };
        let meaning = binding.data().meaning;
        let (fits, expected) = match wanted {
            Wanted::Type => (matches!(meaning, Meaning::Message | Meaning::Enum), "a type"),
            Wanted::Message => (meaning == Meaning::Message, "a message"),
            // protoc also takes the full name of a plain field there.
            Wanted::Extension => {
                (matches!(meaning, Meaning::Extension | Meaning::Field), "an extension")
            }
        };
        if !fits {
            let message = format!("expected {expected}, found the {}", summary(check, binding));
            report(check, "wrong-kind", reference.range(), message);
        } else if binding.marks() & LOCAL != 0 && binding.file() != symbols {
            let message = format!("the {} is local to its file", summary(check, binding));
            report(check, "private-name", reference.range(), message);
        }
    }
}

/// Such as "enum `Colour`".
fn summary(check: &Check<'_, Proto>, binding: Binding<'_, Proto>) -> String {
    let workspace = check.file().workspace();
    let name = workspace.pool().resolve(binding.name());
    workspace.front_end().summary(binding, &format!("`{name}`"))
}

fn report(check: &mut Check<'_, Proto>, code: &'static str, range: TextRange, message: String) {
    let place = check.file().source().span(range);
    check.report(Diagnostic::error(code, message).with_primary(place, ""));
}
