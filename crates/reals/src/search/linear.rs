//! Linear reasoning: each monomial is an unknown of its own. That decides linear formulas. For
//! others, a solution in which the products are wrong is cut off by lemmas on signs and tangents
//! (Cimatti, Griggio, Irfan, Roveri and Sebastiani, "Incremental linearization for satisfiability
//! and verification modulo nonlinear arithmetic and transcendental functions").

use super::clauses::Clauses;
use super::model::{Finding, Model};
use super::sat::Literal;
use super::simplex::{Row, Simplex, Value};
use crate::formula::{Formula, Signs, Store};
use habicht_rings::{Rational, Result};
use hashbrown::HashMap;

pub struct Linear {
    clauses: Clauses,
    simplex: Simplex,
    monomials: HashMap<Vec<(usize, u64)>, usize>,
    /// The unknown of each variable of the formula.
    variables: Vec<(usize, usize)>,
    /// An unknown that should be the product of two others.
    products: Vec<[usize; 3]>,
    forms: HashMap<Row, usize>,
    /// For a truth variable: that an unknown is above a number, or below it.
    comparisons: HashMap<usize, (usize, Rational, bool)>,
    literals: HashMap<(usize, Rational, bool), Literal>,
    /// How much of the trail the simplex knows.
    told: usize,
}

impl Linear {
    pub fn new(store: &Store, clauses: Clauses) -> Result<Linear> {
        let mut linear = Linear {
            clauses,
            simplex: Simplex::default(),
            monomials: HashMap::new(),
            variables: Vec::new(),
            products: Vec::new(),
            forms: HashMap::new(),
            comparisons: HashMap::new(),
            literals: HashMap::new(),
            told: 0,
        };
        for (variable, id, signs) in linear.clauses.atoms.clone() {
            if signs == Signs::ZERO {
                continue;
            }
            let (entry, mut row, mut constant) = (store.entry(id), Row::new(), Rational::ZERO);
            store.spend(2.0 * (entry.terms.len() as f64 + entry.total_degree as f64))?;
            for (term, coefficient) in entry.terms.iter().zip(entry.poly.coefficients()) {
                match term.powers.is_empty() {
                    true => constant = coefficient.clone().into(),
                    false => row.push((linear.monomial(&term.powers), coefficient.clone().into())),
                }
            }
            let key = linear.normalised(row, constant, signs == Signs::POSITIVE);
            linear.clauses.sat.make_decidable(variable);
            linear.comparisons.insert(variable, key.clone());
            linear.literals.insert(key, Literal::new(variable, true));
        }
        Ok(linear)
    }

    fn monomial(&mut self, powers: &[(usize, u64)]) -> usize {
        if let Some(&known) = self.monomials.get(powers) {
            return known;
        }
        let factors = match *powers {
            [(_, 1)] => None,
            [(x, e)] => Some([e / 2, e - e / 2].map(|half| self.monomial(&[(x, half)]))),
            _ => Some(
                <[_; 2]>::from(powers.split_at(powers.len() / 2)).map(|own| self.monomial(own)),
            ),
        };
        let unknown = self.simplex.variable();
        match factors {
            Some([a, b]) => self.products.push([unknown, a, b]),
            None => self.variables.push((powers[0].0, unknown)),
        }
        self.monomials.insert(powers.to_vec(), unknown);
        unknown
    }

    /// That a form plus a number is positive, or else negative, as a comparison of one unknown.
    fn normalised(
        &mut self,
        mut row: Row,
        constant: Rational,
        positive: bool,
    ) -> (usize, Rational, bool) {
        row.sort_by_key(|term| term.0);
        row.dedup_by(|next, last| (next.0 == last.0).then(|| last.1 = &last.1 + &next.1).is_some());
        row.retain(|term| !term.1.is_zero());
        let scale = row[row.len() - 1].1.clone();
        row.iter_mut().for_each(|term| term.1 = &term.1 / &scale);
        let unknown = match row[..] {
            [(only, _)] => only,
            _ => *self.forms.entry_ref(&row).or_insert_with(|| self.simplex.form(&row)),
        };
        (unknown, -constant / &scale, positive != scale.is_negative())
    }

    fn literal(&mut self, row: Row, constant: Rational, positive: bool) -> Literal {
        let key = self.normalised(row, constant, positive);
        *self.literals.entry(key.clone()).or_insert_with(|| {
            let variable = self.clauses.sat.variable(true);
            self.comparisons.insert(variable, key);
            Literal::new(variable, true)
        })
    }

    fn restart(&mut self) {
        self.clauses.sat.restart(2000);
        self.told = self.told.min(self.clauses.sat.trail.len());
        self.simplex.retract(self.told);
    }

    /// A clause that the trail makes false, if the bounds on it cannot all hold.
    fn check(&mut self, store: &Store) -> Result<Option<Vec<Literal>>> {
        while let Some(&literal) = self.clauses.sat.trail.get(self.told) {
            if let Some((x, number, above)) = self.comparisons.get(&literal.variable()) {
                store.spend(1.0)?;
                let beside = if literal.truth() { 2 * i64::from(*above) - 1 } else { 0 };
                let (value, upper) =
                    (Value(number.clone(), beside.into()), *above != literal.truth());
                if let Some(other) = self.simplex.bound(*x, upper, value, literal, self.told) {
                    return Ok(Some(vec![!literal, !other]));
                }
            }
            self.told += 1;
        }
        Ok(self.simplex.check(store)?.map(|all| all.into_iter().map(|own| !own).collect()))
    }

    /// Searches until the clauses are refuted or a solution is a model. It can be resumed.
    pub fn run(&mut self, store: &mut Store, formula: Formula) -> Result<Option<Finding>> {
        while !self.clauses.sat.is_refuted {
            store.spend(0.5 + 0.02 * std::mem::take(&mut self.clauses.sat.visits) as f64)?;
            let conflict = match self.clauses.sat.propagate() {
                None => self.check(store)?,
                conflict => conflict,
            };
            let sat = &mut self.clauses.sat;
            if let Some(conflict) = conflict {
                self.told = self.told.min(sat.learn(conflict).0);
                self.simplex.retract(self.told);
            } else if sat.wants_restart(100) {
                self.restart();
            } else if let Some(mut literal) = sat.suggestion() {
                // The side on which an unknown already is costs no pivot.
                if let Some((x, number, above)) = self.comparisons.get(&literal.variable()) {
                    let side = self.simplex.value(*x).cmp(&Value(number.clone(), Rational::ZERO));
                    literal =
                        Literal::new(literal.variable(), side.is_ne() && side.is_gt() == *above);
                }
                sat.decide(literal);
            } else {
                let values = self.simplex.solution();
                let size = values.iter().map(|own| 1.0 + own.denominator().bits() as f64 / 16.0);
                store.spend(size.sum::<f64>() + 10.0 * self.products.len() as f64)?;
                let mut model =
                    Model { point: store.constants().clone(), flags: self.clauses.raised() };
                for &(x, unknown) in &self.variables {
                    if model.point.get(x).is_none() {
                        model.point.push(x, values[unknown].clone().into(), None)?;
                    }
                }
                if model.satisfies(store, formula)? {
                    return Ok(Some(Some(model)));
                }
                self.restart();
                if !self.refine(&values) {
                    // Only irrational constants are wrong, which no lemma here can mend.
                    return Ok(None);
                }
            }
        }
        Ok(Some(None))
    }

    /// Adds lemmas that the solution breaks, and tells whether there were any.
    fn refine(&mut self, values: &[Rational]) -> bool {
        let mut wrong = self.products.clone();
        wrong.retain(|&[m, a, b]| values[m] != &values[a] * &values[b]);
        let has_wrong_sign =
            |&[m, a, b]: &[usize; 3]| values[m].signum() != values[a].signum() * values[b].signum();
        let by_sign = Vec::from_iter(wrong.iter().copied().filter(has_wrong_sign));
        for &product in &by_sign {
            self.tangents(product, &Rational::ZERO, &Rational::ZERO);
        }
        for &[m, a, b] in wrong.iter().filter(|_| by_sign.is_empty()) {
            // The shortest numbers near the solution whose plane still cuts it off.
            let error = &values[m] - &values[a] * &values[b];
            let rounded = |x: usize, is_up: bool, bits: i64| {
                let scaled = values[x].scale_by_two(bits);
                let near = Rational::from(if is_up { scaled.ceil() } else { scaled.floor() });
                if values[x].denominator().bits() <= 6 {
                    values[x].clone()
                } else {
                    near.scale_by_two(-bits)
                }
            };
            let (mut bits, mut near) = (0, [Rational::ZERO, Rational::ZERO]);
            while bits == 0
                || ((&values[a] - &near[0]) * (&values[b] - &near[1])).abs() >= error.abs()
            {
                near = [rounded(a, false, bits), rounded(b, !error.is_negative(), bits)];
                bits += 2;
            }
            self.tangents([m, a, b], &near[0], &near[1]);
        }
        !wrong.is_empty()
    }

    /// `(a - p) (b - q)` is linear in `a`, `b` and their product, and has the sign of its factors.
    fn tangents(&mut self, [m, a, b]: [usize; 3], p: &Rational, q: &Rational) {
        let plane = vec![(m, Rational::ONE), (a, -q), (b, -p)];
        let [across, up, height] =
            [(vec![(a, Rational::ONE)], -p), (vec![(b, Rational::ONE)], -q), (plane, p * q)].map(
                |(row, constant)| {
                    [false, true].map(|side| self.literal(row.clone(), constant.clone(), side))
                },
            );
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let k = usize::from(i == j);
            self.clauses.sat.add(vec![!across[i], !up[j], height[k]]);
            self.clauses.sat.add(vec![across[i], up[j], !height[1 - k]]);
        }
        for factor in [across, up] {
            height.iter().for_each(|&side| self.clauses.sat.add(vec![factor[0], factor[1], !side]));
        }
        if a == b && p == q {
            self.clauses.sat.add(vec![!height[0]]);
        }
    }
}
