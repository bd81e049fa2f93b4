//! Gcds of polynomials by their images: modulo primes, at points, and in larger fields.

pub mod modular_gcd;
mod number_field;
pub mod sampler;
pub mod small_field;
mod sparse;
pub mod zippel;
