//! All output, and the exit status. Results go to standard output, and everything else to standard error.

use std::io::{self, BufWriter, Stdout, Write};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use serde::Serialize;
use sympool_diagnostics::{Diagnostic, Format, Reporter, escape};

use crate::failure::{Cause, Failure};

/// Standard output, with a buffer.
pub type Output = BufWriter<Stdout>;

/// The flags `--format` and `--max-errors`, which hold for all of a program's commands.
#[derive(Debug, Args)]
#[command(about = None::<&str>, long_about = None)]
pub struct OutputFlags {
    /// The form of the results and diagnostics
    #[arg(long, global = true, default_value = "text", display_order = 101)]
    format: OutputFormat,
    /// Show this many errors and count the rest; 0 shows all
    #[arg(long, global = true, value_name = "N", default_value_t = 100, display_order = 102)]
    max_errors: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum OutputFormat {
    /// For people, with excerpts of the source in diagnostics
    Text,
    /// As text, with one line for each diagnostic
    Short,
    /// One JSON object on each line
    Json,
}

/// All of a command's output, and its exit status. Results go to standard output, and all else to standard error.
///
/// ```
/// use sympool_diagnostics::Diagnostic;
/// use sympool_tool::clap::{self, Parser};
/// use sympool_tool::{Console, OutputFlags};
///
/// #[derive(Parser)]
/// struct Arguments {
///     #[command(flatten)]
///     output: OutputFlags,
/// }
///
/// let mut console = Console::new(&Arguments::parse_from(["lint", "--format", "short"]).output, true);
/// let outcome = console.report(&[Diagnostic::error("jump", "jumps are not allowed")]);
/// assert_eq!(console.finish(outcome), 1.into());
/// ```
pub struct Console {
    output: Output,
    reporter: Reporter<Box<dyn Write>>,
    reports_to_output: bool,
    is_json: bool,
    /// How many errors are shown, and how many warnings.
    pub(crate) limit: usize,
    /// The least exit status.
    pub(crate) status: u8,
    pub(crate) denies_warnings: bool,
}

impl Console {
    /// For a command that `prints_only_diagnostics`, they go to standard output when they are JSON.
    pub fn new(flags: &OutputFlags, prints_only_diagnostics: bool) -> Console {
        let is_json = flags.format == OutputFormat::Json;
        let reports_to_output = is_json && prints_only_diagnostics;
        let stream: Box<dyn Write> =
            if reports_to_output { Box::new(io::stdout()) } else { Box::new(io::stderr()) };
        let format = match flags.format {
            OutputFormat::Text => Format::Rich,
            OutputFormat::Short => Format::Short,
            OutputFormat::Json => Format::Json,
        };
        let limit = if flags.max_errors == 0 { usize::MAX } else { flags.max_errors };
        Console {
            output: BufWriter::with_capacity(64 * 1024, io::stdout()),
            reporter: Reporter::new(stream)
                .with_format(format)
                .with_color_for(&io::stderr())
                .with_limit(limit),
            reports_to_output,
            is_json,
            limit,
            status: 0,
            denies_warnings: false,
        }
    }

    /// Whether results are wanted as JSON.
    pub fn is_json(&self) -> bool {
        self.is_json
    }

    /// Writes results. Users' text in them must be [escaped](sympool_diagnostics::escape) first.
    ///
    /// # Errors
    ///
    /// When standard output fails.
    pub fn print(
        &mut self,
        write: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> Result<(), Failure> {
        write(&mut self.output).map_err(Failure::output)
    }

    /// Writes one result as a line of JSON.
    ///
    /// # Errors
    ///
    /// When standard output fails.
    pub fn print_json(&mut self, record: &impl Serialize) -> Result<(), Failure> {
        self.print(|output| {
            record.serialize(&mut serde_json::Serializer::with_formatter(
                &mut *output,
                crate::json::TerminalSafe,
            ))?;
            output.write_all(b"\n")
        })
    }

    /// Writes diagnostics. An error among them makes the exit status 1.
    ///
    /// # Errors
    ///
    /// When standard output fails.
    pub fn report<'a>(
        &mut self,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    ) -> Result<(), Failure> {
        // All are counted even when the stream is gone, so that the exit status is right.
        let written = diagnostics
            .into_iter()
            .map(|diagnostic| self.reporter.report(diagnostic))
            .fold(Ok(()), Result::and);
        if self.reports_to_output { written.map_err(Failure::output) } else { Ok(()) }
    }

    /// Tells the user something that is neither a result nor a diagnostic. It changes no exit status.
    pub fn note(&mut self, message: &str) {
        write_to_stderr(format_args!("note: {}", escape(message)));
    }

    /// Reports that one file failed, so that the command can go on to the others.
    ///
    /// # Errors
    ///
    /// A failure of the output is passed on.
    pub fn recover(&mut self, outcome: Result<(), Failure>) -> Result<(), Failure> {
        match outcome {
            Err(failure @ Failure(Cause::Message(_))) => {
                self.fail(&failure);
                Ok(())
            }
            other => other,
        }
    }

    /// Reports how the command ended, and gives the exit status: 2 after any failure, 1 after an error, and else 0.
    pub fn finish(mut self, outcome: Result<(), Failure>) -> ExitCode {
        match self.recover(outcome).and_then(|()| self.print(Write::flush)) {
            Ok(()) => {}
            // The reader has seen all that it wants, as in `sympool tokens main.c | head`.
            Err(Failure(Cause::Output(error))) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Err(failure) => self.fail(&failure),
        }
        if let Some(omitted) = self.reporter.omitted() {
            write_to_stderr(format_args!("note: {omitted}; `--max-errors 0` shows all"));
        }
        let has_faults = self.reporter.error_count() > 0
            || self.denies_warnings && self.reporter.warning_count() > 0;
        ExitCode::from(self.status.max(u8::from(has_faults)))
    }

    fn fail(&mut self, failure: &Failure) {
        self.status = 2;
        write_to_stderr(format_args!("error: {failure}"));
    }
}

impl std::fmt::Debug for Console {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Console").field("is_json", &self.is_json).finish_non_exhaustive()
    }
}

/// Unlike `eprintln!`, it does not panic when standard error is closed: there is nowhere left to say so.
fn write_to_stderr(line: std::fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{line}");
}
