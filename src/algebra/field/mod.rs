//! Number fields and finite fields. They invert by Euclid's algorithm, whose modular forms work in them in turn.

pub mod binary;
pub mod extension;
pub mod finite;
pub mod logarithms;
