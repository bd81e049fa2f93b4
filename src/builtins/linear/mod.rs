//! Matrices.

pub mod matrices;
pub mod spectra;
