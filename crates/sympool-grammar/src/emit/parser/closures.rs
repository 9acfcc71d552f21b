//! Bodies as closures and as the arms of a `match`, each in its shortest form.

use crate::emit::Code;

/// The expression of a body that is one call which gives nothing.
fn only_call(body: &Code) -> Option<&str> {
    let line = body
        .only_line()
        .filter(|line| !line.starts_with("p.expect(") && !line.starts_with("p.repeat("))?;
    line.strip_suffix(';')
}

/// Ends a call of the kit with a closure.
pub(super) fn call(head: &str, body: Code) -> Code {
    let is_function =
        |name: &&str| name.chars().all(|each| each.is_alphanumeric() || "_:".contains(each));
    if let Some(only) = only_call(&body) {
        return match only.strip_suffix("(p)").filter(is_function) {
            Some(function) => Code::of(format!("{head}{function});")),
            None => Code::of(format!("{head}|p| {only});")),
        };
    }
    match body.only_line() {
        Some(line) => Code::of(format!("{head}|p| {{ {line} }});")),
        None if body.is_empty() => Code::of(format!("{head}|_| {{}});")),
        None => Code::around(format!("{head}|p| {{"), body, "});"),
    }
}

pub(super) fn match_arm(head: &str, body: Code) -> Code {
    match only_call(&body) {
        Some(only) => Code::of(format!("{head} => {only},")),
        None if body.is_empty() => Code::of(format!("{head} => {{}}")),
        None => Code::block(format!("{head} =>"), body),
    }
}
