//! A triangular set modulo a word prime, with dense elements.

use super::Triangular;
use habicht_poly::{Poly, PolyBuilder, dense, gcd};
use habicht_rings::{Budget, Domain, Error, Field, Integer, Result, Ring, WordResidues};
use std::sync::OnceLock;

/// The coefficients without trailing zeros. The lowest level varies fastest, so an element of a
/// lower level is a short one.
pub type Element = Vec<u64>;

/// From this length on, the lowest level takes the fast products of the field.
const LONG_ELEMENT: usize = 16;

/// A level of degree above 1; reduced polynomials hold no others.
#[derive(Clone, Copy)]
struct Level {
    variable: usize,
    degree: usize,
    /// The dimension of the levels below.
    block: usize,
}

/// Where each monomial stands in an [`Element`].
pub struct Layout {
    levels: Vec<Level>,
    pub dimension: usize,
}

impl Layout {
    pub fn new(set: &Triangular) -> Result<Layout> {
        set.ring.budget().check_degree(set.dimension())?;
        let (mut levels, mut block) = (Vec::new(), 1);
        for (variable, relation) in &set.relations {
            let degree = relation.degree(*variable) as usize;
            levels.extend((degree > 1).then_some(Level { variable: *variable, degree, block }));
            block *= degree;
        }
        Ok(Layout { levels, dimension: block })
    }

    pub fn polynomial(&self, variables: usize, coefficients: &[Integer]) -> Poly {
        let mut builder = PolyBuilder::new(variables);
        for (place, c) in coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let power =
                |level: &Level| (level.variable, (place / level.block % level.degree) as u64);
            builder.push(self.levels.iter().map(power), c.clone());
        }
        builder.finish()
    }
}

pub struct Image<'a> {
    field: &'a WordResidues,
    layout: &'a Layout,
    /// The monic relation of each level.
    moduli: Vec<Vec<Element>>,
    /// If the lowest level is short: for each of its coefficients, its share of the powers from the
    /// degree on.
    folding: Vec<Vec<u64>>,
    /// A variable and a monic factor of its relation, once an inversion has failed on it.
    pub split: OnceLock<(usize, Element)>,
}

impl<'a> Image<'a> {
    /// `None` if the prime divides a leading coefficient.
    pub fn new(
        set: &Triangular,
        layout: &'a Layout,
        field: &'a WordResidues,
    ) -> Result<Option<Self>> {
        let mut image = Image {
            field,
            layout,
            moduli: Vec::new(),
            folding: Vec::new(),
            split: OnceLock::new(),
        };
        for (variable, relation) in set.relations.iter().filter(|(y, f)| f.degree(*y) > 1) {
            let modulus = image.elements_of(&relation.to_dense(*variable, &field.budget)?);
            if modulus.last().is_some_and(Vec::is_empty) {
                return Ok(None);
            }
            image.moduli.push(dense::monic(&image, &modulus)?);
            if image.moduli.len() == 1 && modulus.len() <= LONG_ELEMENT {
                image.folding = folding(field, &flattened(&image.moduli[0], 1));
            }
        }
        Ok(Some(image))
    }

    /// The image of a reduced polynomial in the levels.
    pub fn element(&self, poly: &Poly) -> Element {
        let mut element = Vec::new();
        for (term, coefficient) in poly.coefficients().iter().enumerate() {
            let offset = |level: &Level| poly.exponent(term, level.variable) as usize * level.block;
            // Terms ascend, and so do their places.
            element.resize(self.layout.levels.iter().map(offset).sum(), 0);
            element.push(self.field.integer(coefficient));
        }
        dense::trimmed(self.field, element)
    }

    pub fn elements_of(&self, polys: &[Poly]) -> Vec<Element> {
        polys.iter().map(|poly| self.element(poly)).collect()
    }

    /// The highest level in an element that is not a number, with its relation.
    fn top(&self, a: &[u64]) -> (Level, &[Element]) {
        let index = self.layout.levels.partition_point(|level| level.block < a.len()) - 1;
        (self.layout.levels[index], &self.moduli[index])
    }

    /// `target ± a b`, where the target has room for an element of the higher of their levels.
    fn accumulate(&self, target: &mut [u64], a: &[u64], b: &[u64], negated: bool) -> Result<()> {
        let (p, [a, b]) = (self.field.modulus, [a, b].map(without_zeros));
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let mut add = |factor: u64, row: &[u64]| {
            let factor = if negated { p.neg(factor) } else { factor };
            target.iter_mut().zip(row).for_each(|(t, &c)| *t = p.add(*t, p.mul(c, factor)));
        };
        match short {
            [] => {}
            &[factor] => add(factor, long),
            _ => add(1, &self.reduced_product(long, short)?),
        }
        Ok(())
    }

    /// Adds at most two products of elements of a short lowest level, with one reduction of each
    /// coefficient before the folding and one after it.
    fn add_short_products(&self, target: &mut [u64], pairs: &[(&[u64], &[u64])]) {
        let (p, degree, mut sums) = (self.field.modulus, target.len(), [0u128; 2 * LONG_ELEMENT]);
        for (a, b) in pairs {
            for (i, &x) in a.iter().enumerate() {
                sums[i..]
                    .iter_mut()
                    .zip(*b)
                    .for_each(|(sum, &y)| *sum += u128::from(x) * u128::from(y));
            }
        }
        let mut excess = [0; LONG_ELEMENT];
        excess
            .iter_mut()
            .zip(&sums[degree..2 * degree - 1])
            .for_each(|(own, &sum)| *own = p.reduce_wide(sum));
        for ((entry, sum), shares) in target.iter_mut().zip(sums).zip(&self.folding) {
            let folded =
                shares.iter().zip(excess).map(|(&share, own)| u128::from(share) * u128::from(own));
            *entry = p.reduce_wide(folded.sum::<u128>() + sum + u128::from(*entry));
        }
    }

    /// The matrix of multiplication by an element of a short lowest level, by rows.
    fn multiplication(&self, factor: &[u64]) -> Vec<u64> {
        let (p, degree) = (self.field.modulus, self.folding.len());
        let mut matrix = vec![0; degree * degree];
        matrix.iter_mut().step_by(degree).zip(factor).for_each(|(entry, &c)| *entry = c);
        for column in 1..degree {
            let top = matrix[(degree - 1) * degree + column - 1];
            for (row, shares) in self.folding.iter().enumerate() {
                let lower = row.checked_sub(1).map_or(0, |row| matrix[row * degree + column - 1]);
                matrix[row * degree + column] = p.add(lower, p.mul(top, shares[0]));
            }
        }
        matrix
    }

    /// Adds two matrices of [`Self::multiplication`] times elements.
    fn add_mapped(&self, target: &mut [u64], matrices: &[Vec<u64>; 2], elements: [&[u64]; 2]) {
        let degree = target.len();
        for (row, entry) in target.iter_mut().enumerate() {
            let mut sum = u128::from(*entry);
            for (matrix, element) in matrices.iter().zip(elements) {
                let products = matrix[row * degree..].iter().zip(element);
                sum += products.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
            }
            *entry = self.field.modulus.reduce_wide(sum);
        }
    }

    fn reduced_product(&self, long: &[u64], short: &[u64]) -> Result<Vec<u64>> {
        let (Level { degree, block, .. }, modulus) = self.top(long);
        if block == 1 && !self.folding.is_empty() {
            let mut product = vec![0; degree];
            self.add_short_products(&mut product, &[(long, short)]);
            return Ok(product);
        } else if block == 1 && short.len() >= LONG_ELEMENT {
            let product = dense::mul(self.field, long, short)?;
            return Ok(dense::div_rem(self.field, &product, &flattened(modulus, 1))?.1);
        } else if block > 1 {
            self.field.budget.check()?;
        }
        let count = long.len().div_ceil(block) + short.len().div_ceil(block) - 1;
        let mut sum = vec![0; count * block];
        for (i, a) in long.chunks(block).enumerate() {
            for (j, b) in short.chunks(block).enumerate() {
                self.accumulate(&mut sum[(i + j) * block..], a, b, false)?;
            }
        }
        for top in (degree..count).rev() {
            let (lower, excess) = sum[..(top + 1) * block].split_at_mut(top * block);
            for (j, c) in modulus[..degree].iter().enumerate() {
                self.accumulate(&mut lower[(top - degree + j) * block..], excess, c, true)?;
            }
        }
        sum.truncate(degree * block);
        Ok(sum)
    }
}

/// For a monic modulus of degree `d`: coefficient by coefficient, the powers `d` to `2 d - 2`.
fn folding(field: &WordResidues, modulus: &[u64]) -> Vec<Vec<u64>> {
    let (p, degree) = (field.modulus, modulus.len() - 1);
    let (mut power, mut shares) = (vec![0; degree], vec![Vec::new(); degree]);
    power[degree - 1] = 1;
    for _ in 1..degree {
        power.rotate_right(1);
        let top = std::mem::take(&mut power[0]);
        for ((entry, &c), own) in power.iter_mut().zip(modulus).zip(&mut shares) {
            *entry = p.sub(*entry, p.mul(top, c));
            own.push(*entry);
        }
    }
    shares
}

fn without_zeros(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1)]
}

/// Elements side by side, each padded to `block` entries.
pub fn flattened(elements: &[Element], block: usize) -> Vec<u64> {
    let mut flat = vec![0; elements.len() * block];
    for (place, element) in flat.chunks_mut(block).zip(elements) {
        place[..element.len()].copy_from_slice(element);
    }
    flat
}

impl Ring for Image<'_> {
    type Elem = Element;

    fn budget(&self) -> &Budget {
        &self.field.budget
    }
    fn integer(&self, value: &Integer) -> Element {
        dense::trimmed(self.field, vec![self.field.integer(value)])
    }
    fn is_zero(&self, a: &Element) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Element, b: &Element) -> Element {
        dense::add(self.field, a, b)
    }
    fn neg(&self, a: &Element) -> Element {
        dense::neg_if(self.field, true, a.clone())
    }
    fn mul(&self, a: &Element, b: &Element) -> Result<Element> {
        let product = match (&a[..], &b[..]) {
            ([], _) | (_, []) => Vec::new(),
            ([factor], other) | (other, [factor]) => dense::scale(self.field, other, factor)?,
            _ if a.len() >= b.len() => self.reduced_product(a, b)?,
            _ => self.reduced_product(b, a)?,
        };
        Ok(dense::trimmed(self.field, product))
    }
    fn add_product(
        &self,
        target: &mut [Element],
        short: &[Element],
        long: &[Element],
    ) -> Result<()> {
        let longest = short.iter().chain(long).chain(&*target).max_by_key(|own| own.len());
        let level = longest.filter(|own| own.len() > 1).map(|own| self.top(own).0);
        let room = level.map_or(1, |level| level.block * level.degree);
        for (pair, shift) in short.chunks(2).zip((0..).step_by(2)) {
            self.field.budget.check()?;
            let matrix = |i: usize| self.multiplication(pair.get(i).map_or(&[], Vec::as_slice));
            let matrices =
                (room == self.folding.len() && long.len() > 4).then(|| [0, 1].map(matrix));
            for (k, entry) in target.iter_mut().skip(shift).take(long.len() + 1).enumerate() {
                let factors =
                    |i: usize| Some((&pair.get(i)?[..], &long.get(k.checked_sub(i)?)?[..]));
                let pairs = [0, 1].map(|i| factors(i).unwrap_or_default());
                entry.resize(room, 0);
                if let Some(matrices) = &matrices {
                    self.add_mapped(entry, matrices, pairs.map(|own| own.1));
                } else if room == self.folding.len() {
                    self.add_short_products(entry, &pairs);
                } else {
                    pairs.iter().try_for_each(|(a, b)| self.accumulate(entry, a, b, false))?;
                }
                entry.truncate(without_zeros(entry).len());
            }
        }
        Ok(())
    }
}

impl Domain for Image<'_> {
    fn divide(&self, a: &Element, b: &Element) -> Result<Option<Element>> {
        (!b.is_empty()).then(|| self.mul(a, &self.inverse(b)?)).transpose()
    }
}

impl Field for Image<'_> {
    fn inverse(&self, a: &Element) -> Result<Element> {
        match a[..] {
            [] => return Err(Error::DivisionByZero),
            [number] => return Ok(vec![self.field.inverse(&number)?]),
            _ => {}
        }
        let (level, modulus) = self.top(a);
        let [common, inverse] = if level.block == 1 {
            let [common, _, inverse] =
                gcd::extended_over_field(self.field, &flattened(modulus, 1), a)?;
            [common, inverse]
        } else {
            let parts =
                Vec::from_iter(a.chunks(level.block).map(|part| without_zeros(part).to_vec()));
            let [common, _, inverse] = gcd::extended_over_field(self, modulus, &parts)?;
            [common, inverse].map(|poly| flattened(&poly, level.block))
        };
        if common.len() > level.block {
            self.split.get_or_init(|| (level.variable, common));
            return Err(Error::DivisionByZero);
        }
        Ok(dense::trimmed(self.field, inverse))
    }
}
