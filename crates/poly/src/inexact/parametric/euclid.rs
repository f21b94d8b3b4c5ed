//! Division, remainder sequences and gcds. The flag beside a result tells whether its degree is
//! right only if some inexact zero is truly zero.

use habicht_rings::valued::Ball;
use habicht_rings::{Domain, Error, Result, Ring};

use super::{Parametric, Scaled, Terms, trimmed};
use crate::chain::{self, Part};
use crate::inexact::Liftable;
use crate::{dense, pseudo};

/// The coefficients below a leading one that is exactly 1, zeros included.
pub struct Monic<V: Ring>(pub Scaled<V>);

/// The gcd, unless it is zero, and its cofactors.
pub type ExtendedGcd<V> = (Option<Monic<V>>, [Scaled<V>; 2]);

impl<V: Liftable> Parametric<'_, V> {
    /// Drops the leading coefficients that may be zero, and tells whether there were any.
    pub fn trim(&self, poly: &mut Scaled<V>) -> bool {
        let length =
            poly.numerator.iter().rposition(|c| !self.vanishes(c)).map_or(0, |top| top + 1);
        poly.numerator.drain(length..).count() > 0
    }

    /// The pseudo-quotient and the pseudo-remainder.
    pub fn pseudo_div_rem(&self, f: &Scaled<V>, g: &Scaled<V>) -> Result<[Scaled<V>; 2]> {
        let (quotient, remainder) = pseudo::div_rem(self, &f.numerator, &g.numerator)?;
        let steps = (f.numerator.len() + 1).saturating_sub(g.numerator.len());
        let below = |power| self.denominators([(f, 1), (g, power)]);
        Ok([
            self.over(quotient, below(steps.saturating_sub(1))?)?,
            self.over(remainder, below(steps)?)?,
        ])
    }

    pub fn div_rem(&self, f: &Scaled<V>, g: &Scaled<V>) -> Result<[Scaled<V>; 2]> {
        let leading = g.numerator.last().ok_or(Error::DivisionByZero)?;
        // Dividing by the ball of a lone term first loses fewer digits than its powers would.
        let Scaled { numerator: mut divisor, denominator: top } =
            self.over(g.numerator.clone(), leading.clone())?;
        let mut scale = self.over(vec![g.denominator.clone()], leading.clone())?.numerator;
        divisor[g.numerator.len() - 1] = top.clone();
        let (quotient, remainder) = pseudo::div_rem(self, &f.numerator, &divisor)?;
        let steps = (f.numerator.len() + 1).saturating_sub(divisor.len());
        let below = self.mul(&f.denominator, &self.pow(&top, steps as u64)?)?;
        let quotient = dense::scale(self, &quotient, &scale.remove(0))?;
        Ok([self.over(quotient, below.clone())?, self.over(remainder, below)?])
    }

    /// The nonzero members of the Euclidean sequence.
    pub fn euclidean_sequence(&self, inputs: &[Scaled<V>]) -> Result<(Vec<Scaled<V>>, bool)> {
        let mut members = inputs.to_vec();
        let mut assumed = members.iter_mut().fold(false, |any, member| self.trim(member) | any);
        while let [.., a, b] = &members[..]
            && !b.numerator.is_empty()
        {
            let [_, mut remainder] = self.div_rem(a, b)?;
            assumed |= self.trim(&mut remainder);
            members.push(remainder);
        }
        members.pop();
        Ok((members, assumed))
    }

    /// The inputs and the nonzero members of their subresultant remainder sequence.
    pub fn subresultant_sequence(
        &self,
        inputs: &[Scaled<V>],
        method: Option<chain::Method>,
    ) -> Result<(Vec<Scaled<V>>, bool)> {
        let [m, n] = [0, 1].map(|side| inputs[side].numerator.len());
        if m < n {
            return Err(crate::inexact::euclid::wrong_order());
        }
        let indices = Vec::from_iter(0..n.saturating_sub(1));
        let mut chain = self.subresultants(inputs, Part::Polynomial, Some(&indices), method)?;
        let (mut members, mut assumed) = (inputs.to_vec(), false);
        while let Some(mut member) = chain.pop() {
            assumed |= self.trim(&mut member);
            chain.truncate(member.numerator.len().saturating_sub(1));
            members.extend((!member.numerator.is_empty()).then_some(member));
        }
        Ok((members, assumed))
    }

    /// The index and the value of the first proper subresultant that is nonzero at its precision.
    fn first_nonzero(
        &self,
        inputs: &[Scaled<V>],
        assumed: &mut bool,
    ) -> Result<Option<(usize, Scaled<V>)>> {
        let count = inputs[0].numerator.len().min(inputs[1].numerator.len()).saturating_sub(1);
        // The resultant nearly always settles it, so the others are computed only if it vanishes.
        for indices in [0..count.min(1), 1..count].map(Vec::from_iter) {
            if indices.is_empty() {
                break;
            }
            let members = self.subresultants(inputs, Part::Polynomial, Some(&indices), None)?;
            for (j, mut member) in indices.into_iter().zip(members) {
                *assumed |= self.trim(&mut member);
                if !member.numerator.is_empty() {
                    return Ok(Some((j, member)));
                }
            }
        }
        Ok(None)
    }

    /// The trimmed numerators, and which is the shorter of those that are not zero.
    fn numerators(&self, inputs: &[Scaled<V>], assumed: &mut bool) -> ([Scaled<V>; 2], usize) {
        let mut both = [0, 1].map(|side| self.whole(inputs[side].numerator.clone()));
        both.iter_mut().for_each(|poly| *assumed |= self.trim(poly));
        let [m, n] = both.each_ref().map(|poly| poly.numerator.len());
        (both, usize::from(m == 0 || (1..=m).contains(&n)))
    }

    /// The monic gcd over the field of fractions in the parameters.
    pub fn extended_gcd(&self, inputs: &[Scaled<V>]) -> Result<(ExtendedGcd<V>, bool)> {
        let mut assumed = false;
        let (both, shorter) = self.numerators(inputs, &mut assumed);
        let (mut common, cofactors) = match self.first_nonzero(&both, &mut assumed)? {
            Some((j, member)) => {
                (member, self.subresultants(&both, Part::Cofactors, Some(&[j]), None)?)
            }
            None => {
                let unit =
                    |side| self.whole(vec![self.integer(&i64::from(side == shorter).into())]);
                (both[shorter].clone(), vec![unit(0), unit(1)])
            }
        };
        let Some(leading) = common.numerator.pop() else {
            return Ok(((None, [common.clone(), common]), assumed));
        };
        let cofactor = |side: usize| {
            let scaled = dense::scale(self, &cofactors[side].numerator, &inputs[side].denominator)?;
            self.over(scaled, leading.clone())
        };
        let mut gcd = self.over(common.numerator.clone(), leading.clone())?;
        gcd.numerator.resize(common.numerator.len(), self.zero());
        Ok(((Some(Monic(gcd)), [cofactor(0)?, cofactor(1)?]), assumed))
    }

    /// The gcd as a polynomial in the parameters too, apart from a factor that is free of the main
    /// variable, and whether it is proved that there is no such factor. `None` if neither input has
    /// a number for its leading coefficient, and the gcd is not of degree 0.
    pub fn gcd(
        &self,
        inputs: &[Scaled<V>],
        assumed: &mut bool,
    ) -> Result<Option<(Monic<V>, bool)>> {
        let (both, shorter) = self.numerators(inputs, assumed);
        let is_primitive = both
            .iter()
            .any(|poly| poly.numerator.last().is_some_and(|top| self.as_scalar(top).is_some()));
        let found = self.first_nonzero(&both, assumed)?;
        let mut common = found.map_or_else(|| both[shorter].clone(), |found| found.1).numerator;
        let Some(leading) = common.pop().filter(|_| is_primitive || common.is_empty()) else {
            return Ok(None);
        };
        let numerator = common
            .iter()
            .map(|c| self.exact_quotient(c, &leading))
            .collect::<Result<Option<_>>>()?;
        Ok(numerator
            .map(|numerator| (Monic(Scaled { numerator, denominator: self.one() }), is_primitive)))
    }

    /// `a / b`, if that is a polynomial at the known precision. Valuations add up in a product of
    /// polynomials (Gauss's lemma), so what is left over bounds the error of any trial quotient.
    fn exact_quotient(&self, a: &Terms<V>, b: &Terms<V>) -> Result<Option<Terms<V>>> {
        let is_known = |term: &(&Vec<u64>, &Ball<V::Elem>)| !term.1.is_inexact_zero();
        let (top, leading) = b.iter().rfind(is_known).ok_or(Error::DivisionByZero)?;
        let (mut rest, mut quotient) = (a.clone(), self.zero());
        while let Some((monomial, ball)) =
            rest.iter().rfind(is_known).map(|(m, c)| (m.clone(), c.clone()))
        {
            let lowered =
                |k: usize| monomial.get(k).unwrap_or(&0).checked_sub(*top.get(k).unwrap_or(&0));
            let Some(exponents) = (0..monomial.len().max(top.len())).map(lowered).collect() else {
                return Ok(None);
            };
            let digits = Ball { precision: None, ..self.0.div_exact(&ball, leading)? };
            let term = Terms::<V>::from([(trimmed(exponents), digits)]);
            rest = self.sub(&rest, &self.mul(&term, b)?);
            rest.remove(&monomial);
            quotient.extend(term);
        }
        let left = self.sub(a, &self.mul(&quotient, b)?);
        let Some(error) = left.values().map(|ball| ball.valuation).min() else {
            return Ok(Some(quotient));
        };
        let size = b.iter().filter(is_known).map(|term| term.1.valuation).fold(i64::MAX, i64::min);
        quotient.entry(Vec::new()).or_insert_with(|| self.0.zero());
        let cut = |(exponents, ball)| Ok((exponents, self.0.limited(&ball, error - size)?));
        quotient.into_iter().map(cut).collect::<Result<_>>().map(Some)
    }
}
