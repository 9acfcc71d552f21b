//! Made-up translation units of namespaces, classes, constants and `using`.

use std::process::Command;
use std::slice;

use fastrand::Rng;

use super::binder;
use crate::trial::Program;

/// Few, so that they meet. A class and a namespace can both be called `C`.
const NAMESPACES: [&str; 3] = ["A", "B", "C"];
const CLASSES: [&str; 5] = ["C", "S", "T", "U", "V"];
const CONSTANTS: [&str; 3] = ["x", "y", "z"];

#[derive(Clone)]
pub(super) struct Unit(pub(super) Vec<Item>);

#[derive(Clone)]
pub(super) enum Item {
    Constant(&'static str, u32),
    Namespace(&'static str, Vec<Item>),
    /// With its bases.
    Class(&'static str, Vec<Path>, Vec<Item>),
    Function(u32, Vec<Item>),
    UsingNamespace(Path),
    Using(Path),
    NamespaceAlias(&'static str, Path),
    /// A path to a constant.
    Probe(Path),
}

#[derive(Clone)]
pub(super) struct Path {
    /// Whether it starts with `::`.
    pub(super) is_global: bool,
    pub(super) names: Vec<&'static str>,
}

impl Program for Unit {
    const LANGUAGE: &str = "C++";

    fn skeleton(random: &mut Rng) -> Unit {
        Unit(namespace_items(random, 2, &mut 0))
    }

    fn add_any(&mut self, random: &mut Rng) {
        let mut items = &mut self.0;
        loop {
            let has_body = |item: &Item| {
                matches!(item, Item::Namespace(..) | Item::Class(..) | Item::Function(..))
            };
            let inner: Vec<usize> =
                (0..items.len()).filter(|&index| has_body(&items[index])).collect();
            let Some(index) = random.choice(inner).filter(|_| random.u8(..5) > 0) else { break };
            match &mut items[index] {
                Item::Class(_, bases, _) if random.u8(..3) > 0 => {
                    return bases.push(path(random, &CLASSES));
                }
                // Last, since a class may not declare a name that it has already used in another meaning.
                Item::Class(.., body) => return body.push(Item::Probe(path(random, &CONSTANTS))),
                Item::Namespace(_, body) | Item::Function(_, body) => items = body,
                _ => unreachable!(),
            }
        }
        let item = match random.u8(..12) {
            0..2 => Item::UsingNamespace(path(random, &NAMESPACES)),
            2 => Item::NamespaceAlias(pick(random, &NAMESPACES), path(random, &NAMESPACES)),
            3 => {
                let path = path(random, &CONSTANTS);
                Item::Using(Path { is_global: path.is_global || path.names.len() == 1, ..path })
            }
            _ => Item::Probe(path(random, &CONSTANTS)),
        };
        // Late, where more is declared.
        items.insert(random.usize(..=items.len()).max(random.usize(..=items.len())), item);
    }

    fn remove(&mut self, number: &mut usize) -> bool {
        remove(&mut self.0, number)
    }

    fn check(&self) -> Result<Vec<u32>, &'static str> {
        binder::check(self)
    }

    fn text(&self, constants: Option<&[u32]>) -> String {
        let mut text = String::new();
        print(&self.0, 0, &mut constants.unwrap_or_default().iter(), &mut text);
        text
    }

    fn compiler() -> Command {
        let mut compiler = Command::new("g++");
        compiler.args([
            "-std=c++20",
            "-fsyntax-only",
            "-pedantic-errors",
            "-Wno-inaccessible-base",
            "-x",
            "c++",
            "-",
        ]);
        compiler
    }
}

fn namespace_items(random: &mut Rng, depth: usize, count: &mut u32) -> Vec<Item> {
    let mut items = constants(random, count);
    let c_is_class = random.bool();
    for name in CLASSES.into_iter().skip(usize::from(!c_is_class)) {
        if random.usize(..5) <= depth + 1 {
            let mut body = constants(random, count);
            let inner = pick(random, &CLASSES);
            if inner != name && random.u8(..4) == 0 {
                body.push(Item::Class(inner, Vec::new(), constants(random, count)));
            }
            items.push(Item::Class(name, Vec::new(), body));
        }
    }
    for name in NAMESPACES.into_iter().take(3 - usize::from(c_is_class)) {
        if random.usize(..3) < depth {
            // The second half of its items opens it again.
            let mut body = namespace_items(random, depth - 1, count);
            let rest = body.split_off(random.usize(..=body.len()));
            items.extend([Item::Namespace(name, body), Item::Namespace(name, rest)]);
        }
    }
    *count += 1;
    items.push(Item::Function(*count, constants(random, count)));
    random.shuffle(&mut items);
    items
}

fn constants(random: &mut Rng, count: &mut u32) -> Vec<Item> {
    let names = CONSTANTS.into_iter().filter(|_| random.u8(..3) == 0);
    names
        .map(|name| {
            *count += 1;
            Item::Constant(name, *count)
        })
        .collect()
}

fn remove(items: &mut Vec<Item>, number: &mut usize) -> bool {
    (0..items.len()).any(|index| {
        let Some(rest) = number.checked_sub(1) else {
            items.remove(index);
            return true;
        };
        *number = rest;
        let (Item::Namespace(_, body) | Item::Class(.., body) | Item::Function(_, body)) =
            &mut items[index]
        else {
            return false;
        };
        remove(body, number)
    })
}

fn pick(random: &mut Rng, names: &[&'static str]) -> &'static str {
    names[random.usize(..names.len())]
}

fn path(random: &mut Rng, last: &[&'static str]) -> Path {
    let mut names: Vec<_> =
        (0..[0, 0, 1, 2][random.usize(..4)]).map(|_| pick(random, &NAMESPACES)).collect();
    if last == CONSTANTS && random.bool() {
        names.extend((0..=random.usize(..4) / 3).map(|_| pick(random, &CLASSES)));
    }
    names.push(pick(random, last));
    Path { is_global: random.u8(..6) == 0, names }
}

fn print(items: &[Item], indent: usize, constants: &mut slice::Iter<'_, u32>, text: &mut String) {
    let written = |path: &Path| {
        format!("{}{}", if path.is_global { "::" } else { "" }, path.names.join("::"))
    };
    for item in items {
        let line = match item {
            Item::Constant(name, number) => format!("static constexpr int {name} = {number};"),
            Item::Namespace(name, _) => format!("namespace {name} {{"),
            Item::Class(name, bases, _) if bases.is_empty() => format!("struct {name} {{"),
            Item::Class(name, bases, _) => {
                format!(
                    "struct {name} : {} {{",
                    bases.iter().map(written).collect::<Vec<_>>().join(", ")
                )
            }
            Item::Function(number, _) => format!("void f{number}() {{"),
            Item::UsingNamespace(path) => format!("using namespace {};", written(path)),
            Item::Using(path) => format!("using {};", written(path)),
            Item::NamespaceAlias(name, path) => format!("namespace {name} = {};", written(path)),
            Item::Probe(path) => match constants.next() {
                Some(constant) => format!("static_assert({} == {constant});", written(path)),
                None => format!("static_assert({} > 0);", written(path)),
            },
        };
        let margin = "  ".repeat(indent);
        *text += &format!("{margin}{line}\n");
        if let Item::Namespace(_, body) | Item::Class(.., body) | Item::Function(_, body) = item {
            print(body, indent + 1, constants, text);
            *text +=
                &format!("{margin}}}{}\n", if matches!(item, Item::Class(..)) { ";" } else { "" });
        }
    }
}
