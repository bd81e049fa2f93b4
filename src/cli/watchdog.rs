//! Ctrl-C, and the thread that keeps an eye on a running statement: its deadline, its memory and its progress.

use super::status::INTERRUPTED;
use super::{console, memory};
use crate::algebra::budget::{self, Limit, Stop};
use std::io::IsTerminal;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, Mutex};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(25);
const PROGRESS_AFTER: Duration = Duration::from_secs(1);

/// When the running statement began.
static RUNNING: Mutex<Option<Instant>> = Mutex::new(None);
static WAKE: Condvar = Condvar::new();
static IS_ASLEEP: AtomicBool = AtomicBool::new(false);
pub static AT_PROMPT: AtomicBool = AtomicBool::new(false);

pub fn start() {
    // Without either of these the program still works, only less politely.
    _ = ctrlc::set_handler(interrupt);
    _ = std::thread::Builder::new().spawn(watch);
}

fn interrupt() {
    budget::stop(Stop::Interrupted);
    if AT_PROMPT.load(Relaxed) {
        return;
    }
    // A running statement reports the interruption itself; a blocked read or write cannot.
    std::thread::sleep(Duration::from_millis(if RUNNING.lock().unwrap().is_some() { 900 } else { 50 }));
    console::hide_progress();
    console::flush_if_free();
    std::process::exit(INTERRUPTED.into())
}

fn resident_megabytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64 >> 20)
}

fn watch() {
    let shows_progress = std::io::stderr().is_terminal();
    let mut at_start = (None, 0);
    if let Some(megabytes) = memory::usable_megabytes() {
        Limit::Memory.lower_default(megabytes);
    }
    loop {
        std::thread::sleep(TICK);
        console::flush_if_free();
        let running = RUNNING.lock().unwrap();
        let Some(began) = *running else {
            IS_ASLEEP.store(true, Relaxed);
            drop(WAKE.wait(running));
            continue;
        };
        budget::enforce_deadline();
        // A statement is only stopped for memory while it grows, so that one can still free some.
        let megabytes = resident_megabytes();
        if at_start.0 != Some(began) {
            at_start = (Some(began), megabytes);
        }
        if megabytes > Limit::Memory.get().max(at_start.1 + 16) {
            budget::stop(Stop::Memory);
        }
        if shows_progress && began.elapsed() > PROGRESS_AFTER {
            let phase = budget::phase().map_or("working".into(), |phase| {
                format!(
                    "{}: {}{}",
                    phase.name,
                    phase.done,
                    if phase.total > 0 { format!(" of {}", phase.total) } else { String::new() }
                )
            });
            console::show_progress(format!("{} s, {phase} (Ctrl-C stops it)", began.elapsed().as_secs()));
        }
    }
}

/// Runs `work` under watch.
pub fn supervise<T>(timeout: Option<Duration>, work: impl FnOnce() -> T) -> T {
    let began = Instant::now();
    budget::start(timeout.map(|timeout| began + timeout));
    *RUNNING.lock().unwrap() = Some(began);
    if IS_ASLEEP.swap(false, Relaxed) {
        WAKE.notify_one();
    }
    let outcome = work();
    *RUNNING.lock().unwrap() = None;
    budget::start(None);
    console::hide_progress();
    outcome
}
