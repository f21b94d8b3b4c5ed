//! A proof that a square system has a zero near a point: the map `x - Y f(x)` contracts a box
//! around it (R. Krawczyk, "Newton-Algorithmen zur Bestimmung von Nullstellen mit
//! Fehlerschranken"). Around a real point of a real system, that zero is real.

use habicht_algebra::coefficients::evaluate;
use habicht_poly::Poly;
use habicht_rings::Budget;
use habicht_rings::ball::{Ball, Balls};

pub struct Equations {
    pub polys: Vec<Poly>,
    /// Empty unless the system is square.
    jacobian: Vec<Vec<Poly>>,
}

/// The real and imaginary part of the centre, and a radius that covers their rounding.
pub fn rough(ball: &Ball) -> [f64; 3] {
    let (re, im) = ball.centre();
    let (re, im) = (re.to_f64(), im.to_f64());
    [re, im, ball.log2_radius().exp2() * 1.001 + (re.abs() + im.abs()) * 1e-15 + 1e-300]
}

/// An approximate inverse, by Gauss and Jordan.
fn inverse(matrix: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let n = matrix.len();
    let unit = |i: usize| (0..n).map(move |j| f64::from(u8::from(i == j)));
    let mut rows =
        Vec::from_iter((0..n).map(|i| Vec::from_iter(matrix[i].iter().copied().chain(unit(i)))));
    for k in 0..n {
        let best = (k..n).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs()));
        rows.swap(k, best.unwrap_or(k));
        let top = Vec::from_iter(rows[k].iter().map(|entry| entry / rows[k][k]));
        for row in &mut rows {
            let weight = row[k];
            row.iter_mut().zip(&top).for_each(|(entry, own)| *entry -= weight * own);
        }
        rows[k] = top;
    }
    rows.into_iter().map(|row| row[n..].to_vec()).collect()
}

impl Equations {
    /// The box is 2 to this power times as wide as the balls of the point.
    pub const SLACK_BITS: u64 = 44;

    pub fn new(polys: Vec<Poly>) -> Self {
        let row = |f: &Poly| (0..polys.len()).map(|v| f.derivative(v)).collect();
        let jacobian = polys.iter().filter(|f| f.variables() == polys.len()).map(row).collect();
        Equations { polys, jacobian }
    }

    /// For a point whose coordinates are zero or have a relative error of `2^-accuracy`.
    pub fn has_zero_at(&self, point: &[Ball], accuracy: u64, budget: &Budget) -> bool {
        !self.jacobian.is_empty() && self.contracts(point, accuracy, budget).unwrap_or(false)
    }

    /// Scaled, the box is a cube in the real and imaginary parts, and the rest is machine
    /// arithmetic with room for its errors.
    fn contracts(&self, point: &[Ball], accuracy: u64, budget: &Budget) -> Option<bool> {
        let (n, is_real) = (point.len(), point.iter().all(Ball::is_real));
        let sizes = point.iter().filter(|z| !z.is_zero()).map(Ball::magnitude);
        let (least, depth) = (sizes.min().unwrap_or(0), (accuracy - Self::SLACK_BITS) as i64 + 4);
        let widths = Vec::from_iter(
            point.iter().map(|z| if z.is_zero() { least } else { z.magnitude() } - depth),
        );
        let (fine, coarse) = (Balls { bits: accuracy + 32, budget }, Balls { bits: 60, budget });
        let centre = Vec::from_iter(point.iter().map(|z| Some(z.clone())));
        let around =
            |(z, &width): (&Ball, &i64)| Some(coarse.add(z, &Ball::around_zero(width + 1)));
        let region = Vec::from_iter(point.iter().zip(&widths).map(around));
        let (mut middle, mut radii, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (f, row) in self.polys.iter().zip(&self.jacobian) {
            let slope = |(d, &width): (&Poly, &i64)| {
                Some(evaluate(&coarse, d, &region)?.scale_by_two(width))
            };
            let slopes = row.iter().zip(&widths).map(slope).collect::<Option<Vec<_>>>()?;
            let scale = slopes.iter().filter(|own| !own.is_zero()).map(Ball::magnitude).max()?;
            let slopes = Vec::from_iter(slopes.iter().map(|own| rough(&own.scale_by_two(-scale))));
            let part = |k: usize, sign: f64| slopes.iter().map(move |own| sign * own[k]);
            let value = (evaluate(&fine, f, &centre)?.magnitude() - scale) as f64;
            for copy in 0..if is_real { 1 } else { 2 } {
                let halves = if copy == 0 { [(0, 1.0), (1, -1.0)] } else { [(1, 1.0), (0, 1.0)] };
                let row = halves.into_iter().flat_map(|(k, sign)| part(k, sign));
                middle.push(Vec::from_iter(row.take(if is_real { n } else { 2 * n })));
                radii.push(2.0 * part(2, 1.0).sum::<f64>() + 1e-15 * (n * n) as f64);
                values.push(value.exp2());
            }
        }
        let mut rows = inverse(&middle).into_iter().enumerate();
        Some(rows.all(|(i, weights)| {
            let product =
                |j: usize| weights.iter().zip(&middle).map(|(y, row)| y * row[j]).sum::<f64>();
            let defect =
                (0..middle.len()).map(|j| (product(j) - f64::from(u8::from(i == j))).abs());
            let spread =
                weights.iter().zip(radii.iter().zip(&values)).map(|(y, (r, v))| y.abs() * (r + v));
            defect.chain(spread).sum::<f64>() < 0.5
        }))
    }
}
