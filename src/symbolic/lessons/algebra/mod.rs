//! The algebra of a first course: expanding, factoring, fractions, roots, logarithms and trigonometric identities.

pub mod expanding;
pub mod factoring;
pub mod fractions;
mod identities;
pub mod partial_fractions;
pub mod powers;
pub mod simplifying;
