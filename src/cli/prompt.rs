//! The interactive prompt.

use super::completion::Assistant;
use super::flags::Input;
use super::session::{Flow, Session};
use super::status::BAD_USAGE;
use super::{console, history, watchdog};
use crate::algebra::budget;
use crate::syntax::reader::Reader;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use std::path::Path;

const HISTORY_ENTRIES: usize = 100_000;

fn warn_of_history(path: &Path, cause: std::io::Error) {
    console::report(&format!("warning: the history is not kept in {}: {cause}", path.display()));
}

fn editor(session: &Session) -> rustyline::Result<Editor<Assistant, DefaultHistory>> {
    let colours = if session.printer.screen().colour { ColorMode::Enabled } else { ColorMode::Disabled };
    let mut editor = Editor::with_config(
        Config::builder()
            .max_history_size(HISTORY_ENTRIES)?
            .completion_type(CompletionType::List)
            .completion_prompt_limit(usize::MAX)
            .color_mode(colours)
            .build(),
    )?;
    editor.set_helper(Some(Assistant::default()));
    Ok(editor)
}

/// Reads lines until the statement is whole. Two empty ones end it too, so that its error shows.
fn read_entry(editor: &mut Editor<Assistant, DefaultHistory>) -> rustyline::Result<String> {
    let mut entry = editor.readline("bezout> ")?;
    loop {
        let mut reader = Reader::new(None);
        entry.split('\n').filter(|line| !line.starts_with(':')).for_each(|line| _ = reader.push(line));
        if reader.is_idle() || entry.ends_with("\n\n") {
            return Ok(entry);
        }
        entry.push('\n');
        match editor.readline(&format!("  {}...> ", reader.open_bracket().unwrap_or(' '))) {
            Err(ReadlineError::Eof) => return Ok(entry),
            line => entry += &line?,
        }
    }
}

/// Runs `init.cas` from the platform's configuration folder, if there is one. Its errors are only reported.
pub fn run_init(session: &mut Session) {
    let path = directories::ProjectDirs::from("", "", "bezout").map(|folders| folders.config_dir().join("init.cas"));
    if let Some(path) = path.filter(|path| path.exists()) {
        session.run_input(&Input::File(path));
    }
}

pub fn run(session: &mut Session) -> u8 {
    converse(session).unwrap_or_else(|cause| {
        console::report(&format!("bezout: cannot read from the terminal: {cause}"));
        BAD_USAGE
    })
}

fn converse(session: &mut Session) -> rustyline::Result<u8> {
    let mut editor = editor(session)?;
    let mut history_file = history::path();
    if let Some(path) = &history_file {
        for entry in history::read(path).map_err(|cause| warn_of_history(path, cause)).unwrap_or_default() {
            editor.add_history_entry(entry)?;
        }
    }
    session.at_prompt = true;
    watchdog::AT_PROMPT.store(true, std::sync::atomic::Ordering::Relaxed);
    console::report(&format!(
        "bezout {}. Type help for help, :format pretty for drawn formulas, or Ctrl-D to leave.",
        env!("CARGO_PKG_VERSION")
    ));
    loop {
        console::flush();
        if let Some(assistant) = editor.helper_mut() {
            assistant.variables = session.variable_names();
        }
        let entry = match read_entry(&mut editor) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                console::report("\nsyntax error: this line holds a byte that is not UTF-8; set the terminal to UTF-8");
                continue;
            }
            Err(cause) => return Err(cause),
        };
        if editor.add_history_entry(entry.trim_end())?
            && let Some(path) = &history_file
            && let Err(cause) = history::append(path, entry.trim_end())
        {
            warn_of_history(path, cause);
            history_file = None;
        }
        budget::resume();
        if session.run_input(&Input::Text(entry)) == Flow::Stop(0) {
            return Ok(0);
        }
    }
}
