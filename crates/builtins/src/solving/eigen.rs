use habicht_expr::bridge::counts_as_zero;
use habicht_expr::{Precision, numeric};
use habicht_poly::matrix::Matrix;
use habicht_rings::{Base, Budget};
use habicht_systems::eigen;

use super::auxiliary::replaced;
use super::listing::Canonical;
use super::radicals::Style;
use super::request::made_exact;
use crate::deciding::precision_of;
use crate::numbers::numerical::approximated;
use crate::polynomials::matrix_input::{Cleared, pencil};
use crate::prelude::*;

const OPTIONS: &[(&str, &str)] = &[("Cubics", "False"), ("Quartics", "False")];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Eigenvalues", 1..=2, |evaluator, args| {
        Ok(Expr::list(pairs(evaluator, args, false)?.0))
    })
    .options(OPTIONS)
    .usage(
        "Eigenvalues[m] lists the eigenvalues with multiplicity; numbers descend in size.\n\
         Eigenvalues[{m, a}] lists the t for which m - t a is singular.\n\
         Eigenvalues[m, k] takes the first k, or the last -k.",
    )
    .examples(&[("Eigenvalues[{{2, 1}, {1, 2}}]", "{3, 1}")]),
    Builtin::new("Eigenvectors", 1..=2, |evaluator, args| {
        Ok(Expr::list(pairs(evaluator, args, true)?.1))
    })
    .options(OPTIONS)
    .usage(
        "Eigenvectors[m] lists an eigenvector for each of the Eigenvalues, and zero vectors where \
         there are too few independent ones. Numerical vectors have length 1.",
    )
    .examples(&[("Eigenvectors[{{1, 1}, {0, 1}}]", "{{1, 0}, {0, 0}}")]),
    Builtin::new("Eigensystem", 1..=2, |evaluator, args| {
        let (values, vectors) = pairs(evaluator, args, true)?;
        Ok(Expr::list([values, vectors].map(Expr::list)))
    })
    .options(OPTIONS)
    .usage("Eigensystem[m] gives {Eigenvalues[m], Eigenvectors[m]}.")
    .examples(&[("Eigensystem[{{a, b}, {b, a}}]", "{{a - b, a + b}, {{-1, 1}, {1, 1}}}")]),
];

/// Ascends by falling size, then by rising real part, and then by falling imaginary part.
fn rank(value: &Expr, digits: f64, budget: &Budget) -> Outcome<Option<Expr>> {
    let Some(z) = numeric::approximate(value, Precision::Digits(digits + 25.0), budget)? else {
        return Ok(None);
    };
    let [re, im] = <[_; 2]>::from(z.parts()).map(|part| part.real_value());
    let keys = [-(&re * &re + &im * &im), re, -im];
    Ok(Some(Expr::list(
        keys.map(|key| Number::with_precision(&key, Precision::Digits(digits)).real_value()),
    )))
}

/// A basis of the null space of a pencil, where a rule gives its variable a value.
fn null_space(evaluator: &mut Evaluator, pencil: &Matrix<Expr>, rule: Expr) -> Outcome {
    let rows = Expr::list(pencil.rows().iter().map(|row| Expr::list(row.clone())));
    let there = replaced(evaluator, &rows, &[rule])?;
    answer_of(evaluator, "NullSpace", [there])
}

/// The eigenvalues, and their vectors if those are wanted. Rounded entries are taken as typed.
fn pairs(
    evaluator: &mut Evaluator,
    args: &Args,
    with_vectors: bool,
) -> Outcome<(Vec<Expr>, Vec<Expr>)> {
    let (name, style) =
        (Expr::symbol("eigenvalue$"), Style { simplifies: true, ..Style::of(args)? });
    let given: Matrix<Expr> = pencil(&made_exact(evaluator, &args[0])?, &name)?;
    let (m, size) = (Cleared::pivoting(evaluator, &given, Base::INTEGERS)?, given.height());
    let singular =
        || Stop::message("sing", "The second matrix is singular, so an eigenvalue is infinite.");
    let x = m.bridge.variable(&name).map_err(|_| singular())?;
    let (coefficients, mut pairs) = (m.bridge.coefficients(), Vec::<(_, Expr, Expr)>::new());
    let is_related = with_vectors && eigen::has_relations(coefficients, &m.matrix);
    let is_integral =
        m.bridge.generators().len() == 1 && m.scales.iter().all(|scale| scale.is_one());
    let mut fine_digits = 200;
    for (factor, multiplicity) in eigen::characteristic_factors(coefficients, &m.matrix, x)? {
        let mut vectors = Vec::new();
        fine_digits = fine_digits.max(200 + factor.height_bits());
        let values = style.zeros(evaluator, &m.bridge, &factor, x)?;
        // Such a factor may split, or share a root with another, so each value is taken by itself.
        if is_related && !values.iter().any(|value| value.has_head(sym::Root)) {
            for value in values {
                let basis = null_space(evaluator, &given, Expr::rule(name.clone(), value.clone()))?;
                let mut used: usize = 0;
                for earlier in &pairs {
                    let gap = earlier.1.clone() - value.clone();
                    used += usize::from(counts_as_zero(&gap, evaluator.budget())?);
                }
                for k in used..used + multiplicity as usize {
                    let vector = basis.args().get(k).cloned().unwrap_or(Expr::list(vec![0; size]));
                    pairs.push((rank(&value, 25.0, evaluator.budget())?, value.clone(), vector));
                }
            }
            continue;
        }
        if with_vectors {
            for vector in eigen::vectors(coefficients, &m.matrix, x, &factor)? {
                let entries = vector
                    .into_iter()
                    .map(|own| m.bridge.expression(own.numerator, &own.denominator));
                let vector = Expr::try_list(entries)?;
                let rational =
                    vector.args().iter().map(Expr::as_rational).collect::<Option<Vec<_>>>();
                let whole = |all: Vec<Rational>| Expr::list(Rational::clear_denominators(&all).1);
                vectors.push(rational.filter(|_| is_integral).map_or(vector, whole));
            }
        }
        vectors.resize(
            multiplicity as usize,
            Expr::list(vec![0; if with_vectors { size } else { 0 }]),
        );
        for value in values {
            for vector in &vectors {
                let mut there =
                    replaced(evaluator, vector, &[Expr::rule(name.clone(), value.clone())])?;
                if factor.degree(x) == 2 {
                    there = evaluator.apply(&Expr::symbol("Together"), [there])?;
                }
                pairs.push((rank(&value, 25.0, evaluator.budget())?, value.clone(), there));
            }
        }
    }
    if pairs.len() < size {
        return Err(singular());
    }
    let is_numeric = pairs.iter().all(|pair| pair.0.is_some());
    pairs.sort_by_cached_key(|(rank, value, _)| {
        Canonical(rank.clone().filter(|_| is_numeric).unwrap_or(value.clone()))
    });
    // Sizes that round alike are told apart by more digits.
    let size_of = |rank: &Option<Expr>| rank.as_ref().map(|keys| keys.args()[0].clone());
    for tie in pairs.chunk_by_mut(|a, b| is_numeric && size_of(&a.0) == size_of(&b.0)) {
        if tie.iter().any(|own| own.1 != tie[0].1) {
            for (keys, value, _) in tie.iter_mut() {
                *keys = rank(value, fine_digits as f64, evaluator.budget())?;
            }
            tie.sort_by_cached_key(|own| own.0.clone().map(Canonical));
        }
    }
    if args.len() > 1 {
        let count = args.small_integer(1)?;
        let taken = usize::try_from(count.unsigned_abs()).ok().filter(|&taken| taken <= size);
        let taken = taken.ok_or_else(|| args.wrong(1, "take", "within the size of the matrix"))?;
        pairs =
            if count < 0 { pairs.split_off(size - taken) } else { pairs.drain(..taken).collect() };
    }
    let precision = precision_of(&args[0]);
    let rounded = |(_, value, vector): (_, Expr, Expr)| match precision {
        Precision::Exact => Ok((value, vector)),
        _ => {
            Ok((approximated(evaluator, &value, precision)?, unit(evaluator, &vector, precision)?))
        }
    };
    pairs.into_iter().map(rounded).collect()
}

/// A vector as rounded numbers, of length 1 if it can be.
fn unit(evaluator: &mut Evaluator, vector: &Expr, precision: Precision) -> Outcome {
    let digits = if let Precision::Digits(digits) = precision { digits } else { 16.0 };
    let fine = approximated(evaluator, vector, Precision::Digits(digits + 20.0))?;
    let parts =
        fine.args().iter().map(|entry| entry.as_number().map(|z| <[_; 2]>::from(z.parts())));
    let square = |sum: Rational, part: &Number| sum + part.real_value() * part.real_value();
    let sum = parts
        .collect::<Option<Vec<_>>>()
        .map(|all| all.iter().flatten().fold(Rational::ZERO, square));
    let length = sum.filter(|sum| !sum.is_zero()).map_or(1.into(), |sum| {
        Expr::from(Number::with_precision(&sum, Precision::Digits(digits + 20.0))).sqrt()
    });
    let scaled = evaluator
        .evaluate(&Expr::list(fine.args().iter().map(|entry| entry.clone() / length.clone())))?;
    approximated(evaluator, &scaled, precision)
}
