//! Bases over the rationals and over prime fields, with every generator as a variable.

use super::members::Members;
use super::route::Route;
use crate::f4::{Basis, initial_store};
use crate::lift::{Primes, compacted, lift, occurring};
use crate::matrix::{Store, Trace, Words};
use crate::order::Order;
use crate::quotient::Staircase;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Budget, Integer, Modulus, Residues, Result, Ring, parallel};

struct Ideal<'a> {
    variables: usize,
    polys: Vec<Poly>,
    order: Order,
    budget: &'a Budget,
}

/// Adds tables to a route until `$finish` has all that it needs.
macro_rules! finished {
    ($route:expr, $store:expr, $finish:expr) => {
        loop {
            match $finish? {
                Ok(basis) => break basis,
                Err(variable) => $route.add_table(variable, $store)?,
            }
        }
    };
}

impl Ideal<'_> {
    fn words(&self, p: Modulus) -> Words {
        Words::new(p, initial_store(&self.polys, |c| p.residue(c)), self.budget)
    }

    fn modulo_word(&self, p: Modulus) -> Result<Members<u64>> {
        let mut words = self.words(p);
        let mut route = Route::new(self.variables, &self.polys, &self.order, &mut words)?;
        Ok(finished!(route, &mut words, route.finish_words(&words.store)))
    }

    fn modulo_wide(&self, field: Residues) -> Result<Members<Integer>> {
        let coefficients = initial_store(&self.polys, |c| field.integer(c));
        let mut store = Store { field, coefficients };
        let mut route = Route::new(self.variables, &self.polys, &self.order, &mut store)?;
        Ok(finished!(route, &mut store, route.finish(&store)))
    }

    /// Learns at one prime and lifts the replays. A whole run at another prime must give the
    /// same basis, since replays skip the rows that vanished.
    fn over_rationals(&self, primes: &mut Primes) -> Result<Option<Members<Integer>>> {
        let (mut trace, fresh) = (Trace::new(self.words(primes.draw()?)), primes.draw()?);
        let mut route = Route::new(self.variables, &self.polys, &self.order, &mut trace)?;
        let learnt = finished!(route, &mut trace, route.finish_words(&trace.words.store));
        let (supports, cost) = (learnt.supports, trace.cost());
        let (lengths, residues) = (supports.lengths(), |image: Members<u64>| image.on(&supports));
        let image =
            |p: Modulus| match trace.replay(p, initial_store(&self.polys, |c| p.residue(c)))? {
                Some(words) => Ok(route.finish_words(&words.store)?.ok().and_then(residues)),
                None => Ok(None),
            };
        let (lifted, whole) = parallel::both(
            4.0 * cost,
            || lift(primes, &lengths, cost + route.cost(), self.budget, &image),
            || self.modulo_word(fresh),
        )?;
        let Some((lifted, whole)) = lifted.zip(residues(whole)) else { return Ok(None) };
        let scaled = lifted.iter().flat_map(|all| all.iter().map(|c| (c, fresh.residue(&all[0]))));
        if !scaled.zip(whole).all(|((c, scale), own)| fresh.residue(c) == fresh.mul(own, scale)) {
            return Ok(None);
        }
        Ok(Some(Members { supports, coefficients: lifted.into_iter().flatten().collect() }))
    }
}

/// The reduced basis, by ascending leading monomials. Its members are primitive with positive
/// leading coefficients, or monic under a modulus. The order must rank each variable that occurs.
pub fn rational_basis(ring: &PolyRing, polys: &[Poly], order: &Order) -> Result<Vec<Poly>> {
    let (kept, budget) = (occurring(polys), ring.budget());
    let (polys, order) = (compacted(polys, &kept), order.restricted(&kept));
    let ideal = Ideal { variables: kept.len(), polys, order, budget };
    let Members { supports, coefficients } =
        match (ring.base().word(), ring.base().residues(budget)) {
            (Some(p), _) => {
                let Members { supports, coefficients } = ideal.modulo_word(p)?;
                return Ok(supports.polys(coefficients, ring.variables(), &kept));
            }
            (None, Some(field)) => ideal.modulo_wide(field)?,
            (None, None) => {
                let primes = &mut Primes::for_input(&ideal.polys, budget);
                loop {
                    if let Some(basis) = ideal.over_rationals(primes)? {
                        break basis;
                    }
                }
            }
        };
    Ok(supports.polys(coefficients, ring.variables(), &kept))
}

/// Whether some polynomials over Z seem to have finitely many zeros in the variables that occur,
/// going by one prime.
pub fn is_finite(polys: &[Poly], budget: &Budget) -> Result<bool> {
    let (kept, p) = (occurring(polys), Primes::for_input(polys, budget).draw()?);
    let mut words =
        Words::new(p, initial_store(&compacted(polys, &kept), |c| p.residue(c)), budget);
    let basis =
        Basis::new(kept.len(), &compacted(polys, &kept), Order::easiest(kept.len()), &mut words)?;
    Ok(basis.is_whole() || Staircase::of(&basis, usize::MAX, budget)?.is_some())
}
