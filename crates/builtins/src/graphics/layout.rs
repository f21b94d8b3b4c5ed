//! Where everything goes on the page, in pixels from its upper left corner.

use super::polyline::{Point, Ranges, clipped, contains, padded, relative};
use super::scene::{Scene, Shape};
use super::style::Style;

pub const FONT_SIZE: f64 = 12.0;
/// A generous width for one character.
const LETTER: f64 = 7.5;
const LINE: f64 = 18.0;
const TICK: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// Shapes, each with the end or middle of a text that stands at its point.
#[derive(Default)]
pub struct Page {
    pub size: [f64; 2],
    pub marks: Vec<(Shape, Style, Anchor)>,
}

/// About `count` multiples of 1, 2 or 5 times a power of ten, with their labels.
pub fn ticks([low, high]: [f64; 2], count: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / count.max(2.0);
    let power = rough.log10().floor();
    let digit = [1.0, 2.0, 5.0].into_iter().find(|digit| rough <= digit * 1.5 * 10f64.powf(power));
    let (digit, power) = digit.map_or((1.0, power + 1.0), |digit| (digit, power));
    let (step, size) = (digit * 10f64.powf(power), low.abs().max(high.abs()));
    let label = |value: f64| match size {
        _ if value == 0.0 => "0".to_owned(),
        1e-4..1e7 => format!("{value:.*}", (-power).max(0.0) as usize),
        _ => format!("{value:.*e}", (size.log10().floor() - power).max(0.0) as usize),
    };
    let multiples = (0..40).map(|k| ((low / step).ceil() + f64::from(k)) * step);
    multiples.take_while(|&value| value <= high).map(|value| (value, label(value))).collect()
}

fn length(text: &str) -> f64 {
    text.chars().count() as f64 * LETTER
}

/// The shapes as far as they are within the ranges, each point put in its `place`.
pub fn placed(
    shapes: &[(Shape, Style)],
    ranges: &Ranges,
    place: impl Fn(Point) -> Point,
) -> Vec<(Shape, Style)> {
    let at = |point: &Point| place(relative(ranges, point));
    let within = |line: &Vec<Point>, is_closed| {
        Vec::from_iter(
            clipped(line, ranges, is_closed).iter().map(|part| Vec::from_iter(part.iter().map(at))),
        )
    };
    let moved = |shape: &Shape| match shape {
        Shape::Line(line) => within(line, false).into_iter().map(Shape::Line).collect(),
        Shape::Area(all) => {
            vec![Shape::Area(all.iter().flat_map(|outline| within(outline, true)).collect())]
        }
        Shape::Dot(point) | Shape::Text(point, _) if !contains(ranges, point) => Vec::new(),
        Shape::Dot(point) => vec![Shape::Dot(at(point))],
        Shape::Text(point, text) => vec![Shape::Text(at(point), text.clone())],
    };
    shapes
        .iter()
        .flat_map(|(shape, style)| moved(shape).into_iter().map(|shape| (shape, *style)))
        .collect()
}

impl Page {
    fn line(&mut self, points: &[Point]) {
        self.marks.push((Shape::Line(points.to_vec()), Style::default(), Anchor::Middle));
    }

    fn text(&mut self, at: Point, text: &str, anchor: Anchor) {
        self.marks.push((Shape::Text(at, text.to_owned()), Style::default(), anchor));
    }

    fn extend(&mut self, shapes: Vec<(Shape, Style)>) {
        self.marks.extend(shapes.into_iter().map(|(shape, style)| (shape, style, Anchor::Middle)));
    }
}

impl Scene {
    /// The ranges with a little room around them.
    pub(super) fn view(&self) -> Ranges {
        padded(&self.ranges, 0.03)
    }

    /// Where the axes cross: at the origin, or in the corner if that is out of view.
    pub(super) fn origin(&self) -> Point {
        self.view().map(|[low, high]| if (low..=high).contains(&0.0) { 0.0 } else { low })
    }

    pub(super) fn page(&self) -> Page {
        let (view, has_scales) = (self.view(), self.has_axes || self.has_frame);
        let [x_label, y_label] = &self.axis_labels;
        let room = |is_wanted: bool, size: f64| if is_wanted { size } else { 0.0 };
        let tallest = 1.2 * self.width;
        let ups = ticks(view[1], (0.85 * self.width * self.aspect).min(tallest) / 55.0);
        let widest = ups.iter().map(|tick| length(&tick.1)).fold(0.0, f64::max).ceil();
        let left = 8.0 + room(has_scales, widest + 6.0);
        let top = 8.0 + room(self.title.is_some(), LINE + 4.0) + room(y_label.is_some(), LINE);
        let beside =
            x_label.as_deref().filter(|_| !self.has_frame).map_or(0.0, |label| length(label) + 6.0);
        let across = (self.width - left - 16.0).max(40.0).min(tallest / self.aspect).round();
        let (size, right) = ([across, (across * self.aspect).round()], left + across);
        let bottom = top + size[1];
        let place = |[u, v]: Point| [left + u * size[0], bottom - v * size[1]];
        let at = |point: Point| place(relative(&view, &point));
        let mut page = Page::default();
        // Thin lines are sharpest in the middle of a pixel.
        let sharp = |point: Point| point.map(|c| c.floor() + 0.5);
        let [x0, y0] = sharp(at(self.origin()));
        let [[west, north], [east, south]] = [[left, top], [right, bottom]].map(sharp);
        if self.has_axes {
            page.line(&[[west, y0], [east, y0]]);
            page.line(&[[x0, north], [x0, south]]);
        }
        if self.has_frame {
            page.line(&[[west, north], [east, north], [east, south], [west, south], [west, north]]);
        }
        let [x0, y0] = if self.has_frame { [west, south] } else { [x0, y0] };
        page.extend(placed(&self.shapes, &view, place));
        let longest = ticks(view[0], 6.0).iter().map(|tick| length(&tick.1)).fold(0.0, f64::max);
        for (value, label) in
            ticks(view[0], size[0] / (1.5 * longest + 10.0).max(70.0)).iter().filter(|_| has_scales)
        {
            let x = sharp(at([*value, 0.0]))[0];
            if x != x0 || y0 >= south - 0.05 * size[1] || x0 == west {
                page.line(&[[x, y0], [x, y0 - TICK]]);
                page.text([x, y0 + 11.0], label, Anchor::Middle);
            }
        }
        for (value, label) in ups.iter().filter(|_| has_scales) {
            let y = sharp(at([0.0, *value]))[1];
            if y != y0 || x0 == west {
                page.line(&[[x0, y], [x0 + TICK, y]]);
                page.text([x0 - 5.0, y], label, Anchor::End);
            }
        }
        let middle = (left + right) / 2.0;
        self.title.iter().for_each(|title| page.text([middle, 14.0], title, Anchor::Middle));
        y_label.iter().for_each(|label| {
            page.text([(x0 - length(label) / 2.0).max(4.0), top - 11.0], label, Anchor::Start)
        });
        match x_label {
            Some(label) if self.has_frame => {
                page.text([middle, bottom + 11.0 + LINE], label, Anchor::Middle)
            }
            Some(label) => page.text([right + 6.0, y0], label, Anchor::Start),
            None => {}
        }
        let (start, mut width) = (right + 16.0 + beside, right + 16.0 + beside);
        let first = ((top + bottom - LINE * self.legend.len() as f64) / 2.0).max(top);
        for (row, (label, sample)) in self.legend.iter().enumerate() {
            let y = first + LINE * (row as f64 + 0.5);
            page.extend(placed(sample, &[[0.0, 1.0]; 2], |[u, v]| {
                [start + 20.0 * u, y + 6.0 - 12.0 * v]
            }));
            page.text([start + 27.0, y], label, Anchor::Start);
            width = width.max(start + 35.0 + length(label));
        }
        let below = 8.0 + room(has_scales, 14.0) + room(self.has_frame && x_label.is_some(), LINE);
        page.size =
            [width.ceil(), (bottom + below).max(first + LINE * self.legend.len() as f64).ceil()];
        page
    }
}
