use habicht_algebra::factored::Factored;
use habicht_algebra::field::NumberField;
use habicht_algebra::roots::{self, Root};
use habicht_algebra::solve;
use habicht_expr::bridge::{self, Bridge, exactly, pure_function_coefficients, root_expression};
use habicht_expr::numeric::root_sum::slot;
use habicht_expr::{deep, numeric};
use habicht_poly::Poly;
use habicht_poly::chain::Part;
use habicht_rings::ball::Balls;
use habicht_rings::{Budget, Ring};
use hashbrown::HashMap;

use crate::deciding::{real_root, rounded_like};
use crate::polynomials::coefficients::variables;
use crate::polynomials::polynomial_input::*;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Root", 2..=3, root)
        .with(Attributes::NHoldAll)
        .usage(
            "Root[f, k] is the kth root of a polynomial, given as a pure function or in one \
             variable. Real roots come first, ascending; the others follow by real part. It is \
             reduced to its minimal polynomial, compares exactly, and N gives any number of its \
             digits. With parameters it stays as it is, until they are numbers.",
        )
        .examples(&[
            ("Root[x^4 - x^2 - x, 2]", "Root[-1 - #1 + #1^3 & , 1]"),
            ("Root[#^2 - # - 1 &, 2]", "(1 + Sqrt[5])/2"),
            ("Root[#^3 - a # &, 3] /. a -> Sqrt[2]", "Root[-2 + #1^4 & , 2]"),
        ]),
    Builtin::new("RootReduce", 1..=1, root_reduce)
        .with(Attributes::Listable)
        .usage(
            "RootReduce[z] writes an algebraic number as a rational, a quadratic surd or a single \
             Root.",
        )
        .examples(&[("RootReduce[Sqrt[2] + Sqrt[3]]", "Root[1 - 10 #1^2 + #1^4 & , 4]")]),
    Builtin::new("MinimalPolynomial", 1..=2, minimal_polynomial)
        .with(Attributes::Listable)
        .options(&[("Extension", "None")])
        .usage(
            "MinimalPolynomial[z, x] is the minimal polynomial of an algebraic number, with \
             integer coefficients, or over an Extension.\n\
             MinimalPolynomial[z] gives it as a pure function.",
        )
        .examples(&[("MinimalPolynomial[Sqrt[2] + Sqrt[3], x]", "1 - 10 x^2 + x^4")]),
    Builtin::new("CountRoots", 2..=2, count_roots)
        .usage(
            "CountRoots[poly, x] is the number of real roots, with multiplicity.\n\
             CountRoots[poly, {x, a, b}] counts in a closed interval, or in the closed rectangle \
             with complex corners a and b.",
        )
        .examples(&[
            ("CountRoots[(x^2 - 2)^2 (x^2 + 1), x]", "4"),
            ("CountRoots[x^4 - 1, {x, 0, 1 + I}]", "2"),
        ]),
    Builtin::new("RootIntervals", 1..=2, root_intervals)
        .usage(
            "RootIntervals[{f1, f2, …}] lists intervals that each hold one real root of the \
             polynomials, and for each the numbers of the polynomials with that root, repeated by \
             multiplicity. An interval is open, or is a single point.\n\
             RootIntervals[polys, Complexes] lists rectangles for all roots.",
        )
        .examples(&[(
            "Last[RootIntervals[{x^2 - 2, (x - 1)^2 (x^2 - 2)}]]",
            "{{1, 2}, {2, 2}, {1, 2}}",
        )]),
    Builtin::new("SturmHabichtSequence", 2..=2, |ev, args| {
        sturm_habicht(ev, args, Part::Polynomial)
    })
    .usage(
        "SturmHabichtSequence[f, x] lists f, f' and their lower subresultant polynomials down \
             to the resultant, with the signs +, +, -, -, +, +, ….",
    )
    .examples(&[(
        "SturmHabichtSequence[x^3 + p x + q, x]",
        "{q + p x + x^3, p + 3 x^2, -9 q - 6 p x, -4 p^3 - 27 q^2}",
    )]),
    Builtin::new("SturmHabichtCoefficients", 2..=2, |ev, args| {
        sturm_habicht(ev, args, Part::Principal)
    })
    .usage(
        "SturmHabichtCoefficients[f, x] lists the coefficients of x^n, x^(n - 1), …, 1 in the \
             members of the Sturm–Habicht sequence. To count the distinct real roots, add over \
             neighbouring nonzero entries with k zeros between them: 0 for odd k, else (-1)^(k/2) \
             times the sign of their product.",
    )
    .examples(&[("SturmHabichtCoefficients[x^4 + 1, x]", "{1, 4, 0, 0, 256}")]),
    Builtin::new("ProjectionSet", 2..=2, projection_set)
        .usage(
            "ProjectionSet[polys, x] lists the distinct irreducible factors of the Collins–Hong \
             projection along x, without constants.",
        )
        .examples(&[("ProjectionSet[{x^2 + y^2 - 1, y - x}, y]", "{-1 + x, 1 + x, -1 + 2 x^2}")]),
];

/// A root as an expression that needs no further evaluation.
pub fn written(evaluator: &Evaluator, root: &Root) -> Outcome {
    let expr = root_expression(root, evaluator.budget())?;
    if let Some(call) = expr.as_call().filter(|_| expr.has_head(sym::Root)) {
        evaluator.mark_as_value(call);
    }
    Ok(expr)
}

/// Reads a nonzero polynomial whose coefficients are numbers.
fn with_numbers(
    expr: &Expr,
    variable: &Expr,
    budget: &Budget,
) -> Outcome<(Bridge<'static>, usize, Poly)> {
    let (bridge, x, mut polys) =
        Bridge::in_variable(std::slice::from_ref(expr), variable, None, budget)?;
    let f = bridge.cleaned(polys.remove(0).numerator)?;
    if let Some(v) = f.occurring().find(|&v| v != x && !bridge.coefficients().is_numeric(v)) {
        return Err(Stop::expected(
            "nalg",
            "an explicit algebraic number, as the coefficients must be",
            &bridge.generators()[v],
        ));
    } else if f.is_zero() {
        return Err(Stop::message("zero", "The polynomial is zero, so every number is a root."));
    }
    Ok((bridge, x, f))
}

fn root(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let number = args[1].as_usize().filter(|&k| k > 0);
    let number = match number {
        None if args[1].as_number().is_none() => return Err(Stop::Unevaluated),
        _ => number.ok_or_else(|| args.wrong(1, "intp", "a positive integer"))?,
    };
    let (mut body, mut unknowns) = (args[0].clone(), variables(&args[0]));
    if args[0].has_head(sym::Function) {
        unknowns = vec![slot()];
        body = evaluator.apply(&args[0], unknowns.clone())?;
    }
    let [x] = &unknowns[..] else {
        return Err(args.wrong(0, "nup", "a polynomial in one variable"));
    };
    if variables(&body).iter().any(|other| !other.depends_on(x)) {
        return Err(Stop::Unevaluated);
    }
    let budget = evaluator.budget();
    let (name, (bridge, x, f)) = match with_numbers(&body, x, budget) {
        // With constants such as Pi among its coefficients, it is known by its digits alone.
        Err(Stop::Failure(_))
            if numeric::enclose(args.call, &Balls { bits: 256, budget }).is_some() =>
        {
            return Err(Stop::Unevaluated);
        }
        read => (x, read?),
    };
    if number as u64 > f.degree(x) {
        return Err(Stop::message(
            "iind",
            format!("There is no root number {number}: the degree is {}.", f.degree(x)),
        ));
    }
    if f.occurring().count() > 1
        && let Some(root) = real_root(&body, name, number - 1, budget)?
    {
        return Ok(rounded_like(&body, root));
    }
    for complex in [false, true] {
        let found = solve::find_roots(bridge.coefficients(), &f, x, complex)?;
        if let Some(root) =
            found.iter().flat_map(|(root, count)| std::iter::repeat_n(root, *count)).nth(number - 1)
        {
            let is_reduced =
                args.len() == 2 && pure_function_coefficients(&args[0], budget)?.is_some();
            let value = rounded_like(&body, written(evaluator, root)?);
            return if is_reduced && value == *args.call {
                Err(Stop::Unevaluated)
            } else {
                Ok(value)
            };
        }
    }
    Err(Stop::Unevaluated)
}

/// The terms of a sum without their numeric factors, each with the factors that it had.
fn like_terms(sum: &Expr) -> HashMap<Expr, Vec<Expr>> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    for term in sum.args() {
        let factors = term.operands(sym::Times).iter().cloned();
        let (numbers, rest): (Vec<_>, Vec<_>) = factors.partition(numeric::is_numeric);
        groups.entry(Expr::times(rest)).or_default().push(Expr::times(numbers));
    }
    groups
}

fn root_reduce(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn reduce(evaluator: &Evaluator, expr: &Expr) -> Outcome {
        match algebraic_number(expr, evaluator.budget()) {
            Ok((bridge, value)) => written(evaluator, &bridge.coefficients().as_root(&value)?),
            Err(Stop::Failure(_)) if expr.has_head(sym::Root) => Ok(expr.clone()),
            Err(Stop::Failure(_)) if expr.has_head(sym::Plus) && !numeric::is_numeric(expr) => {
                let term = |(rest, numbers): (Expr, Vec<Expr>)| {
                    let number = Expr::plus(numbers);
                    deep(|| Ok(reduce(evaluator, &number)? * reduce(evaluator, &rest)?))
                };
                like_terms(expr).into_iter().map(term).collect::<Outcome<Vec<_>>>().map(Expr::plus)
            }
            Err(Stop::Failure(_)) => expr.try_map(|part| deep(|| reduce(evaluator, part))),
            Err(stop) => Err(stop),
        }
    }
    reduce(evaluator, &args[0])
}

fn minimal_polynomial(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (bridge, value) = algebraic_number(&args[0], evaluator.budget())?;
    let x = args.get(1).cloned().unwrap_or_else(slot);
    let f = Poly::from_univariate(1, 0, bridge.coefficients().minimal_polynomial(&value)?);
    let mut minimal = Expr::from_polynomial(std::slice::from_ref(&x), f, Integer::ONE);
    if !args.option("Extension").is(sym::None) {
        let (bridge, numbers) = field_bridge(evaluator, args, &[minimal.clone()])?;
        let whole = bridge.factored(&minimal)?;
        let mut field =
            NumberField::of_product(bridge.coefficients(), &whole, &numbers.unwrap_or_default())?;
        let place = bridge.variable(&x)?;
        for (factor, _) in field.factor(&whole)?.factors {
            let leading = factor.leading_coefficient_in(place);
            let monic = bridge.expression(factor, &leading)?;
            let value = Expr::plus(
                bridge::collect(&monic, &x, evaluator.budget())?
                    .into_iter()
                    .map(|(e, c)| c * args[0].power(e)),
            );
            if bridge::is_zero(&value, evaluator.budget())? {
                minimal = monic;
            }
        }
    }
    Ok(if args.len() == 1 { Expr::call(sym::Function, [minimal]) } else { minimal })
}

fn count_roots(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let whole_line = [Expr::infinity(-1), Expr::infinity(1)];
    let (variable, ends) = match args[1].as_list() {
        Some([variable, ends @ ..]) if ends.len() == 2 => (variable, ends),
        Some(_) => return Err(args.wrong(1, "range", "a variable or a list {x, a, b}")),
        None => (&args[1], &whole_line[..]),
    };
    let (bridge, x, f) = with_numbers(&args[0], variable, evaluator.budget())?;
    if ends == whole_line {
        return Ok(solve::count_real_roots(bridge.coefficients(), &f, x, [None, None])?.into());
    }
    if let (Some(a), Some(b)) = (exactly(&ends[0]).as_number(), exactly(&ends[1]).as_number()) {
        let range = |a: Number, b: Number| {
            [a.real_value().min(b.real_value()), a.real_value().max(b.real_value())]
        };
        let ((a_re, a_im), (b_re, b_im)) = (a.parts(), b.parts());
        let (across, up) = (range(a_re, b_re), range(a_im, b_im));
        return Ok(match a.is_real() && b.is_real() {
            true => {
                solve::count_real_roots(bridge.coefficients(), &f, x, across.each_ref().map(Some))?
            }
            false => solve::count_in_rectangle(bridge.coefficients(), &f, x, &[across, up])?,
        }
        .into());
    }
    let mut count = 0;
    let compare = |a: &Expr, b: &Expr| {
        crate::language::comparison::compare(evaluator, a, b)?.ok_or_else(|| {
            args.wrong(1, "range", "a range with real ends, or with complex rational ones")
        })
    };
    compare(&ends[0], &ends[1])?;
    for (root, multiplicity) in solve::find_roots(bridge.coefficients(), &f, x, false)? {
        let root = written(evaluator, &root)?;
        let (first, second) = (compare(&root, &ends[0])?, compare(&root, &ends[1])?);
        count += if first != second || first.is_eq() { multiplicity } else { 0 };
    }
    Ok(count.into())
}

fn root_intervals(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let complex = match args.get(1).map(|domain| domain.as_symbol().map(Symbol::name)) {
        None => false,
        Some(Some(name)) if name == "Reals" || name == "Complexes" => name == "Complexes",
        _ => return Err(args.wrong(1, "dom", "Reals or Complexes")),
    };
    let polys = args[0].operands(sym::List);
    let bridge = Bridge::new(polys, None, evaluator.budget())?;
    let read = |f: &Expr| {
        let fraction = bridge.fraction(f)?;
        let valid = bridge.generators().len() <= 1 && bridge.generators() == variables(&args[0]);
        if !valid || !fraction.denominator.is_constant() || fraction.numerator.is_zero() {
            return Err(args.wrong(
                0,
                "upoly",
                "made of nonzero polynomials in one variable with rational coefficients",
            ));
        }
        Ok(fraction.numerator.rename(1, &[0]))
    };
    let (line, polys) =
        (bridge.ring().with_variables(1), polys.iter().map(read).collect::<Outcome<Vec<_>>>()?);
    let numbers = |owners: Vec<usize>| Expr::list(owners.into_iter().map(|index| index + 1));
    let (regions, owners): (Vec<_>, Vec<_>) = if complex {
        let corner = |[re, im]: [Rational; 2]| Number::complex(re.into(), im.into());
        let found = roots::isolate_in_plane(&polys, line.budget())?;
        found
            .into_iter()
            .map(|(corners, owners)| (Expr::list(corners.map(corner)), numbers(owners)))
            .unzip()
    } else {
        let found = roots::isolate_together(&line, &polys, 0)?;
        found
            .into_iter()
            .map(|(root, owners)| {
                (Expr::list(<[_; 2]>::from(root.interval()).map(Rational::clone)), numbers(owners))
            })
            .unzip()
    };
    Ok(Expr::list([Expr::list(regions), Expr::list(owners)]))
}

fn sturm_habicht(evaluator: &mut Evaluator, args: &Args, part: Part) -> Outcome {
    let (bridge, x, polys) = Bridge::in_variable(&args[..1], &args[1], None, evaluator.budget())?;
    let (ring, f) = (bridge.ring(), &polys[0]);
    let entry = |(k, entry): (u64, Poly)| {
        Ok(bridge.expression(entry, &ring.pow(&f.denominator, (2 * k).max(2) - 1)?)?)
    };
    Expr::try_list((0..).zip(solve::sturm_habicht(ring, &f.numerator, x, part)?).map(entry))
}

fn projection_set(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (bridge, x, polys) =
        Bridge::in_variable(args[0].operands(sym::List), &args[1], None, evaluator.budget())?;
    let found = solve::projection(
        bridge.coefficients(),
        &Vec::from_iter(polys.into_iter().map(|f| f.numerator)),
        x,
    )?;
    let product =
        Factored { content: Rational::ONE, factors: found.into_iter().map(|f| (f, 1)).collect() };
    Ok(Expr::list(bridge.factor_list(product)?.1.into_iter().map(|power| power.0)))
}
