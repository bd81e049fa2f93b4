//! A picture in Braille characters, each of which is two dots wide and four high.

use super::Screen;
use crate::algebra::collecting::Collect;
use crate::symbolic::plot::Picture;
use crate::symbolic::plot::shape::Point;
use crate::symbolic::plot::window::{tick_label, ticks};
use owo_colors::{AnsiColors, Style};

const COLOURS: [AnsiColors; 6] =
    [AnsiColors::Blue, AnsiColors::Red, AnsiColors::Green, AnsiColors::Magenta, AnsiColors::Cyan, AnsiColors::Yellow];
const DOTS: [[u8; 4]; 2] = [[1, 2, 4, 64], [8, 16, 32, 128]];
const MARGIN: usize = 9;

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    curve: Option<usize>,
    is_marked: bool,
}

struct Canvas<'a> {
    picture: &'a Picture,
    cells: Vec<Vec<Cell>>,
}

impl Canvas<'_> {
    /// In dots, from the top left.
    fn position(&self, point: Point) -> Point {
        let [u, v] = self.picture.unit_position(point);
        [u * (2 * self.cells[0].len() - 1) as f64, (1.0 - v) * (4 * self.cells.len() - 1) as f64]
    }

    fn cell(&mut self, [u, v]: Point) -> Option<(&mut Cell, u8)> {
        let (i, j) = (usize::try_from(v.round() as i64).ok()?, usize::try_from(u.round() as i64).ok()?);
        Some((self.cells.get_mut(i / 4)?.get_mut(j / 2)?, DOTS[j % 2][i % 4]))
    }

    /// The lower edge with its ticks, and the labels of those that have room for one.
    fn horizontal_axis(&self) -> [String; 2] {
        let [across, [bottom, _]] = self.picture.window;
        let mut edge = vec!['─'; self.cells[0].len()];
        let mut labels = String::new();
        for x in ticks(across) {
            let column = (self.position([x, bottom])[0].round() as usize / 2).min(edge.len() - 1);
            edge[column] = '┬';
            let label = tick_label(x);
            let start =
                (MARGIN + 1 + column).saturating_sub(label.len() / 2).min(MARGIN + 2 + edge.len() - label.len());
            if start > labels.len() {
                labels = format!("{labels:start$}{label}");
            }
        }
        [format!("{}└{} {}", " ".repeat(MARGIN), String::from_iter(edge), self.picture.axes[0]), labels]
    }

    /// An axis has no curve, and gets every other dot.
    fn line(&mut self, ends: [Point; 2], curve: Option<usize>) {
        let [a, b] = ends.map(|end| self.position(end));
        let count = ((b[0] - a[0]).abs().max((b[1] - a[1]).abs()).ceil() as usize).clamp(1, 4000);
        for k in (0..=count).step_by(if curve.is_some() { 1 } else { 2 }) {
            if let Some((cell, dot)) = self.cell([0, 1].map(|i| a[i] + (b[i] - a[i]) * k as f64 / count as f64)) {
                (cell.dots, cell.curve) = (cell.dots | dot, curve.or(cell.curve));
            }
        }
    }
}

pub fn draw(picture: &Picture, screen: Screen) -> String {
    let (width, height) = screen.size.unwrap_or((80, 32));
    let rows = height.saturating_sub(5 + picture.curves.len()).clamp(8, 36);
    let widest = width.saturating_sub(MARGIN + 3 + picture.axes[0].len()).clamp(16, 120);
    let (rows, columns) =
        if picture.is_square() { (rows.min(widest / 2), widest.min(2 * rows)) } else { (rows, widest) };
    let mut canvas = Canvas { picture, cells: vec![vec![Cell::default(); columns]; rows] };
    let [[left, right], [bottom, top]] = picture.window;
    canvas.line([[left, 0.0], [right, 0.0]], None);
    canvas.line([[0.0, bottom], [0.0, top]], None);
    for (index, curve) in picture.curves.iter().enumerate() {
        curve
            .paths
            .iter()
            .flat_map(|path| path.windows(2))
            .for_each(|pair| canvas.line([pair[0], pair[1]], Some(index)));
    }
    for &point in &picture.marks {
        if let Some((cell, _)) = canvas.cell(canvas.position(point)) {
            cell.is_marked = true;
        }
    }
    let style = |curve: Option<usize>| {
        curve.map_or(Style::new().dimmed(), |index| Style::new().color(COLOURS[index % COLOURS.len()]))
    };
    let glyph = |cell: &Cell| match cell.dots {
        _ if cell.is_marked => screen.paint("●", Style::new().bold()),
        0 => " ".into(),
        dots => screen.paint(&char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ').to_string(), style(cell.curve)),
    };
    let row_of = |y: f64| canvas.position([left, y])[1].round() as usize / 4;
    let heights: Vec<(usize, f64)> = ticks([bottom, top]).into_iter().map(|y| (row_of(y), y)).collect_vec();
    let mut lines = vec![format!("{}{}", " ".repeat(MARGIN), picture.axes[1])];
    for (i, row) in canvas.cells.iter().enumerate() {
        let tick = heights.iter().find(|(row_of_tick, _)| *row_of_tick == i);
        let (label, edge) = tick.map_or((String::new(), '│'), |(_, y)| (tick_label(*y), '┤'));
        let line = format!("{label:>0$} {edge}{1}", MARGIN - 1, row.iter().map(glyph).collect::<String>());
        lines.push(line.trim_end().into());
    }
    lines.extend(canvas.horizontal_axis());
    lines.extend(picture.curves.iter().enumerate().map(|(index, curve)| {
        format!("{} {} {}", " ".repeat(MARGIN), screen.paint("⠒⠒", style(Some(index))), curve.label)
    }));
    if !picture.marks.is_empty() {
        lines.push(format!(
            "{} ●  {} real intersection{}",
            " ".repeat(MARGIN),
            picture.marks.len(),
            if picture.marks.len() == 1 { "" } else { "s" }
        ));
    }
    lines.join("\n")
}
