//! The number-theoretic transform, in double precision with fused multiply-add, on 49-bit primes.

#[macro_use]
pub mod lanes;
mod buffer;
mod butterflies;
mod convolution;
mod prime;
mod transform;
#[cfg(target_arch = "x86_64")]
pub mod x86;

pub use convolution::{Extent, Images, Plan, Summand, digit_weights};
pub use prime::{FLOAT_MODULUS_BOUND, PRIMES, Prime, centred};
