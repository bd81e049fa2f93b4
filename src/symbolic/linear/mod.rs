//! Matrices of scalars. Each front picks the ring and the algorithm for one operation.

pub mod determinant;
pub mod elimination;
pub mod normal_forms;
pub mod quadratic_forms;
pub mod similarity;
pub mod spectrum;
