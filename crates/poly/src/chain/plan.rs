//! Planning: which structure is removed from a request, and which method does the rest.

use super::jacobi::{self, LinearPower};
use super::modular::Small;
use super::structure::{self, Search, Structure};
use super::{Method, OrderedPair, Part, Request, Settings, cost, half_gcd};
use crate::estimate::Estimate;
use crate::{Poly, PolyRing};
use habicht_rings::{Error, Result, Ring};
use std::borrow::Cow;

/// How a request will be answered. [`Plan::run`] decides nothing more.
pub struct Plan<'a> {
    pub(super) question: Question<'a>,
    pub(super) route: Route<'a>,
}

pub(super) enum Route<'a> {
    /// No index is below both degrees.
    LastIndexOnly,
    /// With its nanoseconds, if it was chosen by them.
    Direct(Algorithm, Option<f64>),
    /// With the plans for the smaller questions that the structure leaves.
    Reduced(Structure, Vec<Plan<'a>>),
}

/// A method, with its variant and what it needs.
pub(super) enum Algorithm {
    Determinant,
    Prs,
    Ducos {
        by_halves: bool,
    },
    Modular(Points),
    /// The same for short input, with the primes that are kept.
    Small(Small),
    HalfGcd,
    /// Half-gcds modulo a composite number. Only the run tells whether every leading coefficient is
    /// a unit, so planning has made it, and these are its results.
    Units(Vec<Poly>),
    Minors,
    Jacobi(Box<[LinearPower; 2]>),
}

/// Where the images are taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Points {
    Grid,
    /// On a grid without the radicals, at each of their conjugates.
    Conjugates,
    /// At roots of unity, for the monomials that can occur.
    Supports,
}

/// Nonzero operands, the one of higher degree first, and ascending indices.
pub(super) struct Question<'a> {
    pub ring: &'a PolyRing,
    pub settings: Settings<'a>,
    pub x: usize,
    pub operands: [Cow<'a, Poly>; 2],
    pub degrees: [usize; 2],
    /// Whether the operands were given in the other order.
    pub is_swapped: bool,
    has_parameters: bool,
    pub part: Part,
    pub indices: Vec<usize>,
}

impl Algorithm {
    pub fn method(&self) -> Method {
        match self {
            Algorithm::Determinant => Method::Determinant,
            Algorithm::Prs => Method::Prs,
            Algorithm::Ducos { .. } => Method::Ducos,
            Algorithm::Modular(_) | Algorithm::Small(_) => Method::Modular,
            Algorithm::HalfGcd | Algorithm::Units(_) => Method::HalfGcd,
            Algorithm::Minors => Method::Minors,
            Algorithm::Jacobi(_) => Method::Jacobi,
        }
    }
}

impl Plan<'_> {
    /// The plans from this one down to that of the main work.
    fn descent(&self) -> impl Iterator<Item = &Route<'_>> {
        std::iter::successors(Some(&self.route), |route| match route {
            Route::Reduced(_, smaller) => smaller.first().map(|plan| &plan.route),
            _ => None,
        })
    }

    /// The names of the structures that are removed, in that order.
    pub fn structures(&self) -> Vec<&'static str> {
        let name = |route: &Route| {
            if let Route::Reduced(structure, _) = route { Some(structure.name()) } else { None }
        };
        self.descent().filter_map(name).collect()
    }

    /// The method that does the main work; `None` if closed forms give everything.
    pub fn method(&self) -> Option<Method> {
        let Route::Direct(algorithm, _) = self.descent().last()? else { return None };
        Some(algorithm.method())
    }

    /// The estimate for that method, if it was chosen by one.
    pub fn nanoseconds(&self) -> Option<f64> {
        let Route::Direct(_, nanoseconds) = self.descent().last()? else { return None };
        *nanoseconds
    }
}

impl<'a> Question<'a> {
    pub fn new(
        ring: &'a PolyRing,
        operands: [&'a Poly; 2],
        x: usize,
        request: &Request<'a>,
        indices: Vec<usize>,
    ) -> Self {
        Question::of(ring, request.settings, x, operands.map(Cow::Borrowed), request.part, indices)
    }

    fn of(
        ring: &'a PolyRing,
        settings: Settings<'a>,
        x: usize,
        mut operands: [Cow<'a, Poly>; 2],
        part: Part,
        indices: Vec<usize>,
    ) -> Self {
        let mut degrees = operands.each_ref().map(|poly| poly.degree(x) as usize);
        let is_swapped = degrees[0] < degrees[1];
        if is_swapped {
            operands.reverse();
            degrees.reverse();
        }
        let has_others =
            |poly: &Cow<Poly>| poly.degrees().iter().enumerate().any(|(v, &d)| v != x && d > 0);
        let has_parameters = ring.variables() > 1 && operands.iter().any(has_others);
        Question { ring, settings, x, operands, degrees, is_swapped, has_parameters, part, indices }
    }

    /// The question for the indices below both degrees, if there are any.
    pub fn pair(&self) -> Option<OrderedPair<'_>> {
        let Question { ring, x, degrees: [m, n], has_parameters, .. } = *self;
        let indices = &self.indices[..self.indices.partition_point(|&j| j < n)];
        let part = if self.part == Part::Polynomial && indices == [0] {
            Part::Principal
        } else {
            self.part
        };
        let ([f, g], relations) = (&self.operands, self.settings.relations);
        (!indices.is_empty()).then_some(OrderedPair {
            ring,
            relations,
            x,
            f,
            g,
            m,
            n,
            has_parameters,
            part,
            indices,
        })
    }

    pub fn plan(self) -> Result<Plan<'a>> {
        let route = match (self.pair(), self.settings.method) {
            (None, _) => Route::LastIndexOnly,
            (Some(pair), None) => self.automatic(&pair)?,
            // The formulas hold for no input under this modulus, so the general methods take over.
            (Some(pair), Some(Method::Jacobi))
                if !jacobi::applies(pair.ring, pair.m as u64, pair.n as u64)? =>
            {
                self.automatic(&pair)?
            }
            (Some(pair), Some(method)) => Route::Direct(forced(&pair, method)?, None),
        };
        Ok(Plan { question: self, route })
    }

    fn automatic(&self, pair: &OrderedPair) -> Result<Route<'a>> {
        let (ring, budget) = (pair.ring, pair.ring.budget());
        let chosen = |best: Estimate<Algorithm>| Route::Direct(best.method, Some(best.nanoseconds));
        let quick = cost::unplanned(pair)?;
        // Under relations, recognising a power takes longer than one short division does.
        if (quick.is_none() || pair.n > 1 || pair.relations.is_empty())
            && let Some(powers) = pair.linear_powers()?
        {
            return Ok(Route::Direct(Algorithm::Jacobi(Box::new(powers)), None));
        } else if let Some(quick) = quick {
            return Ok(chosen(quick));
        }
        // A survey grows with the degree, which structure may still bring down.
        let is_short = pair.has_parameters && pair.m <= budget.cutoffs().small_degree;
        let survey = is_short.then(|| cost::Survey::new(pair)).transpose()?;
        if survey.as_ref().is_some_and(|own| own.best().nanoseconds < budget.cutoffs().plain_chain)
        {
            return cost::cheapest(pair, survey).map(chosen);
        }
        for search in structure::CHEAP {
            if let Some(route) = self.reduced(pair, search)? {
                return Ok(route);
            }
        }
        budget.check_degree(pair.m as f64)?;
        if ring.base().is_modular() && !pair.has_parameters {
            if ring.is_domain()? {
                return cost::over_prime_field(pair).map(chosen);
            } else if let Some(algorithm) = by_units(pair)? {
                return Ok(Route::Direct(algorithm, None));
            }
        }
        let best = cost::cheapest(pair, survey)?;
        if cost::is_worth_gcds(pair, best.nanoseconds) && ring.is_domain()? {
            for search in structure::BY_GCDS {
                match self.reduced(pair, search) {
                    Ok(Some(route)) => return Ok(route),
                    // Exponents too high for a gcd may still suit the method.
                    Ok(None) | Err(Error::TooLarge { what: "degree", .. }) => {}
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(chosen(best))
    }

    fn reduced(&self, pair: &OrderedPair, search: Search) -> Result<Option<Route<'a>>> {
        let Some((structure, smaller)) = search(pair)? else { return Ok(None) };
        let plans = smaller.into_iter().map(|(operands, part, indices)| {
            Question::of(self.ring, self.settings, self.x, operands.map(Cow::Owned), part, indices)
                .plan()
        });
        Ok(Some(Route::Reduced(structure, plans.collect::<Result<_>>()?)))
    }
}

fn by_units(pair: &OrderedPair) -> Result<Option<Algorithm>> {
    match half_gcd::solve(pair) {
        Err(Error::DivisionByZero) => Ok(None),
        found => Ok(Some(Algorithm::Units(found?))),
    }
}

/// The method that was asked for, or the reason why it does not apply.
fn forced(pair: &OrderedPair, method: Method) -> Result<Algorithm> {
    let (base, budget) = (pair.ring.base(), pair.ring.budget());
    if method != Method::Jacobi {
        budget.check_degree(pair.m as f64)?;
    }
    match method {
        Method::Determinant => Ok(Algorithm::Determinant),
        Method::Prs => Ok(Algorithm::Prs),
        Method::Minors => Ok(Algorithm::Minors),
        Method::Modular => match Small::new(pair)? {
            Some(small) => Ok(Algorithm::Small(small)),
            None => cost::best_points(pair).map(Algorithm::Modular),
        },
        Method::Ducos if pair.part == Part::Cofactors => {
            Err(method.refusal("its steps do not carry cofactors"))
        }
        Method::Ducos => Ok(Algorithm::Ducos { by_halves: cost::prefers_halves(pair) }),
        Method::HalfGcd => match (base.is_field(budget)?, pair.has_parameters) {
            (true, false) => Ok(Algorithm::HalfGcd),
            (true, true) => Err(method.refusal("the coefficients must be numbers")),
            (false, false) if base.is_modular() => by_units(pair)?.ok_or_else(half_gcd::refusal),
            (false, _) => Err(half_gcd::refusal()),
        },
        Method::Jacobi => match pair.linear_powers()? {
            Some(powers) => Ok(Algorithm::Jacobi(Box::new(powers))),
            None => Err(method.refusal("both polynomials must be powers of linear ones")),
        },
    }
}
