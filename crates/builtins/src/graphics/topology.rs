use habicht_algebra::roots::{RealRoot, Root};
use habicht_expr::bridge::{Bridge, root_expression};
use habicht_poly::Poly;
use habicht_reals::curves::Curve;
use habicht_rings::Budget;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[Builtin::new("CurveTopology", 2..=2, curve_topology)
    .usage(
        "CurveTopology[f, {x, y}] describes the real curve f == 0, for real algebraic \
         coefficients. Its rules give the number of connected \"Components\"; the \
         \"SingularPoints\" of the square-free part and the \"IsolatedPoints\", exact and sorted; \
         and a graph with straight edges that is isotopic to the curve: rational \"Vertices\", \
         \"Edges\" as pairs of their indices, and the \"Unbounded\" vertices, from which the curve \
         runs on to infinity.",
    )
    .examples(&[(
        "{\"Components\", \"SingularPoints\"} /. CurveTopology[y^2 - x^2 (x + 1), {x, y}]",
        "{1, {{0, 0}}}",
    )])];

/// The numerator and the denominator of a rational function with algebraic coefficients, and the
/// places of its two variables.
pub fn read_curve(
    f: &Expr,
    variables: &[Expr; 2],
    budget: &Budget,
) -> Outcome<(Bridge<'static>, [Poly; 2], [usize; 2])> {
    let bridge = Bridge::new(variables.iter().chain([f]), None, budget)?;
    let places = [bridge.variable(&variables[0])?, bridge.variable(&variables[1])?];
    let value = bridge.fraction(f)?.cancelled(bridge.ring())?;
    let sides = [bridge.cleaned(value.numerator)?, value.denominator];
    let is_stray = |v: &usize| !places.contains(v) && !bridge.coefficients().is_numeric(*v);
    if let Some(v) = sides.iter().flat_map(Poly::occurring).find(is_stray) {
        return Err(Stop::expected(
            "nalg",
            "an algebraic number, as the coefficients must be",
            &bridge.generators()[v],
        ));
    } else if sides[0].is_zero() {
        return Err(Stop::message(
            "zero",
            "The polynomial is zero, so its zeros are the whole plane.",
        ));
    }
    Ok((bridge, sides, places))
}

fn curve_topology(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    const BITS: i64 = 12;
    let variables = <&[Expr; 2]>::try_from(args.list(1)?).ok().filter(|[x, y]| x != y);
    let variables =
        variables.ok_or_else(|| args.wrong(1, "vars", "a list of two different variables"))?;
    let f = args[0]
        .as_pair(sym::Equal)
        .map_or(args[0].clone(), |(left, right)| left.clone() - right.clone());
    let budget = evaluator.budget();
    let (bridge, [above, below], places) = read_curve(&f, variables, budget)?;
    if places.iter().any(|&v| below.degree(v) > 0) {
        return Err(args.wrong(0, "poly", "a polynomial"));
    }
    let curve = Curve::new(bridge.coefficients(), &above, places, BITS)?;
    let singular = curve.singularities()?;
    let graph = curve.graph(&singular)?;
    let exact = |point: &[RealRoot; 2]| {
        Expr::try_list(point.iter().map(|c| root_expression(&Root::Real(c.clone()), budget)))
    };
    let from_one = |vertex: &usize| Expr::from(vertex + 1);
    let rules = [
        ("Components", graph.components().into()),
        ("SingularPoints", Expr::try_list(singular.iter().map(|own| exact(&own.point)))?),
        (
            "IsolatedPoints",
            Expr::try_list(
                singular.iter().filter(|own| own.is_isolated).map(|own| exact(&own.point)),
            )?,
        ),
        ("Vertices", Expr::list(graph.vertices.iter().cloned().map(Expr::list))),
        ("Edges", Expr::list(graph.edges.iter().map(|edge| Expr::list(edge.iter().map(from_one))))),
        ("Unbounded", Expr::list(graph.unbounded.iter().map(from_one))),
    ];
    Ok(Expr::list(rules.map(|(name, value)| Expr::rule(Expr::string(name), value))))
}
