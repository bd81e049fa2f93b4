//! What the fuzzer drives: reading, parsing, evaluating and rendering, with no access to files or the terminal.

use super::watchdog;
use crate::algebra::budget::Limit;
use crate::algebra::error::{catch_all, raise};
use crate::algebra::form::Form;
use crate::algebra::parallel;
use crate::eval::environment::Environment;
use crate::eval::{self, Host, Output, StepMode};
use crate::render::{self, Screen};
use crate::symbolic::plot::Picture;
use crate::syntax;
use crate::syntax::lines::Lines;
use crate::syntax::reader::{Chunk, Reader};
use std::sync::Once;
use std::time::Duration;

const TERMINAL: Screen = Screen { size: Some((80, 24)), colour: true, is_pretty: true };
const TIMEOUT: Duration = Duration::from_millis(50);

struct Discard;

impl Host for Discard {
    fn show(&mut self, output: Output) {
        match output {
            Output::Line(forms) => forms.iter().for_each(|form| drop(form.to_string())),
            Output::Table(rows) => drop(render::steps::lines(&rows, TERMINAL)),
            Output::Help(page) => drop(render::help::page(&page, TERMINAL)),
            Output::Plot(picture) => drop(render::braille::draw(&picture, TERMINAL)),
        }
    }

    fn warn(&mut self, _: &str) {}

    fn latex(&self, form: &Form) -> String {
        render::latex::math(form)
    }

    fn svg(&self, picture: &Picture) -> String {
        render::svg::document(picture);
        raise(error!(Unsupported, "the fuzzer writes no files"))
    }
}

fn run_chunk(environment: &mut Environment, chunk: &Chunk) {
    for &span in &chunk.statements {
        let outcome = syntax::parse(chunk, span).and_then(|mut statement| {
            let report = eval::run(environment, &mut Discard, &chunk.source, None, &mut statement, StepMode::Always);
            _ = catch_all(|| {
                (render::steps::lines(&report.steps, TERMINAL), render::latex_steps::lines(&report.steps))
            });
            report.outcome
        });
        _ = catch_all(|| match outcome {
            Ok(value) => render::text::result(&value.form(), TERMINAL) + &render::latex_steps::result(&value.form()),
            Err(fault) => render::errors::report(&fault.0, &chunk.source, TERMINAL),
        });
    }
}

/// Runs a script for its panics, which the fuzzer's hook sees before they become `internal` errors.
pub fn fuzz(script: &[u8]) {
    static SETUP: Once = Once::new();
    SETUP.call_once(|| {
        Limit::Memory.set(1000);
        parallel::set_threads(1);
        watchdog::start();
    });
    let run = || {
        let mut environment = Environment::default();
        let mut lines = Lines::new(script);
        let mut reader = Reader::new(None);
        let mut chunks = Vec::new();
        while let Ok(Some(line)) = lines.next(|| {}) {
            chunks.extend(reader.push(&line));
        }
        for chunk in chunks.into_iter().chain(reader.finish()).filter(|chunk| !chunk.code.contains("load")) {
            run_chunk(&mut environment, &chunk);
        }
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(eval::STACK_SIZE);
        thread.spawn_scoped(scope, || watchdog::supervise(Some(TIMEOUT), run)).expect("a thread starts");
    });
}
