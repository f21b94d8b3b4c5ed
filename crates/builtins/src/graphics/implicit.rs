use habicht_expr::bridge::exactly;
use habicht_reals::curves::{Curve, Window};

use super::figure::{Layer, Source, Span, figure, option, options, plot_points};
use super::layout::ticks;
use super::marching::{Crossing, outlines, stretches};
use super::polyline::{Point, Ranges, bounds};
use super::region::region;
use super::style::{WIDTH, machine, real};
use super::topology::read_curve;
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

pub struct Plane {
    pub spans: [Span; 2],
    pub ranges: Ranges,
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
    pub fn variables(&self) -> [Expr; 2] {
        self.spans.each_ref().map(|span| span.variable.into())
    }

    pub fn outlines(
        &self,
        evaluator: &mut Evaluator,
        source: &Source,
    ) -> Outcome<Vec<Vec<Crossing>>> {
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
