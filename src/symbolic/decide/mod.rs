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

use crate::algebra::error::{Kind, catch, raise};
pub use half_angles::has_tangent;
pub use normal::in_exponentials;
pub use real::UNDECIDED_BITS;
pub use verdict::Verdict;
pub use zero::{have_no_relations, is_visibly_not_zero};

/// `None` if the work is out of reach or too large. Any other error, such as a division by zero, is passed on.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch(work) {
        Ok(value) => Some(value),
        Err(error) if matches!(error.kind, Kind::Unsupported | Kind::Limit) => None,
        Err(error) => raise(error),
    }
}
