//! Splitting a text into the words of a command. Nothing is expanded.

use std::iter::Peekable;
use std::mem;
use std::str::Chars;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quoting {
    /// That of a POSIX shell, with no comments.
    Shell,
    /// What the format of `compile_commands.json` specifies: the same, but `'` is not special.
    Database,
    /// That of GCC's files of flags. A `\` escapes anything anywhere, and a quote may be left open.
    Gcc,
    /// That of programs on Windows. A `\` is special only before a `"`, and a quote may be left open.
    Microsoft,
}

/// Gives `None` if a quote is not closed and must be.
pub(super) fn split(text: &str, quoting: Quoting) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word = String::new();
    let mut is_in_word = false;
    let (mut rest, mut quote) = (text.chars().peekable(), None::<char>);
    while let Some(character) = rest.next() {
        let is_quote = character == '"'
            || character == '\'' && matches!(quoting, Quoting::Shell | Quoting::Gcc);
        match character {
            _ if character.is_ascii_whitespace() && quote.is_none() => {
                if mem::take(&mut is_in_word) {
                    words.push(mem::take(&mut word));
                }
                continue;
            }
            '\\' if quoting == Quoting::Microsoft => read_backslashes(&mut rest, &mut word),
            '\\' if quoting == Quoting::Gcc => word.extend(rest.next()),
            '\\' if quote != Some('\'') => {
                match rest.next_if(|&next| quote.is_none() || "\"\\$`\r\n".contains(next)) {
                    Some('\r' | '\n') => {
                        rest.next_if_eq(&'\n');
                        continue;
                    }
                    escaped => word.push(escaped.unwrap_or('\\')),
                }
            }
            '"' if quoting == Quoting::Microsoft
                && quote.is_some()
                && rest.next_if_eq(&'"').is_some() =>
            {
                word.push('"')
            }
            _ if quote == Some(character) => quote = None,
            _ if is_quote && quote.is_none() => quote = Some(character),
            _ => word.push(character),
        }
        is_in_word = true;
    }
    if is_in_word {
        words.push(word);
    }
    (quote.is_none() || matches!(quoting, Quoting::Gcc | Quoting::Microsoft)).then_some(words)
}

/// One has been read. Before a `"`, each two stand for one, and one that is left over escapes the `"`.
fn read_backslashes(rest: &mut Peekable<Chars<'_>>, word: &mut String) {
    let mut count = 1;
    while rest.next_if_eq(&'\\').is_some() {
        count += 1;
    }
    if rest.peek() != Some(&'"') {
        return word.push_str(&"\\".repeat(count));
    }
    word.push_str(&"\\".repeat(count / 2));
    if count % 2 == 1 {
        word.extend(rest.next());
    }
}

#[cfg(test)]
mod tests {
    use super::Quoting::*;
    use super::split;

    #[test]
    fn each_kind_of_quoting_has_its_own_rules() {
        for (quoting, text, words) in [
            (Shell, "a\\ b '\\\"' \"\\\"\\n\" #c ''\\\r\n d", "a b|\\\"|\"\\n|#c||d"),
            (Database, r#"-Io'brien "-DA=\"b c\"""#, r#"-Io'brien|-DA="b c""#),
            (Gcc, "-I #gen 'a\\'b' \"c\\d\"\r\n'open", "-I|#gen|a'b|cd|open"),
            (Microsoft, r#"C:\a\\b "c d\\" e\\\"f "g""h" it's"#, r#"C:\a\\b|c d\|e\"f|g"h|it's"#),
        ] {
            assert_eq!(split(text, quoting).unwrap().join("|"), words);
        }
        assert_eq!([split("'a", Shell), split("\"a", Database)], [None, None]);
    }
}
