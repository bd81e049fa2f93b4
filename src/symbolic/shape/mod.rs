//! Short forms of scalars, which need factors and so lie above `display`. Only the print changes, never the value.

mod book;
mod general_solution;
mod polishing;
mod product;
mod shortest;

pub use book::{LARGEST_SHAPED, Polynomials, book, book_form, neat, with_last_touches};
pub use general_solution::by_constants;
pub use polishing::polished;
pub use product::{has_waves, over_power, product_form, short_form};
pub use shortest::{shortest, with_squares_in};
