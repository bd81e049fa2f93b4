//! What the running cell shows: results, workings, plots, text and errors.

use super::sockets::Outgoing;
use super::wire::Request;
use crate::algebra::error::{Kind, catch_all};
use crate::algebra::form::Form;
use crate::algebra::steps::Step;
use crate::builtins;
use crate::cli::printer::Outlet;
use crate::eval::{Output, Report};
use crate::render::{self, Screen, mathjax};
use crate::syntax::{At, Source, Span};
use crate::value::Value;
use serde_json::{Value as Json, json};
use std::sync::{Arc, Mutex};
use tokio::sync::mpsc::Sender;

pub const SCREEN: Screen = Screen { size: Some((110, 1000)), ..Screen::PLAIN };
/// The characters up to which a result or a working is typeset, and the bytes that one cell may show.
const LONGEST_TYPESET: usize = 4000;
const LONGEST_WORKING: usize = 40_000;
const MOST_SHOWN: usize = 4_000_000;
/// The lines up to which a working that was only offered is shown.
const MOST_OFFERED: usize = 22;

#[derive(Default)]
pub struct State {
    pub request: Arc<Request>,
    pub count: u64,
    pub error: Option<Json>,
    /// While an expression is evaluated for the client itself, its result is kept here and nothing is shown.
    pub captured: Option<Json>,
    shown: usize,
}

#[derive(Clone)]
pub struct Cell {
    pub outgoing: Sender<Outgoing>,
    pub state: Arc<Mutex<State>>,
}

impl State {
    fn is_silent(&self) -> bool {
        self.request.content["silent"] == true || self.captured.is_some()
    }
}

fn result_bundle(value: &Value) -> Option<Json> {
    let text = match value {
        Value::Nothing => return None,
        Value::Verbatim(text) => text.to_string(),
        Value::Builtin(name) => builtins::find(name)?.signature(),
        Value::Function(closure) if !closure.definition.is_lambda => closure.signature(),
        Value::Function(_) => value.form().to_string(),
        _ => {
            let form = value.result_form();
            let text = form.to_string();
            return Some(match form {
                Form::Text(_) | Form::Words(_) if text.len() <= LONGEST_TYPESET => json!({"text/plain": text}),
                _ if text.len() <= LONGEST_TYPESET => json!({"text/plain": text, "text/latex": mathjax::result(&form)}),
                _ => json!({"text/plain": render::text::abridged(&form, &text, SCREEN)}),
            });
        }
    };
    Some(json!({"text/plain": text}))
}

impl Cell {
    pub fn begin(&self, request: Arc<Request>) {
        let mut state = self.state.lock().unwrap();
        *state = State { request, count: state.count, ..State::default() };
    }

    pub fn post(&self, message: impl FnOnce(Arc<Request>) -> Outgoing) {
        let request = self.state.lock().unwrap().request.clone();
        _ = self.outgoing.blocking_send(message(request));
    }

    pub fn broadcast(&self, kind: &'static str, content: Json) {
        self.post(|request| Outgoing::Broadcast(request, kind, content));
    }

    /// Whether so many more bytes are to be shown. The first that are not leave a notice.
    fn admits(&self, bytes: usize) -> bool {
        let mut state = self.state.lock().unwrap();
        let (had_room, is_silent) = (state.shown <= MOST_SHOWN, state.is_silent());
        state.shown += bytes;
        let has_room = state.shown <= MOST_SHOWN;
        drop(state);
        if had_room && !has_room && !is_silent {
            self.post(|request| {
                Outgoing::Text(request, "stderr", "(the rest of this cell's output is left out)\n".into())
            });
        }
        has_room && !is_silent
    }

    pub fn write(&self, stream: &'static str, line: &str) {
        if self.admits(line.len() + 1) {
            self.post(|request| Outgoing::Text(request, stream, format!("{line}\n")));
        }
    }

    fn display(&self, data: Json) {
        if self.admits(data.to_string().len()) {
            self.broadcast("display_data", json!({"data": data, "metadata": {}}));
        }
    }

    fn working(&self, steps: &[Step], is_requested: bool) {
        let lines = render::steps::lines(steps, SCREEN);
        if lines.is_empty() || !is_requested && lines.len() > MOST_OFFERED {
            return;
        }
        let text = lines.join("\n");
        let is_short = text.len() <= LONGEST_WORKING
            && render::steps::lines(steps, Screen::PLAIN).concat().len() <= LONGEST_WORKING;
        self.display(if is_short {
            json!({"text/plain": text, "text/latex": mathjax::working(steps)})
        } else {
            json!({"text/plain": text})
        });
    }
}

impl Outlet for Cell {
    fn show(&mut self, output: Output) {
        match output {
            Output::Line(forms) => {
                self.write("stdout", &forms.iter().map(Form::to_string).collect::<Vec<_>>().join(" "))
            }
            Output::Table(rows) => self.working(&rows, true),
            Output::Help(page) => self.write("stdout", &render::help::page(&page, SCREEN)),
            Output::Plot(picture) => self.display(json!({
                "image/svg+xml": render::svg::document(&picture),
                "text/plain": render::braille::draw(&picture, Screen::PLAIN),
            })),
        }
    }

    fn finish(&mut self, report: Report, source: &Source, span: Span) -> Option<Kind> {
        let working = catch_all(|| self.working(&report.steps, report.steps_requested));
        match report.outcome.and_then(|value| working.and_then(|()| catch_all(|| result_bundle(&value))).at(span)) {
            Ok(data) => {
                if let Some(captured) = &mut self.state.lock().unwrap().captured {
                    *captured = data.unwrap_or_else(|| json!({}));
                    return None;
                }
                let data = data.filter(|data| self.admits(data.to_string().len()))?;
                let count = self.state.lock().unwrap().count;
                self.broadcast("execute_result", json!({"execution_count": count, "data": data, "metadata": {}}));
                if !report.note.is_empty() {
                    let (text, latex) = (render::steps::sentence(&report.note), mathjax::note(&report.note));
                    self.display(json!({"text/plain": text, "text/latex": latex}));
                }
                None
            }
            Err(fault) => {
                let (error, text) = (&fault.0.error, render::errors::report(&fault.0, source, SCREEN));
                let traceback: Vec<&str> = text.lines().collect();
                let content = json!({"ename": error.kind.name(), "evalue": error.to_string(), "traceback": traceback});
                let is_silent = self.state.lock().unwrap().is_silent();
                if !is_silent {
                    self.broadcast("error", content.clone());
                }
                self.state.lock().unwrap().error = Some(content);
                Some(error.kind)
            }
        }
    }
}
