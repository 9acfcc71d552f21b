//! Made-up crates of modules, constants and `use`.

use std::process::Command;
use std::slice;

use fastrand::Rng;

use super::binder;
use crate::trial::Program;

/// Few, so that they meet. Modules and constants share them, each in its namespace.
pub(super) const NAMES: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Clone)]
pub(super) struct Crate(pub(super) Vec<Item>);

#[derive(Clone)]
pub(super) enum Item {
    Constant(Visibility, &'static str, u32),
    /// It has its number as `pub const ID`.
    Module(Visibility, &'static str, u32, Vec<Item>),
    Block(Vec<Item>),
    Use(Visibility, Path, &'static str),
    Glob(Visibility, Path),
    /// A path to a constant.
    Probe(Path),
}

#[derive(Clone, Copy)]
pub(super) enum Visibility {
    Public,
    /// The module so many levels up, or the crate if there are fewer. Private is 0.
    Up(usize),
}

#[derive(Clone)]
pub(super) struct Path {
    /// `self`, `super` and so on as the module so many levels up, or the crate if there are fewer.
    pub(super) anchor: Option<usize>,
    pub(super) names: Vec<&'static str>,
}

impl Program for Crate {
    const LANGUAGE: &str = "Rust";

    fn skeleton(random: &mut Rng) -> Crate {
        Crate(items(random, 3, &mut 0))
    }

    fn add_any(&mut self, random: &mut Rng) {
        let mut items = &mut self.0;
        loop {
            let inner = items
                .iter()
                .enumerate()
                .filter(|(_, it)| matches!(it, Item::Module(..) | Item::Block(_)));
            let inner: Vec<usize> = inner.map(|(index, _)| index).collect();
            let Some(index) = random.choice(inner).filter(|_| random.u8(..4) > 0) else { break };
            let (Item::Module(.., body) | Item::Block(body)) = &mut items[index] else {
                unreachable!()
            };
            items = body;
        }
        let item = match random.u8(..10) {
            0..2 => Item::Glob(visibility(random), path(random, 0)),
            2..5 => {
                let path = path(random, 1);
                let alias =
                    if random.bool() { name(random) } else { path.names[path.names.len() - 1] };
                Item::Use(visibility(random), path, alias)
            }
            kind => {
                let mut path = path(random, 1);
                if kind == 5 {
                    path.names.push("ID");
                }
                Item::Probe(path)
            }
        };
        items.insert(random.usize(..=items.len()), item);
    }

    fn remove(&mut self, number: &mut usize) -> bool {
        remove(&mut self.0, number)
    }

    fn reordered(&self, random: &mut Rng) -> Option<Crate> {
        let mut other = self.clone();
        shuffle(&mut other.0, random);
        Some(other)
    }

    fn check(&self) -> Result<Vec<u32>, &'static str> {
        binder::check(self)
    }

    fn text(&self, constants: Option<&[u32]>) -> String {
        let mut printer = Printer {
            text: "#![no_std]\n".to_owned(),
            constants: constants.unwrap_or_default().iter(),
        };
        printer.items(&self.0, &[], 0);
        printer.text
    }

    fn compiler() -> Command {
        let mut rustc = Command::new("rustc");
        rustc.args([
            "-",
            "--edition=2024",
            "--crate-type=lib",
            "--emit=metadata",
            "--error-format=short",
        ]);
        rustc.args([
            "-Aunused",
            "-Anonstandard-style",
            "-Aambiguous-glob-reexports",
            "-Ahidden-glob-reexports",
        ]);
        // These are errors that rustc lets pass for now, for the sake of old code.
        rustc.arg("-Dfuture-incompatible");
        rustc
    }
}

fn items(random: &mut Rng, depth: usize, count: &mut u32) -> Vec<Item> {
    let mut all = Vec::new();
    for name in NAMES {
        if random.u8(..10) < 4 {
            *count += 1;
            all.push(Item::Constant(visibility(random), name, *count));
        }
        if random.usize(..5) < depth {
            *count += 1;
            all.push(Item::Module(
                visibility(random),
                name,
                *count,
                items(random, depth - 1, count),
            ));
        }
    }
    if depth > 0 && random.u8(..3) == 0 {
        all.push(Item::Block(items(random, depth - 1, count)));
    }
    all
}

fn remove(items: &mut Vec<Item>, number: &mut usize) -> bool {
    (0..items.len()).any(|index| {
        let Some(rest) = number.checked_sub(1) else {
            items.remove(index);
            return true;
        };
        *number = rest;
        let (Item::Module(.., body) | Item::Block(body)) = &mut items[index] else { return false };
        remove(body, number)
    })
}

fn shuffle(items: &mut [Item], random: &mut Rng) {
    random.shuffle(items);
    for item in items {
        if let Item::Module(.., body) | Item::Block(body) = item {
            shuffle(body, random);
        }
    }
}

fn name(random: &mut Rng) -> &'static str {
    NAMES[random.usize(..NAMES.len())]
}

fn visibility(random: &mut Rng) -> Visibility {
    if random.bool() {
        Visibility::Public
    } else {
        Visibility::Up([0, 0, 0, 1, 2, 9][random.usize(..6)])
    }
}

fn path(random: &mut Rng, shortest: usize) -> Path {
    let anchor = random.bool().then(|| [0, 1, 1, 2, 9][random.usize(..5)]);
    let length = random.usize(..4).max(shortest).max(usize::from(anchor.is_none()));
    Path { anchor, names: (0..length).map(|_| name(random)).collect() }
}

struct Printer<'c> {
    text: String,
    constants: slice::Iter<'c, u32>,
}

impl Printer<'_> {
    /// `modules` are those around, without the crate.
    fn items(&mut self, items: &[Item], modules: &[&str], indent: usize) {
        let anchor = |up: usize| match up {
            0 => "self".to_owned(),
            _ if up > modules.len() => "crate".to_owned(),
            _ => vec!["super"; up].join("::"),
        };
        let public = |visibility: &Visibility| match *visibility {
            Visibility::Public => "pub ".to_owned(),
            Visibility::Up(0) => String::new(),
            Visibility::Up(up) => format!("pub(in {}) ", anchor(up)),
        };
        let written = |path: &Path| {
            let anchor = path.anchor.map(anchor);
            anchor
                .as_deref()
                .into_iter()
                .chain(path.names.iter().copied())
                .collect::<Vec<_>>()
                .join("::")
        };
        for item in items {
            let line = match item {
                Item::Constant(it, name, number) => {
                    format!("{}const {name}: u32 = {number};", public(it))
                }
                Item::Module(it, name, number, _) => {
                    format!("{}mod {name} {{ pub const ID: u32 = {number};", public(it))
                }
                Item::Block(_) => "const _: () = {".to_owned(),
                Item::Use(it, path, alias) if path.names.last() == Some(alias) => {
                    format!("{}use {};", public(it), written(path))
                }
                Item::Use(it, path, alias) => {
                    format!("{}use {} as {alias};", public(it), written(path))
                }
                Item::Glob(it, path) => format!("{}use {}::*;", public(it), written(path)),
                Item::Probe(path) => match self.constants.next() {
                    Some(constant) => {
                        format!("const _: () = assert!({} == {constant});", written(path))
                    }
                    None => format!("const _: u32 = {};", written(path)),
                },
            };
            self.line(indent, &line);
            match item {
                Item::Module(_, name, _, body) => {
                    self.items(body, &[modules, &[name]].concat(), indent + 1);
                    self.line(indent, "}");
                }
                Item::Block(body) => {
                    self.items(body, modules, indent + 1);
                    self.line(indent, "};");
                }
                _ => {}
            }
        }
    }

    fn line(&mut self, indent: usize, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(indent));
    }
}
