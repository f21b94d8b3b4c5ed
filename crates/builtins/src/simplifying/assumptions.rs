//! What is assumed of the parameters, and what follows from it. The deciding is done over the
//! reals, where each part that is not algebraic stands as a variable with the range that it has.

use habicht_expr::bridge::{self, exactly};
use habicht_expr::{deep, numeric};

use crate::deciding::follows;
use crate::language::comparison;
use crate::polynomials::coefficients::variables;
use crate::prelude::*;
use crate::shortest::{attempted, replaced};

pub const ASSUMPTIONS: &[(&str, &str)] = &[("Assumptions", "$Assumptions")];

#[derive(Clone, Default)]
pub struct Assumptions {
    pub(super) facts: Vec<Expr>,
    /// The names and other parts that are known to be real.
    reals: Vec<Expr>,
    pub(super) integers: Vec<Expr>,
}

pub(super) fn is_inequality(expr: &Expr) -> bool {
    let heads = [sym::Less, sym::LessEqual, sym::Greater, sym::GreaterEqual, sym::Inequality];
    expr.call_head().is_some_and(|head| heads.contains(&head))
}

pub fn is_comparison(expr: &Expr) -> bool {
    is_inequality(expr) || matches!(expr.call_head(), Some(sym::Equal | sym::Unequal))
}

pub fn sides(comparison: &Expr) -> impl Iterator<Item = &Expr> {
    comparison.args().iter().step_by(if comparison.has_head(sym::Inequality) { 2 } else { 1 })
}

/// The members and the name of the domain in `Element[x | y, Reals]`.
pub(super) fn membership(expr: &Expr) -> Option<(&[Expr], String)> {
    let (members, domain) = expr.as_pair(sym::Element)?;
    let members = members.as_list().unwrap_or_else(|| members.operands(sym::Alternatives));
    Some((members, domain.as_symbol()?.name().into()))
}

/// The parts of which an expression is an algebraic function.
fn atoms(expr: &Expr, found: &mut Vec<Expr>) {
    match (expr.call_head(), expr.as_pair(sym::Power)) {
        _ if numeric::is_numeric(expr) || expr.has_head(sym::DirectedInfinity) => {}
        (Some(sym::Plus | sym::Times | sym::Max | sym::Min), _) => {
            expr.args().iter().for_each(|part| deep(|| atoms(part, found)))
        }
        (_, Some((base, exponent))) if exponent.as_rational().is_some() => {
            deep(|| atoms(base, found))
        }
        _ => found.push(expr.clone()),
    }
}

/// What must be real for a statement to hold: whatever stands in an inequality.
pub(super) fn made_real(fact: &Expr) -> Vec<Expr> {
    let (mut found, inner) = (Vec::new(), |part| deep(|| made_real(part)));
    match (fact.call_head(), membership(fact)) {
        (Some(sym::And), _) => found.extend(fact.args().iter().flat_map(inner)),
        (Some(sym::Not), _) if !fact.contains(&sym::Element.into()) => {
            found.extend(fact.args().iter().flat_map(inner))
        }
        (Some(sym::Or), _) => {
            let common =
                |a: Vec<Expr>, b: Vec<Expr>| a.into_iter().filter(|x| b.contains(x)).collect();
            found = fact.args().iter().map(inner).reduce(common).unwrap_or_default();
        }
        (_, Some((members, domain))) if matches!(&*domain, "Reals" | "Rationals" | "Integers") => {
            found.extend_from_slice(members)
        }
        _ if is_inequality(fact) => sides(fact).for_each(|side| atoms(side, &mut found)),
        _ => {}
    }
    found
}

impl Assumptions {
    /// Those of the option.
    pub fn of(evaluator: &mut Evaluator, args: &Args) -> Outcome<Self> {
        let given = evaluator.evaluate(args.option("Assumptions"))?;
        Self::default().with(
            evaluator,
            if given.as_symbol().is_some() && !given.is(sym::False) { true.into() } else { given },
        )
    }

    pub fn with(&self, evaluator: &mut Evaluator, more: Expr) -> Outcome<Self> {
        let (mut all, mut pending) = (self.clone(), vec![evaluator.evaluate(&exactly(&more))?]);
        while let Some(fact) = pending.pop() {
            let relation = match &*fact.call_head().map_or("".into(), Symbol::name) {
                "And" | "List" => {
                    pending.extend_from_slice(fact.args());
                    continue;
                }
                "Equal" if fact.length() > 2 => {
                    // Only an equation with two sides is solved.
                    pending
                        .extend(fact.args().windows(2).map(|pair| fact.with_args(pair.to_vec())));
                    None
                }
                "Positive" => Some(sym::Greater),
                "Negative" => Some(sym::Less),
                "NonNegative" => Some(sym::GreaterEqual),
                "NonPositive" => Some(sym::LessEqual),
                _ => None,
            };
            let fact = relation
                .map_or(fact.clone(), |head| Expr::call(head, [fact.args(), &[0.into()]].concat()));
            if let Some((members, _)) = membership(&fact).filter(|own| own.1 == "Integers") {
                all.integers.extend_from_slice(members);
            }
            all.reals.extend(made_real(&fact));
            all.facts.extend((!fact.is(sym::True)).then_some(fact));
        }
        for fact in all.facts.clone() {
            if let Some((a, b)) = fact.as_pair(sym::Equal) {
                for (side, other) in [(a, b), (b, a)] {
                    if !numeric::is_numeric(side) && all.is_real(evaluator, other)? {
                        all.reals.push(side.clone());
                    }
                }
            }
        }
        Ok(all)
    }

    /// The expression with one parameter less for each assumed equation, so that no result divides
    /// by what those make zero.
    pub fn with_equations(
        &self,
        evaluator: &mut Evaluator,
        expr: &Expr,
        variable: &Expr,
    ) -> Outcome {
        let sides = self.facts.iter().filter_map(|fact| fact.as_pair(sym::Equal));
        let mut zeros = Vec::from_iter(sides.map(|(a, b)| a.clone() - b.clone()));
        zeros.retain(|zero| !zero.depends_on(variable));
        let mut expr = expr.clone();
        let concerns =
            |zero: &Expr, expr: &Expr| variables(zero).iter().any(|name| expr.depends_on(name));
        while let Some(place) = zeros.iter().position(|zero| concerns(zero, &expr)) {
            let zero = zeros.remove(place);
            let solved = |name: Expr| {
                let terms = bridge::collect(&zero, &name, evaluator.budget()).ok()?;
                let ((degree, slope), lower) = terms.split_last()?;
                let is_free = lower.iter().all(|(k, c)| k.is_zero() && !c.depends_on(&name));
                let value = -Expr::plus(lower.iter().map(|term| term.1.clone())) / slope.clone();
                (degree.is_one() && slope.as_number().is_some() && is_free).then_some((name, value))
            };
            let Some((name, value)) = variables(&zero).into_iter().find_map(solved) else {
                let wanted =
                    "linear in a parameter, as the zero of an assumed equation must be here";
                return Err(Stop::expected("aeq", wanted, &zero));
            };
            for part in zeros.iter_mut().chain([&mut expr]) {
                *part = evaluator.evaluate(&replaced(part, &name, &value))?;
            }
        }
        Ok(expr)
    }

    pub fn is_real(&self, evaluator: &mut Evaluator, z: &Expr) -> Outcome<bool> {
        if numeric::is_numeric(z) {
            return Ok(comparison::sign(evaluator, z)?.is_some());
        } else if self.reals.contains(z) || z.infinite_sign().is_some() {
            return Ok(true);
        }
        let (name, args) = (z.call_head().map_or("".into(), Symbol::name), z.args());
        let mut all_real = |parts: &[Expr]| {
            parts
                .iter()
                .try_fold(true, |all, z| Outcome::Ok(all && deep(|| self.is_real(evaluator, z))?))
        };
        let [zero, one] = [0, 1].map(Expr::from);
        Ok(match (&*name, args) {
            ("Abs" | "Re" | "Im" | "Arg", _) => true,
            ("Power", [base, exponent]) if self.is_integer(exponent) => {
                all_real(std::slice::from_ref(base))?
            }
            ("Power", [base, _]) => {
                all_real(args)? && self.proves(evaluator, base, sym::GreaterEqual, &zero)?
            }
            ("Log", [x]) => self.proves(evaluator, x, sym::Greater, &zero)?,
            ("ArcSin" | "ArcCos" | "ArcTanh", [x]) => {
                all_real(args)? && self.proves(evaluator, &x.power(2), sym::LessEqual, &one)?
            }
            _ => REAL_FUNCTIONS.split(' ').any(|known| known == name) && all_real(args)?,
        })
    }

    pub(super) fn is_integer(&self, z: &Expr) -> bool {
        let inner = |part| deep(|| self.is_integer(part));
        match (z.call_head(), z.args()) {
            _ if z.as_integer().is_some() || self.integers.contains(z) => true,
            (Some(sym::Plus | sym::Times), parts) => parts.iter().all(inner),
            (Some(sym::Power), [base, n]) => {
                n.as_usize().is_some() && inner(base) || base.as_i64() == Some(-1) && inner(n)
            }
            _ => false,
        }
    }

    pub(super) fn proves(
        &self,
        evaluator: &mut Evaluator,
        a: &Expr,
        relation: Symbol,
        b: &Expr,
    ) -> Outcome<bool> {
        let claim = evaluator.listen(&Expr::call(relation, [a.clone(), b.clone()]), None, true)?.0;
        Ok(self.decide(evaluator, &claim)? == Some(true))
    }

    /// The sign of an expression that is real and has only one.
    pub fn sign(&self, evaluator: &mut Evaluator, z: &Expr) -> Outcome<Option<i32>> {
        if numeric::is_numeric(z) {
            return Ok(comparison::sign(evaluator, z)?.map(|sign| sign as i32));
        } else if !self.is_real(evaluator, z)? {
            return Ok(None);
        }
        for (relation, sign) in [(sym::Greater, 1), (sym::Less, -1), (sym::Equal, 0)] {
            if self.proves(evaluator, z, relation, &0.into())? {
                return Ok(Some(sign));
            }
        }
        Ok(None)
    }

    /// The sign of a coefficient of a series in a variable; 0 also for a zero such as `Sin[n Pi]`.
    pub fn refined_sign(
        &self,
        evaluator: &mut Evaluator,
        z: &Expr,
        variable: &Expr,
    ) -> Outcome<Option<i32>> {
        if self.facts.is_empty() {
            return self.sign(evaluator, z);
        }
        let solved = attempted(self.with_equations(evaluator, z, variable))?;
        let value = self.refined(evaluator, solved.as_ref().unwrap_or(z))?;
        if value != *z && bridge::is_zero(&value, evaluator.budget())? {
            return Ok(Some(0));
        }
        self.sign(evaluator, &value)
    }

    /// Whether a statement holds wherever the assumptions do, or nowhere.
    pub fn decide(&self, evaluator: &mut Evaluator, claim: &Expr) -> Outcome<Option<bool>> {
        if claim.as_bool().is_some() || self.facts.contains(claim) {
            return Ok(claim.as_bool().or(Some(true)));
        } else if self.facts.contains(&evaluator.apply(&sym::Not.into(), [claim.clone()])?) {
            return Ok(Some(false));
        }
        let mut known = Vec::new();
        let Some(claim) = self.over_reals(evaluator, &exactly(claim), &mut known)? else {
            return Ok(None);
        };
        let known = self.real_facts(evaluator, known)?;
        follows(evaluator, &known, &claim)
    }

    pub(super) fn are_contradictory(&self, evaluator: &mut Evaluator) -> Outcome<bool> {
        let known = self.real_facts(evaluator, Vec::new())?;
        Ok(known.length() > 0 && follows(evaluator, &true.into(), &known)? == Some(false))
    }

    /// The facts that are about real numbers, in a list with those `known`.
    fn real_facts(&self, evaluator: &mut Evaluator, mut known: Vec<Expr>) -> Outcome {
        for fact in &self.facts {
            let fact = self.over_reals(evaluator, fact, &mut known)?;
            known.extend(fact);
        }
        Ok(Expr::list(known))
    }

    /// A statement with names for its parts that are not algebraic, whose ranges go to `known`.
    /// `None` if something in it may not be real.
    fn over_reals(
        &self,
        evaluator: &mut Evaluator,
        statement: &Expr,
        known: &mut Vec<Expr>,
    ) -> Outcome<Option<Expr>> {
        if statement.as_bool().is_some() {
            return Ok(Some(statement.clone()));
        } else if is_comparison(statement) {
            // Whether the sides of a fact are real may be the very question.
            let is_fact = self.facts.iter().any(|fact| fact.contains(statement));
            // Sqrt[x] != 1 holds for a negative x too.
            if is_fact && statement.has_head(sym::Unequal) && has_radical(statement) {
                return Ok(None);
            }
            for side in sides(statement) {
                if if is_fact { !self.is_plain(side) } else { !self.is_real(evaluator, side)? } {
                    return Ok(None);
                }
            }
            return Ok(Some(statement.map(|side| self.named(side, known))));
        } else if !matches!(statement.call_head(), Some(sym::And | sym::Or | sym::Not)) {
            return Ok(None);
        }
        let parts =
            statement.args().iter().map(|part| deep(|| self.over_reals(evaluator, part, known)));
        Ok(parts.collect::<Outcome<Option<Vec<_>>>>()?.map(|parts| statement.with_args(parts)))
    }

    /// Whether this is an algebraic function of real numbers and of parts that are known to be
    /// real.
    fn is_plain(&self, z: &Expr) -> bool {
        let mut parts = Vec::new();
        atoms(z, &mut parts);
        parts.iter().all(|part| self.reals.contains(part)) && !has_imaginary(z)
    }

    fn named(&self, z: &Expr, known: &mut Vec<Expr>) -> Expr {
        let is_plain = |x: &Expr| self.is_plain(x) && !has_radical(x);
        let is_algebraic = match (z.call_head(), z.args()) {
            _ if z.as_call().is_none()
                || numeric::is_numeric(z)
                || z.has_head(sym::DirectedInfinity) =>
            {
                return z.clone();
            }
            // A real x^2 does not make x real.
            _ if self.reals.contains(z) && !self.is_plain(z) => false,
            (Some(sym::Plus | sym::Times | sym::Max | sym::Min), _) => true,
            (Some(sym::Power), [_, exponent]) => exponent.as_rational().is_some(),
            (Some(sym::Abs | sym::Sign), [x]) => is_plain(x),
            _ => false,
        };
        if is_algebraic {
            return z.map(|part| deep(|| self.named(part, known)));
        }
        let name = |z: &Expr| Expr::call(Symbol::new("part$"), [Expr::string(z.to_string())]);
        let bound =
            |relation: Symbol, side: Expr, value: i64| Expr::call(relation, [side, value.into()]);
        let own = name(z);
        let range = match (z.call_head(), z.args()) {
            (Some(sym::Abs), _) => bound(sym::GreaterEqual, own.clone(), 0),
            (Some(sym::Sin | sym::Cos), [x]) if is_plain(x) => {
                let squares =
                    [sym::Sin, sym::Cos].map(|head| name(&Expr::call(head, [x.clone()])).power(2));
                bound(sym::Equal, Expr::plus(squares), 1)
            }
            (Some(sym::Cosh), [x]) if is_plain(x) => bound(sym::GreaterEqual, own.clone(), 1),
            (Some(sym::Power), [base, x]) if is_plain(x) && is_plain(base) => {
                let base = deep(|| self.named(base, known));
                Expr::call(
                    sym::Or,
                    [bound(sym::LessEqual, base, 0), bound(sym::Greater, own.clone(), 0)],
                )
            }
            (Some(sym::Log), [x]) if is_plain(x) => {
                let (x, sign) = (deep(|| self.named(x, known)), |z| Expr::call(sym::Sign, [z]));
                Expr::call(sym::Equal, [sign(own.clone()), sign(x - 1.into())])
            }
            _ => true.into(),
        };
        known.push(range);
        own
    }
}

/// Functions that are real wherever their arguments are, and they are defined.
const REAL_FUNCTIONS: &str = "Plus Times Max Min Sign Floor Ceiling Round Conjugate UnitStep \
    Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch ArcTan ArcCot ArcSinh";

pub(super) fn has_radical(expr: &Expr) -> bool {
    let is_radical = expr.as_pair(sym::Power).is_some_and(|power| power.1.as_integer().is_none());
    !numeric::is_numeric(expr) && (is_radical || deep(|| expr.args().iter().any(has_radical)))
}

fn has_imaginary(expr: &Expr) -> bool {
    match numeric::is_numeric(expr) {
        true => !numeric::sign(expr, &Default::default()).is_ok_and(|sign| sign.is_some()),
        false => {
            matches!(expr.call_head(), Some(sym::Plus | sym::Times | sym::Power))
                && deep(|| expr.args().iter().any(has_imaginary))
        }
    }
}
