//! The one budget that every long loop consults: Ctrl-C, time, memory, size limits and progress.

use super::error::{Error, OrRaise, Reason, catch_all, raise};
use std::iter::Inspect;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU64};
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupted = 1,
    Timeout,
    Memory,
}

static STOP: AtomicU8 = AtomicU8::new(0);
static DEADLINE: Mutex<Option<Instant>> = Mutex::new(None);
static PHASE: Mutex<Option<Phase>> = Mutex::new(None);

/// Raises the reason to stop, if there is one. It costs one load, so inner loops may call it.
#[inline]
pub fn check() {
    let reason = STOP.load(Relaxed);
    if reason != 0 {
        stopped(reason)
    }
}

/// For a loop that only builds, copies or prints: on millions of items even that takes seconds.
pub trait Checked: Iterator + Sized {
    fn checked(self) -> Inspect<Self, impl FnMut(&Self::Item)> {
        self.inspect(|_| check())
    }
}

impl<I: Iterator> Checked for I {}

/// Items that are written between two checks.
const BATCH: usize = 1 << 16;

/// `to_vec` that can be stopped.
pub fn copied<T: Clone>(items: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.len());
    items.chunks(BATCH).checked().for_each(|batch| copy.extend_from_slice(batch));
    copy
}

/// `vec![value; count]` that can be stopped.
pub fn filled<T: Clone>(value: T, count: usize) -> Vec<T> {
    let mut items = Vec::with_capacity(count);
    while items.len() < count {
        check();
        items.resize(count.min(items.len() + BATCH), value.clone());
    }
    items
}

#[cold]
fn stopped(reason: u8) -> ! {
    raise(match reason {
        r if r == Stop::Interrupted as u8 => error!(Interrupted, "interrupted"),
        r if r == Stop::Timeout as u8 => error!(Timeout, "the time limit has passed").hint("see --timeout"),
        _ => Limit::Memory.exceeded().because(Reason::OutOfMemory),
    })
}

pub fn stop(reason: Stop) {
    // Ctrl-C outranks the other reasons, which a caller may clear and carry on from.
    if reason == Stop::Interrupted {
        STOP.store(reason as u8, Relaxed)
    } else {
        _ = STOP.compare_exchange(0, reason as u8, Relaxed, Relaxed)
    }
}

/// Forgets a pending Ctrl-C, once it has been reported.
pub fn resume() {
    STOP.store(0, Relaxed);
}

/// Begins a piece of work that must end by `deadline`, and returns the deadline that held before.
pub fn start(deadline: Option<Instant>) -> Option<Instant> {
    let mut current = DEADLINE.lock().unwrap();
    _ = STOP.fetch_update(Relaxed, Relaxed, |reason| (reason != Stop::Interrupted as u8).then_some(0));
    *PHASE.lock().unwrap() = None;
    std::mem::replace(&mut current, deadline)
}

/// Called by a timer, so that `check` never reads the clock.
pub fn enforce_deadline() {
    let deadline = DEADLINE.lock().unwrap();
    if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
        stop(Stop::Timeout);
    }
}

#[derive(Clone, Copy)]
pub struct Phase {
    pub name: &'static str,
    pub done: usize,
    pub total: usize,
}

/// Reports how far a long loop has come (`total` is 0 when unknown), and checks the budget.
pub fn progress(name: &'static str, done: usize, total: usize) {
    if let Ok(mut phase) = PHASE.try_lock() {
        *phase = Some(Phase { name, done, total });
    }
    check();
}

pub fn phase() -> Option<Phase> {
    *PHASE.lock().unwrap()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Nesting,
    Recursion,
    Degree,
    Digits,
    Terms,
    List,
    Matrix,
    Memory,
}

const LIMITS: [(Limit, &str, &str, u64); 8] = [
    (Limit::Nesting, "nesting", "levels of nesting", 500),
    (Limit::Recursion, "recursion", "nested calls", 10_000),
    (Limit::Degree, "degree", "in the degree of a dense polynomial or series", 20_000_000),
    (Limit::Digits, "digits", "digits in one value", 300_000_000),
    (Limit::Terms, "terms", "terms in one polynomial", 10_000_000),
    (Limit::List, "list", "items in a list", 10_000_000),
    (Limit::Matrix, "matrix", "entries in a matrix", 16_000_000),
    (Limit::Memory, "memory", "megabytes of memory", 2_500),
];

/// Deeper nesting would not fit the interpreter's stack.
pub const DEEPEST_NESTING: u64 = 10_000;

/// What the user has set; 0 stands for the default.
static CHOSEN: [AtomicU64; LIMITS.len()] = [const { AtomicU64::new(0) }; LIMITS.len()];

impl Limit {
    pub fn all() -> impl Iterator<Item = Limit> {
        LIMITS.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        LIMITS[self as usize].1
    }

    pub fn get(self) -> u64 {
        match CHOSEN[self as usize].load(Relaxed) {
            0 => LIMITS[self as usize].3,
            chosen => chosen,
        }
    }

    pub fn set(self, value: u64) {
        CHOSEN[self as usize].store(value, Relaxed);
    }

    /// Lowers the default, and leaves a choice of the user as it is.
    pub fn lower_default(self, value: u64) {
        _ = CHOSEN[self as usize].compare_exchange(0, value.clamp(1, self.get()), Relaxed, Relaxed);
    }

    /// Runs `work` with the limit at least this high.
    pub fn raised_to<T>(self, value: u64, work: impl FnOnce() -> T) -> T {
        let outer = CHOSEN[self as usize].swap(self.get().max(value), Relaxed);
        let outcome = catch_all(work);
        self.set(outer);
        outcome.or_raise()
    }

    pub fn exceeded(self) -> Error {
        error!(Limit, "this needs more than {} {}", self.get(), LIMITS[self as usize].2)
            .hint(format!("--limit {}=N raises the limit", self.name()))
    }

    /// Raises an error if something of this size may not be built.
    #[inline]
    pub fn admit(self, size: usize) {
        if size as u64 > self.get() {
            raise(self.exceeded())
        }
    }
}

/// Raises an error if a value with this many bits in all may not be built.
#[inline]
pub fn admit_bits(bits: f64) {
    Limit::Digits.admit((bits * std::f64::consts::LOG10_2) as usize);
}

/// Raises an error if memory cannot hold `count` numbers whose lengths rise to that of `count!`.
pub fn admit_factorials(count: f64) {
    let bits = count * count * count.max(1.0).log2() / 8.0;
    Limit::Memory.admit((bits / 8e6) as usize);
}
