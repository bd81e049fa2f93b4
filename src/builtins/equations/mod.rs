//! Equations, and the curves that they define.

pub mod plot;
pub mod solving;
pub mod systems;
mod verifying;
