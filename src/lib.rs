//! bezout, a computer algebra system for the terminal that shows its work.
//!
//! This library is no public interface. It exists for the binary and the fuzzer, and may change in any release.
//! What stays stable is the language and the command line, which the manual describes.

// The parser that pest generates names this crate.
extern crate alloc;

#[macro_use]
mod algebra;
#[macro_use]
mod symbolic;

mod syntax;
#[macro_use]
mod value;

mod builtins;
mod cli;
mod eval;
mod render;
mod resolve;

#[doc(hidden)]
pub use cli::{fuzzing::fuzz, main};
