//! Functions on the real line: their zeros, the points where they break, and proved numerical work between those.

pub mod breaks;
pub mod domain;
mod elimination;
mod end_bounds;
pub mod float;
pub mod held_integral;
mod inversion;
pub mod isolation;
mod monotony;
pub mod parameters;
pub mod pieces;
pub mod quadrature;
pub mod stretches;
pub mod zeros;
