//! What a `Graphics` expression shows.

use std::f64::consts::TAU;

use habicht_eval::names_option;
use habicht_expr::deep;
use habicht_rings::{Error, Result};

use super::polyline::{Point, Ranges, bounds};
use super::style::{Colour, Style, WIDTH, real};
use crate::prelude::*;

#[derive(Clone)]
pub enum Shape {
    Line(Vec<Point>),
    /// Outlines that wind once around each point of it.
    Area(Vec<Vec<Point>>),
    Dot(Point),
    Text(Point, String),
}

impl Shape {
    pub fn points(&self) -> Vec<Point> {
        match self {
            Shape::Line(points) => points.clone(),
            Shape::Area(outlines) => outlines.concat(),
            Shape::Dot(point) | Shape::Text(point, _) => vec![*point],
        }
    }
}

/// A picture, which can be drawn as SVG, as PNG or in Braille dots.
pub struct Scene {
    pub(super) shapes: Vec<(Shape, Style)>,
    pub(super) ranges: Ranges,
    /// The height of the plotting area over its width.
    pub(super) aspect: f64,
    pub(super) width: f64,
    pub(super) has_axes: bool,
    pub(super) has_frame: bool,
    pub(super) title: Option<String>,
    pub(super) axis_labels: [Option<String>; 2],
    /// Each label with a sample of what it names, in the square of side 1.
    pub(super) legend: Vec<(String, Vec<(Shape, Style)>)>,
    pub(super) background: Option<Colour>,
}

fn wrong(part: &Expr, expected: &str) -> Error {
    Error::invalid("gprim", format!("{} is not {expected}.", part.abbreviated()))
}

/// The rules after the first argument.
pub fn rules(graphics: &Expr) -> impl Iterator<Item = (&Expr, &Expr)> {
    graphics.args().iter().skip(1).flat_map(|own| own.operands(sym::List)).filter_map(Expr::as_rule)
}

/// The value of an option, unless it is `Automatic` or `None`.
pub fn option<'e>(graphics: &'e Expr, name: &str) -> Option<&'e Expr> {
    let found = rules(graphics).find(|rule| names_option(rule.0, name));
    found.map(|rule| rule.1).filter(|value| !value.is(sym::Automatic) && !value.is(sym::None))
}

fn point(expr: &Expr) -> Option<Point> {
    let [x, y] = expr.as_list()? else { return None };
    Some([real(x)?, real(y)?])
}

fn points(expr: &Expr) -> Option<Vec<Point>> {
    expr.as_list()?.iter().map(point).collect()
}

/// One list of points, or a list of such lists.
fn lines(expr: &Expr) -> Option<Vec<Vec<Point>>> {
    points(expr).map(|line| vec![line]).or_else(|| expr.as_list()?.iter().map(points).collect())
}

fn text(label: &Expr) -> String {
    let text = label.as_str().map_or_else(|| label.abbreviated(), str::to_owned);
    text.chars()
        .map(|c| if c.is_control() || c > '\u{fffd}' && c <= '\u{ffff}' { ' ' } else { c })
        .collect()
}

/// The ranges that a value of `PlotRange` fixes.
pub fn fixed_ranges(value: &Expr) -> Result<[Option<[f64; 2]>; 2]> {
    let range = |own: &Expr| match point(own).or_else(|| real(own).map(|size| [-size, size])) {
        Some([a, b]) if a != b && (a - b).is_normal() => Some(Some([a.min(b), a.max(b)])),
        _ => (own.is(sym::All) || own.is(sym::Automatic) || *own == Expr::symbol("Full"))
            .then_some(None),
    };
    let both = match value.as_list() {
        Some([x, y]) if point(value).is_none() => range(x).zip(range(y)).map(<[_; 2]>::from),
        Some(_) => range(value).map(|y| [None, y]),
        None => range(value).map(|each| [each; 2]),
    };
    both.ok_or_else(|| {
        wrong(value, "a PlotRange: All, {ymin, ymax} or {{xmin, xmax}, {ymin, ymax}}")
    })
}

/// The outline of `Circle[centre, radii, angles]`.
fn ellipse(args: &[Expr]) -> Option<Vec<Point>> {
    const CORNERS: usize = 180;
    let centre = args.first().map_or(Some([0.0; 2]), point)?;
    let radii =
        args.get(1).map_or(Some([1.0; 2]), |r| point(r).or_else(|| real(r).map(|r| [r; 2])))?;
    let [from, to] = args.get(2).map_or(Some([0.0, TAU]), point)?;
    let angles = (0..=CORNERS).map(|k| from + (to - from) * k as f64 / CORNERS as f64);
    Some(angles.map(|t| [centre[0] + radii[0] * t.cos(), centre[1] + radii[1] * t.sin()]).collect())
}

fn primitive(expr: &Expr) -> Option<Vec<Shape>> {
    Some(match (&*expr.call_head()?.name(), expr.args()) {
        ("Point", [at]) => point(at)
            .map(|one| vec![one])
            .or_else(|| points(at))?
            .into_iter()
            .map(Shape::Dot)
            .collect(),
        ("Line", [all]) => lines(all)?.into_iter().map(Shape::Line).collect(),
        ("Polygon", [all]) => vec![Shape::Area(lines(all)?)],
        ("Circle", args) => vec![Shape::Line(ellipse(args)?)],
        ("Disk", args) => {
            let apex = args.first().filter(|_| args.len() == 3).and_then(point);
            vec![Shape::Area(vec![ellipse(args)?.into_iter().chain(apex).collect()])]
        }
        ("Rectangle", corners) => {
            let [a, b] = corners.first().map_or(Some([0.0; 2]), point)?;
            let [c, d] = corners.get(1).map_or(Some([a + 1.0, b + 1.0]), point)?;
            vec![Shape::Area(vec![vec![[a, b], [c, b], [c, d], [a, d]]])]
        }
        ("Text", [label, at]) => vec![Shape::Text(point(at)?, text(label))],
        _ => return None,
    })
}

/// A directive holds to the end of its list.
fn gather(content: &Expr, mut style: Style, shapes: &mut Vec<(Shape, Style)>) -> Result<()> {
    for item in content.operands(sym::List) {
        if item.has_head(sym::List) {
            deep(|| gather(item, style, shapes))?;
        } else if let Some(own) = primitive(item) {
            shapes.extend(own.into_iter().map(|shape| (shape, style)));
        } else if !item.is(sym::Null) {
            style = style.after(item).ok_or_else(|| {
                wrong(item, "a graphics primitive or directive that can be drawn")
            })?;
        }
    }
    Ok(())
}

fn shapes_of(content: &Expr) -> Result<Vec<(Shape, Style)>> {
    let mut shapes = Vec::new();
    gather(content, Style::default(), &mut shapes).map(|()| shapes)
}

impl Scene {
    pub fn of(graphics: &Expr) -> Result<Scene> {
        let content = graphics.args_of(sym::Graphics).and_then(<[_]>::first);
        let mut shapes =
            shapes_of(content.ok_or_else(|| wrong(graphics, "a Graphics expression"))?)?;
        let own = bounds(Vec::from_iter(shapes.iter().flat_map(|shape| shape.0.points())).iter());
        let option = |name| option(graphics, name);
        let fixed = option("PlotRange").map(fixed_ranges).transpose()?.unwrap_or_default();
        let ranges = [0, 1].map(|axis| fixed[axis].unwrap_or(own[axis]));
        shapes.extend(option("Epilog").map(shapes_of).transpose()?.unwrap_or_default());
        let number = |name, range: std::ops::RangeInclusive<f64>| {
            let expected = format!("a value of {name} from {} to {}", range.start(), range.end());
            let read = |value: &Expr| match &*value.as_symbol().map_or("".into(), Symbol::name) {
                "Small" => Some(WIDTH / 2.0),
                "Medium" => Some(WIDTH),
                "Large" => Some(WIDTH * 1.5),
                _ => real(value.operands(sym::List).first()?),
            };
            option(name)
                .map(|value| {
                    read(value).filter(|x| range.contains(x)).ok_or_else(|| wrong(value, &expected))
                })
                .transpose()
        };
        let natural = (ranges[1][1] - ranges[1][0]) / (ranges[0][1] - ranges[0][0]);
        let labels = option("FrameLabel")
            .or(option("AxesLabel"))
            .map_or(&[][..], |all| all.operands(sym::List));
        let label =
            |place: Option<usize>| labels.get(place?).filter(|own| !own.is(sym::None)).map(text);
        let entry = |entry: &Expr| match entry.as_rule() {
            Some((label, sample)) => Ok((text(label), shapes_of(sample)?)),
            None => Err(wrong(entry, "a legend of the form label -> sample")),
        };
        let colour = |value| {
            Style::default()
                .after(value)
                .map(|own| own.colour)
                .ok_or_else(|| wrong(value, "a colour"))
        };
        Ok(Scene {
            shapes,
            ranges,
            aspect: number("AspectRatio", 0.05..=20.0)?.unwrap_or(natural.clamp(0.05, 20.0)),
            width: number("ImageSize", 100.0..=2000.0)?.unwrap_or(WIDTH),
            has_axes: option("Axes").is_some_and(|value| !value.is(sym::False)),
            has_frame: option("Frame").is_some_and(|value| !value.is(sym::False)),
            title: option("PlotLabel").map(text),
            axis_labels: [label(labels.len().checked_sub(2)), label(labels.len().checked_sub(1))],
            legend: option("PlotLegends")
                .map_or(&[][..], |all| all.operands(sym::List))
                .iter()
                .map(entry)
                .collect::<Result<_>>()?,
            background: option("Background").map(colour).transpose()?,
        })
    }
}
