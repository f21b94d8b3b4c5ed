//! Which modular factors belong together (van Hoeij, "Factoring polynomials and the knapsack
//! problem"; Hart, van Hoeij and Novocin, "Practical polynomial factoring in polynomial time").
//!
//! For a true factor g the coefficients of `f g'/g` are small, and they are sums of those of its
//! modular factors. So the 0-1 vectors of the true factors are short vectors of a lattice.

use super::lattice;
use habicht_poly::dense;
use habicht_rings::{Domain, Integer, Integers, Product, Residues, Result, Ring};

/// Lattice entries are fixed-point numbers with this many bits after the point.
const FRACTION_BITS: u64 = 12;
const UNIT: f64 = (1u64 << FRACTION_BITS) as f64;
/// How many bits of a coefficient enter the lattice at once.
const FEED_BITS: u64 = 20;

/// The coefficients of `f g'/g` for each modular factor g, from the constant term up.
struct Columns {
    f: Vec<Integer>,
    sizes: Vec<f64>,
    /// Each factor with constant term 1, and the series of `g'/g` so far.
    factors: Vec<(Vec<Integer>, Vec<Integer>)>,
    next: usize,
}

impl Columns {
    fn new(ring: &Residues, f: &[Integer], factors: &[&[Integer]], reversed: bool) -> Result<Self> {
        let turned =
            |f: &[Integer]| if reversed { f.iter().rev().cloned().collect() } else { f.to_vec() };
        let start = |g: Vec<Integer>| Ok((ring.div_exact_all(&g, &g[0])?, Vec::new()));
        let (f, factors): (Vec<Integer>, _) =
            (turned(f), factors.iter().map(|g| start(turned(g))).collect::<Result<_>>()?);
        Ok(Columns { sizes: f.iter().map(Integer::log2).collect(), f, factors, next: 0 })
    }

    /// The bits of the next coefficient for any true factor. Each root adds a coefficient of
    /// `f/(x - root)`, which is a sum over the higher terms of f, and also one over the lower
    /// terms. The first bounds it for roots inside a circle, the second for those outside.
    fn bound(&self) -> u64 {
        let side = |range: std::ops::Range<usize>, log_radius: f64| {
            range
                .map(|j| self.sizes[j] + (j as f64 - self.next as f64 - 1.0) * log_radius)
                .fold(f64::MIN, f64::max)
        };
        let sides = |log_radius| {
            [side(self.next + 1..self.f.len(), log_radius), side(0..self.next + 1, log_radius)]
        };
        let reach = self.sizes.iter().fold(2.0, |reach, size| f64::max(reach, size + 2.0));
        let (mut low, mut high) = (-reach, reach);
        while high - low > 0.5 / self.f.len() as f64 {
            let middle = (low + high) / 2.0;
            let [inside, outside] = sides(middle);
            *(if inside < outside { &mut low } else { &mut high }) = middle;
        }
        let [inside, outside] = sides(low);
        // The logarithms are below 2^32 and rounded a few times, so 2^-10 covers their errors.
        let log_terms = 2.0 * (self.f.len() as f64).log2();
        (inside.max(outside) + log_terms + 1.0 / 1024.0).max(0.0) as u64 + 1
    }

    fn take(&mut self, ring: &Residues) -> Result<Vec<Integer>> {
        let k = self.next;
        self.next += 1;
        let entry = |(g, series): &mut (Vec<Integer>, Vec<Integer>)| {
            let order = Integer::from(k + 1);
            let known = g[1..].iter().zip(series.iter().rev()).map(|(g, s)| Product::minus(g, s));
            let products: Vec<_> =
                known.chain(g.get(k + 1).map(|g| Product::plus(g, &order))).collect();
            series.push(ring.sum_of_products(&products)?);
            ring.sum_of_products(&Vec::from_iter(
                self.f.iter().zip(series.iter().rev()).map(|(f, s)| Product::plus(f, s)),
            ))
        };
        self.factors.iter_mut().map(entry).collect()
    }
}

/// A lattice that holds the vector of every true factor.
pub struct Knapsack {
    count: usize,
    /// The multiple of the modulus in the newest column, the choice of factors, and the columns.
    rows: Vec<Vec<f64>>,
    /// On the squared length of a true factor's vector.
    bound: f64,
    /// How many idle columns are tried before more precision is asked for.
    patience: usize,
}

impl Knapsack {
    pub fn new(count: usize) -> Self {
        let row = |i| (0..=count).map(|j| if j == i + 1 { UNIT } else { 0.0 }).collect();
        Knapsack {
            count,
            rows: (0..count).map(row).collect(),
            bound: count as f64 * UNIT * UNIT,
            patience: 2,
        }
    }

    /// The irreducible factors of `f`, if this precision reveals them.
    pub fn solve(
        &mut self,
        ring: &Residues,
        f: &[Integer],
        factors: &[&[Integer]],
    ) -> Result<Option<Vec<Vec<Integer>>>> {
        let mut ends =
            [Columns::new(ring, f, factors, false)?, Columns::new(ring, f, factors, true)?];
        let (mut bounds, mut idle, mut tried) =
            (ends.each_ref().map(Columns::bound), 0, usize::MAX);
        self.patience *= 2;
        loop {
            if self.rows.len() < tried
                && let Some(classes) = self.classes()
            {
                tried = self.rows.len();
                if let Some(found) = reconstruct(ring, f, factors, classes)? {
                    return Ok(Some(found));
                }
            }
            let end = usize::from(bounds[1] < bounds[0]);
            let exhausted = ends[0].next + ends[1].next + 1 >= f.len();
            if exhausted
                || idle > self.patience
                || bounds[end] + FEED_BITS + self.rows.len() as u64 / 2 > ring.modulus.bits()
            {
                return Ok(None);
            }
            idle += usize::from(!self.feed(ring, &ends[end].take(ring)?, bounds[end])?);
            if ends[end].next + 1 < f.len() {
                bounds[end] = ends[end].bound();
            }
        }
    }

    /// Adds a column whose true sums are below `2^bits`, from its top bits down. Tells whether it
    /// held anything new.
    fn feed(&mut self, ring: &Residues, column: &[Integer], bits: u64) -> Result<bool> {
        let sum = |row: &[f64]| {
            let terms = row[1..].iter().zip(column).filter(|(weight, _)| **weight != 0.0);
            terms.fold(Integer::ZERO, |sum, (weight, c)| sum + c * (weight / UNIT) as i64)
        };
        let largest =
            self.rows.iter().map(|row| sum(row).mod_symmetric(&ring.modulus).bits()).max();
        if largest.unwrap_or(0) <= bits + 4 {
            return Ok(false);
        }
        // Rounding each share apart keeps the entries linear in the rows, so they form a lattice.
        self.bound += (UNIT + 2.0 * self.count as f64 + 2.0).powi(2);
        for row in &mut self.rows {
            row[0] = -((sum(row) + (&ring.modulus >> 1)).div_floor(&ring.modulus)).to_f64();
            row.push(0.0);
        }
        let mut wrap = vec![0.0; self.rows[0].len()];
        wrap[0] = 1.0;
        self.rows.insert(0, wrap);
        let mut scale = ring.modulus.bits();
        while scale > bits {
            scale = scale.saturating_sub(FEED_BITS).max(bits);
            let scaled = |c: &Integer| (c << FRACTION_BITS) >> scale;
            let (shares, modulus): (Vec<Integer>, _) =
                (column.iter().map(scaled).collect(), scaled(&ring.modulus));
            for row in &mut self.rows {
                let terms = row[1..].iter().zip(&shares).filter(|(weight, _)| **weight != 0.0);
                let entry = terms.fold(&modulus * row[0] as i64, |sum, (weight, c)| {
                    sum + c * (weight / UNIT) as i64
                });
                row.pop();
                row.push(entry.to_f64());
            }
            lattice::reduce(&mut self.rows, self.bound, &ring.budget)?;
        }
        Ok(true)
    }

    /// The sets of factors that all rows treat alike, if there are no more of them than rows.
    fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for factor in 0..self.count {
            let alike = |class: &&mut Vec<usize>| {
                self.rows.iter().all(|row| row[class[0] + 1] == row[factor + 1])
            };
            match classes.iter_mut().find(alike) {
                Some(class) => class.push(factor),
                None => classes.push(vec![factor]),
            }
        }
        (classes.len() <= self.rows.len()).then_some(classes)
    }
}

/// The factor for each class, if they all divide `f`. The largest is what the others leave.
fn reconstruct(
    ring: &Residues,
    f: &[Integer],
    factors: &[&[Integer]],
    mut classes: Vec<Vec<usize>>,
) -> Result<Option<Vec<Vec<Integer>>>> {
    let (integers, mut rest, mut found) = (Integers(ring.budget.clone()), f.to_vec(), Vec::new());
    classes.sort_by_key(|class| class.iter().map(|&i| factors[i].len() - 1).sum::<usize>());
    for class in &classes[..classes.len() - 1] {
        let leading = &rest[rest.len() - 1];
        let constant = class
            .iter()
            .try_fold(ring.integer(leading), |product, &i| ring.mul(&product, &factors[i][0]))?;
        if (leading * &rest[0]).checked_div_exact(&constant.mod_symmetric(&ring.modulus)).is_none()
        {
            return Ok(None);
        }
        let product = class.iter().try_fold(vec![ring.integer(leading)], |product, &i| {
            dense::mul(ring, &product, factors[i])
        })?;
        let product: Vec<Integer> =
            product.iter().map(|c| c.mod_symmetric(&ring.modulus)).collect();
        let content =
            dense::content(&integers, &product)? * i64::from(product[product.len() - 1].signum());
        let candidate = integers.div_exact_all(&product, &content)?;
        let Some(quotient) = dense::divide(&integers, &rest, &candidate)? else { return Ok(None) };
        found.push(candidate);
        rest = quotient;
    }
    found.push(rest);
    Ok(Some(found))
}
