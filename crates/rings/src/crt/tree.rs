//! The remainder theorem for many primes, by a product tree.

use crate::{Budget, Error, Integer, Modulus, Multiplier, Result, parallel};
use smallvec::SmallVec;

pub struct Tree {
    pub product: Integer,
    node: Node,
}

enum Node {
    Leaf(Leaf),
    Branch(Box<[Tree; 2]>, usize),
}

/// Few enough primes for the quadratic formula, which needs no allocation and no carries.
struct Leaf {
    primes: Vec<Modulus>,
    /// The inverse, modulo each prime, of the product of all other primes of the whole tree.
    weights: Vec<Multiplier>,
    /// For each limb, that limb of `product / prime` for every prime, and last of `-product`.
    columns: Vec<u64>,
}

impl Tree {
    pub fn new(primes: &[u64], leaf_size: usize, budget: &Budget) -> Result<Tree> {
        budget.check()?;
        if primes.len() <= leaf_size {
            let product = primes.iter().fold(Integer::ONE, |product, &p| product * p as i64);
            return Ok(Tree { node: Node::Leaf(Leaf::new(primes, &product)), product });
        }
        let (left, right) = primes.split_at(primes.len() / 2);
        let build = |half| Tree::new(half, leaf_size, budget);
        let halves = both(primes.len(), || build(left), || build(right))?;
        let product = &halves[0].product * &halves[1].product;
        Ok(Tree { product, node: Node::Branch(Box::new(halves), left.len()) })
    }

    /// `outside` is the product of the primes outside this subtree, modulo those within.
    pub fn weigh(&mut self, outside: &Integer, budget: &Budget) -> Result<()> {
        budget.check()?;
        match &mut self.node {
            Node::Leaf(leaf) => leaf.weigh(outside),
            Node::Branch(halves, count) => {
                let [left, right] = &mut **halves;
                let (left_product, right_product) = (left.product.clone(), right.product.clone());
                let descend = |half: &mut Tree, other: &Integer| {
                    half.weigh(&(outside % &half.product * other % &half.product), budget)
                };
                both(
                    2 * *count,
                    || descend(left, &right_product),
                    || descend(right, &left_product),
                )?;
                Ok(())
            }
        }
    }

    pub fn combine(&self, residues: &[u64]) -> Integer {
        match self.node {
            Node::Leaf(_) => self.weighted_sum(residues),
            Node::Branch(..) => {
                let rest = self.weighted_sum(residues) % &self.product;
                if rest.bits() + 1 < self.product.bits() {
                    rest
                } else {
                    rest.mod_symmetric(&self.product)
                }
            }
        }
    }

    fn weighted_sum(&self, residues: &[u64]) -> Integer {
        match &self.node {
            Node::Leaf(leaf) => leaf.weighted_sum(residues),
            Node::Branch(halves, count) => {
                let ([left, right], (first, second)) = (&**halves, residues.split_at(*count));
                left.weighted_sum(first) * &right.product
                    + right.weighted_sum(second) * &left.product
            }
        }
    }
}

fn both<T: Send>(
    primes: usize,
    first: impl FnOnce() -> Result<T> + Send,
    second: impl FnOnce() -> Result<T> + Send,
) -> Result<[T; 2]> {
    parallel::both(if primes > 500 { f64::INFINITY } else { 0.0 }, first, second).map(Into::into)
}

impl Leaf {
    fn new(primes: &[u64], product: &Integer) -> Leaf {
        let limbs: Vec<u64> = product.limbs().chain([0]).collect();
        let width = primes.len() + 1;
        let mut columns = vec![0; limbs.len() * width];
        for (index, &prime) in primes.iter().enumerate() {
            // Exact division from the low end, by the inverse modulo 2^64.
            let (inverse, mut carry) = (crate::integer::inverse_modulo_word(prime), 0);
            for (column, limb) in columns.chunks_mut(width).zip(&limbs) {
                let (rest, borrow) = limb.overflowing_sub(carry);
                column[index] = rest.wrapping_mul(inverse);
                carry = ((u128::from(column[index]) * u128::from(prime)) >> 64) as u64
                    + u64::from(borrow);
            }
        }
        for (position, (column, limb)) in columns.chunks_mut(width).zip(&limbs).enumerate() {
            // The product is odd, so negating it carries nowhere.
            column[width - 1] = !limb + u64::from(position == 0);
        }
        Leaf {
            primes: primes.iter().map(|&p| Modulus::new(p)).collect(),
            weights: Vec::new(),
            columns,
        }
    }

    fn weigh(&mut self, outside: &Integer) -> Result<()> {
        for (index, &prime) in self.primes.iter().enumerate() {
            let limbs = self.columns.chunks(self.primes.len() + 1).rev();
            let inside = limbs.fold(0, |high, column| prime.reduce_pair(high, column[index]));
            let weight = prime.inverse(prime.mul(inside, prime.residue(outside)));
            self.weights.push(prime.multiplier(weight.ok_or(Error::DivisionByZero)?));
        }
        Ok(())
    }

    /// The sum of `residue weight product / prime`, less a multiple of the product. That is the
    /// nearest one if the rest is below a quarter of the product, as at most 96 fractions below 1
    /// add up with an error below 2^-39.
    fn weighted_sum(&self, residues: &[u64]) -> Integer {
        let (mut factors, mut multiples) = (SmallVec::<[u64; 32]>::new(), 0.5);
        for ((prime, &weight), &residue) in self.primes.iter().zip(&self.weights).zip(residues) {
            let factor = prime.mul_prepared(residue, weight);
            multiples += factor as i64 as f64 / prime.value() as i64 as f64;
            factors.push(factor);
        }
        factors.push(multiples as u64);
        let (mut limbs, mut carry) = (SmallVec::<[u64; 32]>::new(), 0);
        for column in self.columns.chunks(factors.len()) {
            let products =
                column.iter().zip(&factors[..]).map(|(&a, &b)| u128::from(a) * u128::from(b));
            let sum = carry + products.sum::<u128>();
            limbs.push(sum as u64);
            carry = sum >> 64;
        }
        let negative = limbs.last().is_some_and(|&top| top != 0);
        if negative {
            crate::negate_limbs(&mut limbs);
        }
        Integer::from_limbs(negative, &limbs)
    }
}
