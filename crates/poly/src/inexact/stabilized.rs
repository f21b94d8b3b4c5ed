//! Algorithm 4. Each remainder is taken as exact once it has a few digits beyond the precision:
//! by Lemma 4.6, it then belongs to the chain of some pair within the inputs' balls.

use super::InexactPair;
use super::flat::Flat;
use crate::chain::Part;
use crate::pseudo;
use habicht_rings::valued::Valued;
use habicht_rings::{Budget, Error, Integer, Product, Result, Ring, parallel};

pub fn fails_hypothesis(method: &'static str, j: usize, precision: i64) -> Error {
    let reason = format!(
        "hypothesis (H) fails, as principal subresultant {j} has a valuation of at least half the precision {precision}"
    );
    Error::method(method, reason)
}

/// What both this method and the floating one need.
pub fn check_shape<V: Valued>(
    method: &'static str,
    task: &InexactPair<V>,
    flat: &Flat<V>,
) -> Result<()> {
    if task.part == Part::Cofactors {
        return Err(Error::method(method, "it does not bound the precision of cofactors"));
    }
    match flat.rows[1].last().and_then(|leading| task.balls.ring.split(leading)) {
        Some((0, _)) => Ok(()),
        _ => Err(Error::method(
            method,
            "the polynomial of lower degree must have a unit as its leading coefficient",
        )),
    }
}

pub fn members<V: Valued>(task: &InexactPair<V>, flat: &Flat<V>) -> Result<Vec<Vec<V::Elem>>> {
    check_shape("Stabilized", task, flat)?;
    let (ring, digits, [f, g]) =
        (task.balls.ring, flat.precision as u64, [&flat.rows[0], &flat.rows[1]]);
    let (gap, mut j) = ((f.len() - g.len()) as u64, g.len() - 2);
    let truncated = Truncated { ring, digits };
    let mut member = crate::dense::neg_if(ring, gap % 2 == 0, pseudo::rem(&truncated, f, g)?);
    member.resize(j + 1, ring.zero());
    // What the next pseudo-remainder is divided by, as a valuation and a unit.
    let mut divisor = (0, truncated.pow(&g[j + 1], gap + 1)?);
    let (mut above, mut found) = (g.clone(), Vec::new());
    let progress = ring.budget().task("Stabilized", (j - task.indices[0]) as u64);
    loop {
        if task.indices.binary_search(&j).is_ok() {
            found.push(member[if task.part == Part::Principal { j } else { 0 }..].to_vec());
        }
        if j == task.indices[0] {
            found.reverse();
            return Ok(found);
        }
        let leading = &member[j];
        let split = ring.split(leading).filter(|(valuation, _)| 2 * valuation < digits);
        let (valuation, unit) =
            split.ok_or_else(|| fails_hypothesis("Stabilized", j, flat.precision))?;
        let working = digits + 2 * valuation + divisor.0;
        let inverse = ring.invert(&divisor.1, working)?;
        let low = ring.sum_of_products(&[
            Product::plus(leading, &above[j]),
            Product::minus(&above[j + 1], &member[j - 1]),
        ])?;
        let scaled = |factor: V::Elem| ring.truncate(ring.mul(&factor, &inverse)?, working);
        let factors = [
            scaled(ring.mul(leading, leading)?)?,
            scaled(low)?,
            scaled(ring.mul(leading, &above[j + 1])?)?,
        ];
        let zero = ring.zero();
        let next = parallel::map(j, (j * (400 + 4 * ring.size(&inverse).pow(2))) as f64, |i| {
            let below = i.checked_sub(1).map_or(&zero, |i| &member[i]);
            let products = [
                Product::plus(&factors[0], &above[i]),
                Product::minus(&factors[1], &member[i]),
                Product::minus(&factors[2], below),
            ];
            ring.shift_down(ring.truncate(ring.sum_of_products(&products)?, working)?, divisor.0)
        })?;
        divisor = (2 * valuation, ring.mul(&unit, &unit)?);
        above = std::mem::replace(&mut member, next);
        j -= 1;
        progress.advance(1)?;
    }
}

/// Arithmetic modulo `π^digits`.
struct Truncated<'a, V> {
    ring: &'a V,
    digits: u64,
}

impl<V: Valued> Ring for Truncated<'_, V> {
    type Elem = V::Elem;

    fn budget(&self) -> &Budget {
        self.ring.budget()
    }
    fn integer(&self, value: &Integer) -> V::Elem {
        self.ring.integer(value)
    }
    fn is_zero(&self, a: &V::Elem) -> bool {
        self.ring.is_zero(a)
    }
    fn add(&self, a: &V::Elem, b: &V::Elem) -> V::Elem {
        self.ring.add(a, b)
    }
    fn neg(&self, a: &V::Elem) -> V::Elem {
        self.ring.neg(a)
    }
    fn mul(&self, a: &V::Elem, b: &V::Elem) -> Result<V::Elem> {
        self.ring.truncate(self.ring.mul(a, b)?, self.digits)
    }
}
