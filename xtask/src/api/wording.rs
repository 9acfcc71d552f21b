//! One wording for each promise, whatever the layout of the code behind it.
//!
//! rustdoc names another crate's type by the private module that defines it, and lists the bounds of an automatic impl
//! in the order of the private fields. A derived `Hash` calls its hasher `__H`, a lifetime may have any name, and a
//! constant's type may be written as `Self`. Users see none of that.

use std::collections::BTreeSet;

pub(super) struct Wording<'a> {
    public_modules: BTreeSet<&'a str>,
}

impl<'a> Wording<'a> {
    pub(super) fn for_promises(promises: impl Iterator<Item = &'a str>) -> Wording<'a> {
        Wording { public_modules: promises.filter_map(|it| it.strip_prefix("pub mod ")).collect() }
    }

    pub(super) fn of(&self, promise: &str) -> String {
        let is_in_path = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | ':');
        let mut text = String::new();
        let promise = with_numbered_lifetimes(&with_plain_constant(promise).replace("__H", "H"));
        for piece in promise.split_inclusive(|letter| !is_in_path(letter)) {
            // The name of an associated type may run into the path of its bound.
            let (before, path) = piece.split_at(piece.find("sympool_").unwrap_or(piece.len()));
            text += before;
            text += &self.without_private_modules(path);
        }
        match text.split_once(" where ") {
            Some((head, bounds)) if head.starts_with("impl") => {
                format!("{head} where {}", in_order(bounds))
            }
            _ => text,
        }
    }

    fn without_private_modules(&self, path: &str) -> String {
        let segments: Vec<&str> = path.split("::").collect();
        let Some(item) = segments.iter().position(|it| it.starts_with(char::is_uppercase)) else {
            return path.to_owned();
        };
        let is_public = |&end: &usize| self.public_modules.contains(&*segments[..end].join("::"));
        let public = (1..=item).rfind(is_public).unwrap_or(item);
        [&segments[..public], &segments[item..]].concat().join("::")
    }
}

/// The type of an associated constant, with no `Self` and no `'static`.
fn with_plain_constant(promise: &str) -> String {
    if let Some((path, written)) = promise.split_once(": ")
        && let Some((owner, _)) =
            path.strip_prefix("pub const sympool").and_then(|it| it.rsplit_once("::"))
    {
        let written = written.replace("Self", &format!("sympool{owner}")).replace("&'static ", "&");
        return format!("{path}: {written}");
    }
    promise.to_owned()
}

/// Names the lifetimes by the order in which they first stand.
fn with_numbered_lifetimes(promise: &str) -> String {
    let mut pieces = promise.split('\'');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut names: Vec<&str> = Vec::new();
    for piece in pieces {
        let rest =
            piece.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let name = &piece[..piece.len() - rest.len()];
        if !matches!(name, "static" | "_") && !names.contains(&name) {
            names.push(name);
        }
        match names.iter().position(|&known| known == name) {
            Some(number) => text += &format!("'{number}{rest}"),
            None => text += &format!("'{piece}"),
        }
    }
    text
}

/// The bounds of a `where` clause, one by one and sorted.
fn in_order(clause: &str) -> String {
    let mut all = BTreeSet::new();
    for predicate in clause.split(", ") {
        // A comma among a type's arguments.
        let is_whole = predicate.matches('<').count() == predicate.matches('>').count();
        let Some((subject, bounds)) = predicate.split_once(": ").filter(|_| is_whole) else {
            return clause.to_owned();
        };
        all.extend(bounds.split(" + ").map(|bound| format!("{subject}: {bound}")));
    }
    Vec::from_iter(all).join(", ")
}

#[test]
fn only_what_users_cannot_see_is_left_out() {
    let wording =
        Wording::for_promises(["pub mod sympool_a", "pub mod sympool_a::open"].into_iter());
    for (promise, worded) in [
        ("fn f(sympool_a::x::y::Z<u8>)", "fn f(sympool_a::Z<u8>)"),
        ("fn sympool_a::open::x::Z::new()", "fn sympool_a::open::Z::new()"),
        ("fn sympool_a::open::f() -> std::io::Error", "fn sympool_a::open::f() -> std::io::Error"),
        ("impl S for T where U: B + A, T: C", "impl S for T where T: C, U: A, U: B"),
        ("fn hash<__H: Hasher>(&mut __H)", "fn hash<H: Hasher>(&mut H)"),
        ("fn f(A<'t, 'a>, &'static B<'_>) -> &'t C", "fn f(A<'0, '1>, &'static B<'_>) -> &'0 C"),
        (
            "pub const sympool_a::K::N: &'static [Self]",
            "pub const sympool_a::K::N: &[sympool_a::K]",
        ),
        ("impl S for T where U: B<Y, X>", "impl S for T where U: B<Y, X>"),
    ] {
        assert_eq!(wording.of(promise), worded);
    }
}
