//! What only a compiler knows: its macros, and what it answers to `__has_attribute` and the like.

use std::fmt::{self, Write};
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

/// The builtin macros that some compilers lack. Those up to [`PORTABLE`] are there when there is no compiler.
pub(crate) const OPERATORS: [&str; 19] = [
    "__FILE_NAME__",
    "__has_include_next",
    "__has_embed",
    "__has_attribute",
    "__has_builtin",
    "__has_c_attribute",
    "__has_cpp_attribute",
    "__has_constexpr_builtin",
    "__has_declspec_attribute",
    "__has_extension",
    "__has_feature",
    "__has_warning",
    "__building_module",
    "__is_identifier",
    "__is_target_arch",
    "__is_target_environment",
    "__is_target_os",
    "__is_target_variant_os",
    "__is_target_vendor",
];
const PORTABLE: usize = 6;

/// What common headers ask. These are put to the compiler at once, which spares a run for each.
const USUAL_QUESTIONS: &str = include_str!("compiler/usual_questions.txt");

/// Clang works this macro out at each use, and so does not list it.
const UNLISTED: &str = "__FLT_EVAL_METHOD__";

/// Starts a line of the compiler's output that holds an answer.
const MARK: &str = "sympool_answer";

type Run = dyn Fn(&str) -> io::Result<String> + Send + Sync;

/// The facts of one compiler with one set of flags. Clones share them, and no fact is asked for twice.
///
/// The default stands for no compiler. It has only the standard's macros, and answers 0 to every question.
///
/// ```
/// use std::io::Write;
/// use std::process::{Command, Stdio};
/// use sympool_c::{Compiler, Options, Project};
/// use sympool_diagnostics::Source;
///
/// let compiler = Compiler::new(|input| {
///     let mut cc = Command::new("cc");
///     cc.args(["-O2", "-E", "-P", "-dD", "-x", "c", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
///     let mut child = cc.spawn()?;
///     child.stdin.take().unwrap().write_all(input.as_bytes())?;
///     Ok(String::from_utf8_lossy(&child.wait_with_output()?.stdout).into_owned())
/// })?;
///
/// let project = Project::new(std::collections::HashMap::new());
/// let source = Source::new("main.c", "__OPTIMIZE__ __has_attribute(cold)");
/// let (text, _) = project.preprocess(&source, &Options::new().with_compiler(compiler));
/// assert_eq!(text, "1 1\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Compiler(Option<Arc<Facts>>);

struct Facts {
    run: Box<Run>,
    /// Its `#define` and `#undef` lines, and the body that each macro is left with.
    predefined: String,
    bodies: FxHashMap<String, String>,
    /// An operator's name has an answer if the compiler has that operator.
    answers: Mutex<FxHashMap<String, i64>>,
}

impl Compiler {
    /// `run` gives what `cc -E -P -dD` prints for a text. It is called once now, and later for a file that asks unusual
    /// questions. The text has no `#include`, and of the user's code only the names that are asked about.
    ///
    /// # Errors
    ///
    /// When the first call of `run` fails. If a later one does, the answer is 0.
    pub fn new(
        run: impl Fn(&str) -> io::Result<String> + Send + Sync + 'static,
    ) -> io::Result<Compiler> {
        let mut questions: Vec<String> =
            OPERATORS.into_iter().chain([UNLISTED]).map(str::to_owned).collect();
        for (operator, words) in USUAL_QUESTIONS.lines().filter_map(|line| line.split_once(' ')) {
            questions.extend(words.split(' ').map(|word| format!("{operator}({word})")));
        }
        let output = run(&probe(&questions))?;

        let (mut predefined, mut bodies) = (String::new(), FxHashMap::default());
        for line in output.lines() {
            match line.splitn(3, ' ').collect::<Vec<&str>>()[..] {
                ["#define", name, ref body @ ..] => {
                    _ = bodies.insert(name.to_owned(), body.concat())
                }
                ["#undef", name] => _ = bodies.remove(name),
                _ => continue,
            }
            predefined.extend([line, "\n"]);
        }
        let answers = answers_in(&output, &questions);
        if let Some(value) = answers.get(UNLISTED).filter(|_| !bodies.contains_key(UNLISTED)) {
            _ = writeln!(predefined, "#define {UNLISTED} {value}");
        }
        let answers = Mutex::new(answers);
        Ok(Compiler(Some(Arc::new(Facts { run: Box::new(run), predefined, bodies, answers }))))
    }

    pub(crate) fn predefined(&self) -> Option<&str> {
        Some(&self.0.as_ref()?.predefined)
    }

    /// The body of a predefined macro.
    pub(crate) fn body(&self, name: &str) -> Option<&str> {
        Some(self.0.as_ref()?.bodies.get(name)?.trim())
    }

    pub(crate) fn has_operator(&self, name: &str) -> bool {
        match &self.0 {
            Some(facts) => {
                facts.answers.lock().unwrap_or_else(PoisonError::into_inner).contains_key(name)
            }
            None => OPERATORS[..PORTABLE].contains(&name),
        }
    }

    /// The value of a question such as `__has_attribute(cold)`. If that takes a run, `likely` gives others to ask too.
    pub(crate) fn answer(&self, question: &str, likely: impl FnOnce() -> Vec<String>) -> i64 {
        let Some(facts) = self.0.as_ref().filter(|_| !question.contains(['\n', '\r'])) else {
            return 0;
        };
        let mut answers = facts.answers.lock().unwrap_or_else(PoisonError::into_inner);
        if !answers.contains_key(question) {
            let others = likely()
                .into_iter()
                .filter(|other| other != question && !answers.contains_key(other));
            let questions: Vec<String> = [question.to_owned()].into_iter().chain(others).collect();
            // One that the compiler rejects must not spoil the others.
            let output =
                (facts.run)(&probe(&questions)).or_else(|_| (facts.run)(&probe(&questions[..1])));
            answers.extend(answers_in(&output.unwrap_or_default(), &questions));
        }
        *answers.entry(question.to_owned()).or_default()
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiler")
            .field("version", &self.body("__VERSION__"))
            .finish_non_exhaustive()
    }
}

fn probe(questions: &[String]) -> String {
    let mut text = String::new();
    for (index, question) in questions.iter().enumerate() {
        let operator = question.split('(').next().unwrap_or(question);
        let value = if OPERATORS.contains(&&**question) { "1" } else { question };
        _ = writeln!(text, "#ifdef {operator}\n{MARK} {index} {value}\n#endif");
    }
    text
}

/// Each question that was answered, with its answer.
fn answers_in(output: &str, questions: &[String]) -> FxHashMap<String, i64> {
    let answer = |line: &str| {
        let mut words = line.trim_start().strip_prefix(MARK)?.split_whitespace();
        let question = questions.get(words.next()?.parse::<usize>().ok()?)?;
        Some((question.clone(), words.next()?.trim_end_matches('L').parse().ok()?))
    };
    output.lines().filter_map(answer).collect()
}
