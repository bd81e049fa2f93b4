//! A front for each operation on scalars: it picks the ring, and the algorithm.

#[macro_use]
pub mod coefficients;
#[macro_use]
mod extension;
#[macro_use]
pub mod method;

pub mod approximation;
mod assumptions;
pub mod bound;
pub mod composed;
pub mod condition;
pub mod congruences;
pub mod continued_fractions;
pub mod determinant;
pub mod differentiation;
pub mod division;
pub mod euclid;
pub mod factoring;
pub mod gcd;
pub mod ideals;
pub mod kernels;
pub mod linear_algebra;
pub mod minimal_polynomial;
mod modular_arithmetic;
mod modular_factors;
pub mod modular_roots;
mod modulus;
pub mod normal_forms;
pub mod polynomial;
pub mod product;
pub mod radicals;
pub mod rational_factors;
mod reduction;
pub mod resultant;
pub mod root_sum;
pub mod roots;
pub mod spectrum;
pub mod sturm;
mod substitution;
pub mod tower_factors;
pub mod univariate;

pub use modulus::Modulus;
