//! A curve in a parameter, sampled where it bends, and broken where it jumps or has no value.

use super::polyline::{Point, Ranges, bounds, deviation, is_finite, relative};
use crate::prelude::*;

pub type Path<'a> = &'a mut dyn FnMut(f64) -> Outcome<Point>;
type Sample = (f64, Point);

pub struct Sampled {
    pub lines: Vec<Vec<Point>>,
    /// Those of all its points; but along an axis on which it has a pole, those of most.
    pub ranges: Ranges,
}

struct Sampler<'a> {
    path: Path<'a>,
    /// What counts as the page.
    scale: Ranges,
    /// With a point that is not finite at each break.
    points: Vec<Point>,
    /// The points at which halving ended without a straight piece.
    rough: Vec<Point>,
}

/// A quarter of a pixel, as a share of the page.
const TOLERANCE: f64 = 5e-4;
const DEEPEST: u32 = 9;
const BREAK: Point = [f64::NAN; 2];

/// The ranges without the outer twentieths of the points.
fn bulk(points: &[Point]) -> Ranges {
    let ends = [0, 1].map(|axis| {
        let mut values =
            Vec::from_iter(points.iter().filter(|point| is_finite(point)).map(|point| point[axis]));
        values.sort_by(f64::total_cmp);
        let last = values.len().saturating_sub(1);
        [last / 20, last - last / 20].map(|place| values.get(place).copied().unwrap_or(0.0))
    });
    bounds([0, 1].map(|end| [ends[0][end], ends[1][end]]).iter())
}

/// `fixed` are the ranges that will be shown, where they are known.
pub fn sample(
    path: Path,
    [from, to]: [f64; 2],
    count: usize,
    fixed: [Option<[f64; 2]>; 2],
) -> Outcome<Sampled> {
    // Uneven steps, so that no period hides between them.
    let offset = |k: usize| if k == count { 0.0 } else { 0.3 * (k as f64).powi(2).sin() };
    let share = |k: usize| (k as f64 + offset(k)) / count as f64;
    let parameters = (0..=count).map(|k| from * (1.0 - share(k)) + to * share(k));
    let first = parameters.map(|t| Ok((t, path(t)?))).collect::<Outcome<Vec<Sample>>>()?;
    let points = Vec::from_iter(first.iter().map(|sample| sample.1).filter(is_finite));
    let (most, all) = (bulk(&points), bounds(points.iter()));
    let length = |range: [f64; 2]| range[1] - range[0];
    // A narrow peak over a flat line must not make the page tiny.
    let own = |axis: usize| {
        if length(most[axis]) < 1e-6 * length(all[axis]) { all[axis] } else { most[axis] }
    };
    let scale = [0, 1].map(|axis| fixed[axis].unwrap_or(own(axis)));
    let mut sampler = Sampler { path, scale, points: vec![first[0].1], rough: Vec::new() };
    first.windows(2).try_for_each(|pair| sampler.between(pair[0], pair[1], 0))?;
    let mut ranges = bounds(sampler.points.iter().filter(|point| is_finite(point)));
    for axis in 0..2 {
        let ([low, high], reach) = (most[axis], length(most[axis]));
        if sampler
            .rough
            .iter()
            .any(|point| point[axis] < low - 100.0 * reach || point[axis] > high + 100.0 * reach)
        {
            ranges[axis] =
                [ranges[axis][0].max(low - reach / 4.0), ranges[axis][1].min(high + reach / 4.0)];
        }
    }
    let lines = sampler.points.split(|point| !is_finite(point)).filter(|line| line.len() > 1);
    Ok(Sampled { lines: lines.map(<[_]>::to_vec).collect(), ranges })
}

impl Sampler<'_> {
    fn middle(&mut self, a: Sample, b: Sample) -> Outcome<Sample> {
        let t = a.0 / 2.0 + b.0 / 2.0;
        Ok((t, (self.path)(t)?))
    }

    fn distance(&self, a: Sample, b: Sample) -> f64 {
        let [a, b] = [a, b].map(|sample| relative(&self.scale, &sample.1));
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    /// Adds the points after `a`, up to `b`.
    fn between(&mut self, a: Sample, b: Sample, depth: u32) -> Outcome<()> {
        let middle = self.middle(a, b)?;
        let defined = [a, middle, b].iter().filter(|sample| is_finite(&sample.1)).count();
        let [from, centre, to] = [a, middle, b].map(|sample| relative(&self.scale, &sample.1));
        // Far outside the page, only the direction matters.
        let slack = TOLERANCE * centre[0].abs().max(centre[1].abs()).max(1.0);
        let is_even = self.distance(a, middle).max(self.distance(middle, b))
            < 0.8 * self.distance(a, b) + slack;
        if defined == 0 || defined == 3 && is_even && deviation(centre, [from, to]) < slack {
            self.points.extend([middle.1, b.1]);
        } else if depth < DEEPEST
            || defined < 3 && depth < 4 * DEEPEST && is_finite(&a.1) != is_finite(&b.1)
        {
            self.between(a, middle, depth + 1)?;
            self.between(middle, b, depth + 1)?;
        } else {
            self.rough.extend([a.1, b.1].into_iter().filter(is_finite));
            let jumps = defined < 3 || self.jumps(a, b)?;
            self.points.extend([if jumps { BREAK } else { middle.1 }, b.1]);
        }
        Ok(())
    }

    /// Whether a gap stays as the step is halved, always towards the larger part.
    fn jumps(&mut self, mut a: Sample, mut b: Sample) -> Outcome<bool> {
        for _ in 0..24 {
            if self.distance(a, b) < 8.0 * TOLERANCE {
                return Ok(false);
            }
            let middle = self.middle(a, b)?;
            if !is_finite(&middle.1) {
                break;
            }
            (a, b) = if self.distance(a, middle) > self.distance(middle, b) {
                (a, middle)
            } else {
                (middle, b)
            };
        }
        Ok(true)
    }
}
