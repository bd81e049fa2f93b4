//! The command line: flags, scripts, pipes and the prompt.

mod commands;
mod completion;
mod console;
mod flags;
pub mod fuzzing;
mod history;
#[cfg(feature = "jupyter")]
mod kernel;
mod memory;
mod printer;
mod prompt;
mod session;
mod status;
mod watchdog;

use crate::algebra::error::catch_all;
use crate::algebra::parallel;
use crate::eval::STACK_SIZE;
use crate::render::latex_sheet;
use clap::{CommandFactory, FromArgMatches};
use flags::{Flags, Format, Input};
use session::{Flow, Session};
use status::{BAD_USAGE, FAILED};
use std::io::IsTerminal;
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let matches = Flags::command().get_matches_from(flags::with_values_attached(std::env::args_os()));
    let flags = Flags::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let inputs = flags.inputs(&matches);
    // A panic is reported as an `internal` error by whoever catches it.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let interpreter = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
        let status = catch_all(|| run(&flags, &inputs)).unwrap_or_else(|error| {
            console::report(&format!("{} error: {error}", error.kind.name()));
            FAILED
        });
        console::flush();
        // Nothing is left to clean up that the system does not clean up faster.
        std::process::exit(status.into())
    });
    if let Err(cause) = interpreter.map(|thread| thread.join()) {
        console::report(&format!("bezout: cannot start: {cause}"));
    }
    FAILED.into()
}

fn run(flags: &Flags, inputs: &[Input]) -> u8 {
    if let Some(artifact) = flags.generate {
        console::print(artifact.text().trim_end());
        return 0;
    }
    flags.limit.iter().for_each(|&(limit, value)| limit.set(value));
    parallel::set_threads(flags.threads.map_or(0, usize::from));
    watchdog::start();
    if flags.install_kernel || flags.kernel.is_some() {
        return run_kernel(flags);
    }
    if !flags.standalone {
        return run_inputs(flags, inputs);
    }
    if flags.format == Format::Json {
        console::report("bezout: --standalone writes LaTeX, so it does not go with --format json");
        return BAD_USAGE;
    }
    console::print(latex_sheet::OPENING);
    let status = run_inputs(flags, inputs);
    console::print(latex_sheet::CLOSING);
    status
}

#[cfg(feature = "jupyter")]
fn run_kernel(flags: &Flags) -> u8 {
    let outcome = flags.kernel.as_ref().map_or_else(kernel::install, |file| kernel::serve(flags, file));
    outcome.map_err(|cause| console::report(&format!("bezout: {cause}"))).map_or(BAD_USAGE, |()| 0)
}

#[cfg(not(feature = "jupyter"))]
fn run_kernel(_: &Flags) -> u8 {
    console::report(
        "bezout: this build has no kernel; `cargo install --locked --path . --features jupyter` makes one that \
             has",
    );
    BAD_USAGE
}

fn run_inputs(flags: &Flags, inputs: &[Input]) -> u8 {
    let mut session = Session::new(flags);
    let prompts = flags.interactive || inputs.is_empty() && std::io::stdin().is_terminal() && !flags.standalone;
    if prompts && !flags.no_init {
        let format = session.printer.format;
        prompt::run_init(&mut session);
        // A format that a flag asks for outranks that of the file.
        if format != Format::Text {
            session.printer.format = format;
        }
    }
    for input in if inputs.is_empty() && !prompts { &[Input::Stdin] } else { inputs } {
        match session.run_input(input) {
            Flow::Continue => {}
            Flow::Stop(FAILED) if prompts => break,
            Flow::Stop(status) => return status,
        }
    }
    if prompts { prompt::run(&mut session) } else { session.status() }
}
