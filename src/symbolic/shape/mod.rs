//! Short forms of scalars, which need factors and so lie above `display`. Only the print changes, never the value.

mod general_solution;
mod product;
mod shortest;

pub use general_solution::by_constants;
pub use product::{has_waves, over_power, product_form, short_form};
pub use shortest::shortest;
