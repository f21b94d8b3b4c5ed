//! What the plots share: their options, their ranges, and the `Graphics` that they give.

use super::function::Function;
use super::polyline::{Point, Ranges, clipped, contains, thinned};
use super::scene::{Scene, fixed_ranges};
use super::style::{machine, real, usual_directives};
use crate::prelude::*;
use crate::shortest::replaced;
use crate::simplifying::assumptions::is_comparison;

/// The options of a plot, with its own defaults and its further options.
macro_rules! options {
    ($aspect:literal, $axes:literal, $frame:literal $(, $more:expr)*) => {
        &[
            ("AspectRatio", $aspect),
            ("Axes", $axes),
            ("AxesLabel", "None"),
            ("Background", "None"),
            ("Epilog", "{}"),
            ("Frame", $frame),
            ("FrameLabel", "None"),
            ("ImageSize", "Automatic"),
            ("PlotLabel", "None"),
            ("PlotLegends", "None"),
            ("PlotRange", "Automatic"),
            ("PlotStyle", "Automatic"),
            $($more),*
        ]
    };
}
pub(super) use options;

/// The options that go to `Graphics` as they are.
const PASSED: &str =
    "AspectRatio Axes AxesLabel Background Epilog Frame FrameLabel ImageSize PlotLabel";

/// What is drawn for one function, equation or list.
#[derive(Default)]
pub struct Layer {
    /// What it is called in a legend of expressions.
    pub source: Option<Expr>,
    pub area: Vec<Vec<Point>>,
    pub lines: Vec<Vec<Point>>,
    pub dots: Vec<Point>,
}

/// The variable of `{x, a, b}` and its ends, as given and as machine reals.
pub struct Span {
    pub variable: Symbol,
    pub given: [Expr; 2],
    pub ends: [f64; 2],
}

impl Span {
    pub fn read(evaluator: &mut Evaluator, args: &Args, index: usize) -> Outcome<Span> {
        let wrong = || {
            args.wrong(
                index,
                "pllim",
                "of the form {x, a, b} with a symbol and two different real numbers",
            )
        };
        let range = if args[index].has_head(sym::List) {
            args[index].clone()
        } else {
            evaluator.evaluate(&args[index])?
        };
        let Some([Expr::Symbol(variable), a, b]) = range.as_list() else { return Err(wrong()) };
        evaluator.check_writable(*variable)?;
        let mut given = [evaluator.evaluate(a)?, evaluator.evaluate(b)?];
        let (a, b) = real(&given[0]).zip(real(&given[1])).ok_or_else(wrong)?;
        if !(b - a).is_normal() || (b - a).abs() < 1e-13 * a.abs() || a.abs().max(b.abs()) > 1e290 {
            return Err(wrong());
        } else if b < a {
            given.reverse();
        }
        Ok(Span { variable: *variable, given, ends: [a.min(b), a.max(b)] })
    }
}

/// An expression as it was typed, and its value for symbols.
#[derive(Clone)]
pub struct Source {
    pub held: Expr,
    pub value: Expr,
    label: Expr,
}

impl Source {
    pub fn of(evaluator: &mut Evaluator, held: &Expr) -> Outcome<Source> {
        let value = evaluator.listen(held, None, true)?.0;
        Ok(Source {
            held: held.clone(),
            label: if held.as_symbol().is_some() { value.clone() } else { held.clone() },
            value,
        })
    }

    pub fn label(&self) -> Option<Expr> {
        Some(Expr::call(sym::HoldForm, [self.label.clone()]))
    }

    pub fn part(&self, index: usize) -> Source {
        let of = |whole: &Expr| Expr::call(sym::Part, [whole.clone(), (index + 1).into()]);
        // A function of numbers may give a list only for numbers.
        let value =
            self.value.as_list().map_or_else(|| of(&self.value), |parts| parts[index].clone());
        match self.held.as_list().filter(|parts| parts.len() == self.value.length()) {
            Some(parts) => {
                Source { held: parts[index].clone(), label: parts[index].clone(), value }
            }
            None => Source { held: of(&self.held), label: value.clone(), value },
        }
    }

    /// The elements of nested lists, down to those that are `whole`.
    pub fn items(self, is_whole: &dyn Fn(&Expr) -> bool) -> Vec<Source> {
        if !self.value.has_head(sym::List) || is_whole(&self.value) {
            return vec![self];
        }
        (0..self.value.length())
            .flat_map(|index| habicht_expr::deep(|| self.part(index).items(is_whole)))
            .collect()
    }

    pub fn function(&self, evaluator: &mut Evaluator, spans: &[&Span]) -> Outcome<Function> {
        let at = |share: f64| {
            Vec::from_iter(
                spans
                    .iter()
                    .zip([share, 1.0 - share * share])
                    .map(|(span, s)| span.ends[0] * (1.0 - s) + span.ends[1] * s),
            )
        };
        let variables = Vec::from_iter(spans.iter().map(|span| span.variable));
        Function::new(
            evaluator,
            &self.held,
            &self.value,
            &variables,
            &[0.137, 0.561, 0.883].map(at),
        )
    }

    /// Fails if nothing was drawn because a part has no numerical value.
    pub fn check_numeric(
        &self,
        evaluator: &mut Evaluator,
        layer: &Layer,
        spans: &[&Span],
    ) -> Outcome<()> {
        fn stray(expr: &Expr) -> Option<&Expr> {
            let is_settled = expr.as_number().is_some()
                || expr.as_bool().is_some()
                || expr.is(sym::Indeterminate);
            let inner = || habicht_expr::deep(|| expr.args().iter().find_map(stray));
            match expr.call_head() {
                Some(sym::DirectedInfinity | sym::Inequality) => None,
                Some(sym::And | sym::Or | sym::Not | sym::List) => inner(),
                _ if is_comparison(expr) => inner(),
                _ => (!is_settled).then(|| inner().unwrap_or(expr)),
            }
        }
        if !layer.lines.is_empty() || !layer.area.is_empty() || !layer.dots.is_empty() {
            return Ok(());
        }
        let inside = |value: Expr, span: &&Span| {
            replaced(
                &value,
                &span.variable.into(),
                &machine(0.63 * span.ends[0] + 0.37 * span.ends[1]),
            )
        };
        let probe = Expr::call(Symbol::new("N"), [spans.iter().fold(self.value.clone(), inside)]);
        match stray(&evaluator.listen(&probe, None, true)?.0) {
            Some(part) => Err(Stop::message(
                "plnr",
                format!("{} has no numerical value.", part.abbreviated()),
            )),
            None => Ok(()),
        }
    }
}

pub fn option(evaluator: &mut Evaluator, args: &Args, name: &str) -> Outcome {
    evaluator.evaluate(args.option(name))
}

pub fn fixed(evaluator: &mut Evaluator, args: &Args) -> Outcome<[Option<[f64; 2]>; 2]> {
    Ok(fixed_ranges(&option(evaluator, args, "PlotRange")?)?)
}

/// `PlotPoints`, where it asks for more than the usual number.
pub fn plot_points(
    evaluator: &mut Evaluator,
    args: &Args,
    usual: usize,
    most: usize,
) -> Outcome<usize> {
    let value = option(evaluator, args, "PlotPoints")?;
    let count = if value.is(sym::Automatic) {
        Some(usual)
    } else {
        value.as_usize().filter(|&count| count <= most)
    };
    Ok(count
        .ok_or_else(|| {
            Stop::expected("ppts", &format!("a number of PlotPoints up to {most}"), &value)
        })?
        .max(usual))
}

pub fn pairs(points: &[Point]) -> Expr {
    Expr::list(points.iter().map(|point| Expr::list(point.map(machine))))
}

impl Layer {
    fn primitives(&self, directives: &[Expr]) -> Expr {
        let of = |name: &str, argument: Expr| Expr::call(Symbol::new(name), [argument]);
        let mut items = directives.to_vec();
        if !self.area.is_empty() {
            let polygon = of("Polygon", Expr::list(self.area.iter().map(|outline| pairs(outline))));
            items.push(Expr::list([of("Opacity", machine(0.3)), polygon]));
        }
        items.extend(self.lines.iter().map(|line| of("Line", pairs(line))));
        items.extend(self.dots.iter().map(|dot| of("Point", Expr::list(dot.map(machine)))));
        Expr::list(items)
    }

    fn within(&self, ranges: &Ranges) -> Layer {
        let cut = |lines: &[Vec<Point>], is_closed| {
            Vec::from_iter(
                lines
                    .iter()
                    .flat_map(|line| clipped(line, ranges, is_closed))
                    .map(|line| thinned(&line, ranges)),
            )
        };
        let dots = self.dots.iter().copied().filter(|dot| contains(ranges, dot)).collect();
        Layer { source: None, area: cut(&self.area, true), lines: cut(&self.lines, false), dots }
    }

    /// For its legend.
    fn sample(&self) -> Layer {
        match (self.area.is_empty(), self.lines.is_empty()) {
            (false, _) => {
                let outline =
                    vec![vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]]];
                Layer { area: outline.clone(), lines: outline, ..Layer::default() }
            }
            (_, true) if !self.dots.is_empty() => {
                Layer { dots: vec![[0.5; 2]], ..Layer::default() }
            }
            _ => Layer { lines: vec![vec![[0.0, 0.5], [1.0, 0.5]]], ..Layer::default() },
        }
    }
}

/// The layers in their styles, cut to `PlotRange` or else to the `usual` ranges.
pub fn figure(evaluator: &mut Evaluator, args: &Args, layers: &[Layer], usual: Ranges) -> Outcome {
    let fixed = fixed(evaluator, args)?;
    let ranges = [0, 1].map(|axis| fixed[axis].unwrap_or(usual[axis]));
    let mut styles = option(evaluator, args, "ContourStyle")?;
    if styles.is(sym::Automatic) {
        styles = option(evaluator, args, "PlotStyle")?;
    }
    let styles =
        if layers.len() == 1 { std::slice::from_ref(&styles) } else { styles.operands(sym::List) };
    let legends = option(evaluator, args, "PlotLegends")?;
    let (mut content, mut legend) = (Vec::new(), Vec::new());
    for (index, layer) in layers.iter().enumerate() {
        let mut directives = usual_directives(index);
        let own =
            styles.get(index % styles.len().max(1)).map_or(&[][..], |own| own.operands(sym::List));
        directives.extend(
            own.iter()
                .flat_map(|own| own.operands(sym::List))
                .filter(|own| !own.is(sym::Automatic))
                .cloned(),
        );
        content.push(layer.within(&ranges).primitives(&directives));
        let label = match &legends {
            _ if legends.is(sym::None) => None,
            _ if legends.is(sym::Automatic) || legends.as_str() == Some("Expressions") => {
                layer.source.clone().or(Some((index + 1).into()))
            }
            _ => legends.operands(sym::List).get(index).cloned(),
        };
        legend.extend(label.map(|label| Expr::rule(label, layer.sample().primitives(&directives))));
    }
    let mut parts =
        vec![Expr::list(content), Expr::rule(Expr::symbol("PlotRange"), pairs(&ranges))];
    parts.extend(
        (!legend.is_empty()).then(|| Expr::rule(Expr::symbol("PlotLegends"), Expr::list(legend))),
    );
    for name in PASSED.split(' ') {
        let value = option(evaluator, args, name)?;
        if !value.is(sym::None) && !value.is(sym::Automatic) && value.as_list() != Some(&[]) {
            parts.push(Expr::rule(Expr::symbol(name), value));
        }
    }
    let graphics = Expr::call(sym::Graphics, parts);
    Scene::of(&graphics)?;
    Ok(graphics)
}
