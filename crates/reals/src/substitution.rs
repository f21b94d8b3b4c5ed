//! Virtual substitution: a variable of degree at most 2 is replaced by finitely many test points
//! (Weispfenning, "Quantifier elimination for real algebra: the quadratic case and beyond").

use crate::formula::{Context, Formula, Id, Signs, Store, View, deep};
use habicht_poly::{Poly, pseudo};
use habicht_rings::{Result, Ring};

/// The root of a polynomial at which its slope has one of some signs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    id: Id,
    slopes: Signs,
    /// Whether the point lies infinitely close beside the root.
    is_beside: bool,
}

/// How one variable can be eliminated.
pub struct Plan {
    x: usize,
    candidates: Vec<Candidate>,
    /// The direction of a sweep along the line; 0 if equations give the candidates.
    direction: i32,
    pub cost: f64,
    /// Whether the degrees of the other variables stay as they are.
    pub is_linear: bool,
}

/// Polynomials of degree at most 2 in `x`, one of which vanishes wherever the formula holds.
fn equations(store: &Store, formula: Formula, x: usize, depth: usize) -> Option<Vec<Id>> {
    let inner = |part: Formula| deep(|| equations(store, part, x, depth.checked_sub(1)?));
    match store.view(formula) {
        _ if !store.mentions(formula, x) => None,
        View::Atom(id, Signs::ZERO) if store.entry(id).degree(x) <= 2 => Some(vec![id]),
        View::And(parts) => {
            let cost = |ids: &Vec<Id>| ids.iter().map(|&id| root_cost(store, id, x)).sum::<f64>();
            parts.into_iter().filter_map(inner).min_by(|a, b| cost(a).total_cmp(&cost(b)))
        }
        View::Or(parts) => Some(parts.into_iter().map(inner).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

/// The total degree of the leading coefficient.
fn leading_degree(store: &Store, id: Id, x: usize) -> u64 {
    let (entry, degree) = (store.entry(id), store.entry(id).degree(x));
    let leading = entry.terms.iter().filter(|term| term.powers.contains(&(x, degree)));
    let total = |powers: &[(usize, u64)]| powers.iter().map(|power| power.1).sum::<u64>();
    leading.map(|term| total(&term.powers) - degree).max().unwrap_or(0)
}

fn root_cost(store: &Store, id: Id, x: usize) -> f64 {
    let entry = store.entry(id);
    let growth = 1.0 + 2.0 * leading_degree(store, id, x) as f64 + entry.weight() as f64 / 16.0;
    growth * if entry.degree(x) == 2 { 8.0 } else { 1.0 }
}

impl Plan {
    /// For a formula in which `x` stands under no quantifier.
    pub fn new(store: &Store, formula: Formula, x: usize) -> Option<Plan> {
        let mut atoms = store.atoms(formula);
        atoms.retain(|atom| store.entry(atom.0).has(x));
        let highest = atoms.iter().map(|atom| store.entry(atom.0).degree(x)).max()?;
        let plan = |mut candidates: Vec<Candidate>, direction| {
            candidates.sort();
            candidates.dedup();
            let each = |own: &Candidate| {
                let is_double = own.slopes == Signs::NONZERO && store.entry(own.id).degree(x) == 2;
                root_cost(store, own.id, x) * if is_double { 2.0 } else { 1.0 }
            };
            let cost = candidates.iter().map(each).sum::<f64>()
                * if direction == 0 { 0.25 } else { 1.0 }
                * (highest as f64).sqrt();
            let is_linear = candidates.iter().all(|own| {
                store.entry(own.id).degree(x) == 1 && leading_degree(store, own.id, x) == 0
            });
            Plan { x, candidates, direction, cost, is_linear }
        };
        let root = |id| Candidate { id, slopes: Signs::NONZERO, is_beside: false };
        let solved = equations(store, formula, x, 4).map(|ids| ids.into_iter().map(root).collect());
        let sweep = |direction: i32| {
            // The points at which an atom turns true for one who moves in this direction.
            let entered = |&(id, signs): &(Id, Signs)| {
                let after = if signs.has(0) { -!signs } else { signs };
                let (slopes, entry) = (after.times(direction), store.entry(id));
                if entry.degree(x) == 1 && leading_degree(store, id, x) == 0 {
                    let slope = entry.poly.leading_coefficient_in(x).leading_coefficient();
                    slopes.has(slope.signum()).then_some(())?;
                }
                Some(Candidate { id, slopes, is_beside: !signs.has(0) })
            };
            (highest <= 2).then(|| plan(atoms.iter().filter_map(entered).collect(), direction))
        };
        let plans = [solved.map(|candidates| plan(candidates, 0)), sweep(1), sweep(-1)];
        plans.into_iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// Whether it makes more than one case.
    pub fn branches(&self) -> bool {
        self.direction != 0 && !self.candidates.is_empty() || self.candidates.len() > 1
    }

    /// Hands over formulas whose disjunction holds for some `x` just where this one does, until
    /// `take` says that it has enough. `x` stays only where an equation vanishes as a whole.
    pub fn run(
        &self,
        store: &mut Store,
        formula: Formula,
        context: &mut Context,
        take: &mut dyn FnMut(&mut Store, &mut Context, Formula) -> Result<bool>,
    ) -> Result<()> {
        let x = self.x;
        if self.direction != 0 {
            let far = at_infinity(store, formula, x, -self.direction)?;
            if take(store, context, far)? {
                return Ok(());
            }
        }
        for &Candidate { id, slopes, is_beside } in &self.candidates {
            let f = store.entry(id).poly.to_dense(x, store.budget())?;
            let mut cases = Vec::new();
            let mut above_vanishes = Formula::TRUE;
            if let [c, b, a] = &f[..] {
                let ring = store.ring();
                let radicand = &ring.mul(b, b)? - &ring.mul(a, c)?.scale(&4.into());
                above_vanishes = store.relation(a, Signs::ZERO)?;
                let is_real = store.relation(&radicand, Signs::NONNEGATIVE)?;
                let guard = store.and([!above_vanishes, is_real]);
                cases.extend([-1, 1].into_iter().filter(|&s| slopes.has(s)).map(|s| (guard, 3, s)));
            }
            let slopes = store.relation(&f[1], slopes)?;
            cases.push((store.and([above_vanishes, slopes]), 2, 0));
            for (guard, length, slope) in cases {
                let guard = store.simplified_in(guard, context)?;
                if guard == Formula::FALSE {
                    continue;
                }
                let side = if is_beside { self.direction } else { 0 };
                let point = TestPoint { f: &f[..length], slope, side };
                let there = point.put_into(store, formula, x)?;
                let case = store.and([guard, there]);
                if take(store, context, case)? {
                    return Ok(());
                }
            }
            if self.direction == 0 {
                let vanishes = all_vanish(store, &f)?;
                let rest = store.map_atoms(formula, x, &mut |store, own, signs| {
                    Ok(if own == id {
                        Formula::TRUE.being(signs.has(0))
                    } else {
                        store.atom(own, signs)
                    })
                })?;
                let case = store.and([vanishes, rest]);
                if take(store, context, case)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

/// The formula at the root of a polynomial that is a number times `x`, plus terms without `x`.
pub fn at_linear_root(store: &mut Store, formula: Formula, x: usize, id: Id) -> Result<Formula> {
    let f = store.entry(id).poly.to_dense(x, store.budget())?;
    TestPoint { f: &f, slope: 0, side: 0 }.put_into(store, formula, x)
}

fn all_vanish(store: &mut Store, coefficients: &[Poly]) -> Result<Formula> {
    if coefficients.iter().any(|c| c.is_constant() && !c.is_zero()) {
        return Ok(Formula::FALSE);
    }
    let parts = coefficients.iter().map(|c| store.relation(c, Signs::ZERO));
    parts.collect::<Result<Vec<_>>>().map(|parts| store.and(parts))
}

/// The formula for all `x` that are far enough out on one side.
pub fn at_infinity(store: &mut Store, formula: Formula, x: usize, side: i32) -> Result<Formula> {
    store.map_atoms(formula, x, &mut |store, id, signs| {
        let mut terms = store.entry(id).poly.collect(x);
        terms.drain(..terms.iter().rposition(|term| term.1.is_constant()).unwrap_or(0));
        let mut found = Formula::TRUE.being(signs.has(0));
        for (exponent, coefficient) in terms {
            let signs = signs.times(if exponent % 2 == 1 { side } else { 1 });
            found = first_nonzero(store, signs, found, |store, s| store.relation(&coefficient, s))?;
        }
        Ok(found)
    })
}

/// That a value has one of the signs if it is not zero, and `otherwise` if it is.
fn first_nonzero(
    store: &mut Store,
    signs: Signs,
    otherwise: Formula,
    mut relation: impl FnMut(&mut Store, Signs) -> Result<Formula>,
) -> Result<Formula> {
    let weak = signs | Signs::ZERO;
    if otherwise == Formula::TRUE {
        return relation(store, weak);
    }
    let strict = relation(store, signs & Signs::NONZERO)?;
    if otherwise == Formula::FALSE {
        return Ok(strict);
    }
    let tie = relation(store, weak)?;
    let tie = store.and([tie, otherwise]);
    Ok(store.or([strict, tie]))
}

struct TestPoint<'a> {
    /// Linear or quadratic, with a leading coefficient that is not zero.
    f: &'a [Poly],
    /// The sign before the square root.
    slope: i32,
    /// The side of the root on which the point lies, or 0.
    side: i32,
}

impl TestPoint<'_> {
    fn put_into(&self, store: &mut Store, formula: Formula, x: usize) -> Result<Formula> {
        store.map_atoms(formula, x, &mut |store, id, signs| {
            let g = store.entry(id).poly.to_dense(x, store.budget())?;
            self.relation(store, &g, signs)
        })
    }

    fn relation(&self, store: &mut Store, g: &[Poly], signs: Signs) -> Result<Formula> {
        if self.side == 0 || g.len() == 1 {
            return self.at_root(store, g, signs);
        } else if signs == Signs::ZERO || signs == Signs::NONZERO {
            return Ok(all_vanish(store, g)?.being(signs.has(0)));
        }
        let derivative = habicht_poly::dense::derivative(store.ring(), g)?;
        let rest = self.relation(store, &derivative, signs.times(self.side))?;
        first_nonzero(store, signs, rest, |store, signs| self.at_root(store, g, signs))
    }

    fn at_root(&self, store: &mut Store, g: &[Poly], signs: Signs) -> Result<Formula> {
        let (ring, f) = (store.ring().clone(), self.f);
        let terms = |f: &[Poly]| f.iter().map(Poly::len).sum::<usize>() as f64;
        store.spend(3.0 + 0.02 * terms(g) * terms(f).powi(g.len() as i32 - 1).min(1e6))?;
        if signs == Signs::ANY || signs == Signs::NONE {
            return Ok(Formula::TRUE.being(signs == Signs::ANY));
        }
        let reduced = pseudo::modified(&ring, g, f, false)?;
        let (lead, one) = (&f[f.len() - 1], ring.one());
        let is_signed = signs != Signs::ZERO && signs != Signs::NONZERO;
        let scale = |steps| if is_signed && steps % 2 == 1 { lead } else { &one };
        let (r0, r1) = match &reduced.remainder[..] {
            [] => return Ok(Formula::TRUE.being(signs.has(0))),
            [r0] => return store.product_relation(&[r0, scale(reduced.steps)], signs),
            rest => (&rest[0], &rest[1]),
        };
        // 2 a (r0 + r1 x) is plain + surd Sqrt[D], and its norm is 4 a times the resultant.
        let (c, b, a) = (&f[0], &f[1], &f[2]);
        let (a_r0, b_r1) = (ring.mul(a, r0)?, ring.mul(b, r1)?);
        let plain = &a_r0.scale(&2.into()) - &b_r1;
        let surd = r1.scale(&i64::from(self.slope).into());
        let resultant = &ring.mul(&(&a_r0 - &b_r1), r0)? + &ring.mul(c, &ring.mul(r1, r1)?)?;
        if !is_signed {
            let parts = [
                store.relation(&resultant, Signs::ZERO)?,
                store.product_relation(&[&plain, &surd], Signs::NONPOSITIVE)?,
            ];
            return Ok(store.and(parts).being(signs.has(0)));
        }
        let (weak, scale) = (if signs.has(0) { signs } else { !signs }, scale(reduced.steps + 1));
        let mut case = |larger: &Poly, norm: Signs| -> Result<Formula> {
            let parts = [
                store.product_relation(&[larger, scale], weak)?,
                store.product_relation(&[&resultant, a], norm)?,
            ];
            Ok(store.and(parts))
        };
        let cases = [case(&plain, Signs::NONNEGATIVE)?, case(&surd, Signs::NONPOSITIVE)?];
        Ok(store.or(cases).being(signs.has(0)))
    }
}

/// Where `x` occurs only through some `x^k`, the formula with that power as the variable.
pub fn deflated(store: &mut Store, formula: Formula, x: usize) -> Result<Option<Formula>> {
    let variable = store.ring().variable(x);
    let mut stride = habicht_rings::Integer::ZERO;
    for id in store.polynomials(formula) {
        let entry = store.entry(id);
        if *entry.poly != variable {
            let powers = entry.terms.iter().flat_map(|term| &term.powers);
            powers.filter(|own| own.0 == x).for_each(|own| stride = stride.gcd(&own.1.into()));
        }
    }
    let Some(stride) = stride.to_u64().filter(|&stride| stride > 1) else { return Ok(None) };
    // After an even power, the sign of the variable itself needs a case for each side.
    let mut cases = Vec::new();
    for side in if stride % 2 == 0 { &[1, -1][..] } else { &[1] } {
        cases.push(store.map_atoms(formula, x, &mut |store, id, signs| {
            let f = store.entry(id).poly.clone();
            if *f == variable {
                return Ok(store.atom(id, signs.times(*side)));
            }
            let lower = f.map_exponents(f.variables(), |old, new| {
                new.copy_from_slice(old);
                new[x] /= stride;
            });
            store.relation(&lower, signs)
        })?);
    }
    let range = if stride % 2 == 0 { Signs::NONNEGATIVE } else { Signs::ANY };
    let parts = [store.relation(&variable, range)?, store.or(cases)];
    Ok(Some(store.and(parts)))
}
