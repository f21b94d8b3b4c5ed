use habicht_expr::bridge::{self, Bridge};
use habicht_expr::numeric;
use habicht_poly::order::NamedOrder;
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Base, Budget, Ring};
use habicht_systems::chains::{self, Extent};
use habicht_systems::{Order, basis, resultants};

use super::auxiliary::{Lifting, not_algebraic};
use super::polynomial::Polynomials;
use super::statement::Reader;
use crate::polynomials::coefficients::variables;
use crate::polynomials::monomials::monomial_order;
use crate::polynomials::polynomial_input::{MODULUS, base, prime_base, variable_list};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("GroebnerBasis", 1..=3, groebner_basis)
        .options(&[
            ("CoefficientDomain", "Rationals"),
            ("Modulus", "0"),
            ("MonomialOrder", "Lexicographic"),
        ])
        .usage(
            "GroebnerBasis[polys, vars] is the reduced Gröbner basis, by ascending leading terms. \
             The first variable is the greatest. Other symbols count as the least variables, or \
             as coefficients under CoefficientDomain -> RationalFunctions.\n\
             GroebnerBasis[polys, vars, elims] eliminates the variables elims.\n\
             MonomialOrder is Lexicographic, DegreeLexicographic, DegreeReverseLexicographic, \
             EliminationOrder or a matrix of weights. The modulus must be prime.",
        )
        .examples(&[
            ("GroebnerBasis[{x^2 - 2 y^2, x y - 3}, {x, y}]", "{-9 + 2 y^4, 3 x - 2 y^3}"),
            ("GroebnerBasis[{x - t^2, y - t^3}, {x, y}, t]", "{x^3 - y^2}"),
        ]),
    Builtin::new("PolynomialReduce", 2..=3, polynomial_reduce)
        .options(&[
            ("CoefficientDomain", "RationalFunctions"),
            ("Modulus", "0"),
            ("MonomialOrder", "Lexicographic"),
        ])
        .usage(
            "PolynomialReduce[f, {g1, g2, …}, vars] gives {{q1, q2, …}, r} with \
             f == q1 g1 + q2 g2 + … + r, where no leading term of a g divides a term of r. The \
             options are those of GroebnerBasis.",
        )
        .examples(&[("PolynomialReduce[x^2 y + 1, {x y - 1, x - y}, {x, y}]", "{{x, 1}, 1 + y}")]),
    Builtin::new("Eliminate", 2..=2, eliminate)
        .options(MODULUS)
        .usage(
            "Eliminate[eqns, vars] gives the equations in the other symbols that follow from \
             eqns. They describe the closure of the projection; Reduce with Exists gives the \
             projection itself.",
        )
        .examples(&[("Eliminate[{x == t^2, y == t^3}, t]", "x^3 == y^2")]),
    Builtin::new("TriangularDecomposition", 2..=2, triangular_decomposition)
        .options(MODULUS)
        .usage(
            "TriangularDecomposition[polys, vars] lists regular chains. The common zeros of polys \
             are the points at which the members of some chain vanish, and their leading \
             coefficients do not. The variables rank as in GroebnerBasis, and each chain ascends.",
        )
        .examples(&[("TriangularDecomposition[{x y, x z}, {x, y, z}]", "{{x}, {z, y}}")]),
    Builtin::new("MacaulayResultant", 2..=2, macaulay)
        .options(MODULUS)
        .usage(
            "MacaulayResultant[polys, vars] is the resultant of n homogeneous polynomials in n \
             variables, or of any n + 1. It vanishes just if they have a common zero in \
             projective space.",
        )
        .examples(&[("MacaulayResultant[{x - a, y - b, x y - 1}, {x, y}]", "-1 + a b")]),
    Builtin::new("DixonResultant", 2..=2, dixon)
        .options(MODULUS)
        .usage(
            "DixonResultant[polys, vars] eliminates n variables from n + 1 polynomials, by a \
             largest nonzero minor of Dixon's matrix. It may have more factors than the resultant.",
        )
        .examples(&[("DixonResultant[{x^2 - a, x - b}, x]^2 // Expand", "a^2 - 2 a b^2 + b^4")]),
];

const EASIEST: NamedOrder = NamedOrder::DegreeReverseLexicographic;

/// Polynomials in some variables, with denominators free of those.
struct Input {
    bridge: Bridge<'static>,
    fractions: Vec<Fraction>,
    places: Vec<usize>,
}

/// The polynomials of a list, where an equation stands for the difference of its sides.
fn listed(expr: &Expr, budget: &Budget) -> Outcome<Vec<Expr>> {
    let mut branches = Reader { budget, takes_terms: true }.branches(expr, true)?;
    let has_inequation = expr.contains(&sym::Unequal.into());
    match &mut branches[..] {
        [] => Ok(vec![1.into()]),
        [only] if only.orders.is_empty() && only.members.is_empty() && !has_inequation => {
            Ok(std::mem::take(&mut only.zero))
        }
        _ => Err(Stop::expected("poly", "a list of polynomials or equations", expr)),
    }
}

impl Input {
    fn new(polys: &[Expr], variables: &[Expr], base: Base, budget: &Budget) -> Outcome<Input> {
        let mut bridge = Bridge::new(polys.iter().chain(variables), base, budget)?;
        let places = bridge.unknowns(variables)?;
        if let Some(i) = (1..places.len()).find(|&i| places[..i].contains(&places[i])) {
            return Err(Stop::message(
                "ivar",
                format!("The variable {} is given twice.", variables[i]),
            ));
        }
        let fraction = |poly: &Expr| {
            let Fraction { numerator, denominator } = bridge.polynomial(poly, &places)?;
            Ok(Fraction::new(bridge.coefficients().without_zeros(numerator, true)?, denominator))
        };
        let fractions = polys.iter().map(fraction).collect::<Outcome<_>>()?;
        Ok(Input { bridge, fractions, places })
    }

    fn numerators(&self) -> Vec<Poly> {
        self.fractions.iter().map(|f| f.numerator.clone()).collect()
    }

    /// The other generators, unless they are to be coefficients.
    fn parameters(&self, args: &Args) -> Outcome<Vec<usize>> {
        let domain = args.option("CoefficientDomain");
        match domain.root_symbol().map(Symbol::name).as_deref() {
            Some("RationalFunctions") => Ok(Vec::new()),
            Some("Rationals" | "InexactNumbers" | "Automatic") => {
                Ok(symbols(&self.bridge, &self.places))
            }
            _ => Err(Stop::expected("coef", "Rationals or RationalFunctions", domain)),
        }
    }

    /// The order of the options, where the first `dropped` variables outweigh the others.
    fn order(&self, args: &Args, dropped: usize, parameters: &[usize]) -> Outcome<Order> {
        let (given, (first, rest)) = (args.option("MonomialOrder"), self.places.split_at(dropped));
        let start = Order::default().then(EASIEST, first);
        let name = given.as_str().map(Into::into).or(given.as_symbol().map(Symbol::name));
        let named = match name.as_deref() {
            Some("Lexicographic") => NamedOrder::Lexicographic,
            Some("DegreeLexicographic") => NamedOrder::DegreeLexicographic,
            Some("DegreeReverseLexicographic" | "EliminationOrder") => EASIEST,
            _ => {
                let fitting =
                    |places| Some((monomial_order(Some(given), <[usize]>::len(places))?, places));
                let found =
                    fitting(rest).or_else(|| fitting(&self.places)).filter(|_| name.is_none());
                let (weights, places) =
                    found.ok_or_else(|| Stop::expected("mnmord", "a monomial order", given))?;
                return Ok(start.then_weighted(&weights, places)?.then(EASIEST, parameters));
            }
        };
        Ok(start.then(named, rest).then(named, parameters))
    }
}

/// The generators that are no numbers, and not among the `places`.
pub fn symbols(bridge: &Bridge, places: &[usize]) -> Vec<usize> {
    let is_other =
        |v: &usize| !places.contains(v) && !numeric::is_numeric(&bridge.generators()[*v]);
    (0..bridge.generators().len()).filter(is_other).collect()
}

fn given_or_all(given: Option<&Expr>, polys: &[Expr]) -> Outcome<Vec<Expr>> {
    given.map_or_else(
        || Ok(variables(&Expr::list(polys.to_vec()))),
        |given| Ok(variable_list(given)?.to_vec()),
    )
}

fn groebner_basis(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (polys, dropped) = (listed(&args[0], evaluator.budget())?, given_or_all(args.get(2), &[])?);
    let kept = given_or_all(args.get(1), &polys)?.into_iter().filter(|x| !dropped.contains(x));
    let all = Vec::from_iter(dropped.iter().cloned().chain(kept));
    let input = Input::new(&polys, &all, prime_base(evaluator, args)?, evaluator.budget())?;
    let (bridge, parameters) = (&input.bridge, input.parameters(args)?);
    let order = input.order(args, dropped.len(), &parameters)?;
    let ranked = [&input.places[..], &parameters].concat();
    let mut found = basis::basis(bridge.coefficients(), &input.numerators(), &ranked, &order)?;
    found.retain(|f| input.places[..dropped.len()].iter().all(|&x| f.degree(x) == 0));
    let mut members = Vec::new();
    for f in found {
        // The relation of a radical among the least variables is a member, and is zero.
        if !bridge.coefficients().is_proved_zero(&f)? {
            members.push(bridge.expanded(f)?);
        }
    }
    Ok(Expr::list(members))
}

fn polynomial_reduce(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (dividends, divisors) = (args[0].operands(sym::List), args[1].operands(sym::List));
    let (all, budget) = ([divisors, dividends].concat(), evaluator.budget());
    let input =
        Input::new(&all, &given_or_all(args.get(2), &all)?, prime_base(evaluator, args)?, budget)?;
    let (bridge, parameters, numerators) =
        (&input.bridge, input.parameters(args)?, input.numerators());
    let (order, ranked) =
        (input.order(args, 0, &parameters)?, [&input.places[..], &parameters].concat());
    let reduced = |f: &Fraction| -> Outcome {
        let (ring, divisors) = (bridge.ring(), &numerators[..divisors.len()]);
        let (quotients, rest) =
            basis::divide(bridge.coefficients(), &f.numerator, divisors, &ranked, &order)?;
        let write = |part: &Fraction, scale: &Poly| -> Outcome {
            let below = ring.mul(&part.denominator, &f.denominator)?;
            let whole = bridge.expression(ring.mul(&part.numerator, scale)?, &below)?;
            Ok(if below.len() == 1 && !below.is_constant() {
                bridge::expand(&whole, budget)?
            } else {
                whole
            })
        };
        let quotients =
            quotients.iter().zip(&input.fractions).map(|(q, g)| write(q, &g.denominator));
        Ok(Expr::list([Expr::try_list(quotients)?, write(&rest, &ring.one())?]))
    };
    let all = Expr::try_list(input.fractions[divisors.len()..].iter().map(reduced))?;
    Ok(if args[0].has_head(sym::List) { all } else { all.args()[0].clone() })
}

fn eliminate(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (budget, base) = (evaluator.budget(), prime_base(evaluator, args)?);
    let (given, mut alternatives) = (variable_list(&args[1])?, Vec::new());
    for branch in (Reader { budget, takes_terms: false }).branches(&args[0], true)? {
        if !branch.orders.is_empty() || !branch.members.is_empty() {
            return Err(args.wrong(0, "nsup", "made of equations; Resolve takes inequalities"));
        }
        let mut lifting = Lifting::new(given, false);
        let mut lifted = |exprs: &[Expr]| {
            exprs
                .iter()
                .map(|expr| lifting.lifted(expr).map_err(not_algebraic))
                .collect::<Outcome<Vec<_>>>()
        };
        let (mut zero, nonzero) = (lifted(&branch.zero)?, lifted(&branch.nonzero)?);
        zero.extend(lifting.added.iter().map(|own| own.equation.clone()));
        let reciprocals =
            (1..=nonzero.len()).map(|k| Symbol::new("reciprocal$").numbered(k as u32).into());
        let radicals = lifting.added.iter().map(|own| own.name.clone());
        let dropped = Vec::from_iter(reciprocals.chain(radicals).chain(given.iter().cloned()));
        let Polynomials { bridge, mut zero, nonzero, places } =
            Polynomials::new(&zero, &nonzero, &dropped, base.clone(), budget)?;
        let (ring, kept) = (bridge.ring(), symbols(&bridge, &places));
        for (f, &reciprocal) in nonzero.iter().zip(&places) {
            zero.push(ring.sub(&ring.mul(f, &ring.variable(reciprocal))?, &ring.one()));
        }
        let order = Order::default().then(EASIEST, &places).then(EASIEST, &kept);
        let is_kept = |f: &Poly| places.iter().all(|&x| f.degree(x) == 0);
        let found =
            basis::basis(bridge.coefficients(), &zero, &[&places[..], &kept].concat(), &order)?;
        let relation = |head: Symbol, f: Poly| -> Outcome {
            let side = |sign: i32| f.filter_terms(|term| f.coefficients()[term].signum() == sign);
            Ok(Expr::call(head, [bridge.expanded(side(1))?, bridge.expanded(-side(-1))?]))
        };
        let equations = found.into_iter().filter(is_kept).map(|f| relation(sym::Equal, f));
        let inequations = nonzero.into_iter().filter(is_kept).map(|f| relation(sym::Unequal, f));
        alternatives.push(Expr::try_call(sym::And, equations.chain(inequations))?);
    }
    Ok(Expr::call(sym::Or, alternatives))
}

fn triangular_decomposition(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (polys, base) = (listed(&args[0], evaluator.budget())?, prime_base(evaluator, args)?);
    let input = Input::new(&polys, variable_list(&args[1])?, base, evaluator.budget())?;
    let (bridge, mut ranked) = (&input.bridge, input.places.clone());
    ranked.extend(symbols(bridge, &input.places));
    ranked.reverse();
    let cells =
        chains::decompose(bridge.coefficients(), &input.numerators(), &[], &ranked, Extent::Chain)?;
    Ok(Expr::try_list(
        cells
            .iter()
            .map(|cell| Expr::try_list(cell.equations().map(|f| bridge.expanded(f.clone())))),
    )?)
}

/// Reads as many polynomials as variables, plus one of the `extra` numbers.
fn for_resultant(
    evaluator: &Evaluator,
    args: &Args,
    extra: &[usize],
    base: Base,
) -> Outcome<Input> {
    let (polys, variables) = (args.list(0)?, variable_list(&args[1])?);
    if variables.is_empty() || !extra.iter().any(|more| polys.len() == variables.len() + more) {
        let text =
            format!("{} polynomials do not suit {} variables.", polys.len(), variables.len());
        return Err(Stop::message("count", text));
    }
    Input::new(polys, variables, base, evaluator.budget())
}

fn macaulay(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let input = for_resultant(evaluator, args, &[0, 1], base(args)?)?;
    let (ring, polys) = (input.bridge.ring(), input.numerators());
    let (above, mut below) = (resultants::macaulay(ring, &polys, &input.places)?, ring.one());
    for (i, f) in input.fractions.iter().enumerate() {
        let others = (0..polys.len()).filter(|&j| j != i);
        let exponent = others
            .map(|j| resultants::degree_in(&polys[j], &input.places))
            .fold(1, u64::saturating_mul);
        below = ring.mul(&below, &ring.pow(&f.denominator, exponent)?)?;
    }
    Ok(input.bridge.expression(above, &below)?)
}

fn dixon(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let input = for_resultant(evaluator, args, &[1], prime_base(evaluator, args)?)?;
    Ok(input.bridge.expanded(resultants::dixon(
        input.bridge.coefficients(),
        &input.numerators(),
        &input.places,
    )?)?)
}
