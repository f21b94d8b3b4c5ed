//! Colours, and the directives that change how things are drawn.

use habicht_expr::{Precision, deep, numeric};
use habicht_rings::Budget;

use crate::prelude::*;

pub type Colour = [u8; 3];

/// For axes and labels: a grey that is legible on white and on black.
pub const INK: Colour = [0x76, 0x7b, 0x83];

/// From the palette of Okabe and Ito, whose colours stay apart in colour blindness.
const PALETTE: [Colour; 6] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [230, 159, 0], [204, 121, 167], [86, 180, 233]];

const NAMED: [(&str, Colour); 13] = [
    ("Black", [0, 0, 0]),
    ("Blue", [0, 0, 255]),
    ("Brown", [153, 102, 51]),
    ("Cyan", [0, 255, 255]),
    ("Gray", [128, 128, 128]),
    ("Green", [0, 255, 0]),
    ("Magenta", [255, 0, 255]),
    ("Orange", [255, 128, 0]),
    ("Pink", [255, 128, 128]),
    ("Purple", [128, 0, 128]),
    ("Red", [255, 0, 0]),
    ("White", [255, 255, 255]),
    ("Yellow", [255, 255, 0]),
];

/// The usual width of a picture, in pixels.
pub const WIDTH: f64 = 480.0;

/// Lengths are in pixels.
#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub colour: Colour,
    pub opacity: f64,
    pub thickness: f64,
    pub point_size: f64,
    /// The lengths of a dash and a gap.
    pub dashing: Option<[f64; 2]>,
}

impl Default for Style {
    fn default() -> Self {
        Style { colour: INK, opacity: 1.0, thickness: 1.0, point_size: 6.0, dashing: None }
    }
}

/// The value of a real numeric expression.
pub fn real(expr: &Expr) -> Option<f64> {
    let value = match expr.as_number() {
        Some(number) => number.clone(),
        None => {
            // Pictures are also drawn outside an evaluation, where nothing else would stop this.
            let budget = Budget::default().with_time_limit(std::time::Duration::from_secs(2));
            numeric::approximate(expr, Precision::Machine, &budget).ok()??
        }
    };
    Some(value.to_f64()).filter(|x| value.is_real() && x.is_finite())
}

pub fn machine(value: f64) -> Expr {
    Number::machine(value).into()
}

/// The directives for the curve with this index. Dashes tell it apart once the colours repeat.
pub fn usual_directives(index: usize) -> Vec<Expr> {
    let shares =
        PALETTE[index % PALETTE.len()].map(|c| machine((f64::from(c) / 0.255).round() / 1000.0));
    let dashing = [None, Some("Dashed"), Some("Dotted")][index / PALETTE.len() % 3];
    let thickness = Expr::call(Symbol::new("AbsoluteThickness"), [2.into()]);
    [Expr::call(Symbol::new("RGBColor"), shares), thickness]
        .into_iter()
        .chain(dashing.map(Expr::symbol))
        .collect()
}

impl Style {
    /// The style after a directive; `None` if this is none.
    pub fn after(mut self, directive: &Expr) -> Option<Style> {
        let name = directive.root_symbol()?.name();
        if name == "Directive" {
            let mut parts = directive.args().iter().flat_map(|part| part.operands(sym::List));
            return parts.try_fold(self, |style, part| deep(|| style.after(part)));
        }
        // Named sizes are shares of the usual width, and a line is thinner than a point.
        let unit = match &*name {
            "PointSize" | "Thickness" => Some(1.0),
            "AbsolutePointSize" => Some(WIDTH),
            "AbsoluteThickness" => Some(WIDTH / 3.0),
            _ => None,
        };
        let size = |value: &Expr| match &*value.as_symbol().map_or("".into(), Symbol::name) {
            "Small" => unit.map(|unit| 0.008 * unit),
            "Medium" => unit.map(|unit| 0.013 * unit),
            "Large" => unit.map(|unit| 0.02 * unit),
            _ => real(value).filter(|x| (0.0..=1000.0).contains(x)),
        };
        let values = directive.args().iter().flat_map(|part| part.operands(sym::List)).map(size);
        let byte = |share: f64| (share.min(1.0) * 255.0).round() as u8;
        match (&*name, &values.collect::<Option<Vec<_>>>()?[..]) {
            ("RGBColor", &[r, g, b]) => self.colour = [r, g, b].map(byte),
            ("RGBColor", &[r, g, b, a]) => {
                (self.colour, self.opacity) = ([r, g, b].map(byte), a.min(1.0))
            }
            ("GrayLevel", &[level]) => self.colour = [byte(level); 3],
            ("Opacity", &[share]) => self.opacity = share.min(1.0),
            ("Thickness", &[share]) => self.thickness = share.min(1.0) * WIDTH,
            ("AbsoluteThickness", &[pixels]) => self.thickness = pixels,
            ("PointSize", &[share]) => self.point_size = share.min(1.0) * WIDTH,
            ("AbsolutePointSize", &[pixels]) => self.point_size = pixels,
            ("Thick", []) => self.thickness = 3.0,
            ("Thin", []) => self.thickness = 0.75,
            ("Dashed", []) => self.dashing = Some([6.0, 6.0]),
            ("Dotted", []) => self.dashing = Some([0.5, 4.5]),
            (_, []) => self.colour = NAMED.iter().find(|known| known.0 == name)?.1,
            _ => return None,
        }
        Some(self)
    }
}
