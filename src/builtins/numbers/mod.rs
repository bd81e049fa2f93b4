//! Integers, and real, complex and algebraic numbers.

pub mod algebraic;
pub mod gaussian;
pub mod integers;
pub mod parts;
