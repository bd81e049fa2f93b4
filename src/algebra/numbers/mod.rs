//! Elementary number theory.

pub mod arithmetic;
pub mod bernoulli;
pub mod continued_fractions;
pub mod elliptic;
pub mod gaussian;
pub mod groups;
mod index_calculus;
pub mod number_field;
pub mod primality;
pub mod quadratic;
pub mod sequences;
pub mod units;
