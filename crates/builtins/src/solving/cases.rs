//! All complex solutions of equations and inequations, in every case of the parameters.

use habicht_expr::deep;
use habicht_systems::chains::{self, Extent, Level};

use super::auxiliary::{Lifting, not_algebraic};
use super::equations::variables_in;
use super::ideals::symbols;
use super::polynomial::Polynomials;
use super::request::{Point, Request, unsupported};
use super::statement::{Branch, Domain, Reader};
use crate::deciding::not;
use crate::polynomials::polynomial_input::variable_list;
use crate::prelude::*;

impl Request {
    /// An equivalent statement in which each unknown is given in terms of the earlier ones.
    pub fn cases(&self, evaluator: &mut Evaluator, statement: &Expr) -> Outcome {
        let statement = self.without_quantifiers(evaluator, statement)?;
        let reader = Reader { budget: evaluator.budget(), takes_terms: false };
        let branches = reader.branches(&statement, true)?;
        let mut request = self.clone();
        request.style.simplifies = true;
        if request.unknowns.is_empty() {
            request.unknowns = variables_in(&branches);
        }
        if let Some(listed) = request.listed(evaluator, &branches)? {
            return Ok(listed);
        }
        let mut cases = Vec::new();
        for branch in &branches {
            for case in request.projected(evaluator, branch, &[], true)? {
                cases.extend((!cases.contains(&case)).then_some(case));
            }
        }
        Ok(Expr::call(sym::Or, cases))
    }

    /// The solutions one by one, if there is no parameter and that describes them all.
    fn listed(&self, evaluator: &mut Evaluator, branches: &[Branch]) -> Outcome<Option<Expr>> {
        let is_discrete = self.base.is_modular()
            || branches.iter().any(|own| self.domain_in(own) < Domain::Reals);
        let with_conditions = |own: &Branch| Branch {
            zero: [&own.zero[..], &own.nonzero].concat(),
            ..Branch::default()
        };
        let names = variables_in(&Vec::from_iter(branches.iter().map(with_conditions)));
        if let Some(name) = names.iter().find(|name| !self.unknowns.contains(name)) {
            let cause = format!(
                "{} is no unknown, which only Reals and Complexes allow",
                name.abbreviated()
            );
            return if is_discrete { Err(unsupported(&cause)) } else { Ok(None) };
        }
        let points = match self.solutions(evaluator, branches) {
            Err(Stop::Failure(_)) if !is_discrete => None,
            points => points?,
        };
        let is_whole = |point: &Point| !point.values.contains(&None);
        let is_plain = is_discrete && !branches.iter().any(Branch::has_conditions);
        let Some(mut points) = points.filter(|all| is_plain || all.iter().all(is_whole)) else {
            return if is_discrete {
                Err(unsupported("The solutions cannot be listed"))
            } else {
                Ok(None)
            };
        };
        points.dedup();
        let case = |point: Point| {
            let fact = |(x, value): (&Expr, Option<Expr>)| match value {
                Some(value) => Expr::call(sym::Equal, [x.clone(), value]),
                None if self.base.is_modular() => true.into(),
                None => {
                    let is_integer = self.domain == Some(Domain::Integers);
                    let name = if is_integer { "Integers" } else { "Rationals" };
                    Expr::call(sym::Element, [x.clone(), Expr::symbol(name)])
                }
            };
            let facts = self.unknowns.iter().zip(point.values).map(fact);
            Expr::call(sym::And, point.conditions.into_iter().chain(facts))
        };
        Ok(Some(Expr::call(sym::Or, points.into_iter().map(case))))
    }

    /// The cases in which the branch holds for some values of the `bound` names. Their equations
    /// are `solved`, or left as polynomials.
    fn projected(
        &self,
        evaluator: &Evaluator,
        branch: &Branch,
        bound: &[Expr],
        solved: bool,
    ) -> Outcome<Vec<Expr>> {
        let free = self.unknowns.iter().filter(|x| !bound.contains(x)).cloned();
        let given = Vec::from_iter(free.chain(bound.iter().cloned()));
        let mut lifting = Lifting::new(&given, false);
        let mut kept = Vec::from_iter(branch.real_conditions());
        let mut lifted = |exprs: &[Expr], head: Symbol| {
            let mut lifted = |expr: &Expr| {
                let own = lifting.lifted(expr).map_err(not_algebraic)?;
                // The polynomials hold for each value of a radical, so the statement stays.
                kept.extend((own != *expr).then(|| Expr::call(head, [expr.clone(), 0.into()])));
                Ok(own)
            };
            exprs.iter().map(&mut lifted).collect::<Outcome<Vec<_>>>()
        };
        let (mut zero, nonzero) =
            (lifted(&branch.zero, sym::Equal)?, lifted(&branch.nonzero, sym::Unequal)?);
        if let Some(part) = kept.iter().find(|part| bound.iter().any(|x| part.depends_on(x))) {
            return Err(Stop::expected("nsup", "polynomial in the bound complex variables", part));
        }
        zero.extend(lifting.added.iter().map(|own| own.equation.clone()));
        let names =
            [given.clone(), lifting.added.iter().map(|own| own.name.clone()).collect()].concat();
        let Polynomials { bridge, zero, nonzero, places } =
            Polynomials::new(&zero, &nonzero, &names, self.base.clone(), evaluator.budget())?;
        let ranked = [symbols(&bridge, &places), places].concat();
        let (shown, mut cases) = (ranked.len() - bound.len() - lifting.added.len(), Vec::new());
        for cell in
            chains::decompose(bridge.coefficients(), &zero, &nonzero, &ranked, Extent::Cell)?
        {
            let mut facts = Vec::new();
            for (level, &x) in cell.levels.iter().zip(&ranked[..shown]) {
                let relation = |head, f: &habicht_poly::Poly| {
                    Ok::<_, Stop>(Expr::call(head, [bridge.expanded(f.clone())?, 0.into()]))
                };
                facts.push(match level {
                    Level::Avoiding(polys) => {
                        Expr::try_call(sym::And, polys.iter().map(|f| relation(sym::Unequal, f)))?
                    }
                    Level::Root(f)
                        if solved && bridge.variable(&bridge.generators()[x]).is_ok() =>
                    {
                        let equation =
                            |value| Expr::call(sym::Equal, [bridge.generators()[x].clone(), value]);
                        Expr::call(
                            sym::Or,
                            self.style.zeros(evaluator, &bridge, f, x)?.into_iter().map(equation),
                        )
                    }
                    Level::Root(f) => relation(sym::Equal, f)?,
                });
            }
            cases.push(Expr::call(sym::And, facts.into_iter().chain(kept.iter().cloned())));
        }
        Ok(cases)
    }

    /// Each level of a cell has solutions above every point of the lower ones, so a cell projects
    /// onto those.
    fn without_quantifiers(&self, evaluator: &mut Evaluator, statement: &Expr) -> Outcome {
        let mut inner = |part: &Expr| deep(|| self.without_quantifiers(evaluator, part));
        let head = statement.call_head().map(Symbol::name).unwrap_or_default();
        let (bound, body, exists) = match (&*head, statement.args()) {
            ("And" | "Or" | "Not" | "List", _) => return statement.try_map(inner),
            ("Implies", [a, b]) => return Ok(Expr::call(sym::Or, [not(inner(a)?), inner(b)?])),
            ("Exists" | "ForAll", [bound, conditions @ .., claim]) => {
                let claim = if head == "Exists" { claim.clone() } else { not(claim.clone()) };
                let body = Expr::list(conditions.iter().cloned().chain([claim]));
                (variable_list(bound)?, inner(&body)?, head == "Exists")
            }
            _ => return Ok(statement.clone()),
        };
        if self.base.is_modular() || self.domain.is_some_and(|domain| domain < Domain::Reals) {
            return Err(unsupported("Quantifiers range over Reals or Complexes only"));
        }
        let (request, mut cases) = (Request { unknowns: Vec::new(), ..self.clone() }, Vec::new());
        for branch in
            (Reader { budget: evaluator.budget(), takes_terms: false }).branches(&body, true)?
        {
            cases.extend(request.projected(evaluator, &branch, bound, false)?);
        }
        let some = evaluator.evaluate(&Expr::call(sym::Or, cases))?;
        Ok(if exists { some } else { not(some) })
    }
}
