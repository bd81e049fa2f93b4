//! Values, steps, errors, help and plots, as text, LaTeX, JSON and SVG.

pub mod braille;
pub mod errors;
mod folding;
pub mod help;
pub mod highlight;
pub mod json;
pub mod latex;
mod latex_prose;
pub mod latex_sheet;
pub mod latex_steps;
#[cfg(feature = "jupyter")]
pub mod mathjax;
pub mod pretty;
pub mod steps;
pub mod svg;
pub mod text;

/// What the place where text goes can show.
#[derive(Clone, Copy)]
pub struct Screen {
    /// `None` unless it is a terminal.
    pub size: Option<(usize, usize)>,
    pub colour: bool,
    /// Whether formulas are drawn in two dimensions.
    pub is_pretty: bool,
}

impl Screen {
    pub const PLAIN: Screen = Screen { size: None, colour: false, is_pretty: false };

    fn width(self) -> usize {
        self.size.map_or(usize::MAX / 2, |(width, _)| width)
    }

    fn paint(self, text: &str, style: owo_colors::Style) -> String {
        if self.colour { style.style(text).to_string() } else { text.into() }
    }
}
