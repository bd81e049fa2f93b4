//! Threads, started only when a piece of work is large enough to repay them.
//!
//! Rayon is reached through `both` alone, so that it is compiled once and not for every closure.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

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
        let pool = || rayon_core::ThreadPoolBuilder::new().num_threads(count).stack_size(16 << 20).use_current_thread();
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
    tasks.div_ceil(32 * threads())
}

type Job<'a> = &'a mut (dyn FnMut() + Send);

fn both(a: Job, b: Job) {
    rayon_core::join(a, b);
}

fn for_each_index(whole: Range<usize>, task: &(dyn Fn(usize) + Sync)) {
    if whole.len() == 1 {
        return task(whole.start);
    }
    let middle = whole.start.midpoint(whole.end);
    both(&mut || for_each_index(whole.start..middle, task), &mut || for_each_index(middle..whole.end, task));
}

pub fn join<A: Send, B: Send>(work: usize, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut a, mut b) = (Some(a), Some(b));
    let (mut left, mut right) = (None, None);
    let first: Job = &mut || left = a.take().map(|a| a());
    let second: Job = &mut || right = b.take().map(|b| b());
    if worthwhile(work) {
        both(first, second);
    } else {
        first();
        second();
    }
    left.zip(right).expect("both have run")
}

/// `[task(0), ..., task(count - 1)]`, where `work` is the cost of them all.
pub fn map<T: Send>(count: usize, work: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    map_dyn(count, work, &task)
}

fn map_dyn<T: Send>(count: usize, work: usize, task: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let run = |range: Range<usize>| range.map(task).collect::<Vec<T>>();
    if count <= 1 || !worthwhile(work) {
        return run(0..count);
    }
    let share = least_share(count);
    let parts: Vec<Mutex<Vec<T>>> = (0..count.div_ceil(share)).map(|_| Mutex::default()).collect();
    for_each_index(0..parts.len(), &|k| {
        let part = run(k * share..count.min((k + 1) * share));
        *parts[k].lock().unwrap() = part;
    });
    let mut results = Vec::with_capacity(count);
    for part in parts {
        results.append(&mut part.into_inner().unwrap());
    }
    results
}

/// Runs `task(index, chunk)` on each chunk of `size` items.
pub fn chunks<T: Send>(items: &mut [T], size: usize, work: usize, task: impl Fn(usize, &mut [T]) + Sync) {
    if items.len() > size && worthwhile(work) {
        shared_chunks(items, size, 0, least_share(items.len() / size), &task);
    } else {
        items.chunks_mut(size).enumerate().for_each(|(index, chunk)| task(index, chunk));
    }
}

fn shared_chunks<T: Send>(
    items: &mut [T],
    size: usize,
    first: usize,
    share: usize,
    task: &(dyn Fn(usize, &mut [T]) + Sync),
) {
    let count = items.len().div_ceil(size);
    if count <= share {
        return (first..).zip(items.chunks_mut(size)).for_each(|(index, chunk)| task(index, chunk));
    }
    let (low, high) = items.split_at_mut(count / 2 * size);
    both(&mut || shared_chunks(low, size, first, share, task), &mut || {
        shared_chunks(high, size, first + count / 2, share, task)
    });
}
