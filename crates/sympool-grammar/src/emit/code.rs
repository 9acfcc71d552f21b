//! Lines of Rust, with their indentation.

use std::fmt;

/// Where a list is broken, which leaves room for it to be indented.
const WIDTH: usize = 88;
const INDENT: &str = "    ";

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Code {
    lines: Vec<String>,
}

impl Code {
    pub(super) fn of(text: impl AsRef<str>) -> Code {
        Code { lines: text.as_ref().lines().map(String::from).collect() }
    }

    /// `head {`, the body, and `}`.
    pub(super) fn block(head: impl AsRef<str>, body: impl Into<Code>) -> Code {
        Code::around(format!("{} {{", head.as_ref()), body, "}")
    }

    /// The body, indented between two lines.
    pub(super) fn around(before: impl AsRef<str>, body: impl Into<Code>, after: &str) -> Code {
        let mut code = Code::of(before);
        for line in body.into().lines {
            code.lines.push(if line.is_empty() { line } else { format!("{INDENT}{line}") });
        }
        code.then(after)
    }

    /// Some items with a separator between them, on one line if they fit, or else on as few as may be.
    pub(super) fn list(before: &str, items: &[String], separator: &str, after: &str) -> Code {
        let whole = format!("{before}{}{after}", items.join(separator));
        if whole.len() <= WIDTH {
            return Code::of(whole);
        }
        let mut lines = vec![String::new()];
        for (index, item) in items.iter().enumerate() {
            let line = lines.last_mut().expect("there is a first line");
            line.push_str(if index == 0 { "" } else { separator });
            if line.len() + item.len() > WIDTH && index > 0 {
                line.truncate(line.trim_end().len());
                lines.push(item.clone());
            } else {
                line.push_str(item);
            }
        }
        Code::around(before.trim_end(), Code { lines }, after.trim_start())
    }

    pub(super) fn line(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    pub(super) fn add(&mut self, more: impl Into<Code>) {
        self.lines.extend(more.into().lines);
    }

    pub(super) fn then(mut self, more: impl Into<Code>) -> Code {
        self.add(more);
        self
    }

    /// Adds more after an empty line.
    pub(super) fn paragraph(&mut self, more: impl Into<Code>) {
        let more = more.into();
        if !self.is_empty() && !more.is_empty() {
            self.line("");
        }
        self.add(more);
    }

    /// Goes on in the last line, as with an `else`.
    pub(super) fn join(mut self, more: impl Into<Code>) -> Code {
        let mut lines = more.into().lines.into_iter();
        if let Some(last) = self.lines.last_mut() {
            last.push_str(&lines.next().unwrap_or_default());
        }
        self.lines.extend(lines);
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub(super) fn only_line(&self) -> Option<&str> {
        match &self.lines[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

impl From<&str> for Code {
    fn from(text: &str) -> Code {
        Code::of(text)
    }
}

impl From<String> for Code {
    fn from(text: String) -> Code {
        Code::of(text)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// Some text of the grammar as a comment.
pub(super) fn comment(text: &str) -> Code {
    let mut code = Code::default();
    for line in text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
        code.line(format!(
            "// {}",
            sympool_diagnostics::escape(&line.trim_end().replace('\t', INDENT))
        ));
    }
    code
}
