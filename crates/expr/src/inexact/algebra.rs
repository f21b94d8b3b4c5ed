//! The algorithms for inexact coefficients, from expressions to expressions.

pub use habicht_poly::inexact::Method;

use habicht_poly::chain::Part;
use habicht_poly::inexact;
use habicht_poly::matrix::Matrix;
use habicht_rings::{Budget, Error, Integer, Result, Ring};

use super::local::{common_base, locally};
use crate::Expr;

/// Polynomials in one variable, with p-adic numbers or series among their coefficients.
pub struct Polynomials<'a> {
    pub exprs: &'a [Expr],
    pub variable: &'a Expr,
    pub modulus: Option<Integer>,
    pub budget: &'a Budget,
}

/// Results, and whether their degrees are right only if some inexact zero is truly zero.
pub type Assuming = (Vec<Expr>, bool);

/// Runs `$body` with the first `N` polynomials read, and a writer of polynomials.
macro_rules! with_polynomials {
    ($input:expr, |$local:ident, $polys:ident, $write:ident| $body:expr) => {{
        let Polynomials { exprs, variable, modulus, budget } = $input;
        if !super::is_variable(variable) {
            return Err(Error::invalid(
                "ivar",
                format!("{} is not a valid variable.", variable.abbreviated()),
            ));
        }
        locally!(common_base(*exprs)?, modulus.clone(), budget, |$local| {
            let $polys = exprs
                .iter()
                .map(|expr| $local.polynomial(expr, Some(variable)))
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
        method: Option<Method>,
    ) -> Result<(Vec<Expr>, Method)> {
        with_polynomials!(self, |local, polys, write| {
            let (found, method) = inexact::subresultants(
                &local.balls,
                [&polys[0], &polys[1]],
                part,
                indices,
                method,
            )?;
            Ok((write(&found)?, method))
        })
    }

    pub fn discriminant(&self, method: Option<Method>) -> Result<Expr> {
        with_polynomials!(self, |local, polys, write| {
            let value = match &polys[0][..] {
                [] => local.balls.zero(),
                [constant] => {
                    local.balls.pow(&habicht_rings::Field::inverse(&local.balls, constant)?, 2)?
                }
                poly => inexact::discriminant(&local.balls, poly, method)?,
            };
            Ok(write(&[vec![value]])?.remove(0))
        })
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self) -> Result<Vec<Expr>> {
        with_polynomials!(self, |local, polys, write| write(&<[_; 2]>::from(inexact::div_rem(
            &local.balls,
            &polys[0],
            &polys[1]
        )?)))
    }

    /// The pseudo-quotient and the pseudo-remainder.
    pub fn pseudo_div_rem(&self) -> Result<Vec<Expr>> {
        with_polynomials!(self, |local, polys, write| write(&<[_; 2]>::from(
            habicht_poly::pseudo::div_rem(&local.balls, &polys[0], &polys[1])?
        )))
    }

    /// The gcd of all the polynomials.
    pub fn gcd(&self) -> Result<Assuming> {
        with_polynomials!(self, |local, polys, write| {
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
        })
    }

    /// The gcd and its two cofactors.
    pub fn extended_gcd(&self) -> Result<Assuming> {
        with_polynomials!(self, |local, polys, write| {
            let (found, [u, v]) = inexact::extended_gcd(&local.balls, [&polys[0], &polys[1]])?;
            Ok((write(&[found.gcd, u, v])?, found.rests_on_inexact_zero))
        })
    }

    pub fn euclidean_sequence(&self) -> Result<Assuming> {
        with_polynomials!(self, |local, polys, write| {
            let (members, assumed) =
                inexact::euclidean_sequence(&local.balls, [&polys[0], &polys[1]])?;
            Ok((write(&members)?, assumed))
        })
    }

    pub fn subresultant_sequence(&self, method: Option<Method>) -> Result<Assuming> {
        with_polynomials!(self, |local, polys, write| {
            let (members, assumed) =
                inexact::subresultant_sequence(&local.balls, [&polys[0], &polys[1]], method)?;
            Ok((write(&members)?, assumed))
        })
    }
}

pub fn det(matrix: &Matrix<Expr>, modulus: Option<Integer>, budget: &Budget) -> Result<Expr> {
    locally!(common_base(matrix.entries())?, modulus, budget, |local| {
        Ok(local.write(&inexact::det(&local.balls, &matrix.try_map(|entry| local.scalar(entry))?)?))
    })
}
