//! Runs statements one after another, from files, pipes and the prompt.

use super::commands;
use super::flags::{Flags, Format, Input, When};
use super::printer::Printer;
use super::status::{BAD_USAGE, FAILED, INTERRUPTED};
use super::{console, watchdog};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::algebra::error::catch_all;
use crate::eval::corrections;
use crate::eval::environment::{Environment, is_natural_symbol};
use crate::eval::{self, Host, Report, StepMode};
use crate::render::latex_sheet;
use crate::resolve::TopLevel;
use crate::resolve::comment_as_divisor;
use crate::resolve::misreadings::Misreading;
use crate::syntax::Located;
use crate::syntax::ast::{Node, Syntax, Target};
use crate::syntax::lines::Lines;
use crate::syntax::reader::{Chunk, Reader};
use crate::syntax::{self, Span};
use crate::value::Value;
use std::io::Read;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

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
    has_explained_equals: bool,
    /// At the prompt: the text of the last statement that gave a result, and the variables as they were before it.
    last_exercise: Option<(String, Environment)>,
}

/// The comments that are not inside a statement. A line without any ends the paragraph.
fn print_prose(chunk: &Chunk) {
    let is_outside =
        |comment: &&Span| !chunk.statements.iter().any(|span| (span.start..span.end).contains(&comment.start));
    let is_shebang = chunk.source.first_line == 1 && chunk.source.text.starts_with("#!");
    let lines: Vec<&str> = chunk.comments.iter().filter(is_outside).map(|&span| chunk.source.slice(span)).collect_vec();
    if lines.is_empty() || is_shebang {
        return console::print("");
    }
    lines.into_iter().for_each(|line| console::print(&latex_sheet::comment(line)));
}

impl Session {
    pub fn new(flags: &Flags) -> Session {
        let format = match (flags.json, flags.standalone) {
            (true, _) => Format::Json,
            (_, true) => Format::Latex,
            _ => flags.format,
        };
        let mut printer = Printer::new(format, flags.color);
        printer.is_standalone = flags.standalone;
        Session {
            environment: Environment::default(),
            printer,
            steps: flags.steps,
            shows_time: false,
            at_prompt: false,
            timeout: flags.timeout,
            keep_going: flags.keep_going,
            has_failed: false,
            has_explained_equals: false,
            last_exercise: None,
        }
    }

    pub fn variable_names(&self) -> Vec<String> {
        self.environment.variables().iter().map(|(name, _)| name.to_string()).collect_vec()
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
        let mut lines = Lines::new(input);
        let mut reader = Reader::new(path.map(|path| path.display().to_string().into()));
        let script = path.and_then(|path| path.canonicalize().ok());
        while let Some(line) = lines.next(console::flush)? {
            let flow = self.run_line(&line, &mut reader, script.as_ref());
            if flow != Flow::Continue {
                return Ok(flow);
            }
        }
        Ok(reader.finish().map_or(Flow::Continue, |chunk| self.run_chunk(&chunk, script.as_ref())))
    }

    /// A command ends at a `;`, after which the line goes on.
    fn run_line(&mut self, line: &str, reader: &mut Reader, script: Option<&PathBuf>) -> Flow {
        if !reader.is_idle() || !line.trim_start().starts_with(':') {
            return reader.push(line).map_or(Flow::Continue, |chunk| self.run_chunk(&chunk, script));
        }
        let (command, rest) = commands::split(line);
        match self.command(command.trim()) {
            Flow::Continue if !rest.trim().is_empty() => self.run_line(rest, reader, script),
            flow => {
                reader.skip_line();
                flow
            }
        }
    }

    fn run_chunk(&mut self, chunk: &Chunk, script: Option<&PathBuf>) -> Flow {
        if self.printer.is_standalone {
            print_prose(chunk);
        }
        for &span in &chunk.statements {
            let word = &chunk.code[span.start..span.end];
            if ["quit", "exit", "quit()", "exit()"].contains(&word) && self.environment.get(&word[..4]).is_none() {
                return self.command(":quit");
            }
            if self.at_prompt && self.obeys(word) {
                continue;
            }
            if self.printer.is_standalone {
                console::print(&latex_sheet::statement(chunk.source.slice(span)));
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

    /// Whether the words are some that only the prompt knows, and have been obeyed.
    fn obeys(&mut self, words: &str) -> bool {
        let word = words.trim_end_matches("()");
        if ["clear", "cls"].contains(&word) && self.environment.get(word).is_none() && !self.environment.is_symbol(word)
        {
            console::report(CLEAR_SCREEN);
            return true;
        }
        let wants_last_working = words.split_whitespace().eq(["steps", "ans"]) && self.environment.get("ans").is_none();
        let Some((text, before)) = self.last_exercise.clone().filter(|_| wants_last_working) else { return false };
        let now = std::mem::replace(&mut self.environment, before);
        self.run_input(&Input::Text(format!("steps {}", text.trim_start_matches("steps "))));
        self.environment = now;
        true
    }

    /// Gives a failed statement the hint that is its corrected text.
    fn with_correction(&self, fault: &mut Located, chunk: &Chunk, span: Span) {
        let culprit = fault.span.and_then(|at| chunk.code.get(at.start..at.end)).unwrap_or_default();
        let better =
            || corrections::corrected(&chunk.code[span.start..span.end], &fault.error, culprit, &self.environment);
        if let Some(better) = catch_all(better).ok().flatten().filter(|_| fault.origin.is_none()) {
            fault.error.hint = Some(format!("write {better}"));
        }
    }

    /// At the prompt, `x = 2` may have been meant as an equation.
    fn warn_of_bound_unknown(&mut self, statement: &Node, code: &str) {
        if let Syntax::Assign(target, value) = &statement.kind
            && let Target::Name(name, indices) = &**target
            && self.at_prompt
            && !self.has_explained_equals
            && indices.is_empty()
            && is_natural_symbol(name)
            && name.starts_with(char::is_lowercase)
            && !code[statement.span.start..value.span.start].contains(":=")
        {
            self.has_explained_equals = true;
            self.printer.warn(&Misreading::EqualsBinds(name.name).to_string());
        }
    }

    /// The kind of its error, if it fails.
    fn run_statement(&mut self, chunk: &Chunk, span: Span, script: Option<&PathBuf>) -> Option<Kind> {
        let mode = match self.steps {
            When::Always => StepMode::Always,
            When::Auto if self.printer.is_standalone => StepMode::Always,
            When::Auto if self.printer.is_terminal && matches!(self.printer.format, Format::Text | Format::Pretty) => {
                StepMode::IfSmall
            }
            _ => StepMode::Never,
        };
        let statement = syntax::parse(chunk, span);
        let began = Instant::now();
        let asks_for_steps = statement.as_ref().is_ok_and(|statement| matches!(statement.kind, Syntax::Steps(_)));
        if let Some(misreading) = comment_as_divisor(chunk, span, &self.environment) {
            self.printer.warn(&misreading.to_string());
        }
        let before = self.at_prompt.then(|| self.environment.clone());
        let (mut report, seconds) = match statement {
            Ok(mut statement) => {
                self.warn_of_bound_unknown(&statement, &chunk.code);
                let report =
                    eval::run(&mut self.environment, &mut self.printer, &chunk.source, script, &mut statement, mode);
                (report, began.elapsed().as_secs_f64())
            }
            Err(fault) => {
                (Report { outcome: Err(fault), steps: Vec::new(), steps_requested: false, note: Vec::new() }, 0.0)
            }
        };
        match (&mut report.outcome, before) {
            (Err(fault), _) => self.with_correction(&mut fault.0, chunk, span),
            (Ok(Value::Nothing), _) | (_, None) => {}
            (Ok(_), Some(before)) => self.last_exercise = Some((chunk.source.slice(span).into(), before)),
        }
        if asks_for_steps && self.at_prompt && report.steps.is_empty() && report.outcome.is_ok() {
            console::report("(this has no working to show)");
        }
        let kind = self.printer.finish(report, &chunk.source, span, seconds);
        if self.shows_time {
            console::report(&format!("({seconds:.6} s)"));
        }
        if self.at_prompt {
            budget::resume();
        }
        kind
    }
}
