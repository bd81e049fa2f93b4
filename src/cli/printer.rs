//! Writes what a statement gives, in the chosen format.

use super::console;
use super::flags::Format;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch_all};
use crate::algebra::form::Form;
use crate::algebra::steps::Step;
use crate::builtins;
use crate::eval::{Host, Output, Report};
use crate::render::{self, Screen, latex_sheet};
use crate::symbolic::plot::Picture;
use crate::syntax::{At, Outcome, Source, Span};
use crate::value::Value;
use clap::ColorChoice;
use std::io::IsTerminal;

/// Takes the place of the standard output.
pub trait Outlet {
    fn show(&mut self, output: Output);
    /// Prints the outcome of one statement, and returns the kind of its error if it failed.
    fn finish(&mut self, report: Report, source: &Source, span: Span) -> Option<Kind>;
}

pub struct Printer {
    pub outlet: Option<Box<dyn Outlet>>,
    pub format: Format,
    pub colour: ColorChoice,
    pub is_terminal: bool,
    /// Whether it writes a whole document, which holds the errors and warnings too.
    pub is_standalone: bool,
    /// What the statement has printed and warned of, kept for its JSON object.
    output: Vec<String>,
    warnings: Vec<String>,
}

fn unless_failed<T>(result: Outcome<T>, working: Result<()>, span: Span) -> Outcome<T> {
    result.and_then(|result| working.map(|()| result).at(span))
}

impl Printer {
    pub fn new(format: Format, colour: ColorChoice) -> Printer {
        Printer {
            outlet: None,
            format,
            colour,
            is_terminal: std::io::stdout().is_terminal(),
            is_standalone: false,
            output: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn screen(&self) -> Screen {
        match self.format {
            Format::Json => Screen::PLAIN,
            format => Screen { is_pretty: format == Format::Pretty, ..console::screen(self.is_terminal, self.colour) },
        }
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

    fn result(&self, value: &Value, note: &[Form]) -> Option<String> {
        Some(match (value, self.format) {
            (Value::Nothing, _) => return None,
            (Value::Verbatim(math), Format::Latex) => format!("\\[ {math} \\]"),
            (Value::Verbatim(text), _) => text.to_string(),
            (_, Format::Latex) => render::latex_steps::result(&value.form()),
            (Value::Builtin(name), _) => builtins::find(name)?.signature(),
            (Value::Function(closure), Format::Text | Format::Pretty)
                if self.is_terminal && !closure.definition.is_lambda =>
            {
                closure.signature()
            }
            _ => {
                let screen = self.screen();
                let decimal = screen.size.and_then(|_| value.decimal_gloss()).map(|form| format!("≈ {form}"));
                let note = (screen.size.is_some() && !note.is_empty()).then(|| render::steps::sentence(note));
                let glosses = note.into_iter().chain(decimal).map(|line| render::text::gloss(&line, screen));
                render::text::result(&value.result_form(), screen) + &glosses.collect::<String>()
            }
        })
    }

    /// Prints the working and the result of the statement at `span`, or its error, whose kind it returns.
    pub fn finish(&mut self, report: Report, source: &Source, span: Span, seconds: f64) -> Option<Kind> {
        if let Some(outlet) = &mut self.outlet {
            self.warnings.clear();
            return outlet.finish(report, source, span);
        }
        let Report { outcome, steps, steps_requested, note } = report;
        // Writing out the result or the steps can run out of time too.
        let result = outcome.and_then(|value| catch_all(|| self.result(&value, &note)).at(span));
        let (output, warnings) = (std::mem::take(&mut self.output), std::mem::take(&mut self.warnings));
        if self.format != Format::Json {
            let working = catch_all(|| self.print_steps(&steps, steps_requested));
            return self.print_result(unless_failed(result, working, span), source);
        }
        let mut entries = serde_json::json!([]);
        let result = unless_failed(result, catch_all(|| entries = render::json::steps(&steps)), span);
        let kind = result.as_ref().err().map(|fault| fault.0.error.kind);
        let mut object = serde_json::json!({"line": source.position(span.start).0});
        match result {
            Ok(result) => (object["result"], object["seconds"]) = (result.into(), seconds.into()),
            Err(fault) => {
                let (_, column) = source.position(fault.0.span.unwrap_or(span).start);
                object["error"] = render::json::error(&fault.0.error, column);
                if let Some(trail) = fault.0.trail() {
                    object["error"]["calls"] = trail.into();
                }
            }
        }
        if steps_requested {
            object["steps"] = entries;
        }
        for (key, lines) in [("output", output), ("warnings", warnings)] {
            if !lines.is_empty() {
                object[key] = lines.into();
            }
        }
        console::print(&render::json::line(&object));
        kind
    }

    /// Steps that were only offered are shown if they fit the screen.
    fn print_steps(&self, steps: &[Step], are_requested: bool) {
        let lines = self.step_lines(steps);
        if are_requested || self.screen().size.is_some_and(|(_, height)| lines.len() + 2 <= height) {
            lines.iter().for_each(|line| console::print(line));
        }
    }

    fn note(&self, text: &str) {
        if self.is_standalone {
            console::print(&latex_sheet::notice(text));
        }
    }

    fn print_result(&self, result: Outcome<Option<String>>, source: &Source) -> Option<Kind> {
        let fault = result.map(|text| text.iter().for_each(|text| console::print(text))).err()?;
        self.note(&format!("{} error: {}", fault.0.error.kind.name(), fault.0.error));
        console::report(&match fault.0.error.kind {
            Kind::Interrupted => "interrupted".into(),
            _ => render::errors::report(&fault.0, source, console::error_screen(self.colour)),
        });
        Some(fault.0.error.kind)
    }
}

impl Host for Printer {
    fn show(&mut self, output: Output) {
        if let Some(outlet) = &mut self.outlet {
            return outlet.show(output);
        }
        let is_latex = self.format == Format::Latex;
        let verbatim = |text: String| {
            if is_latex { text.lines().map(|line| format!("% {line}")).collect_vec().join("\n") } else { text }
        };
        let text = match output {
            Output::Line(forms) if is_latex => {
                forms.iter().map(render::latex_steps::inline).collect_vec().join(" ") + "\\par"
            }
            Output::Line(forms) => forms.iter().map(Form::to_string).collect_vec().join(" "),
            Output::Table(rows) => self.step_lines(&rows).join("\n"),
            Output::Help(page) if self.is_standalone => latex_sheet::code(&render::help::page(&page, Screen::PLAIN)),
            Output::Plot(_) if self.is_standalone => {
                latex_sheet::notice("A plot: its option file = writes the picture.")
            }
            Output::Help(page) => verbatim(render::help::page(&page, self.screen())),
            Output::Plot(picture) => verbatim(render::braille::draw(&picture, self.screen())),
        };
        if self.format == Format::Json { self.output.push(text) } else { console::print(&text) }
    }

    fn warn(&mut self, message: &str) {
        self.warnings.push(message.into());
        self.note(&format!("warning: {message}"));
        console::report(&render::errors::warning(message, console::error_screen(self.colour)));
    }

    fn latex(&self, form: &Form) -> String {
        render::latex::math(form)
    }

    fn svg(&self, picture: &Picture) -> String {
        render::svg::document(picture)
    }
}
