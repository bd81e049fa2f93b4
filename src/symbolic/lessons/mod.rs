//! The methods of a first course. A lesson applies a teacher's rules to a term, one rule a line.
//!
//! A lesson is a solver of its own, and gives `None` where its rules do not reach. Its working is shown only if it ends
//! at the engine's result. Each line states its claim as a statement of the language, which the tests run.

pub mod algebra;
pub mod differential;
pub mod differentiation;
pub mod equations;
pub mod integrals;
pub mod limits;
pub mod matrices;
pub mod page;
pub mod relations;
mod rules;
pub mod sums;
pub mod verification;
