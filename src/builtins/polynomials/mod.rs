//! Polynomials: their parts, products, quotients, gcds, resultants, factors and ideals.

pub mod basics;
pub mod division;
pub mod factoring;
pub mod gcd;
pub mod ideals;
pub mod modular;
pub mod products;
pub mod resultants;
pub mod roots;
pub mod varieties;
