//! Irreducible factors over a tower that is a field: by norms in one variable (Trager, "Algebraic
//! factoring and rational function integration"), and by lifting in several.

use super::lifting::{Point, Points};
use crate::factor::{factor, square_free};
use crate::triangular::{Attempt, Triangular};
use habicht_poly::{Poly, subsets};
use habicht_rings::{Integer, Random, Ring};

impl Triangular {
    /// The monic irreducible factors of a monic square-free polynomial.
    pub(super) fn irreducibles(&self, f: &Poly) -> Attempt<Vec<Poly>> {
        let (unknowns, x) = (self.unknowns(f), self.main_unknown(f));
        if unknowns.len() == 1 {
            return self.irreducibles_in(x, f);
        }
        let content = self.content(&[f], x)?;
        if !content.is_one() {
            let rest = self.cofactor(f, &content)?;
            return Ok([self.irreducibles(&content)?, self.irreducibles(&rest)?].concat());
        } else if f.degree(x) == 1 {
            return Ok(vec![f.clone()]);
        }
        // Each subset of the image's factors costs a lifting, so many of them call for more points.
        const FEW_IMAGES: usize = 6;
        let (mut points, mut tried) = (Points::new(&unknowns, x), Vec::<(Point, Vec<Poly>)>::new());
        while tried.iter().all(|own| own.1.len() > FEW_IMAGES * tried.len()) {
            let point = points.draw();
            if tried.iter().all(|own| own.0 != point)
                && let Some(image) = self.at(f, x, &point)?
                && self.gcd_in(x, &image, &image.derivative(x))?.is_one()
            {
                tried.push((point, self.irreducibles_in(x, &self.monic(image)?)?));
            }
        }
        let (point, mut images) =
            tried.into_iter().min_by_key(|own| own.1.len()).unwrap_or_default();
        // Small subsets come first, so each find is irreducible.
        let (mut rest, mut found, mut size) = (f.clone(), Vec::new(), 1);
        'search: while 2 * size <= images.len() {
            for subset in subsets(images.len(), size) {
                let chosen = Vec::from_iter(subset.iter().map(|&i| images[i].clone()));
                let image = self.primitive(self.ring.product(&chosen)?)?;
                let Some(multiple) = self.lift(&rest, x, &point, &image)? else { continue };
                let factor = self.primitive_in(&multiple, x)?;
                if let Some(quotient) = self.divide(&rest, &factor)? {
                    subset.iter().rev().for_each(|&i| drop(images.remove(i)));
                    found.push(factor);
                    rest = self.primitive(quotient.numerator)?;
                    continue 'search;
                }
            }
            size += 1;
        }
        found.push(rest);
        Ok(found)
    }

    /// Climbs the tower from the lowest level that holds the coefficients, since factors that are
    /// found low make the norms above them small.
    fn irreducibles_in(&self, x: usize, f: &Poly) -> Attempt<Vec<Poly>> {
        let start = self.relations.iter().rposition(|(y, _)| f.degree(*y) > 0).map_or(0, |i| i + 1);
        let (mut found, mut open) = (Vec::new(), vec![f.clone()]);
        for count in start..=self.relations.len() {
            let lower = self.below(count);
            if count > start && lower.dimension() == self.below(count - 1).dimension() {
                continue;
            }
            for g in std::mem::take(&mut open) {
                if g.degree(x) == 1 || count > 0 && lower.is_evidently_irreducible(&g, x)? {
                    open.push(g);
                } else {
                    open.extend(lower.split_by_norm(x, &g)?);
                }
            }
            found.extend(open.extract_if(.., |g| g.degree(x) == 1));
        }
        Ok([found, open].concat())
    }

    /// Once a shift makes the norm square-free, each of its factors holds exactly one factor of
    /// `f`.
    fn split_by_norm(&self, x: usize, f: &Poly) -> Attempt<Vec<Poly>> {
        let (ring, random) = (&self.ring, &mut Random::new(1));
        let levels = Vec::from_iter(self.relations.iter().filter(|(y, own)| own.degree(*y) > 1));
        if levels.is_empty() {
            return Ok(factor(ring, f)?.factors.into_iter().map(|factor| factor.0).collect());
        }
        ring.budget().check_degree(self.dimension() * f.degree(x) as f64)?;
        let mut spread = 1;
        let (shift, mut rest, norm) = loop {
            let weight = |(i, (y, _)): (u64, &&(usize, Poly))| {
                ring.variable(*y).scale(&Integer::from(1 + i % 4 + random.below(spread)))
            };
            let shift =
                Poly::sum(ring.variables(), &Vec::from_iter((0..).zip(&levels).map(weight)));
            let moved = self.substitute(f, x, &(&ring.variable(x) + &shift))?;
            let norm = self.norm(&moved)?;
            if norm.degree(x) as f64 == self.dimension() * f.degree(x) as f64
                && square_free(ring, &norm)?.factors.iter().all(|part| part.1 == 1)
            {
                break (shift, moved, norm);
            }
            spread += 2 + spread / 2;
        };
        let (mut parts, mut factors) = (factor(ring, &norm)?.factors, Vec::new());
        parts.sort_by_key(|(part, _)| part.degree(x));
        for (part, _) in &parts[..parts.len() - 1] {
            factors.push(self.gcd_in(x, &rest, part)?);
            rest = self.cofactor(&rest, &factors[factors.len() - 1])?;
        }
        let back = |g: &Poly| Ok(self.substitute(g, x, &(&ring.variable(x) - &shift))?);
        factors.iter().chain([&rest]).map(back).collect()
    }
}
