//! The chain from Brown's subresultant remainder sequence.

use super::Part;
use super::output::Chain;
use crate::sequence::{Remainders, Scale, Subresultant, lazard_power};
use habicht_rings::{Domain, Result};

pub fn fill<R: Domain>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    chain: &mut Chain<R::Elem>,
) -> Result<()> {
    let mut remainders = Remainders::new(ring, f, g, chain.pair.part == Part::Cofactors);
    let mut divisors = Subresultant { principal: ring.one() };
    let progress = ring.budget().task("PRS", (g.len() - chain.lowest()) as u64);
    while remainders.members[1].len() > chain.lowest() + 1 {
        remainders.advance(ring, &mut divisors)?;
        let [above, member] = &remainders.members;
        let cofactors = remainders.cofactors.as_ref().map(|both| &both[1][..]);
        chain.record(above.len() - 2, member, cofactors, |poly| Ok(poly.to_vec()))?;
        let gap = (above.len() - member.len()) as u64;
        if let Some(leading) = member.last().filter(|_| gap > 1) {
            chain.record(member.len() - 1, member, cofactors, |poly| {
                let multiplier = lazard_power(ring, leading, &divisors.principal, gap - 1)?;
                Scale { multiplier, divisor: divisors.principal.clone() }.apply(ring, poly)
            })?;
        }
        progress.advance(gap)?;
    }
    Ok(())
}
