//! Quadratic Hensel lifting of a factorisation, along a binary tree.

use habicht_poly::{dense, gcd};
use habicht_rings::{Base, Field, FiniteField, Integer, Residues, Result, with_residues};

type Dense = Vec<Integer>;

/// A monic product of modular factors.
pub struct Tree {
    product: Dense,
    /// The two halves, and `[s, t]` with `s left + t right = 1`.
    split: Option<Box<([Tree; 2], [Dense; 2])>>,
}

impl Tree {
    /// Joins the two smallest products first, so that large factors stay near the root.
    pub fn new<F: Field<Elem = u64>>(field: &F, factors: Vec<Vec<u64>>) -> Result<Tree> {
        let wide = |f: &[u64]| Dense::from_iter(f.iter().map(|&c| Integer::from(c)));
        let mut trees: Vec<_> =
            factors.into_iter().map(|f| (Tree { product: wide(&f), split: None }, f)).collect();
        while trees.len() > 1 {
            trees.sort_by_key(|tree| tree.1.len());
            let ((left, a), (right, b)) = (trees.remove(0), trees.remove(0));
            let ([_, s, t], product) =
                (gcd::extended_over_field(field, &a, &b)?, dense::mul(field, &a, &b)?);
            let split = Some(Box::new(([left, right], [wide(&s), wide(&t)])));
            trees.push((Tree { product: wide(&product), split }, product));
        }
        Ok(trees.remove(0).0)
    }

    pub fn leaves(&self) -> Vec<&[Integer]> {
        match &self.split {
            Some(split) => split.0.iter().flat_map(Tree::leaves).collect(),
            None => vec![&self.product],
        }
    }

    /// From the modulus of `known` to its square, for which `product` is given. The cofactors,
    /// which the last step does not need, lag: they are first lifted to `known`.
    pub fn lift(&mut self, product: Dense, known: &Residues) -> Result<()> {
        if let Some(split) = &mut self.split {
            let ([left, right], cofactors) = &mut **split;
            let integers = habicht_rings::Integers(known.budget.clone());
            let defect = dense::sub(
                &integers,
                &product,
                &dense::mul(&integers, &left.product, &right.product)?,
            );
            let defect: Dense = defect.iter().map(|c| c.div_exact(&known.modulus)).collect();
            let factors = [&left.product[..], &right.product];
            let steps = with_residues!(
                Base::modulo(known.modulus.clone()).scalars(&known.budget),
                |field| corrections(field, factors, cofactors, &defect)?,
                unreachable!("there is a modulus")
            );
            for (child, step) in [left, right].into_iter().zip(steps) {
                let lifted = dense::add(
                    &integers,
                    &child.product,
                    &dense::scale(&integers, &step, &known.modulus)?,
                );
                child.lift(lifted, known)?;
            }
        }
        self.product = product;
        Ok(())
    }
}

/// Brings the cofactors up to date, and gives `[a, b]` with `a h + b g = defect`.
fn corrections<R: FiniteField<Elem: Into<Integer>>>(
    ring: &R,
    factors: [&[Integer]; 2],
    cofactors: &mut [Dense; 2],
    defect: &[Integer],
) -> Result<[Dense; 2]> {
    let narrow = |f: &[Integer]| dense::trimmed(ring, f.iter().map(|c| ring.integer(c)).collect());
    let wide = |f: Vec<R::Elem>| Dense::from_iter(f.into_iter().map(Into::into));
    let ([g, h], [s, t], defect) =
        (factors.map(narrow), cofactors.each_ref().map(|c| narrow(c)), narrow(defect));
    // Only g, the smaller factor, is divided by; b has a lower degree than h, so low terms suffice.
    let solve = |e: &[R::Elem], s: &[R::Elem], t: &[R::Elem]| -> Result<[Vec<R::Elem>; 2]> {
        let (quotient, a) = dense::div_rem(ring, &dense::mul(ring, e, t)?, &g)?;
        let low = |p: &[R::Elem], q: &[R::Elem]| ring.low_product(p, q, h.len() - 1);
        Ok([a, dense::add(ring, &low(e, s)?, &low(&quotient, &h)?)])
    };
    let near_one = dense::add(ring, &dense::mul(ring, &s, &g)?, &dense::mul(ring, &t, &h)?);
    let [more_t, more_s] = solve(&dense::sub(ring, &[ring.one()], &near_one), &s, &t)?;
    let (s, t) = (dense::add(ring, &s, &more_s), dense::add(ring, &t, &more_t));
    let steps = solve(&defect, &s, &t)?;
    *cofactors = [s, t].map(wide);
    Ok(steps.map(wide))
}
