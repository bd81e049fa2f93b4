//! Lists, programs and the session.

pub mod iteration;
pub mod lists;
pub mod session;

pub mod programs;
