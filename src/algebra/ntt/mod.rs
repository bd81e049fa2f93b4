//! The number-theoretic transform, in double precision with fused multiply-add, on 49-bit primes.

#[macro_use]
pub mod lanes;
mod buffer;
mod butterflies;
mod convolution;
mod prime;
mod transform;

pub use convolution::{Extent, Images, Plan, Summand, digit_weights};
pub use prime::{FLOAT_MODULUS_BOUND, PRIMES, Prime, centred};
