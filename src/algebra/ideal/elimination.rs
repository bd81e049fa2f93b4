//! The sparse elimination of F4, modulo a word prime.
//!
//! Rows are reduced a block at a time, interleaved in one dense array, so that a pivot row is read once for all of
//! them and is applied by vector instructions.

use crate::algebra::budget;
use crate::algebra::ntt::lanes::Lanes;
use crate::algebra::ring::{Ring, Word};
use std::borrow::Cow;

const BLOCK: usize = 16;
/// Below the first of these no sum overflows; below the second a product has a bit to spare.
const SMALL_BITS: [u32; 2] = [18, 31];

type Block = [u64; BLOCK];

/// A sparse row, whose columns are in rising order.
#[derive(Clone)]
pub struct Row<'a> {
    pub columns: Cow<'a, [u32]>,
    pub values: Cow<'a, [u64]>,
}

/// For each column, a monic row that starts there, if one is known.
pub struct Pivots<'a> {
    pub field: &'a Word,
    pub rows: Vec<Option<Row<'a>>>,
}

#[inline(always)]
fn apply(dense: &mut [Block], pivot: &Row, factors: Block, step: impl Fn(u64, u64, u64) -> u64) {
    for (&column, &c) in pivot.columns[1..].iter().zip(&pivot.values[1..]) {
        let block = &mut dense[column as usize];
        for lane in 0..BLOCK {
            block[lane] = step(block[lane], factors[lane], c);
        }
    }
}

/// Clears every column that has a pivot, and leaves residues in the others.
#[inline(always)]
fn sweep_with<L: Lanes>(pivots: &Pivots, dense: &mut [Block], first: usize) {
    let (field, p) = (pivots.field, pivots.field.m);
    let (square, reciprocal) = (p.wrapping_mul(p), u64::MAX / p);
    let narrow = |a: u64, b: u64| u64::from(a as u32) * u64::from(b as u32);
    for column in first..dense.len() {
        if dense[column].iter().fold(0, |any, value| any | value) == 0 {
            continue;
        }
        let residues = dense[column].map(|value| {
            let quotient = ((u128::from(value) * u128::from(reciprocal)) >> 64) as u64;
            let rest = value.wrapping_sub(quotient.wrapping_mul(p));
            rest.min(rest.wrapping_sub(p))
        });
        let Some(pivot) = &pivots.rows[column] else {
            dense[column] = residues;
            continue;
        };
        dense[column] = [0; BLOCK];
        if p.ilog2() < SMALL_BITS[0] {
            let factors = residues.map(|value| p.wrapping_sub(value));
            apply(dense, pivot, factors, |total, factor, c| total.wrapping_add(narrow(factor, c)));
        } else if p.ilog2() < SMALL_BITS[1] {
            apply(dense, pivot, residues, |total, factor, c| {
                let difference = total.wrapping_sub(narrow(factor, c));
                difference.wrapping_add(if (difference as i64) < 0 { square } else { 0 })
            });
        } else {
            apply(dense, pivot, residues, |total, factor, c| field.sub(&total, &field.mul(&factor, &c)));
        }
    }
}

vectorised!(fn sweep(pivots: &Pivots, dense: &mut [Block], first: usize) = sweep_with);

impl<'a> Pivots<'a> {
    /// The columns that are left, and each row on them. `dense` is all 0, before and after.
    fn reduced_block(&self, rows: &[Row], skipped: usize, dense: &mut [Block]) -> (Vec<u32>, Vec<Vec<u64>>) {
        budget::check();
        for (lane, row) in rows.iter().enumerate() {
            row.columns
                .iter()
                .zip(&*row.values)
                .skip(skipped)
                .for_each(|(&column, &c)| dense[column as usize][lane] = c);
        }
        let first =
            rows.iter().filter_map(|row| row.columns.get(skipped)).min().map_or(dense.len(), |&first| first as usize);
        sweep(self, dense, first);
        let is_left = |&column: &usize| self.rows[column].is_none() && dense[column] != [0; BLOCK];
        let columns: Vec<usize> = (first..dense.len()).filter(is_left).collect();
        let lanes = (0..rows.len()).map(|lane| columns.iter().map(|&column| dense[column][lane]).collect()).collect();
        columns.iter().for_each(|&column| dense[column] = [0; BLOCK]);
        (columns.into_iter().map(|column| column as u32).collect(), lanes)
    }

    fn sparse(columns: &[u32], values: &[u64]) -> (Vec<u32>, Vec<u64>) {
        columns.iter().zip(values).filter(|(_, c)| **c != 0).unzip()
    }

    /// Makes a pivot of each row that is independent of the known ones. Returns the index and the first column of each.
    pub fn extend(&mut self, rows: &[Row]) -> Vec<(usize, u32)> {
        let field = self.field;
        let mut dense = vec![[0; BLOCK]; self.rows.len()];
        let mut found = Vec::new();
        for (number, block) in rows.chunks(BLOCK).enumerate() {
            let (columns, mut lanes) = self.reduced_block(block, 0, &mut dense);
            for lane in 0..lanes.len() {
                let (current, later) = lanes[lane..].split_first_mut().expect("the lane exists");
                let Some(start) = current.iter().position(|&c| c != 0) else { continue };
                let inverse = field.inv(&current[start]);
                current[start..].iter_mut().for_each(|c| *c = field.mul(c, &inverse));
                for other in later.iter_mut().filter(|other| other[start] != 0) {
                    let factor = field.neg(&other[start]);
                    field.add_scaled(&mut other[start..], &current[start..], &factor);
                }
                let (used_columns, values) = Pivots::sparse(&columns, current);
                found.push((number * BLOCK + lane, columns[start]));
                self.rows[columns[start] as usize] = Some(Row { columns: used_columns.into(), values: values.into() });
            }
        }
        found
    }

    /// The pivots of these columns, each reduced by all the others.
    pub fn fully_reduced(&self, firsts: &[u32]) -> Vec<(Vec<u32>, Vec<u64>)> {
        let mut dense = vec![[0; BLOCK]; self.rows.len()];
        let mut found = Vec::new();
        for block in firsts.chunks(BLOCK) {
            let rows: Vec<Row> = block.iter().filter_map(|&first| self.rows[first as usize].clone()).collect();
            let (columns, lanes) = self.reduced_block(&rows, 1, &mut dense);
            for (&first, lane) in block.iter().zip(lanes) {
                let (columns, values) = Pivots::sparse(&columns, &lane);
                found.push(([vec![first], columns].concat(), [vec![1], values].concat()));
            }
        }
        found
    }
}
