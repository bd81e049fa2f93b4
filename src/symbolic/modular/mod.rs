//! Scalars under a modulus, and the choice of the fastest ring that holds them.

#[macro_use]
pub mod coefficients;
#[macro_use]
mod extension;

mod arithmetic;
pub mod congruences;
pub mod modular_factors;
pub mod modular_roots;
mod modulus;
mod reduction;
mod substitution;

pub use modulus::Modulus;
pub mod elliptic_curves;
pub mod finite_fields;
