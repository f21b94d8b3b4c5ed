//! Reads a statement about real numbers as a formula of the crate `reals`.

use habicht_expr::{Precision, bridge, deep};
use habicht_reals::formula::{Formula, Signs, Store};
use habicht_rings::Budget;
use hashbrown::{HashMap, HashSet};

use crate::polynomials::polynomial_input::variable_list;
use crate::prelude::*;

/// A formula, and what its variables stand for.
pub struct Question {
    pub store: Store,
    pub formula: Formula,
    /// By variable; a bound one has no name.
    pub names: Vec<Expr>,
    /// The variables that were asked for, in their order.
    pub unknowns: Vec<usize>,
    /// The other free variables: first the numbers that are not algebraic, then the symbols.
    pub parameters: Vec<usize>,
}

impl Question {
    pub fn read(statement: &Expr, unknowns: &[Expr], budget: &Budget) -> Outcome<Question> {
        let mut seen = HashSet::new();
        for unknown in unknowns {
            if !is_name(unknown) {
                return Err(Stop::expected("ivar", "a valid variable", unknown));
            } else if !seen.insert(unknown) {
                return Err(Stop::message("ivar", format!("The variable {unknown} is repeated.")));
            }
        }
        // A ring has a fixed number of variables, which is only known once all is read.
        let mut room = (2 * unknowns.len()).max(8);
        loop {
            budget.check_bytes(room as f64 * room as f64)?;
            let mut reader = Reader::new(unknowns, room, budget);
            let formula = reader.statement(statement);
            if reader.names.len() > room {
                room *= 4;
                continue;
            }
            let Reader { mut store, names, mut enclosures, mut parameters, .. } = reader;
            enclosures.push(formula?);
            parameters.sort_by(|&a, &b| {
                is_name(&names[a]).cmp(&is_name(&names[b])).then(names[a].order(&names[b]))
            });
            let (formula, unknowns) = (store.and(enclosures), Vec::from_iter(0..unknowns.len()));
            return Ok(Question { store, formula, names, unknowns, parameters });
        }
    }

    /// The parameters, and then the unknowns.
    pub fn order(&self) -> Vec<usize> {
        [&self.parameters[..], &self.unknowns].concat()
    }

    /// Fails if there is a parameter that is not a number.
    pub fn check_closed(&self) -> Outcome<()> {
        match self.parameters.iter().map(|&x| &self.names[x]).find(|name| is_name(name)) {
            Some(name) => Err(Stop::expected("exvar", "a number or one of the variables", name)),
            None => Ok(()),
        }
    }
}

/// Whether an expression can be a variable: a symbol, or a call such as `a[1]`.
pub fn is_name(expr: &Expr) -> bool {
    let is_builtin = |symbol: Symbol| {
        let is_special = [sym::True, sym::False, sym::Indeterminate, sym::Null].contains(&symbol);
        let probe =
            if expr.as_call().is_some() { Expr::call(symbol, [1.into()]) } else { expr.clone() };
        is_special
            || habicht_expr::numeric::is_numeric(&probe)
            || expr.as_call().is_some()
                && STRUCTURAL.split_whitespace().any(|own| own == symbol.name())
    };
    expr.root_symbol().is_some_and(|symbol| !is_builtin(symbol))
}

/// Heads whose calls are not unknown real numbers, besides the numeric functions.
const STRUCTURAL: &str = "\
    List Rule RuleDelayed Function Plus Times Power Root DirectedInfinity Piecewise Boole UnitStep \
    Clip Surd CubeRoot Max Min If Mod Floor Ceiling Round Quotient Sign Abs Re Im Conjugate Arg \
    ConditionalExpression Equal Unequal Less LessEqual Greater GreaterEqual Inequality And Or Not \
    Exists ForAll Element Implies Xor Nand Nor Equivalent ArcCoth ArcCsc ArcSec ArcSech";

/// The name of the head of a call, or else the empty text.
pub fn head_name(expr: &Expr) -> std::borrow::Cow<'static, str> {
    expr.call_head().map_or("".into(), Symbol::name)
}

pub fn signs_of(relation: Symbol) -> Option<Signs> {
    RELATIONS.iter().find(|own| own.0 == relation).map(|own| own.1)
}

pub const RELATIONS: [(Symbol, Signs); 6] = [
    (sym::Equal, Signs::ZERO),
    (sym::Unequal, Signs::NONZERO),
    (sym::Less, Signs::NEGATIVE),
    (sym::LessEqual, Signs::NONPOSITIVE),
    (sym::Greater, Signs::POSITIVE),
    (sym::GreaterEqual, Signs::NONNEGATIVE),
];

/// Each pair of the arguments of `Unequal` makes a comparison.
const MOST_UNEQUAL: usize = 2000;

/// The comparisons of two sides that a chain of equations or inequalities stands for.
pub fn links(expr: &Expr) -> Option<Vec<(&Expr, Symbol, &Expr)>> {
    let (head, args) = (expr.call_head()?, expr.args());
    if head == sym::Inequality && args.len() % 2 == 1 {
        let relation = |own: &Expr| own.as_symbol().filter(|&own| signs_of(own).is_some());
        let links = args.windows(3).step_by(2);
        return links.map(|link| Some((&link[0], relation(&link[1])?, &link[2]))).collect();
    } else if head == sym::Unequal {
        (args.len() <= MOST_UNEQUAL).then_some(())?;
        let pairs = (0..args.len()).flat_map(|j| (0..j).map(move |i| (&args[i], head, &args[j])));
        return Some(pairs.collect());
    }
    signs_of(head).map(|_| args.windows(2).map(|pair| (&pair[0], head, &pair[1])).collect())
}

/// The least precision of the numbers in an expression.
pub fn precision_of(expr: &Expr) -> Precision {
    match expr {
        Expr::Number(number) => number.working_precision(),
        _ if expr.as_packed().is_some() => Precision::Exact,
        _ => expr
            .args()
            .iter()
            .fold(Precision::Exact, |least, own| least.min(deep(|| precision_of(own)))),
    }
}

pub(super) struct Reader<'a> {
    pub store: Store,
    pub names: Vec<Expr>,
    /// The variable of each free name and of each irrational number.
    pub free: HashMap<Expr, usize>,
    pub unknowns: &'a [Expr],
    /// The bound names, innermost last.
    pub scope: Vec<(Expr, usize)>,
    /// The variables that stand for parts of the comparison that is being read.
    pub helpers: Vec<(Expr, usize)>,
    /// Bounds on the numbers that are not algebraic.
    pub enclosures: Vec<Formula>,
    pub parameters: Vec<usize>,
    /// The statements outside all quantifiers that are shared, and so too large to read as trees.
    known: HashMap<Expr, Formula>,
}

impl<'a> Reader<'a> {
    pub fn new(unknowns: &'a [Expr], room: usize, budget: &Budget) -> Self {
        Reader {
            store: Store::new(room, budget),
            names: unknowns.to_vec(),
            free: unknowns.iter().cloned().zip(0..).collect(),
            unknowns,
            scope: Vec::new(),
            helpers: Vec::new(),
            enclosures: Vec::new(),
            parameters: Vec::new(),
            known: HashMap::new(),
        }
    }

    pub fn fresh(&mut self, name: Expr) -> Outcome<usize> {
        self.names.push(name);
        (self.names.len() <= self.store.ring().variables()).then(|| self.names.len() - 1).or_stay()
    }

    pub fn statement(&mut self, expr: &Expr) -> Outcome<Formula> {
        const WORTH_KEEPING: u32 = 1000;
        self.store.budget().check()?;
        let is_kept = self.scope.is_empty() && expr.size() > WORTH_KEEPING;
        if let Some(&known) = is_kept.then(|| self.known.get(expr)).flatten() {
            return Ok(known);
        }
        let formula = deep(|| self.connective(expr))?;
        if is_kept {
            self.known.insert(expr.clone(), formula);
        }
        Ok(formula)
    }

    fn connective(&mut self, expr: &Expr) -> Outcome<Formula> {
        if let Some(truth) = expr.as_bool() {
            return Ok(Formula::TRUE.being(truth));
        } else if let Some(links) = links(expr) {
            let parts = links.into_iter().map(|(a, relation, b)| self.comparison(a, relation, b));
            return parts.collect::<Outcome<Vec<_>>>().map(|parts| self.store.and(parts));
        }
        let (head, args) = (head_name(expr), expr.args());
        let mut read = || args.iter().map(|part| self.statement(part)).collect::<Outcome<Vec<_>>>();
        Ok(match (&*head, args) {
            ("And" | "List" | "Nand", _) => {
                read().map(|all| self.store.and(all).being(head != "Nand"))?
            }
            ("Or" | "Nor", _) => read().map(|all| self.store.or(all).being(head == "Or"))?,
            ("Not", [inner]) => !self.statement(inner)?,
            ("Implies", [_, _]) => read().map(|both| self.store.or([!both[0], both[1]]))?,
            ("If", [_, _, _]) => read().map(|all| self.store.choice(all[0], all[1], all[2]))?,
            ("Xor", _) => read()?
                .into_iter()
                .fold(Formula::FALSE, |odd, own| self.store.choice(own, !odd, odd)),
            ("Equivalent", _) => {
                let all = read()?;
                let cases = [self.store.and(all.clone()), !self.store.or(all)];
                self.store.or(cases)
            }
            ("Exists" | "ForAll", [bound, parts @ ..]) if matches!(parts.len(), 1 | 2) => {
                self.quantified(variable_list(bound)?, parts, head == "Exists")?
            }
            ("Element", [members, domain]) if *domain == Expr::symbol("Reals") => {
                let members = members_of(members).iter();
                let parts = members.map(|own| self.comparison(own, sym::Equal, own));
                parts.collect::<Outcome<Vec<_>>>().map(|parts| self.store.and(parts))?
            }
            ("Positive", [x]) => self.comparison(x, sym::Greater, &0.into())?,
            ("Negative", [x]) => self.comparison(x, sym::Less, &0.into())?,
            ("NonNegative", [x]) => self.comparison(x, sym::GreaterEqual, &0.into())?,
            ("NonPositive", [x]) => self.comparison(x, sym::LessEqual, &0.into())?,
            _ => {
                let wanted =
                    "an equation, an inequality or a quantified system of them over the reals";
                return Err(Stop::expected("naqs", wanted, expr));
            }
        })
    }

    /// `parts` are the body, perhaps after a condition.
    fn quantified(&mut self, bound: &[Expr], parts: &[Expr], exists: bool) -> Outcome<Formula> {
        let (depth, mut variables, mut all) = (self.scope.len(), Vec::new(), Vec::new());
        for name in bound {
            if !is_name(name) {
                return Err(Stop::expected("ivar", "a valid variable", name));
            }
            let variable = self.fresh(sym::Null.into())?;
            variables.push(variable);
            self.scope.push((name.clone(), variable));
        }
        for (place, part) in parts.iter().enumerate() {
            all.push(self.statement(part)?.being(exists || place + 1 < parts.len()));
        }
        self.scope.truncate(depth);
        let body = self.store.and(all);
        Ok(self.store.exists(&variables, body).being(exists))
    }

    /// It is false where a side has no real value.
    fn comparison(&mut self, left: &Expr, relation: Symbol, right: &Expr) -> Outcome<Formula> {
        if let (Some(a), Some(b), sym::Equal | sym::Unequal) =
            (left.as_list(), right.as_list(), relation)
        {
            let each = a
                .iter()
                .zip(b)
                .map(|(a, b)| Ok(self.comparison(a, relation, b)?.being(relation == sym::Equal)));
            let mut parts = each.collect::<Outcome<Vec<_>>>()?;
            parts.push(Formula::TRUE.being(a.len() == b.len()));
            return Ok(self.store.and(parts).being(relation == sym::Equal));
        }
        let (signs, outer) = (signs_of(relation).or_stay()?, std::mem::take(&mut self.helpers));
        let body = self.difference_has(&bridge::exactly(left), &bridge::exactly(right), signs)?;
        let helpers = std::mem::replace(&mut self.helpers, outer);
        Ok(self.store.exists(&Vec::from_iter(helpers.iter().map(|own| own.1)), body))
    }
}

/// The `x` and `y` of `Element[x | y, …]` or `Element[{x, y}, …]`.
pub fn members_of(members: &Expr) -> &[Expr] {
    members.as_list().unwrap_or_else(|| members.operands(sym::Alternatives))
}
