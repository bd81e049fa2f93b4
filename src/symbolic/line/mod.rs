//! Functions on the real line: their zeros, the points where they break, and proved numerical work between those.

pub mod breaks;
pub mod domain;
mod elimination;
mod end_bounds;
pub mod float;
mod inversion;
pub mod isolation;
mod monotony;
pub mod quadrature;
pub mod zeros;
