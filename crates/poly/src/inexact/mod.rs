//! Subresultants of p-adic and power-series polynomials, after X. Caruso, "Resultants and
//! subresultants of p-adic polynomials".
//!
//! Polynomials are dense lists of balls. A leading coefficient that is an inexact zero keeps its
//! place, so degrees are formal.

mod euclid;
mod flat;
mod lift;
pub mod parametric;
mod sequence;
mod stabilized;
#[cfg(test)]
mod tests;

pub use euclid::{Gcd, div_rem, euclidean_sequence, extended_gcd, gcd, subresultant_sequence};
pub use lift::Liftable;

use crate::chain::{self, Part};
use crate::dense;
use crate::matrix::Matrix;
use flat::Flat;
use habicht_rings::valued::{Ball, Balls};
use habicht_rings::{Domain, Error, Result, Ring};

pub type Dense<V> = Vec<Ball<<V as Ring>::Elem>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InexactMethod {
    /// Algorithm 4, which loses no digit but needs hypothesis (H).
    Stabilized,
    /// Algorithm 2, tracking the precision of every operation.
    Interval,
    /// Algorithm 2 in floating point, cut to the digits that are proved.
    Float,
    /// An exact method, on exact representatives; it loses no digit.
    Lifted(Option<chain::Method>),
}

impl InexactMethod {
    pub const NAMES: [(&'static str, InexactMethod); 4] = [
        ("Stabilized", InexactMethod::Stabilized),
        ("Interval", InexactMethod::Interval),
        ("Float", InexactMethod::Float),
        ("Lifted", InexactMethod::Lifted(None)),
    ];

    pub fn name(self) -> &'static str {
        match self {
            InexactMethod::Lifted(method) => method.map_or("Lifted", chain::Method::name),
            _ => InexactMethod::NAMES
                .iter()
                .find(|named| named.1 == self)
                .map_or("", |named| named.0),
        }
    }
}

/// Two polynomials with `deg f >= deg g`, and ascending indices below `deg g`, at least one.
struct InexactPair<'a, V: Ring> {
    balls: &'a Balls<'a, V>,
    inputs: [&'a [Ball<V::Elem>]; 2],
    part: Part,
    indices: &'a [usize],
}

/// [`chain::subresultants`] for nonzero polynomials with at least one inexact coefficient, with
/// every coefficient of each result, and with the method that did the work.
pub fn subresultants<V: Liftable>(
    balls: &Balls<V>,
    inputs: [&[Ball<V::Elem>]; 2],
    part: Part,
    indices: Option<&[usize]>,
    method: Option<InexactMethod>,
) -> Result<(Vec<Dense<V>>, InexactMethod)> {
    let [f, g] = inputs;
    if f.is_empty() || g.is_empty() {
        return Err(chain::zero_input());
    }
    let (m, n) = (f.len() - 1, g.len() - 1);
    let wanted = chain::Request::new(part, indices).resolve(balls.budget(), m.min(n) as u64)?;
    let mut proper: Vec<usize> = wanted.iter().copied().filter(|&j| j < m.min(n)).collect();
    proper.sort_unstable();
    proper.dedup();
    // With equal degrees, the stabilised method can divide by whichever has a unit on top.
    let swap = m < n || (m == n && g[n].valuation > f[m].valuation);
    let task =
        InexactPair { balls, inputs: if swap { [g, f] } else { [f, g] }, part, indices: &proper };
    let (found, method) = match method {
        _ if proper.is_empty() => (Vec::new(), InexactMethod::Lifted(None)),
        Some(method) => (task.run(method)?, method),
        None => match task.run(InexactMethod::Stabilized) {
            Err(Error::Method { .. }) => {
                (task.run(InexactMethod::Lifted(None))?, InexactMethod::Lifted(None))
            }
            found => (found?, InexactMethod::Stabilized),
        },
    };
    let mut all = Vec::with_capacity(wanted.len());
    for j in wanted {
        let Ok(position) = proper.binary_search(&j) else {
            all.push(last_member(balls, if m < n { [g, f] } else { [f, g] }, part)?);
            continue;
        };
        let mut polys = found[position * part.arity()..][..part.arity()].to_vec();
        if swap {
            polys.reverse();
        }
        all.extend(
            polys
                .into_iter()
                .map(|poly| dense::neg_if(balls, swap && (m - j) & (n - j) & 1 == 1, poly)),
        );
    }
    Ok((all, method))
}

/// The member of index `deg g <= deg f`; for equal degrees, the polynomial is `g / lc(g)`.
fn last_member<V: Liftable>(
    balls: &Balls<V>,
    [f, g]: [&[Ball<V::Elem>]; 2],
    part: Part,
) -> Result<Dense<V>> {
    let (leading, gap) = (&g[g.len() - 1], (f.len() - g.len()) as u64);
    let member = match part {
        Part::Principal => vec![balls.pow(leading, gap)?],
        _ if gap == 0 => balls.div_exact_all(g, leading)?,
        _ => dense::scale(balls, g, &balls.pow(leading, gap - 1)?)?,
    };
    let precision = Flat::new(balls, &[f, g])?.precision;
    member.iter().map(|c| balls.limited(c, precision)).collect()
}

impl<V: Liftable> InexactPair<'_, V> {
    fn degrees(&self) -> [usize; 2] {
        self.inputs.map(|input| input.len() - 1)
    }

    fn run(&self, method: InexactMethod) -> Result<Vec<Dense<V>>> {
        let (mut flat, [m, n]) = (Flat::new(self.balls, &self.inputs)?, self.degrees());
        let exact = match method {
            InexactMethod::Interval => return sequence::by_intervals(self),
            InexactMethod::Float => sequence::by_floats(self, &mut flat)?,
            InexactMethod::Stabilized => stabilized::members(self, &flat)?,
            InexactMethod::Lifted(method) => lift::members(self, &flat, method)?,
        };
        let member = |(position, poly): (usize, Vec<V::Elem>)| {
            let (j, side) =
                (self.indices[position / self.part.arity()], position % self.part.arity());
            let (mut rows, mut length) =
                ([n - j, m - j], if self.part == Part::Principal { 1 } else { j + 1 });
            if self.part == Part::Cofactors {
                length = rows[side];
                rows[side] -= 1;
            }
            (0..length).map(|k| flat.result(self.balls, poly.get(k), &rows)).collect()
        };
        exact.into_iter().enumerate().map(member).collect()
    }
}

/// The discriminant, for a formal degree of at least 1.
pub fn discriminant<V: Liftable>(
    balls: &Balls<V>,
    f: &[Ball<V::Elem>],
    method: Option<InexactMethod>,
) -> Result<Ball<V::Elem>> {
    let (m, flat) = (f.len() - 1, Flat::new(balls, &[f])?);
    let has_unit = f[m].valuation + flat.shifts[0] == 0 && !f[m].is_inexact_zero();
    match method {
        Some(InexactMethod::Lifted(method)) => return lift::discriminant(balls, &flat, method),
        None if !has_unit || m == 1 || flat.shifts[0] > 0 => {
            return lift::discriminant(balls, &flat, None);
        }
        _ => {}
    }
    let term = |i: usize| match balls.mul(&f[i], &balls.integer(&i.into()))? {
        top if i == m && balls.is_zero(&top) => balls.limited(&top, flat.precision),
        term => Ok(term),
    };
    let mut slope: Dense<V> = (1..=m).map(term).collect::<Result<_>>()?;
    slope[0] = balls.limited(&slope[0], flat.precision)?;
    let (found, _) = subresultants(balls, [f, &slope], Part::Principal, Some(&[0]), method)?;
    Ok(balls.neg_if(m % 4 >= 2, balls.div_exact(&found[0][0], &f[m])?))
}

/// The determinant of a square matrix with at least one inexact entry, from exact representatives.
pub fn det<V: Liftable>(balls: &Balls<V>, matrix: &Matrix<Ball<V::Elem>>) -> Result<Ball<V::Elem>> {
    lift::det(
        balls,
        &Flat::new(balls, &matrix.rows().iter().map(Vec::as_slice).collect::<Vec<_>>())?,
    )
}
