//! The Chinese remainder theorem for many word primes, by a product tree.

use crate::{Budget, Error, Integer, Modulus, Multiplier, Result, parallel};
use smallvec::SmallVec;

/// Prepared to combine residues modulo distinct primes below 2^50.
pub struct Crt {
    product: Integer,
    way: Way,
}

enum Way {
    Single(Modulus),
    /// Two primes, and the inverse of the first modulo the second.
    Pair(u64, Modulus, Multiplier),
    Tree(Tree),
}

struct Tree {
    product: Integer,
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

impl Crt {
    /// `uses` is about how often [`combine`](Self::combine) will be called.
    pub fn new(primes: &[u64], uses: usize, budget: &Budget) -> Result<Crt> {
        Ok(match *primes {
            [p] => Crt { product: p.into(), way: Way::Single(Modulus::new(p)) },
            [p, q] => {
                let (product, q) = (Integer::from(p) * Integer::from(q), Modulus::new(q));
                let inverse = q.inverse(q.reduce(p)).ok_or(Error::DivisionByZero)?;
                Crt { product, way: Way::Pair(p, q, q.multiplier(inverse)) }
            }
            _ => {
                let mut tree = Tree::new(primes, if uses < 8 { 24 } else { 96 }, budget)?;
                tree.weigh(&Integer::ONE, budget)?;
                Crt { product: tree.product.clone(), way: Way::Tree(tree) }
            }
        })
    }

    pub fn product(&self) -> &Integer {
        &self.product
    }

    /// The numbers that have one row of residues for each prime.
    pub fn combine_rows(
        primes: &[u64],
        rows: &[Vec<u64>],
        budget: &Budget,
    ) -> Result<Vec<Integer>> {
        let (length, each) = (rows[0].len(), 10 * primes.len() + primes.len().pow(2) / 2);
        let (crt, piece) = (Crt::new(primes, length, budget)?, 100_000usize.div_ceil(each));
        let pieces = parallel::map(length.div_ceil(piece), (length * each) as f64, |index| {
            budget.check()?;
            let mut residues = vec![0; rows.len()];
            let number = |k: usize| {
                residues.iter_mut().zip(rows).for_each(|(residue, row)| *residue = row[k]);
                if residues.iter().all(|&residue| residue == 0) {
                    Integer::ZERO
                } else {
                    crt.combine(&residues)
                }
            };
            Ok(Vec::from_iter((index * piece..length.min((index + 1) * piece)).map(number)))
        })?;
        Ok(parallel::joined(pieces))
    }

    /// The number with these residues, provided that its size is below a quarter of the product.
    #[inline]
    pub fn combine(&self, residues: &[u64]) -> Integer {
        match &self.way {
            Way::Single(p) => p.symmetric(residues[0]).into(),
            Way::Pair(p, q, inverse) => {
                let digit = q.mul_prepared(q.sub(residues[1], q.reduce(residues[0])), *inverse);
                (i128::from(q.symmetric(digit)) * i128::from(*p) + i128::from(residues[0])).into()
            }
            Way::Tree(tree) => tree.combine(residues),
        }
    }
}

impl Tree {
    fn new(primes: &[u64], leaf_size: usize, budget: &Budget) -> Result<Tree> {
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
    fn weigh(&mut self, outside: &Integer, budget: &Budget) -> Result<()> {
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

    fn combine(&self, residues: &[u64]) -> Integer {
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
    let (first, second) =
        if primes > 500 { rayon::join(first, second) } else { (first(), second()) };
    Ok([first?, second?])
}

impl Leaf {
    fn new(primes: &[u64], product: &Integer) -> Leaf {
        let limbs: Vec<u64> = product.limbs().chain([0]).collect();
        let width = primes.len() + 1;
        let mut columns = vec![0; limbs.len() * width];
        for (index, &prime) in primes.iter().enumerate() {
            // Exact division from the low end, by the inverse modulo 2^64.
            let (inverse, mut carry) = (crate::modulus::inverse_modulo_word(prime), 0);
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

    /// The sum of `residue weight product / prime`, less the nearest multiple of the product.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, proth};

    #[test]
    fn recovers_planted_numbers() -> Result<()> {
        let (random, budget) = (&mut Random::new(1), Budget::default());
        for bits in [0, 46, 47, 48, 95, 96, 200, 1170, 5000, 40_000] {
            let primes = proth::primes(proth::count_for(bits as f64), &budget)?;
            let crt = Crt::new(&primes, bits as usize % 16, &budget)?;
            for size in [0, bits / 2, bits, bits, bits, bits] {
                let value = random.signed_bits(size);
                let residues: Vec<u64> =
                    primes.iter().map(|&p| Modulus::new(p).residue(&value)).collect();
                assert_eq!(crt.combine(&residues), value);
            }
        }
        Ok(())
    }
}
