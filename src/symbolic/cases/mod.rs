//! Values by cases: `piecewise`, and the conditions that it holds as scalars.

mod indicator;
mod piecewise;

pub use indicator::Test;
pub use piecewise::{Cases, Piecewise, has_cases, pruned};
