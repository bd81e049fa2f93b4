//! The roots of integer polynomials: certified enclosures of them, and polynomials built from them.

pub mod ball;
pub mod complex;
mod complex_isolation;
pub mod composed;
pub mod elementary;
pub mod interval;
pub mod real_isolation;
pub mod roots;
mod splitting;
