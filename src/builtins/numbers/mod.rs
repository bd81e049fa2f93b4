//! Integers, and real, complex and algebraic numbers.

pub mod algebraic;
pub mod fields;
pub mod gaussian;
pub mod integers;
pub mod number_fields;
pub mod parts;
