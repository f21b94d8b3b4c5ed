//! Monomials by number, in a hash table whose keys add up when monomials are multiplied.

use habicht_poly::Poly;
use habicht_rings::{Error, Random, Result};

pub type Id = u32;

const VACANT: Id = Id::MAX;
/// Sums of two degrees up to this fit an exponent.
const MAX_DEGREE: u64 = (1 << 31) - 1;

pub struct Monomials {
    variables: usize,
    /// For few variables, a key is the exponents side by side.
    units: Vec<u128>,
    /// Below this degree, equal keys mean equal monomials.
    faithful_degree: u64,
    /// No monomial here has a higher degree.
    top_degree: u64,
    exponents: Vec<u32>,
    keys: Vec<u128>,
    slots: Vec<Id>,
}

pub fn degree(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&e| u64::from(e)).sum()
}

pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn are_coprime(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| *a == 0 || *b == 0)
}

pub fn quotient(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// The mask of a divisor has no bit that the mask of its multiple lacks.
pub fn mask(exponents: &[u32]) -> u64 {
    let width = (64 / exponents.len().max(1)).clamp(1, 32);
    let field = |(v, &e): (usize, &u32)| ((1u64 << e.min(width as u32)) - 1) << (v * width % 64);
    exponents.iter().enumerate().map(field).fold(0, |all, own| all | own)
}

pub fn check_degree(degree: u64) -> Result<()> {
    match degree <= MAX_DEGREE {
        true => Ok(()),
        false => {
            Err(Error::TooLarge { what: "degree", needed: degree.to_string(), limit: MAX_DEGREE })
        }
    }
}

/// The exponents of each term.
pub fn of_terms(poly: &Poly) -> Result<Vec<Vec<u32>>> {
    check_degree(poly.total_degree())?;
    Ok((0..poly.len()).map(|term| poly.exponents(term).map(|e| e as u32).collect()).collect())
}

pub fn widened(exponents: &[u32]) -> Vec<u64> {
    exponents.iter().map(|&e| e.into()).collect()
}

impl Monomials {
    pub fn new(variables: usize) -> Self {
        let (width, random) = ((128 / variables.max(1)).min(32), &mut Random::new(1));
        let unit = |v: usize| match width {
            4.. => 1 << (v * width),
            _ => u128::from(random.word()) << 64 | u128::from(random.word()),
        };
        Monomials {
            variables,
            units: (0..variables).map(unit).collect(),
            faithful_degree: if width >= 4 { 1 << width } else { 0 },
            top_degree: 0,
            exponents: Vec::new(),
            keys: Vec::new(),
            slots: vec![VACANT; 64],
        }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub fn get(&self, id: Id) -> &[u32] {
        &self.exponents[id as usize * self.variables..][..self.variables]
    }

    fn key(&self, exponents: &[u32]) -> u128 {
        let term = |(&e, unit): (&u32, &u128)| unit.wrapping_mul(e.into());
        exponents.iter().zip(&self.units).map(term).fold(0, u128::wrapping_add)
    }

    /// The monomial with this key that `fits`, or else the slot for it.
    #[inline(always)]
    fn probe(&self, key: u128, fits: impl Fn(Id) -> bool) -> std::result::Result<Id, usize> {
        let mixed =
            (key as u64).wrapping_add(((key >> 64) as u64).wrapping_mul(0xd1342543de82ef95));
        let mixed = (mixed ^ mixed >> 29).wrapping_mul(0x9e3779b97f4a7c15);
        let mut slot = (mixed >> (self.slots.len() - 1).leading_zeros()) as usize;
        loop {
            match self.slots[slot] {
                VACANT => return Err(slot),
                id if self.keys[id as usize] == key && fits(id) => return Ok(id),
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }

    fn add(&mut self, slot: usize, key: u128, exponents: impl Iterator<Item = u32>) -> Id {
        let id = self.len() as Id;
        self.exponents.extend(exponents);
        self.keys.push(key);
        self.slots[slot] = id;
        if 4 * self.len() > self.slots.len() {
            self.slots = vec![VACANT; 4 * self.slots.len()];
            for own in 0..=id {
                if let Err(slot) = self.probe(self.keys[own as usize], |_| false) {
                    self.slots[slot] = own;
                }
            }
        }
        id
    }

    pub fn find(&self, exponents: &[u32]) -> Option<Id> {
        self.probe(self.key(exponents), |id| self.get(id) == exponents).ok()
    }

    pub fn insert(&mut self, exponents: &[u32]) -> Id {
        let key = self.key(exponents);
        self.probe(key, |id| self.get(id) == exponents).unwrap_or_else(|slot| {
            self.top_degree = self.top_degree.max(degree(exponents));
            self.add(slot, key, exponents.iter().copied())
        })
    }

    /// Inserts the products of `factor` and some `terms` of another table, whose degrees are at
    /// most `top`.
    pub fn insert_products(
        &mut self,
        factor: &[u32],
        source: &Monomials,
        terms: &[Id],
        top: u64,
    ) -> Result<Vec<Id>> {
        self.top_degree = self.top_degree.max(top + degree(factor));
        check_degree(self.top_degree)?;
        let (shift, is_faithful) = (self.key(factor), self.top_degree < self.faithful_degree);
        let product = |term: Id| source.get(term).iter().zip(factor).map(|(a, b)| a + b);
        let insert = |&term: &Id| {
            let key = source.keys[term as usize].wrapping_add(shift);
            self.probe(key, |id| is_faithful || product(term).eq(self.get(id).iter().copied()))
                .unwrap_or_else(|slot| self.add(slot, key, product(term)))
        };
        Ok(terms.iter().map(insert).collect())
    }
}
