//! Discs around all complex roots, by the iteration of Weierstrass.
//!
//! With `w = f(z)/(lc(f) Π(z - z'))` over the other centres `z'`, the discs of radius `n |w|` cover
//! the roots, and where they are disjoint each holds exactly one.

use super::root::{Root, log2_reach, value_at};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, Integer, Rational, Result};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

type Point = (Rational, Rational);

/// Centres for the roots of an irreducible polynomial, in the order of [`Root`].
#[derive(Clone, Debug)]
pub struct Discs {
    pub polynomial: Vec<Integer>,
    centres: Vec<Point>,
    /// All radii are below `2^-accuracy`, and far below the distances between the centres.
    accuracy: i64,
    /// The working precision that this took.
    bits: u64,
    /// The centres that have been refined since, with their accuracies.
    refined: Arc<Mutex<BTreeMap<usize, (Point, i64)>>>,
}

fn ball(balls: &Balls, (re, im): &Point) -> Ball {
    balls.add(&balls.rational(re), &balls.rational(im).times_i())
}

impl Discs {
    pub fn new(f: &[Integer], real_count: usize, budget: &Budget) -> Result<Discs> {
        let mut discs = Discs {
            polynomial: f.to_vec(),
            centres: starting_points(f),
            accuracy: 0,
            bits: 64,
            refined: Arc::default(),
        };
        discs.converge(budget)?;
        let mut centres = discs.centres.clone();
        centres.sort_by_key(|centre| centre.1.abs());
        let mut upper = centres.split_off(real_count);
        upper.retain(|centre| !centre.1.is_negative());
        upper.sort();
        // The centres give the order, except where real parts are close or equal.
        let unsorted = Arc::new(Discs { centres: upper.clone(), ..discs.clone() });
        let mut order = Vec::from_iter(0..upper.len());
        for next in 1..order.len() {
            for place in (1..=next).rev() {
                let [a, b] = [place - 1, place].map(|i| Root::Complex(unsorted.clone(), order[i]));
                if a.order(&b, budget)?.is_lt() {
                    break;
                }
                order.swap(place - 1, place);
            }
        }
        centres.extend(
            order.into_iter().flat_map(|i| [(upper[i].0.clone(), -&upper[i].1), upper[i].clone()]),
        );
        Ok(Discs { centres, refined: Arc::default(), ..discs })
    }

    fn converge(&mut self, budget: &Budget) -> Result<()> {
        let (f, count) = (&self.polynomial, self.centres.len());
        for round in 1.. {
            self.bits *= if round % (30 + count) == 0 { 2 } else { 1 };
            budget.check_integer_bits(4.0 * self.bits as f64)?;
            let balls = Balls { bits: self.bits, budget };
            let points = Vec::from_iter(self.centres.iter().map(|centre| ball(&balls, centre)));
            let (mut moved, mut largest, mut closest) = (points.clone(), f64::MIN, f64::MAX);
            for i in 0..count {
                budget.check()?;
                // Odd rounds use each new centre at once, which is faster; even ones give a proof.
                let others = if round % 2 == 1 { &moved } else { &points };
                let gaps = Vec::from_iter(
                    (0..count).filter(|&j| j != i).map(|j| balls.subtract(&points[i], &others[j])),
                );
                closest =
                    gaps.iter().filter(|_| round % 2 == 0).map(log2_reach).fold(closest, f64::min);
                let product =
                    gaps.iter().try_fold(Ball::integer(f[count].clone()), |product, gap| {
                        balls.multiply(&product, gap)
                    });
                let step = product
                    .and_then(|product| balls.divide(&value_at(&balls, f, &points[i])?, &product));
                largest = largest.max(step.as_ref().map_or(f64::MAX, log2_reach));
                moved[i] = ball(
                    &balls,
                    &step
                        .map_or(points[i].times_i(), |step| balls.subtract(&points[i], &step))
                        .centre(),
                );
            }
            let log_radius = largest + (count as f64).log2();
            if round % 2 == 0 && log_radius < closest - 16.0 - 2.0 * (count as f64).log2() {
                self.accuracy = -log_radius.max(closest - self.bits as f64).ceil() as i64;
                break;
            }
            self.centres = moved.iter().map(Ball::centre).collect();
        }
        Ok(())
    }

    /// Newton's iteration from a centre, which is well inside its root's basin. Some root lies
    /// within `n |f/f'|` of any point.
    pub fn enclose(&self, index: usize, wanted: &Balls) -> Result<Ball> {
        let (f, budget) = (&self.polynomial, wanted.budget);
        let slope = habicht_poly::dense::derivative(&habicht_rings::Integers(budget.clone()), f)?;
        let refined = || self.refined.lock().unwrap_or_else(PoisonError::into_inner);
        let start = refined().get(&index).cloned();
        let (mut centre, mut accuracy) =
            start.unwrap_or_else(|| (self.centres[index].clone(), self.accuracy));
        let mut spare = self.bits;
        while accuracy < wanted.bits as i64 {
            let balls =
                Balls { bits: spare + (4 * accuracy.unsigned_abs()).min(wanted.bits), budget };
            budget.check_integer_bits(4.0 * balls.bits as f64)?;
            let point = ball(&balls, &centre);
            let step = value_at(&balls, f, &point)
                .and_then(|value| balls.divide(&value, &value_at(&balls, &slope, &point)?));
            let known = step.as_ref().map(|step| {
                -(log2_reach(step).max(-2.0 * balls.bits as f64) + (f.len() as f64).log2() + 2.0)
                    as i64
            });
            match (step, known) {
                (Some(step), Some(known)) if known > accuracy || step.is_accurate_to(8) => {
                    (centre, accuracy) = (balls.subtract(&point, &step).centre(), known);
                }
                _ => spare *= 2,
            }
        }
        refined().insert(index, (centre.clone(), accuracy));
        let radius = Rational::ONE.scale_by_two(-accuracy);
        let side = |part: &Rational| wanted.interval(&(part - &radius), &(part + &radius));
        Ok(wanted.add(&side(&centre.0), &side(&centre.1).times_i()))
    }
}

/// Points on circles whose radii come from the Newton polygon of the coefficients' sizes.
fn starting_points(f: &[Integer]) -> Vec<Point> {
    let (mut points, sizes) = (Vec::new(), Vec::from_iter(f.iter().map(Integer::log2)));
    while points.len() + 1 < f.len() {
        let start = points.len();
        let slope = |end: &usize| (sizes[*end] - sizes[start]) / (end - start) as f64;
        let end =
            (start + 1..f.len()).max_by(|a, b| slope(a).total_cmp(&slope(b))).unwrap_or(start + 1);
        let log_radius = -slope(&end);
        for k in start..end {
            let (sin, cos) =
                (std::f64::consts::TAU * k as f64 / (end - start) as f64 + 0.7 + start as f64)
                    .sin_cos();
            let part = |x: f64| {
                Rational::from_f64(x * log_radius.fract().exp2())
                    .unwrap_or_default()
                    .scale_by_two(log_radius as i64)
            };
            points.push((part(cos), part(sin)));
        }
    }
    points
}
