//! Equations, inequalities and systems; elimination; and plane curves.

mod coordinate;
pub mod curves;
pub mod equation;
pub mod inequalities;
mod linear;
mod plane;
pub mod projection;
mod real;
pub mod space;
pub mod substitution;
pub mod systems;
