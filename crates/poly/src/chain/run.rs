//! Running a plan, in the simplest ring that holds the coefficients.

use super::output::Chain;
use super::plan::{Algorithm, Plan, Question, Route};
use super::{OrderedPair, Part, determinant, ducos, half_gcd, jacobi, minors, modular, order, prs};
use crate::Poly;
use crate::quotient::Quotient;
use habicht_rings::{Domain, Result, Ring, with_scalars};

impl Plan<'_> {
    pub fn run(self) -> Result<Vec<Poly>> {
        let Plan { question, route } = self;
        let mut found = match (route, question.pair()) {
            (Route::Direct(algorithm, _), Some(pair)) => direct(&pair, algorithm)?,
            (Route::Reduced(structure, plans), Some(pair)) => structure
                .restore(&pair, plans.into_iter().map(Plan::run).collect::<Result<_>>()?)?,
            _ => Vec::new(),
        };
        let Question { ring, degrees: [m, n], part, ref indices, .. } = question;
        if indices.last() == Some(&n) {
            found.push(last_member(&question)?);
        }
        Ok(if question.is_swapped {
            order::swapped(ring, found, part, indices, n, m)
        } else {
            found
        })
    }
}

/// The member whose index is the lower degree.
fn last_member(question: &Question) -> Result<Poly> {
    let quotient = Quotient { ring: question.ring, relations: question.settings.relations };
    let (g, gap) = (&question.operands[1], (question.degrees[0] - question.degrees[1]) as u64);
    let leading = g.leading_coefficient_in(question.x);
    match question.part {
        Part::Principal => quotient.pow(&leading, gap),
        _ => quotient.mul(&quotient.pow(&leading, gap.saturating_sub(1))?, g),
    }
}

fn direct(pair: &OrderedPair, algorithm: Algorithm) -> Result<Vec<Poly>> {
    let (ring, x, budget) = (pair.ring, pair.x, pair.ring.budget());
    let check_size = || {
        let lengths = pair.indices.iter().flat_map(|&j| pair.lengths(j));
        budget.check_terms(lengths.map(|length| length as f64).sum::<f64>() * pair.density())
    };
    match algorithm {
        Algorithm::Units(found) => Ok(found),
        Algorithm::Small(small) => small.solve(pair),
        Algorithm::Jacobi(powers) => {
            jacobi::solve(&pair.quotient(), &powers[0], &powers[1], x, pair.part, pair.indices)
        }
        Algorithm::Modular(points) => check_size().and_then(|()| modular::solve(pair, points)),
        Algorithm::HalfGcd => check_size().and_then(|()| half_gcd::solve(pair)),
        Algorithm::Minors if pair.has_parameters => {
            check_size()?;
            let (f, g) = (pair.f.to_dense(x, budget)?, pair.g.to_dense(x, budget)?);
            let mut chain = Chain::new(pair);
            minors::fill(&pair.quotient(), &f, &g, &mut chain)?;
            Ok(chain.into_polys(|poly| pair.polynomial(poly)))
        }
        // Methods that divide work over Z if the modulus is composite.
        _ if pair.has_parameters => {
            check_size()?;
            let (f, g) = (pair.f.to_dense(x, budget)?, pair.g.to_dense(x, budget)?);
            let chain = classical(&ring.covering_domain()?, &f, &g, pair, &algorithm)?;
            Ok(chain.into_polys(|poly| ring.reduce(pair.polynomial(poly))))
        }
        _ => {
            check_size()?;
            let domain = if let Algorithm::Minors = algorithm {
                ring.clone()
            } else {
                ring.covering_domain()?
            };
            with_scalars!(domain.scalars(), |scalars| {
                let (f, g) = (pair.f.to_scalars(scalars, x)?, pair.g.to_scalars(scalars, x)?);
                let chain = classical(scalars, &f, &g, pair, &algorithm)?;
                Ok(chain
                    .into_polys(|poly| ring.reduce(Poly::from_scalars(ring.variables(), x, poly))))
            })
        }
    }
}

fn classical<'a, R: Domain>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    pair: &'a OrderedPair,
    algorithm: &Algorithm,
) -> Result<Chain<'a, R::Elem>> {
    let mut chain = Chain::new(pair);
    match *algorithm {
        Algorithm::Determinant => determinant::fill(ring, f, g, &mut chain)?,
        Algorithm::Ducos { by_halves } => ducos::fill(ring, f, g, by_halves, &mut chain)?,
        Algorithm::Minors => minors::fill(ring, f, g, &mut chain)?,
        _ => prs::fill(ring, f, g, &mut chain)?,
    }
    Ok(chain)
}
