//! Projects of any size, in the shapes that a resolver is apt to take quadratic time on.
//!
//! In each, the file `0` declares `common`, and `size` other files use it once. So finding its references and renaming
//! it have an answer that grows with the project.

use std::collections::HashMap;

/// The text of each file, by its name.
pub type Files = HashMap<String, String>;

#[derive(Clone, Copy)]
pub enum Syntax {
    Mini,
    Proto,
}

pub struct Shape {
    pub name: &'static str,
    pub syntax: Syntax,
    pub files: fn(usize) -> Files,
    /// Whether each of the `size` files has an error. If not, none has.
    pub has_errors: bool,
}

pub const SHAPES: [Shape; 14] = [
    Shape::sound("barrels within barrels", Syntax::Mini, barrels),
    Shape::sound("a chain of re-exports", Syntax::Mini, chain),
    Shape::sound("a cycle of re-exports", Syntax::Mini, cycle),
    Shape::sound("a chain of aliases", Syntax::Mini, chain_of_aliases),
    Shape::broken("a cycle of aliases", Syntax::Mini, cycle_of_aliases),
    Shape::sound("one package", Syntax::Mini, package),
    Shape::broken("one name in all of a package", Syntax::Mini, one_name),
    Shape::sound("a chain of bases", Syntax::Mini, bases),
    Shape::broken("a deleted function", Syntax::Mini, deleted_function),
    Shape::broken("a typo in each file", Syntax::Mini, typos),
    Shape::broken("a typo behind barrels", Syntax::Mini, typos_behind_barrels),
    Shape::sound("`import public` of all", Syntax::Proto, public_barrel),
    Shape::sound("a chain of `import public`", Syntax::Proto, public_chain),
    Shape::broken("one message in all of a package", Syntax::Proto, one_message),
];

/// How many files a barrel passes on.
const BARREL: usize = 20;

const PROTO3: &str = "syntax = \"proto3\";";

impl Shape {
    const fn sound(name: &'static str, syntax: Syntax, files: fn(usize) -> Files) -> Shape {
        Shape { name, syntax, files, has_errors: false }
    }

    const fn broken(name: &'static str, syntax: Syntax, files: fn(usize) -> Files) -> Shape {
        Shape { name, syntax, files, has_errors: true }
    }
}

/// The file `0`, and files named from 1 to `size`.
fn numbered(first: &str, size: usize, text: impl Fn(usize) -> String) -> Files {
    let mut files = Files::from([("0".to_owned(), first.to_owned())]);
    for n in 1..=size {
        files.insert(n.to_string(), text(n));
    }
    files
}

/// Some number from 1 to `size` that is far from those of its neighbours.
fn scattered(n: usize, size: usize) -> usize {
    1 + n * 7919 % size
}

fn barrels(size: usize) -> Files {
    behind_barrels(size, "value")
}

fn typos_behind_barrels(size: usize) -> Files {
    behind_barrels(size, "valeu")
}

fn behind_barrels(size: usize, spelling: &str) -> Files {
    let mut files = numbered("pub let common = 1;", size, |n| format!("pub let value_{n} = 1;"));
    let mut level: Vec<String> = (0..=size).map(|n| n.to_string()).collect();
    while level.len() > 1 {
        let mut above = Vec::new();
        for group in level.chunks(BARREL) {
            let name = format!("index-{}", group[0]);
            let text = group.iter().map(|file| format!("pub import \"{file}\";\n")).collect();
            files.insert(name.clone(), text);
            above.push(name);
        }
        level = above;
    }
    for n in 1..=size {
        let (index, other) = (&level[0], scattered(n, size));
        let text = format!("import \"{index}\"; print(common, {spelling}_{other});");
        files.insert(format!("user-{n}"), text);
    }
    files
}

fn chain(size: usize) -> Files {
    numbered("pub let common = 1; pub let value_0 = 1;", size, |n| {
        let (before, far) = (n - 1, n / 2);
        format!("pub import \"{before}\"; pub let value_{n} = 1; print(common, value_{far});")
    })
}

fn cycle(size: usize) -> Files {
    let mut files = chain(size);
    files.insert("0".to_owned(), format!("pub import \"{size}\"; {}", files["0"]));
    files
}

fn chain_of_aliases(size: usize) -> Files {
    numbered("pub let common = 1;", size, |n| {
        format!("import \"{}\" as before; pub use before.common;", n - 1)
    })
}

fn cycle_of_aliases(size: usize) -> Files {
    numbered("pub let common = 1;", size, |n| {
        let next = n % size + 1;
        format!("import \"0\"; import \"{next}\" as next; pub use next.round; print(common);")
    })
}

fn in_package(size: usize, text: impl Fn(usize) -> String) -> Files {
    numbered("package p; pub let common = 1;", size, |n| format!("package p; {}", text(n)))
}

fn package(size: usize) -> Files {
    in_package(size, |n| format!("pub fn work_{n}() {{ work_{}(); common; }}", scattered(n, size)))
}

fn one_name(size: usize) -> Files {
    in_package(size, |_| "pub let same = 1; print(common);".to_owned())
}

fn deleted_function(size: usize) -> Files {
    in_package(size, |n| format!("pub fn work_{n}() {{ old_helper(common); }}"))
}

fn typos(size: usize) -> Files {
    in_package(size, |n| format!("pub fn work_{n}() {{ wrok_{}(); common; }}", scattered(n, size)))
}

/// Each module inherits the members of the one before, as a class does those of its base.
fn bases(size: usize) -> Files {
    let first = "package p; pub mod class_0 { pub let common = 1; pub let field_0 = 1; }";
    numbered(first, size, |n| {
        let members = format!("pub let field_{n} = 1; print(common, field_{});", n / 2);
        format!("package p; pub mod class_{n} {{ pub use class_{}.*; {members} }}", n - 1)
    })
}

fn public_barrel(size: usize) -> Files {
    let first = format!("{PROTO3} package a; message common {{}}");
    let mut files = numbered(&first, size, |n| format!("{PROTO3} package a; message M{n} {{}}"));
    let imports: String = (0..=size).map(|n| format!("import public \"{n}\";\n")).collect();
    files.insert("all".to_owned(), format!("{PROTO3} {imports}"));
    for n in 1..=size {
        let message =
            format!("message U{n} {{ a.M{} x = 1; a.common y = 2; }}", scattered(n, size));
        files.insert(format!("user-{n}"), format!("{PROTO3} package b; import \"all\"; {message}"));
    }
    files
}

fn public_chain(size: usize) -> Files {
    numbered(&format!("{PROTO3} package a; message common {{}} message M0 {{}}"), size, |n| {
        let message = format!("message M{n} {{ M{} x = 1; common y = 2; }}", n / 2);
        format!("{PROTO3} package a; import public \"{}\"; {message}", n - 1)
    })
}

fn one_message(size: usize) -> Files {
    numbered(&format!("{PROTO3} package a; message common {{}} message Same {{}}"), size, |_| {
        format!("{PROTO3} package a; import \"0\"; message Same {{ common x = 1; }}")
    })
}
