//! The integral of a rational function, as a rational part and a list of terms.

use habicht_algebra::factored::Factored;
use habicht_algebra::integral::{self, Pair, Residues, Simple};
use habicht_expr::bridge::{self, Bridge};
use habicht_expr::numeric::root_sum::{slot, with_bodies};
use habicht_poly::{Fraction, Poly};
use habicht_rings::Ring;

use super::closed_forms::{Forms, Kind, Sparse, Term, apparent_sign};
use super::spelling::Speller;
use crate::prelude::*;
use crate::shortest::{replaced, shortest, size};

/// A rational function in lowest terms.
pub struct Integrand<'a> {
    pub given: &'a Expr,
    pub bridge: Bridge<'static>,
    pub x: usize,
    /// A variable that does not occur.
    spare: usize,
    pub value: Factored,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Indefinite,
    /// The rational part vanishes at infinity, if it is finite there.
    Definite,
    /// The same, with a logarithm for each root.
    Complex,
}

pub struct Antiderivative {
    pub rational: Expr,
    pub terms: Vec<Term>,
    /// The highest degree of a denominator under the terms, in its own variable.
    pub degree: u64,
}

impl Term {
    /// With `Log` of any function of the root, for a sum over roots.
    pub fn applied_to(&self, argument: Expr) -> Expr {
        let of = |head| Expr::call(head, [argument.clone()]);
        self.coefficient.clone()
            * match &self.kind {
                Kind::Log => of(sym::Log),
                Kind::ArcTan => of(sym::ArcTan),
                Kind::ArcTanh => of(sym::ArcTanh),
                Kind::Roots { polynomial, residue } => {
                    with_bodies([polynomial.clone(), residue.clone() * of(sym::Log)])
                }
            }
    }

    pub fn to_expr(&self) -> Expr {
        match self.kind {
            Kind::Roots { .. } => self.applied_to(self.argument.clone() - slot()),
            _ => self.applied_to(self.argument.clone()),
        }
    }
}

fn total_size(terms: &[Term]) -> u64 {
    terms.iter().map(|term| size(&term.to_expr())).sum()
}

impl<'a> Integrand<'a> {
    pub fn read(evaluator: &mut Evaluator, given: &'a Expr, variable: &Expr) -> Outcome<Self> {
        let spare = Expr::from(evaluator.fresh_symbols(&[Symbol::new("t")])[0]);
        let bridge = Bridge::new([given, variable, &spare], None, evaluator.budget())?;
        let (x, spare) = (bridge.variable(variable)?, bridge.variable(&spare)?);
        let line = Speller::new(&bridge, x, given).line;
        let value = integral::lowest_terms(line, &bridge.cleaned_factors(given)?)?;
        Ok(Integrand { given, bridge, x, spare, value })
    }

    pub fn integrate(
        &self,
        evaluator: &mut Evaluator,
        purpose: Purpose,
    ) -> Outcome<Antiderivative> {
        let mut speller = Speller::new(&self.bridge, self.x, self.given);
        let (line, mut f) = (speller.line, self.value.clone());
        if purpose != Purpose::Complex {
            let steps;
            (f, steps) = integral::substituted(line, &f)?;
            speller = steps.into_iter().try_fold(speller, |speller, step| speller.after(step))?;
        }
        let found = integral::reduce(line, &f)?;
        let rational = speller.rational_part(&found, &f, purpose == Purpose::Indefinite)?;
        let (mut terms, mut degree) = (Vec::new(), 0);
        for (base, pieces) in &found.simple {
            let mut own = Vec::new();
            for piece in pieces {
                degree = degree.max(piece.denominator.degree(self.x));
                let closed =
                    match purpose == Purpose::Complex && piece.denominator.degree(self.x) > 1 {
                        true => None,
                        false => self.closed(evaluator, &speller, piece)?,
                    };
                own.extend(closed.map_or_else(
                    || over_roots(evaluator, &speller, piece).map(|term| vec![term]),
                    Ok,
                )?);
            }
            if purpose == Purpose::Complex {
                // Only a linear argument turns by less than Pi along every segment.
                terms.extend(own);
                continue;
            }
            own = merged(evaluator, own, &self.bridge.generators()[self.x])?;
            // The factors of a binomial may be harder than the whole.
            if pieces.len() > 1 && base.collect(self.x).len() == 2 && degree > 2 {
                let mut numerator = Fraction::from(line.ring().zero());
                for piece in pieces {
                    let cofactor =
                        line.quotient(&base.clone().into(), &piece.denominator.clone().into())?;
                    numerator =
                        line.add(&numerator, &piece.numerator.mul(&cofactor, line.ring())?)?;
                }
                let whole =
                    sparse(evaluator, &speller, &Simple { numerator, denominator: base.clone() })?;
                let whole = merged(
                    evaluator,
                    whole.unwrap_or_default(),
                    &self.bridge.generators()[self.x],
                )?;
                let has_roots = own.iter().any(|term| matches!(term.kind, Kind::Roots { .. }));
                if has_roots || total_size(&whole) < total_size(&own) {
                    own = whole;
                }
            }
            terms.extend(own);
        }
        if purpose != Purpose::Complex {
            terms = merged(evaluator, terms, &self.bridge.generators()[self.x])?;
        }
        Ok(Antiderivative { rational, terms, degree })
    }

    /// The terms for an irreducible denominator, if they can do without a sum over roots.
    fn closed(
        &self,
        evaluator: &mut Evaluator,
        speller: &Speller,
        f: &Simple,
    ) -> Outcome<Option<Vec<Term>>> {
        let (line, Simple { numerator, denominator }) = (speller.line, f);
        let mut forms = Forms { evaluator, terms: Vec::new() };
        let [_, base] = speller.sum(denominator)?;
        if denominator.degree(line.x) == 2 {
            let [above, below] =
                [numerator, &denominator.clone().into()].map(|f| speller.coefficients(f));
            let (above, below) = (Sparse::from_iter(above?), Sparse::from_iter(below?));
            let at = |all: &Sparse, exponent| all.get(&exponent).cloned().unwrap_or(0.into());
            forms.quadratic(
                [0, 1].map(|e| at(&above, e)),
                [0, 1, 2].map(|e| at(&below, e)),
                &speller.variable,
                base,
            )?;
            return Ok(Some(forms.terms));
        }
        let mut candidates = Vec::new();
        if let Some(Residues { mean, pair }) =
            integral::residues(line, numerator, denominator, self.spare)?
        {
            let (power, exponent) = base.split_exponent();
            forms.push(
                speller.constant(&mean)? * exponent.cloned().unwrap_or(1.into()),
                Kind::Log,
                power.clone(),
            )?;
            let Some(pair) = pair else { return Ok(Some(forms.terms)) };
            real_pair(&mut forms, speller, &pair)?;
            candidates.push(forms.terms);
        }
        candidates.extend(sparse(evaluator, speller, f)?);
        if candidates.is_empty()
            && let Some((numerator, denominator, step)) =
                integral::through_component(line, numerator, denominator)?
        {
            return self.closed(
                evaluator,
                &speller.after(step)?,
                &Simple { numerator, denominator },
            );
        }
        Ok(candidates.into_iter().min_by_key(|terms| total_size(terms)))
    }
}

fn real_pair(forms: &mut Forms, speller: &Speller, pair: &Pair) -> Outcome<()> {
    let (line, u) = (speller.line, &speller.variable);
    let radicand = forms.factored(speller.constant(&pair.radicand)?)?;
    let (sign, is_simple) =
        (apparent_sign(&radicand, forms.evaluator.budget())?, line.degree(&pair.b) == 0);
    if sign == Some(-1) || sign.is_none() && is_simple {
        let root = forms.root(&-radicand, 2)?;
        for q in pair.arctangents(line)? {
            let argument = shortest(&(speller.constant(&q)? / root.clone()), forms.evaluator)?;
            forms.push(root.clone() * 2.into(), Kind::ArcTan, argument)?;
        }
        return Ok(());
    }
    let root = forms.root(&radicand, 2)?;
    if is_simple {
        let argument = speller.constant(&line.over(&pair.a, &pair.b)?)? / root.clone();
        return forms.push(root * 2.into(), Kind::ArcTanh, argument);
    }
    let scaled = line.mul(&pair.b, &pair.a.denominator.clone().into())?;
    for sign in [-1, 1] {
        let root = root.clone() * sign.into();
        let term = |(e, c): (u64, Expr)| Expr::times([c, root.clone(), u.power(e)]);
        let others = Expr::plus(speller.coefficients(&scaled)?.into_iter().map(term));
        forms.push(
            root.clone(),
            Kind::Log,
            speller.as_given(pair.a.numerator.clone())? + others,
        )?;
    }
    Ok(())
}

/// The terms for a denominator that is linear or quadratic in a power of the variable.
fn sparse(evaluator: &mut Evaluator, speller: &Speller, f: &Simple) -> Outcome<Option<Vec<Term>>> {
    let exponents =
        Vec::from_iter(f.denominator.collect(speller.line.x).into_iter().map(|term| term.0));
    if !matches!(exponents[..], [0, _]) && !matches!(exponents[..], [0, n, top] if top == 2 * n) {
        return Ok(None);
    }
    let above = Sparse::from_iter(speller.coefficients(&f.numerator)?);
    let below = speller.coefficients(&f.denominator.clone().into())?;
    let (mut forms, u) = (Forms { evaluator, terms: Vec::new() }, &speller.variable);
    match &below[..] {
        [a, b] => forms.binomial(&above, &[a, b].map(|term| term.1.clone()), b.0, u)?,
        [a, b, c] => forms.trinomial(&above, &[a, b, c].map(|term| term.1.clone()), b.0, u)?,
        _ => return Ok(None),
    }
    Ok(Some(forms.terms))
}

fn over_roots(evaluator: &mut Evaluator, speller: &Speller, f: &Simple) -> Outcome<Term> {
    let (line, bridge) = (speller.line, speller.bridge);
    let (first, x) = (Speller::new(bridge, line.x, speller.given), &bridge.generators()[line.x]);
    let slope = Fraction::from(f.denominator.derivative(line.x));
    let residue = line.tidy(Fraction::new(
        f.numerator.numerator.clone(),
        line.ring().mul(&f.numerator.denominator, &slope.numerator)?,
    ))?;
    let residue = shortest(&first.constant(&residue)?, evaluator)?;
    let [coefficient, residue] = crate::shortest::split_off_constants(&residue, x);
    let positive = |f: &Poly| {
        if bridge.is_positive(&f.leading_coefficient_in(line.x)) { f.clone() } else { -f }
    };
    let [polynomial, residue] = [bridge.expanded(positive(&f.denominator))?, residue]
        .map(|body| replaced(&body, x, &slot()));
    Ok(Term {
        coefficient,
        kind: Kind::Roots { polynomial, residue },
        argument: speller.variable.clone(),
    })
}

/// Joins two logarithms where that gives a shorter `Log` or `ArcTanh`.
fn merged(evaluator: &Evaluator, terms: Vec<Term>, x: &Expr) -> Outcome<Vec<Term>> {
    let (budget, mut done) = (evaluator.budget(), Vec::<Term>::new());
    'terms: for term in terms {
        budget.check()?;
        let (negated, p) = (-term.coefficient.clone(), &term.argument);
        for other in
            done.iter_mut().filter(|other| term.kind == Kind::Log && other.kind == Kind::Log)
        {
            let q = other.argument.clone();
            if other.coefficient == term.coefficient {
                let product = bridge::expand(&(p.clone() * q.clone()), budget)?;
                if product.length() <= p.length().min(q.length()) {
                    other.argument = product;
                    continue 'terms;
                }
            } else if other.coefficient == negated {
                let mut sides = [p.clone() - q.clone(), p.clone() + q];
                sides.sort_by_key(|side| !side.depends_on(x));
                if !sides[1].depends_on(x) && !sides[0].has_head(sym::Plus) {
                    let [above, below] = sides;
                    *other = Term {
                        coefficient: term.coefficient * 2.into(),
                        kind: Kind::ArcTanh,
                        argument: above / below,
                    };
                    continue 'terms;
                }
            }
        }
        done.push(term);
    }
    Ok(done)
}
