use habicht_algebra::pair::Numerators;
use habicht_expr::inexact::algebra::InexactMethod;
use habicht_poly::Poly;
use habicht_poly::chain::{self, Part, jacobi};
use habicht_rings::Ring;

use super::chain_input::*;
use super::newton::like_first;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Subresultants", 3..=3, |ev, args| members(ev, args, Part::Principal))
        .options(OPTIONS)
        .usage(
            "Subresultants[f, g, x] lists the principal subresultant coefficients of f and g in \
             x, from the resultant up. The first k are zero exactly if f and g have k roots in \
             common.",
        )
        .examples(&[
            ("Subresultants[x^2 - 1, (x - 1)^2, x]", "{0, -2, 1}"),
            ("Subresultants[x^3 + a, x^2 + b, x]", "{a^2 + b^3, -b, 1}"),
            ("Subresultants[x^3 + 2, x^2 + 3, x, Modulus -> 5]", "{1, 2, 1}"),
        ]),
    Builtin::new("SubresultantPolynomials", 3..=3, |ev, args| members(ev, args, Part::Polynomial))
        .options(OPTIONS)
        .usage(
            "SubresultantPolynomials[f, g, x] lists the subresultants of f and g in x, from the \
             resultant up. The first nonzero one is a greatest common divisor.",
        )
        .examples(&[("SubresultantPolynomials[x^3 - 1, x^2 - 1, x]", "{0, -1 + x, -1 + x^2}")]),
    Builtin::new("PrincipalSubresultant", 4..=4, |ev, args| members(ev, args, Part::Principal))
        .options(OPTIONS)
        .usage(
            "PrincipalSubresultant[f, g, x, j] is the principal subresultant coefficient of index \
             j; j may be a list. It computes only what j needs.",
        )
        .examples(&[
            ("PrincipalSubresultant[x^3 + a, x^2 + b, x, 1]", "-b"),
            ("BitLength[PrincipalSubresultant[(x - 10)^121, (x - 11)^92, x, 32]]", "3297"),
        ]),
    Builtin::new("SubresultantPolynomial", 4..=4, |ev, args| members(ev, args, Part::Polynomial))
        .options(OPTIONS)
        .usage(
            "SubresultantPolynomial[f, g, x, j] is the subresultant of index j; j may be a list. \
             It computes only what j needs.",
        )
        .examples(&[(
            "SubresultantPolynomial[x^3 + a, x^2 + b, x, {0, 1}]",
            "{a^2 + b^3, a - b x}",
        )]),
    Builtin::new("SubresultantCofactors", 3..=4, |ev, args| members(ev, args, Part::Cofactors))
        .options(OPTIONS)
        .usage(
            "SubresultantCofactors[f, g, x, j] gives the determinantal {u, v} for which u f + v g \
             is the subresultant of index j; j may be a list.\n\
             SubresultantCofactors[f, g, x] lists them for every j below both degrees.",
        )
        .examples(&[("SubresultantCofactors[x^3 + a, x^2 + b, x, 1]", "{1, -x}")]),
    Builtin::new("SubresultantMethod", 3..=4, chosen_method)
        .options(OPTIONS)
        .usage(
            "SubresultantMethod[f, g, x] names the method that Subresultants[f, g, x] would \
             choose.\n\
             SubresultantMethod[f, g, x, j] names the one for the principal coefficient of index \
             j; 0 is the resultant.",
        )
        .examples(&[
            ("SubresultantMethod[(x - a)^30, (x - b)^20, x]", "\"Jacobi\""),
            ("SubresultantMethod[x^9 + x + 1, x^7 + 2, x, Modulus -> 101]", "\"HalfGCD\""),
            ("SubresultantMethod[x^3 + x + 1, x^2 + x + 1, x, Modulus -> 35]", "\"HalfGCD\""),
        ]),
    Builtin::new("SubresultantBound", 3..=3, bound)
        .usage(
            "SubresultantBound[f, g, x] is Hadamard's bound for polynomials over the integers: no \
             integer coefficient of a subresultant or of a cofactor is larger in size.",
        )
        .examples(&[("SubresultantBound[3 x + 4, 5 x^2 + 12, x]", "325")]),
    Builtin::new("BernsteinSubresultant", 4..=4, bernstein)
        .usage(
            "BernsteinSubresultant[(x - a)^m, (x - b)^n, x, d] is the subresultant of index d in \
             closed form: a power of a - b times a sum of the products (x - a)^j (x - b)^(d - j).",
        )
        .examples(&[(
            "BernsteinSubresultant[(x - a)^3, (x - b)^2, x, 1]",
            "(a - b)^2 (-a + x + 2 (-b + x))",
        )]),
];

fn members(evaluator: &mut Evaluator, args: &Args, part: Part) -> Outcome {
    let indices = args.get(3).map(|_| indices(args, 3)).transpose()?;
    let mut found = match inexact_input(evaluator, args, 2)? {
        Some(input) => input.subresultants(part, indices.as_deref(), inexact_method(args)?)?.0,
        None => Pair::read(evaluator, args)?.members(part, indices.as_deref())?,
    };
    match part {
        Part::Principal => {}
        Part::Polynomial => {
            found = found
                .iter()
                .map(|member| like_first(evaluator, args, member))
                .collect::<Outcome<_>>()?
        }
        Part::Cofactors => found = found.chunks(2).map(|both| Expr::list(both.to_vec())).collect(),
    }
    Ok(if args.get(3).is_some_and(|j| !j.has_head(sym::List)) {
        found.swap_remove(0)
    } else {
        Expr::list(found)
    })
}

fn chosen_method(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let indices = args.get(3).map(|_| indices(args, 3)).transpose()?;
    let method = match inexact_input(evaluator, args, 2)? {
        Some(input) => {
            input.subresultants(Part::Principal, indices.as_deref(), inexact_method(args)?)?.1
        }
        None => InexactMethod::Lifted(Some(
            Pair::read(evaluator, args)?.chosen_method(Part::Principal, indices.as_deref())?,
        )),
    };
    Ok(Expr::string(method.name()))
}

fn bound(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let pair = Pair::expanded(evaluator, args, None)?;
    let is_plain = pair.bridge.coefficients().written().is_empty()
        && pair.bridge.precision() == habicht_expr::Precision::Exact;
    if !is_plain
        || !pair.operands.denominators.iter().all(Poly::is_one)
        || inexact_input(evaluator, args, 2)?.is_some()
    {
        return Err(Stop::message("int", "The bound needs polynomials with integer coefficients."));
    }
    let [f, g] = pair.polys()?;
    Ok(chain::bound(pair.bridge.ring(), f, g, pair.operands.x)?.into())
}

fn bernstein(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let no_powers = || Stop::message("power", "Both polynomials must be powers of linear ones.");
    let pair = Pair::linear_powers(evaluator, args)?.ok_or_else(no_powers)?;
    let Numerators::Powers(powers) = &pair.operands.numerators else { return Err(no_powers()) };
    let ([m, n], d, ring) = (pair.degrees(), args.natural(3)? as u64, pair.bridge.ring());
    chain::Request::new(Part::Cofactors, Some(&[d as usize])).resolve(ring.budget(), m.min(n))?;
    let (mut minus_roots, mut factors) = (Vec::new(), Vec::new());
    for ((power, denominator), rows) in
        powers.iter().zip(&pair.operands.denominators).zip([n - d, m - d])
    {
        minus_roots.push(write(&pair.bridge, power.constant.clone(), &power.slope)?);
        let slope = write(&pair.bridge, power.slope.clone(), &ring.one())?
            .try_power(&power.exponent.into(), ring.budget())?;
        factors.push(
            (write(&pair.bridge, power.factor.clone(), denominator)? * slope)
                .try_power(&rows.into(), ring.budget())?,
        );
    }
    let difference = minus_roots[1].clone() - minus_roots[0].clone();
    factors.push(
        difference
            .try_power(&(Integer::from(m - d) * Integer::from(n - d)).into(), ring.budget())?,
    );
    let [first, second] = [0, 1].map(|side| args[2].clone() + minus_roots[side].clone());
    let coefficients =
        jacobi::bernstein_coefficients(m as usize, n as usize, d as usize, ring.budget())?;
    factors.push(Expr::plus(
        (0..)
            .zip(coefficients)
            .map(|(j, c)| Expr::times([c.into(), first.power(j), second.power(d - j)])),
    ));
    Ok(Expr::try_times(&factors, ring.budget())?)
}
