//! Truncated power series over a field, rational approximants, and guessing from terms.

mod functions;
pub mod guess;
pub mod hermite_pade;
pub mod minimal_polynomial;
pub mod pade;
pub mod rational;
pub mod reversion;
pub mod splitting;
