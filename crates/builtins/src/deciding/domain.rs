//! Which variables are real when no domain is named: those that stand in an inequality.

use habicht_expr::{bridge, deep};
use habicht_rings::Budget;
use hashbrown::HashMap;

use super::reading::{head_name, is_name, links, members_of};
use super::writing::joined;
use crate::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Reals,
    /// `Complexes`, or none.
    Complexes,
}

impl Domain {
    pub fn is_named_by(expr: &Expr) -> bool {
        let names = ["Reals", "Complexes", "Integers", "Rationals", "Booleans"];
        expr.as_symbol().is_some_and(|symbol| names.contains(&&*symbol.name()))
    }

    pub fn read(expr: Option<&Expr>) -> Outcome<Domain> {
        match expr {
            Some(own) if *own == Expr::symbol("Reals") => Ok(Domain::Reals),
            Some(own) if *own != Expr::symbol("Complexes") => {
                Err(Stop::expected("dom", "Reals or Complexes", own))
            }
            _ => Ok(Domain::Complexes),
        }
    }
}

fn quantifier_parts(expr: &Expr) -> Option<(&[Expr], &[Expr])> {
    let (bound, parts) = expr.args().split_first()?;
    matches!(&*head_name(expr), "Exists" | "ForAll").then(|| (bound.operands(sym::List), parts))
}

/// The free names, each with whether it stands in an inequality or is declared real.
pub fn free_names(expr: &Expr) -> Vec<(Expr, bool)> {
    /// `is_real` is for the names in a term; a statement `holds`, or is denied.
    fn gather(
        expr: &Expr,
        [is_real, holds]: [bool; 2],
        bound: &mut Vec<Expr>,
        found: &mut HashMap<Expr, bool>,
    ) {
        let (depth, head) = (bound.len(), head_name(expr));
        if matches!(&*head, "Not" | "Implies") {
            for (place, part) in expr.args().iter().enumerate() {
                deep(|| gather(part, [is_real, holds == (place > 0)], bound, found));
            }
            return;
        }
        let mut inner = |part: &Expr, is_real: bool, bound: &mut Vec<Expr>| {
            deep(|| gather(part, [is_real, holds], bound, found))
        };
        if let Some(links) = links(expr) {
            for (a, relation, b) in links {
                let is_real = !matches!(relation, sym::Equal | sym::Unequal);
                [a, b].into_iter().for_each(|side| inner(side, is_real, bound));
            }
        } else if let Some((own, parts)) = quantifier_parts(expr) {
            bound.extend_from_slice(own);
            parts.iter().for_each(|part| inner(part, false, bound));
            bound.truncate(depth);
        } else if let Some((members, domain)) = expr.as_pair(sym::Element) {
            let is_real = holds && *domain == Expr::symbol("Reals");
            members_of(members)
                .iter()
                .for_each(|member| inner(member, is_real && is_name(member), bound));
        } else if head.ends_with("Positive") || head.ends_with("Negative") {
            expr.args().iter().for_each(|part| inner(part, true, bound));
        } else if !is_name(expr) {
            // The parts of a complex number can be compared too.
            let is_real = is_real && !matches!(&*head, "Re" | "Im" | "Arg");
            expr.args().iter().for_each(|part| inner(part, is_real, bound));
        } else if !bound.contains(expr) && !expr.has_head(sym::Slot) {
            *found.entry(expr.clone()).or_default() |= is_real;
        }
    }
    let mut found = HashMap::new();
    gather(expr, [false, true], &mut Vec::new(), &mut found);
    let mut found = Vec::from_iter(found);
    found.sort_by(|a, b| a.0.order(&b.0));
    found
}

fn has_imaginary_number(expr: &Expr) -> bool {
    expr.as_number().is_some_and(|number| !number.is_real())
        || expr.args().iter().any(|part| deep(|| has_imaginary_number(part)))
}

/// Those of some names that may have values which are not real, where the statement holds.
pub fn complex_among(statement: &Expr, mut open: Vec<Expr>, budget: &Budget) -> Outcome<Vec<Expr>> {
    let (mut parts, mut equations) = (vec![statement], Vec::new());
    while let Some(part) = parts.pop() {
        match (&*head_name(part), part.args()) {
            ("And" | "List", all) => parts.extend(all),
            ("Equal", [a, b]) => equations.push(a.clone() - b.clone()),
            // The bound names count as real only if they are so in their own right.
            ("Exists", [bound, body @ ..]) => {
                let inside = free_names(&Expr::list(body.to_vec()));
                let is_real =
                    |name| !open.contains(name) && !inside.contains(&(name.clone(), false));
                if bound.operands(sym::List).iter().all(is_real) {
                    parts.extend(body);
                }
            }
            _ => {}
        }
    }
    // An equation that gives a name as a number times real things makes it real too.
    loop {
        let count = open.len();
        for gap in &equations {
            budget.check()?;
            let mut inside = (0..open.len()).filter(|&k| gap.contains(&open[k]));
            if let (Some(k), None) = (inside.next(), inside.next()) {
                let terms = bridge::collect(gap, &open[k], budget)?;
                let is_plain = |(exponent, coefficient): &(Expr, Expr)| {
                    exponent.is_zero()
                        && !coefficient.contains(&open[k])
                        && !has_imaginary_number(coefficient)
                        || exponent.is_one() && coefficient.as_rational().is_some()
                };
                if terms.iter().all(is_plain) && terms.iter().any(|term| term.0.is_one()) {
                    open.remove(k);
                }
            }
        }
        if open.len() == count {
            return Ok(open);
        }
    }
}

/// The free names that may be complex.
pub fn complex_names(statement: &Expr, budget: &Budget) -> Outcome<Vec<Expr>> {
    let open = free_names(statement).into_iter().filter(|own| !own.1).map(|own| own.0);
    complex_among(statement, open.collect(), budget)
}

/// The names of the real and the imaginary part of a variable.
pub fn part_names(name: &Expr) -> [Expr; 2] {
    ["real$", "imaginary$"]
        .map(|part| Expr::call(Symbol::new(part), [Expr::string(name.to_string())]))
}

/// The statement in real variables only, with two for each `complex` name and each such bound one.
pub fn in_real_parts(expr: &Expr, complex: &[Expr], budget: &Budget) -> Outcome {
    if let Some(links) = links(expr) {
        let each = links.into_iter().map(|(a, relation, b)| {
            let whole = Expr::call(relation, [a.clone(), b.clone()]);
            if !complex.iter().any(|name| whole.contains(name)) {
                return Ok(whole);
            } else if !matches!(relation, sym::Equal | sym::Unequal) {
                return Err(Stop::expected("cplx", "an inequality in real variables", &whole));
            }
            let parts = split(&(a.clone() - b.clone()), complex, budget)?;
            let head = if relation == sym::Equal { sym::And } else { sym::Or };
            Ok(joined(head, parts.map(|part| Expr::call(relation, [part, 0.into()]))))
        });
        return Ok(joined(sym::And, each.collect::<Outcome<Vec<_>>>()?));
    } else if let Some((bound, parts)) = quantifier_parts(expr) {
        // What matters to ForAll is where its body fails.
        let mut relevant = parts.to_vec();
        if let Some(body) = relevant.last_mut().filter(|_| head_name(expr) == "ForAll") {
            *body = super::logic::not(body.clone());
        }
        let inside = free_names(&Expr::list(relevant));
        let mut own = bound.to_vec();
        own.retain(|name| inside.contains(&(name.clone(), false)));
        let holding =
            if head_name(expr) == "Exists" { parts } else { &parts[..parts.len().max(1) - 1] };
        let shadowed = |name: &&Expr| !bound.contains(name);
        let outer = Vec::from_iter(complex.iter().filter(shadowed).cloned());
        let mut all =
            complex_among(&Expr::list(holding.to_vec()), [own, outer.clone()].concat(), budget)?;
        all.extend(outer);
        let names = |name: &Expr| {
            if all.contains(name) { part_names(name).to_vec() } else { vec![name.clone()] }
        };
        let parts = parts.iter().map(|part| deep(|| in_real_parts(part, &all, budget)));
        return Expr::try_call(
            expr.head(),
            [Ok(Expr::list(bound.iter().flat_map(names)))].into_iter().chain(parts),
        );
    } else if let Some((members, domain)) = expr.as_pair(sym::Element)
        && *domain == Expr::symbol("Reals")
        && complex.iter().any(|name| members.contains(name))
    {
        let is_real = |member| {
            Ok(Expr::call(sym::Equal, [split(member, complex, budget)?[1].clone(), 0.into()]))
        };
        return Ok(joined(
            sym::And,
            members_of(members).iter().map(is_real).collect::<Outcome<Vec<_>>>()?,
        ));
    } else if complex.contains(expr) {
        return Err(Stop::expected("cplx", "a real variable", expr));
    }
    expr.try_map(|part| deep(|| in_real_parts(part, complex, budget)))
}

/// The real and the imaginary part of a polynomial in the complex names.
fn split(expr: &Expr, complex: &[Expr], budget: &Budget) -> Outcome<[Expr; 2]> {
    let product = |[a, b]: [Expr; 2], [c, d]: [Expr; 2]| {
        let parts = [a.clone() * c.clone() - b.clone() * d.clone(), a * d + b * c];
        Ok::<_, Stop>([bridge::expand(&parts[0], budget)?, bridge::expand(&parts[1], budget)?])
    };
    let inner = |part: &Expr| deep(|| split(part, complex, budget));
    let one = [Expr::from(1), 0.into()];
    match (expr.as_number(), expr.call_head(), expr.args()) {
        (Some(number), ..) => Ok(<[Number; 2]>::from(number.parts()).map(Expr::from)),
        _ if complex.contains(expr) => Ok(part_names(expr)),
        (_, Some(sym::Plus), terms) => {
            terms.iter().try_fold([Expr::from(0), 0.into()], |[a, b], term| {
                inner(term).map(|[c, d]| [a + c, b + d])
            })
        }
        (_, Some(sym::Times), all) => {
            all.iter().try_fold(one, |so_far, own| product(so_far, inner(own)?))
        }
        _ if !complex.iter().any(|name| expr.contains(name)) => Ok([expr.clone(), 0.into()]),
        (_, Some(sym::Power), [base, exponent]) if exponent.as_usize().is_some() => {
            let base = inner(base)?;
            (0..exponent.as_usize().or_stay()?)
                .try_fold(one, |so_far, _| product(so_far, base.clone()))
        }
        _ => Err(Stop::expected(
            "cplx",
            "a polynomial in its complex variables; name the domain Reals",
            expr,
        )),
    }
}

/// The statement as one about real numbers; `None` if a free variable may be complex.
pub fn real_question(statement: &Expr, domain: Domain, budget: &Budget) -> Outcome<Option<Expr>> {
    if domain == Domain::Reals {
        return Ok(Some(statement.clone()));
    }
    let is_real = complex_names(statement, budget)?.is_empty();
    is_real.then(|| in_real_parts(statement, &[], budget)).transpose()
}
