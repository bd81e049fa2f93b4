//! The kernel for Jupyter notebooks: it answers each request on the interpreter's thread.

mod cell;
mod sockets;
mod wire;

use super::completion::{Assistant, open_call};
use super::flags::{Flags, Input};
use super::session::{Flow, Session};
use super::{console, watchdog};
use crate::algebra::budget;
use crate::algebra::error::{Error, catch_all};
use crate::builtins::{self, help};
use crate::eval::files::write_atomically;
use crate::syntax::reader::Reader;
use crate::{render, syntax};
use cell::Cell;
use jupyter_protocol::ConnectionInfo;
use serde_json::{Value, json};
use sockets::Outgoing;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;
use wire::Request;

/// The time that a message may take to arrive once it has been sent.
const IN_TRANSIT: Duration = Duration::from_millis(25);

fn data_directory() -> Option<PathBuf> {
    let chosen = std::env::var_os("JUPYTER_DATA_DIR").filter(|path| !path.is_empty()).map(PathBuf::from);
    let usual = |base: directories::BaseDirs| {
        if cfg!(target_os = "macos") {
            base.home_dir().join("Library/Jupyter")
        } else {
            base.data_dir().join("jupyter")
        }
    };
    chosen.or_else(|| directories::BaseDirs::new().map(usual))
}

pub fn install() -> Result<(), String> {
    let directory = data_directory().ok_or("there is no home directory; set JUPYTER_DATA_DIR")?.join("kernels/bezout");
    let program = std::env::current_exe().map_err(|cause| format!("cannot find this program's own path: {cause}"))?;
    let specification = json!({
        "argv": [program.to_string_lossy(), "--kernel", "{connection_file}"],
        "display_name": "bezout",
        "language": "bezout",
        "interrupt_mode": "message",
    });
    std::fs::create_dir_all(&directory)
        .and_then(|()| write_atomically(&directory.join("kernel.json"), &format!("{specification:#}\n"), true))
        .map_err(|cause| format!("cannot write to {}: {cause}", directory.display()))?;
    console::print(&format!("The kernel `bezout` is installed in {}", directory.display()));
    Ok(())
}

fn description() -> Value {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": "5.3",
        "implementation": "bezout",
        "implementation_version": version,
        "language_info": {"name": "bezout", "version": version, "mimetype": "text/plain", "file_extension": ".cas"},
        "banner": format!("bezout {version}. Type help for help."),
        "help_links": [],
    })
}

fn code(request: &Request) -> &str {
    request.content["code"].as_str().unwrap_or_default()
}

/// The code before the cursor, which Jupyter counts in characters, and after it.
fn around_cursor(request: &Request) -> (&str, &str) {
    let cursor =
        request.content["cursor_pos"].as_u64().and_then(|count| code(request).char_indices().nth(count as usize));
    code(request).split_at(cursor.map_or(code(request).len(), |(byte, _)| byte))
}

fn complete(session: &Session, request: &Request) -> Value {
    let typed = around_cursor(request).0;
    let line = typed.rsplit('\n').next().filter(|_| open_call(typed).is_none()).unwrap_or(typed);
    let mut assistant = Assistant::default();
    assistant.variables = session.variable_names();
    let (start, matches) = assistant.words(line);
    let end = typed.chars().count();
    let start = end - line[start..].chars().count();
    json!({"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {}})
}

fn inspect(session: &Session, request: &Request) -> Value {
    let (before, after) = around_cursor(request);
    let is_in_a_name = |c: char| c.is_alphanumeric() || c == '_';
    let (start, end) =
        (before.trim_end_matches(is_in_a_name).len(), after.len() - after.trim_start_matches(is_in_a_name).len());
    let word = code(request)[start..before.len() + end].trim_start_matches(|c: char| c.is_ascii_digit());
    let variable = session.environment.get(word).map(|value| format!("{word} := {}", value.value().form().brief()));
    let function = || builtins::find(word).or_else(|| open_call(before));
    let text = variable.or_else(|| Some(render::help::page(&help::Page::Function(function()?), cell::SCREEN)));
    let data = text.as_ref().map_or(json!({}), |text| json!({"text/plain": text}));
    json!({"status": "ok", "found": text.is_some(), "data": data, "metadata": {}})
}

fn completeness(request: &Request) -> Value {
    let mut reader = Reader::new(None);
    let mut is_valid = true;
    for line in code(request).lines() {
        if reader.is_idle() && line.trim_start().starts_with(':') {
            reader.skip_line();
        } else if let Some(chunk) = reader.push(line) {
            is_valid &= chunk.statements.iter().all(|&span| syntax::parse(&chunk, span).is_ok());
        }
    }
    match (is_valid, reader.is_idle()) {
        (false, _) => json!({"status": "invalid"}),
        (true, true) => json!({"status": "complete"}),
        (true, false) => json!({"status": "incomplete", "indent": "  "}),
    }
}

/// What the client wants evaluated after the cell. Nothing of it is shown, and `ans` stays.
fn user_expressions(session: &mut Session, cell: &Cell, request: &Request) -> Value {
    let last_result = session.environment.last_result.clone();
    let mut results = json!({});
    for (name, code) in request.content["user_expressions"].as_object().into_iter().flatten() {
        cell.state.lock().unwrap().captured = Some(json!({}));
        session.run_input(&Input::Text(code.as_str().unwrap_or_default().into()));
        let mut state = cell.state.lock().unwrap();
        let (data, error) = (state.captured.take(), state.error.take());
        let status = if error.is_some() { "error" } else { "ok" };
        results[name] = error.unwrap_or_else(|| json!({"data": data, "metadata": {}}));
        results[name]["status"] = status.into();
        session.environment.last_result = last_result.clone();
    }
    results
}

fn execute(session: &mut Session, cell: &Cell, request: &Request) -> Value {
    let is_silent = request.content["silent"] == true;
    let count = {
        let mut state = cell.state.lock().unwrap();
        state.count += u64::from(!is_silent && request.content["store_history"] != false);
        state.count
    };
    if !is_silent {
        cell.broadcast("execute_input", json!({"code": code(request), "execution_count": count}));
    }
    let has_failed = !matches!(session.run_input(&Input::Text(code(request).into())), Flow::Continue | Flow::Stop(0));
    let of_a_command =
        || has_failed.then(|| json!({"ename": "command", "evalue": "a command failed", "traceback": []}));
    let error = cell.state.lock().unwrap().error.take().or_else(of_a_command);
    let status = if error.is_some() { "error" } else { "ok" };
    let mut reply =
        error.unwrap_or_else(|| json!({"user_expressions": user_expressions(session, cell, request), "payload": []}));
    (reply["status"], reply["execution_count"]) = (status.into(), count.into());
    reply
}

/// `None` for a request of a kind that has no reply here.
fn answer(session: &mut Session, cell: &Cell, request: &Request, is_aborting: bool) -> Option<Value> {
    Some(match request.kind() {
        "kernel_info_request" => description(),
        "execute_request" if is_aborting => {
            json!({"status": "aborted", "execution_count": cell.state.lock().unwrap().count})
        }
        "execute_request" => execute(session, cell, request),
        "complete_request" => complete(session, request),
        "inspect_request" => inspect(session, request),
        "is_complete_request" => completeness(request),
        "history_request" => json!({"status": "ok", "history": []}),
        "comm_info_request" => json!({"status": "ok", "comms": {}}),
        "comm_open" => {
            // The kernel knows no target, so the channel is closed at once.
            cell.broadcast("comm_close", json!({"comm_id": request.content["comm_id"], "data": {}}));
            return None;
        }
        "shutdown_request" => json!({"status": "ok", "restart": request.content["restart"] == true}),
        _ => return None,
    })
}

/// The process that the kernel hangs on, if Jupyter has started it. In a container that may be process 1.
fn parent() -> Option<u32> {
    #[cfg(unix)]
    return std::env::var_os("JPY_PARENT_PID").map(|_| std::os::unix::process::parent_id());
    #[cfg(not(unix))]
    None
}

fn connection(file: &Path) -> Result<ConnectionInfo, String> {
    let text = std::fs::read(file).map_err(|cause| format!("cannot read {}: {cause}", file.display()))?;
    let found: ConnectionInfo =
        serde_json::from_slice(&text).map_err(|cause| format!("{} is no connection file: {cause}", file.display()))?;
    if !found.key.is_empty() && found.signature_scheme != "hmac-sha256" {
        return Err(format!("the kernel signs with hmac-sha256, not with {}", found.signature_scheme));
    }
    Ok(found)
}

pub fn serve(flags: &Flags, file: &Path) -> Result<(), String> {
    watchdog::AT_PROMPT.store(true, std::sync::atomic::Ordering::Relaxed);
    let first_parent = parent();
    let (requests, outgoing) = sockets::open(&connection(file)?)?;
    let cell = Cell { outgoing, state: Arc::default() };
    let mut session = Session::new(flags);
    (session.at_prompt, session.printer.is_terminal) = (true, true);
    session.printer.outlet = Some(Box::new(cell.clone()));
    session.printer.colour = clap::ColorChoice::Never;
    let reporter = cell.clone();
    _ = console::DIVERSION.set(Box::new(move |message| reporter.write("stderr", message)));
    // The requests that were waiting when a cell failed.
    let mut behind_a_failure = VecDeque::new();
    loop {
        let is_aborting = !behind_a_failure.is_empty();
        let request =
            match behind_a_failure.pop_front().map_or_else(|| requests.recv_timeout(Duration::from_secs(2)), Ok) {
                Ok(request) => Arc::new(request),
                // A new parent means that Jupyter has died without a word.
                Err(RecvTimeoutError::Timeout) if parent() == first_parent => continue,
                Err(_) => return Ok(()),
            };
        budget::resume();
        cell.begin(request.clone());
        cell.broadcast("status", json!({"execution_state": "busy"}));
        let failure = |error: Error| {
            Some(json!({"status": "error", "ename": error.kind.name(), "evalue": error.to_string(), "traceback": []}))
        };
        if let Some(reply) = catch_all(|| answer(&mut session, &cell, &request, is_aborting)).unwrap_or_else(failure) {
            if reply["status"] == "error" && request.content["stop_on_error"] != false {
                behind_a_failure.extend(std::iter::from_fn(|| requests.recv_timeout(IN_TRANSIT).ok()));
            }
            cell.post(|request| Outgoing::Reply(request, reply));
        }
        cell.broadcast("status", json!({"execution_state": "idle"}));
        if request.kind() == "shutdown_request" {
            std::thread::sleep(5 * IN_TRANSIT);
            return Ok(());
        }
    }
}
