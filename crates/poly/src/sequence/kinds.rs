//! The kinds of remainder sequence, for polynomials with integer, modular or polynomial
//! coefficients.

use super::{Divisors, Remainders, Scale, Step, Subresultant};
use crate::ZeroTest;
use crate::{Poly, PolyRing, gcd};
use habicht_rings::{Domain, Error, GcdDomain, Result, Ring};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Brown's Algorithm 1.
    Subresultant,
    /// True remainders, over the field of fractions.
    Euclidean,
    /// Pseudo-remainders, divided by nothing.
    Pseudo,
    /// Without their contents, and with positive leading coefficients.
    Primitive,
    /// Collins's sequence, Brown's equation 25.
    Reduced,
    /// Brown's Algorithm 3.
    Improved,
    /// Brown's Algorithm 4.
    Hearn,
}

impl Kind {
    pub const NAMES: [(&'static str, Kind); 7] = [
        ("Subresultant", Kind::Subresultant),
        ("Euclidean", Kind::Euclidean),
        ("Pseudo", Kind::Pseudo),
        ("Primitive", Kind::Primitive),
        ("Reduced", Kind::Reduced),
        ("Improved", Kind::Improved),
        ("Hearn", Kind::Hearn),
    ];
}

pub struct Member {
    pub numerator: Poly,
    /// Free of the variable, and 1 except in the Euclidean sequence.
    pub denominator: Poly,
    /// Scaling the inputs by `a` and `b` scales this member by `a^weights[0] b^weights[1]`.
    /// Both are 0 in the kinds that take out common factors instead.
    pub weights: [u64; 2],
}

/// The nonzero members after `f` and `g`, which are nonzero, with `deg f >= deg g`.
pub fn sequence(
    test: &dyn ZeroTest,
    f: &Poly,
    g: &Poly,
    x: usize,
    kind: Kind,
) -> Result<Vec<Member>> {
    let ring = test.ring();
    if !ring.is_domain()? {
        return Err(Error::invalid("modp", "A remainder sequence needs a prime modulus."));
    }
    let (f, g) = (f.to_dense(x, ring.budget())?, g.to_dense(x, ring.budget())?);
    let fraction = || [ring.one(), ring.one()];
    let brown = Subresultant { principal: ring.one() };
    let mut state = State {
        test,
        kind,
        brown,
        last_gap: 0,
        removed: ring.one(),
        principal: fraction(),
        scalars: [fraction(), fraction()],
    };
    let (mut remainders, mut members) = (Remainders::new(ring, &f, &g, false), Vec::new());
    let mut weights = [[1u64, 0], [0, 1]];
    let task = ring.budget().task("PRS", g.len() as u64);
    while remainders.members[1].len() > 1 {
        let ([above, below], last_gap) =
            (remainders.members.each_ref().map(|p| p.len() as u64), state.last_gap);
        let is_first = members.is_empty();
        remainders.advance(ring, &mut state)?;
        let newest = &mut remainders.members[1];
        let formal = newest.len();
        while let Some(leading) = newest.last()
            && test.vanishes(leading)?
        {
            newest.pop();
        }
        if newest.is_empty() {
            break;
        } else if newest.len() < formal
            && !matches!(kind, Kind::Euclidean | Kind::Pseudo | Kind::Primitive)
        {
            let reason =
                "its divisions are not exact once radicals make a leading coefficient vanish";
            return Err(Error::method(Kind::NAMES[kind as usize].0, reason));
        }
        let weight = |input: usize| {
            let pseudo = weights[1][input]
                .saturating_mul(above - below + 1)
                .saturating_add(weights[0][input]);
            match kind {
                Kind::Subresultant | Kind::Improved => [g.len(), f.len()][input] as u64 + 1 - below,
                Kind::Euclidean => weights[0][input],
                Kind::Reduced if !is_first => {
                    pseudo.saturating_sub(weights[0][input].saturating_mul(last_gap + 1))
                }
                Kind::Pseudo | Kind::Reduced => pseudo,
                Kind::Primitive | Kind::Hearn => 0,
            }
        };
        weights = [weights[1], [weight(0), weight(1)]];
        let [scalar, denominator] = state.scalars[1].clone();
        let numerator = ring.mul(&Poly::from_dense(ring.variables(), x, newest), &scalar)?;
        members.push(Member { numerator, denominator, weights: weights[1] });
        task.advance(below - newest.len() as u64)?;
    }
    Ok(members)
}

/// A numerator and a denominator.
type Fraction = [Poly; 2];

struct State<'a> {
    test: &'a dyn ZeroTest,
    kind: Kind,
    brown: Subresultant<Poly>,
    last_gap: u64,
    /// The factor that Algorithm 4 left out of the last member.
    removed: Poly,
    /// The `h` of Algorithms 3 and 4, which starts as a fraction if the inputs have equal degrees.
    principal: Fraction,
    /// What turns the last two primitive members into Euclidean ones.
    scalars: [Fraction; 2],
}

fn lowest_terms(ring: &PolyRing, numerator: &Poly, denominator: &Poly) -> Result<Fraction> {
    let [_, numerator, denominator] = gcd::cofactors(ring, numerator, denominator)?;
    let positive = ring.normalize(denominator.clone())?;
    Ok([ring.div_exact(&numerator, &ring.div_exact(&denominator, &positive)?)?, positive])
}

impl Divisors<PolyRing> for State<'_> {
    fn next(&mut self, ring: &PolyRing, step: &Step<Poly>) -> Result<Scale<Poly>> {
        let [before, leading] = step.leading;
        let last_gap = std::mem::replace(&mut self.last_gap, step.gap);
        let full = |divisor: Poly| {
            Ok(Scale { multiplier: ring.pow(leading, step.division.skipped)?, divisor })
        };
        match self.kind {
            Kind::Subresultant => self.brown.next(ring, step),
            Kind::Reduced if !step.is_first => full(ring.pow(before, last_gap + 1)?),
            Kind::Pseudo | Kind::Reduced => full(ring.one()),
            Kind::Primitive | Kind::Euclidean => self.primitive(ring, step),
            Kind::Improved | Kind::Hearn => self.improved(ring, step),
        }
    }
}

impl State<'_> {
    fn primitive(&mut self, ring: &PolyRing, step: &Step<Poly>) -> Result<Scale<Poly>> {
        let mut divisor = ring.one();
        if let Some(top) = step.division.remainder.last() {
            let unit = ring.div_exact(top, &ring.normalize(top.clone())?)?;
            let content = gcd::of_all(ring, &step.division.remainder)?;
            // A remainder that is zero in disguise must stay so.
            if !self.test.vanishes(&content)? {
                divisor = ring.mul(&unit, &content)?;
            }
        }
        if self.kind == Kind::Euclidean {
            let [numerator, denominator] = &self.scalars[0];
            let denominator =
                ring.mul(denominator, &ring.pow(step.leading[1], step.division.steps)?)?;
            self.scalars[0] = lowest_terms(ring, &ring.mul(numerator, &divisor)?, &denominator)?;
            self.scalars.swap(0, 1);
        }
        Ok(Scale { multiplier: ring.one(), divisor })
    }

    /// Brown's equations 43 and 44; 39 and 40 are the case in which nothing is left out.
    fn improved(&mut self, ring: &PolyRing, step: &Step<Poly>) -> Result<Scale<Poly>> {
        let ([before, leading], gap) = (step.leading, step.gap);
        let mut multiplier = ring.pow(leading, step.division.skipped)?;
        let mut divisor;
        if step.is_first {
            divisor = ring.gcd(before, leading)?;
            self.principal = lowest_terms(ring, &ring.pow(leading, gap)?, &divisor)?;
        } else {
            let [above, below] = &self.principal;
            multiplier = ring.product(&[
                multiplier,
                ring.pow(&self.removed, gap + 1)?,
                ring.pow(below, gap)?,
            ])?;
            divisor = ring.mul(before, &ring.pow(above, gap)?)?;
            let power = ring.mul(
                &ring.pow(&ring.mul(&self.removed, leading)?, gap)?,
                &ring.pow(below, gap - 1)?,
            )?;
            self.principal = [ring.div_exact(&power, &ring.pow(above, gap - 1)?)?, ring.one()];
        }
        if self.kind == Kind::Hearn {
            [self.removed, divisor] = lowest_terms(ring, &multiplier, &divisor)?;
            multiplier = ring.one();
        }
        Ok(Scale { multiplier: ring.neg_if(gap.is_multiple_of(2), multiplier), divisor })
    }
}
