//! All output, and the exit status. Results go to standard output, and everything else to standard error.

use std::io::{self, BufWriter, Stdout, Write};
use std::process::ExitCode;

use serde::Serialize;
use sympool::diagnostics::{Diagnostic, Format, Reporter};

use crate::arguments::{Arguments, OutputFormat};
use crate::failure::Failure;

pub(crate) type Output = BufWriter<Stdout>;

pub(crate) struct Console {
    output: Output,
    reporter: Reporter<Box<dyn Write>>,
    reports_to_output: bool,
    is_json: bool,
    has_failed: bool,
}

impl Console {
    pub(crate) fn new(arguments: &Arguments) -> Console {
        let is_json = arguments.format == OutputFormat::Json;
        let reports_to_output = is_json && arguments.command.prints_only_diagnostics();
        let stream: Box<dyn Write> =
            if reports_to_output { Box::new(io::stdout()) } else { Box::new(io::stderr()) };
        let format = match arguments.format {
            OutputFormat::Text => Format::Rich,
            OutputFormat::Short => Format::Short,
            OutputFormat::Json => Format::Json,
        };
        let limit = if arguments.max_errors == 0 { usize::MAX } else { arguments.max_errors };
        Console {
            output: BufWriter::with_capacity(64 * 1024, io::stdout()),
            reporter: Reporter::new(stream)
                .with_format(format)
                .with_color_for(&io::stderr())
                .with_limit(limit),
            reports_to_output,
            is_json,
            has_failed: false,
        }
    }

    /// Whether results are wanted as JSON.
    pub(crate) fn is_json(&self) -> bool {
        self.is_json
    }

    /// Writes results. Users' text in them must be escaped first.
    pub(crate) fn print(
        &mut self,
        write: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> Result<(), Failure> {
        write(&mut self.output).map_err(Failure::Output)
    }

    /// Writes one result as a line of JSON.
    pub(crate) fn print_json(&mut self, record: &impl Serialize) -> Result<(), Failure> {
        self.print(|output| {
            record.serialize(&mut serde_json::Serializer::with_formatter(
                &mut *output,
                crate::json::TerminalSafe,
            ))?;
            output.write_all(b"\n")
        })
    }

    /// Writes diagnostics. An error among them makes the exit status 1.
    pub(crate) fn report<'a>(
        &mut self,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    ) -> Result<(), Failure> {
        // All are counted even when the stream is gone, so that the exit status is right.
        let written = diagnostics
            .into_iter()
            .map(|diagnostic| self.reporter.report(diagnostic))
            .fold(Ok(()), Result::and);
        if self.reports_to_output { written.map_err(Failure::Output) } else { Ok(()) }
    }

    /// Reports that one file failed, so that the command can go on to the others. A failure of the output is
    /// passed on.
    pub(crate) fn recover(&mut self, outcome: Result<(), Failure>) -> Result<(), Failure> {
        match outcome {
            Err(failure @ Failure::Message(_)) => {
                self.fail(&failure);
                Ok(())
            }
            other => other,
        }
    }

    pub(crate) fn finish(mut self, outcome: Result<(), Failure>) -> ExitCode {
        match self.recover(outcome).and_then(|()| self.print(Write::flush)) {
            Ok(()) => {}
            // The reader has seen all that it wants, as in `sympool tokens main.c | head`.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Err(failure) => self.fail(&failure),
        }
        if let Some(omitted) = self.reporter.omitted() {
            write_to_stderr(format_args!("note: {omitted}; `--max-errors 0` shows all"));
        }
        ExitCode::from(if self.has_failed { 2 } else { u8::from(self.reporter.error_count() > 0) })
    }

    fn fail(&mut self, failure: &Failure) {
        self.has_failed = true;
        write_to_stderr(format_args!("error: {failure}"));
    }
}

/// Unlike `eprintln!`, it does not panic when standard error is closed: there is nowhere left to say so.
fn write_to_stderr(line: std::fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{line}");
}
