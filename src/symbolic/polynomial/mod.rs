//! Scalars as polynomials. Each front picks the ring and the algorithm for one operation.

pub mod composed;
pub mod division;
pub mod euclid;
pub mod factoring;
pub mod gcd;
pub mod ideals;
pub mod product;
pub mod radicals;
pub mod rational_factors;
mod recognition;
pub mod resultant;
pub mod root_sum;
pub mod roots;
pub mod sturm;
pub mod tower_factors;
pub mod univariate;
