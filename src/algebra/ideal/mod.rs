//! Ideals of polynomials: Gröbner bases, the change of their order, and the points of those that have finitely many.

pub mod buchberger;
mod certificate;
pub mod division;
mod drift;
mod elimination;
pub mod f4;
mod lifting;
mod monomials;
pub mod order;
mod pairs;
pub mod quotient;
pub mod rational;
pub mod representation;
pub mod staircase;

#[cfg(test)]
mod tests;
