//! What the support for any editor is written from.

use std::env;
use std::path::Path;

use sympool_workspace::{FrontEnd, TokenClass, TokenShape};

const BRACKETS: [(&str, &str); 3] = [("{", "}"), ("[", "]"), ("(", ")")];

pub(super) struct Profile {
    /// As the language gives it, so it may hold anything.
    pub(super) name: &'static str,
    /// The same in lower-case ASCII letters, digits and `-`, which all editors and npm take for a name.
    pub(super) id: String,
    pub(super) extensions: &'static [&'static str],
    /// The file name of this program, without `.exe`.
    pub(super) program: String,
    /// The words after it that start the server, and the flags that the user wants after those.
    pub(super) command: Vec<String>,
    pub(super) flags: Vec<String>,
    pub(super) line_comment: Option<&'static str>,
    pub(super) block_comment: Option<(&'static str, &'static str)>,
    pub(super) quotes: &'static str,
    pub(super) reserved: &'static [&'static str],
    /// The characters of ASCII, beside letters and digits, that can be in a name.
    pub(super) signs_in_names: String,
    pub(super) tokens: &'static [(TokenClass, TokenShape)],
}

impl Profile {
    pub(super) fn of<F: FrontEnd>(front_end: &F, command: &[&str], flags: &[String]) -> Profile {
        let assists = front_end.assists();
        let signs = ('!'..='~').filter(char::is_ascii_punctuation);
        Profile {
            name: assists.language,
            id: id_of(assists.language),
            extensions: F::EXTENSIONS,
            program: program_name().unwrap_or_else(|| F::NAME.to_owned()),
            command: command.iter().map(|word| word.to_string()).collect(),
            flags: flags.to_vec(),
            line_comment: F::LINE_COMMENT,
            block_comment: F::BLOCK_COMMENT,
            quotes: assists.quotes,
            reserved: F::KEYWORDS.names(),
            signs_in_names: signs.filter(|&sign| front_end.is_name_character(sign)).collect(),
            tokens: assists.tokens,
        }
    }

    /// Those that are among the language's signs, or all if it has listed none.
    pub(super) fn brackets(&self) -> Vec<(&'static str, &'static str)> {
        let signs = self.signs();
        let mut brackets = BRACKETS.to_vec();
        if !signs.is_empty() {
            brackets.retain(|(open, close)| signs.contains(open) && signs.contains(close));
        }
        brackets
    }

    pub(super) fn signs(&self) -> Vec<&'static str> {
        let mut signs = Vec::new();
        for token in self.tokens {
            if let (TokenClass::Sign, TokenShape::Texts(texts) | TokenShape::CaselessTexts(texts)) =
                token
            {
                signs.extend(*texts);
            }
        }
        signs
    }

    /// Whether a character can be part of a name.
    pub(super) fn is_in_names(&self, character: char) -> bool {
        character.is_alphanumeric() || self.signs_in_names.contains(character)
    }
}

/// `C++` gives `c-2b-2b`, so that it does not take the place of `c`.
fn id_of(name: &str) -> String {
    let mut id = String::new();
    for character in name.to_ascii_lowercase().chars() {
        match character {
            'a'..='z' | '0'..='9' => id.push(character),
            '-' | '_' | ' ' => id.push('-'),
            _ => id.push_str(&format!("-{:x}", u32::from(character))),
        }
    }
    if id.starts_with(char::is_alphanumeric) { id } else { format!("language{id}") }
}

fn program_name() -> Option<String> {
    let path = env::args_os().next()?;
    let name = Path::new(&path).file_name()?.to_str()?;
    Some(name.strip_suffix(env::consts::EXE_SUFFIX).unwrap_or(name).to_owned())
}
