use super::radicals::Style;
use super::request::Request;
use super::statement;
use crate::deciding::{Domain, real_question, reduce_over_reals};
use crate::polynomials::polynomial_input::{base, variable_list};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[Builtin::new("Reduce", 1..=3, reduce)
    .options(&[("Cubics", "False"), ("Modulus", "0"), ("Quartics", "False")])
    .usage(
        "Reduce[statement, {x, y, …}, Reals] describes all real solutions of equations and \
         inequalities, which may have quantifiers: by conditions on the parameters, then by bounds \
         on x, then by bounds on y in terms of x, and so on. Without a domain, the variables that \
         stand in inequalities are real.\n\
         Reduce[statement, {x, y, …}, Complexes] describes the solutions of equations and \
         inequations in every case of the parameters. Integers, Rationals and Modulus take what \
         Solve can list.",
    )
    .examples(&[
        ("Reduce[x^3 >= x, x, Reals]", "-1 <= x <= 0 || x >= 1"),
        ("Reduce[x^2 + y^2 <= 1 && y > 0, {x, y}]", "-1 < x < 1 && 0 < y <= Sqrt[1 - x^2]"),
        ("Reduce[a x == 1 || a == 0, x]", "a != 0 && x == a^(-1) || a == 0"),
    ])];

fn reduce(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (unknowns, domain) = match &args[1..] {
        [only] if Domain::is_named_by(only) => (None, Some(only)),
        rest => (rest.first(), rest.get(1)),
    };
    let unknowns = unknowns.map_or(Ok(&[][..]), variable_list)?;
    let (named, base) = (domain.and_then(statement::Domain::named), base(args)?);
    if base.is_integers() && named.is_none_or(|named| named >= statement::Domain::Reals) {
        let domain = Domain::read(domain)?;
        if let Some(statement) = real_question(&args[0], domain, evaluator.budget())? {
            return reduce_over_reals(evaluator, &statement, unknowns, domain);
        }
    }
    let (style, unknowns) = (Style::of(args)?, unknowns.to_vec());
    Request { domain: named, base, style, ..Request::new(unknowns) }.cases(evaluator, &args[0])
}
