//! Threads, started only when a piece of work is large enough to repay them.

use rayon::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static REQUESTED: AtomicUsize = AtomicUsize::new(0);

pub fn set_threads(count: usize) {
    REQUESTED.store(count, Relaxed);
}

/// The number of threads. The first call starts them, with the caller as one of the pool.
pub fn threads() -> usize {
    static STARTED: OnceLock<usize> = OnceLock::new();
    *STARTED.get_or_init(|| {
        let count = match REQUESTED.load(Relaxed) {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            count => count,
        };
        let pool = || rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(16 << 20).use_current_thread();
        if count > 1 && pool().build_global().is_ok() { count } else { 1 }
    })
}

/// Word operations from which work is shared, and that must have been worth sharing before threads are started.
const LEAST_SHARED: usize = 40_000;
const STARTING_COST: usize = 2_000_000;

/// `work` counts word operations, roughly.
fn worthwhile(work: usize) -> bool {
    static SEEN: AtomicUsize = AtomicUsize::new(0);
    if work > LEAST_SHARED && SEEN.load(Relaxed) < STARTING_COST {
        SEEN.fetch_add(work.min(STARTING_COST), Relaxed);
    }
    work > LEAST_SHARED && SEEN.load(Relaxed) >= STARTING_COST && threads() > 1
}

/// Every share unwinds on its own when the budget is spent, so there must not be millions of them.
fn least_share(tasks: usize) -> usize {
    tasks.div_ceil(256 * threads())
}

pub fn join<A: Send, B: Send>(work: usize, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    if worthwhile(work) { rayon::join(a, b) } else { (a(), b()) }
}

/// `[task(0), ..., task(count - 1)]`, where `work` is the cost of them all.
pub fn map<T: Send>(count: usize, work: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count > 1 && worthwhile(work) {
        let task: &(dyn Fn(usize) -> T + Sync) = &task;
        (0..count).into_par_iter().with_min_len(least_share(count)).map(task).collect()
    } else {
        (0..count).map(task).collect()
    }
}

/// Runs `task(index, chunk)` on each chunk of `size` items.
pub fn chunks<T: Send>(items: &mut [T], size: usize, work: usize, task: impl Fn(usize, &mut [T]) + Sync) {
    if items.len() > size && worthwhile(work) {
        let task: &(dyn Fn(usize, &mut [T]) + Sync) = &task;
        let share = least_share(items.len() / size);
        items.par_chunks_mut(size).with_min_len(share).enumerate().for_each(|(index, chunk)| task(index, chunk));
    } else {
        items.chunks_mut(size).enumerate().for_each(|(index, chunk)| task(index, chunk));
    }
}
