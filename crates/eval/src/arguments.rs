//! The arguments of a builtin: counted, parted from the options, and read with a message on
//! failure.

use std::ops::Deref;

use habicht_expr::{Expr, Symbol, sym};
use habicht_rings::Integer;

use crate::{ANY, Builtin, Outcome, Stop};

/// Dereferences to the arguments that are not options.
pub struct Args<'a> {
    /// The whole call, options included.
    pub call: &'a Expr,
    count: usize,
    /// Rules; the first one for a name holds.
    options: Vec<Expr>,
}

impl Deref for Args<'_> {
    type Target = [Expr];

    fn deref(&self) -> &[Expr] {
        &self.call.args()[..self.count]
    }
}

/// Whether `name` names the option `wanted`; a symbol and a string do equally.
pub fn names_option(name: &Expr, wanted: &str) -> bool {
    name.as_str() == Some(wanted)
        || name.as_symbol().is_some_and(|name| name.short_name() == wanted)
}

/// Whether this is a rule for a name, or a nonempty list of them.
pub(crate) fn is_option(expr: &Expr) -> bool {
    let is_rule =
        |rule: &Expr| matches!(rule.as_rule(), Some((Expr::Symbol(_) | Expr::String(_), _)));
    expr.length() > 0 && expr.operands(sym::List).iter().all(is_rule)
}

impl<'a> Args<'a> {
    pub(crate) fn unchecked(call: &'a Expr) -> Self {
        Self { call, count: call.length(), options: vec![] }
    }

    pub(crate) fn checked(call: &'a Expr, builtin: &Builtin, defaults: &[Expr]) -> Outcome<Self> {
        let mut args = Self::unchecked(call);
        let (&least, &most) = (builtin.arity.start(), builtin.arity.end());
        if !builtin.options.is_empty() {
            args.count -= args.iter().skip(least).rev().take_while(|arg| is_option(arg)).count();
            let given =
                call.args()[args.count..].iter().flat_map(|rules| rules.operands(sym::List));
            for (name, _) in given.clone().filter_map(Expr::as_rule) {
                if !builtin.options.iter().any(|(known, _)| names_option(name, known)) {
                    let known =
                        Vec::from_iter(builtin.options.iter().map(|option| option.0)).join(", ");
                    return Err(Stop::message(
                        "optx",
                        format!("Unknown option {name}; {} takes {known}.", builtin.name),
                    ));
                }
            }
            args.options = given.chain(defaults).cloned().collect();
        }
        if builtin.arity.contains(&args.count) {
            return Ok(args);
        }
        if builtin.operand_place.is_some() && args.count + 1 == least {
            return Err(Stop::Unevaluated);
        }
        let (tag, expected) = match most - least {
            0 if least == 1 => ("argx", "1 is".to_owned()),
            0 => ("argrx", format!("{least} are")),
            1 => ("argt", format!("{least} or {most} are")),
            _ if most == ANY => ("argm", format!("{least} or more are")),
            _ => ("argb", format!("between {least} and {most} are")),
        };
        let plural = if args.count == 1 { "" } else { "s" };
        Err(Stop::message(
            tag,
            format!(
                "{} called with {} argument{plural}; {expected} expected.",
                builtin.name, args.count
            ),
        ))
    }

    /// The builtin that was called.
    pub fn head(&self) -> Symbol {
        self.call.root_symbol().unwrap_or(sym::Null)
    }

    /// The value of an option that the builtin's record lists: as given, or else its default.
    pub fn option(&self, name: &str) -> &Expr {
        const ABSENT: &Expr = &Expr::Symbol(sym::Automatic);
        let mut rules = self.options.iter().filter_map(Expr::as_rule);
        rules.find(|(known, _)| names_option(known, name)).map_or(ABSENT, |rule| rule.1)
    }

    /// The value of an option that is `True` or `False`.
    pub fn flag(&self, name: &str) -> Outcome<bool> {
        let value = self.option(name);
        value.as_bool().ok_or_else(|| {
            Stop::message(
                "opttf",
                format!("The option {name} is {}; it must be True or False.", value.abbreviated()),
            )
        })
    }

    /// The failure "Argument 2, x, is not `expected`."
    pub fn wrong(&self, index: usize, tag: &'static str, expected: &str) -> Stop {
        Stop::message(
            tag,
            format!("Argument {}, {}, is not {expected}.", index + 1, self[index].abbreviated()),
        )
    }

    pub fn integer(&self, index: usize) -> Outcome<&Integer> {
        self[index].as_integer().ok_or_else(|| self.wrong(index, "int", "an integer"))
    }

    /// An integer that fits in a machine word.
    pub fn small_integer(&self, index: usize) -> Outcome<i64> {
        self[index]
            .as_i64()
            .filter(|&n| n != i64::MIN)
            .ok_or_else(|| self.wrong(index, "intm", "a machine-sized integer"))
    }

    /// A non-negative integer that fits in a machine word.
    pub fn natural(&self, index: usize) -> Outcome<usize> {
        self[index]
            .as_usize()
            .ok_or_else(|| self.wrong(index, "intnm", "a non-negative machine-sized integer"))
    }

    /// An upper bound that may be `Infinity` or left out; both give [`ANY`].
    pub fn count_or_all(&self, index: usize) -> Outcome<usize> {
        self.get(index)
            .map_or(Some(ANY), Expr::as_count)
            .ok_or_else(|| self.wrong(index, "innf", "a non-negative integer or Infinity"))
    }

    pub fn list(&self, index: usize) -> Outcome<&[Expr]> {
        self[index].as_list().ok_or_else(|| self.wrong(index, "list", "a list"))
    }

    /// The arguments of a call with any head.
    pub fn elements(&self, index: usize) -> Outcome<&[Expr]> {
        let call = self[index].as_call();
        Ok(call
            .ok_or_else(|| self.wrong(index, "normal", "a list or another expression with parts"))?
            .args())
    }

    pub fn symbol(&self, index: usize) -> Outcome<Symbol> {
        self[index].as_symbol().ok_or_else(|| self.wrong(index, "sym", "a symbol"))
    }

    pub fn string(&self, index: usize) -> Outcome<&str> {
        self[index].as_str().ok_or_else(|| self.wrong(index, "string", "a string"))
    }
}
