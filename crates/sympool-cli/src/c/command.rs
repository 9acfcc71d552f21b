//! Finding the compiler among the words of a command.

use super::words::{Quoting, split};

/// Programs that a build puts before its compiler, each with those of its flags whose value is the next word.
const LAUNCHERS: [(&str, &str); 14] = [
    ("buildcache", ""),
    ("ccache", ""),
    ("distcc", ""),
    ("env", "-u -C --unset --chdir"),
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
const VARIABLES: [&str; 4] = ["CPATH", "C_INCLUDE_PATH", "INCLUDE", "SDKROOT"];

pub(super) struct Command {
    pub(super) compiler: String,
    pub(super) flags: Vec<String>,
    /// The `NAME=value` before the compiler that would change what it reads.
    pub(super) variables: Vec<String>,
}

impl Command {
    /// Gives `None` if there is no compiler.
    pub(super) fn of_words(words: Vec<String>) -> Option<Command> {
        let (mut words, mut variables) = (words.into_iter().peekable(), Vec::new());
        let compiler = loop {
            let word = words.next()?;
            let name = stem(&word);
            if let Some((variable, _)) =
                word.split_once('=').filter(|it| !it.0.contains(['/', '\\']))
            {
                variables.extend(VARIABLES.contains(&variable).then(|| word.clone()));
            } else if name == "cmake" && words.next_if_eq("-E").is_some() {
                // `env` comes next.
            } else if let Some((_, with_value)) =
                LAUNCHERS.iter().find(|launcher| launcher.0 == name)
            {
                let is_flag = |next: &String| next.starts_with(['-', '@']) || next.ends_with(".c");
                if LAUNCHERS_OF_CC.contains(&name.as_str()) && words.peek().is_some_and(is_flag) {
                    break "cc".to_owned();
                }
                while let Some(flag) = words.next_if(|next| next.starts_with('-')) {
                    if with_value.split(' ').any(|it| it == flag) {
                        words.next();
                    }
                }
            } else {
                break word;
            }
        };
        Some(Command { compiler, flags: words.collect(), variables })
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
        split(command, Quoting::Shell)
            .filter(|_| !is_in_path)
            .or_else(|| split(command, Quoting::Database))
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
