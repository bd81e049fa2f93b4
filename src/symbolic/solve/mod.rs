//! What resultants are for: systems of equations, elimination, and plane curves.

pub mod curves;
mod groebner;
mod plane;
pub mod projection;
mod real;
pub mod systems;
