//! Scalars as polynomials. Each front picks the ring and the algorithm for one operation.

pub mod composed;
pub mod division;
pub mod euclid;
pub mod factoring;
pub mod galois;
pub mod gcd;
pub mod ideal_operations;
pub mod ideals;
pub mod number_fields;
pub mod plane_curves;
pub mod product;
pub mod radicals;
pub mod rational_factors;
mod recognition;
pub mod resultant;
pub mod root_sum;
pub mod roots;
pub mod sturm;
pub mod symmetric;
pub mod tower_factors;
pub mod univariate;

pub mod orthogonal;
