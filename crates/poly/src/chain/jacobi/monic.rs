//! The chain of `(w - α)^m` and `(w - β)^n` for m >= n, written in `x = w / scale`.

use super::constants::{as_fraction, constant_and_ratio, second_ratio};
use habicht_rings::{Base, Domain, Integer, Product, Result, Ring, parallel, with_residues};

pub struct Monic<'a, R: Ring> {
    ring: &'a R,
    roots: [R::Elem; 2],
    /// α - β
    difference: R::Elem,
    scale: R::Elem,
    m: usize,
    n: usize,
    base: &'a Base,
}

pub fn power<R: Ring>(ring: &R, base: &R::Elem, exponent: u128) -> Result<R::Elem> {
    const STEP: u128 = 1 << 62;
    if exponent < STEP {
        return ring.pow(base, exponent as u64);
    }
    ring.mul(
        &power(ring, &ring.pow(base, STEP as u64)?, exponent / STEP)?,
        &ring.pow(base, (exponent % STEP) as u64)?,
    )
}

impl<'a, R: Domain> Monic<'a, R> {
    pub fn new(
        ring: &'a R,
        roots: [R::Elem; 2],
        scale: R::Elem,
        m: usize,
        n: usize,
        base: &'a Base,
    ) -> Self {
        Monic { ring, difference: ring.sub(&roots[0], &roots[1]), roots, scale, m, n, base }
    }

    fn difference_power(&self, d: usize, extra: usize) -> Result<R::Elem> {
        power(
            self.ring,
            &self.difference,
            (self.m - d) as u128 * (self.n - d) as u128 + extra as u128,
        )
    }

    /// Modulo p, the index m + n - 1 - p of case (b), if there is one. Above it is case (a), and
    /// between it and 0 the subresultants vanish, which is case (c).
    fn constant_index(&self) -> Option<usize> {
        (self.m + self.n - 1).checked_sub(self.base.modulus()?.to_usize()?)
    }

    /// s_d for ascending indices up to n (Theorem 4).
    pub fn principals(&self, indices: &[usize]) -> Result<Vec<R::Elem>> {
        let first = indices.partition_point(|&d| d <= self.constant_index().unwrap_or(0));
        let low =
            |&d: &usize| if d == 0 { self.difference_power(0, 0) } else { Ok(self.ring.zero()) };
        let mut found: Vec<R::Elem> = indices[..first].iter().map(low).collect::<Result<_>>()?;
        if first == indices.len() {
            return Ok(found);
        }
        let constants: Option<Vec<Integer>> = with_residues!(
            self.base.scalars(self.ring.budget()),
            |field| {
                let constants = self.constants_in(field, &indices[first..])?;
                Some(constants.into_iter().map(Into::into).collect())
            },
            None
        );
        match constants {
            Some(constants) => found.extend(self.principals_from(&constants, &indices[first..])?),
            None => {
                let rows = (self.n - indices[first]) as f64;
                let bits = self.m as f64 * rows * self.ring.size(&self.difference).min(1) as f64;
                self.ring.budget().check_bytes(indices.len() as f64 * bits / 24.0)?;
                let longest = indices.len().div_ceil(4 * rayon::current_num_threads()).max(16);
                let runs: Vec<&[usize]> = indices[first..]
                    .chunk_by(|a, b| a + 1 == *b)
                    .flat_map(|run| run.chunks(longest))
                    .collect();
                let task = self.ring.budget().task("Jacobi", indices.len() as u64);
                let runs = parallel::map(runs.len(), bits * indices.len() as f64, |run| {
                    self.run_of_principals(runs[run], &task)
                })?;
                found.extend(runs.into_iter().flatten());
            }
        }
        Ok(found)
    }

    /// The highest from prime exponents, and each lower one by a small ratio.
    fn run_of_principals(&self, run: &[usize], task: &habicht_rings::Task) -> Result<Vec<R::Elem>> {
        let (ring, m, n, top) = (self.ring, self.m, self.n, run[run.len() - 1]);
        if ring.is_zero(&self.difference) && top < n {
            return Ok(vec![ring.zero(); run.len()]);
        }
        let (constant, mut ratio) = constant_and_ratio(m, n, top, ring.budget())?;
        let mut values = vec![ring.mul(&ring.integer(&constant), &self.difference_power(top, 0)?)?];
        for &d in run.iter().rev().skip(1) {
            let step = ring.mul(
                &ring.integer(ratio.numerator()),
                &ring.pow(&self.difference, (m + n - 2 * d - 1) as u64)?,
            )?;
            let reduced =
                ring.div_exact(&values[values.len() - 1], &ring.integer(ratio.denominator()))?;
            values.push(ring.mul(&reduced, &step)?);
            ratio = ratio * as_fraction(second_ratio(m, n, d));
            task.advance(1)?;
        }
        values.reverse();
        Ok(values)
    }

    /// Under a modulus: one pass down from n.
    fn principals_from(&self, constants: &[Integer], indices: &[usize]) -> Result<Vec<R::Elem>> {
        let (ring, square) = (self.ring, self.ring.mul(&self.difference, &self.difference)?);
        let (mut values, mut before) =
            (Vec::with_capacity(indices.len()), None::<(usize, R::Elem, R::Elem)>);
        for (&d, constant) in indices.iter().rev().zip(constants) {
            let (power, step) = match before.filter(|before| before.0 == d + 1) {
                Some((_, power, step)) => (ring.mul(&power, &step)?, ring.mul(&step, &square)?),
                None => (
                    self.difference_power(d, 0)?,
                    ring.pow(&self.difference, (self.m + self.n - 2 * d + 1) as u64)?,
                ),
            };
            values.push(ring.mul(&power, &ring.integer(constant))?);
            before = Some((d, power, step));
        }
        values.reverse();
        Ok(values)
    }

    /// c(d) for the indices, all of case (a), from the highest down.
    fn constants_in<F: habicht_rings::Field>(
        &self,
        field: &F,
        indices: &[usize],
    ) -> Result<Vec<F::Elem>> {
        let (m, n) = (self.m, self.n);
        let times = |value: &F::Elem, factor: &Integer| field.mul(value, &field.integer(factor));
        let (mut constant, mut ratio) = ([field.one(), field.one()], [field.one(), field.one()]);
        for i in (1..n).take_while(|_| indices[0] < n) {
            field.budget().check()?;
            ratio = [times(&ratio[0], &(m + 1 - i).into())?, times(&ratio[1], &i.into())?];
        }
        let (mut fractions, mut reached) = (Vec::with_capacity(indices.len()), n);
        for &d in indices.iter().rev() {
            while reached > d {
                field.budget().check()?;
                reached -= 1;
                for (side, factors) in second_ratio(m, n, reached).iter().enumerate() {
                    constant[side] = field.mul(&constant[side], &ratio[side])?;
                    ratio[side] = factors
                        .iter()
                        .try_fold(ratio[side].clone(), |value, factor| times(&value, factor))?;
                }
            }
            fractions.push(constant.clone());
        }
        let inverses = field
            .inverses(&fractions.iter().map(|fraction| fraction[1].clone()).collect::<Vec<_>>())?;
        fractions
            .iter()
            .zip(&inverses)
            .map(|(fraction, inverse)| field.mul(&fraction[0], inverse))
            .collect()
    }

    /// `factor` times S_d (Theorems 1 and 3).
    pub fn polynomial(&self, d: usize, factor: &R::Elem) -> Result<Vec<R::Elem>> {
        let ring = self.ring;
        match self.constant_index().filter(|_| d > 0) {
            Some(constant) if d < constant => Ok(Vec::new()),
            Some(constant) if d == constant => Ok(vec![
                ring.neg_if(self.m & d & 1 == 1, ring.mul(&self.difference_power(d, d)?, factor)?),
            ]),
            _ => {
                let leading = ring.mul(&self.principals(&[d])?[0], factor)?;
                self.jacobi(leading, d, -(self.n as i128), -(self.m as i128))
            }
        }
    }

    /// `factors` times the cofactors of S_d (Corollary 7 and Theorem 13).
    pub fn cofactors(&self, d: usize, factors: &[R::Elem; 2]) -> Result<[Vec<R::Elem>; 2]> {
        let (ring, m, n) = (self.ring, self.m, self.n);
        let (mut index, mut scale) = (d, ring.one());
        match self.constant_index().filter(|&constant| d < constant) {
            None => {}
            Some(_) if d > 0 => return Ok([Vec::new(), Vec::new()]),
            Some(constant) => {
                // S_0 is the other end of the gap, a multiple of the constant S_d of case (b).
                let multiple = power(
                    ring,
                    &self.difference,
                    constant as u128 * (m + n - 1 - constant) as u128,
                )?;
                (index, scale) = (constant, ring.neg_if(m & constant & 1 == 1, multiple));
            }
        }
        let leading = ring
            .neg_if((m + index) % 2 == 1, ring.mul(&self.principals(&[index + 1])?[0], &scale)?);
        let first =
            self.jacobi(ring.mul(&leading, &factors[0])?, n - index - 1, -(n as i128), m as i128)?;
        let second = self.jacobi(
            ring.neg(&ring.mul(&leading, &factors[1])?),
            m - index - 1,
            n as i128,
            -(m as i128),
        )?;
        Ok([first, second])
    }

    /// The multiple of the Jacobi polynomial P_r^(k,l) on the interval from α to β that has this
    /// leading coefficient in `w`. Its differential equation gives the recurrence (equation 6).
    fn jacobi(&self, leading: R::Elem, r: usize, k: i128, l: i128) -> Result<Vec<R::Elem>> {
        let (ring, [alpha, beta]) = (self.ring, &self.roots);
        if ring.is_zero(&leading) {
            return Ok(Vec::new());
        }
        ring.budget().check_degree(r as f64)?;
        ring.budget().check_bytes(r as f64 * 8.0 * ring.size(&leading) as f64)?;
        let (integer, both) = (|value: i128| ring.integer(&value.into()), ring.mul(alpha, beta)?);
        let task = ring.budget().task("Jacobi", r as u64);
        let mut coefficients = vec![ring.zero(), leading];
        for i in (0..r as i128).rev() {
            let weights = [integer((i + 1) * (i + k + 1)), integer((i + 1) * (i + l + 1))];
            let first = ring.sum_of_products(&[
                Product::plus(&weights[0], alpha),
                Product::plus(&weights[1], beta),
            ])?;
            let second = ring.mul(&integer(-(i + 1) * (i + 2)), &both)?;
            let known = &coefficients[coefficients.len() - 2..];
            let products = [Product::plus(&first, &known[1]), Product::plus(&second, &known[0])];
            let divisor = integer((i - r as i128) * (i + r as i128 + k + l + 1));
            coefficients.push(ring.quotient_of_products(&products, &divisor)?);
            task.advance(1)?;
        }
        coefficients.reverse();
        coefficients.pop();
        let mut power = self.scale.clone();
        for coefficient in coefficients.iter_mut().skip(1).filter(|_| !ring.is_one(&self.scale)) {
            *coefficient = ring.mul(coefficient, &power)?;
            power = ring.mul(&power, &self.scale)?;
        }
        Ok(coefficients)
    }
}
