//! The upper half of the engine: all that knows the scalar. Its modules build on the ones listed before.

pub mod scalar;

pub mod functions;

pub mod display;
pub mod term;

pub mod decide;

pub mod cases;

#[macro_use]
pub mod modular;

pub mod linear;
pub mod numbers;
pub mod polynomial;

pub mod shape;

pub mod fractions;

pub mod expansion;

pub mod limit;

pub mod line;

pub mod witness;

pub mod integrate;
pub mod summation;

pub mod ode;
pub mod solve;

pub mod plot;

pub mod lessons;

#[cfg(test)]
mod testing;
