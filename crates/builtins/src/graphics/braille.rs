//! Pictures for a terminal, in characters of two by four dots.

use super::layout::{placed, ticks};
use super::polyline::{Point, relative};
use super::raster::covered;
use super::scene::{Scene, Shape};
use super::style::{Colour, INK};

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    letter: Option<char>,
    colour: Option<Colour>,
}

struct Canvas(Vec<Vec<Cell>>);

impl Canvas {
    fn cell(&mut self, [x, y]: [i64; 2]) -> Option<&mut Cell> {
        self.0.get_mut(usize::try_from(y).ok()? / 4)?.get_mut(usize::try_from(x).ok()? / 2)
    }

    fn dot(&mut self, [x, y]: [i64; 2], colour: Colour) {
        const BITS: [[u8; 4]; 2] = [[1, 2, 4, 64], [8, 16, 32, 128]];
        if let Some(cell) = self.cell([x, y]) {
            cell.dots |= BITS[x as usize % 2][y as usize % 4];
            cell.colour = Some(colour);
        }
    }

    /// Every `stride`th dot of a segment.
    fn segment(&mut self, a: Point, b: Point, stride: usize, colour: Colour) {
        let steps = (b[0] - a[0]).abs().max((b[1] - a[1]).abs()).ceil().max(1.0);
        for step in (0..=steps as usize).step_by(stride) {
            self.dot(
                [0, 1].map(|i| (a[i] + (b[i] - a[i]) * step as f64 / steps).round() as i64),
                colour,
            );
        }
    }

    fn draw(&mut self, shape: &Shape, colour: Colour) {
        match shape {
            Shape::Line(points) => {
                points.windows(2).for_each(|pair| self.segment(pair[0], pair[1], 1, colour))
            }
            Shape::Area(outlines) => {
                let is_shaded = |([x, y], share): &([i64; 2], u8)| {
                    *share > 127 && y % 2 == 0 && (x + y / 2) % 2 == 0
                };
                covered(outlines, 1.0).filter(is_shaded).for_each(|(dot, _)| self.dot(dot, colour));
            }
            Shape::Dot(centre) => {
                for step in [[0, 0], [0, 1], [1, 0], [1, 1]] {
                    self.dot([0, 1].map(|i| centre[i].floor() as i64 + step[i]), colour);
                }
            }
            Shape::Text([x, y], text) => {
                for (x, letter) in
                    (*x as i64 - text.chars().count() as i64..).step_by(2).zip(text.chars())
                {
                    if let Some(cell) = self.cell([x, *y as i64]) {
                        *cell = Cell { dots: 0, letter: Some(letter), colour: Some(colour) };
                    }
                }
            }
        }
    }
}

/// A row of cells, with the nearest of the terminal's 256 colours if it `has_colour`.
fn written(cells: &[Cell], has_colour: bool) -> String {
    let (mut text, mut current) = (String::new(), None);
    let length = cells.iter().rposition(|cell| cell.colour.is_some()).map_or(0, |last| last + 1);
    for cell in &cells[..length] {
        if let Some(colour) = cell.colour.filter(|&own| has_colour && current != Some(own)) {
            let [r, g, b] = colour.map(|c| c.saturating_sub(35) / 40);
            text += &format!(
                "\x1b[38;5;{}m",
                if colour == INK { 244 } else { 16 + 36 * r + 6 * g + b }
            );
            current = Some(colour);
        }
        let dots = char::from_u32(0x2800 + u32::from(cell.dots)).filter(|_| cell.dots > 0);
        text.push(cell.letter.or(dots).unwrap_or(' '));
    }
    if current.is_some() { text + "\x1b[0m" } else { text }
}

impl Scene {
    /// Lines of text that fit into so many columns and about so many rows.
    pub fn braille(&self, [columns, rows]: [usize; 2], has_colour: bool) -> String {
        let (view, has_scales) = (self.view(), self.has_axes || self.has_frame);
        let labels =
            |axis: usize, count| if has_scales { ticks(view[axis], count) } else { Vec::new() };
        let ups = labels(1, 4.0);
        let margin = ups.iter().map(|tick| tick.1.len() + 1).max().unwrap_or(0);
        let tallest = (2 * rows.clamp(4, 200)) as f64 / self.aspect;
        let columns = columns.min(400).saturating_sub(margin).min(tallest as usize).max(8);
        let rows =
            ((columns as f64 * self.aspect / 2.0).round() as usize).clamp(2, rows.clamp(4, 200));
        let [width, height] = [2 * columns - 1, 4 * rows - 1].map(|length| length as f64);
        let place = |[u, v]: Point| [u * width, (1.0 - v) * height];
        let at = |point: Point| place(relative(&view, &point));
        let mut canvas = Canvas(vec![vec![Cell::default(); columns]; rows]);
        if has_scales {
            let [x, y] = if self.has_axes { at(self.origin()) } else { [0.0, height] };
            canvas.segment([0.0, y], [width, y], 2, INK);
            canvas.segment([x, 0.0], [x, height], 2, INK);
        }
        placed(&self.shapes, &view, place)
            .iter()
            .for_each(|(shape, style)| canvas.draw(shape, style.colour));
        let mut lines = Vec::from_iter(
            self.title.iter().map(|title| format!("{:margin$}{title:^columns$}", "")),
        );
        for (row, cells) in canvas.0.iter().enumerate() {
            let tick = ups.iter().find(|tick| at([0.0, tick.0])[1].round() as usize / 4 == row);
            let label = tick.map_or(String::new(), |tick| format!("{} ", tick.1));
            lines.push(format!("{label:>margin$}{}", written(cells, has_colour)));
        }
        let mut scale = String::new();
        for (value, label) in labels(0, columns as f64 / 12.0) {
            let start =
                (margin + at([value, 0.0])[0].round() as usize / 2).saturating_sub(label.len() / 2);
            if (start > scale.len() || scale.is_empty()) && start + label.len() <= margin + columns
            {
                scale = format!("{scale:start$}{label}");
            }
        }
        lines.extend(has_scales.then_some(scale));
        for (label, sample) in &self.legend {
            let mut swatch = Canvas(vec![vec![Cell::default(); 3]]);
            let sample = placed(sample, &[[0.0, 1.0]; 2], |[u, v]| [5.0 * u, 3.0 - 3.0 * v]);
            sample.iter().for_each(|(shape, style)| swatch.draw(shape, style.colour));
            lines.push(format!("{:margin$}{} {label}", "", written(&swatch.0[0], has_colour)));
        }
        Vec::from_iter(lines.iter().map(|line| line.trim_end())).join("\n")
    }
}
