//! Functions, limits, integrals, series, sums and differential equations.

pub mod derivatives;
pub mod elementary;
pub mod integration;
pub mod limits;
pub mod ode;
pub mod series;
pub mod sums;
