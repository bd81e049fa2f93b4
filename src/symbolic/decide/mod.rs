//! The heavy forms of the scalar, made on demand: towers of independent generators, the one test for zero, signs,
//! and the normal form.

mod assumptions;
pub mod common_factor;
pub mod condition;
mod cube_roots;
mod cyclotomic;
mod half_angles;
pub mod harmonics;
pub mod kernels;
mod norm_bound;
mod normal;
mod numbers;
mod real;
mod restore;
mod sign;
pub mod simplify;
pub mod subfield;
pub mod tower;
mod verdict;
mod zero;

pub use half_angles::has_tangent;
pub use normal::in_exponentials;
pub use real::UNDECIDED_BITS;
pub use verdict::Verdict;
pub use zero::{have_no_relations, is_visibly_not_zero};

use crate::algebra::budget;
use crate::algebra::error::{Kind, catch, raise};

/// `None` if the work is out of reach or too large. Other errors, and a spent budget, are passed on.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch(work) {
        Err(error) if matches!(error.kind, Kind::Unsupported | Kind::Limit) => {
            budget::check();
            None
        }
        outcome => Some(outcome.unwrap_or_else(|error| raise(error))),
    }
}
