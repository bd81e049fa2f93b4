//! Elementary number theory.

pub mod arithmetic;
pub mod bernoulli;
pub mod continued_fractions;
pub mod gaussian;
pub mod primality;
pub mod sequences;
pub mod units;
