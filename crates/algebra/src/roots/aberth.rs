//! Approximates all complex roots at once (Aberth, "Iteration methods for finding all zeros of a
//! polynomial simultaneously"; Bini, "Numerical computation of polynomial zeros by means of
//! Aberth's method").
//!
//! Machine reals do what they can. Then the centres become exact points, and only the values of the
//! polynomial need more precision. Some root lies within `n |f/f'|` of any point, so n such discs
//! that are far apart hold one root each.

use super::approximate::{Machine, Point, Rough};
use habicht_poly::dense;
use habicht_rings::{Budget, Integer, Integers, Result, parallel};
use std::f64::consts::TAU;

/// A point near one root.
#[derive(Clone, Debug)]
pub struct Disc {
    pub centre: Point,
    /// The root is within 2 to this power of the centre.
    pub log_radius: f64,
    /// No other root is within 2 to this power of it, which is over `16 n` times the radius.
    pub log_gap: f64,
}

/// Points on circles whose radii come from the Newton polygon of the logarithms of the
/// coefficients.
fn starting_points(sizes: &[f64]) -> Vec<Rough> {
    let mut points = Vec::new();
    while points.len() + 1 < sizes.len() {
        let start = points.len();
        // A root at zero starts a little inside the others.
        let own = sizes[start]
            .max(sizes.iter().filter(|s| s.is_finite()).fold(f64::MAX, |a, b| a.min(*b)) - 64.0);
        let slope = |end: &usize| (sizes[*end] - own) / (end - start) as f64;
        let end = (start + 1..sizes.len())
            .max_by(|a, b| slope(a).total_cmp(&slope(b)))
            .unwrap_or(start + 1);
        let log_radius = -slope(&end);
        for k in start..end {
            let (sin, cos) = (TAU * k as f64 / (end - start) as f64 + 0.7 + start as f64).sin_cos();
            let mantissa = Machine(cos, sin).scaled(log_radius.fract().exp2());
            points.push(Rough { mantissa, exponent: log_radius as i64 });
        }
    }
    points
}

/// `f/f'` at a point, unless the value is lost in its rounding errors.
fn machine_step(f: &[f64], z: Machine) -> Option<Machine> {
    // Outside the unit circle the reversed polynomial keeps the powers small.
    let is_outside = z.square_size() > 1.0;
    let at = if is_outside { z.reciprocal() } else { z };
    let (size, mut value, mut slope, mut bound) =
        (at.square_size().sqrt(), Machine::default(), Machine::default(), 0.0);
    for i in 0..f.len() {
        let c = if is_outside { f[i] } else { f[f.len() - 1 - i] };
        (slope, value) = (slope * at + value, value * at + Machine(c, 0.0));
        bound = bound * size + value.0.abs() + value.1.abs();
    }
    let (value, slope) = (value.scaled(1.0 / bound), slope.scaled(1.0 / bound));
    let ratio = slope * value.reciprocal();
    let ratio =
        if is_outside { at * (Machine(f.len() as f64 - 1.0, 0.0) - at * ratio) } else { ratio };
    (value.square_size().sqrt() > f64::EPSILON).then(|| ratio.reciprocal())
}

/// Moves the points as far as machine reals can, if they hold the polynomial.
fn approach(f: &[Integer], points: &mut [Rough], budget: &Budget) -> Result<()> {
    const MOST_ROUNDS: usize = 200;
    const WIDEST_BITS: f64 = 900.0;
    // Scaling the variable levels the two ends.
    let (sizes, n) = (Vec::from_iter(f.iter().map(Integer::log2)), points.len());
    let tilt = ((sizes[0].max(0.0) - sizes[n]) / n as f64).round();
    let top = (0..=n).map(|i| sizes[i] + tilt * i as f64).fold(f64::MIN, f64::max);
    if top - sizes[0] > WIDEST_BITS || top - sizes[n] - tilt * n as f64 > WIDEST_BITS {
        return Ok(());
    }
    let scaled = |(i, c): (usize, &Integer)| {
        let cut = c.bits().saturating_sub(62);
        (c >> cut).to_f64() * (cut as f64 + tilt * i as f64 - top.round()).min(0.0).exp2()
    };
    let f = Vec::from_iter(f.iter().enumerate().map(scaled));
    let tilted = |z: &Rough| Rough { exponent: z.exponent - tilt as i64, ..*z }.to_machine();
    let (mut all, mut open) = (Vec::from_iter(points.iter().map(tilted)), Vec::from_iter(0..n));
    for _ in 0..MOST_ROUNDS {
        for i in std::mem::take(&mut open) {
            budget.check()?;
            let Some(step) = machine_step(&f, all[i]) else { continue };
            let others = all[..i].iter().chain(&all[i + 1..]);
            let pull = others.fold(Machine::default(), |sum, z| sum + (all[i] - *z).reciprocal());
            let moved = all[i] - step * (Machine(1.0, 0.0) - step * pull).reciprocal();
            if moved.square_size().is_normal() {
                open.extend((step.square_size() > 1e-31 * moved.square_size()).then_some(i));
                (all[i], points[i]) = (moved, Rough { mantissa: moved, exponent: tilt as i64 });
            }
        }
    }
    Ok(())
}

/// A square-free polynomial of degree above 1, with its derivative.
#[derive(Clone, Debug)]
pub struct Newton {
    pub f: Vec<Integer>,
    slope: Vec<Integer>,
}

impl Newton {
    pub fn new(f: &[Integer], budget: &Budget) -> Result<Newton> {
        Ok(Newton { f: f.to_vec(), slope: dense::derivative(&Integers(budget.clone()), f)? })
    }

    fn log_degree(&self) -> f64 {
        (self.slope.len() as f64).log2()
    }

    /// `f/f'` with a relative error below `2^-bits`, unless the derivative vanishes.
    fn step(&self, z: &Point, bits: u64, budget: &Budget) -> Result<Option<Point>> {
        let slope = z.value_of(&self.slope, bits + 3, budget)?;
        let is_defined = slope.rough().log2().is_finite();
        is_defined
            .then(|| z.value_of(&self.f, bits + 3, budget)?.over(&slope, bits + 3, budget))
            .transpose()
    }

    /// The disc after a step that is good to so many bits.
    ///
    /// With `e` the distance from the root, `f'/f = 1/e + s`, where `|s| < 2 n/gap`. So `|e|` is
    /// below twice the step, and the exact step leaves less than `2 |e|^2 |s|`.
    fn stepped(&self, disc: &Disc, step: &Point, bits: u64) -> Disc {
        let log_step = step.rough().log2();
        if log_step == f64::NEG_INFINITY {
            return Disc { log_radius: log_step, ..disc.clone() };
        }
        let left =
            (2.0 * log_step + 4.0 + self.log_degree() - disc.log_gap).max(log_step - bits as f64);
        let centre = disc.centre.minus(step).on_grid(left.floor() as i64 - 2);
        Disc { centre, log_radius: left + 2.0, log_gap: disc.log_gap }
    }

    /// Shrinks a disc to a radius of `2^-bits`.
    pub fn refine(&self, disc: &mut Disc, bits: u64, budget: &Budget) -> Result<()> {
        while disc.log_radius > -(bits as f64) {
            let gain =
                (disc.log_gap - disc.log_radius).min(disc.log_radius + bits as f64) as u64 + 16;
            if let Some(step) = self.step(&disc.centre, gain, budget)? {
                *disc = self.stepped(disc, &step, gain);
            }
        }
        Ok(())
    }

    /// One disc for each root.
    pub fn discs(&self, budget: &Budget) -> Result<Vec<Disc>> {
        const STEP_BITS: u64 = 56;
        /// Once in so many rounds, the centres that creep towards a cluster jump to it.
        const RESTART_ROUNDS: usize = 6;
        let mut points = starting_points(&Vec::from_iter(self.f.iter().map(Integer::log2)));
        approach(&self.f, &mut points, budget)?;
        let (mut centres, n) =
            (Vec::from_iter(points.into_iter().map(Point::from)), self.slope.len());
        let mut steps: Vec<Option<Point>> = vec![None; n];
        let mut round = 0;
        loop {
            round += 1;
            let stale = Vec::from_iter((0..n).filter(|&i| steps[i].is_none()));
            let nanoseconds = 500.0 * (stale.len() * n) as f64;
            let fresh = parallel::map(stale.len(), nanoseconds, |k| {
                self.step(&centres[stale[k]], STEP_BITS, budget)
            })?;
            stale.into_iter().zip(fresh).for_each(|(i, step)| steps[i] = step);
            let mut discs = Vec::new();
            for i in 0..n {
                budget.check()?;
                let gaps = Vec::from_iter(
                    (0..n).filter(|&j| j != i).map(|j| (j, centres[i].minus(&centres[j]).rough())),
                );
                let nearest = gaps.iter().map(|gap| gap.1.log2()).fold(f64::MAX, f64::min);
                // The margins of whole bits cover the rounding of the step and of the logarithms.
                let log_radius = steps[i]
                    .as_ref()
                    .map_or(f64::INFINITY, |step| step.rough().log2() + self.log_degree() + 1.0);
                if log_radius < nearest - self.log_degree() - 12.0 {
                    discs.push(Disc {
                        centre: centres[i].clone(),
                        log_radius,
                        log_gap: nearest - 2.0,
                    });
                } else if round % RESTART_ROUNDS != 0
                    || !self.restart(i, gaps.clone(), &mut centres, &mut steps, budget)?
                {
                    centres[i] = moved(&centres[i], steps[i].take(), &gaps, round);
                }
            }
            if discs.len() == n {
                let sharper = |(disc, step): (&Disc, Point)| self.stepped(disc, &step, STEP_BITS);
                return Ok(discs.iter().zip(steps.into_iter().flatten()).map(sharper).collect());
            }
        }
    }

    /// If a centre is in a group of `m` that is far from all others, the roots there lie around a
    /// zero of the derivative of order `m - 1`, at distances that the Taylor coefficients show.
    /// Puts the group there if that makes it much tighter, and tells whether it did.
    fn restart(
        &self,
        first: usize,
        mut gaps: Vec<(usize, Rough)>,
        centres: &mut [Point],
        steps: &mut [Option<Point>],
        budget: &Budget,
    ) -> Result<bool> {
        const MOST_STEPS: usize = 40;
        gaps.sort_by(|a, b| a.1.log2().total_cmp(&b.1.log2()));
        let is_apart =
            |k: &usize| gaps.get(k + 1).is_none_or(|next| next.1.log2() > gaps[*k].1.log2() + 4.0);
        let last = (0..gaps.len()).find(is_apart).unwrap_or(0);
        let (m, log_width) = (last + 2, gaps[last].1.log2());
        // A group is seen from each of its members, and moved from the first.
        if gaps[..=last].iter().any(|gap| gap.0 < first) {
            return Ok(false);
        }
        let mut taylor = vec![self.f.clone()];
        for k in 1..=m {
            let next = dense::derivative(&Integers(budget.clone()), &taylor[k - 1])?;
            taylor.push(next.iter().map(|c| c / k as i64).collect());
        }
        let (mut centre, mut bits) = (centres[first].clone(), 16);
        for _ in 0..MOST_STEPS {
            let values = taylor
                .iter()
                .map(|f| centre.value_of(f, bits, budget))
                .collect::<Result<Vec<_>>>()?;
            let sizes = Vec::from_iter(values.iter().map(|value| value.rough().log2()));
            if !sizes[m].is_finite() {
                return Ok(false);
            }
            let log_radius =
                (0..m - 1).map(|k| (sizes[k] - sizes[m]) / (m - k) as f64).fold(f64::MIN, f64::max);
            let step = values[m - 1].over(&values[m].times(m as i64), bits, budget)?;
            let log_step = step.rough().log2();
            if log_step > log_width + 4.0
                || log_step < log_radius - 6.0 && log_radius > log_width - 4.0
            {
                return Ok(false);
            } else if log_step < log_radius - 6.0 {
                let members = gaps[..=last].iter().map(|gap| gap.0).chain([first]);
                for (i, offset) in members.zip(starting_points(&sizes)) {
                    (centres[i], steps[i]) = (centre.minus(&offset.into()), None);
                }
                return Ok(true);
            }
            centre = centre.minus(&step).on_grid(log_step as i64 - bits as i64);
            bits = 2 * (log_width - log_step).max(0.0) as u64 + 32;
        }
        Ok(false)
    }
}

/// Newton's step, corrected for the pull of the other centres.
fn moved(centre: &Point, step: Option<Point>, gaps: &[(usize, Rough)], round: usize) -> Point {
    /// The bits of the new centre that are finer than its step.
    const KEPT_BITS: i64 = 56;
    let corrected = step.map(|step| step.rough()).and_then(|step| {
        let pull =
            gaps.iter().fold(Machine::default(), |sum, (_, gap)| sum + (step / *gap).to_machine());
        let mantissa = step.mantissa * (Machine(1.0, 0.0) - pull).reciprocal();
        mantissa.square_size().is_normal().then_some(Rough { mantissa, ..step })
    });
    // A centre on a critical point or on another centre is pushed aside.
    let step = corrected.unwrap_or_else(|| {
        let ((sin, cos), sizes) = ((round as f64).sin_cos(), gaps.iter().map(|gap| gap.1.log2()));
        let near = sizes.filter(|size| size.is_finite()).reduce(f64::min).unwrap_or(0.0);
        Rough { mantissa: Machine(cos, sin), exponent: near as i64 - 3 }
    });
    centre.minus(&step.into()).on_grid(step.log2() as i64 - KEPT_BITS)
}
