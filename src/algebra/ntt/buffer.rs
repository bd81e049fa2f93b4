//! Aligned scratch memory, recycled because fresh pages cost as much as a transform.

use super::lanes::Quad;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// Doubles that a thread may keep for later.
const MOST_KEPT: usize = 8 << 20;

#[derive(Default)]
struct Pool {
    by_size: Vec<Vec<Vec<f64>>>,
    kept: usize,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

/// A power of two of quads, with arbitrary contents.
pub struct Buffer {
    memory: Vec<f64>,
    start: usize,
    quads: usize,
}

impl Buffer {
    pub fn new(quads: usize) -> Buffer {
        let recycled = POOL.with_borrow_mut(|pool| {
            let memory = pool.by_size.get_mut(quads.ilog2() as usize)?.pop()?;
            pool.kept -= memory.len();
            Some(memory)
        });
        let memory = recycled.unwrap_or_else(|| vec![0.0; 4 * quads + 8]);
        Buffer { start: memory.as_ptr().addr().wrapping_neg() % 64 / 8, memory, quads }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        _ = POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            if pool.kept + self.memory.len() <= MOST_KEPT {
                pool.kept += self.memory.len();
                pool.by_size.resize_with(32, Vec::new);
                pool.by_size[self.quads.ilog2() as usize].push(std::mem::take(&mut self.memory));
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [Quad];

    fn deref(&self) -> &[Quad] {
        &self.memory[self.start..].as_chunks().0[..self.quads]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Quad] {
        &mut self.memory[self.start..].as_chunks_mut().0[..self.quads]
    }
}
