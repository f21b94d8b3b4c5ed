//! Virtual substitution: a variable of degree at most 2 is replaced by finitely many test points
//! (Weispfenning, "Quantifier elimination for real algebra: the quadratic case and beyond").

mod points;

pub use points::{at_infinity, at_linear_root};

use crate::formula::{Context, Formula, Id, Signs, Store, View, deep};
use habicht_rings::{Result, Ring};
use points::{TestPoint, all_vanish};

/// The root of a polynomial at which its slope has one of some signs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    id: Id,
    slopes: Signs,
    /// The side of the root on which the point lies, infinitely close to it; or 0.
    side: i32,
}

/// How one variable can be eliminated.
pub struct Plan {
    x: usize,
    candidates: Vec<Candidate>,
    /// The ends of the line that are tried too; none if equations give the candidates.
    infinities: &'static [i32],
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

/// The points at which an atom turns true for one who moves in this direction.
fn entries(store: &Store, atoms: &[(Id, Signs)], x: usize, direction: i32) -> Vec<Candidate> {
    let entered = |&(id, signs): &(Id, Signs)| {
        let after = if signs.has(0) { -!signs } else { signs };
        let (slopes, entry) = (after.times(direction), store.entry(id));
        if entry.degree(x) == 1 && leading_degree(store, id, x) == 0 {
            let slope = entry.poly.leading_coefficient_in(x).leading_coefficient();
            slopes.has(slope.signum()).then_some(())?;
        }
        Some(Candidate { id, slopes, side: if signs.has(0) { 0 } else { direction } })
    };
    atoms.iter().filter_map(entered).collect()
}

impl Plan {
    /// For a formula in which `x` stands under no quantifier.
    pub fn new(store: &mut Store, formula: Formula, x: usize) -> Result<Option<Plan>> {
        let mut atoms = store.atoms(formula);
        atoms.retain(|atom| store.entry(atom.0).has(x));
        let highest = atoms.iter().map(|atom| store.entry(atom.0).degree(x)).max().unwrap_or(1);
        let (low, high): (Vec<_>, Vec<_>) =
            atoms.into_iter().partition(|atom| store.entry(atom.0).degree(x) <= 2);
        let root = |id| Candidate { id, slopes: Signs::NONZERO, side: 0 };
        let mut choices = Vec::<(Vec<Candidate>, &[i32])>::new();
        choices.extend(
            equations(store, formula, x, 4)
                .map(|ids| (ids.into_iter().map(root).collect(), &[][..])),
        );
        let [rising, falling] = [1, -1].map(|direction| entries(store, &low, x, direction));
        match high[..] {
            [] => choices.extend([(rising, &[-1][..]), (falling, &[1])]),
            // One inequality of higher degree stays true on the way to an extremum or a boundary.
            [(id, signs)] if signs != -signs => {
                let mut turns = store.bases(&store.entry(id).poly.derivative(x))?.to_vec();
                turns.retain(|&own| store.entry(own).has(x));
                if turns.iter().all(|&own| store.entry(own).degree(x) <= 2) {
                    choices.push((
                        [rising, falling, turns.into_iter().map(root).collect()].concat(),
                        &[-1, 1],
                    ));
                }
            }
            _ => {}
        }
        let plan = |(mut candidates, infinities): (Vec<Candidate>, &'static [i32])| {
            candidates.sort();
            candidates.dedup();
            let each = |own: &Candidate| {
                let is_double = own.slopes == Signs::NONZERO && store.entry(own.id).degree(x) == 2;
                root_cost(store, own.id, x) * if is_double { 2.0 } else { 1.0 }
            };
            let cost = candidates.iter().map(each).sum::<f64>()
                * if infinities.is_empty() { 0.25 } else { 1.0 }
                * (highest as f64).sqrt();
            let is_linear = candidates.iter().all(|own| {
                store.entry(own.id).degree(x) == 1 && leading_degree(store, own.id, x) == 0
            });
            Plan { x, candidates, infinities, cost, is_linear }
        };
        Ok(choices.into_iter().map(plan).min_by(|a, b| a.cost.total_cmp(&b.cost)))
    }

    /// Whether it makes more than one case.
    pub fn branches(&self) -> bool {
        self.infinities.len() + self.candidates.len() > 1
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
        for &side in self.infinities {
            let far = at_infinity(store, formula, x, side)?;
            if take(store, context, far)? {
                return Ok(());
            }
        }
        for &Candidate { id, slopes, side } in &self.candidates {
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
                let point = TestPoint { f: &f[..length], slope, side };
                let there = point.put_into(store, formula, x)?;
                let case = store.and([guard, there]);
                if take(store, context, case)? {
                    return Ok(());
                }
            }
            if self.infinities.is_empty() {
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
