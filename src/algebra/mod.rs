//! The lower half of the engine: algorithms over rings. Its modules build on the ones listed before.

#[macro_use]
pub mod error;
pub mod budget;
pub mod cache;
pub mod collecting;
pub mod form;
pub mod parallel;
pub mod sorting;
#[macro_use]
pub mod steps;
#[macro_use]
pub mod method;

#[macro_use]
pub mod ntt;

pub mod integer;
pub mod ring;

pub mod matrix;
pub mod poly;

pub mod euclid;
pub mod field;

pub mod algebraic;
pub mod factor;
pub mod ideal;
pub mod numbers;
pub mod series;
pub mod special;

#[cfg(test)]
mod testing;
