//! Fourier and Motzkin's elimination, which keeps a conjunction of inequalities a conjunction.

use crate::formula::{Context, Formula, Signs, Store};
use habicht_poly::Poly;
use habicht_rings::{Result, Ring};

/// The bounds on a variable that occurs in nothing else.
pub struct Bounds {
    /// The lower and the upper ones: `a x + b` is not negative, with whether it may be zero.
    sides: [Vec<([Poly; 2], bool)>; 2],
    rest: Vec<Formula>,
}

impl Bounds {
    /// `None` unless the body is a conjunction, and the variable occurs only in inequalities among
    /// its parts, with a number as its coefficient.
    pub fn of(store: &Store, body: Formula, x: usize) -> Option<Bounds> {
        let (own, rest): (Vec<_>, _) =
            store.conjuncts(body).into_iter().partition(|&part| store.mentions(part, x));
        let mut sides = [Vec::new(), Vec::new()];
        for part in own {
            let (id, signs) = store
                .as_atom(part)
                .filter(|atom| atom.1 != -atom.1 && store.entry(atom.0).degree(x) == 1)?;
            let f = store.entry(id).poly.scale(&if signs.has(1) { 1 } else { -1 }.into());
            let [b, a] = [0, 1].map(|exponent| f.coefficient_of(x, exponent));
            sides[usize::from(a.as_constant()?.is_negative())].push(([a, b], signs.has(0)));
        }
        Some(Bounds { sides, rest })
    }

    /// By how many atoms the formula grows.
    pub fn growth(&self) -> i64 {
        let [lower, upper] = self.sides.each_ref().map(|side| side.len() as i64);
        lower * upper - lower - upper
    }

    /// That each lower bound is below each upper one.
    pub fn paired(mut self, store: &mut Store, context: &mut Context) -> Result<Formula> {
        for ([a, b], is_weak) in &self.sides[0] {
            for ([c, d], is_also_weak) in &self.sides[1] {
                let room = &store.ring().mul(a, d)? - &store.ring().mul(b, c)?;
                let signs =
                    if *is_weak && *is_also_weak { Signs::NONNEGATIVE } else { Signs::POSITIVE };
                self.rest.push(store.relation(&room, signs)?);
            }
        }
        let whole = store.and(self.rest);
        store.simplified_in(whole, context)
    }
}
