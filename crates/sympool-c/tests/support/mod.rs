//! Projects whose files are in memory.

#![allow(dead_code, unreachable_pub, reason = "each test file uses its own part of this")]

use std::collections::HashMap;

use sympool_c::{Compiler, Index, Options, Project};
use sympool_diagnostics::Source;

pub fn project(files: &[(&str, &str)]) -> Project {
    Project::new(
        files
            .iter()
            .map(|&(name, text)| (name.to_owned(), text.to_owned()))
            .collect::<HashMap<_, _>>(),
    )
}

/// Options with a compiler that predefines these macros, given as `NAME body` and parted by commas.
pub fn predefining(macros: &str) -> Options {
    let output: String =
        macros.split(", ").map(|definition| format!("#define {definition}\n")).collect();
    Options::new().with_compiler(Compiler::new(move |_| Ok(output.clone())).unwrap())
}

/// The mentions of a name in all `.c` files, which must have no error. Each is `file:line:column#entity`, then `D` for
/// a definition or `d` for another declaration, and `p` if it is pasted.
#[track_caller]
pub fn mentions(files: &[(&str, &str)], options: &Options, name: &str) -> String {
    let project = project(files);
    let (mut all, mut one, symbol) = (Index::new(), Index::new(), project.pool().intern(name));
    for &(file, text) in files.iter().filter(|file| file.0.ends_with(".c")) {
        let unit = project.analyze(&Source::new(file, text), options);
        assert_eq!(
            unit.diagnostics().iter().find(|found| found.is_error()).map(ToString::to_string),
            None
        );
        all.add(unit.mentions(None));
        one.add(unit.mentions(Some(symbol)));
    }
    let [all, one] = [all, one].map(|index| {
        let (mut entities, mut listed) = (Vec::new(), Vec::new());
        for mention in index.finish().filter(|mention| mention.name == symbol) {
            assert!(mention.is_pasted || mention.span.text().replace("\\\n", "") == name);
            entities.extend(mention.entity.filter(|entity| !entities.contains(entity)));
            let number = entities
                .iter()
                .position(|&known| Some(known) == mention.entity)
                .map_or(0, |index| index + 1);
            let declares = mention.role == sympool_c::Role::Declaration;
            let role = if mention.is_definition {
                "D"
            } else if declares {
                "d"
            } else {
                ""
            };
            listed.push(format!(
                "{}#{number}{role}{}",
                mention.span.location(),
                if mention.is_pasted { "p" } else { "" }
            ));
        }
        listed.join(" ")
    });
    assert_eq!(all, one, "asking for one name changes nothing about it");
    one
}
