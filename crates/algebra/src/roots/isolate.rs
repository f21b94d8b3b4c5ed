//! Real root isolation by continued fractions (Vincent; Akritas and Strzeboński).

use super::shift::taylor_shift;
use habicht_rings::parallel;
use habicht_rings::{Budget, Integer, Rational, Result};

/// An open interval that holds exactly one root, or the root itself, twice.
pub type Interval = (Rational, Rational);

/// Ascending intervals for the real roots of a nonzero square-free polynomial.
pub fn isolate(f: &[Integer], budget: &Budget) -> Result<Vec<Interval>> {
    let at_zero = f[0].is_zero();
    let f = &f[usize::from(at_zero)..];
    let mirrored: Vec<Integer> =
        f.iter().enumerate().map(|(i, c)| if i % 2 == 1 { -c } else { c.clone() }).collect();
    let mut intervals = positive_roots(f, budget)?;
    let negative =
        if mirrored == f { intervals.clone() } else { positive_roots(&mirrored, budget)? };
    intervals.extend(negative.into_iter().map(|(low, high)| (-high, -low)));
    intervals.extend(at_zero.then_some((Rational::ZERO, Rational::ZERO)));
    intervals.sort();
    Ok(intervals)
}

/// The positive roots of `f` are those of the input at `(a x + b)/(c x + d)`.
struct Branch {
    f: Vec<Integer>,
    map: Moebius,
}

/// `[[a, c], [b, d]]`: the images of infinity and of zero, as fractions.
#[derive(Clone)]
struct Moebius([[Integer; 2]; 2]);

impl Moebius {
    fn shifted(&self, log_distance: u64) -> Moebius {
        let [far, near] = &self.0;
        Moebius([far.clone(), [0, 1].map(|i| (&far[i] << log_distance) + &near[i])])
    }

    fn scaled(&self, log_factor: u64) -> Moebius {
        Moebius([self.0[0].clone().map(|c| c << log_factor), self.0[1].clone()])
    }

    fn inverted(&self) -> Moebius {
        Moebius([self.0[1].clone(), self.0[0].clone()])
    }

    fn at_zero(&self) -> Interval {
        let point = Rational::new(self.0[1][0].clone(), self.0[1][1].clone());
        (point.clone(), point)
    }

    /// The image of the positive numbers, with `bound` in place of infinity.
    fn image(&self, bound: &Rational) -> Interval {
        let end =
            |[p, q]: [Integer; 2]| if q.is_zero() { bound.clone() } else { Rational::new(p, q) };
        let [a, b] = self.0.clone().map(end);
        if a < b { (a, b) } else { (b, a) }
    }
}

fn positive_roots(f: &[Integer], budget: &Budget) -> Result<Vec<Interval>> {
    if variations(f) == 0 {
        return Ok(Vec::new());
    }
    let bound = Rational::ONE.scale_by_two(log_upper_bound(f.iter(), budget)?.max(0));
    let identity = Moebius([[Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]]);
    if variations(f) == 1 {
        return Ok(vec![identity.image(&bound)]);
    }
    let (mut found, mut open) = (Vec::new(), vec![Branch { f: f.to_vec(), map: identity }]);
    while !open.is_empty() {
        // Taking only the newest branches keeps few of them in memory.
        let batch = open.split_off(open.len().saturating_sub(16));
        let bits: u64 = batch.iter().flat_map(|branch| &branch.f).map(Integer::bits).sum();
        let cost = bits as f64 * f.len() as f64 / 200.0;
        let steps = parallel::map(batch.len(), cost, |i| split(&batch[i], &bound, budget))?;
        for (intervals, branches) in steps {
            found.extend(intervals);
            open.extend(branches);
        }
    }
    Ok(found)
}

/// Skips the stretch that is free of roots, then parts the roots above 1 from those below.
fn split(
    branch: &Branch,
    bound: &Rational,
    budget: &Budget,
) -> Result<(Vec<Interval>, Vec<Branch>)> {
    const WORTH_SCALING: u64 = 4;
    let (mut found, mut open) = (Vec::new(), Vec::new());
    let (mut f, mut map) = (branch.f.clone(), branch.map.clone());
    if let Ok(skip) = u64::try_from(-log_upper_bound(f.iter().rev(), budget)?) {
        budget.check_bytes(skip as f64 * (f.len() as f64).powi(2) / 8.0)?;
        let scaled: Vec<Integer> = (0..).zip(&f).map(|(i, c)| c << (i * skip)).collect();
        (f, map) = (taylor_shift(&scaled, budget)?, map.shifted(skip));
        if skip >= WORTH_SCALING {
            map = map.scaled(skip);
        } else {
            f = (0..).zip(&f).map(|(i, c)| c >> (i * skip)).collect();
        }
    }
    let total = variations(&f);
    if total < 2 {
        return Ok((Vec::from_iter((total == 1).then(|| map.image(bound))), open));
    }
    let mut above = Branch { f: taylor_shift(&f, budget)?, map: map.shifted(0) };
    let at_one = usize::from(above.f[0].is_zero());
    if at_one == 1 {
        found.push(above.map.at_zero());
        above.f.remove(0);
    }
    // By Budan's theorem the lost variations bound the roots below 1, and have their parity.
    let lost = total - variations(&above.f) - at_one;
    let mut parts = vec![above];
    let map = map.inverted().shifted(0);
    if lost == 1 {
        found.push(map.image(bound));
    } else if lost > 1 {
        f.reverse();
        parts.push(Branch { f: taylor_shift(&f, budget)?.split_off(at_one), map });
    }
    for part in parts {
        match variations(&part.f) {
            0 => {}
            1 => found.push(part.map.image(bound)),
            _ => open.push(part),
        }
    }
    Ok((found, open))
}

fn variations(f: &[Integer]) -> usize {
    let signs = f.iter().map(Integer::signum).filter(|&sign| sign != 0);
    signs.clone().zip(signs.skip(1)).filter(|(a, b)| a != b).count()
}

/// An exponent of 2 strictly above all positive roots, for coefficients with a sign variation.
/// Each negative term is outweighed by a share of a higher positive one, and the shares that one
/// term gives away halve each time (the "local max quadratic" bound).
fn log_upper_bound<'a>(
    f: impl DoubleEndedIterator<Item = &'a Integer>,
    budget: &Budget,
) -> Result<i64> {
    let (mut leading_sign, mut bound) = (0, f64::NEG_INFINITY);
    let mut shares: Vec<(f64, f64)> = Vec::new();
    for (depth, c) in f.rev().enumerate().filter(|(_, c)| !c.is_zero()) {
        let (depth, size) = (depth as f64, c.log2());
        if shares.is_empty() {
            leading_sign = c.signum();
        }
        if c.signum() == leading_sign {
            shares.push((depth, size - 1.0));
            continue;
        }
        budget.check()?;
        let mut best = (f64::INFINITY, 0);
        for (index, (higher, share)) in shares.iter().enumerate().rev() {
            let needed = (size - share) / (depth - higher);
            if needed < best.0 {
                best = (needed, index);
            }
        }
        shares[best.1].1 -= 1.0;
        bound = bound.max(best.0);
    }
    Ok((bound + 1e-5).ceil() as i64)
}
