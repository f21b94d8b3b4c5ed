//! The remainder theorem for many primes, by a product tree.

use super::leaf::Leaf;
use crate::{Budget, Integer, Result, parallel};

/// The bits that a fraction has beyond those of its denominator. Its error, in units of the last
/// place, at most doubles and grows by one from level to level.
const GUARD_BITS: u64 = 64;

pub struct Tree {
    pub product: Integer,
    node: Node,
}

enum Node {
    Leaf(Leaf),
    Branch(Box<[Tree; 2]>, usize),
}

impl Tree {
    pub fn new(primes: &[u64], is_used_often: bool, budget: &Budget) -> Result<Tree> {
        let (mut tree, sum) = Tree::unweighed(primes, is_used_often, budget)?;
        match &mut tree.node {
            Node::Leaf(leaf) => leaf.weigh(&sum)?,
            Node::Branch(..) => tree.weigh(&((sum << tree.precision()) / &tree.product), budget)?,
        }
        Ok(tree)
    }

    /// With the sum of `product / prime`, which has the residue of that term modulo each prime.
    fn unweighed(primes: &[u64], is_used_often: bool, budget: &Budget) -> Result<(Tree, Integer)> {
        budget.check()?;
        if primes.len() <= if is_used_often { 96 } else { 24 } {
            let product = primes.iter().fold(Integer::ONE, |product, &p| product * p as i64);
            let leaf = Leaf::new(primes, &product, is_used_often);
            let sum = leaf.sum_of_cofactors();
            return Ok((Tree { node: Node::Leaf(leaf), product }, sum));
        }
        let (first, second) = primes.split_at(primes.len() / 2);
        let build = |half| Tree::unweighed(half, is_used_often, budget);
        let [(left, left_sum), (right, right_sum)] =
            both(primes.len(), || build(first), || build(second))?;
        let (product, sum) =
            (&left.product * &right.product, left_sum * &right.product + right_sum * &left.product);
        Ok((Tree { product, node: Node::Branch(Box::new([left, right]), first.len()) }, sum))
    }

    fn precision(&self) -> u64 {
        self.product.bits() + GUARD_BITS
    }

    /// `fraction` has the bits after the point of the whole tree's sum over this product, so that
    /// descending takes no division.
    fn weigh(&mut self, fraction: &Integer, budget: &Budget) -> Result<()> {
        budget.check()?;
        let precision = self.precision();
        match &mut self.node {
            Node::Leaf(leaf) => {
                leaf.weigh(&((((fraction * &self.product) >> (precision - 1)) + 1) >> 1))
            }
            Node::Branch(halves, count) => {
                let [left, right] = &mut **halves;
                let (left_product, right_product) = (left.product.clone(), right.product.clone());
                let descend = |half: &mut Tree, other: &Integer| {
                    let own = half.precision();
                    half.weigh(&((fraction * other) >> (precision - own)).low_bits(own), budget)
                };
                both(2 * *count, || descend(left, &right_product), || descend(right, &left_product))
                    .map(drop)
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
                let (a, b) = parallel::join(
                    if *count > 2000 { f64::INFINITY } else { 0.0 },
                    || left.weighted_sum(first) * &right.product,
                    || right.weighted_sum(second) * &left.product,
                );
                a + b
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
