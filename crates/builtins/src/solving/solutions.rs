//! The solutions of a statement: those of its equations that meet its conditions, in order.

use habicht_expr::Precision;
use habicht_expr::bridge::is_zero;

use super::auxiliary::{Lifting, not_algebraic};
use super::filter::{Filter, is_member};
use super::linear;
use super::listing::{Canonical, sort_by_values, unseen};
use super::polynomial::{Found, Polynomials, Solver};
use super::request::{Point, Request, unsupported};
use super::statement::{Branch, Domain};
use crate::deciding::precision_of;
use crate::prelude::*;

impl Request {
    /// The solutions of one alternative; `None` if only real cells can describe them.
    fn of_branch(&self, evaluator: &mut Evaluator, branch: &Branch) -> Outcome<Option<Vec<Point>>> {
        let (domain, budget) = (self.domain_in(branch), evaluator.budget().clone());
        let (is_real, mut lifting) =
            (domain < Domain::Complexes, Lifting::new(&self.unknowns, domain < Domain::Complexes));
        if let Some(modulus) = self.base.modulus() {
            return self.modular(evaluator, branch, modulus).map(Some);
        }
        let direct = match domain {
            Domain::Integers => linear::over_integers(evaluator, &self.unknowns, branch)?,
            _ => linear::sparse(evaluator, self, branch, is_real)?,
        };
        let mut found = direct.map(Found::Points);
        if found.is_none() {
            found = self.by_polynomials(evaluator, branch, &mut lifting, domain)?;
        }
        let names =
            self.unknowns.iter().cloned().chain(lifting.added.iter().map(|own| own.name.clone()));
        let (names, radicals) = (names.collect(), &lifting.added[..]);
        let mut filter = Filter { evaluator, branch, names, radicals, domain, edges: Vec::new() };
        let (candidates, may_be_complex) = match found {
            Some(Found::Rounded(mut points)) => {
                points
                    .sort_by_cached_key(|point| Canonical(Expr::list(point.rules(&self.unknowns))));
                return Ok(Some(points));
            }
            Some(Found::Points(points)) => (points, false),
            Some(Found::Complex(points)) => (points, true),
            _ if domain == Domain::Reals => return Ok(None),
            _ => {
                return Err(unsupported(
                    "Over the integers and the rationals, a system must be linear with rational \
                     coefficients, or have no parameters and finitely many solutions",
                ));
            }
        };
        let mut points = Vec::new();
        'points: for mut point in candidates {
            let (is_family, is_partial) =
                (!point.conditions.is_empty(), point.values.contains(&None));
            for value in point
                .values
                .iter()
                .take(if may_be_complex { usize::MAX } else { self.unknowns.len() })
                .flatten()
            {
                let is_rational = |value: &Expr| {
                    domain == Domain::Rationals && has_rational_coefficients(value, &self.unknowns)
                };
                if may_be_complex && is_member(value, Domain::Reals, &budget)? == Some(false) {
                    continue 'points;
                } else if domain < Domain::Reals && !is_family && !is_rational(value) {
                    let undecided = || {
                        unsupported(&format!(
                            "It is not known when {} is in the domain",
                            value.abbreviated()
                        ))
                    };
                    if !is_member(value, domain, &budget)?.ok_or_else(undecided)? {
                        continue 'points;
                    }
                }
            }
            if !filter.admits(&mut point)? {
                continue;
            }
            let is_open = !point.conditions.is_empty() || is_partial && !lifting.added.is_empty();
            point.values.truncate(self.unknowns.len());
            if is_open && domain == Domain::Reals {
                return Ok(None);
            } else if let Some(condition) =
                point.conditions.first().filter(|_| point.values.iter().all(Option::is_none))
            {
                return Err(unsupported(&format!(
                    "The solutions fill the region {}, which rules cannot describe",
                    condition.abbreviated()
                )));
            } else if lifting.added.is_empty() || !points.contains(&point) {
                points.push(point);
            }
        }
        self.add_branch_points(filter.evaluator, branch, &filter.edges, &mut points)?;
        if may_be_complex {
            sort_by_values(&mut points, &budget)?;
        }
        Ok(Some(points))
    }

    /// A family on the wrong branch of a radical still holds solutions where that is zero.
    fn add_branch_points(
        &self,
        evaluator: &mut Evaluator,
        branch: &Branch,
        radicands: &[Expr],
        points: &mut Vec<Point>,
    ) -> Outcome<()> {
        let mut rest = branch.clone();
        for radicand in radicands {
            if rest.zero.contains(radicand) || rest.nonzero.contains(radicand) {
                continue;
            }
            let mut there = rest.clone();
            there.zero.push(radicand.clone());
            for point in self.of_branch(evaluator, &there)?.unwrap_or_default() {
                if !self.is_among(evaluator, &point, points)? {
                    points.push(point);
                }
            }
            rest.nonzero.push(radicand.clone());
        }
        Ok(())
    }

    /// Whether a solution is seen to lie in one of the families.
    fn is_among(&self, evaluator: &mut Evaluator, point: &Point, all: &[Point]) -> Outcome<bool> {
        let (rules, budget) = (Expr::list(point.rules(&self.unknowns)), evaluator.budget().clone());
        // The formula of a family may divide by zero there.
        let mut at = |expr: Expr| {
            let there = Expr::call(sym::ReplaceAll, [expr, rules.clone()]);
            evaluator.evaluate(&Expr::call(Symbol::new("Quiet"), [there]))
        };
        'families: for family in all {
            for (x, value) in self.unknowns.iter().zip(&family.values) {
                if let Some(value) = value
                    && !is_zero(&at(x.clone() - value.clone())?, &budget)?
                {
                    continue 'families;
                }
            }
            if family == point || at(Expr::call(sym::And, family.conditions.clone()))?.is(sym::True)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn by_polynomials(
        &self,
        evaluator: &mut Evaluator,
        branch: &Branch,
        lifting: &mut Lifting,
        domain: Domain,
    ) -> Outcome<Option<Found>> {
        let mut zero = match branch
            .zero
            .iter()
            .map(|expr| lifting.lifted(expr))
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(zero) => zero,
            Err(_) if domain == Domain::Reals => return Ok(None),
            Err(part) => return Err(not_algebraic(part)),
        };
        let is_rational = |expr: &&Expr| {
            let mut own = Lifting::new(&self.unknowns, false);
            own.lifted(expr).is_ok() && own.added.is_empty()
        };
        let nonzero = Vec::from_iter(branch.nonzero.iter().filter(is_rational).cloned());
        zero.extend(lifting.added.iter().map(|own| own.equation.clone()));
        let names =
            [self.unknowns.clone(), lifting.added.iter().map(|own| own.name.clone()).collect()]
                .concat();
        let system =
            Polynomials::new(&zero, &nonzero, &names, self.base.clone(), evaluator.budget())?;
        let is_real = domain < Domain::Complexes;
        for generator in
            system.bridge.generators().iter().filter(|_| is_real && !lifting.added.is_empty())
        {
            if super::filter::is_real(generator, evaluator.budget())? == Some(false) {
                return Err(unsupported("Over the reals, radicals and Abs need real coefficients"));
            }
        }
        if system.zero.is_empty() {
            let whole = Point { values: vec![None; names.len()], conditions: Vec::new() };
            if !is_real && branch.has_conditions() {
                return Err(unsupported("There is no equation; Reduce takes conditions alone"));
            }
            return Ok((!branch.has_conditions()).then(|| Found::Points(vec![whole])));
        }
        let needs_exact = !lifting.added.is_empty()
            || domain < Domain::Reals
            || nonzero.len() < branch.nonzero.len() + branch.orders.len()
            || branch.members.iter().any(|own| own.1 < domain || !self.unknowns.contains(&own.0));
        let precision = match self.precision {
            _ if needs_exact => Precision::Exact,
            Precision::Exact => system.bridge.precision(),
            asked => asked,
        };
        let mut solver =
            Solver { evaluator, system: &system, style: self.style, is_real, precision };
        solver.solve(&system.zero, &system.places).map(Some)
    }

    fn modular(
        &self,
        evaluator: &mut Evaluator,
        branch: &Branch,
        modulus: &Integer,
    ) -> Outcome<Vec<Point>> {
        if !branch.orders.is_empty() {
            return Err(unsupported("Residues have no order"));
        }
        let is_field = self.base.is_field(evaluator.budget())?;
        if is_field
            && !branch.has_conditions()
            && let Some(points) = linear::sparse(evaluator, self, branch, false)?
        {
            return Ok(points);
        }
        let system = Polynomials::new(
            &branch.zero,
            &branch.nonzero,
            &self.unknowns,
            self.base.clone(),
            evaluator.budget(),
        )?;
        for expr in branch.zero.iter().chain(&branch.nonzero).filter(|_| !is_field) {
            if !system.bridge.fraction(expr)?.denominator.is_constant() {
                return Err(unsupported("Denominators need a prime modulus"));
            }
        }
        system.modular(modulus)
    }

    /// The solutions of any of the alternatives; `None` if only real cells can describe them.
    pub fn solutions(
        &self,
        evaluator: &mut Evaluator,
        branches: &[Branch],
    ) -> Outcome<Option<Vec<Point>>> {
        let (mut points, budget) = (Vec::<Point>::new(), evaluator.budget().clone());
        // Equal solutions of different alternatives are told by their exact values.
        let request = if branches.len() > 1 {
            &Request { precision: Precision::Exact, ..self.clone() }
        } else {
            self
        };
        for branch in branches {
            let Some(own) = request.of_branch(evaluator, branch)? else { return Ok(None) };
            let new = if points.is_empty() { own } else { unseen(own, &points, &budget)? };
            points.extend(new);
        }
        let is_real = branches.iter().all(|branch| self.domain_in(branch) < Domain::Complexes);
        if is_real && branches.len() > 1 {
            sort_by_values(&mut points, &budget)?;
        }
        let given = branches.iter().flat_map(|branch| &branch.zero).map(precision_of);
        let precision = if self.precision == Precision::Exact {
            given.fold(Precision::Exact, Precision::min)
        } else {
            self.precision
        };
        if precision != Precision::Exact && !self.base.is_modular() {
            for value in points.iter_mut().flat_map(|point| &mut point.values).flatten() {
                *value = crate::numbers::numerical::approximated(evaluator, value, precision)?;
            }
        }
        if !is_real || precision != Precision::Exact {
            points.sort_by_cached_key(|point| Canonical(Expr::list(point.rules(&self.unknowns))));
        }
        Ok(Some(points))
    }
}

/// Whether a value is a rational number, plus rational multiples of the unknowns.
fn has_rational_coefficients(value: &Expr, unknowns: &[Expr]) -> bool {
    let mut factors = value.operands(sym::Plus).iter().flat_map(|term| term.operands(sym::Times));
    factors.all(|factor| factor.as_rational().is_some() || unknowns.contains(factor))
}
