//! Polylines along the arcs. An arc is monotone between two samples, since the abscissas of the
//! horizontal tangents are among them; so it stays as close to its chord as they are to each other.

use super::column::End;
use super::{Curve, X, Y, heights_at, separate};
use habicht_algebra::factor::square_free;
use habicht_algebra::roots::RealRoot;
use habicht_poly::chain::resultant;
use habicht_poly::gcd;
use habicht_rings::{Domain, Error, Rational, Result};
use std::collections::BTreeMap;

type Point = [f64; 2];

/// The ranges of x and y, each of which is to be this many pixels long.
pub struct Window {
    pub ranges: [[f64; 2]; 2],
    pub pixels: f64,
}

impl Window {
    /// The bits after the point that tell half pixels apart, along an axis.
    fn bits(&self, axis: usize) -> i64 {
        (2.0 * self.pixels / (self.ranges[axis][1] - self.ranges[axis][0])).log2().ceil() as i64
    }

    /// The precision that a curve needs to be traced here.
    pub fn precision(&self) -> i64 {
        self.bits(X).max(self.bits(Y)) + 6
    }

    /// A height, but no further out than a million windows.
    fn height(&self, y: f64) -> f64 {
        let [low, high] = self.ranges[Y];
        y.clamp(low - 1e6 * (high - low), high + 1e6 * (high - low))
    }
}

/// It covers the window, and may reach beyond it.
#[derive(Default)]
pub struct Drawing {
    pub lines: Vec<Vec<Point>>,
    pub isolated: Vec<Point>,
}

/// The part of the plane between a lower and an upper polyline, both from left to right.
pub type Band = [Vec<Point>; 2];

/// A polyline, with the points of columns at which it starts and ends.
type Piece = (Vec<Point>, [Option<[usize; 2]>; 2]);

fn middle(low: &Rational, high: &Rational) -> f64 {
    (low + high).scale_by_two(-1).to_f64()
}

fn near(root: &RealRoot) -> f64 {
    middle(root.interval().0, root.interval().1)
}

impl Curve<'_> {
    /// The arcs of each strip, as far as they are above and below the window.
    fn stacks(&self, window: &Window) -> Result<Vec<Vec<Piece>>> {
        let (budget, mut stacks) = (self.budget(), Vec::new());
        let mut samples = self.samples(window)?.into_iter().peekable();
        let (first, last) = (samples.peek().cloned(), samples.clone().next_back());
        let is_inside = |x: &RealRoot| {
            first
                .as_ref()
                .zip(last.as_ref())
                .is_some_and(|(first, last)| x.interval().1 >= first && x.interval().0 <= last)
        };
        for (place, strip) in self.strips.iter().enumerate() {
            let mut arcs = vec![(Vec::new(), [None; 2]); strip.is_own.len()];
            let mut bound = self.columns.get(place).map(|column| column.x.clone());
            let reach = |arcs: &mut [Piece], side: usize, column: Option<usize>| {
                let Some((at, column)) = column.and_then(|at| Some((at, self.columns.get(at)?)))
                else {
                    return;
                };
                for (arc, end) in
                    arcs.iter_mut().zip(&column.ends[1 - side]).filter(|_| is_inside(&column.x))
                {
                    let y = match *end {
                        End::Below => f64::NEG_INFINITY,
                        End::Above => f64::INFINITY,
                        End::Point(index) => {
                            arc.1[side] = Some([at, index]);
                            middle(&column.fibre.heights[index][0], &column.fibre.heights[index][1])
                        }
                    };
                    arc.0.push([near(&column.x), window.height(y)]);
                }
            };
            reach(&mut arcs, 0, place.checked_sub(1));
            while let Some(x) = samples.peek() {
                let side = bound.as_mut().map(|bound| bound.locate(x, budget)).transpose()?;
                if side.is_some_and(|side| side.is_lt()) {
                    break;
                } else if side.is_none_or(|side| side.is_gt()) && strip.is_own.contains(&true) {
                    for (arc, mut y) in arcs.iter_mut().zip(heights_at(&self.ring, &self.f, x)?) {
                        y.refine(window.bits(Y) + 5, budget)?;
                        arc.0.push([x.to_f64(), window.height(near(&y))]);
                    }
                }
                samples.next();
            }
            reach(&mut arcs, 1, Some(place));
            stacks.push(arcs);
        }
        Ok(stacks)
    }

    /// The parts of the plane between the arcs on which a statement `holds`, given that its truth
    /// changes only on the curve. The coefficients must be rational.
    pub fn bands<E: From<Error>>(
        &self,
        window: &Window,
        mut holds: impl FnMut([Rational; 2]) -> std::result::Result<bool, E>,
    ) -> std::result::Result<Vec<Band>, E> {
        let ([left, right], mut bands) = (window.ranges[X], Vec::<Band>::new());
        for (place, (strip, arcs)) in self.strips.iter().zip(self.stacks(window)?).enumerate() {
            let end = |at: Option<usize>| self.columns.get(at?).map(|column| near(&column.x));
            let from = end(place.checked_sub(1)).map_or(left, |x| x.max(left));
            let to = end(Some(place)).map_or(right, |x| x.min(right));
            let (x, mut heights) = strip.ends[0].clone();
            let margin = Rational::ONE.scale_by_two(-separate(&mut heights, 0, self.budget())?);
            let lowest = heights.first().map_or(Rational::ZERO, |y| y.interval().0 - &margin);
            let ys = [lowest].into_iter().chain(heights.iter().map(|y| y.interval().1 + &margin));
            let bound =
                |index: Option<usize>, far: f64| match index.and_then(|index| arcs.get(index)) {
                    Some(arc) => arc.0.clone(),
                    None => vec![[from, window.height(far)], [to, window.height(far)]],
                };
            let mut was_inside = false;
            for (above, y) in ys.enumerate().filter(|_| from < to) {
                let is_inside = holds([x.clone(), y])?;
                let top = bound(Some(above), f64::INFINITY);
                match bands.last_mut().filter(|_| was_inside) {
                    _ if !is_inside => {}
                    Some(band) => band[1] = top,
                    None => bands.push([bound(above.checked_sub(1), f64::NEG_INFINITY), top]),
                }
                was_inside = is_inside;
            }
        }
        Ok(bands)
    }

    pub fn trace(&self, window: &Window) -> Result<Drawing> {
        let (mut drawing, [left, right]) = (Drawing::default(), window.ranges[X]);
        let is_own = self.strips.iter().flat_map(|strip| &strip.is_own);
        let arcs = self.stacks(window)?.into_iter().flatten().zip(is_own);
        drawing.lines =
            joined(arcs.filter(|(arc, own)| **own && arc.0.len() > 1).map(|own| own.0).collect());
        let singular = if self.part.is_some() { Some(self.singularities()?) } else { None };
        for (place, column) in self
            .columns
            .iter()
            .enumerate()
            .filter(|(_, own)| (left..=right).contains(&near(&own.x)))
        {
            let x = near(&column.x);
            if column.is_line {
                drawing.lines.push(window.ranges[Y].map(|y| [x, y]).into());
                continue;
            }
            for (index, [low, high]) in column.fibre.heights.iter().enumerate() {
                let is_own = singular
                    .as_ref()
                    .is_none_or(|all| all.iter().any(|own| own.place == [place, index]));
                drawing.isolated.extend(
                    (is_own && !self.is_reached(place, index)).then(|| [x, middle(low, high)]),
                );
            }
        }
        Ok(drawing)
    }

    /// Ascending abscissas: each half pixel, more beside the columns, and the horizontal tangents.
    fn samples(&self, window: &Window) -> Result<Vec<Rational>> {
        let (ring, budget, bits) = (&self.ring, self.budget(), window.bits(X) - 1);
        let [left, right] = window.ranges[X]
            .map(|x| Rational::from_f64(x).unwrap_or_default().scale_by_two(bits).floor());
        let count = (right - &left).to_i64().unwrap_or(0);
        let mut samples =
            Vec::from_iter((0..=count + 1).map(|k| Rational::from(&left + k).scale_by_two(-bits)));
        let range = samples[0].clone()..samples[samples.len() - 1].clone();
        for column in &self.columns {
            for offset in (1..4)
                .flat_map(|k| [-1, 1].map(|side| Rational::from(side).scale_by_two(-bits - 2 * k)))
            {
                samples.push(column.x.interval().0 + offset);
            }
        }
        let rest = ring.div_exact(&self.f, &gcd::content_in(ring, &self.f, X)?)?;
        if rest.degree(X) > 0 && rest.degree(Y) > 0 {
            for (part, _) in
                square_free(ring, &resultant(ring, &rest, &rest.derivative(X), Y, None)?)?.factors
            {
                for mut x in RealRoot::all(&part.to_univariate(X, budget)?, budget)? {
                    x.refine(window.precision() + 64 + 2 * self.f.height_bits() as i64, budget)?;
                    samples.push(x.interval().0.clone());
                }
            }
        }
        samples.retain(|x| range.start <= *x && *x <= range.end);
        samples.sort();
        samples.dedup();
        Ok(samples)
    }
}

/// The pieces, joined wherever just two of them meet.
fn joined(pieces: Vec<Piece>) -> Vec<Vec<Point>> {
    let mut meeting = BTreeMap::<_, Vec<usize>>::new();
    for (index, (_, ends)) in pieces.iter().enumerate() {
        ends.iter().flatten().for_each(|end| meeting.entry(*end).or_default().push(index));
    }
    let (mut pieces, mut lines) = (Vec::from_iter(pieces.into_iter().map(Some)), Vec::new());
    for index in 0..pieces.len() {
        let Some((mut line, ends)) = pieces[index].take() else { continue };
        for mut end in ends {
            line.reverse();
            while let Some(pair) = end.map(|end| &meeting[&end]).filter(|all| all.len() == 2)
                && let Some((mut next, mut own)) =
                    pair.iter().find_map(|&other| pieces[other].take())
            {
                if own[0] != end {
                    next.reverse();
                    own.reverse();
                }
                line.extend_from_slice(&next[1..]);
                end = own[1];
            }
        }
        lines.push(line);
    }
    lines
}
