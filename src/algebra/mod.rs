//! The engine. It knows nothing of syntax, terminals or colours, and its modules build on the ones listed before.

#[macro_use]
pub mod error;
pub mod budget;
pub mod form;
pub mod parallel;
#[macro_use]
pub mod steps;

#[macro_use]
pub mod ntt;

pub mod integer;
pub mod ring;

pub mod matrix;
pub mod poly;

pub mod euclid;

pub mod algebraic;
pub mod factor;
pub mod series;

#[macro_use]
pub mod expr;

pub mod eliminate;
pub mod integrate;
pub mod ode;

pub mod plot;

#[cfg(test)]
mod tests;
