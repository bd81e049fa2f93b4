//! A front for each operation on scalars: it picks the ring, and the algorithm.

#[macro_use]
pub mod coefficients;
#[macro_use]
mod extension;

pub mod approximation;
pub mod factoring;
pub mod gcd;
mod linear_algebra;
pub mod minimal_polynomial;
mod modulus;
pub mod polynomial;
pub mod resultant;
pub mod root_sum;
pub mod roots;
mod substitution;
mod tower_factors;

pub use modulus::Modulus;
