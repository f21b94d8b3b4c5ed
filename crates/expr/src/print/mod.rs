//! Writes expressions as text, on one line.

mod arithmetic;
mod literal;
mod table;
mod tex;

use std::fmt;

use habicht_rings::{Budget, Error, Result};

use crate::inexact::{Inexact, SeriesData};
use crate::operator::*;
use crate::{Call, Expr, Symbol, deep, sym};

/// A way of writing expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `3 x^2 - y/2`.
    Plain,
    /// `Plain` with strings unquoted, as `Print` and `ToString` give it.
    Text,
    /// `3*x^2 - y/2`, as `InputForm` gives it.
    Input,
    /// `Input` that also writes out `InputForm[…]` and its kin, so that nothing is lost.
    Exact,
    /// `Plus[Times[3, Power[x, 2]], …]`.
    Full,
    /// `3 x^2-\frac{y}{2}`.
    Tex,
}

impl Style {
    fn has_stars(self) -> bool {
        matches!(self, Self::Input | Self::Exact)
    }
}

impl Expr {
    pub fn to_text(&self, style: Style, budget: &Budget) -> Result<String> {
        let mut printer = Printer::new(style, budget, usize::MAX);
        printer.write(self, 0)?;
        Ok(printer.text)
    }

    /// The plain form, cut short if it is long: for quoting in a message.
    pub fn abbreviated(&self) -> String {
        const LENGTH: usize = 120;
        let budget = Budget::default();
        let mut printer = Printer::new(Style::Plain, &budget, 4 * LENGTH);
        // An error only cuts the text short, which is what is wanted here.
        let _ = printer.write(self, 0);
        match printer.text.char_indices().nth(LENGTH) {
            Some((end, _)) => format!("{} ...", &printer.text[..end]),
            None => printer.text,
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.to_text(Style::Plain, &Budget::default()).unwrap_or_else(|_| self.abbreviated()),
        )
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The length of text between two looks at the budget. A short text is written even on a spent one.
const CHECK_INTERVAL: usize = 1 << 18;

struct Printer<'a> {
    text: String,
    style: Style,
    budget: &'a Budget,
    next_check: usize,
    stop_at: usize,
}

impl<'a> Printer<'a> {
    fn new(style: Style, budget: &'a Budget, stop_at: usize) -> Self {
        Self { text: String::new(), style, budget, next_check: CHECK_INTERVAL, stop_at }
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn token(&mut self, text: &str) -> Result<()> {
        self.push(text);
        Ok(())
    }

    /// Writes `expr`, in parentheses if it binds less tightly than `context`.
    fn write(&mut self, expr: &Expr, context: Precedence) -> Result<()> {
        if self.text.len() > self.stop_at {
            return Err(Error::Interrupted);
        }
        if self.text.len() >= self.next_check {
            self.next_check = self.text.len() + CHECK_INTERVAL;
            self.budget.check_bytes(self.text.len() as f64)?;
        }
        match expr {
            Expr::Number(number) => self.number(number, context),
            Expr::Symbol(symbol) if self.style == Style::Tex => self.tex_symbol(*symbol),
            Expr::Symbol(symbol) => self.token(&symbol.name()),
            Expr::String(text) => self.string(text),
            Expr::Call(call) if expr.nesting() < 4 => self.call(expr, call, context),
            Expr::Call(call) => deep(|| self.call(expr, call, context)),
        }
    }

    /// Runs `body`, which writes something of the given precedence, in parentheses if need be.
    fn grouped(
        &mut self,
        precedence: Precedence,
        context: Precedence,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if precedence >= context {
            return body(self);
        }
        let (open, close) =
            if self.style == Style::Tex { ("\\left(", "\\right)") } else { ("(", ")") };
        self.push(open);
        body(self)?;
        self.token(close)
    }

    fn separated(
        &mut self,
        items: impl IntoIterator<Item = Expr>,
        separator: &str,
        context: Precedence,
    ) -> Result<()> {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.push(separator);
            }
            self.write(&item, context)?;
        }
        Ok(())
    }

    fn enclosed(
        &mut self,
        open: &str,
        items: impl IntoIterator<Item = Expr>,
        close: &str,
    ) -> Result<()> {
        self.push(open);
        self.separated(items, if self.style == Style::Tex { "," } else { ", " }, 0)?;
        self.token(close)
    }

    fn call(&mut self, expr: &Expr, call: &Call, context: Precedence) -> Result<()> {
        if let Some(head) = expr.call_head().filter(|_| self.style != Style::Full) {
            if let Some(inexact) = Inexact::of(expr).filter(|_| head != sym::O) {
                return self
                    .write(&inexact.written(self.style == Style::Input, self.budget)?, context);
            }
            if let Some(series) = SeriesData::general(expr).filter(|_| !self.style.has_stars()) {
                return self.write(&series.written(), context);
            }
            if head == sym::Graphics && !self.style.has_stars() && is_picture(call.args()) {
                let text =
                    if self.style == Style::Tex { "\\text{-Graphics-}" } else { "-Graphics-" };
                return self.grouped(SUM, context, |p| p.token(text));
            }
            if head == sym::Plus && call.length() > 1 {
                return self.sum(call, context);
            }
            if self.style == Style::Tex
                && let Some(done) =
                    self.tex_table(expr).or_else(|| self.tex_call(head, call.args(), context))
            {
                return done;
            }
            if let Some(done) = self.special(expr, head, call.args(), context) {
                return done;
            }
        }
        if let Some([order]) = call.head().args_of(sym::Derivative)
            && let (Some(order @ 1..=2), [function]) = (order.as_usize(), call.args())
            && self.style == Style::Tex
        {
            self.write(function, CALL)?;
            return self.token(&"'".repeat(order));
        }
        self.write(call.head(), CALL)?;
        let (open, close) = if self.style == Style::Tex { ("(", ")") } else { ("[", "]") };
        self.enclosed(open, call.iter(), close)
    }

    /// Writes a call that has a notation of its own.
    fn special(
        &mut self,
        expr: &Expr,
        head: Symbol,
        args: &[Expr],
        context: Precedence,
    ) -> Option<Result<()>> {
        let all = || args.iter().cloned();
        Some(match (head, args) {
            (sym::List, _) => self.enclosed("{", all(), "}"),
            (sym::Times, [_, _, ..]) => self.product(args, context),
            (sym::Power, [base, exponent]) => self.power(expr, base, exponent, context),
            (sym::DirectedInfinity, []) => self.write(&sym::ComplexInfinity.into(), context),
            (sym::DirectedInfinity, [one]) if one.is_one() => {
                self.write(&sym::Infinity.into(), context)
            }
            (sym::DirectedInfinity, [sign]) if sign.as_i64() == Some(-1) => {
                self.product(&[sign.clone(), sym::Infinity.into()], context)
            }
            (sym::InputForm | sym::FullForm | sym::TeXForm | sym::OutputForm, _)
                if self.style == Style::Exact =>
            {
                return None;
            }
            (sym::HoldForm | sym::MatrixForm | sym::TableForm | sym::TraditionalForm, [inner])
                if !self.style.has_stars() =>
            {
                self.write(inner, context)
            }
            (sym::OutputForm, [inner]) => self.in_style(Style::Text, inner, context),
            (sym::InputForm, [inner]) => self.in_style(Style::Input, inner, context),
            (sym::FullForm, [inner]) => self.in_style(Style::Full, inner, context),
            (sym::TeXForm, [inner]) => self.in_style(Style::Tex, inner, context),
            _ if self.style == Style::Tex => return self.operator(head, args, context),
            (sym::Part, [whole, _, ..]) => {
                self.write(whole, CALL).and_then(|()| self.enclosed("[[", all().skip(1), "]]"))
            }
            (sym::Slot | sym::SlotSequence, [index]) if index.as_usize().is_some() => {
                self.token(&format!("{}{index}", if head == sym::Slot { "#" } else { "##" }))
            }
            (sym::MessageName, [Expr::Symbol(name), Expr::String(tag)])
                if crate::parse::is_word(tag) =>
            {
                self.token(&format!("{name}::{tag}"))
            }
            (sym::Span, [_, _] | [_, _, _]) => {
                self.grouped(SPAN, context, |p| p.separated(all(), " ;; ", SPAN + 1))
            }
            (sym::CompoundExpression, [steps @ .., last]) if !steps.is_empty() => {
                self.grouped(COMPOUND, context, |p| {
                    p.separated(steps.iter().cloned(), "; ", COMPOUND + 1)?;
                    p.push("; ");
                    if last.is(sym::Null) { Ok(()) } else { p.write(last, COMPOUND + 1) }
                })
            }
            _ => return self.pattern(expr, context).or_else(|| self.operator(head, args, context)),
        })
    }

    fn in_style(&mut self, style: Style, expr: &Expr, context: Precedence) -> Result<()> {
        if self.style == Style::Tex && style != Style::Tex {
            return self.string(&expr.to_text(style, self.budget)?);
        }
        let outer = std::mem::replace(&mut self.style, style);
        self.write(expr, context)?;
        self.style = outer;
        Ok(())
    }

    fn pattern(&mut self, expr: &Expr, context: Precedence) -> Option<Result<()>> {
        let is_bare = |text: &String| text.ends_with('_') && !text.ends_with("__");
        let (compact, own) = match expr.args_of(sym::Optional) {
            Some([inner]) => (blank_text(inner).filter(is_bare).map(|text| text + "."), PRODUCT),
            _ => (blank_text(expr), POWER),
        };
        if let Some(text) = compact {
            return Some(self.grouped(own, context, |p| p.token(&text)));
        }
        let (left, right) = match expr.as_pair(sym::Pattern) {
            Some(pair) => Some(pair).filter(|(name, _)| name.as_symbol().is_some()),
            None => expr.as_pair(sym::Optional).filter(|(inner, _)| inner.as_symbol().is_none()),
        }?;
        Some(self.grouped(PATTERN, context, |p| {
            p.separated([left.clone(), right.clone()], ":", PATTERN + 1)
        }))
    }

    fn operator(&mut self, head: Symbol, args: &[Expr], context: Precedence) -> Option<Result<()>> {
        if head == sym::Inequality && args.len() % 2 == 1 && args.len() > 3 {
            let comparison = |pair: &[Expr]| Operator::comparison(pair[0].as_symbol()?);
            let operators: Vec<_> = args[1..].chunks(2).map(comparison).collect::<Option<_>>()?;
            return Some(self.grouped(COMPARISON, context, |p| {
                p.write(&args[0], COMPARISON + 1)?;
                operators.iter().zip(args[2..].iter().step_by(2)).try_for_each(|(op, operand)| {
                    p.push(&p.spelling(op));
                    p.write(operand, COMPARISON + 1)
                })
            }));
        }
        let op = Operator::for_call(head, args.len())?;
        let (token, level) = (self.spelling(op), op.precedence);
        // A pattern test keeps a blank bare, as in `_?EvenQ`, and is itself bracketed as a head.
        let is_test = head == sym::PatternTest;
        let left = if is_test && blank_text(&args[0]).is_some() { POWER } else { level };
        // After another factor, `++x` would be read as that factor's increment.
        let own = if is_test {
            POWER
        } else if op.fixity == Fixity::Prefix {
            level.min(PRODUCT)
        } else {
            level
        };
        Some(self.grouped(own, context, |p| match op.fixity {
            Fixity::Prefix => p.token(&token).and_then(|()| p.write(&args[0], level + 1)),
            Fixity::Postfix => p.write(&args[0], level + 1).and_then(|()| p.token(&token)),
            Fixity::Flat => p.separated(args.iter().cloned(), &token, level + 1),
            Fixity::Left | Fixity::Right => {
                let rightward = Precedence::from(op.fixity == Fixity::Right);
                p.write(&args[0], left + rightward)?;
                p.push(&token);
                p.grouped(if is_test && args[1].nesting() > 0 { 0 } else { ATOM }, 1, |p| {
                    p.write(
                        &args[1],
                        if is_test && args[1].nesting() > 0 { 0 } else { level + 1 - rightward },
                    )
                })
            }
        }))
    }

    /// The operator's token with the spaces around it.
    fn spelling(&self, op: &Operator) -> String {
        match op.fixity {
            _ if self.style == Style::Tex => tex::operator(op.token),
            Fixity::Postfix if op.head == sym::Function => " & ".into(),
            Fixity::Postfix if op.precedence < SUM => format!(" {}", op.token),
            Fixity::Prefix | Fixity::Postfix => op.token.into(),
            _ if op.head == sym::PatternTest => op.token.into(),
            _ => format!(" {} ", op.token),
        }
    }
}

/// Whether these can be the arguments of a picture, and not those of a user's own `Graphics`.
fn is_picture(args: &[Expr]) -> bool {
    let Some(first) = args.first() else { return false };
    let items = first.as_list().unwrap_or(&args[..1]);
    let is_operation = |head: Symbol| head.is_known() && head != sym::List;
    !items
        .iter()
        .any(|item| item.as_number().is_some() || item.call_head().is_some_and(is_operation))
}

/// `_`, `x__h` and the like.
fn blank_text(expr: &Expr) -> Option<String> {
    let (name, blank) = match expr.as_pair(sym::Pattern) {
        Some((name, blank)) => (name.as_symbol()?.name(), blank),
        None => ("".into(), expr),
    };
    let kinds = [sym::Blank, sym::BlankSequence, sym::BlankNullSequence];
    let underscores = "_".repeat(1 + kinds.iter().position(|&kind| blank.has_head(kind))?);
    match blank.args() {
        [] => Some(format!("{name}{underscores}")),
        [Expr::Symbol(head)] => Some(format!("{name}{underscores}{head}")),
        _ => None,
    }
}
