use habicht_rings::{combinatorics, number_theory};

use crate::prelude::*;

const DIVISIBILITY: Attributes = COMMUTATIVE.union(Attributes::Listable);

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("GCD", 0..=ANY, |evaluator, args| {
        fold_fractions(evaluator, args, (0.into(), 1.into()), Integer::gcd, Integer::lcm)
    })
    .with(DIVISIBILITY)
    .usage("GCD[a, b, …] is the greatest common divisor of integers or fractions.")
    .examples(&[("{GCD[12, -18], GCD[1/2, 1/3]}", "{6, 1/6}")]),
    Builtin::new("LCM", 1..=ANY, |evaluator, args| {
        fold_fractions(evaluator, args, (1.into(), 0.into()), Integer::lcm, Integer::gcd)
    })
    .with(DIVISIBILITY)
    .usage("LCM[a, b, …] is the least common multiple of integers or fractions.")
    .examples(&[("LCM[4, 6, 10]", "60")]),
    Builtin::new("ExtendedGCD", 1..=ANY, extended_gcd)
        .with(Attributes::Listable)
        .usage("ExtendedGCD[a, b, …] is {g, {u, v, …}} with g = GCD[a, b, …] = u a + v b + ….")
        .examples(&[("ExtendedGCD[12, 18]", "{6, {-1, 1}}")]),
    Builtin::new("Divisible", 2..=2, divisible)
        .with(Attributes::Listable)
        .usage("Divisible[n, m] tells whether n/m is an integer.")
        .examples(&[("Divisible[91, {7, 9}]", "{True, False}")]),
    Builtin::new("CoprimeQ", 2..=ANY, coprime_q)
        .with(Attributes::Listable)
        .usage("CoprimeQ[a, b, …] tells whether no two of the integers share a prime.")
        .examples(&[("CoprimeQ[6, 35, 11]", "True")]),
    Builtin::new("PowerMod", 3..=3, |evaluator, args| {
        power_mod(evaluator, operand(args, 0)?, operand(args, 1)?, operand(args, 2)?)
    })
    .with(Attributes::Listable)
    .usage("PowerMod[a, n, m] is Mod[a^n, m]. For a negative n it uses the inverse of a modulo m.")
    .examples(&[("{PowerMod[2, 10^20, 1001], PowerMod[3, -1, 7]}", "{562, 5}")]),
    Builtin::new("ModularInverse", 2..=2, |evaluator, args| {
        power_mod(evaluator, operand(args, 0)?, &(-1).into(), operand(args, 1)?)
    })
    .with(Attributes::Listable)
    .usage("ModularInverse[a, m] is the inverse of a modulo m.")
    .examples(&[("ModularInverse[3, 7]", "5")]),
    Builtin::new("Factorial", 1..=1, |evaluator, args| factorial(evaluator, args, 0))
        .with(NUMERIC)
        .usage("n! is the product of the integers from 1 to n. Half-integers are allowed too.")
        .examples(&[("{20!, (1/2)!}", "{2432902008176640000, Sqrt[Pi]/2}")]),
    Builtin::new("Factorial2", 1..=1, |evaluator, args| {
        double_factorial(evaluator, args[0].as_integer().or_stay()?)
    })
    .with(NUMERIC)
    .usage("n!! is n (n - 2) (n - 4) ….")
    .examples(&[("{7!!, 8!!, (-1)!!}", "{105, 384, 1}")]),
    Builtin::new("Binomial", 2..=2, binomial)
        .with(NUMERIC)
        .usage("Binomial[n, k] is the binomial coefficient, for any n if k or n - k is an integer.")
        .examples(&[(
            "{Binomial[10, 3], Binomial[-1/2, 2], Binomial[n, 2]}",
            "{120, 3/8, ((-1 + n) n)/2}",
        )]),
    Builtin::new("Multinomial", 0..=ANY, multinomial)
        .with(NUMERIC)
        .with(Attributes::Orderless)
        .usage("Multinomial[a, b, …] is (a + b + …)!/(a! b! …).")
        .examples(&[("Multinomial[1, 2, 3]", "60")]),
    Builtin::new("Pochhammer", 2..=2, |evaluator, args| {
        rising(evaluator, &args[0], args[1].as_integer().or_stay()?)
    })
    .with(NUMERIC)
    .usage("Pochhammer[a, n] is a (a + 1) … (a + n - 1), for an integer n.")
    .examples(&[("{Pochhammer[3, 4], Pochhammer[a, 2]}", "{360, a (1 + a)}")]),
    Builtin::new("Gamma", 1..=1, |evaluator, args| factorial(evaluator, args, 1))
        .with(NUMERIC)
        .usage("Gamma[n] is (n - 1)!, for integers and half-integers.")
        .examples(&[("Gamma[{5, 1/2, -1/2}]", "{24, Sqrt[Pi], -2 Sqrt[Pi]}")]),
    Builtin::new("FactorialPower", 2..=2, |evaluator, args| {
        let n = args[1].as_integer().filter(|_| args[0].as_number().is_some()).or_stay()?;
        rising(evaluator, &(args[0].clone() - (n - 1).into()), n)
    })
    .with(NUMERIC)
    .usage("FactorialPower[x, n] is x (x - 1) … (x - n + 1), for a number x and an integer n.")
    .examples(&[("FactorialPower[6, 3]", "120")]),
    Builtin::new("Fibonacci", 1..=1, fibonacci)
        .with(NUMERIC)
        .usage("Fibonacci[n] is the nth Fibonacci number.")
        .examples(&[("Fibonacci[{-2, 0, 10}]", "{-1, 0, 55}")]),
    Builtin::new("BitLength", 1..=1, |_, args| {
        operand(args, 0).map(|n| if n.is_negative() { n + 1 } else { n.clone() }.bits().into())
    })
    .with(Attributes::Listable)
    .usage("BitLength[n] is the number of bits of n, or of -n - 1 if n is negative.")
    .examples(&[("BitLength[{0, 255, 256, -256}]", "{0, 8, 9, 8}")]),
    Builtin::new("IntegerLength", 1..=2, |evaluator, args| {
        let (n, base) = (operand(args, 0)?, base(args)?);
        Ok(evaluator.budget().aside([n.bits(); 2], [n, &base], number_theory::digit_count)?.into())
    })
    .with(Attributes::Listable)
    .usage(
        "IntegerLength[n] is the number of decimal digits of n; a second argument is another \
             base.",
    )
    .examples(&[("IntegerLength[100!]", "158")]),
    Builtin::new("IntegerDigits", 1..=3, integer_digits)
        .with(Attributes::Listable)
        .usage(
            "IntegerDigits[n] lists the decimal digits of n.\n\
             IntegerDigits[n, base, length] uses another base, and pads or cuts on the left.",
        )
        .examples(&[(
            "{IntegerDigits[2025], IntegerDigits[5, 2, 4]}",
            "{{2, 0, 2, 5}, {0, 1, 0, 1}}",
        )]),
    Builtin::new("FromDigits", 1..=2, from_digits)
        .usage(
            "FromDigits[digits] is the number with these decimal digits, given as a list or a \
             string; a second argument is another base.",
        )
        .examples(&[("FromDigits[{1, 0, 1}, 2]", "5")]),
    Builtin::new("BitAnd", 0..=ANY, |_, args| {
        bitwise(args, -1, |a, b| (a.to_bigint() & b.to_bigint()).into())
    })
    .with(DIVISIBILITY)
    .usage("BitAnd[a, b, …] is the bitwise and, in two's complement.")
    .examples(&[("BitAnd[12, 10]", "8")]),
    Builtin::new("BitOr", 0..=ANY, |_, args| {
        bitwise(args, 0, |a, b| (a.to_bigint() | b.to_bigint()).into())
    })
    .with(DIVISIBILITY)
    .usage("BitOr[a, b, …] is the bitwise or.")
    .examples(&[("BitOr[12, 10]", "14")]),
    Builtin::new("BitXor", 0..=ANY, |_, args| {
        bitwise(args, 0, |a, b| (a.to_bigint() ^ b.to_bigint()).into())
    })
    .with(DIVISIBILITY)
    .usage("BitXor[a, b, …] is the bitwise exclusive or.")
    .examples(&[("BitXor[12, 10]", "6")]),
    Builtin::new("BitShiftLeft", 1..=2, |evaluator, args| shift(evaluator, args, 1))
        .with(Attributes::Listable)
        .usage("BitShiftLeft[n, k] is Floor[n 2^k]; k is 1 by default.")
        .examples(&[("BitShiftLeft[3, 4]", "48")]),
    Builtin::new("BitShiftRight", 1..=2, |evaluator, args| shift(evaluator, args, -1))
        .with(Attributes::Listable)
        .usage("BitShiftRight[n, k] is Floor[n/2^k]; k is 1 by default.")
        .examples(&[("BitShiftRight[50, 4]", "3")]),
];

/// An integer argument. Another number is an error, but a symbol may yet get a value.
pub(crate) fn operand<'a>(args: &'a Args, index: usize) -> Outcome<&'a Integer> {
    args[index].as_number().or_stay()?;
    args.integer(index)
}

type Operation = fn(&Integer, &Integer) -> Integer;

fn fold_fractions(
    evaluator: &mut Evaluator,
    args: &Args,
    start: (Integer, Integer),
    above: Operation,
    below: Operation,
) -> Outcome {
    if let Some(index) =
        args.iter().position(|arg| arg.as_number().is_some() && arg.as_rational().is_none())
    {
        return Err(args.wrong(index, "exact", "an integer or a fraction"));
    }
    let fractions: Vec<_> = args.iter().map(Expr::as_rational).collect::<Option<_>>().or_stay()?;
    let (top, bottom) = fractions.iter().try_fold(start, |(top, bottom), r| {
        evaluator.tick()?;
        let budget = evaluator.budget();
        Outcome::Ok((
            top.within(r.numerator(), budget, above)?,
            bottom.within(r.denominator(), budget, below)?,
        ))
    })?;
    Ok(Rational::new(top, bottom).into())
}

fn extended_gcd(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (mut gcd, mut cofactors) = (Integer::ZERO, Vec::<Integer>::new());
    for index in 0..args.len() {
        evaluator.tick()?;
        let next = operand(args, index)?;
        let (common, u, v) = gcd.within(next, evaluator.budget(), with_least_cofactors)?;
        cofactors = cofactors.iter().map(|cofactor| cofactor * &u).chain([v]).collect();
        gcd = common;
    }
    Ok(Expr::list([gcd.into(), Expr::list(cofactors)]))
}

fn with_least_cofactors(a: &Integer, b: &Integer) -> (Integer, Integer, Integer) {
    let (common, mut u, mut v) = a.extended_gcd(b);
    if !a.is_zero() && !b.is_zero() {
        u = u.mod_symmetric(&(b / &common).abs());
        v = (&common - &u * a) / b;
    }
    (common, u, v)
}

fn divisible(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let ratio = Expr::try_times(&[args[0].clone(), args[1].power(-1)], evaluator.budget())?;
    let (re, im) = ratio.as_number().filter(|ratio| ratio.is_exact()).or_stay()?.parts();
    Ok((re.as_integer().is_some() && im.as_integer().is_some()).into())
}

fn coprime_q(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut product = Integer::ONE;
    for arg in args.iter() {
        evaluator.tick()?;
        match arg.as_integer() {
            Some(n) if n.within(&product, evaluator.budget(), Integer::gcd)?.is_one() => {
                product *= n
            }
            None if gaussian_parts(arg).is_some() => return Err(Stop::Unevaluated),
            _ => return Ok(false.into()),
        }
    }
    Ok(true.into())
}

/// The real and the imaginary part, if both are integers.
pub(crate) fn gaussian_parts(z: &Expr) -> Option<[Integer; 2]> {
    let (re, im) = z.as_number()?.parts();
    Some([re.as_integer()?.clone(), im.as_integer()?.clone()])
}

fn power_mod(
    evaluator: &Evaluator,
    base: &Integer,
    exponent: &Integer,
    modulus: &Integer,
) -> Outcome {
    if modulus.is_zero() {
        return Err(Stop::message("divz", "The modulus must not be zero."));
    }
    let base = if exponent.is_negative() {
        base.within(&modulus.abs(), evaluator.budget(), Integer::mod_inverse)?
    } else {
        Some(base.clone())
    }
    .ok_or_else(|| {
        Stop::expected(
            "ninv",
            &format!("invertible modulo {}", Expr::from(modulus.clone()).abbreviated()),
            &base.clone().into(),
        )
    })?;
    Ok(base.mod_pow(exponent, &modulus.abs(), evaluator.budget())?.mod_floor(modulus).into())
}

/// The size of a count; one beyond a machine word is as much too large as the largest word.
fn size(n: &Integer) -> u64 {
    n.abs().to_u64().unwrap_or(u64::MAX)
}

/// `a (a + 1) … (a + n - 1)`.
fn rising(evaluator: &mut Evaluator, a: &Expr, n: &Integer) -> Outcome {
    if n.is_negative() {
        return Ok(Expr::call(
            sym::Power,
            [rising(evaluator, &(a.clone() + n.clone().into()), &-n)?, (-1).into()],
        ));
    }
    if let Some(start) = a.as_integer()
        && !start.is_positive()
        && start.abs() < *n
    {
        return Ok(0.into());
    }
    evaluator.budget().check_list_length(n.to_f64())?;
    Expr::try_call(
        sym::Times,
        (0..size(n)).map(|k| evaluator.tick().map(|()| a.clone() + k.into())),
    )
}

/// Of the argument less `shift`.
fn factorial(evaluator: &mut Evaluator, args: &Args, shift: i64) -> Outcome {
    if args[0].infinite_sign() == Some(1) {
        return Ok(args[0].clone());
    }
    let number = args[0].as_number().filter(|n| n.is_real()).or_stay()?;
    let n = number.real_value() - Rational::from(shift);
    let value = match n.denominator().to_u64() {
        Some(1) if n.is_negative() => return Ok(Expr::complex_infinity()),
        Some(1) => combinatorics::factorial(size(n.numerator()), evaluator.budget())?.into(),
        Some(2) => Expr::call(
            sym::Times,
            [
                rising(evaluator, &Rational::new(1, 2).into(), &n.ceil())?,
                Expr::from(sym::Pi).sqrt(),
            ],
        ),
        _ => return Err(Stop::Unevaluated),
    };
    Ok(Expr::call(sym::Times, [Number::from(1).rounded(number.working_precision()).into(), value]))
}

fn double_factorial(evaluator: &mut Evaluator, n: &Integer) -> Outcome {
    let count = (n + 1) >> 1;
    let start = if n.is_odd() { Rational::new(1, 2) } else { 1.into() };
    if n.is_negative() && n.is_even() {
        return Ok(Expr::complex_infinity());
    }
    Ok(Expr::call(
        sym::Times,
        [rising(evaluator, &start.into(), &count)?, Expr::from(2).power(count)],
    ))
}

fn binomial(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    /// A symbolic coefficient is written as a product up to this many factors.
    const MOST_FACTORS: i64 = 5;
    let (n, rest) = (&args[0], args[0].clone() - args[1].clone());
    let choices = [&args[1], &rest].into_iter().filter_map(Expr::as_integer);
    let Some(k) = choices.clone().filter(|k| !k.is_negative()).min() else {
        // A whole n - k that is written as a real cancels the pole.
        let is_whole = |n: &Number| !n.is_negative() && n.real_value().is_integer();
        let is_zero = choices.count() > 0 && !rest.as_number().is_some_and(is_whole);
        return is_zero.then(|| 0.into()).or_stay();
    };
    match n.as_integer() {
        Some(whole) if !whole.is_negative() && choices.clone().any(Integer::is_negative) => {
            Ok(0.into())
        }
        Some(whole) if whole.is_negative() => {
            let fewer = k.clone().min(-whole - 1);
            let value =
                combinatorics::binomial(&(k - whole - 1), size(&fewer), evaluator.budget())?;
            Ok(if k.is_odd() { -value } else { value }.into())
        }
        Some(whole) => Ok(combinatorics::binomial(whole, size(k), evaluator.budget())?.into()),
        None if n.as_number().is_none() && *k > MOST_FACTORS => Err(Stop::Unevaluated),
        None => {
            let above = rising(evaluator, &(n.clone() - (k - 1).into()), k)?;
            Ok(Expr::call(
                sym::Times,
                [
                    above,
                    Rational::new(1, combinatorics::factorial(size(k), evaluator.budget())?).into(),
                ],
            ))
        }
    }
}

fn multinomial(_: &mut Evaluator, args: &Args) -> Outcome {
    let counts: Vec<_> = args.iter().map(Expr::as_integer).collect::<Option<_>>().or_stay()?;
    let mut total = Integer::ZERO;
    let factor = |count: &Integer| {
        total += count;
        Expr::call(Expr::symbol("Binomial"), [total.clone().into(), count.clone().into()])
    };
    Ok(Expr::call(sym::Times, counts.into_iter().map(factor)))
}

fn fibonacci(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let n = args[0].as_integer().or_stay()?;
    let value = number_theory::fibonacci(size(n), evaluator.budget())?.0;
    Ok(if n.is_negative() && n.is_even() { -value } else { value }.into())
}

/// The second argument as the base of a number system; 10 if it is left out.
pub(crate) fn base(args: &Args) -> Outcome<Integer> {
    let base = args
        .get(1)
        .map_or(Some(10.into()), |base| base.as_integer().filter(|base| **base > 1).cloned());
    base.ok_or_else(|| args.wrong(1, "ibase", "an integer above 1"))
}

fn integer_digits(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let digits = number_theory::digits(operand(args, 0)?, &base(args)?, evaluator.budget())?;
    let length = if args.len() > 2 { args.natural(2)? } else { digits.len().max(1) };
    Ok(Expr::call(Expr::symbol("PadLeft"), [Expr::list(digits), length.into()]))
}

fn from_digits(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut digits = match args[0].as_str() {
        Some(text) => text
            .chars()
            .map(|c| Some(u64::from(c.to_digit(36)?).into()))
            .collect::<Option<_>>()
            .ok_or_else(|| args.wrong(0, "nlst", "a string of digits"))?,
        None => args.list(0)?.to_vec(),
    };
    if matches!(&digits[..], [list, Expr::Number(_)] if list.has_head(sym::List)) {
        return Err(args.wrong(0, "nlst", "a list of digits"));
    } else if args.get(1).is_some_and(|base| base.as_str().is_some()) {
        return Err(args.wrong(1, "ibase", "a base"));
    }
    // Joining neighbours in pairs keeps the operands balanced.
    let mut weight = args.get(1).cloned().unwrap_or(10.into());
    digits.reverse();
    while digits.len() > 1 {
        let join = |pair: &[Expr]| {
            Expr::call(
                sym::Plus,
                pair.iter()
                    .zip([1.into(), weight.clone()])
                    .map(|(digit, weight)| Expr::call(sym::Times, [digit.clone(), weight])),
            )
        };
        digits =
            digits.chunks(2).map(|pair| evaluator.evaluate(&join(pair))).collect::<Outcome<_>>()?;
        weight = if digits.len() > 1 {
            weight.try_power(&2.into(), evaluator.budget())?
        } else {
            weight
        };
    }
    Ok(digits.pop().unwrap_or(0.into()))
}

fn bitwise(args: &Args, neutral: i64, operation: Operation) -> Outcome {
    (0..args.len())
        .try_fold(neutral.into(), |result, index| Ok(operation(&result, operand(args, index)?)))
        .map(Expr::from)
}

fn shift(evaluator: &mut Evaluator, args: &Args, direction: i64) -> Outcome {
    let n = operand(args, 0)?;
    let places = if args.len() > 1 { args.integer(1)? * direction } else { direction.into() };
    if places.is_negative() || n.is_zero() {
        return Ok((n >> size(&places).min(n.bits())).into());
    }
    evaluator.budget().check_integer_bits(n.bits() as f64 + places.to_f64())?;
    Ok((n << size(&places)).into())
}
