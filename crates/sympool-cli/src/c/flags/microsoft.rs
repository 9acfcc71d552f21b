//! The flags of `cl` and `clang-cl`, in the words of GCC. `cl` is never run, so its macros are those that it documents.

use std::env;
use std::fmt::Write;

use super::lists::{UNKNOWN, starts_among};
use crate::c::command::{Command, stem};

/// The `_MSC_VER` of a compiler whose path does not tell.
const USUAL_VERSION: u32 = 1940;

/// No other is given to Clang, which takes some targets as a reason to read a file or to run a program.
const MACHINES: [&str; 8] =
    ["i386", "i686", "x86_64", "arm", "armv7", "thumbv7", "aarch64", "arm64"];

/// The start of each flag that has a value, joined or as the next word, and GCC's flag for it. An empty one is of no use.
const WITH_VALUE: [(&str, &str); 12] = [
    ("external:I", "-isystem"),
    ("imsvc", "-isystem"),
    ("FI", "-include"),
    ("I", "-I"),
    ("D", "-D"),
    ("U", "-U"),
    ("sourceDependencies:directives", ""),
    ("sourceDependencies", ""),
    ("analyze:log", ""),
    ("analyze:plugin", ""),
    ("AI", ""),
    ("FU", ""),
];

/// The macros that a flag defines. Of the flags in one group, the last counts.
const MACROS: [&[(&str, &str)]; 10] = [
    &[("MD", "_DLL"), ("MDd", "_DLL _DEBUG"), ("MT", ""), ("MTd", "_DEBUG")],
    &[("LD", ""), ("LDd", "_DEBUG")],
    &[
        ("arch:AVX", "__AVX__"),
        ("arch:AVX2", "__AVX__ __AVX2__"),
        (
            "arch:AVX512",
            "__AVX__ __AVX2__ __AVX512BW__ __AVX512CD__ __AVX512DQ__ __AVX512F__ __AVX512VL__",
        ),
        ("arch:SSE2", ""),
    ],
    &[("Zl", "_VC_NODEFAULTLIB")],
    &[("kernel", "_KERNEL_MODE")],
    &[("guard:cf", "_CONTROL_FLOW_GUARD"), ("guard:cf-", "")],
    &[("volatile:iso", "_ISO_VOLATILE"), ("volatile:ms", "")],
    &[("fsanitize=address", "__SANITIZE_ADDRESS__")],
    &[
        ("openmp", "_OPENMP=200203"),
        ("openmp:experimental", "_OPENMP=200203"),
        ("openmp:llvm", "_OPENMP=200203"),
        ("openmp-", ""),
    ],
    &[("analyze", "_PREFAST_"), ("analyze-", "")],
];

/// The starts of the flags that change no name.
const USUAL: &str = "\
    EH F G MP O P Q W Y Z7 ZH ZI Zf Zi Zm Zo Zs Zc:forScope Zc:inline Zc:wchar_t Zc:preprocessor Zc:__cplusplus \
    Zc:strictStrings analyze: bigobj diagnostics errorReport external: favor: guard: JMC nologo permissive sdl \
    showIncludes utf-8 validate-charset execution-charset: w";

/// What is known of a command for Microsoft's compiler, apart from its flags.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::c) struct Microsoft {
    /// The `#define` lines of `cl` itself.
    pub(in crate::c) macros: String,
    /// For `clang-cl`.
    pub(in crate::c) target: String,
    /// Whether the command or the environment says where the system's headers are.
    pub(in crate::c) has_headers: bool,
}

#[derive(Default)]
pub(super) struct Translation {
    pub(super) words: Vec<String>,
    pub(super) ignored: Vec<(String, &'static str)>,
    pub(super) microsoft: Microsoft,
}

/// The flags whose effect depends on others.
#[derive(Default)]
struct Switches {
    of_groups: [&'static str; MACROS.len()],
    /// `/TC` or `/TP`, as a language of GCC.
    language: Option<&'static str>,
    version: Option<&'static str>,
    machine: Option<&'static str>,
    floats: Option<&'static str>,
    has_checks: bool,
    has_unsigned_char: bool,
    is_strict: bool,
    is_standard: bool,
    has_no_macros: bool,
    has_no_environment: bool,
}

/// `words` are the command's flags, with its files of flags read.
pub(super) fn translate(command: &Command, words: Vec<String>) -> Translation {
    let (mut out, mut switches) = (Translation::default(), Switches::default());
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        match word.strip_prefix(['/', '-']) {
            Some("link") => break,
            Some("-") => out.words.extend(words.by_ref().map(|file| file.replace('\\', "/"))),
            Some("Xclang") => out.words.extend([word].into_iter().chain(words.next())),
            // On Unix, a path looks like a flag.
            Some(flag) if !is_path(&word) => out.flag(&word, flag, &mut words, &mut switches),
            _ => out.words.push(word.replace('\\', "/")),
        }
    }

    let mut first: Vec<String> = vec!["-fms-extensions".to_owned()];
    first.extend(switches.language.map(|language| format!("-x{language}")));
    if switches.has_unsigned_char {
        first.push("-funsigned-char".to_owned());
    }
    if !switches.has_no_macros {
        for name in switches.of_groups.iter().flat_map(|names| names.split_whitespace()) {
            first.push(format!("-D{name}"));
        }
        if switches.has_checks {
            first.push("-D__MSVC_RUNTIME_CHECKS".to_owned());
        }
    }
    out.words.splice(..0, first);
    let folders = match command.variables.get("INCLUDE") {
        _ if switches.has_no_environment => String::new(),
        Some(own) => own.clone(),
        None => env::var("INCLUDE").unwrap_or_default(),
    };
    for folder in folders.split(';').filter(|folder| !folder.is_empty()) {
        out.words.extend(["-isystem".to_owned(), folder.replace('\\', "/")]);
    }
    let machine = switches.machine.unwrap_or_else(|| machine_of(&command.compiler));
    out.microsoft.has_headers |= switches.has_no_environment || !folders.is_empty();
    out.microsoft.macros = switches.macros(&command.compiler, machine);
    out.microsoft.target = format!("{machine}-pc-windows-msvc");
    out
}

impl Translation {
    fn flag(
        &mut self,
        word: &str,
        flag: &str,
        rest: &mut impl Iterator<Item = String>,
        switches: &mut Switches,
    ) {
        if switches.take(flag) {
            return;
        }
        if let Some((start, ours)) = WITH_VALUE.iter().find(|known| flag.starts_with(known.0)) {
            let value = if flag == *start {
                rest.next().unwrap_or_default()
            } else {
                flag[start.len()..].to_owned()
            };
            self.microsoft.has_headers |= *start == "imsvc";
            match *ours {
                "" => {}
                "-D" if value.split('=').next().is_some_and(|name| name.contains('#')) => {
                    self.words.push(format!("-D{}", value.replacen('#', "=", 1)))
                }
                "-D" | "-U" => self.words.extend([ours.to_string(), value]),
                _ => self.words.extend([ours.to_string(), value.replace('\\', "/")]),
            }
        } else if let Some((language, file)) = [("c", "Tc"), ("c++", "Tp")]
            .iter()
            .find_map(|it| Some((it.0, flag.strip_prefix(it.1)?)))
        {
            let file =
                if file.is_empty() { rest.next().unwrap_or_default() } else { file.to_owned() };
            self.words.extend([
                format!("-x{language}"),
                file.replace('\\', "/"),
                "-xnone".to_owned(),
            ]);
        } else if let Some(standard) = flag.strip_prefix("std:").filter(|it| !it.starts_with("c++"))
        {
            let (name, version) = match standard {
                "c11" => ("gnu11", "201112L"),
                "c17" => ("gnu17", "201710L"),
                _ => ("gnu23", "202312L"),
            };
            switches.version = Some(version);
            self.words.push(format!("-std={name}"));
        } else if let Some(charset) = flag.strip_prefix("source-charset:") {
            self.words.push(format!("-finput-charset={}", charset.replacen('.', "CP", 1)));
        } else if let Some(ours) = flag.strip_prefix("clang:") {
            self.words.push(ours.to_owned());
        } else if flag == "Zc:trigraphs" {
            self.words.push("-trigraphs".to_owned());
        } else if word.starts_with("-f") || word.starts_with("-m") {
            // `clang-cl` takes many of GCC's.
            self.words.push(word.to_owned());
        } else if flag.ends_with(':') && flag.starts_with('F') {
            rest.next();
        } else if !(["c", "E", "EP", "C"].contains(&flag)
            || starts_among(flag, USUAL)
            || starts_among(flag, "std:c++ -driver-mode="))
        {
            self.ignored.push((word.to_owned(), UNKNOWN));
        }
    }
}

impl Switches {
    /// Tells whether the flag is one of them.
    fn take(&mut self, flag: &str) -> bool {
        for (group, macros) in MACROS.iter().zip(&mut self.of_groups) {
            if let Some(known) = group.iter().find(|known| known.0 == flag) {
                *macros = known.1;
                return true;
            }
        }
        match flag {
            "TC" => self.language = Some("c"),
            "TP" => self.language = Some("c++"),
            "J" => self.has_unsigned_char = true,
            "u" => self.has_no_macros = true,
            "X" => self.has_no_environment = true,
            "Za" => self.is_strict = true,
            "Zc:__STDC__" => self.is_standard = true,
            "fp:fast" => self.floats = Some("_M_FP_FAST"),
            "fp:precise" => self.floats = Some("_M_FP_PRECISE"),
            "fp:strict" => self.floats = Some("_M_FP_STRICT"),
            "m32" => self.machine = Some("i686"),
            "m64" => self.machine = Some("x86_64"),
            _ if flag.starts_with("RTC") => self.has_checks = true,
            _ => {
                let machine =
                    flag.strip_prefix("-target=").and_then(|target| target.split('-').next());
                let Some(&known) = MACHINES.iter().find(|&&known| Some(known) == machine) else {
                    return false;
                };
                self.machine = Some(known);
            }
        }
        true
    }

    fn macros(&self, compiler: &str, machine: &str) -> String {
        let version = version_of(compiler).unwrap_or(USUAL_VERSION);
        let mut all = format!(
            "_MSC_VER={version} _MSC_FULL_VER={version}00000 _MSC_BUILD=1 _INTEGRAL_MAX_BITS=64 _MT=1 _WIN32=1 "
        );
        all += match machine {
            "i386" | "i686" => "_M_IX86=600 _M_IX86_FP=2",
            "arm" | "armv7" | "thumbv7" => "_M_ARM=7",
            "aarch64" | "arm64" => "_M_ARM64=1 _WIN64=1",
            _ => "_M_X64=100 _M_AMD64=100 _WIN64=1",
        };
        _ = write!(all, " {}=1", self.floats.unwrap_or("_M_FP_PRECISE"));
        all += if self.is_strict { "" } else { " _MSC_EXTENSIONS=1" };
        all += if self.has_unsigned_char { " _CHAR_UNSIGNED=1" } else { "" };
        if self.has_no_macros {
            all.clear();
        }
        all += " __STDC_HOSTED__=1";
        all += if self.is_strict || self.is_standard { " __STDC__=1" } else { "" };
        if let Some(version) = self.version {
            _ = write!(
                all,
                " __STDC_VERSION__={version} __STDC_NO_ATOMICS__=1 __STDC_NO_COMPLEX__=1 __STDC_NO_VLA__=1"
            );
        }
        all.split_whitespace().map(|it| format!("#define {}\n", it.replace('=', " "))).collect()
    }
}

/// Whether a word that starts with `/` names a source file.
fn is_path(word: &str) -> bool {
    let is_source =
        [".c", ".cc", ".cpp", ".cxx"].iter().any(|end| word.to_ascii_lowercase().ends_with(end));
    word.starts_with('/') && is_source && !starts_among(&word[1..], "Tc Tp FI D")
}

/// Visual Studio has a compiler for each machine, in a folder named after it.
fn machine_of(compiler: &str) -> &'static str {
    match compiler.rsplit(['/', '\\']).nth(1).map(stem).as_deref() {
        Some("x86") => "i686",
        Some("arm") => "arm",
        Some("arm64") => "aarch64",
        _ => "x86_64",
    }
}

/// The tools 14.38 are in a folder such as `14.38.33130`, and have the compiler 19.38.
fn version_of(compiler: &str) -> Option<u32> {
    let minor = |folder: &str| folder.strip_prefix("14.")?.split('.').next()?.parse::<u8>().ok();
    Some(1900 + u32::from(compiler.split(['/', '\\']).find_map(minor)?))
}
