//! From an antiderivative that is right to the one that a person would write.

pub mod continuity;
pub mod layout;
pub mod polishing;
