//! The values of an expression at machine reals: compiled where that is possible and accurate, and
//! by the evaluator elsewhere.

use habicht_expr::{deep, numeric};

use super::style::{machine, real};
use crate::prelude::*;

enum Code {
    Constant(f64),
    Variable(usize),
    Sum(Vec<Code>),
    Fold(fn(f64, f64) -> f64, Vec<Code>),
    Map(fn(f64) -> f64, Box<Code>),
    /// A test, the value where it holds, and the value elsewhere.
    Choice(Box<[Code; 3]>),
}

/// 1 or 0; or no number, if one of the operands is none.
fn truth(holds: bool, operands: f64) -> f64 {
    if operands.is_nan() { operands } else { f64::from(u8::from(holds)) }
}

fn of_one(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "Abs" => f64::abs,
        "Sign" => |x| if x == 0.0 { x } else { x.signum() },
        "Floor" => f64::floor,
        "Ceiling" => f64::ceil,
        "Round" => f64::round_ties_even,
        "CubeRoot" => f64::cbrt,
        "Log" => f64::ln,
        "Sin" => f64::sin,
        "Cos" => f64::cos,
        "Tan" => f64::tan,
        "Cot" => |x| x.tan().recip(),
        "Sec" => |x| x.cos().recip(),
        "Csc" => |x| x.sin().recip(),
        "Sinh" => f64::sinh,
        "Cosh" => f64::cosh,
        "Tanh" => f64::tanh,
        "ArcSin" => f64::asin,
        "ArcCos" => f64::acos,
        "ArcTan" => f64::atan,
        "ArcSinh" => f64::asinh,
        "ArcCosh" => f64::acosh,
        "ArcTanh" => f64::atanh,
        "Boole" => |x| x,
        "Not" => |x| 1.0 - x,
        "UnitStep" => |x| truth(x >= 0.0, x),
        _ => return None,
    })
}

fn of_two(name: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match name {
        "Times" => |a, b| a * b,
        "Power" => f64::powf,
        "Mod" => |a, b| a - b * (a / b).floor(),
        "Max" => |a, b| if (a + b).is_nan() { a + b } else { a.max(b) },
        "Min" => |a, b| if (a + b).is_nan() { a + b } else { a.min(b) },
        "And" => |a, b| truth(a > 0.0 && b > 0.0, 0.0),
        "Or" => |a, b| truth(a > 0.0 || b > 0.0, 0.0),
        "Less" => |a, b| truth(a < b, a + b),
        "LessEqual" => |a, b| truth(a <= b, a + b),
        "Greater" => |a, b| truth(a > b, a + b),
        "GreaterEqual" => |a, b| truth(a >= b, a + b),
        "Equal" => |a, b| truth(a == b, a + b),
        "Unequal" => |a, b| truth(a != b, a + b),
        _ => return None,
    })
}

impl Code {
    fn of(expr: &Expr, variables: &[Symbol]) -> Option<Code> {
        const DEEPEST: usize = 200;
        if let Some(place) = variables.iter().position(|&x| expr.is(x)) {
            return Some(Code::Variable(place));
        } else if numeric::is_numeric(expr) || expr.as_bool().is_some() {
            return expr
                .as_bool()
                .map(|holds| truth(holds, 0.0))
                .or_else(|| real(expr))
                .map(Code::Constant);
        }
        let (name, args) =
            (expr.call_head().filter(|_| expr.nesting() < DEEPEST)?.name(), expr.args());
        let inner = |part: &Expr| deep(|| Code::of(part, variables));
        let all = |parts: &[Expr]| parts.iter().map(inner).collect::<Option<Vec<_>>>();
        let chain = |links: Vec<Expr>| inner(&Expr::call(sym::And, links));
        Some(match (&*name, args) {
            ("Plus", _) => Code::Sum(all(args)?),
            ("If", [test, yes, no]) => {
                Code::Choice(Box::new([inner(test)?, inner(yes)?, inner(no)?]))
            }
            ("Piecewise", [pieces, default @ ..]) if pieces.length() < DEEPEST => {
                let last = default.first().map_or(Some(Code::Constant(0.0)), inner)?;
                pieces.as_list()?.iter().rev().try_fold(last, |rest, piece| {
                    Some(Code::Choice(Box::new([
                        inner(piece.args().get(1)?)?,
                        inner(&piece.args()[0])?,
                        rest,
                    ])))
                })?
            }
            ("Inequality", _) => chain(
                args.windows(3)
                    .step_by(2)
                    .map(|link| Expr::call(link[1].clone(), [link[0].clone(), link[2].clone()]))
                    .collect(),
            )?,
            ("Less" | "LessEqual" | "Greater" | "GreaterEqual" | "Equal", [_, _, _, ..]) => {
                chain(args.windows(2).map(|pair| expr.with_args(pair.to_vec())).collect())?
            }
            ("And", [only]) => inner(only)?,
            (_, [only]) => Code::Map(of_one(&name)?, Box::new(inner(only)?)),
            ("Mod" | "Unequal", [_, _, _, ..]) => return None,
            _ => Code::Fold(of_two(&name)?, all(args)?),
        })
    }

    /// Notes whether a sum has lost most of its digits.
    fn run(&self, point: &[f64], has_cancelled: &mut bool) -> f64 {
        match self {
            Code::Constant(value) => *value,
            Code::Variable(place) => point[*place],
            Code::Sum(terms) => {
                let values = terms.iter().map(|term| term.run(point, has_cancelled));
                let (sum, size) =
                    values.fold((0.0, 0.0), |(sum, size), x| (sum + x, size + x.abs()));
                *has_cancelled |= sum.abs() < 1e-11 * size || size.is_infinite();
                sum
            }
            Code::Fold(step, parts) => parts
                .iter()
                .map(|part| part.run(point, has_cancelled))
                .reduce(step)
                .unwrap_or(f64::NAN),
            Code::Map(function, inner) => function(inner.run(point, has_cancelled)),
            Code::Choice(parts) => parts
                [if parts[0].run(point, has_cancelled) > 0.0 { 1 } else { 2 }]
            .run(point, has_cancelled),
        }
    }
}

/// It is for use inside a `Block` of its variables.
pub struct Function {
    source: Expr,
    variables: Vec<Symbol>,
    code: Option<Code>,
    /// Whether it may be real where a part of it is not.
    hides_complex: bool,
}

impl Function {
    /// `value` is what `held` gives for symbols. It is used if the two agree at the `probes`.
    pub fn new(
        evaluator: &mut Evaluator,
        held: &Expr,
        value: &Expr,
        variables: &[Symbol],
        probes: &[Vec<f64>],
    ) -> Outcome<Self> {
        let code = Code::of(value, variables);
        let direct = Function {
            source: held.clone(),
            variables: variables.to_vec(),
            code: None,
            hides_complex: true,
        };
        for probe in probes {
            let Some(code) = &code else { return Ok(direct) };
            let mut has_cancelled = false;
            let (found, expected) =
                (code.run(probe, &mut has_cancelled), direct.at(evaluator, probe)?);
            if !has_cancelled && (found - expected).abs() > 1e-3 * (found.abs() + expected.abs()) {
                return Ok(direct);
            }
        }
        let roots = |part: &Expr| {
            part.operands(sym::Times)
                .iter()
                .filter(|f| f.split_exponent().1.is_some_and(|e| e.as_integer().is_none()))
                .count()
        };
        let hides_complex = variables.len() == 1
            || value.contains(&sym::Abs.into())
            || value.operands(sym::Plus).iter().any(|term| roots(term) > 1);
        Ok(Function { source: value.clone(), code, hides_complex, ..direct })
    }

    pub fn is_compiled(&self) -> bool {
        self.code.is_some()
    }

    /// 1 for `True`, 0 for `False`, and not finite where there is no real value.
    pub fn at(&self, evaluator: &mut Evaluator, point: &[f64]) -> Outcome<f64> {
        evaluator.tick()?;
        let mut has_cancelled = false;
        let found = self.code.as_ref().map(|code| code.run(point, &mut has_cancelled));
        if let Some(value) =
            found.filter(|value| !(has_cancelled || value.is_nan() && self.hides_complex))
        {
            return Ok(value);
        }
        for (&variable, &x) in self.variables.iter().zip(point) {
            let exact = Rational::from_f64(x).filter(|_| has_cancelled);
            evaluator.set_value(variable, exact.map_or_else(|| machine(x), Expr::from))?;
        }
        let value =
            evaluator.listen(&Expr::call(Symbol::new("N"), [self.source.clone()]), None, true);
        self.variables.iter().for_each(|&variable| evaluator.definition_mut(variable).value = None);
        let value = value?.0;
        let Some((re, im)) = value.as_number().map(Number::parts) else {
            return Ok(value.as_bool().map_or(f64::NAN, |holds| truth(holds, 0.0)));
        };
        Ok(if im.to_f64().abs() <= 1e-12 * re.to_f64().abs() { re.to_f64() } else { f64::NAN })
    }
}
