//! The algorithms for inexact coefficients, from expressions to expressions.

pub use habicht_poly::inexact::InexactMethod;

use habicht_poly::chain::{self, Part};
use habicht_poly::inexact;
use habicht_poly::matrix::Matrix;
use habicht_rings::{Base, Budget, Error, Result, Ring};

use super::local::{common_base, locally, unfit};
use super::parameters::{WithParameters, generators};
use crate::{Expr, sym};

/// Polynomials in one variable, with p-adic numbers or series among their coefficients.
pub struct Polynomials<'a> {
    pub exprs: &'a [Expr],
    pub variable: &'a Expr,
    pub base: Base,
    pub budget: &'a Budget,
}

/// Results, and whether their degrees are right only if some inexact zero is truly zero.
pub type Assuming = (Vec<Expr>, bool);

/// Runs `$body` with the polynomials read and a writer of polynomials, or `$parametric` if their
/// coefficients have parameters.
macro_rules! with_polynomials {
    (
        $input:expr,
        |$with:ident, $inputs:ident| $parametric:expr,
        |$local:ident, $polys:ident, $write:ident| $body:expr
    ) => {{
        let Polynomials { exprs, variable, base, budget } = $input;
        if !super::is_variable(variable) {
            return Err(Error::invalid(
                "ivar",
                format!("{} is not a valid variable.", variable.abbreviated()),
            ));
        }
        locally!(common_base(*exprs)?, base.clone(), budget, |$local| {
            if let Some($with) = WithParameters::new(&$local, exprs, Some(variable))? {
                let $inputs = $with.read_all(exprs)?;
                return $parametric;
            }
            let $polys = exprs
                .iter()
                .map(|expr| $local.with_true_degree(expr, variable))
                .collect::<Result<Vec<_>>>()?;
            let $write = |all: &[Vec<_>]| {
                all.iter()
                    .map(|poly| $local.write_polynomial(poly, variable))
                    .collect::<Result<Vec<_>>>()
            };
            $body
        })
    }};
}

impl Polynomials<'_> {
    pub fn subresultants(
        &self,
        part: Part,
        indices: Option<&[usize]>,
        method: Option<InexactMethod>,
    ) -> Result<(Vec<Expr>, InexactMethod)> {
        with_polynomials!(
            self,
            |with, inputs| {
                let method = lifted(method)?;
                let found = with.ring.subresultants(&inputs, part, indices, method)?;
                Ok((with.write_all(&found)?, InexactMethod::Lifted(method)))
            },
            |local, polys, write| {
                let (found, method) = inexact::subresultants(
                    &local.balls,
                    [&polys[0], &polys[1]],
                    part,
                    indices,
                    method,
                )?;
                Ok((write(&found)?, method))
            }
        )
    }

    pub fn discriminant(&self, method: Option<InexactMethod>) -> Result<Expr> {
        with_polynomials!(
            self,
            |with, inputs| with.write(&with.ring.discriminant(&inputs[0], lifted(method)?)?),
            |local, polys, write| {
                let value = match &polys[0][..] {
                    [] => local.balls.zero(),
                    [constant] => local
                        .balls
                        .pow(&habicht_rings::Field::inverse(&local.balls, constant)?, 2)?,
                    poly => inexact::discriminant(&local.balls, poly, method)?,
                };
                Ok(write(&[vec![value]])?.remove(0))
            }
        )
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self) -> Result<Vec<Expr>> {
        with_polynomials!(
            self,
            |with, inputs| with
                .write_all(&with.dividing_by(&inputs[1])?.div_rem(&inputs[0], &inputs[1])?),
            |local, polys, write| write(&<[_; 2]>::from(inexact::div_rem(
                &local.balls,
                &polys[0],
                &polys[1]
            )?))
        )
    }

    /// The pseudo-quotient and the pseudo-remainder.
    pub fn pseudo_div_rem(&self) -> Result<Vec<Expr>> {
        with_polynomials!(
            self,
            |with, inputs| with.write_all(&with.ring.pseudo_div_rem(&inputs[0], &inputs[1])?),
            |local, polys, write| write(&<[_; 2]>::from(habicht_poly::pseudo::div_rem(
                &local.balls,
                &polys[0],
                &polys[1]
            )?))
        )
    }

    /// The gcd of all the polynomials, or with parameters of the first two. Then it may lack a
    /// factor that is free of the variable, unless it is `settled`.
    fn gcd(&self, settled: &mut bool) -> Result<Assuming> {
        with_polynomials!(
            self,
            |with, inputs| {
                let mut assumed = false;
                let found = with.require_free()?.gcd(&inputs, &mut assumed)?;
                let is_whole = inputs.iter().all(|input| with.ring.is_one(&input.denominator));
                let (gcd, is_settled) = found.filter(|_| is_whole).ok_or_else(no_gcd)?;
                *settled = is_settled;
                Ok((vec![with.write_monic(&gcd)?], assumed))
            },
            |local, polys, write| {
                let (mut common, mut assumed) = (Vec::new(), false);
                for (count, poly) in polys.iter().enumerate() {
                    if count == 0 && polys.len() > 1 {
                        common = poly.clone();
                        continue;
                    }
                    let found = inexact::gcd(&local.balls, [&common, poly])?;
                    (common, assumed) = (found.gcd, assumed || found.rests_on_inexact_zero);
                }
                Ok((write(&[common])?, assumed))
            }
        )
    }

    /// The gcd and its two cofactors.
    pub fn extended_gcd(&self) -> Result<Assuming> {
        with_polynomials!(
            self,
            |with, inputs| {
                let ((gcd, cofactors), assumed) = with.require_free()?.extended_gcd(&inputs)?;
                let gcd = gcd.map_or(Ok(0.into()), |gcd| with.write_monic(&gcd))?;
                Ok(([vec![gcd], with.write_all(&cofactors)?].concat(), assumed))
            },
            |local, polys, write| {
                let (found, [u, v]) = inexact::extended_gcd(&local.balls, [&polys[0], &polys[1]])?;
                Ok((write(&[found.gcd, u, v])?, found.rests_on_inexact_zero))
            }
        )
    }

    pub fn euclidean_sequence(&self) -> Result<Assuming> {
        with_polynomials!(
            self,
            |with, inputs| {
                let (members, assumed) = with.require_free()?.euclidean_sequence(&inputs)?;
                Ok((with.write_all(&members)?, assumed))
            },
            |local, polys, write| {
                let (members, assumed) =
                    inexact::euclidean_sequence(&local.balls, [&polys[0], &polys[1]])?;
                Ok((write(&members)?, assumed))
            }
        )
    }

    pub fn subresultant_sequence(&self, method: Option<InexactMethod>) -> Result<Assuming> {
        with_polynomials!(
            self,
            |with, inputs| {
                let (members, assumed) =
                    with.require_free()?.subresultant_sequence(&inputs, lifted(method)?)?;
                Ok((with.write_all(&members)?, assumed))
            },
            |local, polys, write| {
                let (members, assumed) =
                    inexact::subresultant_sequence(&local.balls, [&polys[0], &polys[1]], method)?;
                Ok((write(&members)?, assumed))
            }
        )
    }
}

pub fn det(matrix: &Matrix<Expr>, base: Base, budget: &Budget) -> Result<Expr> {
    locally!(common_base(matrix.entries())?, base.clone(), budget, |local| {
        if let Some(with) =
            WithParameters::new(&local, &Vec::from_iter(matrix.entries().cloned()), None)?
        {
            let rows = matrix.rows().iter().map(|row| with.row(row)).collect::<Result<Vec<_>>>()?;
            return with.write(&with.ring.det(&rows)?);
        }
        Ok(local.write(&inexact::det(&local.balls, &matrix.try_map(|entry| local.scalar(entry))?)?))
    })
}

/// The exact method to use on representatives, which is the only way with parameters.
fn lifted(method: Option<InexactMethod>) -> Result<Option<chain::Method>> {
    match method {
        None => Ok(None),
        Some(InexactMethod::Lifted(method)) => Ok(method),
        Some(other) => Err(Error::method(other.name(), "the coefficients have parameters")),
    }
}

fn no_gcd() -> Error {
    let text = "Inexact polynomials in several variables must be coprime, or one must have a number \
                for its leading coefficient in some variable.";
    Error::invalid("gcd", text)
}

/// The gcd of polynomials in any variables, monic in one of them.
pub fn gcd(exprs: &[Expr], ring_base: Base, budget: &Budget) -> Result<Assuming> {
    let (base, digits) = common_base(exprs)?;
    let variables = generators(exprs, base);
    let in_variable = |exprs: &[Expr], variable: &Expr, settled: &mut bool| {
        Polynomials { exprs, variable, base: ring_base.clone(), budget }.gcd(settled)
    };
    if let Some(bound) = variables.iter().find(|variable| !super::is_variable(variable)) {
        return Err(unfit(bound, base));
    } else if variables.len() < 2 {
        return in_variable(exprs, variables.first().unwrap_or(&Expr::symbol("x$")), &mut true);
    }
    let of_two = |pair: [Expr; 2]| {
        let (mut assumed, mut failure) = (false, None);
        for variable in variables.iter().rev() {
            let mut settled = true;
            match in_variable(&pair, variable, &mut settled) {
                Ok(found) if settled => return Ok(found),
                Ok(found) => assumed |= found.1,
                Err(error) if error.tag() == "gcd" => failure = Some(error),
                Err(error) => return Err(error),
            }
        }
        failure.map_or(Ok((vec![1.into()], assumed)), Err)
    };
    // An inexact one comes first, so that the first step has its precision.
    let mut ordered = exprs.to_vec();
    ordered.sort_by_key(|expr| !super::occurs_in(std::slice::from_ref(expr)));
    let (mut common, mut assumed) = (ordered.remove(0), false);
    for other in ordered.into_iter().chain((exprs.len() == 1).then(|| 0.into())) {
        if common.is_one() {
            break;
        }
        if !super::occurs_in(&[common.clone(), other.clone()]) {
            common = common * (Expr::call(sym::O, [base.clone()]).power(digits) + 1.into());
        }
        let (mut found, rests) = of_two([common, other])?;
        (common, assumed) = (found.remove(0), assumed || rests);
    }
    Ok((vec![common], assumed))
}
