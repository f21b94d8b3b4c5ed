//! Pictures as SVG, with their labels as text.

use super::layout::{Anchor, FONT_SIZE};
use super::polyline::Point;
use super::scene::{Scene, Shape};
use super::style::{Colour, Style};

fn number(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

fn hex([r, g, b]: Colour) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn path(points: &[Point]) -> String {
    let mut pairs =
        Vec::from_iter(points.iter().map(|[x, y]| format!("{},{}", number(*x), number(*y))));
    let is_dot = pairs.iter().all(|pair| *pair == pairs[0]);
    if !is_dot {
        pairs.dedup();
    }
    format!("M{}", pairs.join(" "))
}

fn element(shape: &Shape, style: &Style, anchor: Anchor) -> String {
    let opacity =
        if style.opacity < 1.0 { format!(" opacity=\"{}\"", style.opacity) } else { String::new() };
    let paint = format!("\"{}\"{opacity}", hex(style.colour));
    match shape {
        Shape::Line(points) => {
            let dashes = style
                .dashing
                .map_or(String::new(), |[on, off]| format!(" stroke-dasharray=\"{on} {off}\""));
            let width = number(style.thickness);
            format!(
                "<path fill=\"none\" stroke={paint} stroke-width=\"{width}\"{dashes} d=\"{}\"/>",
                path(points)
            )
        }
        Shape::Area(outlines) => {
            format!(
                "<path fill={paint} d=\"{}\"/>",
                String::from_iter(outlines.iter().map(|own| path(own) + "Z"))
            )
        }
        Shape::Dot([x, y]) => {
            let [x, y, radius] = [*x, *y, style.point_size / 2.0].map(number);
            format!("<circle fill={paint} cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>")
        }
        Shape::Text([x, y], text) => {
            let (x, y) = (number(*x), number(y + 0.35 * FONT_SIZE));
            let anchor = ["start", "middle", "end"][anchor as usize];
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            format!("<text fill={paint} x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{text}</text>")
        }
    }
}

impl Scene {
    pub fn svg(&self) -> String {
        let page = self.page();
        let [width, height] = page.size;
        let mut lines = vec![format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"{FONT_SIZE}\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\">"
        )];
        lines.extend(self.background.map(|colour| {
            format!("<rect width=\"100%\" height=\"100%\" fill=\"{}\"/>", hex(colour))
        }));
        lines
            .extend(page.marks.iter().map(|(shape, style, anchor)| element(shape, style, *anchor)));
        lines.join("\n") + "\n</svg>\n"
    }
}
