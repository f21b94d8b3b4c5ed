//! Finding the generators of expressions.

use std::rc::Rc;

use habicht_rings::{Budget, Error, Integer, Rational, Result, number_theory};
use hashbrown::HashMap;

use super::algebraic::{Algebraic, as_algebraic, is_explicit};
use super::exponential::is_plain;
use super::pieces::{Family, Piece, Reading, Splitter, imaginary, inexact, is_compound, too_large};
use super::related::{Related, related};
use super::typed::typed;
use crate::plain_terms::PlainTerms;
use crate::{Expr, Number, Precision, deep, sym};

/// A generator is its family's base to the power `1/index`, times the symbolic exponent.
#[derive(Clone, Copy)]
pub struct Place {
    pub variable: usize,
    pub index: u64,
}

pub struct Generators<'a> {
    pub reading: Reading<'a>,
    pub related: Rc<Related>,
    pub exprs: Vec<Expr>,
    pub places: HashMap<Family, Place>,
    /// Coprime integers, of whose powers all integers under radical signs are products.
    pub coprime: Vec<Integer>,
    /// The other radicals that have a relation, each after those in its radicand.
    pub radicals: Vec<Family>,
    /// The algebraic numbers that are neither radicals nor roots.
    pub names: Vec<(Family, Algebraic)>,
    pub precision: Precision,
    /// The least number of bits in the reals that are not short.
    pub accuracy: Option<u64>,
    surds: HashMap<Integer, Integer>,
}

fn generator((base, unit): &Family, place: &Place) -> Expr {
    match (unit, place.index) {
        (None, 1) => base.clone(),
        (_, index) => {
            base.power(Expr::times(unit.iter().cloned().chain([Rational::new(1, index).into()])))
        }
    }
}

impl<'a> Generators<'a> {
    pub fn of<'e>(
        exprs: impl IntoIterator<Item = &'e Expr>,
        reading: Reading<'a>,
        budget: &Budget,
    ) -> Result<Self> {
        let exprs = Vec::from_iter(exprs);
        let mut found = Generators::scanned(&exprs, reading, Related::new(), budget)?;
        if matches!(reading, Reading::Rational) {
            let others = found.others();
            let relatives = related(&others, budget)?;
            if !relatives.is_empty() {
                found = Generators::scanned(&exprs, reading, relatives, budget)?;
            }
            found.find_names(budget)?;
        }
        found.split_surds(budget)?;
        let mut all: Vec<_> = found.places.iter_mut().map(|(f, p)| (generator(f, p), p)).collect();
        all.sort_by(|a, b| a.0.order(&b.0));
        for (expr, place) in all {
            place.variable = found.exprs.len();
            found.exprs.push(expr);
        }
        Ok(found)
    }

    fn scanned(
        exprs: &[&Expr],
        reading: Reading<'a>,
        related: Related,
        budget: &Budget,
    ) -> Result<Self> {
        let mut found = Generators {
            reading,
            related: Rc::new(related),
            exprs: Vec::new(),
            places: HashMap::new(),
            coprime: Vec::new(),
            radicals: Vec::new(),
            names: Vec::new(),
            precision: Precision::Exact,
            accuracy: None,
            surds: HashMap::new(),
        };
        exprs.iter().try_for_each(|expr| found.scan(expr, budget))?;
        Ok(found)
    }

    /// The families that are not plain, in canonical order, each with whether it is a radical.
    fn others(&self) -> Vec<(Family, bool)> {
        let others =
            self.places.iter().filter(|((base, unit), _)| unit.is_some() || !is_plain(base));
        let mut others =
            Vec::from_iter(others.map(|(f, p)| (generator(f, p), (f.clone(), p.index > 1))));
        others.sort_by(|a, b| a.0.order(&b.0));
        others.into_iter().map(|other| other.1).collect()
    }

    fn find_names(&mut self, budget: &Budget) -> Result<()> {
        for (family, _) in self.others() {
            let expr = generator(&family, &self.places[&family]);
            if !self.radicals.contains(&family)
                && !is_explicit(&expr)
                && let Some(algebraic) = as_algebraic(&expr, budget)?
            {
                self.scan(&algebraic.value, budget)?;
                self.names.push((family, algebraic));
            }
        }
        Ok(())
    }

    /// Records a family, and tells whether it is the first of its radicals.
    fn note(&mut self, family: Family, denominator: &Integer) -> Result<bool> {
        let place = self.places.entry(family).or_insert(Place { variable: 0, index: 1 });
        let first = place.index == 1 && !denominator.is_one();
        if !denominator.is_one() {
            let index = denominator.lcm(&place.index.into());
            place.index = index.to_u64().filter(|&n| n < 1 << 40).ok_or_else(too_large)?;
        }
        Ok(first)
    }

    fn note_number(&mut self, number: &Number) -> Result<()> {
        if !number.is_real() {
            self.note(imaginary(), &Integer::ONE)?;
        }
        if number.is_exact() {
            return Ok(());
        }
        self.precision = self.precision.min(number.working_precision());
        match self.reading {
            Reading::Expanding(_) => drop(self.note(inexact(), &Integer::ONE)?),
            Reading::Rational => {
                let accuracies = <[_; 2]>::from(number.parts()).map(|part| typed(&part).accuracy);
                self.accuracy = accuracies.into_iter().flatten().chain(self.accuracy).min();
            }
        }
        Ok(())
    }

    fn note_power(&mut self, family: Family, exponent: &Rational, budget: &Budget) -> Result<()> {
        let ((base, unit), rational) = (&family, matches!(self.reading, Reading::Rational));
        if rational && unit.is_none() && !is_scalar(base) {
            return Err(Error::invalid(
                "poly",
                format!("{} is not a polynomial.", base.abbreviated()),
            ));
        }
        let has_relation = match unit {
            None => is_compound(base) && (rational || base.as_number().is_some()),
            Some(unit) => unit.is_one(),
        };
        if self.note(family.clone(), exponent.denominator())? && has_relation {
            deep(|| self.scan(base, budget))?;
            self.radicals.push(family);
        }
        Ok(())
    }

    fn scan(&mut self, expr: &Expr, budget: &Budget) -> Result<()> {
        let related = self.related.clone();
        let splitter = Splitter { reading: self.reading, related: &related };
        let mut visit = |piece: Piece| match piece {
            Piece::Number(number) => self.note_number(number),
            Piece::Nested(base, _) => deep(|| self.scan(base, budget)),
            Piece::Surd(base, exponent) => {
                let index = self.surds.entry(base.clone()).or_insert(Integer::ONE);
                *index = index.lcm(exponent.denominator());
                Ok(())
            }
            Piece::Power(family, exponent) => self.note_power(family, &exponent, budget),
        };
        if expr.as_integer().is_some() {
            return Ok(());
        } else if let Some(packed) = expr.as_packed() {
            return packed.generators().iter().try_for_each(|g| splitter.pieces(g, &mut visit));
        }
        let (mut plain, mut symbols) = (PlainTerms::default(), Vec::new());
        for term in expr.operands(sym::Plus) {
            budget.check()?;
            let number = |symbol: &Expr| {
                symbols.push(symbol.clone());
                Some(symbols.len())
            };
            if plain.read(term, number).is_none() {
                splitter.pieces(term, &mut visit)?;
            }
        }
        symbols
            .into_iter()
            .try_for_each(|symbol| self.note((symbol, None), &Integer::ONE).map(drop))
    }

    fn split_surds(&mut self, budget: &Budget) -> Result<()> {
        let surds = std::mem::take(&mut self.surds);
        for base in number_theory::coprime_base(surds.keys().cloned().collect(), budget)? {
            let shared = surds.iter().filter(|(radicand, _)| !radicand.gcd(&base).is_one());
            let index = shared.fold(Integer::ONE, |index, (_, own)| index.lcm(own));
            self.note((base.clone().into(), None), &index)?;
            self.coprime.push(base);
        }
        Ok(())
    }
}

pub fn is_scalar(expr: &Expr) -> bool {
    !expr.is(sym::Indeterminate)
        && !matches!(
            expr.call_head(),
            Some(sym::List | sym::DirectedInfinity | sym::Equal | sym::Rule)
        )
}
