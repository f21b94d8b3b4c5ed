//! The expression type, and ways to build it and take it apart.

use std::sync::Arc;

use habicht_rings::{Integer, Rational};

use crate::call::Summary;
use crate::{Call, Number, PackedSum, Symbol, deep, sym};

/// An immutable expression that is cheap to clone.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Expr {
    Number(Number),
    Symbol(Symbol),
    String(Arc<String>),
    Call(Call),
}

impl Expr {
    /// `head[arguments]` exactly as given. For sums, products and powers in canonical form, use
    /// [`Expr::plus`], [`Expr::times`] and [`Expr::power`].
    pub fn call(head: impl Into<Expr>, arguments: impl IntoIterator<Item = Expr>) -> Self {
        Self::Call(Call::new(head.into(), Vec::from_iter(arguments), false))
    }

    pub(crate) fn simplified_call(head: Symbol, arguments: Vec<Expr>) -> Self {
        Self::Call(Call::new(head.into(), arguments, true))
    }

    pub fn list<T: Into<Expr>>(elements: impl IntoIterator<Item = T>) -> Self {
        Self::call(sym::List, elements.into_iter().map(Into::into))
    }

    /// [`Expr::call`] for arguments that may fail to be made.
    pub fn try_call<E>(
        head: impl Into<Expr>,
        arguments: impl IntoIterator<Item = Result<Expr, E>>,
    ) -> Result<Self, E> {
        Ok(Self::call(head, arguments.into_iter().collect::<Result<Vec<_>, E>>()?))
    }

    pub fn try_list<E>(elements: impl IntoIterator<Item = Result<Expr, E>>) -> Result<Self, E> {
        Self::try_call(sym::List, elements)
    }

    /// The only item, or else a `Sequence` of them all.
    pub fn sequence(items: &[Expr]) -> Self {
        if let [only] = items { only.clone() } else { Self::call(sym::Sequence, items.to_vec()) }
    }

    pub fn rule(left: impl Into<Expr>, right: impl Into<Expr>) -> Self {
        Self::call(sym::Rule, [left.into(), right.into()])
    }

    pub fn symbol(name: &str) -> Self {
        Symbol::new(name).into()
    }

    pub fn string(text: impl Into<String>) -> Self {
        Self::String(Arc::new(text.into()))
    }

    /// Infinity in the direction of `sign`.
    pub fn infinity(sign: i64) -> Self {
        Self::call(sym::DirectedInfinity, [sign.into()])
    }

    pub fn complex_infinity() -> Self {
        Self::call(sym::DirectedInfinity, [])
    }

    /// The head as `Head` gives it: `Integer` for 1, `f` for `f[x]`.
    pub fn head(&self) -> Expr {
        match self {
            Self::Number(number) => number.head().into(),
            Self::Symbol(_) => sym::SymbolHead.into(),
            Self::String(_) => sym::String.into(),
            Self::Call(call) => call.head().clone(),
        }
    }

    /// The head of a call, if it is a symbol.
    #[inline]
    pub fn call_head(&self) -> Option<Symbol> {
        self.as_call()?.head().as_symbol()
    }

    #[inline]
    pub fn has_head(&self, head: Symbol) -> bool {
        self.call_head() == Some(head)
    }

    /// The symbol under all heads: `f` for `f`, `f[x]` and `f[x][y]`.
    #[inline]
    pub fn root_symbol(&self) -> Option<Symbol> {
        let mut inner = self;
        while let Self::Call(call) = inner {
            inner = call.head();
        }
        inner.as_symbol()
    }

    /// The arguments of a call; an atom has none.
    #[inline]
    pub fn args(&self) -> &[Expr] {
        self.as_call().map_or(&[], Call::args)
    }

    /// The arguments, if this is a call of `head`.
    #[inline]
    pub fn args_of(&self, head: Symbol) -> Option<&[Expr]> {
        self.has_head(head).then(|| self.args())
    }

    /// The arguments of a call of `head`, or else this expression alone: the terms of a sum, the
    /// factors of a product, the elements of what may be a list.
    pub fn operands(&self, head: Symbol) -> &[Expr] {
        self.args_of(head).unwrap_or(std::slice::from_ref(self))
    }

    /// A call of the same head with other arguments, not simplified.
    pub fn with_args(&self, arguments: impl IntoIterator<Item = Expr>) -> Self {
        Self::call(self.head(), arguments)
    }

    /// A call with `change` applied to its head and each argument. If nothing changes, it is this
    /// very node; so is an atom.
    pub fn try_map<E>(&self, mut change: impl FnMut(&Expr) -> Result<Expr, E>) -> Result<Expr, E> {
        let Self::Call(call) = self else { return Ok(self.clone()) };
        deep(|| {
            let head = change(call.head())?;
            let args = call.args().iter().map(change).collect::<Result<Vec<_>, E>>()?;
            let same = head.is_same_node(call.head())
                && args.iter().zip(call.args()).all(|(a, b)| a.is_same_node(b));
            Ok(if same { self.clone() } else { Self::call(head, args) })
        })
    }

    /// [`Expr::try_map`] for a change that cannot fail.
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        let Ok(mapped) = self.try_map(|part| Ok::<_, std::convert::Infallible>(change(part)));
        mapped
    }

    #[inline]
    pub fn length(&self) -> usize {
        self.as_call().map_or(0, Call::length)
    }

    #[inline]
    pub fn as_call(&self) -> Option<&Call> {
        if let Self::Call(call) = self { Some(call) } else { None }
    }

    pub fn as_list(&self) -> Option<&[Expr]> {
        self.args_of(sym::List)
    }

    /// The two sides of `a -> b` or `a :> b`.
    pub fn as_rule(&self) -> Option<(&Expr, &Expr)> {
        self.as_pair(sym::Rule).or_else(|| self.as_pair(sym::RuleDelayed))
    }

    /// The arguments of `head[a, b]`.
    #[inline]
    pub fn as_pair(&self, head: Symbol) -> Option<(&Expr, &Expr)> {
        if let [a, b] = self.args_of(head)? { Some((a, b)) } else { None }
    }

    /// The polynomial behind a packed sum. Sums that are not packed are polynomials too.
    pub fn as_packed(&self) -> Option<&PackedSum> {
        self.as_call()?.packed()
    }

    #[inline]
    pub fn as_symbol(&self) -> Option<Symbol> {
        if let Self::Symbol(symbol) = self { Some(*symbol) } else { None }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    pub fn as_number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_number()?.as_integer()
    }

    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.to_i64()
    }

    pub fn as_usize(&self) -> Option<usize> {
        self.as_i64()?.try_into().ok()
    }

    /// A non-negative integer, or `usize::MAX` for `Infinity`.
    pub fn as_count(&self) -> Option<usize> {
        self.as_usize().or((self.infinite_sign() == Some(1)).then_some(usize::MAX))
    }

    /// The value of an integer or a fraction.
    pub fn as_rational(&self) -> Option<Rational> {
        self.as_number()?.as_rational()
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.as_symbol()? {
            sym::True => Some(true),
            sym::False => Some(false),
            _ => None,
        }
    }

    /// 1 for `Infinity` and -1 for `-Infinity`.
    pub fn infinite_sign(&self) -> Option<i64> {
        if let [sign] = self.args_of(sym::DirectedInfinity)? { sign.as_i64() } else { None }
    }

    #[inline]
    pub fn is(&self, symbol: Symbol) -> bool {
        self.as_symbol() == Some(symbol)
    }

    /// Whether this is the exact integer 0.
    pub fn is_zero(&self) -> bool {
        self.as_i64() == Some(0)
    }

    /// Whether this is the exact integer 1.
    pub fn is_one(&self) -> bool {
        self.as_i64() == Some(1)
    }

    /// Equality in constant time: calls count as the same only if one is a clone of the other.
    #[inline]
    pub fn is_same_node(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Call(a), Self::Call(b)) => a.is_same_node(b),
            _ => self == other,
        }
    }

    /// Whether `part` is this expression or occurs in it, heads included.
    pub fn contains(&self, part: &Expr) -> bool {
        let Self::Call(call) = self else { return self == part };
        if part.groups() & !self.groups() != 0 {
            return false;
        }
        let within = |inner: &Expr| inner.contains(part);
        if let Some(sum) =
            call.packed().filter(|_| part.as_symbol().is_some() && part.groups() != 1)
        {
            return sum.generators().iter().any(within);
        }
        self == part || deep(|| within(call.head()) || call.iter().any(|inner| within(&inner)))
    }

    /// Whether the value may change with a variable. `x[0]` and `Subscript[x, 0]` are names of
    /// their own, which do not depend on `x`.
    pub fn depends_on(&self, variable: &Expr) -> bool {
        if self == variable || !self.contains(variable) {
            return self == variable;
        } else if variable.has_head(sym::Slot) && self.has_head(sym::Root) {
            // The slot within is that of the root's own function.
            return !self.args()[0].has_head(sym::Function);
        }
        let inner = |part: &Expr| deep(|| part.depends_on(variable));
        if let Some(sum) = self.as_packed() {
            return sum.generators().iter().any(inner);
        }
        let is_subscript = self.call_head().is_some_and(|head| head.name() == "Subscript");
        let (head, mut arguments) = (self.head(), self.args().iter());
        arguments
            .by_ref()
            .take(usize::from(is_subscript))
            .any(|name| name != variable && inner(name))
            || arguments.any(inner)
            || head != *variable && inner(&head)
    }

    /// A bit for the [`Symbol::group`] of every symbol in this expression.
    #[inline]
    pub fn groups(&self) -> u64 {
        self.summary().groups
    }

    /// A bound on how deeply calls are nested; 0 for an atom.
    #[inline]
    pub fn nesting(&self) -> usize {
        self.summary().depth as usize
    }

    /// Roughly the number of atoms, shared ones counted each time; it stops at `u32::MAX`.
    #[inline]
    pub fn size(&self) -> u32 {
        self.summary().size
    }

    #[inline]
    pub(crate) fn summary(&self) -> Summary {
        match self {
            Self::Call(call) => call.summary(),
            Self::Symbol(symbol) => Summary { groups: 1 << symbol.group(), depth: 0, size: 1 },
            _ => Summary { groups: 0, depth: 0, size: 1 },
        }
    }
}

impl<T: Into<Number>> From<T> for Expr {
    fn from(number: T) -> Self {
        Self::Number(number.into())
    }
}

impl From<Symbol> for Expr {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<bool> for Expr {
    fn from(truth: bool) -> Self {
        if truth { sym::True } else { sym::False }.into()
    }
}
