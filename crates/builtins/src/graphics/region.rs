//! What `RegionPlot` fills: the cells of a statement where it has them, and else its samples.

use habicht_expr::bridge::{Bridge, exactly};
use habicht_expr::deep;
use habicht_reals::curves::{Band, Curve, Window};
use habicht_rings::Ring;

use super::figure::{Layer, Source, Span};
use super::function::Function;
use super::implicit::Plane;
use super::marching::stretches;
use super::polyline::Point;
use super::sampling::sample;
use super::style::{WIDTH, machine, real};
use crate::deciding::{self, plane_cells};
use crate::prelude::*;
use crate::shortest::{attempted, replaced};
use crate::simplifying::assumptions::{is_comparison, sides};

pub fn region(
    evaluator: &mut Evaluator,
    _: &Args,
    plane: &Plane,
    source: Source,
) -> Outcome<Vec<Layer>> {
    let statement = evaluator.evaluate(&exactly(&source.value))?;
    let mut layer = attempted(between_arcs(evaluator, plane, &statement))?;
    if layer.is_none() {
        layer = attempted(of_cells(evaluator, plane, &statement))?;
    }
    let layer = layer.map_or_else(|| sampled(evaluator, plane, &source), Ok)?;
    Ok(vec![Layer { source: source.label(), ..layer }])
}

fn sampled(evaluator: &mut Evaluator, plane: &Plane, source: &Source) -> Outcome<Layer> {
    let outlines = plane.outlines(evaluator, source)?;
    let area =
        outlines.iter().map(|outline| outline.iter().map(|own| own.point).collect()).collect();
    Ok(Layer { area, lines: stretches(&outlines, |own| !own.is_on_edge), ..Layer::default() })
}

/// The differences of the sides in a combination of inequalities, each with whether it is strict.
fn differences(statement: &Expr, is_negated: bool, found: &mut Vec<(Expr, bool)>) -> Option<()> {
    match statement.call_head()? {
        head @ (sym::And | sym::Or | sym::Not) => {
            let is_negated = is_negated != (head == sym::Not);
            statement
                .args()
                .iter()
                .try_for_each(|part| deep(|| differences(part, is_negated, found)))
        }
        head if is_comparison(statement) && !matches!(head, sym::Equal | sym::Unequal) => {
            let is_strict = matches!(head, sym::Less | sym::Greater) && !is_negated;
            let pairs = sides(statement).zip(sides(statement).skip(1));
            found.extend(pairs.map(|(a, b)| (a.clone() - b.clone(), is_strict)));
            Some(())
        }
        _ => None,
    }
}

/// The open cells of inequalities between rational functions, from the arcs of their curves.
fn between_arcs(evaluator: &mut Evaluator, plane: &Plane, statement: &Expr) -> Outcome<Layer> {
    /// Up to this degree, the cells that are arcs and points cost little.
    const LOW_DEGREE: u64 = 6;
    let (mut gaps, variables) = (Vec::new(), plane.variables());
    differences(statement, false, &mut gaps).or_stay()?;
    let bridge = Bridge::new(
        variables.iter().chain(gaps.iter().map(|gap| &gap.0)),
        None,
        evaluator.budget(),
    )?;
    let (places, ring) =
        ([bridge.variable(&variables[0])?, bridge.variable(&variables[1])?], bridge.ring());
    let mut polys = Vec::new();
    for (gap, _) in &gaps {
        let value = bridge.fraction(gap)?;
        polys.extend(
            [bridge.cleaned(value.numerator)?, value.denominator]
                .into_iter()
                .filter(|f| !f.is_zero()),
        );
    }
    let product = ring.product(&polys)?;
    let is_algebraic =
        product.occurring().all(|v| places.contains(&v) || bridge.coefficients().is_numeric(v));
    (is_algebraic && (gaps.iter().all(|gap| gap.1) || product.total_degree() > LOW_DEGREE))
        .then_some(())
        .or_stay()?;
    let window = Window { ranges: plane.ranges, pixels: WIDTH };
    let curve = Curve::new(
        bridge.coefficients(),
        &bridge.coefficients().norm(&product)?,
        places,
        window.precision(),
    )?;
    let holds = |point: [Rational; 2]| {
        let at = variables
            .iter()
            .zip(point)
            .fold(statement.clone(), |own, (x, value)| replaced(&own, x, &value.into()));
        Outcome::Ok(evaluator.listen(&at, None, true)?.0.is(sym::True))
    };
    Ok(filled(plane, curve.bands(&window, holds)?))
}

/// All cylindrical cells within the window, with their bounds sampled.
fn of_cells(evaluator: &mut Evaluator, plane: &Plane, statement: &Expr) -> Outcome<Layer> {
    let within = |span: &Span| {
        let [low, high] = [0, 1].map(|end| {
            let given = Some(exactly(&span.given[end])).filter(|own| own.as_rational().is_some());
            given.unwrap_or_else(|| exactly(&machine(span.ends[end])))
        });
        Expr::call(sym::LessEqual, [low, span.variable.into(), high])
    };
    let statement = Expr::call(sym::And, plane.spans.iter().map(within).chain([statement.clone()]));
    let (mut bands, mut lines, mut dots) = (Vec::<Band>::new(), Vec::new(), Vec::new());
    for [across, up] in plane_cells(evaluator, &statement, &plane.variables())? {
        let ends = |span: deciding::Span| {
            span.low.zip(span.high).map(|(low, high)| [low.0, high.0]).or_stay()
        };
        let (across, up) = (ends(across)?, ends(up)?);
        let (bottom, top) =
            (graph(evaluator, plane, &across, &up[0])?, graph(evaluator, plane, &across, &up[1])?);
        match (across[0] == across[1], up[0] == up[1]) {
            (true, true) => dots.extend(bottom),
            (true, false) => lines.push([bottom, top].concat()),
            (false, true) => lines.push(bottom),
            (false, false) => bands.push([bottom, top]),
        }
    }
    // What only closes or joins larger cells is not drawn on its own.
    let is_near = |a: &Point, b: &Point, axis: usize| {
        (a[axis] - b[axis]).abs() < 1e-5 * (plane.ranges[axis][1] - plane.ranges[axis][0])
    };
    let is_beside_band = |point: &Point| {
        let ends = |[bottom, top]: &Band| {
            [bottom.first().zip(top.first()), bottom.last().zip(top.last())]
                .map(|end| end.map(|(low, high)| [*low, *high]))
        };
        bands.iter().flat_map(ends).flatten().any(|[low, high]| {
            is_near(point, &low, 0)
                && ((low[1]..high[1]).contains(&point[1])
                    || is_near(point, &low, 1)
                    || is_near(point, &high, 1))
        })
    };
    let is_side =
        |line: &[Point]| line.iter().all(|end| end[0] == line[0][0] && is_beside_band(end));
    lines.retain(|line| !is_side(line));
    dots.retain(|dot| {
        !is_beside_band(dot)
            && !lines.iter().flatten().any(|point| is_near(dot, point, 0) && is_near(dot, point, 1))
    });
    let mut layer = Layer { dots, ..filled(plane, bands) };
    layer.lines.extend(lines);
    Ok(layer)
}

/// The points of a bound between two abscissas, which may be the same.
fn graph(
    evaluator: &mut Evaluator,
    plane: &Plane,
    across: &[Expr; 2],
    bound: &Expr,
) -> Outcome<Vec<Point>> {
    let mut value = |expr: &Expr| real(&evaluator.evaluate(expr)?).or_stay();
    let (xs, variable) = ([value(&across[0])?, value(&across[1])?], plane.spans[0].variable);
    if across[0] == across[1] {
        return Ok(vec![[xs[0], value(&replaced(bound, &variable.into(), &across[0]))?]]);
    }
    // At the very ends, a bound may be another root or not be real.
    let inset = (xs[1] - xs[0]) * 1e-11 + xs[0].abs().max(xs[1].abs()) * 4e-16;
    let function = Function::new(evaluator, bound, bound, &[variable], &[])?;
    let mut path =
        |x: f64| Ok([x, function.at(evaluator, &[x.max(xs[0] + inset).min(xs[1] - inset)])?]);
    let count = 8 + (64.0 * (xs[1] - xs[0]) / (plane.ranges[0][1] - plane.ranges[0][0])) as usize;
    Ok(sample(&mut path, xs, count, plane.ranges.map(Some))?.lines.concat())
}

/// The bands with their outlines. A vertical side is drawn where no other band touches it.
fn filled(plane: &Plane, bands: Vec<Band>) -> Layer {
    let (mut layer, mut corners) = (Layer::default(), Vec::<Point>::new());
    let lengths = plane.ranges.map(|[low, high]| high - low);
    let is_inner = |c: f64, axis: usize| {
        let ([low, high], margin) = (plane.ranges[axis], 1e-9 * lengths[axis]);
        low + margin < c && c < high - margin
    };
    let is_edge = |line: &[Point]| {
        plane.ranges[1]
            .iter()
            .any(|y| line.iter().all(|point| (point[1] - y).abs() < 1e-9 * lengths[1]))
    };
    for [bottom, top] in bands.into_iter().filter(|band| band.iter().all(|line| !line.is_empty())) {
        corners.extend([bottom[0], top[0], bottom[bottom.len() - 1], top[top.len() - 1]]);
        layer.area.push(bottom.iter().chain(top.iter().rev()).copied().collect());
        layer.lines.extend([bottom, top].into_iter().filter(|line| !is_edge(line)));
    }
    corners.retain(|corner| is_inner(corner[0], 0));
    corners.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let walls = corners.chunks_exact(2).filter(|ends| ends[1][1] - ends[0][1] > 1e-3 * lengths[1]);
    layer.lines.extend(walls.map(<[_]>::to_vec));
    layer
}
