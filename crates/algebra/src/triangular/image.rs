//! A triangular set modulo a word prime, with dense elements.

use super::Triangular;
use habicht_poly::{Poly, PolyBuilder, dense, gcd};
use habicht_rings::{Budget, Domain, Error, Field, Integer, Result, Ring, WordResidues};
use std::sync::OnceLock;

/// The coefficients without trailing zeros. The lowest level varies fastest, so an element of a
/// lower level is a short one.
pub type Element = Vec<u64>;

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
        let mut image = Image { field, layout, moduli: Vec::new(), split: OnceLock::new() };
        for (variable, relation) in set.relations.iter().filter(|(y, f)| f.degree(*y) > 1) {
            let modulus = image.elements_of(&relation.to_dense(*variable, &field.budget)?);
            if modulus.last().is_some_and(Vec::is_empty) {
                return Ok(None);
            }
            image.moduli.push(dense::monic(&image, &modulus)?);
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

    fn reduced_product(&self, long: &[u64], short: &[u64]) -> Result<Vec<u64>> {
        /// From this length on, the lowest level takes the fast products of the field.
        const LONG_ELEMENT: usize = 16;
        let (Level { degree, block, .. }, modulus) = self.top(long);
        if block == 1 && short.len() >= LONG_ELEMENT {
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
        let parts = Vec::from_iter(a.chunks(level.block).map(|part| without_zeros(part).to_vec()));
        let [common, _, inverse] = gcd::extended_over_field(self, modulus, &parts)?;
        if common.len() > 1 {
            self.split.get_or_init(|| (level.variable, flattened(&common, level.block)));
            return Err(Error::DivisionByZero);
        }
        Ok(dense::trimmed(self.field, flattened(&inverse, level.block)))
    }
}
