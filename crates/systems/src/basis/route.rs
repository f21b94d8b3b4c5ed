//! The way from generators to the reduced basis modulo a prime, for any order.

use super::fglm::{self, Outcome};
use super::members::{Members, Supports};
use crate::f4::Basis;
use crate::matrix::{Reducer, Store, Words};
use crate::monomials::{self, are_coprime};
use crate::order::Order;
use crate::quotient::{Projection, Staircase, Table};
use habicht_poly::Poly;
use habicht_rings::{FiniteField, Random, Result, WordResidues};
use std::sync::Arc;

/// What F4 has found out, apart from the coefficients.
pub enum Route {
    /// Each member is a leading monomial, less the normal form that starts at its place.
    Direct(Arc<Supports>, Vec<u32>),
    /// A change of order in a finite algebra, with the multiples of the variables that it needs.
    Change { basis: Box<Basis>, staircase: Staircase, tables: Vec<Option<Table>>, order: Order },
}

/// In a larger algebra, dense linear algebra is no match for sparse polynomials.
const LARGEST_CHANGE: usize = 1 << 12;

fn has_coprime_heads(polys: &[Poly], order: &Order) -> Result<bool> {
    let mut heads: Vec<Vec<u32>> = Vec::new();
    for poly in polys {
        let head = monomials::of_terms(poly)?.into_iter().max_by(|a, b| order.compare(a, b));
        if head.iter().any(|head| heads.iter().any(|other| !are_coprime(head, other))) {
            return Ok(false);
        }
        heads.extend(head);
    }
    Ok(true)
}

impl Route {
    pub fn new(
        count: usize,
        polys: &[Poly],
        order: &Order,
        store: &mut dyn Reducer,
    ) -> Result<Route> {
        let is_direct = order.is_graded(count) || has_coprime_heads(polys, order)?;
        let first = if is_direct { order.clone() } else { Order::easiest(count) };
        let mut basis = Basis::new(count, polys, first, store)?;
        if basis.keeps_heads(order) {
            basis.order = order.clone();
        } else if let Some(staircase) = Staircase::of(&basis, LARGEST_CHANGE, store.budget())? {
            let tables = (0..count).map(|_| None).collect();
            let mut route =
                Route::Change { basis: Box::new(basis), staircase, tables, order: order.clone() };
            let unit = |v: usize| Vec::from_iter((0..count).map(|own| u32::from(own == v)));
            let least = (0..count).min_by(|&a, &b| order.compare(&unit(a), &unit(b)));
            route.add_table(least.unwrap_or(0), store)?;
            return Ok(route);
        } else {
            basis = basis.converted(order.clone(), store)?;
        }
        let heads = basis.heads();
        let forms = basis.normal_forms(&heads, store)?;
        let (starts, mut monomials) =
            (forms.iter().map(|form| form.start).collect(), basis.monomials);
        let members = heads
            .iter()
            .zip(forms)
            .map(|(head, form)| [vec![monomials.insert(head)], form.terms].concat());
        Ok(Route::Direct(Arc::new(Supports { members: members.collect(), monomials }), starts))
    }

    pub fn add_table(&mut self, variable: usize, store: &mut dyn Reducer) -> Result<()> {
        if let Route::Change { basis, staircase, tables, .. } = self {
            tables[variable] = Some(staircase.multiples(variable, basis, store)?);
        }
        Ok(())
    }

    /// About the nanoseconds for [`Self::finish`].
    pub fn cost(&self) -> f64 {
        match self {
            Route::Direct(..) => 0.0,
            Route::Change { staircase, .. } => (staircase.dimension() as f64).powi(3),
        }
    }

    /// The basis, by ascending leading monomials.
    pub fn finish<F: FiniteField>(&self, store: &Store<F>) -> Result<Outcome<F::Elem>> {
        let field = &store.field;
        match self {
            Route::Change { staircase, tables, order, .. } => {
                fglm::change_order(staircase, tables, order, store)
            }
            Route::Direct(supports, starts) => {
                let mut coefficients = Vec::with_capacity(supports.lengths().iter().sum());
                for (terms, &start) in supports.members.iter().zip(starts) {
                    let form = &store.coefficients[start as usize..][..terms.len() - 1];
                    coefficients.push(field.one());
                    coefficients.extend(form.iter().map(|c| field.neg(c)));
                }
                Ok(Ok(Members { supports: supports.clone(), coefficients }))
            }
        }
    }

    /// [`Self::finish`], which is quicker if the least variable of a lexicographic order generates
    /// the algebra.
    pub fn finish_words(&self, store: &Store<WordResidues>) -> Result<Outcome<u64>> {
        let field = &store.field;
        if let Route::Change { staircase, tables, order, .. } = self
            && Words::suits_lanes(field.modulus)
            && let Some((&t, others)) = order.ranking().as_deref().and_then(<[_]>::split_last)
            && let Some(table) = &tables[t]
        {
            let random = &mut Random::new(field.modulus.value());
            let found = Projection::new(table, staircase.dimension(), store, random)?;
            if found.minimal.len() > staircase.dimension()
                && let Some(negated) =
                    found.variables(field, &[field.modulus.value() - 1], &found.minimal)?
            {
                let power = |variable: usize, exponent: usize| {
                    Vec::from_iter(
                        (0..tables.len()).map(|v| exponent as u32 * u32::from(v == variable)),
                    )
                };
                let in_t = |dense: &[u64]| {
                    let terms = dense.iter().enumerate().rev().filter(|term| *term.1 != 0);
                    Vec::from_iter(terms.map(|(exponent, &c)| (power(t, exponent), c)))
                };
                let linear = |&x: &usize| [vec![(power(x, 1), 1)], in_t(&negated[x])].concat();
                let rest = others.iter().rev().map(linear);
                return Ok(Ok(Members::new(
                    tables.len(),
                    [in_t(&found.minimal)].into_iter().chain(rest),
                )));
            }
        }
        self.finish(store)
    }
}
