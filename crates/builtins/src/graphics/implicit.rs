use habicht_expr::bridge::exactly;
use habicht_reals::curves::{Curve, Window};

use super::figure::{Layer, Source, Span, figure, option, options, plot_points};
use super::function::Function;
use super::layout::ticks;
use super::marching::{outlines, stretches};
use super::polyline::{Point, Ranges, bounds};
use super::sampling::sample;
use super::style::{WIDTH, machine, real};
use super::topology::read_curve;
use crate::deciding::plane_cells;
use crate::prelude::*;
use crate::shortest::attempted;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("ContourPlot", 3..=3, |ev, args| in_window(ev, args, contours))
        .with(Attributes::HoldAll)
        .options(options!(
            "1",
            "False",
            "True",
            ("PlotPoints", "Automatic"),
            ("Contours", "8"),
            ("ContourStyle", "Automatic")
        ))
        .usage(
            "ContourPlot[f == g, {x, a, b}, {y, c, d}] draws a curve, or a list of them. For \
             rational functions with algebraic coefficients its topology is exact, isolated \
             points included, and each arc is within a pixel; other functions are sampled.\n\
             ContourPlot[f, {x, a, b}, {y, c, d}] draws the curves for round values of f.",
        )
        .examples(&[(
            "Round[Cases[ContourPlot[y^2 == x^3 - x^2, {x, -1, 2}, {y, -2, 2}], Point[p_] :> p, \
             -1], 1/100]",
            "{{0, 0}}",
        )]),
    Builtin::new("RegionPlot", 3..=3, |ev, args| in_window(ev, args, region))
        .with(Attributes::HoldAll)
        .options(options!("1", "False", "True", ("PlotPoints", "Automatic")))
        .usage(
            "RegionPlot[statement, {x, a, b}, {y, c, d}] fills the set on which a statement holds, \
             or each of a list. What Reduce can solve is drawn from its cells; the rest is \
             sampled.",
        )
        .examples(&[("RegionPlot[x^2 < y < 1, {x, -1, 1}, {y, 0, 1}]", "-Graphics-")]),
];

struct Plane {
    spans: [Span; 2],
    ranges: Ranges,
    /// Of the grid on which a compiled function is sampled, each way.
    cells: usize,
}

type Drawer = fn(&mut Evaluator, &Args, &Plane, Source) -> Outcome<Vec<Layer>>;

fn in_window(evaluator: &mut Evaluator, args: &Args, draw: Drawer) -> Outcome {
    let spans = [Span::read(evaluator, args, 1)?, Span::read(evaluator, args, 2)?];
    let (variables, ranges) =
        (spans.each_ref().map(|span| span.variable), spans.each_ref().map(|span| span.ends));
    if variables[0] == variables[1] {
        return Err(Stop::message("vars", "The two variables must differ."));
    }
    let plane = Plane { spans, ranges, cells: plot_points(evaluator, args, 480, 4000)? };
    let layers = evaluator.block(&variables, |evaluator| {
        let mut layers = Vec::new();
        for source in Source::of(evaluator, &args[0])?.items(&|_| false) {
            let own = draw(evaluator, args, &plane, source.clone())?;
            own.first()
                .map(|layer| source.check_numeric(evaluator, layer, &plane.spans.each_ref()))
                .transpose()?;
            layers.extend(own);
        }
        Ok(layers)
    })?;
    figure(evaluator, args, &layers, ranges)
}

impl Plane {
    fn variables(&self) -> [Expr; 2] {
        self.spans.each_ref().map(|span| span.variable.into())
    }

    fn outlines(
        &self,
        evaluator: &mut Evaluator,
        source: &Source,
    ) -> Outcome<Vec<Vec<super::marching::Crossing>>> {
        let function = source.function(evaluator, &self.spans.each_ref())?;
        let cells = if function.is_compiled() { self.cells } else { self.cells / 2 };
        outlines(
            &mut |point| function.at(evaluator, &point),
            &self.ranges,
            cells.next_multiple_of(4) as i64,
        )
    }

    /// The zeros of a function.
    fn zeros(&self, evaluator: &mut Evaluator, source: &Source) -> Outcome<Layer> {
        let Some((bridge, [above, below], places)) =
            attempted(read_curve(&source.value, &self.variables(), evaluator.budget()))?
        else {
            return Ok(Layer {
                lines: stretches(&self.outlines(evaluator, source)?, |own| own.is_zero),
                ..Layer::default()
            });
        };
        let window = Window { ranges: self.ranges, pixels: WIDTH };
        let mut drawing = Curve::new(bridge.coefficients(), &above, places, window.precision())?
            .trace(&window)?;
        if !below.is_constant() && !drawing.isolated.is_empty() {
            // An isolated zero of the numerator is no point of the curve if it is a pole too.
            let squares = habicht_rings::Ring::sum_of_products(
                bridge.ring(),
                &[&above, &below].map(|f| habicht_rings::Product::plus(f, f)),
            )?;
            let poles = Curve::new(bridge.coefficients(), &squares, places, window.precision())?
                .trace(&window)?
                .isolated;
            let is_near = |a: &Point, b: &Point| {
                (0..2).all(|i| (a[i] - b[i]).abs() < 1e-4 * (self.ranges[i][1] - self.ranges[i][0]))
            };
            drawing.isolated.retain(|point| !poles.iter().any(|pole| is_near(point, pole)));
        }
        Ok(Layer { lines: drawing.lines, dots: drawing.isolated, ..Layer::default() })
    }
}

fn difference(evaluator: &mut Evaluator, left: &Expr, right: &Expr) -> Outcome<Source> {
    Source::of(
        evaluator,
        &Expr::call(
            sym::Plus,
            [left.clone(), Expr::call(sym::Times, [(-1).into(), right.clone()])],
        ),
    )
}

fn contours(
    evaluator: &mut Evaluator,
    args: &Args,
    plane: &Plane,
    source: Source,
) -> Outcome<Vec<Layer>> {
    if let Some((left, right)) =
        source.held.as_pair(sym::Equal).or(source.value.as_pair(sym::Equal))
    {
        let gap = difference(evaluator, left, right)?;
        return Ok(vec![Layer { source: source.label(), ..plane.zeros(evaluator, &gap)? }]);
    }
    let given = option(evaluator, args, "Contours")?;
    let levels = match (given.as_usize().filter(|count| (1..=40).contains(count)), given.as_list())
    {
        (Some(count), _) => {
            let function = source.function(evaluator, &plane.spans.each_ref())?;
            let at = |k: u32, axis: usize| {
                plane.ranges[axis][0]
                    + (plane.ranges[axis][1] - plane.ranges[axis][0]) * (f64::from(k) + 0.43) / 24.0
            };
            let values =
                (0..24 * 24).map(|k| function.at(evaluator, &[at(k / 24, 0), at(k % 24, 1)]));
            let mut values = values.collect::<Outcome<Vec<_>>>()?;
            values.retain(|value| value.is_finite());
            values.sort_by(f64::total_cmp);
            let last = values
                .len()
                .checked_sub(1)
                .filter(|_| !crate::simplifying::assumptions::is_comparison(&source.value));
            let last = last.ok_or_else(|| {
                Stop::expected("plnr", "an equation or a real function", &source.value)
            })?;
            let range = bounds([[values[last / 50]; 2], [values[last - last / 50]; 2]].iter())[0];
            ticks(range, count as f64)
                .iter()
                .filter_map(|tick| tick.1.parse().ok())
                .map(
                    |level: f64| {
                        if level.fract() == 0.0 { exactly(&machine(level)) } else { machine(level) }
                    },
                )
                .collect()
        }
        (_, Some(levels)) if levels.iter().all(|level| real(level).is_some()) => levels.to_vec(),
        _ => {
            return Err(Stop::expected(
                "ctrs",
                "a number of Contours up to 40, or a list of values",
                &given,
            ));
        }
    };
    let layer = |level: Expr| {
        let gap = difference(evaluator, &source.held, &level)?;
        Ok(Layer { source: Some(level), ..plane.zeros(evaluator, &gap)? })
    };
    levels.into_iter().map(layer).collect()
}

fn region(
    evaluator: &mut Evaluator,
    _: &Args,
    plane: &Plane,
    source: Source,
) -> Outcome<Vec<Layer>> {
    let within = |span: &Span| {
        let [low, high] = [0, 1].map(|end| {
            Some(exactly(&span.given[end]))
                .filter(|own| own.as_rational().is_some())
                .unwrap_or_else(|| exactly(&machine(span.ends[end])))
        });
        Expr::call(sym::LessEqual, [low, span.variable.into(), high])
    };
    let statement =
        Expr::call(sym::And, plane.spans.iter().map(within).chain([exactly(&source.value)]));
    let layer = match attempted(plane_cells(evaluator, &statement, &plane.variables()))? {
        Some(cells) => of_cells(evaluator, plane, &cells)?,
        None => {
            let outlines = plane.outlines(evaluator, &source)?;
            let area = outlines
                .iter()
                .map(|outline| outline.iter().map(|own| own.point).collect())
                .collect();
            Layer { area, lines: stretches(&outlines, |own| !own.is_on_edge), ..Layer::default() }
        }
    };
    Ok(vec![Layer { source: source.label(), ..layer }])
}

/// Each cell lies between two graphs. Its vertical sides are drawn where no other cell touches.
fn of_cells(
    evaluator: &mut Evaluator,
    plane: &Plane,
    cells: &[[crate::deciding::Span; 2]],
) -> Outcome<Layer> {
    let (mut layer, mut sides) = (Layer::default(), Vec::<Point>::new());
    let [width, height] = plane.ranges.map(|[low, high]| high - low);
    let is_inner = |c: f64, axis: usize| {
        plane.ranges[axis].iter().all(|edge| (c - edge).abs() > 1e-9 * [width, height][axis])
    };
    for [across, up] in cells {
        let ends = |span: &crate::deciding::Span| {
            span.low.clone().zip(span.high.clone()).map(|(low, high)| [low.0, high.0]).or_stay()
        };
        let (across, up) = (ends(across)?, ends(up)?);
        let mut xs = [0.0; 2];
        for (x, end) in xs.iter_mut().zip(&across) {
            *x = real(&evaluator.evaluate(end)?).or_stay()?;
        }
        let (mut graphs, variable) = (Vec::new(), plane.spans[0].variable);
        for bound in &up {
            if across[0] == across[1] {
                let y = evaluator.evaluate(&crate::shortest::replaced(
                    bound,
                    &variable.into(),
                    &across[0],
                ))?;
                graphs.push(Vec::from_iter(real(&y).map(|y| [xs[0], y])));
                continue;
            }
            // At the very ends, a bound may be another root or not be real.
            let inset = (xs[1] - xs[0]) * 1e-11 + xs[0].abs().max(xs[1].abs()) * 4e-16;
            let function = Function::new(evaluator, bound, bound, &[variable], &[])?;
            let mut path = |x: f64| {
                Ok([x, function.at(evaluator, &[x.max(xs[0] + inset).min(xs[1] - inset)])?])
            };
            let count = 8 + (64.0 * (xs[1] - xs[0]) / width) as usize;
            graphs.push(sample(&mut path, xs, count, plane.ranges.map(Some))?.lines.concat());
        }
        let (bottom, top) = (graphs.remove(0), graphs.remove(0));
        let (Some(first), Some(last)) =
            (bottom.first().zip(top.first()), bottom.last().zip(top.last()))
        else {
            continue;
        };
        match (across[0] == across[1], up[0] == up[1]) {
            (true, true) => layer.dots.push(bottom[0]),
            (true, false) => layer.lines.push(vec![bottom[0], top[0]]),
            (false, true) => layer.lines.push(bottom),
            (false, false) => {
                sides.extend([*first.0, *first.1, *last.0, *last.1]);
                layer.area.push(bottom.iter().chain(top.iter().rev()).copied().collect());
                layer.lines.extend(
                    [bottom, top]
                        .into_iter()
                        .filter(|line| line.iter().any(|point| is_inner(point[1], 1))),
                );
            }
        }
    }
    sides.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let walls = sides
        .chunks(2)
        .filter(|ends| is_inner(ends[0][0], 0) && ends[1][1] - ends[0][1] > 1e-3 * height);
    layer.lines.extend(walls.map(<[_]>::to_vec));
    Ok(layer)
}
