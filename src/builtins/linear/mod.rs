//! Matrices.

pub mod forms;
pub mod matrices;
pub mod spectra;
