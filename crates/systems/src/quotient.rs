//! The algebra of an ideal with finitely many zeros, modulo a prime: its monomials, and the powers
//! of one variable in it (J.-C. Faugère and C. Mou, "Sparse FGLM algorithms"; A. Bostan, B. Salvy
//! and É. Schost, "Fast algorithms for zero-dimensional polynomial systems using duality").

use crate::f4::Basis;
use crate::matrix::{Panels, Reducer, Row, Store, in_lanes};
use crate::monomials::{Id, Monomials};
use habicht_poly::{dense, gcd};
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES};
use habicht_rings::{Budget, Random, Result, Ring, WordResidues};

/// The monomials that no leading one divides; the first is 1.
pub struct Staircase(pub Monomials);

/// The normal forms of some monomials, whose columns are those of the staircase.
pub struct Table {
    pub entries: Vec<Entry>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy)]
pub enum Entry {
    /// The monomial is in the staircase.
    Column(usize),
    Row(usize),
}

impl Staircase {
    /// `None` if there are more monomials than `most`. The ideal must not hold 1.
    pub fn of(basis: &Basis, most: usize, budget: &Budget) -> Result<Option<Staircase>> {
        let (count, heads) = (basis.monomials.variables(), basis.heads());
        let is_power = |head: &Vec<u32>| head.iter().filter(|&&e| e > 0).count() == 1;
        if heads.iter().filter(|head| is_power(head)).count() < count {
            return Ok(None);
        }
        let (mut monomials, mut next) = (Monomials::new(count), 0);
        monomials.insert(&vec![0; count]);
        while next < monomials.len() {
            budget.check()?;
            if monomials.len() > most {
                return Ok(None);
            }
            budget.check_degree(monomials.len() as f64)?;
            let mut monomial = monomials.get(next as Id).to_vec();
            for variable in monomial.iter().rposition(|&e| e > 0).unwrap_or(0)..count {
                monomial[variable] += 1;
                if basis.divisor(&monomial).is_none() {
                    monomials.insert(&monomial);
                }
                monomial[variable] -= 1;
            }
            next += 1;
        }
        Ok(Some(Staircase(monomials)))
    }

    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    fn table(
        &self,
        monomials: impl Iterator<Item = Vec<u32>>,
        basis: &mut Basis,
        store: &mut dyn Reducer,
    ) -> Result<Table> {
        let mut outside = Vec::new();
        let entry = |monomial: Vec<u32>| match self.0.find(&monomial) {
            Some(column) => Entry::Column(column as usize),
            None => {
                outside.push(monomial);
                Entry::Row(outside.len() - 1)
            }
        };
        let entries = monomials.map(entry).collect();
        store.budget().check_bytes(16.0 * outside.len() as f64 * self.dimension() as f64)?;
        let forms = basis.normal_forms(&outside, store)?;
        let ids = 0..basis.monomials.len() as Id;
        let places =
            Vec::from_iter(ids.map(|id| self.0.find(basis.monomials.get(id)).unwrap_or(0)));
        let rows = forms.into_iter().map(|form| Row {
            start: form.start,
            columns: form.terms.iter().map(|&term| places[term as usize]).collect(),
        });
        Ok(Table { entries, rows: rows.collect() })
    }

    /// The products of a variable with the staircase, and after them each variable by itself.
    pub fn multiples(&self, x: usize, basis: &mut Basis, store: &mut dyn Reducer) -> Result<Table> {
        let product = |(id, variable): (usize, usize)| {
            let mut monomial = self.0.get(id as Id).to_vec();
            monomial[variable] += 1;
            monomial
        };
        let factors = (0..self.dimension()).map(|id| (id, x));
        let variables = (0..self.0.variables()).map(|variable| (0, variable));
        self.table(factors.chain(variables).map(product), basis, store)
    }
}

/// What a random linear form on the algebra tells about one variable `t`.
pub struct Projection {
    /// The minimal polynomial of `t`.
    pub minimal: Vec<u64>,
    /// The numerators over it of the series of the values at `t^k`, and at `x t^k` for each `x`.
    unit: Vec<u64>,
    numerators: Vec<Vec<u64>>,
}

struct Iteration<'a> {
    table: &'a Table,
    store: &'a Store<WordResidues>,
    values: Vec<u64>,
}

impl LaneJob for Iteration<'_> {
    /// The sequences for 1 and for each variable.
    type Output = Result<Vec<Vec<u64>>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Iteration { table, store, mut values } = self;
        let (lanes, size) =
            (lanes.with_primes(&[store.field.modulus.value(); MAX_LANES]), values.len());
        let rows = Vec::from_iter(table.rows.iter().map(|row| (&row.columns[..], store.of(row))));
        let panels = Panels::new(lanes, size, &rows);
        let mut sequences = vec![Vec::new(); table.entries.len() - size + 1];
        for _ in 0..2 * size + 2 {
            store.budget().check()?;
            let products = panels.times(&values);
            let value = |entry: &Entry| match *entry {
                Entry::Column(column) => values[column],
                Entry::Row(row) => products[row],
            };
            let (own, variables) = table.entries.split_at(size);
            let observed = [values[0]].into_iter().chain(variables.iter().map(value));
            sequences.iter_mut().zip(observed).for_each(|(sequence, next)| sequence.push(next));
            values = own.iter().map(value).collect();
        }
        Ok(sequences)
    }
}

/// The numerator of the sum of `sequence[k] / t^(k + 1)`, whose denominator is `minimal`.
fn numerator(field: &WordResidues, sequence: &[u64], minimal: &[u64]) -> Result<Vec<u64>> {
    let degree = minimal.len() - 1;
    let reversed = Vec::from_iter(sequence[..degree].iter().rev().copied());
    let product = field.convolve(&reversed, minimal)?;
    Ok(dense::trimmed(field, product.get(degree..).unwrap_or_default().to_vec()))
}

pub fn remainder(field: &WordResidues, a: &[u64], modulus: &[u64]) -> Result<Vec<u64>> {
    Ok(dense::div_rem(field, a, modulus)?.1)
}

/// `a / b` modulo a polynomial, if `b` is a unit.
pub fn ratio(field: &WordResidues, a: &[u64], b: &[u64], m: &[u64]) -> Result<Option<Vec<u64>>> {
    let [common, _, inverse] = gcd::extended_over_field(field, m, &remainder(field, b, m)?)?;
    (common.len() == 1).then(|| remainder(field, &dense::mul(field, a, &inverse)?, m)).transpose()
}

impl Projection {
    /// From the [`Staircase::multiples`] of `t`. An unlucky form gives a factor of the minimal
    /// polynomial.
    pub fn new(
        table: &Table,
        dimension: usize,
        store: &Store<WordResidues>,
        random: &mut Random,
    ) -> Result<Projection> {
        let field = &store.field;
        let values = (0..dimension).map(|_| random.below(field.modulus.value())).collect();
        let sequences = in_lanes(field.modulus, &field.budget, Iteration { table, store, values })?;
        let minimal = gcd::characteristic_polynomial(field, &sequences[0])?.unwrap_or(vec![1]);
        let numerators = sequences.iter().map(|sequence| numerator(field, sequence, &minimal));
        let mut numerators = numerators.collect::<Result<Vec<_>>>()?;
        Ok(Projection { unit: numerators.remove(0), numerators, minimal })
    }

    /// About the nanoseconds for [`Self::new`].
    pub fn cost(table: &Table, dimension: usize) -> f64 {
        (dimension as f64).powi(2) * (0.3 * table.rows.len() as f64 + 10.0)
    }

    /// Each variable times `scale`, as a polynomial in `t` modulo a `factor` of its minimal one.
    /// They are right if `t` generates the algebra, or if it is general enough and the factor is
    /// square-free.
    pub fn variables(
        &self,
        field: &WordResidues,
        scale: &[u64],
        factor: &[u64],
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let Some(scale) = ratio(field, scale, &self.unit, factor)? else { return Ok(None) };
        let variable = |own: &Vec<u64>| remainder(field, &dense::mul(field, own, &scale)?, factor);
        self.numerators.iter().map(variable).collect::<Result<_>>().map(Some)
    }
}
