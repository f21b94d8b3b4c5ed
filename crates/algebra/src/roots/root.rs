//! Any root of an irreducible integer polynomial, numbered as `Root` numbers them.

use super::complex::{Discs, Upper, order};
use super::real_root::{RealRoot, sort_roots};
use crate::factor::factor_dense;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, GcdDomain, Integer, Rational, Result};
use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

/// Real roots come first, ascending. The others follow by real part, then by the size of the
/// imaginary part, and then the one below the axis first.
#[derive(Clone, Debug)]
pub enum Root {
    Real(RealRoot),
    /// The disc with this number.
    Complex(Arc<Discs>, usize),
}

static RECENT: Mutex<Vec<Vec<Root>>> = Mutex::new(Vec::new());

/// The first roots of a polynomial, as far as they are kept.
fn recent_roots(f: &[Integer]) -> Vec<Root> {
    let recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    recent.iter().find(|roots| roots[0].polynomial() == f).cloned().unwrap_or_default()
}

impl Root {
    /// The real roots of a square-free polynomial, and the others too if asked for. Those of the
    /// last few polynomials are kept with their balls, since an expression names each by its index
    /// alone.
    pub fn all(f: &[Integer], complex: bool, budget: &Budget) -> Result<Vec<Root>> {
        const KEPT: usize = 32;
        let mut roots = recent_roots(f);
        if roots.is_empty() {
            roots.extend(RealRoot::all(f, budget)?.into_iter().map(Root::Real));
        }
        if complex && roots.len() < f.len() - 1 {
            let discs = Arc::new(Discs::new(f, budget)?);
            roots.extend(
                (roots.len()..f.len() - 1).map(|index| Root::Complex(discs.clone(), index)),
            );
        }
        if f.len() > 3 && !roots.is_empty() {
            let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
            recent.retain(|known| known[0].polynomial() != f);
            recent.insert(0, roots.clone());
            recent.truncate(KEPT);
        }
        roots.retain(|root| complex || matches!(root, Root::Real(_)));
        Ok(roots)
    }

    /// The root with this index, if the polynomial is square-free.
    pub fn numbered(f: &[Integer], index: usize, budget: &Budget) -> Result<Option<Root>> {
        if let Some(root) = recent_roots(f).into_iter().nth(index) {
            return Ok(Some(root));
        }
        let (ring, sparse) =
            (PolyRing::new(1, None, budget.clone()), Poly::from_univariate(1, 0, f.to_vec()));
        if index + 1 >= f.len() || !ring.gcd(&sparse, &sparse.derivative(0))?.is_constant() {
            return Ok(None);
        }
        match Root::all(f, false, budget)?.into_iter().nth(index) {
            None => Ok(Root::all(f, true, budget)?.into_iter().nth(index)),
            real => Ok(real),
        }
    }

    /// For a root that is not real: the one of it and its conjugate that is above the axis.
    fn upper(&self) -> Option<Upper<'_>> {
        let Root::Complex(discs, index) = self else { return None };
        Some((discs, discs.place_of(*index) / 2))
    }

    pub fn polynomial(&self) -> &[Integer] {
        match self {
            Root::Real(root) => root.polynomial(),
            Root::Complex(discs, _) => discs.polynomial(),
        }
    }

    /// The place among its polynomial's roots, from 0.
    pub fn index(&self) -> usize {
        match self {
            Root::Real(root) => root.index(),
            Root::Complex(_, index) => *index,
        }
    }

    /// A ball of radius about `2^-bits` or less.
    pub fn enclose(&self, balls: &Balls) -> Result<Ball> {
        match self {
            Root::Real(root) => root.enclose(balls),
            Root::Complex(discs, index) => {
                let place = discs.place_of(*index);
                let ball = discs.enclose(place / 2, balls)?;
                Ok(if place.is_multiple_of(2) { ball.conjugate() } else { ball })
            }
        }
    }

    /// Compares the real or the imaginary part with a rational number, exactly.
    pub fn compare_part(
        &self,
        imaginary: bool,
        with: &Rational,
        budget: &Budget,
    ) -> Result<Ordering> {
        if let Some((discs, index)) = self.upper().filter(|_| !imaginary)
            && let Some(exact) = discs.rational_real_part(index, budget)?
        {
            return Ok(exact.cmp(with));
        }
        let height = 2.0 * root_height(self.polynomial())
            + (with.numerator().bits() + with.denominator().bits() + 2) as f64;
        let gap = (self.polynomial().len() as f64).powi(2) * 2.0 * height;
        settle(gap, budget, |balls| {
            let ball = self.enclose(balls)?;
            Ok(balls.subtract(
                &if imaginary { ball.imaginary_part() } else { ball.real_part() },
                &balls.rational(with),
            ))
        })
    }
}

/// The sign of a real number that is zero or else above `2^-gap` in size.
fn settle(gap: f64, budget: &Budget, enclose: impl Fn(&Balls) -> Result<Ball>) -> Result<Ordering> {
    let mut balls = Balls { bits: 48, budget };
    loop {
        budget.check_integer_bits(4.0 * balls.bits as f64)?;
        let ball = enclose(&balls)?;
        if ball.excludes_zero() || log2_reach(&ball) < -gap * 1.001 {
            return Ok(ball.sign().unwrap_or(0).cmp(&0));
        }
        balls.bits *= 2;
    }
}

/// The roots of a nonzero polynomial with their multiplicities, in the order of [`Root`].
pub fn roots_of(f: &[Integer], complex: bool, budget: &Budget) -> Result<Vec<(Root, usize)>> {
    let (mut real, mut pairs) = (Vec::new(), Vec::<([Root; 2], usize)>::new());
    for (factor, multiplicity) in factor_dense(f, budget)? {
        let (mut roots, mut place) = (Root::all(&factor, complex, budget)?.into_iter(), 0);
        while let Some(root) = roots.next() {
            if let Root::Real(root) = root {
                real.push((root, multiplicity));
            } else if let Some(upper) = roots.next() {
                while let Some((earlier, later)) =
                    pairs.get(place).and_then(|pair| pair.0[1].upper()).zip(upper.upper())
                    && order(earlier, later, budget)?.is_lt()
                {
                    place += 1;
                }
                pairs.insert(place, ([root, upper], multiplicity));
                place += 1;
            }
        }
    }
    sort_roots(&mut real, budget)?;
    let others =
        pairs.into_iter().flat_map(|(pair, multiplicity)| pair.map(|root| (root, multiplicity)));
    Ok(real
        .into_iter()
        .map(|(root, multiplicity)| (Root::Real(root), multiplicity))
        .chain(others)
        .collect())
}

/// A bound on a root's logarithmic height: the Mahler measure is at most the coefficients' sum.
pub fn root_height(irreducible: &[Integer]) -> f64 {
    let norm = irreducible.iter().fold(Integer::ONE, |sum, c| sum + c.abs());
    norm.log2() / (irreducible.len() - 1) as f64
}

/// An upper bound on log2 of the size of every point of a ball.
pub fn log2_reach(ball: &Ball) -> f64 {
    let ((re, im), size) =
        (ball.centre(), |q: Rational| q.numerator().log2() - q.denominator().log2());
    size(re).max(size(im)).max(ball.log2_radius()) + 2.0
}

pub fn value_at(balls: &Balls, f: &[Integer], point: &Ball) -> Option<Ball> {
    f.iter().rev().try_fold(Ball::integer(0), |sum, c| {
        Some(balls.add(&balls.multiply(&sum, point)?, &Ball::integer(c.clone())))
    })
}
