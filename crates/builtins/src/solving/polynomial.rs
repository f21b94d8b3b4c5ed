//! Chooses the method for polynomial equations, and writes what it finds.

use habicht_algebra::factor::square_free;
use habicht_algebra::roots::Root;
use habicht_algebra::solve;
use habicht_expr::bridge::{self, Bridge, exactly};
use habicht_expr::{Precision, deep, numeric};
use habicht_poly::{Fraction, Poly};
use habicht_rings::ball::Ball;
use habicht_rings::{Base, Budget, Error, Ring};
use habicht_systems::chains::{self, Cell, Extent, Level};
use habicht_systems::congruences;
use habicht_systems::points::System;

use super::auxiliary::replaced;
use super::radicals::{Formulas, Style};
use super::request::{Point, unsupported};
use crate::deciding::is_name;
use crate::polynomials::matrix_input::note_inexact_symbols;
use crate::prelude::*;

/// The numerators of some equations and inequations.
pub struct Polynomials {
    pub bridge: Bridge<'static>,
    pub zero: Vec<Poly>,
    pub nonzero: Vec<Poly>,
    /// The variables of the unknowns.
    pub places: Vec<usize>,
}

pub enum Found {
    /// Candidates, of which the inequations must still be checked.
    Points(Vec<Point>),
    /// Numerical values at which the inequations hold.
    Rounded(Vec<Point>),
    /// Complex solutions, of which the real ones are wanted.
    Complex(Vec<Point>),
    /// Only real cells can describe the solutions.
    Beyond,
}

impl Polynomials {
    pub fn new(
        zero: &[Expr],
        nonzero: &[Expr],
        unknowns: &[Expr],
        base: Base,
        budget: &Budget,
    ) -> Outcome<Self> {
        let nonzero = Vec::from_iter(nonzero.iter().map(exactly));
        let mut bridge = Bridge::new(zero.iter().chain(&nonzero).chain(unknowns), base, budget)?;
        note_inexact_symbols(&bridge);
        let places = bridge.unknowns(unknowns)?;
        let numerator = |expr: &Expr| {
            let f = bridge.fraction(expr)?;
            let f = if f.denominator.is_constant() { f } else { f.cancelled(bridge.ring())? };
            bridge.coefficients().without_zeros(f.numerator, true)
        };
        let mut zero = zero.iter().map(numerator).collect::<Result<Vec<_>, _>>()?;
        zero.retain(|f| !f.is_zero());
        let nonzero = nonzero.iter().map(numerator).collect::<Result<_, _>>()?;
        Ok(Polynomials { bridge, zero, nonzero, places })
    }

    /// The generators that are neither unknowns nor algebraic numbers.
    pub fn parameters(&self, polys: &[Poly]) -> Vec<usize> {
        let is_other =
            |v: &usize| !self.places.contains(v) && !self.bridge.coefficients().is_numeric(*v);
        let occurs = |v: &usize| polys.iter().any(|f| f.degree(*v) > 0);
        (0..self.bridge.generators().len()).filter(is_other).filter(occurs).collect()
    }

    /// The solution of linear equations, if that is what they are.
    fn linear(&self, polys: &[Poly], places: &[usize]) -> Outcome<Option<Vec<Point>>> {
        if !polys.iter().all(|f| solve::is_linear(f, places)) {
            return Ok(None);
        }
        let write = |value: Fraction| self.bridge.expression(value.numerator, &value.denominator);
        let point = |values: Vec<Option<Fraction>>| -> Outcome<Point> {
            let values = values.into_iter().map(|value| value.map(write).transpose());
            Ok(Point { values: values.collect::<Result<_, _>>()?, conditions: Vec::new() })
        };
        let found = solve::solve_linear(self.bridge.coefficients(), polys, places)?;
        found.into_iter().map(point).collect::<Outcome<_>>().map(Some)
    }

    /// The solutions under the modulus, at which the inequations hold.
    pub fn modular(&self, modulus: &Integer) -> Outcome<Vec<Point>> {
        let (ring, all) = (self.bridge.ring(), [&self.zero[..], &self.nonzero].concat());
        if ring.is_domain()?
            && self.nonzero.is_empty()
            && !self.zero.is_empty()
            && let Some(points) = self.linear(&self.zero, &self.places)?
        {
            return Ok(points);
        } else if let Some(v) =
            all.iter().flat_map(Poly::occurring).find(|v| !self.places.contains(v))
        {
            let name = self.bridge.generators()[v].abbreviated();
            return Err(unsupported(&format!(
                "{name} is no unknown, which only a linear system modulo a prime allows"
            )));
        }
        let mut points = Vec::new();
        'points: for point in congruences::solve(ring, &self.zero, &self.places, modulus)? {
            let values = Vec::from_iter(
                self.places.iter().copied().zip(point.iter().cloned().map(Rational::from)),
            );
            for f in &self.nonzero {
                if ring.reduce(ring.over_integers().evaluate(f, &values)?.0).is_zero() {
                    continue 'points;
                }
            }
            points.push(Point::at(point.into_iter().map(Expr::from)));
        }
        Ok(points)
    }
}

pub struct Solver<'a> {
    pub evaluator: &'a mut Evaluator,
    pub system: &'a Polynomials,
    pub style: Style,
    pub is_real: bool,
    /// Exact, unless rounded values will do.
    pub precision: Precision,
}

/// A part whose ball holds zero is below the last digit of the other.
fn rounded(ball: &Ball, precision: Precision) -> Expr {
    let part = |part: Ball| {
        let value = if part.excludes_zero() { part.centre().0 } else { Rational::ZERO };
        let is_exact_zero = value.is_zero() && precision != Precision::Machine;
        Number::with_precision(&value, if is_exact_zero { Precision::Exact } else { precision })
    };
    let (re, im) = (part(ball.real_part()), ball.imaginary_part());
    if im.excludes_zero() { Number::complex(re, part(im)) } else { re }.into()
}

/// Whether some part may have a value that is not real, at real values of the parameters.
fn may_be_complex(expr: &Expr, budget: &Budget) -> Outcome<bool> {
    if numeric::is_numeric(expr) {
        return Ok(numeric::sign(expr, budget)?.is_none());
    } else if let Some((base, exponent)) = expr.as_pair(sym::Power)
        && exponent.as_integer().is_none()
        && (!numeric::is_numeric(base) || numeric::sign(base, budget)? != Some(1))
    {
        return Ok(true);
    }
    match &*expr.call_head().map(Symbol::name).unwrap_or_default() {
        "ArcCoth" | "ArcCsc" | "ArcSec" | "ArcSech" | "Root" | "Surd" => return Ok(true),
        "Abs" | "Arg" | "Im" | "Re" => return Ok(false),
        _ if is_name(expr) => return Ok(false),
        _ => {}
    }
    for part in expr.args() {
        if deep(|| may_be_complex(part, budget))? {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Solver<'_> {
    /// The common zeros of nonzero polynomials, in the unknowns at these places.
    pub fn solve(&mut self, polys: &[Poly], places: &[usize]) -> Outcome<Found> {
        let (system, bridge) = (self.system, &self.system.bridge);
        let coefficients = bridge.coefficients();
        let used = Vec::from_iter(
            places.iter().copied().filter(|&x| polys.iter().any(|f| f.degree(x) > 0)),
        );
        if used.is_empty() {
            return Ok(Found::Points(Vec::new()));
        } else if used.len() < places.len() {
            let mut found = self.solve(polys, &used)?;
            if let Found::Points(all) | Found::Rounded(all) | Found::Complex(all) = &mut found {
                for point in all {
                    let value = |x| {
                        used.iter().position(|own| own == x).and_then(|i| point.values[i].clone())
                    };
                    point.values = places.iter().map(value).collect();
                }
            }
            return Ok(found);
        }
        let others =
            Vec::from_iter(polys.iter().flat_map(Poly::occurring).filter(|v| !places.contains(v)));
        let is_unit = |&v: &usize| self.is_real && bridge.generators()[v] == Number::i().into();
        let (unit, mut stays_real) = (others.iter().copied().find(is_unit), true);
        for &v in others.iter().filter(|&&v| self.is_real && Some(v) != unit) {
            stays_real &= !numeric::is_numeric(&bridge.generators()[v])
                && bridge.generators()[v].as_pair(sym::Power).is_none()
                && ![sym::Log, sym::ArcSin, sym::ArcCos, sym::ArcCosh, sym::ArcTanh]
                    .iter()
                    .any(|&head| bridge.generators()[v].contains(&head.into()))
                && !may_be_complex(&bridge.generators()[v], self.evaluator.budget())?
                || numeric::sign(&bridge.generators()[v], self.evaluator.budget())?.is_some()
                || coefficients.is_numeric(v)
                    && coefficients.sign(&bridge.ring().variable(v))?.is_some();
        }
        if let Some(unit) = unit.filter(|_| stays_real && places.len() > 1) {
            let mut parts = Vec::new();
            for part in
                polys.iter().flat_map(|f| solve::real_and_imaginary_part(bridge.ring(), f, unit))
            {
                parts.extend((!coefficients.is_zero(&part)?).then_some(part));
            }
            return self.solve(&parts, places);
        }
        stays_real &= unit.is_none();
        if stays_real && let Some(points) = system.linear(polys, places)? {
            return Ok(Found::Points(points));
        }
        let parameters = system.parameters(polys);
        // Cardano's formula hides which roots are real, where no exact test applies.
        let hides_reals = stays_real
            && matches!((polys, places), ([f], &[x]) if f.degree(x) > 2 && f.collect(x).len() > 2);
        if self.is_real
            && parameters
                .iter()
                .any(|&v| hides_reals || !numeric::is_numeric(&bridge.generators()[v]))
        {
            return Ok(Found::Beyond);
        }
        let is_exact = self.precision == Precision::Exact && bridge.precision() == Precision::Exact;
        let points = match (polys, places) {
            ([f], &[x]) if !parameters.is_empty() || is_exact && !self.is_real => self
                .style
                .zeros(self.evaluator, bridge, f, x)?
                .into_iter()
                .map(|zero| Point::at([zero]))
                .collect(),
            _ if !parameters.is_empty() => self.by_chains(polys, places)?,
            _ => return self.with_numbers(polys, places, stays_real),
        };
        Ok(match self.is_real {
            false => Found::Points(points),
            true if points.iter().any(|point| point.values.contains(&None)) => Found::Beyond,
            true => Found::Complex(points),
        })
    }

    fn written(&self, points: impl IntoIterator<Item: AsRef<[Root]>>) -> Outcome<Vec<Point>> {
        let value = |root: &Root| self.style.value(self.evaluator, root);
        let point =
            |roots: &[Root]| roots.iter().map(value).collect::<Outcome<Vec<_>>>().map(Point::at);
        points.into_iter().map(|roots| point(roots.as_ref())).collect()
    }

    /// The inequations that hold no other unknowns, and no parameters.
    fn plain_nonzero(&self, places: &[usize]) -> Vec<Poly> {
        let is_known =
            |v: usize| places.contains(&v) || self.system.bridge.coefficients().is_numeric(v);
        self.system.nonzero.iter().filter(|f| f.occurring().all(is_known)).cloned().collect()
    }

    fn with_numbers(
        &mut self,
        polys: &[Poly],
        unknowns: &[usize],
        stays_real: bool,
    ) -> Outcome<Found> {
        let (coefficients, real) = (self.system.bridge.coefficients(), self.is_real);
        self.style.simplifies |= unknowns.len() > 2;
        let nonzero = &self.plain_nonzero(unknowns);
        let system = System { coefficients, zero: polys, nonzero, unknowns };
        let is_rational = |f: &Poly| f.occurring().all(|v| unknowns.contains(&v));
        let may_round = self.precision != Precision::Exact
            && nonzero.len() == self.system.nonzero.len()
            && (stays_real && nonzero.iter().all(is_rational) || !real);
        let found = match (polys, unknowns) {
            ([f], [_]) if may_round && is_rational(f) => {
                let mut points = Vec::new();
                for (part, multiplicity) in square_free(coefficients.ring(), f)?.factors {
                    let own =
                        self.approximate(System { zero: &[part], ..system })?.unwrap_or_default();
                    let (budget, count) = (self.evaluator.budget(), own.len() as f64);
                    budget.check_list_length(points.len() as f64 + multiplicity as f64 * count)?;
                    for _ in 0..if own.is_empty() { 0 } else { multiplicity } {
                        budget.check()?;
                        points.extend_from_slice(&own);
                    }
                }
                Some(Found::Rounded(points))
            }
            (_, &[x]) => {
                let roots = solve::solve_line(coefficients, polys, x, !real)?;
                Some(Found::Points(self.written(roots.into_iter().map(|root| [root]))?))
            }
            _ if may_round => self.approximate(system)?.map(Found::Rounded),
            _ => system.exact(real)?.map(|all| self.written(all)).transpose()?.map(Found::Points),
        };
        Ok(match (found, unknowns) {
            (Some(found), _) => found,
            _ if !real => Found::Points(self.by_chains(polys, unknowns)?),
            // A curve may have finitely many real points.
            (_, &[x, y]) => match solve::solve_plane(coefficients, polys, [x, y]) {
                Err(Error::Invalid { tag: "infsol", .. }) => Found::Beyond,
                points => Found::Points(self.written(points?)?),
            },
            _ => Found::Beyond,
        })
    }

    fn approximate(&self, system: System) -> Outcome<Option<Vec<Point>>> {
        let digits = if let Precision::Digits(digits) = self.precision { digits } else { 17.0 };
        let found =
            system.approximate(self.is_real, (digits * std::f64::consts::LOG2_10) as u64 + 16)?;
        let point = |point: Vec<Ball>| Point::at(point.iter().map(|z| rounded(z, self.precision)));
        Ok(found.map(|all| all.into_iter().map(point).collect()))
    }

    fn by_chains(&mut self, polys: &[Poly], unknowns: &[usize]) -> Outcome<Vec<Point>> {
        let coefficients = self.system.bridge.coefficients();
        let is_here = |f: &&Poly| {
            self.system.places.iter().all(|x| unknowns.contains(x) || f.degree(*x) == 0)
        };
        let nonzero = Vec::from_iter(self.system.nonzero.iter().filter(is_here).cloned());
        let mut points = Vec::new();
        self.style.simplifies = true;
        for cell in chains::decompose(coefficients, polys, &nonzero, unknowns, Extent::Chain)? {
            let zero = &Vec::from_iter(cell.equations().cloned());
            let mut finite = None;
            if zero.len() == unknowns.len() && self.system.parameters(zero).is_empty() {
                let leading = zero.iter().zip(unknowns).map(|(f, &x)| f.leading_coefficient_in(x));
                let nonzero = &Vec::from_iter(leading.filter(|c| !c.is_constant()));
                finite = System { coefficients, zero, nonzero, unknowns }.exact(false)?;
            }
            let own = if let Some(all) = finite {
                self.written(all)?
            } else {
                self.along(&cell, unknowns)?
            };
            // An equation may have a multiple root at the lower values.
            for point in own {
                self.evaluator.budget().check()?;
                if !points.contains(&point) {
                    points.push(point);
                }
            }
        }
        Ok(points)
    }

    /// Solves each equation of a cell for its greatest unknown, with the values of the lower ones.
    fn along(&mut self, cell: &Cell, unknowns: &[usize]) -> Outcome<Vec<Point>> {
        let (bridge, mut points) = (&self.system.bridge, vec![Point::at([])]);
        let names = Vec::from_iter(unknowns.iter().map(|&x| bridge.generators()[x].clone()));
        for (level, &x) in cell.levels.iter().zip(unknowns) {
            let Level::Root(f) = level else {
                points.iter_mut().for_each(|point| point.values.push(None));
                continue;
            };
            let is_nested = points[0]
                .values
                .iter()
                .zip(unknowns)
                .any(|(own, &y)| own.is_some() && f.degree(y) > 0);
            // Cardano's formula divides by what may vanish at the lower values.
            let style = if is_nested {
                Style { general: Formulas::default(), ..self.style }
            } else {
                self.style
            };
            let zeros = style.zeros(self.evaluator, bridge, f, x)?;
            bridge.ring().budget().check_list_length(points.len() as f64 * zeros.len() as f64)?;
            let is_polynomial = f.degree(x) == 1 && f.leading_coefficient_in(x).is_constant();
            for point in std::mem::take(&mut points) {
                for zero in &zeros {
                    let mut value = zero.clone();
                    if is_nested {
                        value = replaced(self.evaluator, zero, &point.rules(&names))?;
                    }
                    if is_nested && is_polynomial && f.total_degree() <= 2 {
                        let expanded = bridge::expand(&value, self.evaluator.budget())?;
                        value = if expanded.size() <= value.size() { expanded } else { value };
                    }
                    let values = [&point.values[..], &[Some(value)]].concat();
                    points.push(Point { values, conditions: Vec::new() });
                }
            }
        }
        Ok(points)
    }
}
