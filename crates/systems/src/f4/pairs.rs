//! The critical pairs (R. Gebauer and H. M. Möller, "On an installation of Buchberger's
//! algorithm").

use super::Basis;
use crate::monomials::{Id, are_coprime, degree, divides, mask};

struct Pair {
    members: [usize; 2],
    /// The least common multiple of their leading monomials, with its mask and degree.
    multiple: Id,
    mask: u64,
    degree: u64,
}

#[derive(Default)]
pub struct Pairs(Vec<Pair>);

fn lcm<'a>(a: &'a [u32], b: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
    a.iter().zip(b).map(|(a, b)| *a.max(b))
}

impl Pairs {
    pub fn least_degree(&self) -> Option<u64> {
        self.0.iter().map(|pair| pair.degree).min()
    }

    /// Removes the pairs of one degree. Gives their multiples, ascending, each with the elements
    /// that meet in it.
    pub fn take(&mut self, degree: u64, basis: &Basis) -> Vec<(Id, Vec<usize>)> {
        let mut taken = Vec::from_iter(self.0.extract_if(.., |pair| pair.degree == degree));
        let multiple = |pair: &Pair| basis.monomials.get(pair.multiple);
        taken.sort_by(|a, b| basis.order.compare(multiple(a), multiple(b)));
        let group = |pairs: &[Pair]| {
            let mut members = Vec::from_iter(pairs.iter().flat_map(|pair| pair.members));
            members.sort();
            members.dedup();
            (pairs[0].multiple, members)
        };
        taken.chunk_by(|a, b| a.multiple == b.multiple).map(group).collect()
    }

    /// For the element that joins the basis next, with this leading monomial.
    pub fn update(&mut self, basis: &mut Basis, head: Id) {
        let (head, count) = (basis.monomials.get(head).to_vec(), basis.monomials.variables());
        let own = mask(&head);
        self.0.retain(|pair| {
            let multiple = basis.monomials.get(pair.multiple);
            let is_same = |&i: &usize| lcm(basis.head(i), &head).eq(multiple.iter().copied());
            own & !pair.mask != 0 || !divides(&head, multiple) || pair.members.iter().any(is_same)
        });
        let (mut multiples, mut candidates) = (Vec::new(), Vec::new());
        for (place, &(other, i)) in basis.minimal.iter().enumerate() {
            multiples.extend(lcm(basis.head(i), &head));
            let is_needed = !are_coprime(basis.head(i), &head);
            candidates.push((degree(&multiples[place * count..]), is_needed, place, own | other));
        }
        // Among equal multiples, one of coprime monomials comes first and rules out the others.
        candidates.sort_unstable();
        let multiple = |place: usize| &multiples[place * count..][..count];
        let mut kept: Vec<(u64, usize)> = Vec::new();
        for (degree, is_needed, place, mask) in candidates {
            if kept.iter().any(|k| k.0 & !mask == 0 && divides(multiple(k.1), multiple(place))) {
                continue;
            }
            kept.push((mask, place));
            if is_needed {
                let members = [basis.minimal[place].1, basis.elements.len()];
                let multiple = basis.monomials.insert(multiple(place));
                self.0.push(Pair { members, multiple, mask, degree });
            }
        }
    }
}
