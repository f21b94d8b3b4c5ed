//! Views of a polynomial in one variable, and changes of its variables.

use super::layout::{Layout, Monomial};
use super::{Poly, PolyBuilder};
use habicht_rings::{Budget, Integer, Integers, Result, Ring};

impl Poly {
    /// The nonzero coefficients in `variable`, with their exponents, ascending.
    /// They keep the number of variables.
    pub fn collect(&self, variable: usize) -> Vec<(u64, Poly)> {
        let mut order: Vec<(u64, usize)> = self.exponents_of(variable).zip(0..).collect();
        order.sort_by_key(|&(exponent, _)| exponent);
        let group = |terms: &[(u64, usize)]| {
            let mut part = Poly::with_capacity(self.layout, terms.len());
            terms.iter().for_each(|&(_, term)| {
                part.push(self.monomial(term), self.coefficients[term].clone())
            });
            part.monomials
                .chunks_exact_mut(self.layout.words())
                .for_each(|monomial| self.layout.set(monomial, variable, 0));
            (terms[0].0, part)
        };
        order.chunk_by(|a, b| a.0 == b.0).map(group).collect()
    }

    /// The monomials in the `chosen` variables, ascending, each with the polynomial in the others
    /// that multiplies it.
    pub fn collect_all(&self, chosen: impl Fn(usize) -> bool) -> Vec<(Poly, Poly)> {
        let (inside, outside): (Vec<usize>, Vec<usize>) =
            self.occurring().partition(|&v| chosen(v));
        let without = |term: usize, variables: &[usize]| {
            let mut monomial = Monomial::from_slice(self.monomial(term));
            variables.iter().for_each(|&v| self.layout.set(&mut monomial, v, 0));
            monomial
        };
        let key = |term: usize| inside.iter().rev().map(move |&v| self.exponent(term, v));
        let mut order = Vec::from_iter(0..self.len());
        order.sort_by(|&a, &b| key(a).cmp(key(b)));
        let group = |terms: &[usize]| {
            let [mut monomial, mut part] =
                [1, terms.len()].map(|n| Poly::with_capacity(self.layout, n));
            monomial.push(&without(terms[0], &outside), Integer::ONE);
            terms
                .iter()
                .for_each(|&t| part.push(&without(t, &inside), self.coefficients[t].clone()));
            (monomial, part)
        };
        order.chunk_by(|&a, &b| key(a).eq(key(b))).map(group).collect()
    }

    /// The parts of each total degree in the `counted` variables, from 0 up.
    pub fn graded(&self, counted: impl Fn(usize) -> bool, budget: &Budget) -> Result<Vec<Poly>> {
        let (counted, mut parts) =
            (Vec::from_iter(self.occurring().filter(|&v| counted(v))), vec![]);
        for (term, coefficient) in self.coefficients.iter().enumerate() {
            let degree =
                counted.iter().fold(0, |sum, &v| self.exponent(term, v).saturating_add(sum));
            if degree as usize >= parts.len() {
                budget.check_degree(degree as f64)?;
                parts.resize(degree as usize + 1, Poly::with_capacity(self.layout, 0));
            }
            parts[degree as usize].push(self.monomial(term), coefficient.clone());
        }
        Ok(parts)
    }

    /// Whether there is a next term, and it has the same powers of all other variables.
    #[inline]
    pub(crate) fn differs_from_next_only_in(&self, term: usize, variable: usize) -> bool {
        term + 1 < self.len() && {
            let mut next = Monomial::from_slice(self.monomial(term + 1));
            self.layout.set(&mut next, variable, self.exponent(term, variable));
            next.iter().eq(self.monomial(term))
        }
    }

    /// The variables that occur.
    pub fn occurring(&self) -> impl Iterator<Item = usize> + use<> {
        self.degrees().into_iter().enumerate().filter(|&(_, degree)| degree > 0).map(|(v, _)| v)
    }

    /// The inverse of [`collect`](Self::collect): the sum of `coefficient variable^exponent`,
    /// for coefficients that are free of the variable.
    pub fn from_collected<'a>(
        variables: usize,
        variable: usize,
        parts: impl IntoIterator<Item = (u64, &'a Poly), IntoIter: Clone>,
    ) -> Poly {
        let parts = parts.into_iter();
        let layout = Poly::zero(variables).layout;
        let layout = parts.clone().fold(layout, |l, (e, part)| l.wider(part.layout).holding(e));
        let mut all = Poly::with_capacity(layout, parts.clone().map(|(_, part)| part.len()).sum());
        for (exponent, part) in parts {
            let (part, start) = (part.in_layout(layout), all.monomials.len());
            all.monomials.extend_from_slice(&part.monomials);
            all.coefficients.extend_from_slice(&part.coefficients);
            for monomial in all.monomials[start..].chunks_mut(layout.words()) {
                layout.set(monomial, variable, exponent);
            }
        }
        PolyBuilder::from_unsorted(all).finish()
    }

    /// All coefficients in `variable`, from the constant term up; none for zero.
    pub fn to_dense(&self, variable: usize, budget: &Budget) -> Result<Vec<Poly>> {
        budget.check_degree(self.degree(variable) as f64)?;
        let mut dense = Vec::new();
        for (exponent, coefficient) in self.collect(variable) {
            dense.resize(exponent as usize, Poly::zero(self.variables()));
            dense.push(coefficient);
        }
        Ok(dense)
    }

    pub fn from_dense(variables: usize, variable: usize, coefficients: &[Poly]) -> Poly {
        Poly::from_collected(variables, variable, (0..).zip(coefficients))
    }

    /// [`to_dense`](Self::to_dense) for a polynomial in which no other variable occurs.
    pub fn to_univariate(&self, variable: usize, budget: &Budget) -> Result<Vec<Integer>> {
        self.to_scalars(&Integers(budget.clone()), variable)
    }

    /// [`to_univariate`](Self::to_univariate) in a ring of scalars.
    pub fn to_scalars<R: Ring>(&self, ring: &R, variable: usize) -> Result<Vec<R::Elem>> {
        ring.budget().check_degree(self.degree(variable) as f64)?;
        let mut dense = Vec::with_capacity(self.len());
        for (exponent, coefficient) in self.exponents_of(variable).zip(&self.coefficients) {
            dense.resize_with(exponent as usize, || ring.zero());
            dense.push(ring.integer(coefficient));
        }
        Ok(dense)
    }

    pub fn from_scalars(variables: usize, variable: usize, dense: Vec<impl Into<Integer>>) -> Poly {
        Poly::from_univariate(variables, variable, dense.into_iter().map(Into::into))
    }

    pub fn from_univariate(
        variables: usize,
        variable: usize,
        coefficients: impl IntoIterator<Item = Integer>,
    ) -> Poly {
        // Long input may be mostly zeros.
        let coefficients = coefficients.into_iter();
        let mut builder = PolyBuilder::with_capacity(variables, coefficients.size_hint().0.min(64));
        (0..).zip(coefficients).for_each(|(e, c)| builder.push([(variable, e)], c));
        builder.finish()
    }

    /// The coefficient of `variable^exponent`.
    pub fn coefficient_of(&self, variable: usize, exponent: u64) -> Poly {
        let mut part = self.filter_terms(|term| self.exponent(term, variable) == exponent);
        for monomial in part.monomials.chunks_mut(self.layout.words()) {
            self.layout.set(monomial, variable, 0);
        }
        part
    }

    pub fn leading_coefficient_in(&self, variable: usize) -> Poly {
        self.coefficient_of(variable, self.degree(variable))
    }

    /// Rewrites each term: `change` gets its exponents and fills in `variables` new ones, which
    /// start at zero. Terms that meet are added.
    pub fn map_exponents(
        &self,
        variables: usize,
        mut change: impl FnMut(&[u64], &mut [u64]),
    ) -> Poly {
        let mut builder = PolyBuilder::new(variables);
        let (mut old, mut new) = (Vec::new(), vec![0; variables]);
        for (term, coefficient) in self.coefficients.iter().enumerate() {
            old.clear();
            old.extend(self.exponents(term));
            new.fill(0);
            change(&old, &mut new);
            builder.push(new.iter().copied().enumerate(), coefficient.clone());
        }
        builder.finish()
    }

    /// Moves variable `i` to `places[i]` among `variables` new ones. The variables that occur
    /// need distinct places; the places of the others are not read.
    pub fn rename(&self, variables: usize, places: &[usize]) -> Poly {
        let degrees = self.degrees();
        let used: Vec<usize> = (0..self.variables()).filter(|&v| degrees[v] > 0).collect();
        if variables == self.variables() && used.iter().all(|&v| places[v] == v) {
            return self.clone();
        }
        let layout = Layout::new(variables, degrees.iter().copied().max().unwrap_or(0));
        let mut monomials = vec![0; self.len() * layout.words()];
        for &variable in &used {
            let pairs = monomials
                .chunks_exact_mut(layout.words())
                .zip(self.monomials.chunks_exact(self.layout.words()));
            pairs.for_each(|(new, old)| {
                layout.fill(new, places[variable], self.layout.get(old, variable))
            });
        }
        PolyBuilder::from_unsorted(Poly {
            layout,
            monomials,
            coefficients: self.coefficients.clone(),
        })
        .finish()
    }

    /// For each variable, the gcd of the distances of its exponents from `base`; 0 if all are 0.
    pub fn strides(&self, base: &[u64]) -> Vec<u64> {
        let degrees = self.degrees();
        let stride = |variable: usize| {
            let mut stride = degrees[variable].saturating_sub(base[variable]);
            for term in 0..self.len() {
                stride = num_integer::gcd(stride, self.exponent(term, variable) - base[variable]);
                if stride <= 1 {
                    break;
                }
            }
            stride
        };
        (0..self.variables()).map(stride).collect()
    }

    /// The derivative over Z.
    pub fn derivative(&self, variable: usize) -> Poly {
        let mut result = Poly::with_capacity(self.layout, self.len());
        for (term, coefficient) in self.coefficients.iter().enumerate() {
            let exponent = self.exponent(term, variable);
            let mut monomial = Monomial::from_slice(self.monomial(term));
            self.layout.set(&mut monomial, variable, exponent.saturating_sub(1));
            result.push(&monomial, coefficient * Integer::from(exponent));
        }
        result
    }
}
