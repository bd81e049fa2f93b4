//! The interactive prompt and its history.

use super::completion::Assistant;
use super::flags::Input;
use super::session::{Flow, Session};
use super::{BAD_USAGE, console, watchdog};
use crate::algebra::budget;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use std::path::PathBuf;

const HISTORY_ENTRIES: usize = 100_000;

/// In the platform's data directory. The file exists before two prompts can race to create it.
fn history_file() -> std::io::Result<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "bezout")
        .ok_or_else(|| std::io::Error::other("there is no home directory"))?;
    std::fs::create_dir_all(folders.data_dir())?;
    let path = folders.data_dir().join("history");
    if let Ok(mut file) = std::fs::File::create_new(&path) {
        std::io::Write::write_all(&mut file, b"#V2\n")?;
    }
    Ok(path)
}

fn editor(session: &Session) -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let colours = if session.printer.screen().colour { ColorMode::Enabled } else { ColorMode::Disabled };
    let mut editor = Editor::with_config(
        Config::builder()
            .max_history_size(HISTORY_ENTRIES)?
            .completion_type(CompletionType::List)
            .color_mode(colours)
            .build(),
    )?;
    editor.set_helper(Some(Assistant::default()));
    Ok(editor)
}

pub fn run(session: &mut Session) -> u8 {
    converse(session).unwrap_or_else(|cause| {
        console::report(&format!("bezout: cannot read from the terminal: {cause}"));
        BAD_USAGE
    })
}

fn converse(session: &mut Session) -> rustyline::Result<u8> {
    let (mut editor, lost) = (editor(session)?, |cause: ReadlineError| {
        console::report(&format!("warning: the history is not kept: {cause}"))
    });
    let mut history = history_file()
        .map_err(ReadlineError::from)
        .and_then(|path| editor.load_history(&path).map(|()| path))
        .map_err(lost)
        .ok();
    session.at_prompt = true;
    watchdog::AT_PROMPT.store(true, std::sync::atomic::Ordering::Relaxed);
    console::report(&format!("bezout {}. Type help for help, or Ctrl-D to leave.", env!("CARGO_PKG_VERSION")));
    loop {
        console::flush();
        if let Some(assistant) = editor.helper_mut() {
            assistant.variables = session.environment.variables().iter().map(|(name, _)| name.to_string()).collect();
        }
        let entry = match editor.readline("bezout> ") {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(cause) => return Err(cause),
        };
        // Each entry is appended at once, under a lock, so that a crash or a second prompt loses none.
        if editor.add_history_entry(entry.trim_end())? {
            history = history.filter(|path| editor.append_history(path).map_err(lost).is_ok());
        }
        budget::resume();
        if session.run_input(&Input::Text(entry)) == Flow::Stop(0) {
            return Ok(0);
        }
    }
}
