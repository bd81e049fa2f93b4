//! A rectangle of text with a baseline, and the ways to put two together.

use crate::algebra::collecting::Collect;
use unicode_width::UnicodeWidthStr;

#[derive(Clone)]
pub struct Block {
    /// All of one width.
    pub lines: Vec<String>,
    pub baseline: usize,
}

/// A bracket of one line, and the top, the side, the middle and the bottom of a tall one.
pub type Bracket = [char; 5];

pub const ROUND: [Bracket; 2] = [['(', '⎛', '⎜', '⎜', '⎝'], [')', '⎞', '⎟', '⎟', '⎠']];
pub const SQUARE: [Bracket; 2] = [['[', '⎡', '⎢', '⎢', '⎣'], [']', '⎤', '⎥', '⎥', '⎦']];
pub const BARS: [Bracket; 2] = [['|', '│', '│', '│', '│']; 2];
pub const FLOOR: [Bracket; 2] = [['⌊', '⎢', '⎢', '⎢', '⎣'], ['⌋', '⎥', '⎥', '⎥', '⎦']];
pub const CEILING: [Bracket; 2] = [['⌈', '⎡', '⎢', '⎢', '⎢'], ['⌉', '⎤', '⎥', '⎥', '⎥']];
pub const BRACE: Bracket = ['{', '⎧', '⎪', '⎨', '⎩'];
pub const INTEGRAL: Bracket = ['∫', '⌠', '⎮', '⎮', '⌡'];

impl Block {
    pub fn text(text: impl Into<String>) -> Block {
        Block { lines: vec![text.into()], baseline: 0 }
    }

    pub fn width(&self) -> usize {
        self.lines[0].width()
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// Side by side, on one baseline.
    pub fn row(blocks: impl IntoIterator<Item = Block>) -> Block {
        let blocks = blocks.into_iter().collect_vec();
        let above = blocks.iter().map(|block| block.baseline).max().unwrap_or(0);
        let below = blocks.iter().map(|block| block.height() - block.baseline).max().unwrap_or(1);
        let piece = |block: &Block, i: usize| match (i + block.baseline)
            .checked_sub(above)
            .and_then(|own| block.lines.get(own))
        {
            Some(line) => line.clone(),
            None => " ".repeat(block.width()),
        };
        Block {
            lines: (0..above + below).map(|i| blocks.iter().map(|block| piece(block, i)).collect()).collect_vec(),
            baseline: above,
        }
    }

    /// One below the other, centred or flush left. The baseline is that of the block with this index.
    pub fn column(blocks: &[Block], main: usize, is_centred: bool) -> Block {
        let width = blocks.iter().map(Block::width).max().unwrap_or(0);
        let padded = |line: &String| {
            let gap = width - line.width();
            let left = if is_centred { gap.div_ceil(2) } else { 0 };
            format!("{}{line}{}", " ".repeat(left), " ".repeat(gap - left))
        };
        let baseline = blocks[..main].iter().map(Block::height).sum::<usize>() + blocks[main].baseline;
        Block { lines: blocks.iter().flat_map(|block| &block.lines).map(padded).collect_vec(), baseline }
    }

    pub fn centred_on_baseline(self) -> Block {
        Block { baseline: self.height() / 2, ..self }
    }

    /// A bracket as tall as it is.
    pub fn bracket(&self, [small, top, side, middle, bottom]: Bracket) -> Block {
        let last = self.height() - 1;
        let piece = |i: usize| match i {
            _ if last == 0 => small,
            0 => top,
            _ if i == last => bottom,
            _ if i == self.height() / 2 => middle,
            _ => side,
        };
        Block { lines: (0..=last).map(|i| piece(i).to_string()).collect_vec(), baseline: self.baseline }
    }

    pub fn enclosed(self, [left, right]: [Bracket; 2]) -> Block {
        let [left, right] = [left, right].map(|bracket| self.bracket(bracket));
        Block::row([left, self, right])
    }

    pub fn over(self, bottom: Block) -> Block {
        let bar = Block::text("─".repeat(self.width().max(bottom.width())));
        Block::column(&[self, bar, bottom], 1, true)
    }

    /// With the exponent above its top right corner.
    pub fn raised_to(self, exponent: Block) -> Block {
        let lifted = Block {
            baseline: exponent.height() + self.baseline,
            lines: [exponent.lines.clone(), vec![" ".repeat(exponent.width()); self.baseline + 1]].concat(),
        };
        Block::row([self, lifted])
    }

    pub fn under_root(self) -> Block {
        let last = self.height() - 1;
        let roof = format!(" ┌{}", "─".repeat(self.width()));
        let body =
            self.lines.iter().enumerate().map(|(i, line)| format!("{}│{line}", if i == last { '╲' } else { ' ' }));
        Block { lines: std::iter::once(roof).chain(body).collect_vec(), baseline: self.baseline + 1 }
    }
}
