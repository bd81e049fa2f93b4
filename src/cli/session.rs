//! Runs statements one after another, and prints what they give in the chosen format.

use super::flags::{Flags, Format, Input, When};
use super::{BAD_USAGE, FAILED, INTERRUPTED, console, watchdog};
use crate::algebra::budget;
use crate::algebra::error::{Error, Kind, catch};
use crate::algebra::form::Form;
use crate::algebra::plot::Picture;
use crate::algebra::steps::Step;
use crate::eval::environment::Environment;
use crate::eval::value::Value;
use crate::eval::{self, Host, Output, Report, StepMode};
use crate::render::{self, Screen};
use crate::syntax::lines::Lines;
use crate::syntax::reader::{Chunk, Reader};
use crate::syntax::{self, At, Span};
use clap::ColorChoice;
use std::io::{IsTerminal, Read};
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(PartialEq)]
pub enum Flow {
    Continue,
    Stop(u8),
}

pub struct Session {
    pub environment: Environment,
    pub printer: Printer,
    pub steps: When,
    pub shows_time: bool,
    pub at_prompt: bool,
    timeout: Option<Duration>,
    keep_going: bool,
    has_failed: bool,
}

pub struct Printer {
    pub format: Format,
    pub colour: ColorChoice,
    is_terminal: bool,
    /// What the statement has printed and warned of, kept for its JSON object.
    output: Vec<String>,
    warnings: Vec<String>,
}

impl Printer {
    pub fn screen(&self) -> Screen {
        if self.format == Format::Json { Screen::PLAIN } else { console::screen(self.is_terminal, self.colour) }
    }

    fn step_lines(&self, steps: &[Step]) -> Vec<String> {
        if steps.is_empty() {
            Vec::new()
        } else if self.format == Format::Latex {
            render::latex_steps::lines(steps)
        } else {
            render::steps::lines(steps, self.screen())
        }
    }

    fn result(&self, value: &Value) -> Option<String> {
        Some(match (value, self.format) {
            (Value::Nothing, _) => return None,
            (Value::Verbatim(math), Format::Latex) => format!("\\[ {math} \\]"),
            (Value::Verbatim(text), _) => text.to_string(),
            (_, Format::Latex) => render::latex_steps::result(&value.form()),
            _ => render::text::result(&value.form(), self.screen()),
        })
    }
}

impl Host for Printer {
    fn show(&mut self, output: Output) {
        let is_latex = self.format == Format::Latex;
        let verbatim = |text: String| {
            if is_latex { text.lines().map(|line| format!("% {line}")).collect::<Vec<_>>().join("\n") } else { text }
        };
        let text = match output {
            Output::Line(forms) if is_latex => {
                forms.iter().map(render::latex_steps::inline).collect::<Vec<_>>().join(" ") + "\\par"
            }
            Output::Line(forms) => forms.iter().map(Form::to_string).collect::<Vec<_>>().join(" "),
            Output::Table(rows) => self.step_lines(&rows).join("\n"),
            Output::Help(page) => verbatim(render::help::page(&page, self.screen())),
            Output::Plot(picture) => verbatim(render::braille::draw(&picture, self.screen())),
        };
        if self.format == Format::Json { self.output.push(text) } else { console::print(&text) }
    }

    fn warn(&mut self, message: &str) {
        self.warnings.push(message.into());
        console::report(&render::errors::warning(message, console::error_screen(self.colour)));
    }

    fn latex(&self, form: &Form) -> String {
        render::latex::math(form)
    }

    fn svg(&self, picture: &Picture) -> String {
        render::svg::document(picture)
    }
}

impl Session {
    pub fn new(flags: &Flags) -> Session {
        let format = if flags.json { Format::Json } else { flags.format };
        let printer = Printer {
            format,
            colour: flags.color,
            is_terminal: std::io::stdout().is_terminal(),
            output: Vec::new(),
            warnings: Vec::new(),
        };
        Session {
            environment: Environment::default(),
            printer,
            steps: flags.steps,
            shows_time: false,
            at_prompt: false,
            timeout: flags.timeout,
            keep_going: flags.keep_going,
            has_failed: false,
        }
    }

    pub fn status(&self) -> u8 {
        if self.has_failed && !self.at_prompt { FAILED } else { 0 }
    }

    /// Notes a failure, and says whether to go on.
    pub fn fail(&mut self) -> Flow {
        self.has_failed = true;
        if self.keep_going { Flow::Continue } else { Flow::Stop(FAILED) }
    }

    pub fn run_input(&mut self, input: &Input) -> Flow {
        let (name, outcome) = match input {
            Input::Stdin => ("standard input".into(), self.run_stream(std::io::stdin(), None)),
            Input::Text(text) => (String::new(), self.run_stream(text.as_bytes(), None)),
            Input::File(path) => (
                path.display().to_string(),
                std::fs::File::open(path).and_then(|file| self.run_stream(file, Some(path))),
            ),
        };
        outcome.unwrap_or_else(|cause| {
            console::report(&format!("bezout: cannot read {name}: {cause}"));
            Flow::Stop(BAD_USAGE)
        })
    }

    fn run_stream(&mut self, input: impl Read, path: Option<&PathBuf>) -> std::io::Result<Flow> {
        let (mut lines, mut reader) =
            (Lines::new(input), Reader::new(path.map(|path| path.display().to_string().into())));
        let script = path.and_then(|path| path.canonicalize().ok());
        while let Some(line) = lines.next(console::flush)? {
            let flow = if reader.is_idle() && line.trim_start().starts_with(':') {
                reader.skip_line();
                self.command(line.trim())
            } else {
                reader.push(&line).map_or(Flow::Continue, |chunk| self.run_chunk(&chunk, script.as_ref()))
            };
            if flow != Flow::Continue {
                return Ok(flow);
            }
        }
        Ok(reader.finish().map_or(Flow::Continue, |chunk| self.run_chunk(&chunk, script.as_ref())))
    }

    fn run_chunk(&mut self, chunk: &Chunk, script: Option<&PathBuf>) -> Flow {
        for &span in &chunk.statements {
            let word = &chunk.code[span.start..span.end];
            if ["quit", "exit", "quit()", "exit()"].contains(&word) && self.environment.get(&word[..4]).is_none() {
                return self.command(":quit");
            }
            let flow = match watchdog::supervise(self.timeout, || self.run_statement(chunk, span, script)) {
                None => continue,
                Some(Kind::Interrupted) => Flow::Stop(INTERRUPTED),
                Some(_) => self.fail(),
            };
            if flow != Flow::Continue {
                return flow;
            }
        }
        Flow::Continue
    }

    /// The kind of its error, if it fails.
    fn run_statement(&mut self, chunk: &Chunk, span: Span, script: Option<&PathBuf>) -> Option<Kind> {
        let mode = match self.steps {
            When::Always => StepMode::Always,
            When::Auto if self.printer.is_terminal && self.printer.format == Format::Text => StepMode::IfSmall,
            _ => StepMode::Never,
        };
        let (statement, began) = (syntax::parse(chunk, span), Instant::now());
        let Report { outcome, steps, steps_requested } = match &statement {
            Ok(statement) => {
                eval::run(&mut self.environment, &mut self.printer, &chunk.source, script, statement, mode)
            }
            Err(_) => Report { outcome: Ok(Value::Nothing), steps: Vec::new(), steps_requested: false },
        };
        let seconds = began.elapsed().as_secs_f64();
        let outcome = statement.and(outcome).and_then(|value| catch(|| self.printer.result(&value)).at(span));
        // Writing out the steps can run out of time too.
        let is_json = self.printer.format == Format::Json;
        let working = catch(|| {
            if is_json {
                (render::json::steps(&steps), Vec::new())
            } else {
                (().into(), self.printer.step_lines(&steps))
            }
        });
        let outcome = outcome.and_then(|result| working.as_ref().map(|_| result).map_err(Error::clone).at(span));
        let (entries, lines) = working.unwrap_or((serde_json::json!([]), Vec::new()));
        let (output, warnings) = (std::mem::take(&mut self.printer.output), std::mem::take(&mut self.printer.warnings));
        let kind = outcome.as_ref().err().map(|fault| fault.0.error.kind);
        if is_json {
            let mut object = serde_json::json!({"line": chunk.source.position(span.start).0});
            match outcome {
                Ok(result) => (object["result"], object["seconds"]) = (result.into(), seconds.into()),
                Err(fault) => {
                    object["error"] =
                        render::json::error(&fault.0.error, chunk.source.position(fault.0.span.unwrap_or(span).start).1)
                }
            }
            if steps_requested {
                object["steps"] = entries;
            }
            for (key, lines) in
                [("output", output), ("warnings", warnings)].into_iter().filter(|(_, lines)| !lines.is_empty())
            {
                object[key] = lines.into();
            }
            console::print(&render::json::line(&object));
            return kind;
        }
        if steps_requested || self.printer.screen().size.is_some_and(|(_, height)| lines.len() + 2 <= height) {
            lines.iter().for_each(|line| console::print(line));
        }
        match outcome {
            Ok(result) => result.into_iter().for_each(|result| console::print(&result)),
            Err(_) if kind == Some(Kind::Interrupted) => console::report("interrupted"),
            Err(fault) => console::report(&render::errors::report(
                &fault.0,
                &chunk.source,
                console::error_screen(self.printer.colour),
            )),
        }
        if self.shows_time {
            console::report(&format!("({seconds:.6} s)"));
        }
        if self.at_prompt {
            budget::resume();
        }
        kind
    }
}
