//! A critical abscissa, and where the arcs on its two sides end.

use super::fibre::{Fibre, horner};
use super::{X, Y, heights_at};
use habicht_algebra::roots::RealRoot;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::number_theory::simplest_between;
use habicht_rings::{Rational, Result, Ring};

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Below,
    /// The point of the column with this index.
    Point(usize),
    Above,
}

pub struct Column {
    pub x: RealRoot,
    pub fibre: Fibre,
    /// That of `x` in the discriminant, or more. Above 1, the polynomial of `x` is irreducible.
    pub multiplicity: u64,
    /// Whether the whole vertical line is part of the curve.
    pub is_line: bool,
    /// An abscissa close by on the left and one on the right, with the heights of the arcs there.
    pub near: [(Rational, Vec<RealRoot>); 2],
    pub ends: [Vec<End>; 2],
}

impl Column {
    /// Horizontal segments between the points, which are so short that the curve misses them, hold
    /// each arc to its end. They reach at most `room` to each side, which exceeds `2^-known`.
    pub fn new(
        ring: &PolyRing,
        f: &Poly,
        mut x: RealRoot,
        fibre: Fibre,
        room: Rational,
        known: i64,
    ) -> Result<Self> {
        let (budget, heights) = (ring.budget(), &fibre.heights);
        let mut levels =
            vec![heights.first().map_or(Rational::ZERO, |low| (low[0].floor() - 1).into())];
        for pair in heights.windows(2) {
            let third = (&pair[1][0] - &pair[0][1]) / Rational::from(3);
            levels.push(simplest_between(
                &(&pair[0][1] + &third),
                &(&pair[1][0] - &third),
                budget,
            )?);
        }
        levels.extend(heights.last().map(|high| Rational::from(high[1].ceil() + 1)));
        let along = |y: &Rational| ring.evaluate(f, &[(Y, y.clone())])?.0.to_univariate(X, budget);
        let mut open = levels.iter().map(along).collect::<Result<Vec<_>>>()?;
        let mut bits =
            (room.denominator().bits() as i64 - room.numerator().bits() as i64 + 2).max(2);
        let span = loop {
            x.refine(known.max(bits + 2), budget)?;
            let on_grid = |end: &Rational, step: i64| {
                Rational::from(end.scale_by_two(bits + 1).floor() + step).scale_by_two(-bits - 1)
            };
            let span = [on_grid(x.interval().0, -1), on_grid(x.interval().1, 2)];
            let balls = Balls { bits: 64 + 2 * bits as u64 + span[0].numerator().bits(), budget };
            let segment = balls.interval(&span[0], &span[1]);
            open.retain(|f| {
                !horner(&balls, f.iter().cloned().map(Ball::integer), &segment)
                    .is_some_and(|z| z.excludes_zero())
            });
            if open.is_empty() {
                break span;
            }
            bits += 1 + bits / 2;
            budget.check_integer_bits(bits as f64)?;
        };
        let side = |x: Rational| {
            let (mut arcs, mut ends, mut passed) = (heights_at(ring, f, &x)?, Vec::new(), 0);
            for arc in &mut arcs {
                while passed < levels.len() && arc.locate(&levels[passed], budget)?.is_gt() {
                    passed += 1;
                }
                ends.push(match passed {
                    0 => End::Below,
                    _ if passed == levels.len() => End::Above,
                    _ => End::Point(passed - 1),
                });
            }
            Ok(((x, arcs), ends))
        };
        let [left, right]: [Result<_>; 2] = span.map(side);
        let (left, right) = (left?, right?);
        Ok(Column {
            x,
            fibre,
            multiplicity: 1,
            is_line: false,
            near: [left.0, right.0],
            ends: [left.1, right.1],
        })
    }
}
