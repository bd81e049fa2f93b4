//! Standard output and standard error, shared with the watchdog.
//!
//! Output is buffered, and flushed before waiting for input and at each tick of the watchdog.

use super::status::FAILED;
use crate::render::Screen;
use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{LazyLock, Mutex, OnceLock};

static OUT: LazyLock<Mutex<BufWriter<Stdout>>> =
    LazyLock::new(|| Mutex::new(BufWriter::with_capacity(1 << 16, io::stdout())));
static PROGRESS: Mutex<Option<ProgressBar>> = Mutex::new(None);

type Diversion = Box<dyn Fn(&str) + Send + Sync>;
/// Where reports go in place of standard error.
pub static DIVERSION: OnceLock<Diversion> = OnceLock::new();

/// A closed pipe ends the program quietly.
fn check(outcome: io::Result<()>) {
    let Err(cause) = outcome else { return };
    if cause.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0)
    }
    _ = writeln!(io::stderr(), "bezout: cannot write the output: {cause}");
    std::process::exit(FAILED.into())
}

pub fn print(line: &str) {
    hide_progress();
    let mut out = OUT.lock().unwrap();
    check(out.write_all(line.as_bytes()).and_then(|()| out.write_all(b"\n")));
}

pub fn flush() {
    check(OUT.lock().unwrap().flush());
}

/// Does not wait for a write that is blocked.
pub fn flush_if_free() {
    if let Ok(mut out) = OUT.try_lock() {
        check(out.flush());
    }
}

/// To standard error, after whatever was printed before.
pub fn report(message: &str) {
    if let Some(elsewhere) = DIVERSION.get() {
        return elsewhere(message);
    }
    hide_progress();
    flush();
    _ = writeln!(io::stderr(), "{message}");
}

pub fn show_progress(message: String) {
    // Where reports are diverted, the terminal is somebody else's.
    if DIVERSION.get().is_some() {
        return;
    }
    let style = || ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
    let mut progress = PROGRESS.lock().unwrap();
    let bar = progress.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
    bar.set_message(message);
    bar.tick();
}

pub fn hide_progress() {
    if let Some(bar) = PROGRESS.lock().unwrap().take() {
        bar.finish_and_clear();
    }
}

/// What a stream can show just now.
pub fn screen(is_terminal: bool, colour: ColorChoice) -> Screen {
    let size = || {
        terminal_size::terminal_size()
            .map_or((80, 24), |(width, height)| (usize::from(width.0).max(20), usize::from(height.0)))
    };
    let is_welcome = || {
        std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
    };
    Screen {
        is_pretty: false,
        size: is_terminal.then(size),
        colour: colour == ColorChoice::Always || colour == ColorChoice::Auto && is_terminal && is_welcome(),
    }
}

pub fn error_screen(colour: ColorChoice) -> Screen {
    screen(io::stderr().is_terminal(), colour)
}
