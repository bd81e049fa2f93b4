//! The methods of a first course, which follow an expression as it was written.

pub mod differentiation;
