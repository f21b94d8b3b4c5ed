use super::figure::{Layer, Source, Span, figure, fixed, option, options, pairs, plot_points};
use super::polyline::{Point, Ranges, bounds, is_finite};
use super::sampling::sample;
use super::scene::{self, Scene, rules};
use super::style::real;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Plot", 2..=2, |ev, args| plot(ev, args, false))
        .with(Attributes::HoldAll)
        .options(options!("1/GoldenRatio", "True", "False", ("PlotPoints", "Automatic")))
        .usage(
            "Plot[f, {x, a, b}] draws a function, or a list of them. It is sampled more finely \
             where it bends, and broken at jumps and where it is not real.",
        )
        .examples(&[("Count[Plot[Floor[x], {x, 0.5, 3.5}], _Line, Infinity]", "4")]),
    Builtin::new("ParametricPlot", 2..=2, |ev, args| plot(ev, args, true))
        .with(Attributes::HoldAll)
        .options(options!("Automatic", "True", "False", ("PlotPoints", "Automatic")))
        .usage(
            "ParametricPlot[{f, g}, {t, a, b}] draws the curve of the points {f, g}, or a \
                 list of curves.",
        )
        .examples(&[("ParametricPlot[{Cos[3 t], Sin[2 t]}, {t, 0, 2 Pi}]", "-Graphics-")]),
    Builtin::new("ListPlot", 1..=1, list_plot)
        .options(options!("1/GoldenRatio", "True", "False", ("Joined", "False")))
        .usage(
            "ListPlot[{y1, y2, …}] draws the points {1, y1}, {2, y2}, ….\n\
             ListPlot[{{x1, y1}, …}] draws the given points. A list of such lists draws each.",
        )
        .examples(&[(
            "Cases[ListPlot[{5, 7}], _Point, Infinity]",
            "{Point[{1., 5.}], Point[{2., 7.}]}",
        )]),
    Builtin::new("ListLinePlot", 1..=1, list_plot)
        .options(options!("1/GoldenRatio", "True", "False", ("Joined", "True")))
        .usage("ListLinePlot[data] is ListPlot[data, Joined -> True].")
        .examples(&[("Count[ListLinePlot[{1, 4, 9}], _Line, Infinity]", "1")]),
    Builtin::new("Show", 1..=ANY, show)
        .usage(
            "Show[g1, g2, …, options] draws graphics over each other, in ranges that hold them \
             all. Other options are those given, and else those of the first that has them.",
        )
        .examples(&[("Show[Plot[x^2, {x, 0, 1}], Graphics[{Red, Point[{1, 1}]}]]", "-Graphics-")]),
];

fn corners(ranges: &Ranges) -> [Point; 2] {
    [0, 1].map(|end| ranges.map(|range| range[end]))
}

fn plot(evaluator: &mut Evaluator, args: &Args, is_parametric: bool) -> Outcome {
    let span = Span::read(evaluator, args, 1)?;
    let (count, mut shown) = (plot_points(evaluator, args, 250, 100_000)?, fixed(evaluator, args)?);
    let shows_all = option(evaluator, args, "PlotRange")?
        .operands(sym::List)
        .last()
        .is_some_and(|y| y.is(sym::All));
    shown[0] = shown[0].or((!is_parametric).then_some(span.ends));
    let (mut layers, mut extremes) = (Vec::new(), Vec::new());
    evaluator.block(&[span.variable], |evaluator| {
        let is_pair = |value: &Expr| {
            is_parametric && value.length() == 2 && !value.args()[0].has_head(sym::List)
        };
        for source in Source::of(evaluator, &args[0])?.items(&is_pair) {
            let is_own = |head| evaluator.definition(head).is_some_and(|own| own.builtin.is_none());
            let may_be_pair =
                source.value.has_head(sym::List) || source.value.call_head().is_some_and(is_own);
            let coordinates = match is_parametric {
                true if may_be_pair => vec![source.part(0), source.part(1)],
                true => return Err(Stop::expected("pair", "a pair of coordinates", &source.value)),
                false => vec![source.clone()],
            };
            let functions = coordinates
                .iter()
                .map(|own| own.function(evaluator, &[&span]))
                .collect::<Outcome<Vec<_>>>()?;
            let mut path = |t: f64| {
                let x = if is_parametric { functions[0].at(evaluator, &[t])? } else { t };
                Ok([x, functions[functions.len() - 1].at(evaluator, &[t])?])
            };
            let found = sample(&mut path, span.ends, count, shown)?;
            let ranges =
                if shows_all { bounds(found.lines.iter().flatten()) } else { found.ranges };
            let is_flat = |axis: usize| {
                found.lines.iter().flatten().all(|point| point[axis] == found.lines[0][0][axis])
            };
            if let Some(first) = found.lines.first() {
                extremes.extend(corners(&ranges).map(|corner| {
                    [0, 1].map(|i| if is_flat(i) { first[0][i] } else { corner[i] })
                }));
            }
            let layer = Layer { source: source.label(), lines: found.lines, ..Layer::default() };
            source.check_numeric(evaluator, &layer, &[&span])?;
            layers.push(layer);
        }
        Ok(())
    })?;
    let ranges = bounds(extremes.iter());
    figure(evaluator, args, &layers, [shown[0].unwrap_or(ranges[0]), ranges[1]])
}

fn list_plot(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (data, is_joined) = (args.list(0)?, args.flag("Joined")?);
    let is_point = |item: &Expr| {
        item.as_list()
            .is_none_or(|pair| pair.len() == 2 && !pair.iter().any(|c| c.has_head(sym::List)))
    };
    let sets = if data.iter().all(is_point) { &args[..1] } else { data };
    let mut layers = Vec::new();
    for set in sets {
        let items = set.as_list().filter(|items| items.iter().all(is_point));
        let items =
            items.ok_or_else(|| Stop::expected("lpn", "a list of numbers or of pairs", set))?;
        let value = |c: &Expr| real(c).unwrap_or(f64::NAN);
        let point = |(index, item): (usize, &Expr)| match item.as_list() {
            Some([x, y]) => [value(x), value(y)],
            _ => [index as f64 + 1.0, value(item)],
        };
        let points = Vec::from_iter(items.iter().enumerate().map(point));
        if !points.is_empty() && !points.iter().any(is_finite) {
            return Err(Stop::expected("lpn", "a list with real numbers in it", set));
        }
        let mut layer = Layer::default();
        for run in points.split(|point| !is_finite(point)) {
            if is_joined && run.len() > 1 {
                layer.lines.push(run.to_vec())
            } else {
                layer.dots.extend(run)
            }
        }
        layers.push(layer);
    }
    let ranges =
        bounds(layers.iter().flat_map(|layer| layer.lines.iter().flatten().chain(&layer.dots)));
    figure(evaluator, args, &layers, ranges)
}

fn show(_: &mut Evaluator, args: &Args) -> Outcome {
    let (mut pending, mut graphics, mut given) =
        (Vec::from_iter(args.iter().rev()), Vec::new(), Vec::new());
    while let Some(item) = pending.pop() {
        match (item.as_list(), item.as_rule()) {
            (Some(items), _) => pending.extend(items.iter().rev()),
            (_, Some(rule)) => given.push(rule),
            _ => graphics.push(item),
        }
    }
    let scenes = graphics.iter().map(|own| Scene::of(own)).collect::<Result<Vec<_>, _>>()?;
    // Graphics without a range of their own count only with the points that they have.
    let mut extremes = Vec::new();
    for (own, scene) in graphics.iter().zip(&scenes) {
        match scene::option(own, "PlotRange") {
            Some(_) => extremes.extend(corners(&scene.ranges)),
            None => extremes.extend(scene.shapes.iter().flat_map(|shape| shape.0.points())),
        }
    }
    let together = |name| {
        Expr::list(
            graphics
                .iter()
                .filter_map(|own| scene::option(own, name))
                .flat_map(|all| all.operands(sym::List))
                .cloned(),
        )
    };
    let mut ranges = bounds(extremes.iter());
    let mut options = Vec::<(Expr, Expr)>::new();
    for (name, value) in given {
        if habicht_eval::names_option(name, "PlotRange") {
            let fixed = scene::fixed_ranges(value)?;
            ranges = [0, 1].map(|axis| fixed[axis].unwrap_or(ranges[axis]));
        } else {
            options.push((name.clone(), value.clone()));
        }
    }
    options.extend([
        (Expr::symbol("PlotRange"), pairs(&ranges)),
        (Expr::symbol("PlotLegends"), together("PlotLegends")),
    ]);
    for (name, value) in graphics.iter().flat_map(|own| rules(own)) {
        if !options.iter().any(|known| known.0 == *name) {
            options.push((name.clone(), value.clone()));
        }
    }
    let content = Expr::list(graphics.iter().map(|own| Expr::list([own.args()[0].clone()])));
    let whole = Expr::call(
        sym::Graphics,
        [content]
            .into_iter()
            .chain(options.into_iter().map(|(name, value)| Expr::rule(name, value))),
    );
    Scene::of(&whole)?;
    Ok(whole)
}
