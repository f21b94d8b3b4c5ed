use habicht_rings::number_theory;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("IntegerExponent", 1..=2, integer_exponent)
        .with(Attributes::Listable)
        .usage(
            "IntegerExponent[n, b] is the highest power of b that divides n. The base is 10 if \
             left out.",
        )
        .examples(&[(
            "{IntegerExponent[1200], IntegerExponent[48, 2], IntegerExponent[0, 3]}",
            "{2, 4, Infinity}",
        )]),
    Builtin::new("ChineseRemainder", 2..=3, chinese_remainder)
        .usage(
            "ChineseRemainder[{r1, r2, …}, {m1, m2, …}] is the least x >= 0 with the remainders \
             ri modulo mi, which need not be coprime.\n\
             ChineseRemainder[rs, ms, d] is the least such x >= d.",
        )
        .examples(&[
            ("ChineseRemainder[{2, 3, 2}, {3, 5, 7}]", "23"),
            ("ChineseRemainder[{1, 3}, {4, 6}, 10]", "21"),
        ]),
];

fn integer_exponent(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    args.iter().try_for_each(|arg| arg.as_number().map(drop)).or_stay()?;
    let (base, n) = (super::integers::base(args)?, args.integer(0)?);
    if n.is_zero() {
        return Ok(Expr::infinity(1));
    }
    // The powers of the base grow as large as n.
    Ok(evaluator.budget().aside([n.bits(); 2], [n, &base], Integer::remove_factor)?.0.into())
}

fn chinese_remainder(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let integers = |index: usize| {
        args.list(index)?
            .iter()
            .map(Expr::as_integer)
            .collect::<Option<Vec<_>>>()
            .ok_or_else(|| args.wrong(index, "ints", "a list of integers"))
    };
    let (remainders, moduli) = (integers(0)?, integers(1)?);
    if remainders.len() != moduli.len() || !moduli.iter().all(|m| m.is_positive()) {
        return Err(args.wrong(1, "pilist", "a list of one positive modulus for each remainder"));
    }
    let (x, period) =
        number_theory::chinese_remainder(remainders.into_iter().zip(moduli), evaluator.budget())?
            .ok_or_else(|| Stop::message("nsol", "The congruences contradict each other."))?;
    let least = if args.len() == 3 { args.integer(2)?.clone() } else { Integer::ZERO };
    Ok(((x - &least).mod_floor(&period) + least).into())
}
