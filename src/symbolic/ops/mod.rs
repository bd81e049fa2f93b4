//! A front for each operation on scalars: it picks the ring, and the algorithm.

#[macro_use]
pub mod coefficients;
#[macro_use]
mod extension;
#[macro_use]
pub mod method;

pub mod approximation;
pub mod composed;
pub mod congruences;
pub mod division;
pub mod euclid;
pub mod factoring;
pub mod gcd;
pub mod linear_algebra;
pub mod minimal_polynomial;
mod modulus;
pub mod polynomial;
pub mod product;
pub mod resultant;
pub mod root_sum;
pub mod roots;
mod substitution;
mod tower_factors;

pub use modulus::Modulus;
