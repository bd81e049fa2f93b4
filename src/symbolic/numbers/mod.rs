//! Constants: their decimals, continued fractions and minimal polynomials, and the ends of intervals.

pub mod approximation;
pub mod bound;
pub mod continued_fractions;
pub mod minimal_polynomial;
pub mod quadratic_rings;
