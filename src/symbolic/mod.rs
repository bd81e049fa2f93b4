//! The upper half of the engine: all that knows the scalar. Its modules build on the ones listed before.

#[macro_use]
pub mod scalar;

pub mod integrate;
pub mod ode;
pub mod plot;
pub mod solve;
