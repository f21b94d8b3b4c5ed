//! Lifts a factor of one univariate image to all variables, exactly and by total degree.

use crate::triangular::{Attempt, Triangular};
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Integer, Random, Result, Ring};

/// Values for all unknowns but one.
pub type Point = Vec<(usize, Integer)>;

/// Points that start at the origin, which keeps a polynomial sparse, and spread without bound.
pub struct Points {
    unknowns: Vec<usize>,
    drawn: u64,
    random: Random,
}

impl Points {
    pub fn new(unknowns: &[usize], x: usize) -> Points {
        let unknowns = unknowns.iter().copied().filter(|&y| y != x).collect();
        Points { unknowns, drawn: 0, random: Random::new(1) }
    }

    pub fn draw(&mut self) -> Point {
        let (drawn, random) = (self.drawn, &mut self.random);
        self.drawn += 1;
        let coordinate = |&y: &usize| match random.below(6) >= drawn {
            true => (y, Integer::ZERO),
            false => (y, random.signed_bits(2 + drawn / 3)),
        };
        self.unknowns.iter().map(coordinate).collect()
    }

    /// A number that is zero at first.
    pub fn weight(&mut self) -> Integer {
        self.random.below(self.drawn.max(1)).into()
    }
}

impl Triangular {
    /// The value at a point, if it keeps the degree in `x`.
    pub(super) fn at(&self, f: &Poly, x: usize, point: &Point) -> Result<Option<Poly>> {
        let values = Vec::from_iter(point.iter().map(|(y, value)| (*y, value.clone().into())));
        let image = self.ring.evaluate(f, &values)?.0;
        Ok((image.degree(x) == f.degree(x) && !image.is_zero()).then_some(image))
    }

    fn shifted(&self, f: &Poly, point: &Point, sign: i64) -> Result<Poly> {
        let ring = &self.ring;
        point.iter().filter(|(_, value)| !value.is_zero()).try_fold(f.clone(), |f, (y, value)| {
            ring.substitute(&f, *y, &(&ring.variable(*y) + &ring.integer(&(value * sign))))
        })
    }

    /// A multiple, by a polynomial free of `x`, of the factor of `f` that has this monic image at
    /// the point. `None` if there is none, or if the image is not prime to its cofactor.
    pub(super) fn lift(
        &self,
        f: &Poly,
        x: usize,
        point: &Point,
        image: &Poly,
    ) -> Attempt<Option<Poly>> {
        let ring = &self.ring;
        let Some(whole) = self.at(f, x, point)?.filter(|f| f.degree(x) > image.degree(x)) else {
            return Ok(None);
        };
        let moduli = [image.clone(), self.cofactor(&whole, image)?];
        if !self.gcd_in(x, &moduli[0], &moduli[1])?.is_one() {
            return Ok(None);
        }
        // With the leading coefficient of `f` on both factors, each step has just one solution.
        let f = self.shifted(f, point, 1)?;
        let graded = |f: &Poly| f.graded(|v| point.iter().any(|own| own.0 == v), ring.budget());
        let leading = f.leading_coefficient_in(x);
        let target = self.reduce(ring.mul(&f, &leading)?.into())?;
        let (leading, parts) = (graded(&leading)?, graded(&target.numerator)?);
        let start = |monic: &Poly| {
            let monic = Fraction::over(monic.clone(), monic.leading_coefficient());
            self.mul(&monic, &leading[0].clone().into()).map(|first| vec![first])
        };
        let (mut pair, mut degrees) = ([start(&moduli[0])?, start(&moduli[1])?], [0, 0]);
        let residues = moduli.each_ref().map(|modulus| self.extended(x, modulus.clone()));
        for (k, part) in parts.iter().enumerate().skip(1) {
            for (parts, modulus) in pair.iter_mut().zip(&moduli) {
                let top = Poly::variable_power(ring.variables(), x, modulus.degree(x));
                parts.push(leading.get(k).map_or(Ok(ring.zero()), |c| ring.mul(c, &top))?.into());
            }
            let products = (0..=k).map(|i| pair[0][i].mul(&pair[1][k - i], ring));
            let lack = Fraction::new(-part, target.denominator.clone());
            let excess = Fraction::sum(ring, products.chain([Ok(lack)]).collect::<Result<_>>()?)?;
            let error = self.reduce(Fraction::new(-excess.numerator, excess.denominator))?;
            for (side, set) in residues.iter().enumerate() {
                if !error.numerator.is_zero() {
                    let other = set.reduce(pair[1 - side][0].clone())?;
                    let step = set.quotient(&set.reduce(error.clone())?, &other)?;
                    pair[side][k] = Fraction::sum(ring, vec![pair[side][k].clone(), step])?;
                }
                degrees[side] = if pair[side][k].numerator.is_zero() { degrees[side] } else { k };
            }
            if degrees[0] + degrees[1] >= parts.len() {
                return Ok(None);
            }
        }
        let factor = Fraction::sum(ring, std::mem::take(&mut pair[0]))?;
        Ok(Some(self.shifted(&factor.numerator, point, -1)?))
    }
}
