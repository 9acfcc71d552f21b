//! Finding the compiler among the words of a command.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::words::{Quoting, split};

/// Programs that a build puts before its compiler, each with those of its flags whose value is the next word.
const LAUNCHERS: [(&str, &str); 14] = [
    ("buildcache", ""),
    ("ccache", ""),
    ("distcc", ""),
    ("env", "-u --unset"),
    ("gomacc", ""),
    ("icecc", ""),
    ("ionice", "-c -n"),
    ("libtool", "--tag --mode"),
    ("nice", "-n"),
    ("pump", ""),
    ("rewrapper", ""),
    ("sccache", ""),
    ("time", "-f -o"),
    ("xcrun", "-sdk --sdk --toolchain"),
];

/// These stand for `cc` when the flags follow them directly.
const LAUNCHERS_OF_CC: [&str; 5] = ["buildcache", "ccache", "distcc", "icecc", "sccache"];

/// The variables that change how a compiler reads C.
pub(super) const VARIABLES: [&str; 4] = ["CPATH", "C_INCLUDE_PATH", "INCLUDE", "SDKROOT"];

pub(super) struct Command {
    pub(super) compiler: String,
    pub(super) flags: Vec<String>,
    /// What is set before the compiler, of the [`VARIABLES`].
    pub(super) variables: BTreeMap<String, String>,
    /// Where its launchers run the compiler, from the folder in which the command starts.
    pub(super) folder: PathBuf,
}

impl Command {
    /// Gives `None` if there is no compiler.
    pub(super) fn of_words(words: Vec<String>) -> Option<Command> {
        let mut words = words.into_iter().peekable();
        let (mut variables, mut folder) = (BTreeMap::new(), PathBuf::new());
        let compiler = loop {
            let word = words.next()?;
            let name = stem(&word);
            if let Some((variable, value)) = word.split_once('=')
                && !variable.contains(['/', '\\'])
            {
                if VARIABLES.contains(&variable) {
                    variables.insert(variable.to_owned(), value.to_owned());
                }
            } else if name == "cmake" && words.next_if_eq("-E").is_some() {
                // Its `env` is read as the program of that name is.
                if words.next_if_eq("chdir").is_some() {
                    folder.push(words.next()?);
                }
            } else if let Some((_, with_value)) =
                LAUNCHERS.iter().find(|launcher| launcher.0 == name)
            {
                let is_flag = |next: &String| next.starts_with(['-', '@']) || next.ends_with(".c");
                if LAUNCHERS_OF_CC.contains(&name.as_str()) && words.peek().is_some_and(is_flag) {
                    break "cc".to_owned();
                }
                // Of several folders that one `env` is given, only the last counts.
                let mut entered = None;
                while let Some(flag) = words.next_if(|next| next.starts_with('-')) {
                    match after_chdir_flag(&flag) {
                        Some("") if name == "env" => entered = words.next(),
                        Some(joined) if name == "env" => entered = Some(joined.to_owned()),
                        _ if with_value.split(' ').any(|it| it == flag) => _ = words.next(),
                        _ => {}
                    }
                }
                folder.extend(entered);
            } else {
                break word;
            }
        };
        Some(Command { compiler, flags: words.collect(), variables, folder })
    }

    /// The words of a database's `command`. `paths` are the entry's own.
    pub(super) fn split(command: &str, paths: [&str; 2]) -> Option<Vec<String>> {
        let is_windows =
            cfg!(windows) || command.contains('\\') && Command::looks_like_microsofts(command);
        if is_windows {
            return split(command, Quoting::Microsoft);
        }
        // The format has no single quotes, but many tools write them. They are none in the name of a folder.
        let is_bare = |part: &str| part.contains('\'') && command.contains(part);
        let is_in_path = paths.iter().flat_map(|path| path.split('/')).any(is_bare);
        match split(command, Quoting::Shell) {
            Some(words) if !is_in_path => Some(words),
            _ => split(command, Quoting::Database),
        }
    }

    fn looks_like_microsofts(command: &str) -> bool {
        split(command, Quoting::Microsoft)
            .and_then(Command::of_words)
            .is_some_and(|it| it.is_microsofts())
    }

    /// Whether its flags are those of `cl`.
    pub(super) fn is_microsofts(&self) -> bool {
        match self.flags.iter().rev().find_map(|flag| flag.strip_prefix("--driver-mode=")) {
            Some(mode) => mode == "cl",
            None => family(&self.compiler).is_some_and(|family| family == "cl"),
        }
    }
}

/// What is joined to the `--chdir` or `-C` of `env`. Its letters without a value may come first, as in `-iC`.
fn after_chdir_flag(flag: &str) -> Option<&str> {
    if flag == "--chdir" {
        return Some("");
    }
    let letters = flag.strip_prefix('-')?.trim_start_matches(['i', 'v']);
    flag.strip_prefix("--chdir=").or(letters.strip_prefix('C'))
}

/// A program's name in lower case, without its folder and its `.exe`.
pub(super) fn stem(word: &str) -> String {
    let name = word.rsplit(['/', '\\']).next().unwrap_or(word).to_ascii_lowercase();
    name.strip_suffix(".exe").unwrap_or(&name).to_owned()
}

/// The last part of a program's name that is no version, as `gcc` is in `arm-none-eabi-gcc-12`.
pub(super) fn family(word: &str) -> Option<String> {
    let is_variant = |part: &&str| {
        part.starts_with(|first: char| first.is_ascii_digit()) || ["posix", "win32"].contains(part)
    };
    stem(word).rsplit('-').find(|part| !is_variant(part)).map(str::to_owned)
}
