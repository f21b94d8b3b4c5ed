//! Lifts the factors of one univariate image along a line, over a finite field.
//!
//! The factors are lifted as monic polynomials in x over the power series in y. A true factor,
//! scaled to have the leading coefficient of the whole, is a product of them times that
//! coefficient.

use habicht_poly::{dense, gcd, subsets};
use habicht_rings::{FiniteField, Result};

/// A polynomial in two variables: for each power of one, a polynomial in the other.
pub type Rows<E> = Vec<Vec<E>>;

fn transposed<F: FiniteField>(field: &F, rows: &Rows<F::Elem>, count: usize) -> Rows<F::Elem> {
    let entry = |row: &Vec<F::Elem>, k: usize| row.get(k).cloned().unwrap_or_else(|| field.zero());
    (0..count)
        .map(|k| dense::trimmed(field, rows.iter().map(|row| entry(row, k)).collect()))
        .collect()
}

/// The length of the longest row.
fn width<E>(rows: &Rows<E>) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0)
}

/// `target += a b`, where the target grows as needed.
fn accumulate<F: FiniteField>(
    field: &F,
    target: &mut Vec<F::Elem>,
    a: &[F::Elem],
    b: &[F::Elem],
) -> Result<()> {
    /// From here on a fast product may win.
    const LONG: usize = 48;
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() >= LONG {
        *target = dense::add(field, target, &dense::mul(field, a, b)?);
    } else if !short.is_empty() {
        target.resize(target.len().max(a.len() + b.len() - 1), field.zero());
        field.add_product(target, short, long)?;
    }
    Ok(())
}

/// For rows by powers of y: the polynomial at `y + by`.
fn shift<F: FiniteField>(field: &F, rows: &mut Rows<F::Elem>, by: &F::Elem) -> Result<()> {
    for start in (1..rows.len()).rev().filter(|_| !field.is_zero(by)) {
        field.budget().check()?;
        for i in start..rows.len() {
            let (lower, upper) = rows.split_at_mut(i);
            accumulate(field, &mut lower[i - 1], std::slice::from_ref(by), &upper[0])?;
        }
    }
    rows.iter_mut().for_each(|row| *row = dense::trimmed(field, std::mem::take(row)));
    Ok(())
}

/// For rows by powers of y: the product, to the length of `a`.
fn series_product<F: FiniteField>(
    field: &F,
    a: &Rows<F::Elem>,
    b: &Rows<F::Elem>,
) -> Result<Rows<F::Elem>> {
    let coefficient = |k: usize| {
        let mut sum = Vec::new();
        field.budget().check()?;
        (0..b.len().min(k + 1)).try_for_each(|j| accumulate(field, &mut sum, &a[k - j], &b[j]))?;
        Ok(dense::trimmed(field, sum))
    };
    (0..a.len()).map(coefficient).collect()
}

/// Monic factors as power series about a value of y.
pub struct Lifted<'a, F: FiniteField> {
    field: &'a F,
    centre: F::Elem,
    /// The degree in y of the whole.
    degree: usize,
    /// Like the factors, by powers of `y - centre`.
    leading: Rows<F::Elem>,
    factors: Vec<Rows<F::Elem>>,
}

impl<'a, F: FiniteField> Lifted<'a, F> {
    /// Lifts the monic factors of `f`, whose rows are by powers of y, at `y = centre`. They get
    /// enough terms to be true factors if they are, or with some `spare` ones enough to show
    /// whether they are. `None` unless the leading coefficient stays and the factors are coprime.
    pub fn new(
        field: &'a F,
        mut f: Rows<F::Elem>,
        centre: &F::Elem,
        starts: &[Vec<F::Elem>],
        spare: usize,
    ) -> Result<Option<Self>> {
        shift(field, &mut f, centre)?;
        let top: usize = starts.iter().map(|start| start.len() - 1).sum();
        if f[0].len() != top + 1 {
            return Ok(None);
        }
        let leading = dense::trimmed(
            field,
            f.iter().map(|row| row.get(top).cloned().unwrap_or_else(|| field.zero())).collect(),
        );
        let (degree, length) =
            (f.len() - 1, f.len() + if spare > 0 { leading.len() + spare } else { 0 });
        field.budget().check_terms(length as f64 * top as f64 * starts.len() as f64)?;
        let mut inverses = Vec::new();
        for start in starts {
            let rest = dense::div_rem(field, &dense::div_rem(field, &f[0], start)?.0, start)?.1;
            let [common, _, inverse] = gcd::extended_over_field(field, start, &rest)?;
            if common.len() > 1 {
                return Ok(None);
            }
            inverses.push(inverse);
        }
        // `products[i]` is the leading coefficient times the factors before the ith.
        let mut factors = Vec::from_iter(starts.iter().map(|start| vec![start.clone()]));
        let constants =
            Vec::from_iter(leading.iter().map(|c| dense::trimmed(field, vec![c.clone()])));
        let mut products = vec![constants.clone()];
        products[0].resize(length, Vec::new());
        for start in starts {
            products.push(vec![dense::mul(field, &products[products.len() - 1][0], start)?]);
        }
        for k in 1..length {
            field.budget().check()?;
            for (i, factor) in factors.iter().enumerate() {
                let mut sum = Vec::new();
                (0..k).try_for_each(|j| {
                    accumulate(field, &mut sum, &products[i][k - j], &factor[j])
                })?;
                products[i + 1].push(dense::trimmed(field, sum));
            }
            let error =
                dense::sub(field, f.get(k).map_or(&[], Vec::as_slice), &products[starts.len()][k]);
            let mut change = Vec::new();
            for (i, start) in starts.iter().enumerate() {
                let rest = dense::div_rem(field, &error, start)?.1;
                let step =
                    dense::div_rem(field, &dense::mul(field, &rest, &inverses[i])?, start)?.1;
                change = dense::mul(field, &change, start)?;
                accumulate(field, &mut change, &products[i][0], &step)?;
                change = dense::trimmed(field, change);
                products[i + 1][k] = dense::add(field, &products[i + 1][k], &change);
                factors[i].push(step);
            }
        }
        Ok(Some(Lifted { field, centre: centre.clone(), degree, leading: constants, factors }))
    }

    /// The leading coefficient times some of the factors, unless that is no polynomial.
    fn scaled(&self, chosen: &[usize]) -> Result<Option<Rows<F::Elem>>> {
        let first = series_product(self.field, &self.factors[chosen[0]], &self.leading)?;
        let next = |product: Rows<F::Elem>, &i: &usize| {
            series_product(self.field, &product, &self.factors[i])
        };
        let mut product = chosen[1..].iter().try_fold(first, next)?;
        let excess = product.split_off(self.degree + 1);
        Ok(excess.iter().all(Vec::is_empty).then_some(product))
    }

    /// [`Self::scaled`] by powers of y itself.
    pub fn factor(&self, chosen: &[usize]) -> Result<Option<Rows<F::Elem>>> {
        let Some(mut product) = self.scaled(chosen)? else { return Ok(None) };
        shift(self.field, &mut product, &self.field.neg(&self.centre))?;
        Ok(Some(product))
    }

    /// The sets of factors that make up the irreducible factors over the polynomials in y; `None`
    /// if a set passed for a factor and was none. It needs the spare terms.
    pub fn classes(&self) -> Result<Option<Vec<Vec<usize>>>> {
        let (field, mut open) = (self.field, Vec::from_iter(0..self.factors.len()));
        // The second coefficient of a product is the sum of those of its factors.
        let tail = |factor: &Rows<F::Elem>| {
            let second =
                factor.iter().map(|row| Vec::from_iter(row.get(factor[0].len() - 2).cloned()));
            let scaled =
                series_product(field, &second.collect(), &self.leading)?.split_off(self.degree + 1);
            Ok(transposed(field, &scaled, 1).remove(0))
        };
        let tails = self.factors.iter().map(tail).collect::<Result<Vec<_>>>()?;
        let (mut classes, mut degrees, mut size) = (Vec::new(), 0, 1);
        'search: while 2 * size <= open.len() {
            for subset in subsets(open.len(), size) {
                field.budget().check()?;
                let chosen = Vec::from_iter(subset.iter().map(|&i| open[i]));
                if chosen
                    .iter()
                    .fold(Vec::new(), |sum, &i| dense::add(field, &sum, &tails[i]))
                    .is_empty()
                    && let Some(product) = self.scaled(&chosen)?
                {
                    degrees += self.primitive_degree(&product)?;
                    open.retain(|i| !chosen.contains(i));
                    classes.push(chosen);
                    continue 'search;
                }
            }
            size += 1;
        }
        if classes.is_empty() {
            return Ok(Some(vec![open]));
        }
        let Some(rest) = self.scaled(&open)? else { return Ok(None) };
        classes.push(open);
        // Their product agrees with the whole to more terms than either has, if the degrees add up.
        Ok((degrees + self.primitive_degree(&rest)? <= self.degree).then_some(classes))
    }

    /// The degree in y without the content.
    fn primitive_degree(&self, rows: &Rows<F::Elem>) -> Result<usize> {
        let (columns, mut content) = (transposed(self.field, rows, width(rows)), Vec::new());
        for column in columns.iter().rev() {
            if content.len() != 1 {
                content = gcd::over_field(self.field, &content, column)?;
            }
        }
        Ok(width(&columns) - content.len())
    }
}

/// For rows by powers of y: the monic polynomial at a value of y, unless its degree drops.
pub fn monic_at<F: FiniteField>(
    field: &F,
    rows: &Rows<F::Elem>,
    value: &F::Elem,
) -> Result<Option<Vec<F::Elem>>> {
    let (mut sum, mut power) = (Vec::new(), field.one());
    for row in rows {
        accumulate(field, &mut sum, std::slice::from_ref(&power), row)?;
        power = field.mul(&power, value)?;
    }
    let sum = dense::trimmed(field, sum);
    (sum.len() == width(rows)).then(|| dense::monic(field, &sum)).transpose()
}
