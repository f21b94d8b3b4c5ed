//! Finding the generators of expressions.

use habicht_rings::{Budget, Error, Integer, Rational, Result};
use hashbrown::HashMap;

use crate::plain_terms::PlainTerms;
use crate::{Expr, Number, Precision, deep, sym};

#[derive(Clone, Copy)]
pub enum Reading<'a> {
    /// As a rational function.
    Rational,
    /// For expanding the parts that pass the test; sums in denominators stay whole.
    Expanding(&'a dyn Fn(&Expr) -> bool),
}

/// A base, and the symbolic part of its exponent. `x`, `1/x` and `Sqrt[x]` share one family;
/// `x^n` and `x^(2 n)` share another.
pub type Family = (Expr, Option<Expr>);

/// One factor of a term.
pub enum Piece<'e> {
    Number(&'e Number),
    /// A sum or product to an integer power.
    Nested(&'e Expr, i64),
    /// An integer above 1 to a fractional power.
    Surd(&'e Integer, Rational),
    Power(Family, Rational),
}

/// The family of the imaginary unit.
pub fn imaginary() -> Family {
    (Number::i().into(), None)
}

/// The family of a factor 1.0, which marks the inexact terms of an expansion.
pub fn inexact() -> Family {
    (Number::machine(1.0).into(), None)
}

pub fn too_large() -> Error {
    Error::invalid("lrgexp", "An exponent is too large for polynomial algebra.")
}

impl Reading<'_> {
    pub fn opens(self, expr: &Expr) -> bool {
        match self {
            Reading::Rational => true,
            Reading::Expanding(wanted) => wanted(expr),
        }
    }

    /// Visits the factors of a term.
    pub fn pieces<'e>(
        self,
        term: &'e Expr,
        visit: &mut impl FnMut(Piece<'e>) -> Result<()>,
    ) -> Result<()> {
        for factor in term.operands(sym::Times) {
            match (factor, factor.as_pair(sym::Power)) {
                (Expr::Number(number), _) => visit(Piece::Number(number))?,
                (_, None) => self.power(factor, Rational::ONE, visit)?,
                (_, Some((base, exponent))) => {
                    for part in exponent.operands(sym::Plus) {
                        let factors = part.operands(sym::Times);
                        let (multiple, unit) = match factors[0].as_rational() {
                            // Expanding leaves (1 + x)^(1 + n) whole.
                            Some(multiple)
                                if part != exponent
                                    && factors.len() == 1
                                    && base.has_head(sym::Plus)
                                    && matches!(self, Reading::Expanding(_)) =>
                            {
                                visit(Piece::Power((base.clone(), None), multiple))?;
                                continue;
                            }
                            Some(multiple) if factors.len() == 1 => {
                                self.power(base, multiple, visit)?;
                                continue;
                            }
                            Some(multiple) => (multiple, Expr::times(factors[1..].to_vec())),
                            None => (Rational::ONE, part.clone()),
                        };
                        visit(Piece::Power((base.clone(), Some(unit)), multiple))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn power<'e>(
        self,
        base: &'e Expr,
        mut exponent: Rational,
        visit: &mut impl FnMut(Piece<'e>) -> Result<()>,
    ) -> Result<()> {
        let rational = matches!(self, Reading::Rational);
        if let Expr::Number(number) = base {
            let surds = match number {
                Number::Integer(n) => [Some(n), None],
                Number::Rational(q) => [Some(q.numerator()), Some(q.denominator())],
                _ => [None, None],
            };
            if number.sign() == Some(1) && surds[0].is_some() {
                let parts = surds.into_iter().zip([exponent.clone(), -exponent]);
                let mut parts = parts.filter_map(|(n, e)| Some((n.filter(|n| !n.is_one())?, e)));
                return parts.try_for_each(|(n, e)| visit(Piece::Surd(n, e)));
            }
        }
        let compound = base.has_head(sym::Plus) || rational && base.has_head(sym::Times);
        if (compound || base.as_number().is_some() && exponent.is_integer()) && self.opens(base) {
            let whole = exponent.trunc();
            if whole.is_positive() || whole.is_negative() && (rational || !compound) {
                visit(Piece::Nested(base, whole.to_i64().ok_or_else(too_large)?))?;
                exponent = exponent - Rational::from(whole);
            }
        }
        if exponent.is_zero() {
            Ok(())
        } else {
            visit(Piece::Power((base.clone(), None), exponent))
        }
    }
}

/// A generator is its family's base to the power `1/index`, times the symbolic exponent.
#[derive(Clone, Copy)]
pub struct Place {
    pub variable: usize,
    pub index: u64,
}

pub struct Generators<'a> {
    pub reading: Reading<'a>,
    pub exprs: Vec<Expr>,
    pub places: HashMap<Family, Place>,
    /// Coprime integers, of whose powers all integers under radical signs are products.
    pub coprime: Vec<Integer>,
    pub precision: Precision,
    surds: HashMap<Integer, Integer>,
}

impl<'a> Generators<'a> {
    pub fn of<'e>(
        exprs: impl IntoIterator<Item = &'e Expr>,
        reading: Reading<'a>,
        budget: &Budget,
    ) -> Result<Self> {
        let (places, surds, precision) = (HashMap::new(), HashMap::new(), Precision::Exact);
        let mut found =
            Generators { reading, exprs: vec![], places, coprime: vec![], precision, surds };
        exprs.into_iter().try_for_each(|expr| found.scan(expr, budget))?;
        found.split_surds(budget)?;
        let generator = |((base, unit), place): (&Family, &Place)| match (unit, place.index) {
            (None, 1) => base.clone(),
            (_, index) => base
                .power(Expr::times(unit.iter().cloned().chain([Rational::new(1, index).into()]))),
        };
        let mut all: Vec<_> =
            found.places.iter_mut().map(|(f, p)| (generator((f, p)), p)).collect();
        all.sort_by(|a, b| a.0.order(&b.0));
        for (expr, place) in all {
            place.variable = found.exprs.len();
            found.exprs.push(expr);
        }
        Ok(found)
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

    fn scan(&mut self, expr: &Expr, budget: &Budget) -> Result<()> {
        if expr.as_integer().is_some() {
            return Ok(());
        } else if let Some(packed) = expr.as_packed() {
            let mut families = packed.generators().iter().map(|g| (g.clone(), None));
            return families.try_for_each(|family| self.note(family, &Integer::ONE).map(drop));
        }
        let reading = self.reading;
        let rational = matches!(reading, Reading::Rational);
        let mut visit = |piece: Piece| {
            match piece {
                Piece::Number(Number::Integer(_)) => {}
                Piece::Number(number) => {
                    self.precision = self.precision.min(number.precision());
                    let marks = [
                        (!number.is_real(), imaginary()),
                        (!rational && !number.is_exact(), inexact()),
                    ];
                    for (_, family) in marks.into_iter().filter(|mark| mark.0) {
                        self.note(family, &Integer::ONE)?;
                    }
                }
                Piece::Nested(base, _) => deep(|| self.scan(base, budget))?,
                Piece::Surd(base, exponent) => {
                    let index = self.surds.entry(base.clone()).or_insert(Integer::ONE);
                    *index = index.lcm(exponent.denominator());
                }
                Piece::Power((base, unit), exponent) => {
                    let radicand = (!exponent.is_integer() && unit.is_none() && is_compound(&base))
                        .then(|| base.clone());
                    if rational && unit.is_none() && !is_scalar(&base) {
                        return Err(Error::invalid(
                            "poly",
                            format!("{} is not a polynomial.", base.abbreviated()),
                        ));
                    }
                    if self.note((base, unit), exponent.denominator())?
                        && let Some(radicand) =
                            radicand.filter(|r| rational || r.as_number().is_some())
                    {
                        deep(|| self.scan(&radicand, budget))?;
                    }
                }
            }
            Ok(())
        };
        let (mut plain, mut symbols) = (PlainTerms::default(), Vec::new());
        for term in expr.operands(sym::Plus) {
            budget.check()?;
            let number = |symbol: &Expr| {
                symbols.push(symbol.clone());
                Some(symbols.len())
            };
            if plain.read(term, number).is_none() {
                reading.pieces(term, &mut visit)?;
            }
        }
        symbols
            .into_iter()
            .try_for_each(|symbol| self.note((symbol, None), &Integer::ONE).map(drop))
    }

    fn split_surds(&mut self, budget: &Budget) -> Result<()> {
        let mut pending: Vec<_> = self.surds.drain().collect();
        pending.sort();
        let mut done: Vec<(Integer, Integer)> = Vec::new();
        while let Some((base, index)) = pending.pop() {
            budget.check()?;
            if let Some(place) = done.iter().position(|(other, _)| !other.gcd(&base).is_one()) {
                let (other, other_index) = done.swap_remove(place);
                let common = other.gcd(&base);
                pending.push((common.clone(), index.lcm(&other_index)));
                pending.extend([(base / &common, index), (other / &common, other_index)]);
            } else if !base.is_one() {
                done.push((base, index));
            }
        }
        for (base, index) in done {
            self.note((base.clone().into(), None), &index)?;
            self.coprime.push(base);
        }
        Ok(())
    }
}

/// Whether a radical of this base needs a relation; a symbol is simply a power of its radical.
pub fn is_compound(base: &Expr) -> bool {
    base.as_number().is_some()
        || matches!(base.call_head(), Some(sym::Plus | sym::Times | sym::Power | sym::Root))
}

fn is_scalar(expr: &Expr) -> bool {
    !expr.is(sym::Indeterminate)
        && !matches!(
            expr.call_head(),
            Some(sym::List | sym::DirectedInfinity | sym::Equal | sym::Rule)
        )
}
