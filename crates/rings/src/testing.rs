//! What the tests of every crate share.

use crate::tuning::{Cutoffs, Instructions, Tuning};
use crate::{Budget, Domain, Product, Result};

const MULTIPLIER: &str = "HABICHT_TEST_MULTIPLIER";

/// The rounds of a random test: `usual` times the variable `HABICHT_TEST_MULTIPLIER`, rounded up.
pub fn rounds(usual: usize) -> usize {
    let Ok(text) = std::env::var(MULTIPLIER) else { return usual };
    match text.parse::<f64>() {
        Ok(factor) if factor > 0.0 => (usual as f64 * factor).ceil() as usize,
        _ => panic!("{MULTIPLIER} must be a positive number, not {text:?}"),
    }
}

/// The measured cutoffs and the eager ones, each with vector instructions and without.
pub fn budgets() -> [Budget; 4] {
    use Instructions::{Portable, Wide};
    let (measured, eager) = (Cutoffs::MEASURED, Cutoffs::EAGER);
    [(measured, Wide), (measured, Portable), (eager, Wide), (eager, Portable)].map(
        |(cutoffs, instructions)| {
            Budget::default().with_tuning(Tuning { cutoffs, instructions, ..Tuning::MEASURED })
        },
    )
}

/// A budget under which every algorithm draws these words first.
pub fn drawing_first(first_draws: Vec<u64>) -> Budget {
    Budget::default().with_tuning(Tuning { first_draws, ..Tuning::MEASURED })
}

/// The axiom suite that the tests of every ring run; panics where an axiom fails.
pub fn check_axioms<R: Domain>(ring: &R, mut sample: impl FnMut() -> R::Elem) -> Result<()> {
    for _ in 0..rounds(100) {
        let (a, b, c) = (sample(), sample(), sample());
        let (ab, ac) = (ring.mul(&a, &b)?, ring.mul(&a, &c)?);
        assert_eq!(ring.add(&a, &b), ring.add(&b, &a));
        assert_eq!(ring.add(&ring.add(&a, &b), &c), ring.add(&a, &ring.add(&b, &c)));
        assert_eq!(ring.add(&a, &ring.zero()), a);
        assert!(ring.is_zero(&ring.add(&a, &ring.neg(&a))));
        assert_eq!(ab, ring.mul(&b, &a)?);
        assert_eq!(ring.mul(&ab, &c)?, ring.mul(&ac, &b)?);
        assert_eq!(ring.mul(&a, &ring.one())?, a);
        assert_eq!(ring.mul(&a, &ring.add(&b, &c))?, ring.add(&ab, &ac));
        let fused = ring.sum_of_products(&[Product::plus(&a, &b), Product::minus(&a, &c)])?;
        assert_eq!(fused, ring.sub(&ab, &ac));
        assert_eq!(ring.pow(&a, 3)?, ring.mul(&a, &ring.mul(&a, &a)?)?);
        assert_eq!(ring.divide(&ab, &b)?, (!ring.is_zero(&b)).then_some(a));
    }
    Ok(())
}
