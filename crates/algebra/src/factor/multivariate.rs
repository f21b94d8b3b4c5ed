//! Factoring square-free polynomials in several variables, from a univariate image.

use super::kronecker::Kronecker;
use super::lifting::{Lifting, primitive_in};
use super::univariate;
use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::{Domain, GcdDomain, Integer, Random, Result, Ring, primes};

/// The irreducible factors of a square-free polynomial that is primitive and positive, or monic.
pub fn irreducibles(ring: &PolyRing, f: Poly) -> Result<Vec<Poly>> {
    let (degrees, count) = (f.degrees(), ring.variables());
    let used: Vec<usize> = (0..count).filter(|&v| degrees[v] > 0).collect();
    if let [x] = used[..] {
        let factors = univariate::irreducibles(ring, &f.to_univariate(x, ring.budget())?)?;
        return Ok(factors.into_iter().map(|g| Poly::from_univariate(count, x, g)).collect());
    }
    for &x in &used {
        let content = gcd::content_in(ring, &f, x)?;
        if !content.is_constant() {
            let rest = ring.div_exact(&f, &content)?;
            return Ok([irreducibles(ring, content)?, irreducibles(ring, rest)?].concat());
        } else if degrees[x] == 1 {
            return Ok(vec![f]);
        }
    }
    let (lowest, highest) = f.total_degree_range();
    if lowest == highest {
        // A homogeneous polynomial factors like its value at 1 in one variable.
        let affine = ring.normalize(ring.substitute(&f, used[0], &ring.one())?)?;
        let homogeneous = |g: Poly| {
            let degree = g.total_degree();
            ring.normalize(g.map_exponents(count, |old, new| {
                new.copy_from_slice(old);
                new[used[0]] = degree - old.iter().sum::<u64>();
            }))
        };
        return irreducibles(ring, affine)?.into_iter().map(homogeneous).collect();
    }
    let mut ranked = used.clone();
    ranked.sort_by_cached_key(|&x| (f.leading_coefficient_in(x).total_degree(), degrees[x]));
    let random = &mut Random::new(f.len() as u64);
    for &x in &ranked {
        if let Some(image) = Image::find(ring, &f, x, random)? {
            return image.lift(ring, f);
        }
    }
    without_good_point(ring, &f, &ranked, random)
}

/// A small field may have no good point. A change `y -> y + q(x)` of the variables often makes one.
fn without_good_point(
    ring: &PolyRing,
    f: &Poly,
    variables: &[usize],
    random: &mut Random,
) -> Result<Vec<Poly>> {
    let (x, p) = (variables[0], ring.base().modulus().cloned().unwrap_or(Integer::small(100)));
    let mut offsets = |length: usize| {
        let mut offset = || {
            Poly::from_univariate(
                ring.variables(),
                x,
                Vec::from_iter((0..length).map(|_| random.integer_below(&p))),
            )
        };
        Vec::from_iter(variables[1..].iter().map(|&y| (y, offset())))
    };
    let moved = |f: &Poly, offsets: &[(usize, Poly)], back: bool| {
        let step = |f: Poly, (y, q): &(usize, Poly)| {
            ring.substitute(&f, *y, &ring.add(&ring.variable(*y), &ring.neg_if(back, q.clone())))
        };
        ring.normalize(offsets.iter().try_fold(f.clone(), step)?)
    };
    for attempt in 8..24 {
        let offsets = offsets(attempt / 4);
        let changed = moved(f, &offsets, false)?;
        if gcd::content_in(ring, &changed, x)?.is_constant()
            && let Some(image) = Image::find(ring, &changed, x, &mut Random::new(attempt as u64))?
        {
            return image.lift(ring, changed)?.iter().map(|g| moved(g, &offsets, true)).collect();
        }
    }
    let mut best = (Kronecker::new(ring, f.clone())?, Vec::new());
    for attempt in 4..16 {
        let offsets = offsets(attempt / 4);
        let other = Kronecker::new(ring, moved(f, &offsets, false)?)?;
        if other.pieces.len() < best.0.pieces.len() {
            best = (other, offsets);
        }
    }
    best.0.irreducibles(ring)?.iter().map(|g| moved(g, &best.1, true)).collect()
}

/// The factors of a polynomial in `x` at a point that keeps its degree and keeps it square-free.
struct Image {
    x: usize,
    point: Vec<Integer>,
    factors: Vec<Poly>,
    /// The degrees that a true factor can have, going by all images seen.
    possible: Vec<bool>,
}

impl Image {
    /// The best of a few images. Zeros are preferred, since they keep the polynomial sparse.
    fn find(ring: &PolyRing, f: &Poly, x: usize, random: &mut Random) -> Result<Option<Image>> {
        const ATTEMPTS: u64 = 40;
        let (degrees, budget) = (f.degrees(), ring.budget());
        budget.check_degree(degrees[x] as f64)?;
        let (mut best, mut possible) = (None::<Image>, vec![true; degrees[x] as usize + 1]);
        let mut wanted = if ring.base().is_modular() { 8 } else { 2 };
        let mut seen = hashbrown::HashSet::new();
        for attempt in 0..ATTEMPTS {
            let mut coordinate = |v: usize| match v == x
                || degrees[v] == 0
                || best.is_none() && random.below(10) >= attempt
            {
                true => Integer::ZERO,
                false => random.signed_bits(2 + attempt / 3),
            };
            let point: Vec<Integer> = (0..ring.variables()).map(&mut coordinate).collect();
            if !seen.insert(Vec::from_iter(point.iter().map(|value| ring.integer(value)))) {
                continue;
            }
            let mut others = (0..ring.variables()).filter(|&v| v != x && degrees[v] > 0);
            let image = others
                .try_fold(f.clone(), |f, v| ring.substitute(&f, v, &ring.integer(&point[v])))?;
            if image.degree(x) < degrees[x]
                || !gcd::cofactors(ring, &image, &ring.reduce(image.derivative(x)))?[0]
                    .is_constant()
            {
                continue;
            }
            let factors = irreducibles(ring, primitive_in(ring, &image, x)?)?;
            super::keep_subset_sums(&mut possible, factors.iter().map(|g| g.degree(x) as usize));
            let chosen = best.filter(|best| best.factors.len() <= factors.len());
            best = chosen.or(Some(Image { x, point, factors, possible: Vec::new() }));
            wanted -= 1;
            if wanted == 0 || !possible[1..possible.len() - 1].contains(&true) {
                break;
            }
        }
        Ok(best.map(|best| Image { possible, ..best }))
    }

    /// Tries the subsets of the image's factors, smallest first, so each find is irreducible.
    fn lift(mut self, ring: &PolyRing, mut f: Poly) -> Result<Vec<Poly>> {
        let (mut found, mut size, mut lifting) = (Vec::new(), 1, None);
        let mut words =
            (f.height_bits() / 2 + f.leading_coefficient_in(self.x).height_bits()) / 61 + 1;
        'search: while 2 * size <= self.factors.len() {
            for subset in habicht_poly::subsets(self.factors.len(), size) {
                ring.budget().check()?;
                if !self.possible
                    [subset.iter().map(|&i| self.factors[i].degree(self.x) as usize).sum::<usize>()]
                {
                    continue;
                }
                let image =
                    ring.product(&Vec::from_iter(subset.iter().map(|&i| self.factors[i].clone())))?;
                loop {
                    let start = || {
                        let mut residues = ring.clone();
                        if ring.base().is_integers() {
                            let prime = lifting_prime(ring, &f, &self.factors)?;
                            residues = ring.with_base(Some(prime.pow(words)));
                        }
                        Lifting::new(residues, &f, self.x, &self.point)
                    };
                    let current = lifting.take().map_or_else(start, Ok)?;
                    let Some(multiple) = lifting
                        .insert(current)
                        .factor(&image.to_univariate(self.x, ring.budget())?)?
                    else {
                        break;
                    };
                    let factor = primitive_in(ring, &ring.reduce(multiple), self.x)?;
                    if let Some(quotient) = ring.divide(&f, &factor)? {
                        subset.iter().rev().for_each(|&i| drop(self.factors.remove(i)));
                        found.push(factor);
                        (f, lifting) = (quotient, None);
                        continue 'search;
                    }
                    // A splitting modulo the prime power that fails over Z may need more digits.
                    if ring.base().is_modular()
                        || 60.0 * words as f64
                            > 2.0 * (f.log2_norm() + f.degrees().iter().sum::<u64>() as f64 + 1.0)
                    {
                        break;
                    }
                    (words, lifting) = (2 * words, None);
                }
            }
            size += 1;
        }
        found.push(f);
        Ok(found)
    }
}

/// The search for a lifting prime starts here, so that each has more than 60 bits.
pub(super) const LIFTING_PRIMES_FROM: i64 = 1 << 61;

/// A prime at which no term of `f` vanishes, so that the degrees of its factors still add up, and
/// at which the factors of its image keep their degrees and stay coprime.
fn lifting_prime(ring: &PolyRing, f: &Poly, factors: &[Poly]) -> Result<Integer> {
    let (mut prime, image) = (Integer::small(LIFTING_PRIMES_FROM), ring.product(factors)?);
    let x = image.main_variable().unwrap_or(0);
    loop {
        prime = primes::next_prime(&prime, ring.budget())?;
        let field = ring.with_base(Some(prime.clone()));
        let reduced = field.reduce(image.clone());
        if field.reduce(f.clone()).len() == f.len()
            && reduced.degree(x) == image.degree(x)
            && field.gcd(&reduced, &field.reduce(reduced.derivative(x)))?.is_constant()
        {
            return Ok(prime);
        }
    }
}
