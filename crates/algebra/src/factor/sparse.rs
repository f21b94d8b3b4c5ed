//! Lifts the factors of one univariate image to all variables, over a finite field.
//!
//! One variable after another is restored. The monomials in the earlier ones are known from the
//! step before, so a few bivariate liftings determine their coefficients (Monagan and Tuncer, "The
//! complexity of sparse Hensel lifting and sparse polynomial factorization").

use super::bivariate::{Lifted, Rows, monic_at};
use habicht_poly::gcd::Weights;
use habicht_poly::{Poly, dense};
use habicht_rings::{FiniteField, Random, Result};

/// The exponents of the restored variables in each term, with its coefficient.
type Terms<E> = Vec<(Vec<u32>, E)>;

/// A factor times the leading coefficients of the others, by powers of x.
pub type Factor<E> = Vec<Terms<E>>;

/// A monic factor of the image at the present point, and the first images that it stands for.
#[derive(Clone)]
pub struct Class<E> {
    pub members: Vec<usize>,
    pub image: Vec<E>,
}

/// A polynomial over a field, a point, and the factors there.
pub struct SparseLifting<'a, F: FiniteField> {
    field: &'a F,
    coefficients: Vec<F::Elem>,
    /// The exponent of x in each term.
    of_x: Vec<u32>,
    /// The same for the other variables, in the order in which they are restored.
    columns: Vec<Vec<u32>>,
    point: Vec<F::Elem>,
    pub classes: Vec<Class<F::Elem>>,
}

impl<'a, F: FiniteField> SparseLifting<'a, F> {
    pub fn new(
        field: &'a F,
        f: &Poly,
        x: usize,
        others: &[usize],
        point: Vec<F::Elem>,
    ) -> Result<Self> {
        let column = |v: usize| {
            field.budget().check_degree(f.degree(v) as f64)?;
            Ok(Vec::from_iter(f.exponents_of(v).map(|e| e as u32)))
        };
        Ok(SparseLifting {
            field,
            coefficients: f.coefficients().iter().map(|c| field.integer(c)).collect(),
            of_x: column(x)?,
            columns: others.iter().map(|&v| column(v)).collect::<Result<_>>()?,
            point,
            classes: Vec::new(),
        })
    }

    /// Multiplies each term by the power that it holds of a value for one variable.
    fn put(&self, terms: &mut [F::Elem], variable: usize, value: &F::Elem) -> Result<()> {
        let column = &self.columns[variable];
        let powers = self.field.powers(value, column.iter().copied().max().unwrap_or(0).into())?;
        self.field.budget().check()?;
        for (term, &exponent) in terms.iter_mut().zip(column).filter(|(_, e)| **e > 0) {
            *term = self.field.mul(term, &powers[exponent as usize])?;
        }
        Ok(())
    }

    /// The terms with the point's values for some variables.
    fn at_point(&self, variables: impl Iterator<Item = usize>) -> Result<Vec<F::Elem>> {
        let mut terms = self.coefficients.clone();
        variables.into_iter().try_for_each(|v| self.put(&mut terms, v, &self.point[v]))?;
        Ok(terms)
    }

    /// The sum of some values of the terms, by the powers in a column and by those of x.
    fn rows(&self, terms: &[F::Elem], column: &[u32]) -> Result<Rows<F::Elem>> {
        let [height, width] =
            [column, &self.of_x].map(|all| all.iter().max().map_or(1, |&e| e as usize + 1));
        self.field.budget().check_terms(height as f64 * width as f64)?;
        let mut rows = vec![vec![self.field.zero(); width]; height];
        for ((term, &y), &x) in terms.iter().zip(column).zip(&self.of_x) {
            let entry = &mut rows[y as usize][x as usize];
            *entry = self.field.add(entry, term);
        }
        let mut rows = Vec::from_iter(rows.into_iter().map(|row| dense::trimmed(self.field, row)));
        rows.truncate(rows.iter().rposition(|row| !row.is_empty()).map_or(1, |last| last + 1));
        Ok(rows)
    }

    /// The polynomial in x at the point.
    pub fn image(&self) -> Result<Vec<F::Elem>> {
        Ok(self.rows(&self.at_point(0..self.point.len())?, &vec![0; self.of_x.len()])?.remove(0))
    }

    /// Joins the classes in each group.
    pub fn join(&mut self, groups: &[Vec<usize>]) -> Result<()> {
        let joined = |group: &Vec<usize>| {
            let mut members =
                Vec::from_iter(group.iter().flat_map(|&i| self.classes[i].members.clone()));
            members.sort_unstable();
            let times = |product: Vec<_>, &i: &usize| {
                dense::mul(self.field, &product, &self.classes[i].image)
            };
            Ok(Class { members, image: group.iter().try_fold(vec![self.field.one()], times)? })
        };
        self.classes = groups.iter().map(joined).collect::<Result<_>>()?;
        // The last class is never interpolated, so it should be the largest.
        self.classes.sort_by(|a, b| (a.image.len(), &a.members).cmp(&(b.image.len(), &b.members)));
        Ok(())
    }

    fn images(&self) -> Vec<Vec<F::Elem>> {
        self.classes.iter().map(|class| class.image.clone()).collect()
    }

    /// Moves to a random point, along one axis after another, and joins the classes that belong to
    /// one factor on an axis. A true factor stays a union of classes. Tells whether all went well.
    fn wander(&mut self, random: &mut Random) -> Result<bool> {
        let (field, count) = (self.field, self.point.len());
        for v in (0..count).rev() {
            let line =
                self.rows(&self.at_point((0..count).filter(|&w| w != v))?, &self.columns[v])?;
            let mut spare = 1;
            let (lifted, groups) = loop {
                let lifted =
                    Lifted::new(field, line.clone(), &self.point[v], &self.images(), spare)?;
                let Some(lifted) = lifted else { return Ok(false) };
                match lifted.classes()? {
                    Some(groups) => break (lifted, groups),
                    // A series in a power of y has gaps, which look like its end.
                    None => spare *= 4,
                }
            };
            if groups.len() == 1 {
                return self.join(&groups).map(|()| true);
            }
            let (value, mut moved) = (field.random_unit(random), Vec::new());
            for group in &groups {
                let rows = lifted.factor(group)?;
                let Some(image) = rows.map_or(Ok(None), |rows| monic_at(field, &rows, &value))?
                else {
                    return Ok(false);
                };
                moved.push(Class {
                    members: group.iter().flat_map(|&i| self.classes[i].members.clone()).collect(),
                    image,
                });
            }
            (self.point[v], self.classes) = (value, moved);
            self.join(&Vec::from_iter((0..groups.len()).map(|i| vec![i])))?;
        }
        Ok(true)
    }

    /// Joins the classes of each factor, and gives all factors but the last, if the points are
    /// lucky. They have the images of their classes, but nothing here proves them.
    pub fn factors(&mut self, random: &mut Random) -> Result<Option<Vec<Factor<F::Elem>>>> {
        // The first axes pass through the given point, which may be too special to join all.
        for _ in 0..2 {
            if self.classes.len() > 1 && !self.wander(random)? {
                return Ok(None);
            } else if self.classes.len() == 1 {
                return Ok(Some(Vec::new()));
            } else if let Some(factors) = self.restore_all(random)? {
                return Ok(Some(factors));
            }
        }
        Ok(None)
    }

    fn restore_all(&self, random: &mut Random) -> Result<Option<Vec<Factor<F::Elem>>>> {
        let (leading, known) = (self.image()?.pop(), &self.classes[..self.classes.len() - 1]);
        let Some(leading) = leading else { return Ok(None) };
        let start = |class: &Class<F::Elem>| {
            let terms =
                |c: F::Elem| Vec::from_iter((!self.field.is_zero(&c)).then_some((vec![], c)));
            Ok(dense::scale(self.field, &class.image, &leading)?.into_iter().map(terms).collect())
        };
        let mut factors = known.iter().map(start).collect::<Result<Vec<Factor<F::Elem>>>>()?;
        for v in 0..self.point.len() {
            let Some(wider) = self.restore(v, &factors, random)? else { return Ok(None) };
            factors = wider;
        }
        Ok(Some(factors))
    }

    /// The factors with one more variable, from their images at the powers of a random point.
    fn restore(
        &self,
        v: usize,
        factors: &[Factor<F::Elem>],
        random: &mut Random,
    ) -> Result<Option<Vec<Factor<F::Elem>>>> {
        let field = self.field;
        let base = Vec::from_iter((0..v).map(|_| field.random_unit(random)));
        let mut ratios = vec![field.one(); self.coefficients.len()];
        (0..v).try_for_each(|w| self.put(&mut ratios, w, &base[w]))?;
        let mut whole = Progression { values: self.at_point(v + 1..self.point.len())?, ratios };
        let progressions = |factor: &Factor<F::Elem>| {
            factor
                .iter()
                .map(|terms| Progression::of(field, terms, &base))
                .collect::<Result<Vec<_>>>()
        };
        let mut parts = factors.iter().map(progressions).collect::<Result<Vec<_>>>()?;
        // One image more than unknowns shows early that a monomial is missing.
        let count = factors.iter().flatten().map(Vec::len).max().unwrap_or(0) + usize::from(v > 0);
        let mut images = vec![Vec::new(); factors.len()];
        for _ in 0..count {
            whole.advance(field)?;
            let line = self.rows(&whole.values, &self.columns[v])?;
            let Some(mut rest) = monic_at(field, &line, &self.point[v])? else { return Ok(None) };
            let mut starts = Vec::new();
            for part in &mut parts {
                let image = part
                    .iter_mut()
                    .map(|terms| terms.advance(field))
                    .collect::<Result<Vec<_>>>()?;
                if field.is_zero(&image[image.len() - 1]) {
                    return Ok(None);
                }
                let (quotient, remainder) = dense::div_rem(field, &rest, &image)?;
                if !remainder.is_empty() || quotient.len() < 2 {
                    return Ok(None);
                }
                starts.push(dense::monic(field, &image)?);
                rest = quotient;
            }
            starts.push(dense::monic(field, &rest)?);
            let Some(lifted) = Lifted::new(field, line, &self.point[v], &starts, 0)? else {
                return Ok(None);
            };
            for (i, images) in images.iter_mut().enumerate() {
                images.extend(lifted.factor(&[i])?);
            }
        }
        let interpolated =
            factors.iter().zip(&parts).zip(&images).map(|((factor, part), images)| {
                let coefficient =
                    |k: usize| interpolate(field, &factor[k], &part[k].ratios, images, k);
                (0..factor.len()).map(coefficient).collect::<Result<Option<Vec<_>>>>()
            });
        interpolated.collect()
    }
}

/// The values of some terms at the powers of a point.
struct Progression<E> {
    values: Vec<E>,
    ratios: Vec<E>,
}

impl<E: Clone> Progression<E> {
    fn of<F: FiniteField<Elem = E>>(field: &F, terms: &Terms<E>, base: &[E]) -> Result<Self> {
        let ratio = |(exponents, _): &(Vec<u32>, E)| {
            let times = |product, (value, &e): (&E, &u32)| {
                field.mul(&product, &field.pow(value, e.into())?)
            };
            base.iter().zip(exponents).try_fold(field.one(), times)
        };
        let ratios = terms.iter().map(ratio).collect::<Result<_>>()?;
        Ok(Progression { values: terms.iter().map(|term| term.1.clone()).collect(), ratios })
    }

    /// Goes on to the next power, and gives the sum there.
    fn advance<F: FiniteField<Elem = E>>(&mut self, field: &F) -> Result<E> {
        let mut sum = field.zero();
        for (value, ratio) in self.values.iter_mut().zip(&self.ratios) {
            *value = field.mul(value, ratio)?;
            sum = field.add(&sum, value);
        }
        Ok(sum)
    }
}

/// The coefficient of `x^k` with one more variable, on the monomials that it had without it.
fn interpolate<F: FiniteField>(
    field: &F,
    terms: &Terms<F::Elem>,
    ratios: &[F::Elem],
    images: &[Rows<F::Elem>],
    k: usize,
) -> Result<Option<Terms<F::Elem>>> {
    let Some(solver) = Weights::new(field, ratios.to_vec())? else { return Ok(None) };
    let (inverses, mut found) = (field.inverses(ratios)?, Vec::new());
    for power in 0..images.iter().map(Vec::len).max().unwrap_or(0) {
        let entry = |image: &Rows<F::Elem>| image.get(power).and_then(|row| row.get(k)).cloned();
        let mut sequence =
            Vec::from_iter(images.iter().map(|image| entry(image).unwrap_or_else(|| field.zero())));
        if sequence.iter().all(|value| field.is_zero(value)) {
            continue;
        } else if sequence.len() == ratios.len() {
            // The first variable has one monomial to fit, and needs no check.
            sequence.push(field.mul(&sequence[0], &ratios[0])?);
        }
        let Some(weights) = solver.solve(field, &sequence)? else { return Ok(None) };
        for ((term, weight), inverse) in terms.iter().zip(weights).zip(&inverses) {
            if !field.is_zero(&weight) {
                found.push(([&term.0[..], &[power as u32]].concat(), field.mul(&weight, inverse)?));
            }
        }
    }
    Ok(Some(found))
}
