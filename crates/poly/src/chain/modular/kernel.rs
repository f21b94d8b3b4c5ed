//! The chain of one image, by Euclid's algorithm in lanes without any division.
//!
//! Let F_i be the plain pseudo-remainders, f_i their leading coefficients and δ the drop in degree
//! from F_(i-1) to F_i. Brown's recurrence then reads h_i = h_(i-1) (f_i / τ_i)^δ for the
//! principal coefficients, with τ_(i+1) = (-1)^(δ+1) τ_i f_(i-1) f_i^δ, and the subresultant
//! below degree deg F_i is F_(i+1) h_i / τ_(i+1).

use crate::chain::{OrderedPair, Part};
use crate::images::{Image, Kernel};
use habicht_rings::lanes::{Lanes, Mask};
use habicht_rings::tuning::Costs;
use habicht_rings::{Budget, Result, Ring};

pub struct Euclid {
    m: usize,
    n: usize,
    part: Part,
    /// Each wanted index, ascending, with the place of its first output.
    wanted: Vec<(usize, usize)>,
    /// Whether the inputs start with the first pseudo-remainder in place of `f`.
    from_remainder: bool,
    work: f64,
}

/// A member of the sequence, with the coefficients of its cofactors U and V interleaved.
struct Member<'a, V> {
    coefficients: &'a mut [V],
    degree: usize,
    cofactors: &'a mut [V],
    /// The cofactors are zero from here on.
    reach: usize,
}

impl Euclid {
    pub(in crate::chain) fn new(pair: &OrderedPair, work: Option<f64>) -> Euclid {
        let mut outputs = 0;
        let place = |&j: &usize| {
            let next = outputs + pair.lengths(j).iter().sum::<usize>();
            (j, std::mem::replace(&mut outputs, next))
        };
        let wanted = pair.indices.iter().map(place).collect();
        let (m, n, lowest) = (pair.m as f64, pair.n as f64, pair.indices[0] as f64);
        let costs = pair.ring.budget().costs();
        let normal = costs.euclid_entry * (n * n - lowest * lowest + (m - n) * n)
            + (2.0 * costs.euclid_pass + costs.euclid_step) * (n - lowest)
            + costs.euclid_pass * (m - n);
        let tracked = if pair.part == Part::Cofactors { (m - lowest).powi(2) } else { 0.0 };
        let work = work.unwrap_or(normal)
            + costs.euclid_cofactor * tracked
            + costs.euclid_output * outputs as f64;
        Euclid { m: pair.m, n: pair.n, part: pair.part, wanted, from_remainder: false, work }
    }

    /// The work of one division, given the degrees.
    pub(in crate::chain) fn division_work(costs: &Costs, a: usize, b: usize) -> f64 {
        (a - b + 1) as f64 * (costs.euclid_entry * b as f64 + costs.euclid_pass) + costs.euclid_step
    }

    /// The leading coefficient of `g` must then be nonzero in every image.
    pub(in crate::chain) fn start_from_remainder(&mut self, costs: &Costs) {
        self.from_remainder = true;
        self.work -= Euclid::division_work(costs, self.m, self.n);
    }

    /// Records `member` times `scale` as index `j`, if that is wanted. `left` counts the wanted
    /// indices that may still come.
    #[inline(always)]
    fn record<L: Lanes>(
        &self,
        lanes: L,
        image: &mut Outputs<L::Vector>,
        j: usize,
        member: &Member<L::Vector>,
        scale: impl FnOnce() -> [L::Vector; 2],
    ) {
        while image.left > 0 && self.wanted[image.left - 1].0 > j {
            image.left -= 1;
        }
        let Some(group) = image.left.checked_sub(1).filter(|&group| self.wanted[group].0 == j)
        else {
            return;
        };
        let ([factor, denominator], outputs) =
            (scale(), &mut image.numerators[self.wanted[group].1..]);
        image.denominators[group] = denominator;
        if self.part == Part::Cofactors {
            let (u, v) = outputs[..self.m + self.n - 2 * j].split_at_mut(self.n - j);
            for (side, outputs) in [u, v].into_iter().enumerate() {
                for (k, output) in outputs.iter_mut().enumerate() {
                    *output = lanes.mul(member.cofactors[2 * k + side], factor);
                }
            }
        } else {
            let first = if self.part == Part::Principal { j } else { 0 };
            for (output, c) in outputs.iter_mut().zip(&member.coefficients[first..=j]) {
                *output = lanes.mul(*c, factor);
            }
        }
    }
}

struct Outputs<'a, V> {
    numerators: &'a mut [V],
    denominators: &'a mut [V],
    left: usize,
}

impl Kernel for Euclid {
    fn work(&self) -> f64 {
        self.work
    }

    #[inline(always)]
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        let (m, n, one) = (self.m, self.n, lanes.constant(1));
        let (f, g) = inputs.split_at(inputs.len() - n - 1);
        let Image { numerators, denominators, scratch } = image;
        let outputs = &mut Outputs { numerators, left: denominators.len(), denominators };
        let room = f.len().max(g.len());
        let tracked = if self.part == Part::Cofactors { 2 * (m + 2) } else { 0 };
        scratch.clear();
        scratch.resize(2 * (room + tracked), lanes.zero());
        let (first, second) = scratch.split_at_mut(room + tracked);
        let (mut a, mut b) = (member(first, f, room, 0, one), member(second, g, room, 1, one));
        a.degree = m;
        let (mut numerator, mut denominator, mut tau, mut before) = (one, one, one, one);
        let mut diverged = lanes.zeros(g[n]);
        if diverged == L::ALL {
            // Taking g in degree m multiplies S_j by lc(f)^(m-n), and then (g, -f) has the same
            // chain.
            diverged = lanes.zeros(f[m]);
            if diverged == L::ALL {
                return Ok(0);
            }
            for value in a.coefficients.iter_mut().chain(a.cofactors.iter_mut()) {
                *value = lanes.neg(*value);
            }
            (b.degree, denominator) = (m, lanes.pow(f[m], m - n));
            std::mem::swap(&mut a, &mut b);
        }
        let (lowest, mut is_known) = (self.wanted[0].0, self.from_remainder);
        loop {
            let (gap, leading) = (a.degree - b.degree, lanes.reduce(b.coefficients[b.degree]));
            let (mut power, mut tau_power) = (leading, tau);
            if gap != 1 {
                (power, tau_power) = (lanes.pow(leading, gap), lanes.pow(tau, gap));
            }
            denominator = lanes.mul(denominator, tau_power);
            if gap > 1 {
                self.record(
                    lanes,
                    outputs,
                    b.degree,
                    &b,
                    #[inline(always)]
                    || [lanes.mul(numerator, lanes.pow(leading, gap - 1)), denominator],
                );
            }
            if b.degree <= lowest {
                return Ok(diverged);
            }
            numerator = lanes.mul(numerator, power);
            tau = lanes
                .mul(tau, lanes.mul(if gap % 2 == 0 { lanes.neg(before) } else { before }, power));
            before = leading;
            if !std::mem::take(&mut is_known) {
                pseudo_divide(lanes, &mut a, &b, leading, budget)?;
            }
            self.record(
                lanes,
                outputs,
                b.degree - 1,
                &a,
                #[inline(always)]
                || [numerator, lanes.mul(denominator, tau)],
            );
            a.degree = b.degree;
            loop {
                let Some(lower) = a.degree.checked_sub(1) else { return Ok(diverged) };
                a.degree = lower;
                let zeros = lanes.zeros(lanes.reduce(a.coefficients[lower]));
                if zeros != L::ALL {
                    diverged |= zeros;
                    break;
                }
            }
            std::mem::swap(&mut a, &mut b);
        }
    }
}

#[inline(always)]
fn member<'a, V: Copy>(
    space: &'a mut [V],
    input: &[V],
    room: usize,
    side: usize,
    one: V,
) -> Member<'a, V> {
    let (coefficients, cofactors) = space.split_at_mut(room);
    coefficients[..input.len()].copy_from_slice(input);
    if let Some(own) = cofactors.get_mut(side) {
        *own = one;
    }
    Member { coefficients, degree: input.len() - 1, reach: cofactors.len().min(2), cofactors }
}

/// Leaves the pseudo-remainder in the low coefficients of `a`. Two terms of the quotient go in one
/// pass, so the usual step is a single one.
#[inline(always)]
fn pseudo_divide<L: Lanes>(
    lanes: L,
    a: &mut Member<L::Vector>,
    b: &Member<L::Vector>,
    leading: L::Vector,
    budget: &Budget,
) -> Result<()> {
    let (degree, divisor) = (b.degree, &b.coefficients[..b.degree]);
    let mut terms = a.degree - degree + 1;
    // Coefficients below the window take their share of the scaling when they enter it.
    let mut owed = None;
    while terms > 0 {
        if (degree + terms) % 128 < 2 {
            budget.check()?;
        }
        let width = 2 - terms % 2;
        terms -= width;
        let window = &mut a.coefficients[terms..terms + degree + width];
        if let Some(owed) = owed {
            for entering in &mut window[..width] {
                *entering = lanes.mul(*entering, owed);
            }
        }
        let top = lanes.reduce(lanes.neg(window[degree + width - 1]));
        let mut factors = [leading, top, lanes.zero()];
        if width == 2 {
            let low = lanes.combine(
                [lanes.neg(leading), lanes.neg(top)],
                [window[degree], divisor[degree - 1]],
            );
            factors = [
                lanes.mul_tight(leading, leading),
                lanes.reduce(low),
                lanes.mul_tight(leading, top),
            ];
        }
        eliminate(lanes, &mut window[..degree], divisor, factors);
        if terms > 0 {
            owed = Some(match owed {
                Some(owed) => lanes.mul_tight(owed, factors[0]),
                None => factors[0],
            });
        }
        if a.reach > 0 {
            a.reach = a.reach.max(b.reach + 2 * (terms + width - 1));
            for k in 0..a.reach {
                let own = k.checked_sub(2 * terms).map_or(lanes.zero(), |i| b.cofactors[i]);
                let shifted = k.checked_sub(2 * terms + 2).map_or(lanes.zero(), |i| b.cofactors[i]);
                a.cofactors[k] = lanes.combine(factors, [a.cofactors[k], own, shifted]);
            }
        }
    }
    Ok(())
}

/// `target = factors[0] target + (factors[1] + factors[2] x) source`, cut to its length.
#[inline(always)]
fn eliminate<L: Lanes>(
    lanes: L,
    target: &mut [L::Vector],
    source: &[L::Vector],
    factors: [L::Vector; 3],
) {
    let mut below = lanes.zero();
    for (entry, &own) in target.iter_mut().zip(source) {
        *entry = lanes.combine(factors, [*entry, own, below]);
        below = own;
    }
}
