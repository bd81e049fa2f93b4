//! Aligned scratch memory. Touching fresh pages costs as much as a transform, so buffers are recycled, and large
//! ones ask for huge pages.

use super::lanes::Quad;
use memmap2::MmapMut;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// Quads that a thread may keep for later.
const MOST_KEPT: usize = 2 << 20;
const HUGE_PAGE: usize = 2 << 20;

#[derive(Debug)]
enum Memory {
    Heap(Vec<f64>),
    Mapped(MmapMut),
}

#[derive(Default)]
struct Pool {
    by_size: Vec<Vec<Memory>>,
    kept: usize,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

impl Memory {
    /// With room to spare for alignment.
    fn new(quads: usize) -> Memory {
        let bytes = quads * size_of::<Quad>();
        match (bytes >= HUGE_PAGE / 2).then(|| MmapMut::map_anon(bytes.max(HUGE_PAGE) + HUGE_PAGE)) {
            Some(Ok(map)) => {
                #[cfg(target_os = "linux")]
                map.advise(memmap2::Advice::HugePage).ok();
                Memory::Mapped(map)
            }
            _ => Memory::Heap(vec![0.0; 4 * quads + 8]),
        }
    }
}

/// A power of two of quads, with arbitrary contents.
#[derive(Debug)]
pub struct Buffer {
    memory: Memory,
    start: usize,
    quads: usize,
}

impl Buffer {
    pub fn new(quads: usize) -> Buffer {
        let recycled = POOL.with_borrow_mut(|pool| {
            pool.by_size.get_mut(quads.ilog2() as usize)?.pop().inspect(|_| pool.kept -= quads)
        });
        let memory = recycled.unwrap_or_else(|| Memory::new(quads));
        let gap = match &memory {
            Memory::Heap(values) => values.as_ptr().addr().wrapping_neg() % 64,
            Memory::Mapped(map) => map.as_ptr().addr().wrapping_neg() % HUGE_PAGE,
        };
        Buffer { start: gap / size_of::<f64>(), memory, quads }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        _ = POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            if pool.kept + self.quads <= MOST_KEPT {
                pool.kept += self.quads;
                pool.by_size.resize_with(32, Vec::new);
                pool.by_size[self.quads.ilog2() as usize]
                    .push(std::mem::replace(&mut self.memory, Memory::Heap(Vec::new())));
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [Quad];

    fn deref(&self) -> &[Quad] {
        let values: &[f64] = match &self.memory {
            Memory::Heap(values) => values,
            Memory::Mapped(map) => bytemuck::cast_slice(map),
        };
        &values[self.start..].as_chunks().0[..self.quads]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Quad] {
        let values: &mut [f64] = match &mut self.memory {
            Memory::Heap(values) => values,
            Memory::Mapped(map) => bytemuck::cast_slice_mut(map),
        };
        &mut values[self.start..].as_chunks_mut().0[..self.quads]
    }
}
