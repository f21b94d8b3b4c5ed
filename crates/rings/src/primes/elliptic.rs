//! Lenstra's elliptic curve method, on the curves and with the second stage of P. Montgomery,
//! "Speeding the Pollard and elliptic curve methods of factorization".

use super::montgomery::{Residues, Words};
use super::up_to;
use crate::{Budget, Integer, Result, parallel};

/// The giant step of the second stage. Few numbers below it are coprime to it.
const STRIDE: u64 = 2 * 3 * 5 * 7 * 2;
/// The second stage reaches this many times further than the first, which makes them cost alike.
const REACH: u64 = 50;
/// The bound of the first stage grows up to this, which suits primes of 35 digits.
const LARGEST_BOUND: u64 = 1 << 20;

/// A proper divisor of an odd composite that is no prime power and has no small primes.
pub fn divisor(n: &Integer, budget: &Budget) -> Result<Integer> {
    match n.bits() / 64 + 1 {
        1 => search(&Words::<1>::new(n), n, budget),
        2 => search(&Words::<2>::new(n), n, budget),
        3 => search(&Words::<3>::new(n), n, budget),
        4 => search(&Words::<4>::new(n), n, budget),
        5 | 6 => search(&Words::<6>::new(n), n, budget),
        7 | 8 => search(&Words::<8>::new(n), n, budget),
        _ => search(n, n, budget),
    }
}

fn search<R: Residues>(ring: &R, n: &Integer, budget: &Budget) -> Result<Integer> {
    let (mut bound, mut seed) = (STRIDE / 2, 6);
    loop {
        let (plan, curves) = (Plan::new(bound), bound.isqrt() / 4);
        let nanoseconds = (bound * n.bits() * n.bits()) as f64 / 50.0;
        let mut is_too_strong = false;
        // A few at a time, so that little is wasted once one succeeds.
        let batch = rayon::current_num_threads() as u64;
        for _ in 0..curves.div_ceil(batch) {
            let attempt = |k: usize| attempt(ring, n, seed + k as u64, &plan, budget);
            for found in parallel::map(batch as usize, nanoseconds * batch as f64, attempt)? {
                if !found.is_one() && found != *n {
                    return Ok(found);
                }
                is_too_strong |= found == *n;
            }
            seed += batch;
        }
        // If all primes were caught at once, a larger bound would only do so more often.
        if !is_too_strong {
            bound = (bound * 3 / 2).min(LARGEST_BOUND);
        }
    }
}

/// What all curves with one bound share.
struct Plan {
    /// The largest power of each prime that is within the bound.
    powers: Vec<u64>,
    /// For each multiple of the stride from the first, a bit for each odd offset `2 k + 1` at which
    /// a prime beyond the bound lies, on either side.
    offsets: Vec<u128>,
}

impl Plan {
    fn new(bound: u64) -> Self {
        let (mut powers, mut offsets) =
            (Vec::new(), vec![0; (REACH * bound / STRIDE) as usize + 1]);
        for p in up_to(REACH * bound) {
            if p <= bound {
                powers.push(p.pow(bound.ilog(p)));
            } else {
                let nearest = (p + STRIDE / 2) / STRIDE;
                offsets[nearest as usize - 1] |= 1 << (p.abs_diff(nearest * STRIDE) / 2);
            }
        }
        Plan { powers, offsets }
    }
}

/// `(x : z)`, which stands for a point and its negative.
type Point<R> = [<R as Residues>::Elem; 2];

/// `b y^2 = x^3 + a x^2 + x`.
struct Curve<'a, R: Residues> {
    ring: &'a R,
    /// `(a + 2)/4`.
    shape: R::Elem,
}

impl<R: Residues> Curve<'_, R> {
    fn double(&self, [x, z]: &Point<R>) -> Point<R> {
        let r = self.ring;
        let [high, low] = [r.add(x, z), r.sub(x, z)].map(|value| r.mul(&value, &value));
        let gap = r.sub(&high, &low);
        [r.mul(&high, &low), r.mul(&gap, &r.add(&low, &r.mul(&self.shape, &gap)))]
    }

    fn sum(&self, [x, z]: &Point<R>, [u, w]: &Point<R>, difference: &Point<R>) -> Point<R> {
        let r = self.ring;
        let (a, b) = (r.mul(&r.sub(x, z), &r.add(u, w)), r.mul(&r.add(x, z), &r.sub(u, w)));
        let [high, low] = [r.add(&a, &b), r.sub(&a, &b)].map(|value| r.mul(&value, &value));
        [r.mul(&difference[1], &high), r.mul(&difference[0], &low)]
    }

    /// Montgomery's ladder, for a positive `count`.
    fn multiple(&self, point: &Point<R>, count: u64) -> Point<R> {
        let mut pair = [point.clone(), self.double(point)];
        for place in (0..count.ilog2()).rev() {
            let bit = (count >> place & 1) as usize;
            pair[1 - bit] = self.sum(&pair[0], &pair[1], point);
            pair[bit] = self.double(&pair[bit]);
        }
        pair[0].clone()
    }

    /// A number that each prime divides for which the order of `point` is one of the plan's primes.
    fn second_stage(&self, point: &Point<R>, plan: &Plan, budget: &Budget) -> Result<R::Elem> {
        let (r, twice) = (self.ring, self.double(point));
        let mut odd = vec![point.clone(), self.sum(&twice, point, point)];
        for k in 2..STRIDE as usize / 4 {
            odd.push(self.sum(&odd[k - 1], &twice, &odd[k - 2]));
        }
        let areas = Vec::from_iter(odd.iter().map(|[x, z]| r.mul(x, z)));
        let stride = self.multiple(point, STRIDE);
        let (mut giant, mut next) = (stride.clone(), self.double(&stride));
        let mut product = point[1].clone();
        for &(mut offsets) in &plan.offsets {
            budget.check()?;
            let area = r.mul(&giant[0], &giant[1]);
            while offsets != 0 {
                let k = offsets.trailing_zeros() as usize;
                // The determinant of the two points, with one product.
                let mixed = r.mul(&r.sub(&giant[0], &odd[k][0]), &r.add(&giant[1], &odd[k][1]));
                product = r.mul(&product, &r.add(&r.sub(&mixed, &area), &areas[k]));
                offsets &= offsets - 1;
            }
            let following = self.sum(&next, &stride, &giant);
            giant = std::mem::replace(&mut next, following);
        }
        Ok(product)
    }
}

/// A divisor of `n`, often 1, from Suyama's curve for `seed`, whose order is a multiple of 12.
fn attempt<R: Residues>(
    ring: &R,
    n: &Integer,
    seed: u64,
    plan: &Plan,
    budget: &Budget,
) -> Result<Integer> {
    let (u, v) = (Integer::from(seed).pow(2) - 5, Integer::from(seed) * 4);
    let below = u.pow(3) * &v * 16;
    let Some(inverse) = below.mod_inverse(n) else { return Ok(below.gcd(n)) };
    let curve = Curve { ring, shape: ring.element(&((&v - &u).pow(3) * (&u * 3 + &v) * inverse)) };
    let mut point = [u, v].map(|value| ring.element(&value.pow(3)));
    for &power in &plan.powers {
        budget.check()?;
        point = curve.multiple(&point, power);
    }
    let first = ring.multiple(&point[1]).gcd(n);
    if !first.is_one() {
        return Ok(first);
    }
    Ok(ring.multiple(&curve.second_stage(&point, plan, budget)?).gcd(n))
}
