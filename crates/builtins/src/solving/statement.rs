//! A statement as alternatives, each of equations and conditions that must all hold.

use habicht_expr::bridge::exactly;
use habicht_expr::deep;
use habicht_rings::Budget;

use crate::prelude::*;

/// Each holds the earlier ones.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Domain {
    Integers,
    Rationals,
    Reals,
    Complexes,
}

impl Domain {
    pub fn named(expr: &Expr) -> Option<Domain> {
        match &*expr.as_symbol()?.name() {
            "Integers" => Some(Domain::Integers),
            "Rationals" => Some(Domain::Rationals),
            "Reals" => Some(Domain::Reals),
            "Complexes" => Some(Domain::Complexes),
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Branch {
    pub zero: Vec<Expr>,
    /// Denominators are among them, inner ones first.
    pub nonzero: Vec<Expr>,
    /// Calls of `Greater` and `GreaterEqual` with two arguments.
    pub orders: Vec<Expr>,
    /// Each with its domain, and the name of that.
    pub members: Vec<(Expr, Domain, Expr)>,
}

/// Reals are not subtracted here, where they would lose digits.
pub fn difference(a: &Expr, b: &Expr) -> Expr {
    if exactly(a) == *a && exactly(b) == *b {
        return a.clone() - b.clone();
    }
    Expr::call(sym::Plus, [a.clone(), Expr::call(sym::Times, [(-1).into(), b.clone()])])
}

fn note_poles(expr: &Expr, nonzero: &mut Vec<Expr>) {
    if expr.as_packed().is_none() && !expr.has_head(sym::Root) {
        expr.args().iter().for_each(|part| deep(|| note_poles(part, nonzero)));
    }
    let power = expr.as_pair(sym::Power);
    let pole = power.filter(|power| power.1.as_number().is_some_and(Number::is_negative));
    nonzero.extend(pole.map(|power| power.0.clone()));
}

impl Branch {
    pub fn has_conditions(&self) -> bool {
        self.nonzero.len() + self.orders.len() + self.members.len() > 0
    }

    /// The inequalities and the claims of membership.
    pub fn real_conditions(&self) -> impl Iterator<Item = Expr> {
        let element =
            |own: &(Expr, _, Expr)| Expr::call(sym::Element, [own.0.clone(), own.2.clone()]);
        self.orders.iter().cloned().chain(self.members.iter().map(element))
    }

    pub fn statement(&self) -> Expr {
        let relation = |head: Symbol| move |side: &Expr| Expr::call(head, [side.clone(), 0.into()]);
        let equations = self.zero.iter().map(relation(sym::Equal));
        let inequations = self.nonzero.iter().map(relation(sym::Unequal));
        Expr::call(sym::And, equations.chain(inequations).chain(self.real_conditions()))
    }

    fn of(a: &Expr, relation: Symbol, b: &Expr, holds: bool) -> Branch {
        let mut branch = Branch::default();
        [a, b].iter().for_each(|side| note_poles(side, &mut branch.nonzero));
        if matches!(relation, sym::Equal | sym::Unequal) {
            let is_equation = holds == (relation == sym::Equal);
            if is_equation { &mut branch.zero } else { &mut branch.nonzero }.push(difference(a, b));
            return branch;
        }
        let is_strict = holds == matches!(relation, sym::Less | sym::Greater);
        let descends = holds == matches!(relation, sym::Greater | sym::GreaterEqual);
        let head = if is_strict { sym::Greater } else { sym::GreaterEqual };
        branch
            .orders
            .push(Expr::call(head, if descends { [a, b] } else { [b, a] }.map(Expr::clone)));
        branch
    }

    fn extend(&mut self, other: &Branch) {
        self.zero.extend_from_slice(&other.zero);
        self.nonzero.extend_from_slice(&other.nonzero);
        self.orders.extend_from_slice(&other.orders);
        self.members.extend_from_slice(&other.members);
    }
}

fn is_logic(expr: &Expr) -> bool {
    const HEADS: &str = "Element Equivalent Exists ForAll Implies Nand Nor NotElement Xor";
    expr.call_head().is_some_and(|head| HEADS.split(' ').any(|known| known == head.name()))
}

pub struct Reader<'a> {
    pub budget: &'a Budget,
    /// Whether what is no statement stands for its being zero.
    pub takes_terms: bool,
}

impl Reader<'_> {
    /// The ways in which a statement `holds`, or fails.
    pub fn branches(&self, statement: &Expr, holds: bool) -> Outcome<Vec<Branch>> {
        self.budget.check()?;
        let inner = |part: &Expr, holds: bool| deep(|| self.branches(part, holds));
        let link = |a: &Expr, relation, b: &Expr| {
            // A comparison also fails where a side is not defined.
            let mut poles = Vec::new();
            [a, b].iter().filter(|_| !holds).for_each(|side| note_poles(side, &mut poles));
            let at = |k: usize| Branch {
                zero: vec![poles[k].clone()],
                nonzero: poles[..k].to_vec(),
                ..Branch::default()
            };
            let own = Branch::of(a, relation, b, holds);
            Ok(Vec::from_iter([own].into_iter().chain((0..poles.len()).map(at))))
        };
        let args = statement.args();
        let is_as_long =
            |side: &Expr| side.has_head(sym::List) && side.length() == args[0].length();
        match (statement.call_head(), args) {
            (Some(head @ (sym::List | sym::And | sym::Or)), _) => {
                self.joined(args.iter().map(|part| inner(part, holds)), holds != (head == sym::Or))
            }
            (Some(sym::Not), [part]) => inner(part, !holds),
            (Some(sym::Equal), [first, ..]) if args.iter().all(is_as_long) => {
                let entry =
                    |i: usize| statement.with_args(args.iter().map(|side| side.args()[i].clone()));
                self.joined((0..first.length()).map(|i| inner(&entry(i), holds)), holds)
            }
            // One side stands for each entry of the other.
            (Some(sym::Equal), [a, b]) if a.has_head(sym::List) != b.has_head(sym::List) => {
                let (list, single) = if a.has_head(sym::List) { (a, b) } else { (b, a) };
                let entry = |entry: &Expr| {
                    inner(&statement.with_args([entry.clone(), single.clone()]), holds)
                };
                self.joined(list.args().iter().map(entry), holds)
            }
            _ if !statement.has_head(sym::Element)
                && args.iter().any(|side| side.has_head(sym::List)) =>
            {
                Err(Stop::expected("nsup", "an equation between lists of one shape", statement))
            }
            (Some(sym::Unequal), _) => {
                let pairs = (0..args.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
                self.joined(pairs.map(|(i, j)| link(&args[i], sym::Unequal, &args[j])), holds)
            }
            (
                Some(
                    head @ (sym::Equal
                    | sym::Less
                    | sym::LessEqual
                    | sym::Greater
                    | sym::GreaterEqual),
                ),
                _,
            ) => self.joined(args.windows(2).map(|sides| link(&sides[0], head, &sides[1])), holds),
            (Some(sym::Inequality), _) => {
                let own = |own: &[Expr]| {
                    inner(&Expr::call(own[1].clone(), [own[0].clone(), own[2].clone()]), holds)
                };
                self.joined(args.windows(3).step_by(2).map(own), holds)
            }
            (Some(sym::Element), [members, name]) if holds && Domain::named(name).is_some() => {
                let members =
                    members.as_list().unwrap_or(members.operands(sym::Alternatives)).iter();
                let member =
                    |member: &Expr| Some((member.clone(), Domain::named(name)?, name.clone()));
                let mut nonzero = Vec::new();
                members.clone().for_each(|own| note_poles(own, &mut nonzero));
                Ok(vec![Branch {
                    members: members.filter_map(member).collect(),
                    nonzero,
                    ..Branch::default()
                }])
            }
            _ => match statement.as_bool() {
                Some(truth) => Ok(Vec::from_iter((truth == holds).then(Branch::default))),
                None if self.takes_terms && !is_logic(statement) => {
                    link(statement, sym::Equal, &0.into())
                }
                None => Err(Stop::expected("nsup", "an equation or an inequality", statement)),
            },
        }
    }

    /// The conjunction of the parts if `all` must hold, else their disjunction.
    fn joined(
        &self,
        parts: impl Iterator<Item = Outcome<Vec<Branch>>>,
        all: bool,
    ) -> Outcome<Vec<Branch>> {
        let mut branches = Vec::from_iter(all.then(Branch::default));
        for part in parts {
            match (&part?[..], all) {
                (part, false) => branches.extend_from_slice(part),
                ([only], true) => branches.iter_mut().for_each(|branch| branch.extend(only)),
                (part, true) => {
                    self.budget.check_list_length(branches.len() as f64 * part.len() as f64)?;
                    for branch in std::mem::take(&mut branches) {
                        self.budget.check()?;
                        for other in part {
                            let mut both = branch.clone();
                            both.extend(other);
                            branches.push(both);
                        }
                    }
                }
            }
        }
        Ok(branches)
    }
}
